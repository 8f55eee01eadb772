// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_GNB_PHY_H
#define MAMP_GNB_PHY_H

#include "mamp-phy.h"

#include "ns3/mamp-antenna-array.h"

namespace ns3
{

/**
 * \ingroup mamp
 * A base station's transmitter: one codeword for a whole slot, across the whole band.
 */
class MampGnbPhy : public MampPhy
{
  public:
    /** \return the object TypeId */
    static TypeId GetTypeId();

    /** Set the antenna, before joining a channel. */
    void SetArray(Ptr<MampAntennaArray> array);
    /** \return the antenna */
    Ptr<MampAntennaArray> GetArray() const;
    Ptr<PhasedArrayModel> GetPhasedArray() const override;

    /** \return the power that the array accepts while it transmits, in watt */
    double GetTxPowerW() const;

    /** Send one slot. The beam stays until the next call, so late arrivals still see it. */
    void Transmit(const MampCodeword& codeword);

    /** Ignore a signal: the uplink is not on this channel. */
    void StartRx(Ptr<SpectrumSignalParameters> params) override;

  private:
    Ptr<MampAntennaArray> m_array; ///< The antenna
    double m_txPowerDbm{0};        ///< See the attribute
};

} // namespace ns3

#endif // MAMP_GNB_PHY_H
