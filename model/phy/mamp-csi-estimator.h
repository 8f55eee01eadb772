// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CSI_ESTIMATOR_H
#define MAMP_CSI_ESTIMATOR_H

#include "ns3/mamp-codebook.h"
#include "ns3/object.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Gives a user the channel state information (CSI) from which it chooses a codeword. This base
 * class knows the channel exactly and for free, as the paper assumes. Pick a subclass with the
 * CsiEstimator attribute of MampUeNetDevice.
 */
class MampCsiEstimator : public Object
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /**
     * Called when a cell starts to serve the user, and whenever its array or covariance changes.
     * @param array the base station's array
     * @param codebook its codebook
     * @param covariance what both ends expect of H^H H, at any scale
     */
    virtual void Prepare(const MampArray& array,
                         const MampCodebook& codebook,
                         const Eigen::MatrixXcd& covariance);

    /**
     * Called before each Estimate() of a terminal, which makes one for each state that it tries.
     * An estimator that remembers earlier channels must keep those of each state apart.
     * @param codeword the state, as an index in the terminal's own codebook
     */
    virtual void NotifyUeCodeword(uint32_t codeword);

    /**
     * @param channel a row for each resource block of each receive antenna, scaled so that
     * |row w|^2 is the SINR of a resource element sent with weights w
     * @return the user's estimate of it
     */
    virtual Eigen::MatrixXcd Estimate(const Eigen::MatrixXcd& channel);

    /**
     * An estimate that shrinks toward zero understates every SINR, so the CQI adds this to it.
     * @param weights the beamforming vector w, as from MampArray::GetWeights()
     * @return the mean |row w|^2 of the part of the channel that the last estimate left out
     */
    virtual double GetMissedSinr(const Eigen::VectorXcd& weights) const;

    /** @return the OFDM symbols of pilots that one estimate needs */
    virtual uint32_t GetPilotSymbols() const;
    /** @return how many switch states those symbols go through; unless overridden, one each */
    virtual uint32_t GetPilotStates() const;

    /**
     * Use one fixed random stream.
     * @param stream its number
     */
    virtual void SetStream(int64_t stream);
};

} // namespace ns3

#endif // MAMP_CSI_ESTIMATOR_H
