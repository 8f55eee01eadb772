// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TEST_SCENE_H
#define MAMP_TEST_SCENE_H

#include "mamp-test-rays.h"

#include "ns3/mamp-array-helper.h"
#include "ns3/mamp-three-gpp-ray-source.h"

namespace ns3::mamp
{

/**
 * Two cells and four users at rest, whose history does not matter: what they do after 22 ms depends
 * only on how the network is set by 13 ms. So a late change can be compared with an early one.
 */
class Scene
{
  public:
    /** When a script acts. */
    enum Moment
    {
        BEFORE_INSTALLING,
        AFTER_INSTALLING,
        DURING_THE_RUN
    };

    Scene() = default;
    Scene(const Scene&) = delete;

    ~Scene()
    {
        Simulator::Destroy();
    }

    /** @return codewords of both ranks, which claim to be trained for no particular array */
    static MampCodebook MakeCodebook(const MampArray& array, uint32_t first = 0)
    {
        const uint32_t active = array.GetGeometry().GetNumActive();
        std::vector<MampCodeword> ones;
        std::vector<MampPrecoder> twos;
        for (uint32_t k = first; k < first + 4; ++k)
        {
            const Eigen::MatrixXcd voltages =
                Eigen::MatrixXcd::NullaryExpr(active, 2, [&](Eigen::Index n, Eigen::Index layer) {
                    return std::polar(1.0, n * (1.6 * k + M_PI * layer));
                });
            const MampSwitches switches(array.GetNumSwitches(), 7 * k + 1);
            ones.push_back({voltages.col(0), switches});
            twos.emplace_back(voltages, switches);
        }
        return MampCodebook(ones).WithRankTwo(twos).WithNumStates(array.GetNumStates());
    }

    /** @return every record of the run's last part, with a script's action at one moment */
    std::vector<double> Play(Moment moment, const std::function<void(Scene&)>& action)
    {
        const auto act = [&](Moment now) { return now == moment ? action(*this) : void(); };
        act(BEFORE_INSTALLING);
        Install();
        act(AFTER_INSTALLING);
        // Slots that carry no data fill every cache, and leave the MACs as they are.
        for (int slot = 0; slot < 12; ++slot)
        {
            for (const auto& gnb : gnbs)
            {
                gnb->GetPhy()->Transmit(gnb->GetCodebook().Get(slot % 4));
            }
            TestNetwork::Run(MicroSeconds(500));
        }
        for (const auto& ue : ues)
        {
            if (const Ptr<MampGnbNetDevice> cell = ue->GetGnb())
            {
                ue->Detach(); // it forgets that interference
                cell->Attach(ue);
            }
        }
        TestNetwork::Run(MicroSeconds(6200));
        act(DURING_THE_RUN);
        TestNetwork::Run(MicroSeconds(9900));
        Record();
        std::sort(m_records.begin(), m_records.end()); // users may take turns in any order
        std::vector<double> all;
        for (const std::vector<double>& record : m_records)
        {
            all.insert(all.end(), record.begin(), record.end());
        }
        return all;
    }

    /** @return the helper, made on first use */
    MampHelper& GetHelper()
    {
        m_helper = m_helper ? m_helper : CreateObject<MampHelper>();
        return *m_helper;
    }

    /** @return its channel */
    MampSpectrumChannel& GetChannel()
    {
        return *GetHelper().GetChannel();
    }

    /** Install one more user. */
    void AddUser(Ptr<Node> node)
    {
        const Ptr<NetDevice> ue = GetHelper().InstallUes(node).Get(0);
        ues.push_back(DynamicCast<MampUeNetDevice>(ue));
        if (ueArray)
        {
            ues.back()->GetPhy()->SetPhasedArray(MakeAntenna(*ueArray));
        }
        if (steers)
        {
            ues.back()->GetPhy()->SetCodebook(MakeCodebook(ueArray.value()).WithRankTwo({}));
        }
    }

    /** @return every object that is installed */
    std::vector<Ptr<Object>> ListObjects()
    {
        std::vector<Ptr<Object>> all{m_helper, m_helper->GetChannel()};
        all.insert(all.end(), m_extras.begin(), m_extras.end());
        all.insert(all.end(), gnbs.begin(), gnbs.end());
        all.insert(all.end(), ues.begin(), ues.end());
        for (size_t k = 0; k < all.size(); ++k)
        {
            for (const char* part :
                 {"Phy", "Array", "Mac", "Scheduler", "ErrorModel", "CsiEstimator", "Reporting"})
            {
                TypeId::AttributeInformation found;
                if (PointerValue value;
                    all[k]->GetInstanceTypeId().LookupAttributeByName(part, &found) &&
                    found.checker->Check(value))
                {
                    all[k]->GetAttribute(part, value);
                    all.push_back(value.GetObject());
                }
            }
        }
        return all;
    }

