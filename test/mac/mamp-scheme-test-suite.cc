// SPDX-License-Identifier: GPL-2.0-or-later

// Feedback schemes: what they see, what their bits cost, and slots with subbands.

#include "../../model/compat/mamp-ray-model.h"
#include "../support/mamp-test-rays.h"

#include "ns3/constant-spectrum-propagation-loss.h"
#include "ns3/mamp-feedback-scheme.h"

#include <bitset>

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-scheme");

using mamp::SetDefault;
using mamp::TestNetwork;

/** A scheme whose sides are functions; an empty one is the paper's. */
struct Scripted : MampFeedbackScheme
{
    std::optional<MampBeam> Report(const MampUserView& user, MampFeedbackMessage& bits) override
    {
        return report ? report(user, bits) : MampFeedbackScheme::Report(user, bits);
    }

    std::optional<MampBeam> Read(const MampCellView& cell, MampFeedbackMessage& bits) override
    {
        return read ? read(cell, bits) : MampFeedbackScheme::Read(cell, bits);
    }

    void Restart() override
    {
        ++restarts;
    }

    /** @return a new one, which a user now has */
    static Ptr<Scripted> GiveTo(Ptr<MampUeNetDevice> ue)
    {
        const auto scheme = CreateObject<Scripted>();
        ue->GetMac()->SetAttribute("Reporting", PointerValue(scheme));
        return scheme;
    }

    /** Have both sides agree on one beam, with no bits. */
    void Hold(const MampBeam& beam)
    {
        report = [beam](auto&, auto&) { return beam; };
        read = [beam](auto&, auto&) { return beam; };
    }

    std::function<std::optional<MampBeam>(const MampUserView&, MampFeedbackMessage&)> report;
    std::function<std::optional<MampBeam>(const MampCellView&, MampFeedbackMessage&)> read;
    uint32_t restarts{0};
};

/** @return a link's H, scaled to the SNR */
Eigen::MatrixXcd
GetSnrMatrix(const TestNetwork& network, uint32_t cell, uint32_t user)
{
    const MampGnbPhy& gnb = *network.GetGnb(cell)->GetPhy();
    const MampUePhy& ue = *network.GetUe(user)->GetPhy();
    return gnb.GetChannel()->GetChannelMatrix(gnb, ue) *
           std::sqrt(gnb.GetTxPowerW() / gnb.GetChannel()->GetCarrier().GetBandwidth() /
                     ue.GetNoiseDensity());
}

MAMP_TEST(AMessageKeepsItsFields)
{
    MampFeedbackMessage bits;
    bits.Write(5, 3);
    bits.Write(0, 0);
    bits.Write(UINT32_MAX, 32);
    bits.Flip(1);
    MAMP_EXPECT(bits.GetSize() == 35);
    MAMP_EXPECT(bits.Read(3) == 7);
    MAMP_EXPECT(bits.Read(32) == UINT32_MAX);
    MAMP_EXPECT_ERROR("has 0 left", bits.Read(1));
    MAMP_EXPECT_ERROR("cannot hold 8", bits.Write(8, 3));
}

MAMP_TEST(AirTimeFollowsTheBitsThatAreSent)
{
    TestNetwork network({{80, 30}});
    mamp::Log<MampAllocation> slots;
    slots.Connect(network.GetGnb(), "Allocation");
    const auto scheme = Scripted::GiveTo(network.GetUe());
    scheme->read = [](auto&, auto&) { return MampBeam{0, 9}; };
    for (const uint32_t size : {30, 0, 5})
    {
        scheme->report = [size](auto&, MampFeedbackMessage& bits) {
            bits.Write(0, size > 0 ? size : 20); // what is written but not sent is free
            return size > 0 ? std::optional(MampBeam{0, 9}) : std::nullopt;
        };
        network.reports.records.clear();
        network.RunSaturated(MilliSeconds(10));
        // A bit takes four resource elements, once in ten slots.
        MAMP_EXPECT(slots.records.back().resourceElements == 12 * 12 * 12 - size * 4 / 10);
        MAMP_EXPECT(network.reports.records.size() == (size > 0 ? 2 : 0));
    }
    MAMP_EXPECT(network.reports.records.back().bits == 5);
}

