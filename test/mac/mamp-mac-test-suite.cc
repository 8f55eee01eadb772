// SPDX-License-Identifier: GPL-2.0-or-later

// The two MACs: what crosses between them, their parts, and their events.

#include "../../model/mac/mamp-segmentation.h"
#include "../support/mamp-test-network.h"

#include "ns3/drop-tail-queue.h"
#include "ns3/mamp-ldpc-error-model.h"
#include "ns3/mamp-scheduler.h"
#include "ns3/map-scheduler.h"

#include <numeric>

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-mac");

using mamp::SetDefault;
using mamp::TestNetwork;

MAMP_TEST(FramesSurviveAnyCutAndOrderOfBlocks)
{
    for (int trial = 0; trial < 50; ++trial)
    {
        mamp::Segmenter segmenter(CreateObject<DropTailQueue<Packet>>());
        std::vector<Ptr<const Packet>> frames;
        uint32_t payload = 0;
        for (int k = 0; k < 30; ++k)
        {
            const uint32_t size = Integer(0, 3) == 0 ? Integer(0, 3) : Integer(0, 1500);
            const auto frame = Create<Packet>(mamp::FRAME_HEADER_BYTES + size);
            segmenter.Enqueue(frame);
            frames.emplace_back(frame);
            payload += size;
        }
        const uint32_t retries = trial % 3;
        mamp::Reassembler reassembler;
        std::vector<std::shared_ptr<const mamp::TransportBlock>> flying;
        std::map<Ptr<const Packet>, uint32_t> decodedBytes;
        std::vector<Ptr<const Packet>> passed;
        uint32_t carried = 0;
        const auto sink = [&](Ptr<const Packet> frame, mamp::Reassembler::Fate fate) {
            passed.push_back(frame);
            MAMP_EXPECT(!fate ==
                        (decodedBytes.count(frame) > 0 &&
                         decodedBytes[frame] + mamp::FRAME_HEADER_BYTES == frame->GetSize()));
        };
        while (segmenter.HasData() || !flying.empty())
        {
            if (flying.empty() || (segmenter.HasData() && Integer(0, 2) > 0))
            {
                const uint32_t room = Integer(0, 2000);
                const bool holdsAll = room >= segmenter.CountNeeded(6);
                uint32_t used = 0;
                for (const auto& segment :
                     flying.emplace_back(segmenter.Fill(room, 6, retries))->segments)
                {
                    used += segment.bytes + 6;
                    carried += segment.failures == 0 ? segment.bytes : 0;
                    MAMP_EXPECT(segment.last == (segment.failures == retries));
                }
                // Only the last block wastes more than a header.
                MAMP_EXPECT(used <= room);
                MAMP_EXPECT((segmenter.HasData() ? !holdsAll && used + 6 >= room : used > 0));
                continue;
            }
            std::swap(flying[Integer(0, flying.size() - 1)], flying.back());
            const bool decoded = Integer(0, 2) > 0;
            for (size_t k = 0; k < flying.back()->segments.size() && decoded; ++k)
            {
                decodedBytes[flying.back()->segments[k].frame] += flying.back()->segments[k].bytes;
            }
            reassembler.Settle(*flying.back(),
                               decoded ? mamp::Reassembler::Fate() : MampDropReason::HARQ_FAILED,
                               sink);
            if (!decoded)
            {
                segmenter.Resend(*flying.back());
            }
            flying.pop_back();
        }
        MAMP_EXPECT(passed == frames);
        MAMP_EXPECT(carried == payload);
    }
}

/** Runs the events of one instant in an order of its own, where ns-3 takes the oldest first. */
class ScramblingScheduler : public MapScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("MampTestScramblingScheduler")
                                .SetParent<MapScheduler>()
                                .AddConstructor<ScramblingScheduler>();
        return tid;
    }

    void Insert(const Event& event) override
    {
        MapScheduler::Insert(Scramble(event));
    }

    Event RemoveNext() override
    {
        return Scramble(MapScheduler::RemoveNext());
    }

    static inline uint32_t mask = 0; ///< All ones runs the newest first

  private:
    static Event Scramble(Event event)
    {
        event.key.m_uid ^= mask;
        return event;
    }
};

