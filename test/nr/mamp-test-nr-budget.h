// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TEST_NR_BUDGET_H
#define MAMP_TEST_NR_BUDGET_H

#include "mamp-test-nr-network.h"

#include "ns3/mamp-decibel.h"

namespace ns3::mamp
{

/**
 * Works out what a NrNetwork should receive, without the adapter: by the stock spectrum model on
 * the same rays, from base station to user, between antennas of its own.
 */
class NrBudget
{
  public:
    /** Blocks of one direction whose SINR could be worked out. */
    struct Tally
    {
        uint32_t blocks{0};     ///< All
        uint32_t interfered{0}; ///< Those that lost over 1 dB to another cell
        uint32_t wrong{0};      ///< Those for which 5G-LENA's trace is off by more than rounding
    };

    /** Follow a network that is built. */
    explicit NrBudget(NrNetwork& network)
        : m_network(network)
    {
        m_stock->SetChannelModel(network.GetRays());
        network.channel->TraceConnectWithoutContext("TxSigParams",
                                                    MakeCallback(&NrBudget::Send, this));
        const NetDeviceContainer all(network.gnbs, network.ues);
        for (auto device = all.Begin(); device != all.End(); ++device)
        {
            const Ptr<NrSpectrumPhy> phy = NrNetwork::GetPhy(*device);
            phy->TraceConnectWithoutContext(
                phy->IsGnb() ? "RxPacketTraceGnb" : "RxPacketTraceUe",
                MakeCallback(&NrBudget::Receive, this, PeekPointer(phy)));
        }
    }

    /** Install an outfit through the helper. @return the antenna that stands for it here */
    Ptr<MampAntennaArray> Install(Ptr<NetDevice> device, const Outfit& outfit)
    {
        m_network.mamp->Install(device, outfit.array, outfit.codebook);
        const auto twin = CreateObject<MampAntennaArray>();
        twin->SetArray(outfit.array);
        m_twins.emplace(PeekPointer(NrNetwork::GetPhy(device)), std::pair{twin, outfit.codebook});
        return twin;
    }

    /** @return the gain on each resource block, with these codewords at the ends that have any */
    Eigen::ArrayXd GetFading(NrSpectrumPhy& gnb,
                             NrSpectrumPhy& ue,
                             uint32_t gnbCodeword,
                             uint32_t ueCodeword,
                             bool uplink = false) const
    {
        const auto psd = Create<SpectrumValue>(gnb.GetRxSpectrumModel());
        *psd = 1;
        const auto h = FadeSignal(*m_stock,
                                  psd,
                                  {GetSite(gnb, ue), Steer(gnb, gnbCodeword)},
                                  {ue.GetMobility(), Steer(ue, ueCodeword)})
                           ->spectrumChannelMatrix;
        const auto ports =
            Eigen::MatrixXcd::Map(h->GetPagePtr(0), h->GetNumRows(), h->GetNumPages());
        // A user's ports are combined when it receives, and share the power in phase when it sends.
        return uplink ? (ports.colwise().sum().cwiseAbs2() / ports.rows()).eval()
                      : ports.colwise().squaredNorm().eval();
    }

    /** @return the linear gain of the path alone */
    double GetPathGain(NrSpectrumPhy& gnb, NrSpectrumPhy& ue) const
    {
        return MampFromDb(m_network.channel->GetPropagationLossModel()
                              ->CalcRxPower(0, GetSite(gnb, ue), ue.GetMobility()));
    }

    Tally down; ///< To the users
    Tally up;   ///< From them

  private:
    /** A signal on the air. */
    struct Signal
    {
        Time start;                                    ///< When it left
        Time end;                                      ///< When it ends
        uint16_t cell;                                 ///< Of its sender
        uint16_t rnti;                                 ///< Of its user; 0 unless it is data
        std::map<NrSpectrumPhy*, Eigen::ArrayXd> psds; ///< At the receivers of its direction
    };

    Ptr<MobilityModel> GetSite(NrSpectrumPhy& gnb, NrSpectrumPhy& ue) const
    {
        // 5G-LENA has this as a function, but from 5.0 does not export it.
        const auto wrap = m_network.channel->GetObject<WraparoundModel>();
        return wrap ? wrap->GetVirtualMobilityModel(gnb.GetMobility(), ue.GetMobility())
                    : gnb.GetMobility();
    }

    Ptr<PhasedArrayModel> Steer(NrSpectrumPhy& phy, uint32_t codeword) const
    {
        const auto twin = m_twins.find(&phy);
        if (twin == m_twins.end())
        {
            return DynamicCast<PhasedArrayModel>(phy.GetAntenna());
        }
        twin->second.first->SetCodeword(twin->second.second.Get(codeword));
        return twin->second.first;
    }