    std::optional<MampArray> array;       ///< Of the cells; empty to go by the defaults
    std::optional<MampCodebook> codebook; ///< Of the cells; empty for MakeCodebook()
    std::optional<MampArray> ueArray;     ///< Of the users; empty for dipoles
    bool hasSource{false};                ///< Whether the channel is given a MampThreeGppRaySource
    bool steers{false};                   ///< Whether users with that array have a codebook
    bool adapts{false};                   ///< Whether the first cell retrains its codebook
    /// The two cells, then the users. The last of those jumps to the other cell at 31 ms.
    const NodeContainer nodes{[] {
        NodeContainer all;
        for (const Vector& place : std::vector<Vector>{{0, 0, 10},
                                                       {200, 0, 10},
                                                       {60, 20, 1.5},
                                                       {30, -20, 1.5},
                                                       {150, 10, 1.5},
                                                       {70, 60, 1.5}})
        {
            all.Add(MakeNode(place));
        }
        return all;
    }()};
    std::vector<Ptr<MampGnbNetDevice>> gnbs; ///< Once installed
    std::vector<Ptr<MampUeNetDevice>> ues;   ///< Once installed
    Ptr<MampEnergyModel> energy;             ///< Of the first cell, once installed
    /// Is done once the devices are installed, and before users attach.
    std::function<void(Scene&)> complete{[](Scene&) {}};

  private:
    /** Build the network. */
    void Install()
    {
        if (hasSource)
        {
            m_extras.emplace_back(CreateObject<MampThreeGppRaySource>());
            GetHelper().SetChannelAttribute("RaySource", PointerValue(m_extras.back()));
        }
        array = array ? *array : CreateObject<MampArrayHelper>()->Build();
        for (uint32_t k = 0; k < 2; ++k)
        {
            const Ptr<NetDevice> gnb =
                GetHelper()
                    .InstallGnbs(nodes.Get(k), *array, codebook.value_or(MakeCodebook(*array)))
                    .Get(0);
            gnbs.push_back(DynamicCast<MampGnbNetDevice>(gnb));
        }
        for (uint32_t k = 2; k < nodes.GetN(); ++k)
        {
            AddUser(nodes.Get(k));
        }
        m_helper->AssignStreams(1);
        complete(*this);
        m_helper->AttachToBestCells();
        m_extras.emplace_back(energy = MampHelper::InstallEnergyModel(gnbs[0]));
        m_extras.emplace_back(m_userEnergy = MampHelper::InstallEnergyModel(ues[0]));
        if (adapts)
        {
            m_extras.emplace_back(MampHelper::InstallCodebookAdapter(gnbs[0]));
        }
    }

    /** Keep some values, with the time. */
    template <typename... Values>
    void Keep(Values... values)
    {
        m_records.push_back({Simulator::Now().GetSeconds(), 1.0 * values...});
    }

    /** A trace sink. */
    void KeepReport(const MampReportRecord& r)
    {
        Keep(r.gnb, r.ue, r.codeword, r.cqi, r.rank, r.lost, r.corrupted, r.sinrDb, r.trueSnrDb);
    }

    /** A trace sink. */
    void KeepBlock(const MampTransportBlockRecord& r)
    {
        Keep(r.gnb, r.ue, r.mcs, r.bits, r.transmission, r.effectiveSinrDb, r.decoded);
    }

    /** A trace sink. */
    void KeepFrame(Ptr<const Packet> frame)
    {
        Keep(frame->GetSize());
    }

    /** A trace sink. */
    void KeepDrop(Ptr<const Packet> /* frame */, MampDropReason reason)
    {
        Keep(static_cast<int>(reason));
    }

    /** Send data both ways, and keep all that follows. */
    void Record()
    {
        std::vector<Ptr<NetDevice>> devices(gnbs.begin(), gnbs.end());
        for (const auto& ue : ues)
        {
            ue->AssignStreams(10 * int64_t{ue->GetNode()->GetId()});
            ue->TraceConnectWithoutContext("Report", MakeCallback(&Scene::KeepReport, this));
            ue->TraceConnectWithoutContext("TransportBlock", MakeCallback(&Scene::KeepBlock, this));
            devices.emplace_back(ue);
        }
        for (const Ptr<NetDevice>& device : devices)
        {
            device->TraceConnectWithoutContext("MacRx", MakeCallback(&Scene::KeepFrame, this));
            device->TraceConnectWithoutContext("Drop", MakeCallback(&Scene::KeepDrop, this));
        }
        for (const auto& gnb : gnbs)
        {
            gnb->GetPhy()->GetArray()->SetCodeword(
                gnb->GetCodebook().Get(0)); // SetArray() resets it
        }
        TestNetwork::Run(MilliSeconds(9));
        const double joules = energy->GetTotalEnergyConsumption();
        nodes.Get(5)->GetObject<MobilityModel>()->SetPosition({125, 40, 1.5});
        for (int step = 0; step < 8; ++step)
        {
            for (const auto& ue : ues)
            {
                for (int k = 0; k < 4 && ue->GetGnb(); ++k)
                {
                    ue->GetGnb()->Send(Create<Packet>(1400),
                                       ue->GetAddress(),
                                       TestNetwork::PROTOCOL);
                }
                ue->Send(Create<Packet>(100), ue->GetBroadcast(), TestNetwork::PROTOCOL);
            }
            TestNetwork::Run(MilliSeconds(4));
        }
        Keep(energy->GetTotalEnergyConsumption() - joules, m_userEnergy->GetPower());
    }

    Ptr<MampHelper> m_helper;                   ///< Null until first used
    Ptr<MampEnergyModel> m_userEnergy;          ///< The first user's
    std::vector<Ptr<Object>> m_extras;          ///< What is installed beside the devices
    std::vector<std::vector<double>> m_records; ///< What Play() returns
};

} // namespace ns3::mamp

#endif // MAMP_TEST_SCENE_H
