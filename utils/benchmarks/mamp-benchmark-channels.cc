// SPDX-License-Identifier: GPL-2.0-or-later

// Times drawing UMi samples for the (2,16) array, beside the stock model's own matrices.

#include "../../model/compat/mamp-ray-model.h"
#include "mamp-benchmark.h"

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"
#include "ns3/mobility-module.h"

#include <filesystem>

using namespace ns3;

namespace
{

constexpr uint32_t DROPS = 3000;

double
TimeStock(const MampGeometry& geometry)
{
    const auto nodes = CreateObject<MampLayoutHelper>()->CreateNodes(0);
    const auto antenna = CreateObject<MampAntennaArray>();
    antenna->SetArray(MampArray(geometry));
    const mamp::LinkEnd gnb{nodes.gnbs.Get(0)->GetObject<MobilityModel>(), antenna};
    const mamp::LinkEnd ue{nodes.ues.Get(0)->GetObject<MobilityModel>(),
                           CreateObjectWithAttributes<MampAntennaArray>("Active",
                                                                        UintegerValue(1),
                                                                        "Parasitic",
                                                                        UintegerValue(0))};
    const auto model = CreateObject<mamp::RayModel>();
    model->SetScenario("UMi-StreetCanyon");
    model->SetFrequency(2.4e9);
    model->Open(false);
    const mamp::Places places{mamp::GetPlace(*gnb.mobility), mamp::GetPlace(*ue.mobility)};
    return mamp::TimeWork([&] {
        for (uint32_t drop = 0; drop < DROPS; ++drop)
        {
            model->DrawStock({{}, places, false, ChannelCondition::O2O, {}},
                             gnb.antenna,
                             ue.antenna);
        }
    });
}

double
TimeOurs(const std::vector<MampGeometry>& geometries, uint32_t threads)
{
    return mamp::TimeWork([&] {
        CreateObject<MampThreeGppChannelSource>()->Draw(geometries,
                                                        {DROPS, 0, false, 2.4e9, threads});
    });
}

/** @return the same elements as imported patterns, at 2 degrees */
MampGeometry
ExportAndRead(const MampArray& array)
{
    char directory[] = "/tmp/mamp-patterns-XXXXXX";
    MampRequire(mkdtemp(directory) != nullptr, "cannot make a directory in /tmp");
    const std::string matrix = MampText(directory, "/z.ts");
    const std::string patterns = MampText(directory, "/*.ffs");
    MampTouchstone::Save(matrix, array.GetCoupling().GetImpedance(), array.GetFrequency());
    MampPatternFile::Save(patterns, array);
    const auto arrays = CreateObjectWithAttributes<MampArrayHelper>("TouchstoneFile",
                                                                    StringValue(matrix),
                                                                    "PatternFiles",
                                                                    StringValue(patterns));
    arrays->SetArrayAttribute("Active", UintegerValue(array.GetGeometry().GetNumActive()));
    MampGeometry imported = arrays->GetGeometry();
    std::filesystem::remove_all(directory);
    return imported;
}

void
Measure(int argc, char** argv)
{
    MampCommandLine(__FILE__, "Time drawing 3GPP channel samples.").Parse(argc, argv);
    const MampGeometry geometry = MampGeometry::Rings(2, 16);
    std::vector<MampGeometry> sweep{MampGeometry::Rings(2, 8), geometry};
    for (uint32_t active = 2; active <= 12; ++active)
    {
        sweep.push_back(MampGeometry::FullyActive(active));
    }
    const double stock = TimeStock(geometry);
    MampTable table({"drawing", "ms_per_drop", "speed_over_stock"});
    const auto add = [&](const char* name, double seconds) {
        table.AddRow({name, 1e3 * seconds / DROPS, stock / seconds});
    };
    add("stock model, (2,16)", stock);
    add("ours, one thread", TimeOurs({geometry}, 1));
    add("ours", TimeOurs({geometry}, 0));
    add("ours, all 13 arrays of the paper", TimeOurs(sweep, 0));
    const MampGeometry imported = ExportAndRead(MampArray(geometry));
    add("ours, imported patterns, one thread", TimeOurs({imported}, 1));
    Config::SetDefault("ns3::MampAntennaArray::DowntiltAngle", DoubleValue(0.2));
    add("the same, tilted", TimeOurs({imported}, 1));
    table.Print(std::cout);
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Measure, argc, argv);
}
