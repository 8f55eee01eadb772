// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STATE_MODEL_H
#define MAMP_STATE_MODEL_H

#include "ns3/mamp-array.h"

namespace ns3::mamp
{

/**
 * The exact array as a linear response, arranged so that changing a load is a rank-one update.
 *
 * Each matrix has a column for each active current, then one for a volt in series with each
 * parasitic's load. Changing load k by d acts as the source -d i_k in series with it.
 */
struct StateModel
{
    /** The response with the given switches. */
    StateModel(const MampArray& array, const MampSwitches& state);

    /** @return by how much load k changes, in ohm, if it goes to a state */
    std::complex<double> GetLoadChange(uint32_t k, uint32_t state) const
    {
        return loads(state, k) - loads(states[k], k);
    }

    /**
     * @param target other states
     * @return their weights for each unit of transmit power: columns that span the drives, whitened
     */
    Eigen::MatrixXcd GetBeams(const MampSwitches& target) const;

    /**
     * Put load k in a state.
     * @return the row x for which each matrix M has become M + M.col(active + k) x
     */
    Eigen::RowVectorXcd Change(uint32_t k, uint32_t state);

    Eigen::MatrixXcd loads;    ///< A row for each state, and a column for each parasitic
    MampFeed feed;             ///< The array's
    MampStates states;         ///< The present ones
    uint32_t active;           ///< Number of active elements
    Eigen::MatrixXcd weights;  ///< Radiating weights
    Eigen::MatrixXcd currents; ///< Parasitic currents
    Eigen::MatrixXcd voltages; ///< At the active ports
};

} // namespace ns3::mamp

#endif // MAMP_STATE_MODEL_H
