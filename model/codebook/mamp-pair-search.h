// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PAIR_SEARCH_H
#define MAMP_PAIR_SEARCH_H

#include <Eigen/Core>

#include <vector>

namespace ns3::mamp
{

/** A channel between two arrays, as a sum of clusters. */
struct ClusterChannel
{
    std::vector<Eigen::MatrixXcd> clusters; ///< Each has the user's elements for its rows
    Eigen::MatrixXcd phases; ///< A row for each resource block, and a column for each cluster
};

/** The beams among which one end of a link may choose. */
struct BeamChoices
{
    Eigen::MatrixXcd weights; ///< A column for each port of the first beam, then of the next
    Eigen::Index ports{1};    ///< Of each beam
};

/** A beam at each end. */
struct BeamPair
{
    uint32_t gnb; ///< Index among its choices
    uint32_t ue;  ///< Likewise
    double gain;  ///< Mean over the band and the base station's ports, sum over the user's ports
};

/** @return the first of the pairs with the most gain */
BeamPair FindBestPair(const ClusterChannel& channel, const BeamChoices& gnb, const BeamChoices& ue);

} // namespace ns3::mamp

#endif // MAMP_PAIR_SEARCH_H