MAMP_TEST(SlotsDoNotDependOnHowTiesAreBroken)
{
    SetDefault("UeNetDevice::FeedbackPeriod", "1ms");
    SetDefault("UeNetDevice::FeedbackDelay", "0ms");
    SetDefault("GnbNetDevice::HarqDelay", "0ms");
    SetDefault("GnbNetDevice::HarqProcesses", "1");
    SetDefault("GnbNetDevice::TargetBler", "0.4");
    mamp::GetTestCodebook();
    std::vector<std::set<std::tuple<Time, uint32_t, uint32_t, uint32_t, float, bool>>> runs;
    for (const uint32_t mask : {0U, ~0U, 5U, 10U})
    {
        ScramblingScheduler::mask = mask;
        Simulator::SetScheduler(ObjectFactory(ScramblingScheduler::GetTypeId().GetName()));
        TestNetwork network({{60, 10}, {-40, 50}, {190, 60}, {150, -20}}, 10, 2);
        for (uint32_t k = 0; k < 4 * 200; ++k)
        {
            network.GetUe(k % 4)->GetGnb()->Send(Create<Packet>(1500),
                                                 network.GetUe(k % 4)->GetAddress(),
                                                 TestNetwork::PROTOCOL);
        }
        network.Run(MicroSeconds(30100));
        auto& run = runs.emplace_back();
        for (size_t k = 0; k < network.blocks.records.size(); ++k)
        {
            const MampTransportBlockRecord& block = network.blocks.records[k];
            run.emplace(network.blocks.times[k],
                        block.ue,
                        block.mcs,
                        block.transmission,
                        block.effectiveSinrDb,
                        block.decoded);
        }
        // Reports and acknowledgements without delay leave no slot idle but the first.
        MAMP_EXPECT_NEAR(run.size(), 2 * 59, 0);
        MAMP_EXPECT(run == runs[0]);
    }
}

void
KeepSignal(std::vector<Ptr<MampSignalParameters>>* signals, Ptr<SpectrumSignalParameters> params)
{
    signals->push_back(DynamicCast<MampSignalParameters>(params));
}

MAMP_TEST(TheAllocationOnTheAirIsWhatTheUserDecodes)
{
    SetDefault("GnbNetDevice::TargetBler", "0.5");
    SetDefault("GnbNetDevice::MaxTransmissions", "2");
    TestNetwork network(TestNetwork::Ring(2), 10);
    mamp::Log<MampAllocation> allocations;
    allocations.Connect(network.GetGnb(), "Allocation");
    std::vector<Ptr<MampSignalParameters>> signals;
    network.helper->GetChannel()->TraceConnectWithoutContext(
        "TxSigParams",
        MakeBoundCallback(&KeepSignal, &signals));
    network.RunSaturated(MilliSeconds(50));
    MAMP_EXPECT(allocations.Mean([](const MampAllocation& each) { return each.last; }) > 0.05);
    const Eigen::MatrixXcd weights = mamp::GetTestCodebook().GetWeights(mamp::GetTestArray());
    std::map<uint32_t, uint64_t> newBlocks;
    for (size_t k = 0; k < network.blocks.records.size(); ++k)
    {
        const MampTransportBlockRecord& block = network.blocks.records[k];
        for (const MampAllocation& sent :
             {allocations.records.at(k), signals.at(k)->allocation.value()})
        {
            MAMP_EXPECT(sent.ue == block.ue);
            MAMP_EXPECT(sent.mcs == block.mcs);
            MAMP_EXPECT(sent.bits == block.bits);
            MAMP_EXPECT(sent.transmission == block.transmission);
            MAMP_EXPECT(sent.last == (sent.transmission == 2));
            MAMP_EXPECT(sent.last ? sent.block < newBlocks[sent.ue]
                                  : sent.block == newBlocks[sent.ue]);
        }
        newBlocks[block.ue] += block.transmission == 1 ? 1 : 0;
        MAMP_EXPECT_IN(
            mamp::Distance(signals[k]->weights, weights.col(allocations.records[k].codeword)),
            0,
            1e-12);
    }
}

/** A script's own scheduler. */
class FavouringScheduler : public MampScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("MampTestFavouringScheduler")
                                .SetParent<MampScheduler>()
                                .AddConstructor<FavouringScheduler>()
                                .AddAttribute("Position",
                                              "Among the candidates",
                                              UintegerValue(0),
                                              MakeUintegerAccessor(&FavouringScheduler::m_position),
                                              MakeUintegerChecker<uint32_t>());
        return tid;
    }

    size_t Select(const std::vector<Candidate>& candidates) override
    {
        return std::min<size_t>(m_position, candidates.size() - 1);
    }

  private:
    uint32_t m_position{0};
};