MAMP_TEST(LossAndBitErrorsFollowThemToo)
{
    SetDefault("UeNetDevice::FeedbackPeriod", "0.5ms");
    SetDefault("UeNetDevice::FeedbackLoss", "0.25");
    SetDefault("UeNetDevice::FeedbackBitErrorRate", "0.02");
    TestNetwork network({{80, 30}});
    const auto scheme = Scripted::GiveTo(network.GetUe());
    scheme->report = [](auto&, MampFeedbackMessage& bits) {
        bits.Write(0, 30);
        return MampBeam{};
    };
    double arrived = 0;
    double flipped = 0;
    scheme->read = [&](auto&, MampFeedbackMessage& bits) {
        const uint32_t word = bits.Read(30);
        ++arrived;
        flipped += std::bitset<30>(word).count();
        return MampBeam{word}; // mostly no codeword at all, once it is wrong
    };
    network.Run(Seconds(1));
    MAMP_EXPECT_NEAR(arrived / 2000, 0.75, 0.03);
    MAMP_EXPECT_NEAR(flipped / arrived, 0.6, 0.06);
    MAMP_EXPECT_NEAR(network.reports.Mean([](const auto& each) { return each.corrupted; }),
                     0.75 * (1 - std::pow(0.98, 30)),
                     0.04);
}

MAMP_TEST(ASchemeSeesItsCellItsPastAndItsNeighbours)
{
    TestNetwork network({{80, 30}}, 0, 3);
    const auto scheme = Scripted::GiveTo(network.GetUe());
    std::vector<bool> hadLast;
    std::vector<uint32_t> cells;
    scheme->report = [&](const MampUserView& user, MampFeedbackMessage& bits) {
        hadLast.push_back(user.last.has_value());
        cells.push_back(user.gnb);
        const uint32_t own = user.gnb == network.gnbNodes.Get(0)->GetId() ? 0 : 1;
        const std::vector<MampNeighbour> others = user.GetNeighbours(5);
        MAMP_EXPECT(user.ue == network.ueNodes.Get(0)->GetId());
        MAMP_EXPECT(others.size() == 2);
        MAMP_EXPECT(others[0].gnb == network.gnbNodes.Get(1 - own)->GetId());
        MAMP_EXPECT(mamp::Distance(user.GetEstimate(), GetSnrMatrix(network, own, 0)) < 1e-12);
        MAMP_EXPECT(mamp::Distance(others[1].channel, GetSnrMatrix(network, 2, 0)) < 1e-12);
        return scheme->MampFeedbackScheme::Report(user, bits);
    };
    network.Run(MilliSeconds(7));
    network.GetGnb(1)->HandOver(network.GetUe(), MilliSeconds(1));
    network.Run(MilliSeconds(5));
    network.GetGnb(1)->ChangeCodebook(mamp::GetTestCodebook(1), Time());
    network.Run(MilliSeconds(5));
    MAMP_EXPECT(hadLast == std::vector({false, true, false, true, false}));
    MAMP_EXPECT(cells.back() == network.gnbNodes.Get(1)->GetId());
    MAMP_EXPECT(scheme->restarts == 2);
    scheme->report = nullptr;
}

