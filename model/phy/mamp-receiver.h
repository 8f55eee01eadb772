// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RECEIVER_H
#define MAMP_RECEIVER_H

#include "mamp-ue-phy.h"

// What a user's receiver makes of a channel. Rows go by resource block, branch after branch.

namespace ns3::mamp
{

/**
 * @param channel any number of columns
 * @param heard its interference and noise count, as spatially white unless it has a covariance
 * @param power by which the channel's own is multiplied
 * @return the channel behind a filter that leaves white noise of unit power
 */
Eigen::MatrixXcd WhitenInterference(Eigen::MatrixXcd channel,
                                    const MampSlotReception& heard,
                                    double power = 1);

/**
 * @param layers H W behind that filter, with one or two columns
 * @param blocks resource blocks
 * @param unknown for each layer, the mean power in each row of a further part that is not known
 * @return the SINR of a linear MMSE receiver on each resource block, layer after layer
 */
Eigen::ArrayXd GetLayerSinrs(const Eigen::MatrixXcd& layers,
                             Eigen::Index blocks,
                             const Eigen::Array2d& unknown = Eigen::Array2d::Zero());

/** Move the interference of a running mean toward that of a slot, by a share. */
void AverageInterference(MampSlotReception& mean, const MampSlotReception& slot, double weight);

} // namespace ns3::mamp

#endif // MAMP_RECEIVER_H
