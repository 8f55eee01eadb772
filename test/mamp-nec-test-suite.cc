// SPDX-License-Identifier: GPL-2.0-or-later

// Full-wave coupling against nec2c's own patterns. Without nec2c those cases say that they skip.

#include "../model/io/mamp-parsers.h"
#include "mamp-test.h"

#include "ns3/mamp-array-helper.h"
#include "ns3/mamp-coupling-file.h"
#include "ns3/mamp-decibel.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-nec");

MAMP_TEST(BadSettingsAndAMissingSolverAreReported)
{
    const MampGeometry geometry = MampGeometry::Rings(1, 2);
    MAMP_EXPECT_ERROR("needs the program no-such-nec",
                      MampNec{0.5, 3e-4, 21, "no-such-nec"}.Solve(geometry, 2.4e9));
    MAMP_EXPECT_ERROR("failed with status 1",
                      MampNec{0.5, 3e-4, 21, "false"}.Solve(geometry, 2.4e9));
    MAMP_EXPECT_ERROR("segments must be odd", MampNec{0.5, 3e-4, 20}.MakeDeck(geometry, 2.4e9));
    MAMP_EXPECT_ERROR("thinner wire", MampNec{}.MakeDeck(geometry, 28e9));
    MAMP_EXPECT_ERROR(
        "but found 1",
        mamp::ParseNecCurrents({"out", "CURRENTS AND LOCATION\n1 1 0 0 0 0.1 1E-3 2E-3 0 0\n"},
                               2,
                               1));
}

bool
SkipsSolver()
{
    return mamp::Skips(!MampNec().IsAvailable(), "nec2c is not installed");
}

MAMP_TEST(ShortSegmentsGetTheExtendedKernel)
{
    if (SkipsSolver())
    {
        return;
    }
    const auto solve = [](double frequency) {
        return MampNec().Solve(MampGeometry::FullyActive(1), frequency).GetImpedance()(0, 0);
    };
    // As nec2c prints them. The other kernel gives 89.51 + j49.63 and 111.42 + j44.52 ohm.
    MAMP_EXPECT_IN(std::abs(solve(2.4e9) - std::complex(89.689, 50.025)), 0, 0.02);
    MAMP_EXPECT_IN(std::abs(solve(10e9) - std::complex(106.30, 42.290)), 0, 0.02);
}

MAMP_TEST(GainMatchesTheSolversOwnPattern)
{
    if (SkipsSolver())
    {
        return;
    }
    // The RMS error in dB over the top 10 dB of a few random states.
    const auto measureError = [&](const MampArray& array, const MampNec& nec, double inclination) {
        double squares = 0;
        double count = 0;
        for (int state = 0; state < 2; ++state)
        {
            const MampCodeword codeword = RandomCodeword(array.GetGeometry());
            const Eigen::VectorXd truth = nec.SolvePattern(array, codeword, inclination);
            for (int degree = 0; degree < 360; degree += 5)
            {
                if (truth(degree) > truth.maxCoeff() - 10)
                {
                    const double gain = array.GetGain(codeword, degree * M_PI / 180, inclination);
                    squares += std::pow(MampToDb(gain) - truth(degree), 2);
                    ++count;
                }
            }
        }
        return std::sqrt(squares / count);
    };
    const std::vector<std::pair<MampGeometry, MampNec>> cases{
        {MampGeometry::Rings(2, 16), {}},
        {MampGeometry::Rings(1, 6, 0.2), {0.47, 1e-4, 15}},
        {MampGeometry(RandomMatrix(2, 8).real(), 3), {}}};
    for (const auto& [geometry, nec] : cases)
    {
        const MampCoupling coupling = nec.Solve(geometry, 2.4e9);
        for (const double xOn : {-80, 0, 80})
        {
            MAMP_EXPECT_IN(
                measureError(MampArray(geometry, coupling, {xOn, -1000, xOn == 0 ? 2.0 : 0}),
                             nec,
                             M_PI_2),
                0,
                0.1);
        }
        MAMP_EXPECT_IN(measureError(MampArray(geometry, coupling), nec, M_PI / 3), 0, 0.3);
        MAMP_EXPECT_IN(measureError(MampArray(geometry,
                                              MampCoupling::FromImpedance(geometry,
                                                                          coupling.GetImpedance(),
                                                                          "Z alone")),
                                    nec,
                                    M_PI_2),
                       0,
                       1.2);
    }

    // A saved result needs no solver.
    const MampArray solved =
        CreateObjectWithAttributes<MampArrayHelper>("Coupling", StringValue("nec"))->Build();
    const std::string path = CreateTempDirFilename("nec.csv");
    MampCouplingFile::Save(path, solved.GetCoupling(), solved.GetGeometry(), 2.4e9);
    const MampArray loaded = CreateObjectWithAttributes<MampArrayHelper>("CouplingFile",
                                                                         StringValue(path),
                                                                         "NecProgram",
                                                                         StringValue("no-such-nec"))
                                 ->Build();
    const MampCodeword codeword = RandomCodeword(solved.GetGeometry());
    MAMP_EXPECT(loaded.GetWeights(codeword) == solved.GetWeights(codeword));
}

} // namespace
