// SPDX-License-Identifier: GPL-2.0-or-later

// The 3GPP channel source against the stock model's own matrices.

#include "../../model/common/mamp-kernels.h"
#include "../support/mamp-test.h"

#include "ns3/mamp-three-gpp-channel-source.h"
#include "ns3/node-list.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-channel-source");

MAMP_TEST(SamplesEqualTheStockMatrices)
{
    if (mamp::SkipsStockMatrices())
    {
        return;
    }
    const std::vector<MampGeometry> geometries{MampGeometry::Rings(2, 8),
                                               MampGeometry::FullyActive(3)};
    const std::vector<mamp::Kernels>& kernels = mamp::GetSupportedKernels();
    uint32_t variant = 0;
    for (const char* scenario :
         {"UMi-StreetCanyon", "UMa", "RMa", "InH-OfficeOpen", "InH-OfficeMixed"})
    {
        for (const char* condition : {"nlos", "los", "auto"})
        {
            mamp::UseKernels(kernels[++variant % kernels.size()]);
            const auto source = CreateObjectWithAttributes<MampThreeGppChannelSource>(
                "Scenario",
                StringValue(scenario),
                "Condition",
                StringValue(condition),
                "Distance",
                DoubleValue(60),
                "MinDistance",
                DoubleValue(30),
                "Subbands",
                UintegerValue(1 + variant % 4),
                "ReceiveAntennas",
                UintegerValue(1 + variant % 2));
            source->SetAttribute("DowntiltAngle",
                                 DoubleValue(variant % 5 < 2 ? 0.2 * variant - 1.5 : 0));
            // The first variant spans more than one batch of drops.
            const MampDrawRequest request{variant == 1 ? 140U : 5U, int64_t{100} * variant};
            const std::vector<MampChannelSet> fast = source->Draw(geometries, request);
            source->SetAttribute("StockMatrices", BooleanValue(true));
            const std::vector<MampChannelSet> stock = source->Draw(geometries, request);
            MAMP_EXPECT_IN(mamp::Distance(fast[0].GetData(), stock[0].GetData()), 0, 1e-10);
            MAMP_EXPECT_IN(mamp::Distance(fast[1].GetData(), stock[1].GetData()), 0, 1e-10);
            MAMP_EXPECT(mamp::Distance(stock[0].GetSample(0), stock[0].GetSample(1)) > 0.1);
        }
    }
    mamp::UseKernels(kernels.front());
}

MAMP_TEST(ArraysShareTheirDropsAndScale)
{
    const auto source =
        CreateObjectWithAttributes<MampThreeGppChannelSource>("Subbands", UintegerValue(4));
    const MampChannelSet two = source->Draw({MampGeometry::FullyActive(2)}, {50}).front();
    const MampChannelSet rings = source->Draw({MampGeometry::Rings(2, 8)}, {50}).front();
    MAMP_EXPECT_NEAR(two.GetCovariance().trace().real(), 2, 1e-12);
    MAMP_EXPECT_IN(mamp::Distance(rings.GetData().topRows(2), two.GetData()), 0, 1e-12);
    MAMP_EXPECT(NodeList::GetNNodes() == 2);
}

MAMP_TEST(PowerComesFromTheUsersSector)
{
    const MampGeometry geometry = MampGeometry::Rings(1, 8);
    const auto source = CreateObjectWithAttributes<MampThreeGppChannelSource>("SectorCentre",
                                                                              DoubleValue(2),
                                                                              "SectorWidth",
                                                                              DoubleValue(0.2));
    const Eigen::MatrixXcd covariance = source->Draw({geometry}, {100}).front().GetCovariance();
    const auto toward = [&](double azimuth) {
        const Eigen::RowVectorXcd steering = geometry.GetSteering(azimuth);
        return (steering.lazyProduct(covariance) * steering.adjoint()).value().real();
    };
    MAMP_EXPECT(toward(2) > 3 * toward(2 + M_PI));
    MAMP_EXPECT(toward(2) > 3 * toward(-2));
}

MAMP_TEST(SettingsOutsideTheModelAreRefused)
{
    const auto draw = [](const char* name, const auto& value, double frequency = 2.4e9) {
        return CreateObjectWithAttributes<MampThreeGppChannelSource>(name, value)
            ->Draw({MampGeometry::FullyActive(1)}, {1, 0, false, frequency});
    };
    MAMP_EXPECT_ERROR("unknown scenario", draw("Scenario", StringValue("InH")));
    MAMP_EXPECT_ERROR("unknown condition", draw("Condition", StringValue("indoor")));
    MAMP_EXPECT_ERROR("exceeds Distance", draw("MinDistance", DoubleValue(200)));
    MAMP_EXPECT_ERROR("the frequency is 2.4 Hz", draw("Distance", DoubleValue(50), 2.4));
}

} // namespace
