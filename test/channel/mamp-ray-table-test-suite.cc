// SPDX-License-Identifier: GPL-2.0-or-later

// Each correction to ns-3's tables, by the statistics of a channel's rays. The values are worked
// out by hand from Tables 7.5-6 to 7.5-10 of TR 38.901.

#include "../../model/compat/mamp-ray-model.h"
#include "../support/mamp-test-network.h"

#include <gsl/gsl_statistics_double.h>

#include <numeric>

using namespace ns3;

namespace
{

using mamp::SetDefault;

mamp::Suite g_suite("mamp-ray-table");

/** A link, of which a test draws many. */
struct Situation
{
    const char* scenario;
    double ghz;
    const char* condition;
    bool isIndoors;
    double gnbHeight;
    double ueHeight;
    double distance;
};

/** What many sets of its rays have, an entry for each. Angles are zeniths of departure in degrees.
 */
struct RayStatistics
{
    RayStatistics(const Situation& link, size_t count)
    {
        SetDefault("SpectrumChannel::Scenario", link.scenario);
        SetDefault("SpectrumChannel::Condition", link.condition);
        SetDefault("SpectrumChannel::IndoorShare", link.isIndoors ? "1" : "0");
        const NodeContainer gnb(mamp::MakeNode({0, 0, link.gnbHeight}));
        const NodeContainer ue(mamp::MakeNode({link.distance, 0, link.ueHeight}));
        const mamp::DipoleNetwork network(
            gnb,
            ue,
            MampArray(MampGeometry::FullyActive(1), {}, 1e9 * link.ghz));
        const double direct =
            RadiansToDegrees(std::atan2(link.distance, link.ueHeight - link.gnbHeight));
        while (offsets.size() < count)
        {
            Add(network.helper->GetChannel()->GetRays(network.GetGnbPhy(0), network.GetUePhy(0)),
                direct);
            network.helper->GetChannel()->Redraw();
        }
    }

    void Add(const std::vector<MampRay>& rays, double direct)
    {
        Eigen::ArrayXd powers(rays.size());
        Eigen::ArrayXd zeniths(rays.size());
        Eigen::ArrayXd delays(rays.size());
        for (size_t k = 0; k < rays.size(); ++k)
        {
            powers(k) = std::norm(rays[k].gain * rays[k].polarisation(0, 0));
            zeniths(k) = RadiansToDegrees(std::acos(rays[k].departure.z)) - direct;
            delays(k) = rays[k].delay;
        }
        powers /= powers.sum();
        const auto getSpread = [&](const Eigen::ArrayXd& values) {
            return std::sqrt((powers * (values - (powers * values).sum()).square()).sum());
        };
        offsets.push_back((powers * zeniths).sum());
        logSpreads.push_back(std::log10(getSpread(zeniths)));
        logDelays.push_back(std::log10(getSpread(delays)));
        // The twenty rays of a cluster spread by three eighths of the median (equation 7.5-20).
        medians.push_back(
            gsl_stats_sd_with_fixed_mean(zeniths.data(), 1, 20, zeniths.head(20).mean()) * 8 / 3);
        // Which side each cluster is on, in each of the other angles.
        const auto getSide = [&](size_t first, const std::function<double(const MampRay&)>& get) {
            return std::accumulate(&rays[first],
                                   &rays[first] + 20,
                                   0.0,
                                   [&](double sum, const MampRay& ray) { return sum + get(ray); }) >
                   0;
        };
        const size_t last = (rays.size() / 20 - 1) * 20;
        const bool isLeft = getSide(last, [](const MampRay& ray) { return ray.departure.y; });
        agreements.emplace_back(
            isLeft == (zeniths.segment(last, 20).mean() > offsets.back()) ? 1.0 : 0.0,
            isLeft == getSide(last, [](const MampRay& ray) { return ray.arrival.y; }) ? 1.0 : 0.0);
        for (size_t k = 0; k < last; ++k)
        {
            widestRay =
                std::max(widestRay, std::abs(rays[k].arrival.z - rays[k / 20 * 20].arrival.z));
        }
        xprsDb.push_back(
            MampToDb(std::norm(rays[0].polarisation(0, 0) / rays[0].polarisation(0, 1))));
    }

