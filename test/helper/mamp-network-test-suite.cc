// SPDX-License-Identifier: GPL-2.0-or-later

// Unequal cells, several helpers, and what a run says when the radio is not its limit.

#include "../support/mamp-test-network.h"

#include "ns3/mamp-internet-helper.h"
#include "ns3/mamp-saturation-check.h"
#include "ns3/mamp-umi-study.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-network");

using mamp::SetDefault;
using mamp::TestNetwork;

/** A base station to install. */
struct Station
{
    double x;
    double txPower;
    MampArray array;
    MampCodebook codebook;
    double bearing{0};
};

Station
MakeDipole(double x, double txPower)
{
    const MampArray dipole(MampGeometry::FullyActive(1));
    return {x, txPower, dipole, MampCodebook::Dft(dipole, 0)};
}

/** @return the cell that a user on the x axis joins */
uint32_t
FindCell(const std::vector<Station>& stations, double x)
{
    const auto helper = CreateObject<MampHelper>();
    helper->SetChannelAttribute("Shadowing", BooleanValue(false));
    for (const Station& station : stations)
    {
        helper->SetGnbPhyAttribute("TxPower", DoubleValue(station.txPower));
        helper->SetGnbAntennaAttribute("BearingAngle", DoubleValue(station.bearing));
        helper->InstallGnbs(mamp::MakeNode({station.x, 0, 10}), station.array, station.codebook);
    }
    const auto ue =
        DynamicCast<MampUeNetDevice>(helper->InstallUes(mamp::MakeNode({x, 0, 1.5})).Get(0));
    helper->AttachToBestCells();
    const uint32_t cell = ue->GetGnb()->GetNode()->GetId();
    Simulator::Destroy();
    return cell;
}

MAMP_TEST(AUserJoinsTheCellThatItReceivesBest)
{
    // 26 dB are worth a factor of 5.45 in distance, at 35.3 dB a decade.
    const std::vector<Station> unequal{MakeDipole(0, 46), MakeDipole(150, 20)};
    MAMP_EXPECT(FindCell(unequal, 80) == 0);
    MAMP_EXPECT(FindCell(unequal, 126) == 0);
    MAMP_EXPECT(FindCell(unequal, 131) == 1);

    // Eight elements gain about 8 dB, or a factor of 1.7.
    const MampArray grid(MampGeometry::Grid(4, 2, 0.7));
    const std::vector<Station> unlike{{0, 20, grid, MampCodebook::Dft(grid, 6)},
                                      MakeDipole(150, 20)};
    MAMP_EXPECT(FindCell(unlike, 85) == 0);
    MAMP_EXPECT(FindCell(unlike, 105) == 1);

    // One beam along x, from a reflector behind the dipole, on cells that are otherwise alike.
    Eigen::Matrix2Xd positions(2, 2);
    positions << 0, -0.15, 0, 0;
    const MampArray yagi(MampGeometry(positions, 1), {0, -1000});
    const MampCodebook east({{Eigen::VectorXcd::Ones(1), MampSwitches(1, 1)}});
    MAMP_EXPECT(FindCell({{0, 20, yagi, east}, {150, 20, yagi, east}}, 85) == 0);
    MAMP_EXPECT(FindCell({{0, 20, yagi, east}, {150, 20, yagi, east, M_PI}}, 85) == 1);

    // Beams that go all round are left out, though their ripple would move the border.
    const Station own{0, 20, mamp::GetTestArray(), mamp::GetTestCodebook()};
    const std::vector<Station> alike{own, {150, 20, own.array, own.codebook, 1}};
    MAMP_EXPECT(FindCell(alike, 74.99) == 0);
    MAMP_EXPECT(FindCell(alike, 75.01) == 1);
}

MAMP_TEST(HelpersThatShareAChannelInterfere)
{
    const Station dipole = MakeDipole(0, 40);
    const auto measureSinr = [&](bool shared) {
        SetDefault("GnbPhy::TxPower", "40");
        SetDefault("GnbNetDevice::MinCqi", "0");
        const Ptr<Node> mast =
            mamp::MakeNode({180, 0, 10}); // some releases need it before all users
        TestNetwork first({{90, 0}}, 0, 1, dipole.codebook, dipole.array);
        const auto second = CreateObject<MampHelper>();
        if (shared)
        {
            second->SetChannel(first.helper->GetChannel());
        }
        const auto gnb = second->InstallGnbs(mast, dipole.array, dipole.codebook);
        const auto ue = second->InstallUes(mamp::MakeNode({170, 30, 1.5})).Get(0);
        second->AssignStreams(100);
        const auto ours = CreateObject<MampInternetHelper>()->Install(first.helper);
        const auto theirs = CreateObject<MampInternetHelper>()->Install(second);
        MAMP_EXPECT(ours.ues.GetAddress(0) == "7.1.0.2");
        MAMP_EXPECT(theirs.ues.GetAddress(0) == "7.2.0.2");
        for (int k = 0; k < 400; ++k)
        {
            gnb.Get(0)->Send(Create<Packet>(1500), ue->GetAddress(), TestNetwork::PROTOCOL);
        }
        first.RunSaturated(MilliSeconds(20));
        return first.sinrs.Mean(
            [](const MampSinrRecord& slot) { return slot.snrDb - slot.sinrDb; });
    };
    double loss = 0;
    MAMP_EXPECT_WARNING("do not interfere", loss = measureSinr(false));
    MAMP_EXPECT(loss < 1e-9);
    MAMP_EXPECT(mamp::CatchWarnings([&] { loss = measureSinr(true); }).empty());
    MAMP_EXPECT_IN(loss, 20, 60); // equally far, at an SNR of about 40 dB
    const auto wide =
        MampSettings().With("ns3::MampSpectrumChannel::Bandwidth", "40MHz").Create<MampHelper>();
    MAMP_EXPECT_WARNING("Bandwidth has no effect",
                        wide->SetChannel(CreateObject<MampHelper>()->GetChannel()));
}

