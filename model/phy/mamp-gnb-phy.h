// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_GNB_PHY_H
#define MAMP_GNB_PHY_H

#include "mamp-phy.h"
#include "mamp-signal-parameters.h"

#include "ns3/mamp-antenna-array.h"

namespace ns3
{

/**
 * @ingroup mamp
 * A base station's transmitter: one codeword for a whole slot, across the whole band.
 */
class MampGnbPhy : public MampPhy
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** Set the antenna, before joining a channel. */
    void SetArray(Ptr<MampAntennaArray> array);
    /** @return the antenna */
    Ptr<MampAntennaArray> GetArray() const;
    Ptr<PhasedArrayModel> GetPhasedArray() const override;

    /** @return the power that the layers of a slot share, in watt */
    double GetTxPowerW() const;

    /** Send one slot that carries nothing to decode. The array keeps the codeword afterwards. */
    void Transmit(const MampPrecoder& codeword);
    /** Send one slot of data to the user that the allocation names. */
    void TransmitData(const MampPrecoder& codeword,
                      const MampAllocation& allocation,
                      std::shared_ptr<const mamp::TransportBlock> block);

    /** Ignore a signal: the uplink is not on this channel. */
    void StartRx(Ptr<SpectrumSignalParameters> params) override;

  private:
    /** Steer the array. @return the signal of a slot */
    Ptr<MampSignalParameters> MakeSignal(const MampPrecoder& codeword);

    Ptr<MampAntennaArray> m_array; ///< The antenna
    double m_txPowerDbm{0};        ///< See the attribute
};

} // namespace ns3

#endif // MAMP_GNB_PHY_H
