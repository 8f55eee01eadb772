// SPDX-License-Identifier: GPL-2.0-or-later

// Crossed panels, and NR's Type I codebook. The suite mamp-nr holds every codeword to 5G-LENA's.

#include "../../model/compat/mamp-ray-model.h"
#include "../support/mamp-test-rays.h"

#include "ns3/mamp-array-helper.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-type-one");

MAMP_TEST(CodewordsAreThoseOfTheStandardsTables)
{
    const std::complex<double> j(0, 1);
    // Table 5.2.2.2.1-1 of TS 38.214.
    const MampArray two(MampGeometry::CrossedPanel(1, 1, 0));
    Eigen::MatrixXcd table(2, 4);
    table << 1, 1, 1, 1, 1, j, -1, -j;
    MAMP_EXPECT(mamp::Distance(MampCodebook::TypeOne(two).GetWeights(two), table * M_SQRT1_2) <
                1e-12);
    table << 1, 1, 1, 1, 1, -1, j, -j;
    MAMP_EXPECT(mamp::Distance(MampCodebook::TypeOne(two, 2).GetLayerWeights(two, 2).leftCols(4),
                               table / 2) < 1e-12);

    // Table 5.2.2.2.1-6 for eight ports, with i11 = 4, i13 = 2 and i2 = 1.
    const MampArray eight(MampGeometry::CrossedPanel(4, 4, 0.2));
    Eigen::MatrixXcd pair(2, 8);
    pair << 1, j, -1, -j, j, -1, -j, 1, 1, -j, -1, j, -j, -1, j, 1;
    const MampCodebook both = MampCodebook::TypeOne(eight, 2);
    MAMP_EXPECT(mamp::Distance(eight.GetLayerWeights(both.GetPrecoders(2)[73]),
                               pair.transpose() / 4) < 1e-12);
    MAMP_EXPECT(MampCodebook::TypeOne(eight).GetSize() == 64);
    MAMP_EXPECT(both.GetSize() == 128);
    MAMP_EXPECT(both.Get(64 + 9) == both.Get(9));

    const std::string path = CreateTempDirFilename("type1.csv");
    MampCodebookHelper::Save(path, both);
    MAMP_EXPECT(MampCodebookHelper::Load(path, eight).GetNotes() == both.GetNotes());
    MAMP_EXPECT_ERROR("not 3",
                      MampCodebook::TypeOne(MampArray(MampGeometry::CrossedPanel(4, 3, 0))));
    MAMP_EXPECT_ERROR("crossed panel",
                      MampCodebook::TypeOne(MampArray(MampGeometry::Panel(4, 4, 0))));
}

MAMP_TEST(APanelsNameSaysWhetherItIsCrossed)
{
    const MampArray panel = CreateObject<MampArrayHelper>()->BuildBaseline("panel-4X2x2");
    MAMP_EXPECT(panel.GetNumChains() == 4);
    MAMP_EXPECT(MampBaseline::Parse("panel-4x2x1").name == "panel-4x2");
    MAMP_EXPECT_ERROR("x2 after them", MampBaseline::Parse("panel-4x2x3"));
    MAMP_EXPECT_ERROR("crossed panel", mamp::MakeAntenna(panel)->GetElementLocation(0));
}

MAMP_TEST(ADipoleHearsTheSlantsInPhaseAndCrossedElementsHearAll)
{
    mamp::UseSource(mamp::TraceFreeSpace);
    const auto getChannel = [](const MampGeometry& geometry, const char* tilt) {
        mamp::SetDefault("AntennaArray::DowntiltAngle", tilt);
        const mamp::DipoleNetwork network(NodeContainer(mamp::MakeNode({0, 0, 10})),
                                          NodeContainer(mamp::MakeNode({40, 90, 1.5})),
                                          MampArray(geometry));
        return network.GetFading(0);
    };
    const MampGeometry plain = MampGeometry::Panel(3, 1, 0.1);
    const MampGeometry crossed = MampGeometry::CrossedPanel(3, 1, 0.1);
    MAMP_EXPECT(mamp::Distance(getChannel(crossed, "0"),
                               getChannel(plain, "0").replicate(1, 2) * M_SQRT1_2) < 1e-12);
    if (mamp::Skips(!mamp::RayModel::HAS_RAYS, "this ns-3 keeps its rays private"))
    {
        return;
    }
    mamp::SetDefault("Helper::UeCrossed", "true");
    const Eigen::MatrixXcd h = getChannel(crossed, "0.4");
    const double whole = getChannel(plain, "0.4").squaredNorm();
    MAMP_EXPECT(mamp::Distance(h.adjoint().lazyProduct(h), whole * Eigen::Matrix2cd::Identity()) <
                1e-12);
}

MAMP_TEST(AnEmptyPolarisationDoesNotThinInterference)
{
    if (mamp::Skips(!mamp::RayModel::HAS_RAYS, "this ns-3 keeps its rays private"))
    {
        return;
    }
    mamp::UseSource(mamp::TraceFreeSpace);
    const auto getSinrDb = [] {
        const MampArray dipole(MampGeometry::FullyActive(1));
        mamp::TestNetwork network({{66, 0}, {210, 0}}, 0, 2, MampCodebook::Dft(dipole, 0), dipole);
        mamp::Log<MampSinrRecord> slots;
        slots.Connect(network.GetUe(), "Sinr");
        network.RunSaturated(MilliSeconds(8));
        return slots.records.back().sinrDb;
    };
    const double sirDb = getSinrDb();
    mamp::SetDefault("Helper::UeCrossed", "true");
    MAMP_EXPECT_NEAR(getSinrDb(), sirDb, 0.15);
    mamp::SetDefault("UePhy::Receiver", "mrc");
    MAMP_EXPECT_WARNING("both polarisations", getSinrDb());
}

} // namespace
