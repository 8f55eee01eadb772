// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_INVARIANTS_H
#define MAMP_INVARIANTS_H

#include "mamp-witness.h"

#include "ns3/applications-module.h"
#include "ns3/mamp-command-line.h"
#include "ns3/mamp-internet-helper.h"
#include "ns3/mamp-layout-helper.h"
#include "ns3/mamp-umi-study.h"

namespace ns3::mamp
{

/** Runs a set-up as a study and as a script's network, and lists what breaks a law of either. */
class Invariants
{
  public:
    /** @return a sentence on each fault of the set-up that some flags give */
    static std::vector<std::string> FindFaults(std::vector<std::string> flags)
    {
        Invariants run;
        const uint64_t rngRun = RngSeedManager::GetRun();
        // A random set-up earns many warnings, and none is a fault.
        CatchWarnings([&] {
            const std::string error = CatchError([&] { run.Check(std::move(flags)); });
            run.Require(error == "no error", "it was refused: ", error);
        });
        Simulator::Destroy();
        Config::Reset();
        RngSeedManager::SetRun(rngRun);
        return run.m_faults;
    }

  private:
    /// A user that never reports less is in good coverage. It means about 0 dB, or 5 dB in table 2.
    static constexpr uint32_t GOOD_CQI = 4;
    static constexpr double PACKET_BITS = 8 * 1500;

    template <typename... Parts>
    void Require(bool holds, const Parts&... parts)
    {
        if (!holds)
        {
            m_faults.push_back(MampText(parts...));
        }
    }

    void Check(std::vector<std::string> flags)
    {
        flags.insert(flags.begin(),
                     {"stress",
                      "--samples=48",
                      "--starts=1",
                      "--iterations=3",
                      "--subbands=1",
                      "--maxOn=2",
                      "--threads=1",
                      "--progress=0",
                      "--baselines=none",
                      "--warmUp=120ms",
                      "--duration=120ms",
                      "--ns3::MampGnbNetDevice::OutageTime=150ms"});
        std::vector<char*> arguments;
        arguments.reserve(flags.size());
        for (std::string& flag : flags)
        {
            arguments.push_back(flag.data());
        }
        MampCommandLine cmd("stress.cc", "Hold one set-up to what must always be true.");
        cmd.AddArrayFlags();
        cmd.AddTrainingFlags();
        cmd.AddLinkFlags();
        cmd.AddAttribute("queueDisc", "ns3::MampInternetHelper::QueueDisc");
        cmd.Add("powerStep", "How much weaker every other cell is", m_powerStep, "dB");
        cmd.Add("throughMast",
                "Whether the first user flies through the first antenna",
                m_throughMast);
        cmd.Add("roam",
                "Whether the network has handover, and hands users over at random too",
                m_roams);
        cmd.Parse(arguments.size(), arguments.data());

        const MampSettings settings = MampSettings::FromDefaults();
        m_txPower = settings.Get<DoubleValue>("ns3::MampGnbPhy::TxPower");
        const MampUmiStudy::Contender contender =
            settings.Create<MampUmiStudy>()->Prepare().front();
        const double udp = Saturate(settings, contender, "udp");
        const double tcp = Saturate(settings, contender, "tcp");
        Require(tcp >= 0.7 * udp - 40 * PACKET_BITS,
                "TCP carried ",
                tcp,
                " bits to the users in good coverage, and UDP ",
                udp);
        RunNetwork(contender);
    }

    /** What holds for any traffic. */
    void CheckPhysics(const Witness& witness)
    {
        for (const auto& [node, user] : witness.users)
        {
            const double noiseDbm = -174 + MampToDb(witness.carrier.GetBandwidth());
            Require(user.mostSnrDb + noiseDbm < m_txPower,
                    "node ",
                    node,
                    " got more power than was sent: an SNR of ",
                    user.mostSnrDb,
                    " dB");
            Require(user.allBits <= user.capacityBits,
                    "node ",
                    node,
                    " got more than its capacity");
        }
    }

