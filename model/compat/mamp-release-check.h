// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RELEASE_CHECK_H
#define MAMP_RELEASE_CHECK_H

// What the module assumes of the stock 3GPP models, tried on links of their own. From ns-3.47 these
// models change with every release, and a version number does not tell a tree between two releases.
// A trial leaves the script's nodes and random streams as they were. It needs two nodes to exist.

namespace ns3::mamp
{

/**
 * @return whether the stock rays have the corrections of RayModel::SetCorrected(). The first call
 * warns if neither reading of the rays gives the stock model's own gains.
 */
bool HasCorrectedRays();

/**
 * @return whether the stock spectrum model conjugates the weights of a link's "u" end. The first
 * call warns if a MAMP array gets a wrong gain there, even with MampThreeGppChannelModel.
 */
bool ConjugatesOneEnd();

/**
 * @return the largest relative difference between the stock spectrum model's gains and those of the
 * rays as RayModel reads them, over links in and out of sight and indoors. Not for ns-3.35.
 */
double CompareRays(bool corrected);

/** How the weights of a trial are applied. */
enum class Weighting
{
    PLAIN,      ///< As they are, by the stock models
    CONJUGATED, ///< With those of the "u" end conjugated, by the stock models
    MAMP        ///< As they are, to MAMP arrays under MampThreeGppChannelModel
};

/** @return the largest relative difference of the stock spectrum model's gains from that, each way
 */
double CompareWeights(Weighting weighting);

} // namespace ns3::mamp

#endif // MAMP_RELEASE_CHECK_H
