// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_GNB_PHY_H
#define MAMP_GNB_PHY_H

#include "mamp-phy.h"
#include "mamp-signal-parameters.h"

#include "ns3/mamp-antenna-array.h"
#include "ns3/mamp-ray-source.h"

namespace ns3
{

/**
 * @ingroup mamp
 * The transmitter of a base station (gNB), which holds its array's switches for a whole
 * slot. Where the array's coupling has a sweep, each resource block gets the weights of its own
 * frequency.
 */
class MampGnbPhy : public MampPhy
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /**
     * Set the antenna, before joining a channel, or replace it at any time.
     * @param array with the MampArray that it sends through
     */
    void SetArray(Ptr<MampAntennaArray> array);
    /** @return the antenna */
    Ptr<MampAntennaArray> GetArray() const;
    Ptr<PhasedArrayModel> GetPhasedArray() const override;

    /** @return the source of its site's rays; null if that is the channel's */
    const Ptr<MampRaySource>& GetRaySource() const;
    /** @return the power that the layers of a slot share, in watt */
    double GetTxPowerW() const;

    /**
     * @param codeword any drive of the array
     * @param channel H, as from MampSpectrumChannel::GetChannelMatrix()
     * @return H times the weights that each resource block gets, with a column for each layer; or
     * nothing, if all get MampArray::GetLayerWeights()
     */
    Eigen::MatrixXcd ApplyAcrossBand(const MampPrecoder& codeword,
                                     const Eigen::MatrixXcd& channel) const;

    /**
     * Send one slot that carries nothing to decode. The array keeps the codeword afterwards.
     * @param codeword the voltages and switch states for the slot
     */
    void Transmit(const MampPrecoder& codeword);
    /**
     * Send one slot of data to the user that the allocation names.
     * @param codeword the voltages and switch states for the slot
     * @param allocation the scheduler's decision: user, MCS and block size
     * @param block the data, which only the MACs read
     */
    void TransmitData(const MampPrecoder& codeword,
                      const MampAllocation& allocation,
                      std::shared_ptr<const mamp::TransportBlock> block);

    /**
     * Send one slot of data with weights for each subband. The array keeps the first.
     * @param precoders one for each subband, all with the same switch states and rank
     * @param subbandBlocks the resource blocks of a subband; the last has what is left
     * @param allocation the scheduler's decision: user, MCS and block size
     * @param block the data, which only the MACs read
     */
    void TransmitData(const std::vector<MampPrecoder>& precoders,
                      uint32_t subbandBlocks,
                      const MampAllocation& allocation,
                      std::shared_ptr<const mamp::TransportBlock> block);

    /**
     * Ignore a signal: the uplink is not on this channel.
     * @param params not used
     */
    void StartRx(Ptr<SpectrumSignalParameters> params) override;

  private:
    /** Steer the array. @return the signal of a slot */
    Ptr<MampSignalParameters> MakeSignal(const MampPrecoder& codeword);

    Ptr<MampAntennaArray> m_array;  ///< The antenna
    Ptr<MampRaySource> m_raySource; ///< See the attribute
    double m_txPowerDbm{0};         ///< See the attribute
};

} // namespace ns3

#endif // MAMP_GNB_PHY_H
