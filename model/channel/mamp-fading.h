// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FADING_H
#define MAMP_FADING_H

#include "../common/mamp-rays.h"
#include "../common/mamp-split-matrix.h"

namespace ns3::mamp
{

/** Evenly spaced frequencies, in hertz. */
struct FrequencyGrid
{
    double first;   ///< The lowest, from wherever the delays' phases are to count
    double step;    ///< From one to the next
    uint32_t count; ///< How many
};

/** What has moved since the instant at which a link's Doppler phases are zero. */
struct Movement
{
    Eigen::Vector3d tx{Eigen::Vector3d::Zero()}; ///< The sender's displacement, in metres
    Eigen::Vector3d rx{Eigen::Vector3d::Zero()}; ///< The receiver's displacement, in metres
    double seconds{0};                           ///< For how long the scatterers have moved
};

/**
 * The channel H of one link over frequency and movement. Training, CSI and reception all get
 * theirs from here. H has a row for each frequency of each receive element in turn, and a column
 * for each transmit element.
 */
class Fading
{
  public:
    /** \param carrier sets the Doppler phases, in hertz */
    Fading(const Clusters& clusters, const FrequencyGrid& grid, double carrier);

    /** \return H */
    Eigen::MatrixXcd GetMatrix(const Movement& movement = {}) const;
    /** \return H W, for weights with a column for each layer, at a fraction of the cost of H */
    Eigen::MatrixXcd GetResponse(const Eigen::MatrixXcd& weights, const Movement& movement) const;

  private:
    /** \return the sum over clusters on the grid, for gains in the layout of m_gains */
    Eigen::MatrixXcd SumClusters(const SplitMatrix& gains, const Movement& movement) const;

    uint32_t m_frequencies;  ///< On the grid
    uint32_t m_receivers;    ///< Elements
    Eigen::Index m_senders;  ///< Elements
    SplitMatrix m_gains;     ///< The padded clusters of each receive element x transmit elements
    Aligned<double> m_rates; ///< Turns of each cluster's phase for each unit of a Movement
    // A delay's phase at frequency 8 a + b is a power of one step times one of eight phases.
    // That takes a sixth of the memory of a table, which large networks would wait for.
    SplitMatrix m_firstPhases; ///< The first eight frequencies x clusters
    SplitMatrix m_steps;       ///< Of each cluster, over eight frequencies
};

} // namespace ns3::mamp

#endif // MAMP_FADING_H
