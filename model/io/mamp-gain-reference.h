// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_GAIN_REFERENCE_H
#define MAMP_GAIN_REFERENCE_H

#include "../array/mamp-embedded-patterns.h"

namespace ns3::mamp
{

/**
 * A gain beside a field in volts tells a power, but which one depends on how the solver's source
 * was built. Find the way that gives every port the same source, and state the incident powers.
 *
 * @param patterns each with the power of its realised gain as incident, or of its gain as accepted
 * @param s the S matrix of their ports
 */
void FindGainReference(std::vector<EmbeddedPattern>& patterns, const Eigen::MatrixXcd& s);

} // namespace ns3::mamp

#endif // MAMP_GAIN_REFERENCE_H
