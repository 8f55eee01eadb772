// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FADING_H
#define MAMP_FADING_H

#include "../common/mamp-aligned.h"
#include "../common/mamp-rays.h"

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
    Fading() = default;
    /** @param carrier sets the Doppler phases, in hertz */
    Fading(const Clusters& clusters, const FrequencyGrid& grid, double carrier);

    /** @return H */
    Eigen::MatrixXcd GetMatrix(const Movement& movement = {}) const;
    /** @return H W, for weights with a column for each layer, at a fraction of the cost of H */
    Eigen::MatrixXcd GetResponse(const Eigen::MatrixXcd& weights, const Movement& movement) const;

  private:
    /** @return H W, or H if the weights are null */
    Eigen::MatrixXcd Sweep(const std::complex<double>* weights,
                           uint32_t columns,
                           const Movement& moved) const;

    uint32_t m_frequencies{0}; ///< On the grid
    uint32_t m_receivers{0};   ///< Elements
    uint32_t m_senders{0};     ///< Elements
    uint32_t m_clusters{0};    ///< With their padding
    Aligned<double> m_data;    ///< A SweepJob's rates and steps, then its gains for each receiver
};

/** @return the sum of a matrix's squared sizes; as pairs of reals, which Eigen adds much faster */
inline double
GetPower(const Eigen::MatrixXcd& matrix)
{
    return Eigen::VectorXd::Map(reinterpret_cast<const double*>(matrix.data()), 2 * matrix.size())
        .squaredNorm();
}

/** Multiply the rows of an H by a factor for each frequency. */
void ScaleFrequencies(Eigen::MatrixXcd& matrix, const Eigen::ArrayXd& factors);

} // namespace ns3::mamp

#endif // MAMP_FADING_H