/** @return the user that had every one of some more slots, or -1 */
int
FindFavourite(TestNetwork& network)
{
    network.codewords.records.clear();
    network.Run(MilliSeconds(5));
    const double node = network.codewords.Mean([](const auto& record) { return record.ue; });
    return node == network.codewords.records.at(0).ue ? node - network.ueNodes.Get(0)->GetId() : -1;
}

MAMP_TEST(ConfigPathsReachTheParts)
{
    const std::string mac = "/NodeList/*/DeviceList/*/$ns3::MampGnbNetDevice/Mac/";
    SetDefault("GnbPhy::TxPower", "20");
    SetDefault("GnbNetDevice::Scheduler", FavouringScheduler::GetTypeId().GetName());
    SetDefault("UeNetDevice::CsiEstimator", "pilots");
    TestNetwork network(TestNetwork::Ring(2));
    mamp::Log<MampAllocation> allocations;
    allocations.Connect(network.GetGnb(), "Allocation");
    Config::Set("/NodeList/*/DeviceList/*/$ns3::MampUeNetDevice/Mac/CsiEstimator/Pilots",
                UintegerValue(1));
    network.RunSaturated(MilliSeconds(10));
    // One pilot symbol and two reports of eight bits in ten slots.
    MAMP_EXPECT_NEAR(allocations.records.back().resourceElements,
                     std::floor(11.9 * 12 * TestNetwork::BLOCKS - 6.4),
                     0);
    MAMP_EXPECT(FindFavourite(network) == 0);
    Config::Set(mac + "Scheduler/Position", UintegerValue(1));
    MAMP_EXPECT(FindFavourite(network) == 1);
    Config::Set(mac + "Scheduler", PointerValue(CreateObject<FavouringScheduler>()));
    MAMP_EXPECT(FindFavourite(network) == 0);
    network.GetGnb()->SetAttribute("Scheduler", StringValue("round-robin"));
    MAMP_EXPECT(FindFavourite(network) == -1);

    Config::Set(mac + "ErrorModel/Gap", DoubleValue(20));
    network.blocks.records.clear();
    network.Run(MilliSeconds(2));
    MAMP_EXPECT(network.blocks.Mean([](const auto& block) { return block.decoded; }) == 0);
}

MAMP_TEST(PartsTakeTheirAttributesFromFactoriesOrLateDefaults)
{
    const auto getMcs = [](const std::function<void(MampHelper&)>& customise, const char* gap) {
        SetDefault("LdpcErrorModel::Gap", "1");
        TestNetwork network({{80, 30}},
                            0,
                            1,
                            mamp::GetTestCodebook(),
                            mamp::GetTestArray(),
                            customise);
        SetDefault("LdpcErrorModel::Gap", gap);
        return network.RunSaturated(MilliSeconds(5)).blocks.records.at(0).mcs;
    };
    ObjectFactory errors("ns3::MampLdpcErrorModel");
    errors.Set("Gap", DoubleValue(7));
    const uint32_t wide = getMcs([&](MampHelper& helper) { helper.SetErrorModel(errors); }, "1");
    MAMP_EXPECT(wide < getMcs({}, "1"));
    MAMP_EXPECT(wide == getMcs({}, "7"));

    ObjectFactory scheduler(FavouringScheduler::GetTypeId().GetName());
    scheduler.Set("Position", UintegerValue(1));
    SetDefault("LdpcErrorModel::Gap", "1");
    SetDefault("GnbPhy::TxPower", "20");
    TestNetwork network(TestNetwork::Ring(2),
                        0,
                        1,
                        mamp::GetTestCodebook(),
                        mamp::GetTestArray(),
                        [&](MampHelper& helper) {
                            helper.SetScheduler(scheduler);
                            helper.SetCsiEstimator(ObjectFactory("ns3::MampPilotCsiEstimator"));
                        });
    MAMP_EXPECT(FindFavourite(network.RunSaturated(MilliSeconds(5))) == 1);
    StringValue name;
    network.GetUe()->GetAttribute("CsiEstimator", name);
    MAMP_EXPECT(name.Get() == "ns3::MampPilotCsiEstimator");
    MAMP_EXPECT_ERROR("can make a ns3::MampScheduler", network.helper->SetScheduler(errors));
}