/** @return a short study of two dipoles, with these of the module's attributes */
MampUmiStudy::Result
RunStudy(const std::vector<std::pair<std::string, std::string>>& changes)
{
    MampSettings settings = MampSettings::FromDefaults()
                                .With("ns3::MampLayoutHelper::Ues", "1")
                                .With("ns3::MampGnbPhy::TxPower", "60")
                                .With("ns3::MampUmiStudy::WarmUp", "100ms")
                                .With("ns3::MampUmiStudy::Duration", "50ms");
    for (const auto& [name, text] : changes)
    {
        settings = settings.With("ns3::Mamp" + name, text);
    }
    const MampArray pair(MampGeometry::FullyActive(2));
    return settings.Create<MampUmiStudy>()->Run({"pair", pair, MampCodebook::Dft(pair, 2), {}});
}

MAMP_TEST(TcpFillsAWideCarrier)
{
    const MampUmiStudy::Result udp = RunStudy({{"SpectrumChannel::Bandwidth", "100MHz"}});
    const MampUmiStudy::Result tcp =
        RunStudy({{"SpectrumChannel::Bandwidth", "100MHz"}, {"UmiStudy::Transport", "tcp"}});
    MAMP_EXPECT(udp.throughputMbps > 550);
    MAMP_EXPECT(udp.caveats.empty());
    MAMP_EXPECT(tcp.caveats.empty());
    MAMP_EXPECT_NEAR(tcp.throughputMbps / udp.throughputMbps,
                     1434.0 / 1458,
                     0.01); // by their headers
}

MAMP_TEST(UdpGivesOneUserAllThatOthersCannotUse)
{
    // All but a few are out of range.
    const MampUmiStudy::Result result = RunStudy({{"LayoutHelper::Ues", "40"},
                                                  {"LayoutHelper::Layout", "hex"},
                                                  {"LayoutHelper::Distance", "4000"},
                                                  {"GnbNetDevice::MinCqi", "13"}});
    double slots = 0;
    double most = 0;
    for (const MampUmiStudy::UserResult& user : result.users)
    {
        slots += user.slots;
        most = std::max(most, user.throughputMbps);
    }
    MAMP_EXPECT(slots == 100);
    for (const std::string& caveat : result.caveats)
    {
        // How many users are in range, and so how long they take to settle, depends on the draw.
        MAMP_EXPECT(mamp::Count(caveat, "had not settled") == 1);
    }
    MAMP_EXPECT_IN(most, 3 * 127.0 / 40 + 1, 127); // more than three shares of the peak
}

MAMP_TEST(ARunSaysWhatLimitedIt)
{
    const auto say = [](const char* name, const char* value, const char* transport) {
        const auto caveats = RunStudy({{name, value}, {"UmiStudy::Transport", transport}}).caveats;
        return caveats.size() == 1 ? caveats[0] : "";
    };
    MAMP_EXPECT_WARNING("uplink pipe of 1 user", say("UeNetDevice::UplinkRate", "1Mbps", "tcp"));
    MAMP_EXPECT_WARNING("free HARQ process in 60 %",
                        say("GnbNetDevice::HarqProcesses", "2", "udp"));
    MAMP_EXPECT_WARNING("the sources ran dry", say("NetDevice::MaxQueueSize", "2p", "udp"));
    MAMP_EXPECT_WARNING("with a good SINR got nothing", say("LayoutHelper::Ues", "120", "udp"));
    MAMP_EXPECT_WARNING("no report of 1 user", say("UeNetDevice::FeedbackLoss", "1", "udp"));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", UintegerValue(1 << 14));
    MAMP_EXPECT_WARNING("TCP's window of 16 KiB", say("LayoutHelper::Ues", "1", "tcp"));

    const TestNetwork idle({{50, 0}});
    const MampSaturationCheck check(idle.gnbs);
    TestNetwork::Run(MilliSeconds(100));
    MAMP_EXPECT(check.GetFindings().size() == 2);
    MAMP_EXPECT(mamp::Count(check.GetFindings()[0], "no data for 9") == 1);
}

MAMP_TEST(ACarrierThatNrLacksIsWarnedOf)
{
    const auto countWarnings = [](double ghz, const char* numerology, const char* blocks) {
        SetDefault("SpectrumChannel::Numerology", numerology);
        SetDefault("SpectrumChannel::ResourceBlocks", blocks);
        const MampArray dipole(MampGeometry::FullyActive(1), {}, 1e9 * ghz);
        const std::string said = mamp::CatchWarnings([&] {
            CreateObject<MampHelper>()->InstallGnbs(mamp::MakeNode({0, 0, 10}),
                                                    dipole,
                                                    MampCodebook::Dft(dipole, 0));
        });
        Simulator::Destroy();
        return mamp::Count(said, "NR has no carrier");
    };
    MAMP_EXPECT(countWarnings(3.5, "1", "273") + countWarnings(28, "3", "32") +
                    countWarnings(28, "3", "264") + countWarnings(60, "3", "66") ==
                0);
    MAMP_EXPECT(countWarnings(3.5, "3", "32") + countWarnings(3.5, "2", "264") +
                    countWarnings(28, "1", "273") + countWarnings(28, "3", "12") ==
                4);
}

} // namespace