    /** @return the bits that reached the users in good coverage */
    double Saturate(const MampSettings& settings,
                    const MampUmiStudy::Contender& contender,
                    const std::string& transport)
    {
        Witness witness(settings.Get<TimeValue>("ns3::MampUmiStudy::WarmUp"));
        const MampUmiStudy::Result result = settings.With("ns3::MampUmiStudy::Transport", transport)
                                                .Create<MampUmiStudy>()
                                                ->Run(contender);
        CheckPhysics(witness);
        Require(std::isfinite(result.throughputMbps + result.powerW), "a result is not finite");
        Require(transport != "udp" || std::all_of(result.caveats.begin(),
                                                  result.caveats.end(),
                                                  [](const std::string& caveat) {
                                                      return Count(caveat, "got nothing") +
                                                                 Count(caveat, "not settled") +
                                                                 Count(caveat, "had left") >
                                                             0;
                                                  }),
                "UDP was not limited by the radio");

        const double elements = 12.0 * 14 * witness.carrier.resourceBlocks;
        double goodBits = 0;
        for (const auto& [gnb, cell] : witness.cells)
        {
            const std::string where = MampText("under ", transport, ", cell ", gnb);
            double members = 0;
            double decoded = 0;
            bool hasGoodUser = false;
            for (const auto& [node, user] : witness.users)
            {
                members += user.cell == gnb ? 1 : 0;
                decoded += user.cell == gnb ? user.decodedBits : 0;
                hasGoodUser = hasGoodUser || (user.cell == gnb && user.worstCqi >= GOOD_CQI);
            }
            // 256QAM at the highest code rate of TS 38.214.
            Require(decoded <=
                        cell.slots * elements * 8 * 948 / 1024 * contender.codebook.GetMaxRank(),
                    where,
                    " passed its peak rate");
            Require(!hasGoodUser || cell.idle <= (transport == "udp" ? 0.01 : 0.25) * cell.slots,
                    where,
                    " left ",
                    cell.idle,
                    " of ",
                    cell.slots,
                    " slots idle");
            for (const auto& [node, user] : witness.users)
            {
                if (user.cell != gnb || user.worstCqi < GOOD_CQI)
                {
                    continue;
                }
                goodBits += user.receivedBits;
                // A tenth of a bit for each resource element of a fair share.
                Require(user.allBits > 0 || 0.1 * elements * cell.slots / members < PACKET_BITS,
                        where,
                        " gave nothing to node ",
                        node,
                        ", whose CQI was never below ",
                        user.worstCqi);
                Require(transport != "udp" ||
                            user.receivedBits >= 0.75 * user.decodedBits - 10 * PACKET_BITS,
                        where,
                        " sent node ",
                        node,
                        " blocks that were partly empty");
            }
        }
        return goodBits;
    }

    /** Bursts and short downloads from a remote host, through unequal cells and queue discs. */
    void RunNetwork(const MampUmiStudy::Contender& contender)
    {
        const MampLayoutHelper::Nodes nodes = CreateObject<MampLayoutHelper>()->CreateNodes(0);
        if (m_throughMast)
        {
            const auto mobility = nodes.ues.Get(0)->GetObject<ConstantVelocityMobilityModel>();
            mobility->SetPosition(nodes.gnbs.Get(0)->GetObject<MobilityModel>()->GetPosition() -
                                  Vector(0.6, 0, 0));
            mobility->SetVelocity({20, 0, 0});
        }
        const auto mamp = CreateObjectWithAttributes<MampHelper>("Handover", BooleanValue(m_roams));
        for (uint32_t cell = 0; cell < nodes.gnbs.GetN(); ++cell)
        {
            mamp->SetGnbPhyAttribute("TxPower", DoubleValue(m_txPower - cell % 2 * m_powerStep));
            mamp->InstallGnbs(nodes.gnbs.Get(cell), contender.array, contender.codebook);
        }
        const NetDeviceContainer ues = mamp->InstallUes(nodes.ues);
        mamp->AssignStreams(1);
        const MampInternetHelper::Network network =
            CreateObject<MampInternetHelper>()->Install(mamp);
        CheckAttachment(*mamp);
        for (uint32_t k = 0; k < nodes.gnbs.GetN(); ++k)
        {
            mamp->GetGnbs().Get(k)->TraceConnectWithoutContext(
                "Drop",
                MakeCallback(&Invariants::NoteDrop, this));
        }
        for (uint32_t k = 0; k < network.queueDiscs.GetN(); ++k)
        {
            network.queueDiscs.Get(k)->TraceConnectWithoutContext(
                "Drop",
                MakeCallback(&Invariants::NoteDiscDrop, this));
        }

        constexpr uint32_t fileBytes = 2000;
        std::mt19937_64 random(RngSeedManager::GetRun());
        std::vector<Ptr<PacketSink>> downloads;
        for (uint32_t ue = 0; ue < ues.GetN(); ++ue)
        {
            const InetSocketAddress address(network.ues.GetAddress(ue), 5000);
            BulkSendHelper server("ns3::TcpSocketFactory", address);
            server.SetAttribute("MaxBytes", UintegerValue(fileBytes));
            server.Install(network.remoteHost);
            const Ptr<Node> node = nodes.ues.Get(ue);
            downloads.push_back(DynamicCast<PacketSink>(
                PacketSinkHelper("ns3::TcpSocketFactory", address).Install(node).Get(0)));
            ues.Get(ue)->TraceConnectWithoutContext("MacRx",
                                                    MakeCallback(&Invariants::Settle, this));

            const Ptr<Socket> socket =
                Socket::CreateSocket(network.remoteHost,
                                     TypeId::LookupByName("ns3::UdpSocketFactory"));
            const Time start = MilliSeconds(random() % 100);
            for (int move = 0; move < 3 && m_roams; ++move)
            {
                const auto user = DynamicCast<MampUeNetDevice>(ues.Get(ue));
                const auto target = DynamicCast<MampGnbNetDevice>(
                    mamp->GetGnbs().Get(random() % nodes.gnbs.GetN()));
                After(start + MicroSeconds(random() % 20000),
                      [user, target, pause = MicroSeconds(random() % 3000)] {
                          if (user->GetGnb() != target)
                          {
                              target->HandOver(user, pause);
                          }
                      });
            }
            for (uint64_t left = 1 + random() % 4; left > 0; --left)
            {
                const auto packet = Create<Packet>(1 + random() % 1400);
                m_pending[packet->GetUid()] = node->GetId();
                After(start, [=] { socket->SendTo(packet, 0, address); });
            }
        }
        Witness witness{Time()};
        // Shorter than any timeout of TCP, so a loss that it has to repair shows.
        const Time deadline = MilliSeconds(900);
        const auto isDone = [&](uint32_t ue) {
            const Witness::User& user = witness.users[nodes.ues.Get(ue)->GetId()];
            return downloads[ue]->GetTotalRx() == fileBytes || user.worstCqi < GOOD_CQI;
        };
        for (uint32_t done = 0;
             (done < ues.GetN() || !m_pending.empty()) && Simulator::Now() < deadline;)
        {
            Simulator::Stop(MilliSeconds(50));
            Simulator::Run();
            for (done = 0; done < ues.GetN() && isDone(done);)
            {
                ++done;
            }
        }
        CheckPhysics(witness);
        const auto isStuck = [&](uint32_t node) {
            return witness.users[node].lastSlot < deadline - MilliSeconds(400);
        };
        for (uint32_t ue = 0; ue < ues.GetN(); ++ue)
        {
            const uint32_t node = nodes.ues.Get(ue)->GetId();
            Require(isDone(ue) || !isStuck(node) || m_hasManagedLoss,
                    "the download of node ",
                    node,
                    " stopped at ",
                    downloads[ue]->GetTotalRx(),
                    " bytes");
        }
        for (const auto& [uid, node] : m_pending)
        {
            Require(!isStuck(node), "a packet for node ", node, " neither arrived nor was dropped");
        }
        Simulator::Destroy();
    }