MAMP_TEST(ALateSettingIsObeyedOrRefused)
{
    TestNetwork network({{80, 30}});
    const Ptr<MampSpectrumChannel> channel = network.helper->GetChannel();
    channel->SetAttribute("Shadowing", BooleanValue(false)); // as it is
    MAMP_EXPECT_ERROR("before installing", channel->SetAttribute("Shadowing", BooleanValue(true)));
    MAMP_EXPECT_ERROR("before installing", channel->SetAttribute("Scenario", StringValue("UMa")));

    network.GetGnb()->SetAttribute("MaxQueueSize", StringValue("3p"));
    channel->SetAttribute("RedrawPeriod", StringValue("7ms"));
    network.RunSaturated(MilliSeconds(2));
    MAMP_EXPECT(network.GetGnb()->GetPendingBytes() == uint64_t{3} * 1514);
    network.Run(MilliSeconds(300));
    // From ns-3.47 the stock rule keeps the rays of a user at rest.
    MAMP_EXPECT(network.reports.records[3].sinrDb != network.reports.records[0].sinrDb);

    network.GetGnb()->SetAttribute("TargetBler", DoubleValue(0.5));
    network.Run(MilliSeconds(200));
    network.blocks.records.clear();
    network.Run(MilliSeconds(300));
    MAMP_EXPECT_IN(network.blocks.Mean([](const auto& block) { return block.transmission > 1; }),
                   0.25,
                   0.6);
}

MAMP_TEST(ADeviceThatIsDisposedOfFallsSilent)
{
    SetDefault("CodebookAdapter::Period", "4ms");
    TestNetwork network({{60, 10}, {-40, 50}, {190, 60}}, 1, 2);
    MampHelper::InstallCodebookAdapter(network.GetGnb(1));
    for (uint32_t k = 0; k < 3 * 200; ++k)
    {
        const Ptr<MampUeNetDevice> ue = network.GetUe(k % 3);
        ue->GetGnb()->Send(Create<Packet>(1500), ue->GetAddress(), TestNetwork::PROTOCOL);
        ue->Send(Create<Packet>(1500), ue->GetGnb()->GetAddress(), TestNetwork::PROTOCOL);
    }
    network.Run(MicroSeconds(10200)); // in the middle of a slot that ends in reports
    network.GetGnb(1)->ChangeCodebook(mamp::GetTestCodebook(1), MilliSeconds(5));
    network.GetGnb(1)->Dispose();
    network.GetUe(1)->Dispose();
    network.Run(MilliSeconds(1));
    const std::map<uint32_t, double> before = network.received;
    network.reports.records.clear();
    network.Run(MilliSeconds(30));
    MAMP_EXPECT(network.received[0] > before.at(0));
    MAMP_EXPECT(network.received[1] == before.at(1));
    MAMP_EXPECT(network.received[2] == before.at(2));
    const uint32_t left = network.ueNodes.Get(0)->GetId();
    MAMP_EXPECT(network.reports.Mean([&](const auto& report) { return report.ue == left; }) == 1);
    MAMP_EXPECT_NEAR(network.sinrs.records.back().sinrDb,
                     network.sinrs.records.back().snrDb,
                     1e-12);
}

MAMP_TEST(AUserIsFoundUnderItsPresentAddress)
{
    TestNetwork network(TestNetwork::Ring(3));
    const auto send = [&](const Address& to) {
        return network.GetGnb()->Send(Create<Packet>(100), to, TestNetwork::PROTOCOL);
    };
    const Address old = network.GetUe(2)->GetAddress();
    MAMP_EXPECT(send(old));
    network.GetUe(2)->SetAddress(Mac48Address::Allocate());
    MAMP_EXPECT(!send(old));
    network.GetUe(1)->SetAddress(old);
    MAMP_EXPECT(send(old));
    network.Run(MilliSeconds(30));
    MAMP_EXPECT(network.received[0] == 0);
    MAMP_EXPECT(network.received[1] == 100);
    MAMP_EXPECT(network.received[2] == 100);
}

} // namespace