    /** @return the choice in force for a cell's user of an RNTI, or with 0 for any of its users */
    MampNrCodewordRecord FindChoice(uint16_t cell, uint16_t rnti) const
    {
        for (uint32_t k = 0; k < m_network.ues.GetN(); ++k)
        {
            const Ptr<NrUePhy> ue = NrHelper::GetUePhy(m_network.ues.Get(k), 0);
            if (ue->GetCellId() == cell && (rnti == 0 || ue->GetRnti() == rnti))
            {
                return m_network.inForce[m_network.ueNodes.Get(k)->GetId()];
            }
        }
        return {};
    }

    void Send(Ptr<SpectrumSignalParameters> sent)
    {
        const auto sender = DynamicCast<NrSpectrumPhy>(sent->txPhy);
        const auto data = DynamicCast<NrSpectrumSignalParametersDataFrame>(sent);
        std::erase_if(m_air, [](const Signal& old) { return old.end < Now() - MilliSeconds(1); });
        Signal& signal = m_air.emplace_back(Signal{Now(),
                                                   Now() + sent->duration,
                                                   sender->GetCellId(),
                                                   data ? data->rnti : uint16_t{0},
                                                   {}});
        const NetDeviceContainer& receivers = sender->IsGnb() ? m_network.ues : m_network.gnbs;
        for (auto device = receivers.Begin(); data && device != receivers.End(); ++device)
        {
            const Ptr<NrSpectrumPhy> receiver = NrNetwork::GetPhy(*device);
            NrSpectrumPhy& gnb = sender->IsGnb() ? *sender : *receiver;
            NrSpectrumPhy& ue = sender->IsGnb() ? *receiver : *sender;
            // Where cells interfere, the tests give each one user.
            const auto served =
                FindChoice(gnb.GetCellId(), gnb.GetCellId() == signal.cell ? signal.rnti : 0);
            const auto own = m_network.inForce[ue.GetDevice()->GetNode()->GetId()];
            signal.psds[PeekPointer(receiver)] =
                Eigen::ArrayXd::Map(&(*sent->psd)[0], sent->psd->GetValuesN()) *
                GetPathGain(gnb, ue) *
                GetFading(gnb,
                          ue,
                          served.gnbCodeword.value_or(0),
                          own.ueCodeword.value_or(0),
                          !sender->IsGnb());
        }
    }

    void Receive(NrSpectrumPhy* phy, RxPacketTraceParams block)
    {
        const auto wanted = std::find_if(m_air.begin(), m_air.end(), [&](const Signal& signal) {
            return signal.end == Now() && signal.cell == phy->GetCellId() &&
                   signal.rnti == block.m_rnti;
        });
        if (wanted == m_air.end() || Now() < m_countFrom)
        {
            return;
        }
        const Eigen::ArrayXd& power = wanted->psds.at(phy);
        const double noise = MampFromDb(-174 + NrNetwork::NOISE_FIGURE_DB - 30);
        Eigen::ArrayXd unwanted = Eigen::ArrayXd::Constant(power.size(), noise);
        for (const Signal& other : m_air)
        {
            if (&other != &*wanted && other.start < wanted->end && other.end > wanted->start)
            {
                if (other.start != wanted->start || other.end != wanted->end ||
                    !other.psds.contains(phy))
                {
                    return;
                }
                unwanted += other.psds.at(phy);
            }
        }
        const double sinr = (power / unwanted).sum() / (power > 0).count();
        Tally& tally = phy->IsGnb() ? up : down;
        ++tally.blocks;
        tally.interfered += MampToDb(power.sum() / noise / (power > 0).count() / sinr) > 1 ? 1 : 0;
        tally.wrong += std::abs(MampToDb(block.m_sinr / sinr)) < 1e-6 ? 0 : 1;
    }

    NrNetwork& m_network; ///< Followed
    /// With the network's rays.
    const Ptr<ThreeGppSpectrumPropagationLossModel> m_stock =
        CreateObject<ThreeGppSpectrumPropagationLossModel>();
    const Time m_countFrom = MilliSeconds(10); ///< By when every user has its first codeword
    std::map<NrSpectrumPhy*, std::pair<Ptr<MampAntennaArray>, MampCodebook>> m_twins; ///< By PHY
    std::vector<Signal> m_air; ///< Of the last millisecond
};

} // namespace ns3::mamp

#endif // MAMP_TEST_NR_BUDGET_H