    void CheckAttachment(MampHelper& mamp)
    {
        const bool hasSectors = GetSetting<UintegerValue>("ns3::MampLayoutHelper::Sectors") > 1;
        const Eigen::MatrixXd withBeams = mamp.GetCouplingGainsDb();
        const NetDeviceContainer gnbs = mamp.GetGnbs();
        for (uint32_t k = 0; k < mamp.GetUes().GetN(); ++k)
        {
            const auto ue = DynamicCast<MampUeNetDevice>(mamp.GetUes().Get(k));
            const auto getDbw = [&](Ptr<NetDevice> gnb) {
                const MampGnbPhy& phy = *DynamicCast<MampGnbNetDevice>(gnb)->GetPhy();
                return MampToDb(phy.GetTxPowerW()) +
                       (hasSectors
                            ? withBeams(k, std::find(gnbs.Begin(), gnbs.End(), gnb) - gnbs.Begin())
                            : mamp.GetChannel()->GetPathGainDb(phy, *ue->GetPhy()));
            };
            double lead = 0;
            for (uint32_t cell = 0; cell < mamp.GetGnbs().GetN(); ++cell)
            {
                lead = std::max(lead, getDbw(mamp.GetGnbs().Get(cell)) - getDbw(ue->GetGnb()));
            }
            Require(lead < 1e-6,
                    "node ",
                    ue->GetNode()->GetId(),
                    " passed over a cell that is ",
                    lead,
                    " dB stronger");
        }
    }

    void Settle(Ptr<const Packet> packet)
    {
        m_pending.erase(packet->GetUid());
    }

    void NoteDrop(Ptr<const Packet> packet, MampDropReason /* reason */)
    {
        Settle(packet);
    }

    void NoteDiscDrop(Ptr<const QueueDiscItem> item)
    {
        Settle(item->GetPacket());
        m_hasManagedLoss = true;
    }

    double m_txPower{0};          ///< Of the strongest cell, in dBm
    double m_powerStep{0};        ///< See its flag
    bool m_throughMast{false};    ///< Likewise
    bool m_roams{false};          ///< Likewise
    bool m_hasManagedLoss{false}; ///< Whether a disc has dropped a packet, as it may in a slow cell
    std::map<uint64_t, uint32_t>
        m_pending;                     ///< The node that each packet of a burst is on its way to
    std::vector<std::string> m_faults; ///< So far
};

/** @return the command that repeats a set-up */
inline std::string
MakeCommand(const std::vector<std::string>& flags)
{
    std::string command = "utils/stress";
    for (const std::string& flag : flags)
    {
        command += " " + flag;
    }
    return command;
}

/** @return that command, and the set-up's faults; empty if it has none */
inline std::string
DescribeFaults(const std::vector<std::string>& flags)
{
    std::vector<std::string> faults = Invariants::FindFaults(flags);
    faults.erase(std::unique(faults.begin(), faults.end()), faults.end());
    std::string text;
    for (const std::string& fault : faults)
    {
        text += "\n    " + fault;
    }
    return text.empty() ? "" : MakeCommand(flags) + text + "\n";
}

} // namespace ns3::mamp

#endif // MAMP_INVARIANTS_H