MAMP_TEST(SignalAndInterferenceFollowEachSubbandsWeights)
{
    const MampArray array = mamp::GetTestArray();
    for (const int way : {0, 1, 2})
    {
        TestNetwork network({{80, 30}, {170, -20}}, 0, 2);
        if (way == 1)
        {
            network.GetUe()->GetPhy()->SetDelivery(MampUePhy::Delivery::EVERY_SLOT);
        }
        if (way == 2)
        {
            network.helper->GetChannel()->AddSpectrumPropagationLossModel(
                CreateObjectWithAttributes<ConstantSpectrumPropagationLossModel>("Loss",
                                                                                 DoubleValue(3)));
        }
        Eigen::ArrayXXd powers(TestNetwork::BLOCKS, 2);
        for (const uint32_t cell : {0, 1})
        {
            const MampSwitches switches = RandomCodeword(array.GetGeometry()).switches;
            MampBeam beam{0, 5, 1, {}, 5};
            while (beam.precoders.size() < 3)
            {
                beam.precoders.emplace_back(RandomMatrix(2, 1), switches);
            }
            Scripted::GiveTo(network.GetUe(cell))->Hold(beam);
            const Eigen::MatrixXcd h = GetSnrMatrix(network, cell, 0);
            for (Eigen::Index k = 0; k < h.rows(); ++k)
            {
                powers(k, cell) = h.row(k)
                                      .lazyProduct(array.GetLayerWeights(beam.precoders[k / 5]))
                                      .squaredNorm();
            }
        }
        mamp::Log<MampSinrRecord> slots;
        slots.Connect(network.GetUe(), "Sinr");
        network.RunSaturated(MilliSeconds(8));
        MAMP_EXPECT_NEAR(slots.records.back().snrDb, MampToDb(powers.col(0).mean()), 1e-6);
        MAMP_EXPECT_NEAR(slots.records.back().sinrDb,
                         MampToDb((powers.col(0) / (1 + powers.col(1))).mean()),
                         2e-3);
    }
}

MAMP_TEST(WeighingChainsTurnsTheirSources)
{
    const MampArray array = mamp::GetTestArray().WithFeed(MampFeed({60, -70}));
    const MampCodeword codeword = RandomCodeword(array.GetGeometry());
    const Eigen::VectorXcd factors = RandomMatrix(2, 1);
    MAMP_EXPECT(
        mamp::Distance(array.GetSourceVoltages(array.WeighChains(codeword, factors).GetLayer(0)),
                       array.GetSourceVoltages(codeword).cwiseProduct(factors)) < 1e-12);

    const MampArray hybrid = MampArray(MampGeometry::Grid(4, 1, 0.4))
                                 .WithFeed(MampFeed(50.0))
                                 .WithFrontEnd(MampFrontEnd::Hybrid(2));
    const MampSwitches shifters = MampPackStates({0, 1, 2, 0}, 4);
    const std::complex<double> j(0, 1);
    const MampCodeword made = hybrid.ApplySources(shifters, Eigen::Vector4cd(1, j, -2, 2));
    MAMP_EXPECT(mamp::Distance(hybrid.GetSourceVoltages(
                                   hybrid.WeighChains(made, Eigen::Vector2cd(1, j)).GetLayer(0)),
                               Eigen::Vector4cd(1, j, -2.0 * j, 2.0 * j)) < 1e-12);
    MAMP_EXPECT_ERROR("no drive of the front end",
                      hybrid.WeighChains({RandomMatrix(4, 1), shifters}, factors));
}