    std::vector<double> offsets;
    std::vector<double> logSpreads;
    std::vector<double> logDelays;
    std::vector<double> medians;
    std::vector<double> xprsDb;
    std::vector<Eigen::Array2d>
        agreements;      ///< Of a cluster's side in azimuth of departure with two others
    double widestRay{0}; ///< Between the cosines of the zeniths of arrival within a cluster
};

double
GetMean(const std::vector<double>& values)
{
    return gsl_stats_mean(values.data(), 1, values.size());
}

double
GetDeviation(const std::vector<double>& values)
{
    return gsl_stats_sd(values.data(), 1, values.size());
}

bool
SkipsTables()
{
    return mamp::Skips(!mamp::RayModel::HAS_RAYS, "this ns-3 keeps its tables private");
}

MAMP_TEST(DeparturesHaveTheReportsZenith)
{
    struct Case
    {
        Situation link;
        double median;    // of the spread, in degrees
        double deviation; // of its logarithm
        double offset;    // in degrees
    };

    if (SkipsTables())
    {
        return;
    }
    for (const auto& [link, median, deviation, offset] :
         {Case{{"UMa", 2.4, "nlos", true, 25, 22.5, 100}, 3.020, 0.49, -0.165},
          Case{{"UMa", 28, "nlos", false, 25, 1.5, 200}, 3.020, 0.49, -0.310},
          Case{{"UMa", 2.4, "los", true, 25, 1.5, 100}, 3.467, 0.40, 0},
          Case{{"UMi", 2.4, "los", true, 10, 1.5, 30}, 2.958, 0.35, 0},
          Case{{"UMi", 2.4, "nlos", true, 10, 1.5, 30}, 1.279, 0.35, -12.143},
          Case{{"UMi", 2.4, "nlos", true, 10, 22.5, 100}, 1.035, 0.35, -1.995},
          Case{{"RMa", 0.7, "los", false, 35, 1.5, 500}, 1.365, 0.34, 0},
          Case{{"RMa", 0.7, "nlos", false, 35, 1.5, 50}, 1.864, 0.30, -1.611},
          Case{{"RMa", 0.7, "los", true, 35, 1.5, 50}, 1.864, 0.30, -1.611},
          Case{{"InH-OfficeOpen", 2.4, "los", false, 3, 1, 20}, 10.46, 0.41, 0}})
    {
        constexpr size_t count = 300;
        RayStatistics rays(link, count);
        MAMP_EXPECT_NEAR(gsl_stats_median(rays.medians.data(), 1, count) / median, 1, 0.002);
        const double noise = 4 * GetDeviation(rays.offsets) / std::sqrt(count);
        MAMP_EXPECT_NEAR(GetMean(rays.offsets), offset, noise);
        // The rays within clusters narrow the spread's own spread, and chance widens it.
        MAMP_EXPECT_IN(GetDeviation(rays.logSpreads) / deviation, 0.7, 1.1);
    }
}

MAMP_TEST(LowCarriersHaveTheSpreadsOfTheirFloor)
{
    if (SkipsTables())
    {
        return;
    }
    for (const auto& [scenario, height, floor, logDelay] : {std::tuple{"UMa", 25, 6.0, -6.439},
                                                            {"UMi", 10, 2.0, -6.945},
                                                            {"InH-OfficeOpen", 3, 6.0, -7.410}})
    {
        const auto draw = [&, scenario = scenario, height = height](double ghz) {
            return RayStatistics({scenario, ghz, "nlos", false, 1.0 * height, 1.5, 60}, 300);
        };
        const RayStatistics low = draw(0.7);
        const RayStatistics at = draw(floor);
        MAMP_EXPECT_NEAR(low.logDelays[0], at.logDelays[0], 1e-9);
        MAMP_EXPECT_NEAR(low.offsets[0], at.offsets[0], 1e-9);
        MAMP_EXPECT_NEAR(GetMean(low.logDelays), logDelay, 0.09);
        MAMP_EXPECT_IN(GetMean(draw(floor + 1).logDelays) - GetMean(at.logDelays), -0.04, -0.01);
    }
}

MAMP_TEST(CrossPolarisationIsNormalInDecibels)
{
    if (SkipsTables())
    {
        return;
    }
    const RayStatistics outdoors({"UMi", 2.4, "nlos", false, 10, 1.5, 100}, 500);
    MAMP_EXPECT_NEAR(GetMean(outdoors.xprsDb), 8, 0.45);
    MAMP_EXPECT_NEAR(GetDeviation(outdoors.xprsDb), 3, 0.3);
    const RayStatistics indoors({"UMa", 6, "nlos", true, 25, 1.5, 100}, 500);
    MAMP_EXPECT_NEAR(GetMean(indoors.xprsDb), 9, 0.75);
    MAMP_EXPECT_NEAR(GetDeviation(indoors.xprsDb), 5, 0.5);
}

MAMP_TEST(EachAngleHasASideOfItsOwnAndNoRayJumpsAtAPole)
{
    if (SkipsTables())
    {
        return;
    }
    const RayStatistics rays({"UMa", 6, "nlos", true, 25, 1.5, 200}, 500);
    const Eigen::Array2d shares =
        std::accumulate(rays.agreements.begin(), rays.agreements.end(), Eigen::Array2d(0, 0)) / 500;
    MAMP_EXPECT_NEAR(shares(0), 0.5, 0.08);
    MAMP_EXPECT_NEAR(shares(1), 0.5, 0.08);
    // The rays of a cluster lie within 2.1551 times 3 degrees of its middle.
    MAMP_EXPECT_IN(rays.widestRay, 0.2, 2 * std::sin(DegreesToRadians(2.1551 * 3)));
}

MAMP_TEST(TheStockTablesStayAChoice)
{
    SetDefault("SpectrumChannel::RayTables", "report v16");
    const Situation office{"InH-OfficeOpen", 2.4, "los", false, 3, 1, 20};
    MAMP_EXPECT_ERROR("unknown ray tables", RayStatistics(office, 1));
    Simulator::Destroy();
    if (SkipsTables())
    {
        return;
    }
    SetDefault("SpectrumChannel::RayTables", "ns-3");
    MAMP_EXPECT(mamp::GetSetting<StringValue>("ns3::MampThreeGppChannelSource::RayTables") ==
                "ns-3");
    RayStatistics ours(office, 21);

    // What this release's own model gives, whether or not it has the floor.
    const auto stock = CreateObject<mamp::RayModel>();
    stock->SetScenario(office.scenario);
    stock->SetFrequency(2.4e9);
    stock->SetChannelConditionModel(CreateObject<AlwaysLosChannelConditionModel>());
    const mamp::LinkEnd gnb{mamp::MakeNode({0, 0, 3})->GetObject<MobilityModel>(),
                            CreateObject<MampAntennaArray>()};
    const mamp::LinkEnd ue{mamp::MakeNode({20, 0, 1})->GetObject<MobilityModel>(),
                           CreateObject<MampAntennaArray>()};
    mamp::GetStockClusters(*stock, gnb, ue);
    const mamp::Drop drop = stock->GetDrop(gnb, ue);
    const auto zeniths = Eigen::ArrayXd::NullaryExpr(20, [&](Eigen::Index k) {
                             return RadiansToDegrees(drop.rays[k].departure.zenith);
                         }).eval();
    MAMP_EXPECT_NEAR(gsl_stats_median(ours.medians.data(), 1, 21),
                     gsl_stats_sd_with_fixed_mean(zeniths.data(), 1, 20, zeniths.mean()) * 8 / 3,
                     1e-6);
}

} // namespace
