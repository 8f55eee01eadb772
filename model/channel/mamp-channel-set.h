// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CHANNEL_SET_H
#define MAMP_CHANNEL_SET_H

#include "ns3/mamp-eigen.h"

#include <cstdint>

namespace ns3
{

/**
 * @ingroup mamp
 * Channel samples for training or testing. Each is an M x N matrix H, so that a receiver sees
 * H w; its rows are receive antennas, subbands, or both.
 */
class MampChannelSet
{
  public:
    /**
     * A set of zeros. Throws MampError if it would be empty or exceed MampLimits.
     * @param samples number of samples
     * @param rows M, the receive antennas times the subbands
     * @param elements N, the number of transmit elements
     * @param subbands how many of the rows are one receive antenna's
     */
    MampChannelSet(uint64_t samples, uint64_t rows, uint64_t elements, uint64_t subbands = 1);

    /**
     * Throw MampError if the constructor would refuse these sizes.
     * @param samples how many matrices, from 1 to MampLimits::SAMPLES
     * @param rows M, at least 1
     * @param elements N, from 1 to MampLimits::ELEMENTS
     */
    static void CheckSize(uint64_t samples, uint64_t rows, uint64_t elements);

    /** @return the number of samples */
    uint32_t GetNumSamples() const;
    /** @return M, the receive antennas times the subbands */
    uint32_t GetNumRows() const;
    /** @return how many of the rows are one receive antenna's */
    uint32_t GetNumSubbands() const;
    /** @return N, the number of transmit elements */
    uint32_t GetNumElements() const;

    /**
     * @param index from 0 to below GetNumSamples()
     * @return that sample, an M x N matrix
     */
    Eigen::MatrixXcd GetSample(uint32_t index) const;
    /**
     * Replace one sample.
     * @param index from 0 to below GetNumSamples()
     * @param sample a finite M x N matrix
     */
    void SetSample(uint32_t index, const Eigen::MatrixXcd& sample);

    /** @return every sample's transpose side by side, as an N x (samples M) matrix */
    const Eigen::MatrixXcd& GetData() const;

    /**
     * @param count from 1 to GetNumSamples()
     * @return a copy of that many samples from the start
     */
    MampChannelSet GetFirst(uint32_t count) const;
    /** @return the mean of H^H H */
    Eigen::MatrixXcd GetCovariance() const;
    /**
     * Multiply every sample by a factor.
     * @param factor of the amplitude, not the power; finite
     */
    void Scale(double factor);

  private:
    /** @return the first column of a sample in m_data */
    Eigen::Index Locate(uint32_t index) const;

    Eigen::MatrixXcd m_data; ///< See GetData()
    uint32_t m_rows;         ///< M
    uint32_t m_subbands;     ///< Rows for each antenna
};

} // namespace ns3

#endif // MAMP_CHANNEL_SET_H