MAMP_TEST(ASubbandReportIsTheBestOfAllThatItsBitsCanSay)
{
    SetDefault("UeNetDevice::Reporting", "subband");
    SetDefault("SubbandFeedback::Blocks", "5");
    SetDefault("CodebookHelper::Bits", "3");
    SetDefault("CodebookHelper::Samples", "100");
    SetDefault("CodebookHelper::Starts", "1");
    const MampArray line(MampGeometry::Grid(4, 1, 0.5));
    const MampArray panel(MampGeometry::CrossedPanel(2, 2, 0));
    // Each array, with the bits for the band and for each subband.
    for (const auto& [array, wide, narrow] : {std::tuple{mamp::GetTestArray(), 3, 3},
                                              {line.WithFrontEnd(MampFrontEnd::Hybrid()), 3, 3},
                                              {line, 0, 3},
                                              {panel, 3, 2}})
    {
        const bool isPanel = array.GetGeometry().IsCrossed();
        if (isPanel && mamp::Skips(!mamp::RayModel::HAS_RAYS, "this ns-3 keeps its rays private"))
        {
            return;
        }
        const MampCodebook codebook = isPanel ? MampCodebook::TypeOne(array)
                                              : CreateObject<MampCodebookHelper>()->Train(array);
        TestNetwork network({{30, 80}}, 0, 1, codebook, array);
        const Eigen::MatrixXcd h = GetSnrMatrix(network, 0, 0);
        std::pair best{0.0, 0.0}; // rate and SNR
        for (int group = 0; group < 1 << wide; ++group)
        {
            Eigen::Array3d snrs = Eigen::Array3d::Zero();
            for (int member = 0; member < 1 << narrow; ++member)
            {
                const Eigen::Vector2cd turn(1, std::polar(1.0, member * M_PI / 4));
                const MampPrecoder precoder = array.GetNumSwitches() > 0
                                                  ? array.WeighChains(codebook.Get(group), turn)
                                                  : codebook.Get((group << narrow) + member);
                const Eigen::ArrayXd each =
                    h.lazyProduct(array.GetLayerWeights(precoder)).cwiseAbs2();
                snrs = snrs.max(Eigen::Array3d(each.head(5).mean(),
                                               each.segment(5, 5).mean(),
                                               each.tail(2).mean()));
            }
            const Eigen::Array3d widths(5, 5, 2);
            best = std::max(best, {(widths * snrs.log1p()).sum(), (widths * snrs).sum() / 12});
        }
        network.RunSaturated(MilliSeconds(4));
        MAMP_EXPECT_NEAR(network.sinrs.records.back().snrDb, MampToDb(best.second), 1e-4);
        MAMP_EXPECT_NEAR(network.reports.records.back().trueSnrDb, MampToDb(best.second), 1e-4);
        MAMP_EXPECT(network.reports.records.back().bits == wide + 3 * narrow + 4);
    }
}

MAMP_TEST(SubbandsNeverPromiseLessThanOneCodeword)
{
    SetDefault("SubbandFeedback::Blocks", "6");
    // Two equal rays fade deeply within a subband.
    mamp::UseSource([](const MampLinkEnds& link) {
        const double turn = link.ue->GetPosition().x;
        return std::vector<MampRay>{{0, {1, 0, 0}, {-1, 0, 0}, 2e-5},
                                    {4e-7, {std::cos(turn), std::sin(turn), 0}, {1, 0, 0}, 2e-5}};
    });
    TestNetwork network(TestNetwork::Ring(40));
    network.Run(MilliSeconds(1));
    const std::vector<MampReportRecord> wideband = std::exchange(network.reports.records, {});
    for (uint32_t user = 0; user < 40; ++user)
    {
        network.GetUe(user)->SetAttribute("Reporting", StringValue("subband"));
    }
    network.Run(MilliSeconds(5));
    for (uint32_t user = 0; user < 40; ++user)
    {
        MAMP_EXPECT(network.reports.records.at(user).cqi >= wideband.at(user).cqi);
    }
}

MAMP_TEST(ABeamThatCannotBeSentIsRefused)
{
    const MampCodebook& codebook = mamp::GetTestCodebook();
    const MampCodeword other{codebook.Get(0).voltages, ~codebook.Get(0).switches};
    for (const auto& [beam, words] : std::vector<std::pair<MampBeam, std::string>>{
             {{16}, "codeword 16 of 16"},
             {{0, 16}, "the highest is 15"},
             {{0, 3, 2}, "2 layers"},
             {{0, 3, 1, {other, other}, 5}, "do not cover 12"},
             {{0, 3, 1, {other, codebook.Get(0)}, 6}, "same switch states"}})
    {
        TestNetwork network({{80, 30}});
        const auto scheme = Scripted::GiveTo(network.GetUe());
        scheme->read = [&beam = beam](auto&, auto&) { return beam; };
        MAMP_EXPECT(mamp::Count(mamp::CatchError([&] { network.Run(MilliSeconds(5)); }), words) ==
                    1);
    }
}

} // namespace
