// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FADING_LINK_H
#define MAMP_FADING_LINK_H

#include "../compat/mamp-compat.h"

namespace ns3::mamp
{

/**
 * The fading between a base station and a user, both as the stock model applies it to a signal
 * and as the matrix from which the user predicts that.
 *
 * A user's array has a receive branch for each element, combined by maximal ratio. A MAMP array
 * cannot be read element by element, and is one branch with its present weights.
 */
class FadingLink
{
  public:
    /** Draws the link, with the base station as the side of departure. */
    FadingLink(Ptr<ThreeGppSpectrumPropagationLossModel> model, LinkEnd gnb, LinkEnd ue);

    /** \return the receive branches of a user's array */
    static uint32_t CountBranches(const PhasedArrayModel& antenna);

    /** Have the stock model update the link, if its rule says so. */
    void Touch() const;

    /** \return the spectrum that the stock model delivers, summed over the branches */
    Ptr<SpectrumValue> Apply(Ptr<const SpectrumValue> psd) const;

    /** \return the present H at the bands of the spectrum model, branch after branch */
    Eigen::MatrixXcd GetMatrixNow(const SpectrumModel& bands, double frequency);

  private:
    Ptr<ThreeGppSpectrumPropagationLossModel> m_model;          ///< The stock model
    LinkEnd m_gnb;                                              ///< The transmitter
    LinkEnd m_ue;                                               ///< The receiver
    Ptr<const MatrixBasedChannelModel::ChannelMatrix> m_source; ///< What m_clusters came from
    Clusters m_clusters;            ///< Kept only for links that somebody predicts
    Eigen::MatrixXcd m_delayPhases; ///< Bands x clusters
};

} // namespace ns3::mamp

#endif // MAMP_FADING_LINK_H
