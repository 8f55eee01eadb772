// SPDX-License-Identifier: GPL-2.0-or-later

// The circuit model against a separate NumPy implementation, closed forms and conservation laws.

#include "../../model/common/mamp-linear-algebra.h"
#include "../support/mamp-test.h"

#include "ns3/mamp-decibel.h"
#include "ns3/mamp-dipole.h"
#include "ns3/mamp-quadratic-model.h"
#include "ns3/mamp-state-list.h"

#include <gsl/gsl_integration.h>

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-array");

using Complex = std::complex<double>;

/** @return the mean gain over the sphere, by Gauss-Legendre in the cosine and evenly in azimuth */
double
GetEfficiency(const MampArray& array, const MampCodeword& codeword)
{
    constexpr size_t rings = 48;
    constexpr int azimuths = 96;
    const Eigen::VectorXcd weights = array.GetWeights(codeword);
    gsl_integration_glfixed_table* rule = gsl_integration_glfixed_table_alloc(rings);
    double sum = 0;
    for (size_t ring = 0; ring < rings; ++ring)
    {
        double cosine = 0;
        double weight = 0;
        gsl_integration_glfixed_point(-1, 1, ring, &cosine, &weight, rule);
        for (int k = 0; k < azimuths; ++k)
        {
            const Complex factor =
                (array.GetGeometry().GetSteering(2 * M_PI * k / azimuths, std::acos(cosine)) *
                 weights)
                    .value();
            sum += weight * std::norm(factor * MampDipole::GetField(cosine));
        }
    }
    gsl_integration_glfixed_table_free(rule);
    return sum / 2 / azimuths;
}

MAMP_TEST(ImpedancesMatchTheReference)
{
    MAMP_EXPECT_IN(std::abs(MampDipole::GetSelfImpedance() - Complex(73.079010, 42.515115)),
                   0,
                   1e-6);
    MAMP_EXPECT_IN(std::abs(MampDipole::GetMutualImpedance(0.3) - Complex(29.235937, -34.414753)),
                   0,
                   1e-6);
    MAMP_EXPECT_IN(std::abs(MampDipole::GetMutualImpedance(0.5) - Complex(-12.523407, -29.907936)),
                   0,
                   1e-6);
    MAMP_EXPECT_IN(std::abs(MampDipole::GetMutualImpedance(0.9) - Complex(-7.484443, 18.532597)),
                   0,
                   1e-6);
    MAMP_EXPECT_IN(std::abs(MampDipole::GetMutualImpedance(1e-8) - MampDipole::GetSelfImpedance()),
                   0,
                   1e-4);
    MAMP_EXPECT_NEAR(MampToDb(std::pow(MampDipole::GetField(0), 2)), 2.15, 0.005);
}

MAMP_TEST(CurrentsPowerAndGainMatchTheReference)
{
    const MampArray array(MampGeometry::Rings(2, 16));
    const MampCodeword codeword{Eigen::Vector2cd(1, Complex(0, 1)),
                                MampSwitchesOn(16, {3, 6, 12, 13})};
    const Eigen::VectorXcd milliamperes = 1e3 * array.GetCurrents(codeword);
    MAMP_EXPECT_IN(std::abs(milliamperes(0) - Complex(9.913551, -6.981637)), 0, 1e-6);
    MAMP_EXPECT_IN(std::abs(milliamperes(1) - Complex(5.609825, 7.535134)), 0, 1e-6);
    MAMP_EXPECT_IN(std::abs(milliamperes(2) - Complex(-0.886282, 0.102680)), 0, 1e-6);
    MAMP_EXPECT_IN(std::abs(milliamperes(4) - Complex(2.874548, 0.866822)), 0, 1e-6);
    MAMP_EXPECT_NEAR(1e3 * array.GetAcceptedPower(codeword), 17.448684, 1e-6);
    const std::map<double, double> gains{{0, 5.9300},
                                         {45, 3.2207},
                                         {90, 1.4625},
                                         {135, -9.4886},
                                         {180, 1.8946},
                                         {270, -0.4474}};
    for (const auto& gain : gains)
    {
        MAMP_EXPECT_NEAR(MampToDb(array.GetGain(codeword, gain.first * M_PI / 180)),
                         gain.second,
                         1e-4);
    }
}

MAMP_TEST(AcceptedPowerIsRadiatedOrHeatsTheSwitches)
{
    for (int trial = 0; trial < 12; ++trial)
    {
        const MampGeometry geometry =
            trial % 3 == 0
                ? MampGeometry(RandomMatrix(2, 7).real(), 3)
                : MampGeometry::Rings(Integer(1, 2), 2 * Integer(0, 8), Uniform(0.15, 0.4));
        const double resistance = trial % 2 == 0 ? 0 : 5;
        const MampArray array(geometry, {Uniform(-100, 100), -1000, resistance});
        const MampCodeword codeword = RandomCodeword(geometry);
        const Eigen::VectorXcd currents =
            array.GetCurrents(codeword).tail(geometry.GetNumParasitic());
        double heat = 0;
        for (size_t k = 0; k < codeword.switches.size(); ++k)
        {
            heat += codeword.switches[k] ? resistance * std::norm(currents(k)) : 0;
        }
        MAMP_EXPECT_NEAR(GetEfficiency(array, codeword),
                         1 - heat / array.GetAcceptedPower(codeword),
                         1e-8);
    }
}

MAMP_TEST(VoltagesDriveTheWantedCurrentsAtOneWatt)
{
    const MampArray array(MampGeometry::Rings(3, 12), {40, -700, 2});
    const Eigen::VectorXcd wanted = RandomMatrix(3, 1);
    const MampCodeword codeword =
        array.MakeCodeword(RandomCodeword(array.GetGeometry()).switches, wanted);
    const Eigen::VectorXcd currents = array.GetCurrents(codeword).head(3);
    MAMP_EXPECT_NEAR(array.GetAcceptedPower(codeword), 1, 1e-12);
    MAMP_EXPECT_IN(mamp::Distance(currents / currents(0), wanted / wanted(0)), 0, 1e-12);
}

MAMP_TEST(ComponentsGiveThePapersReactances)
{
    const MampLoads loads = MampLoads::FromComponents(5.3e-9, 66.3e-15, 2.4e9);
    MAMP_EXPECT_NEAR(loads.onReactance, 80, 0.1);
    MAMP_EXPECT_NEAR(loads.offReactance, -1000, 0.3);
}

MAMP_TEST(ReferenceArraysAreLinesThenGrids)
{
    const auto extent = [](uint32_t active) {
        const Eigen::Matrix2Xd positions = MampGeometry::Rings(active, 0).GetPositions();
        return Eigen::Vector2d(positions.rowwise().maxCoeff() - positions.rowwise().minCoeff());
    };
    MAMP_EXPECT(extent(10).isApprox(Eigen::Vector2d(8.1, 0)));
    MAMP_EXPECT(extent(12).isApprox(Eigen::Vector2d(2.7, 1.8)));
    MAMP_EXPECT(extent(16).isApprox(Eigen::Vector2d(2.7, 2.7)));
}

MAMP_TEST(ImpossibleArraysAreRefused)
{
    MAMP_EXPECT_ERROR("do not divide", MampGeometry::Rings(3, 16));
    MAMP_EXPECT_ERROR("elements 3 and 15 coincide", MampGeometry::Rings(2, 16, 0.45, 0.9));
    MAMP_EXPECT_ERROR("coincide", MampGeometry::Rings(2, 16, 0));
    MAMP_EXPECT_ERROR("at least one active", MampGeometry::Rings(0, 16));
    MAMP_EXPECT_ERROR("the limit", MampGeometry::Rings(1, UINT32_MAX));
    MAMP_EXPECT_ERROR("not within", MampGeometry(Eigen::Matrix2Xd::Constant(2, 1, NAN), 1));
    MAMP_EXPECT_ERROR("must be finite", MampArray(MampGeometry::Rings(1, 2), {NAN}));
    MAMP_EXPECT_ERROR("counted from 1", MampSwitchesOn(16, {0}));
    const MampArray array(MampGeometry::Rings(2, 8));
    MAMP_EXPECT_ERROR("16 switch states",
                      array.GetCurrents({Eigen::Vector2cd(1, 1), MampSwitches(16)}));
    MAMP_EXPECT_ERROR("accepts no power",
                      array.GetWeights({Eigen::Vector2cd(0, 0), MampSwitches(8)}));
}

MAMP_TEST(QuadraticModelHasTheCorrectedSign)
{
    // With the sign as printed, this is 26 %.
    const MampQuadraticModel model(MampArray(MampGeometry::Rings(2, 16)));
    const std::vector<MampSwitches> states = MampListStates(16, 4);
    double sum = 0;
    for (const MampSwitches& state : states)
    {
        sum += model.GetError(state, Eigen::Vector2cd(1, 1));
    }
    MAMP_EXPECT(states.size() == 2517);
    MAMP_EXPECT(MampCountStates(16, 6) == 14893);
    MAMP_EXPECT_NEAR(sum / states.size(), 0.059, 0.0005);
}

MAMP_TEST(ScoresMatchFiniteDifferences)
{
    for (const uint32_t active : {1, 2, 4})
    {
        const MampGeometry geometry = MampGeometry::Rings(active, 8);
        const uint32_t size = geometry.GetNumElements();
        const Eigen::MatrixXcd radiation =
            Eigen::MatrixXcd::Identity(size, size) + 0.1 * RandomMatrix(size, size);
        const MampCoupling coupling =
            MampCoupling::FromSolver(MampCoupling::InducedEmf(geometry).GetImpedance(),
                                     radiation,
                                     "test");
        const double resistance = active - 1.0;
        const MampQuadraticModel model(MampArray(geometry, coupling, {80, -1000, resistance}));
        const Eigen::MatrixXcd covariance = mamp::OuterGram(RandomMatrix(size, 3));
        const auto mu = [&](uint32_t k, double state) {
            const Eigen::MatrixXcd map =
                model.GetRelaxedCurrentMap(state * Eigen::VectorXd::Unit(8, k));
            Eigen::MatrixXcd power = mamp::HermitianPart(coupling.GetImpedance());
            power(active + k, active + k) += state * resistance;
            return mamp::PrincipalEigenpair(
                       mamp::Project(covariance, mamp::Multiply(radiation, map)),
                       mamp::Project(power, map))
                .value;
        };
        const Eigen::VectorXd scores = model.GetScores(covariance);
        for (uint32_t k = 0; k < 8; ++k)
        {
            MAMP_EXPECT_NEAR(scores(k), (mu(k, 1e-5) - mu(k, -1e-5)) / 2e-5, 1e-7 * scores.norm());
        }
    }
}

MAMP_TEST(ImportedImpedanceKeepsTheIdealPattern)
{
    const MampArray ideal(MampGeometry::Rings(2, 16));
    const MampArray imported(ideal.GetGeometry(),
                             MampCoupling::FromImpedance(ideal.GetGeometry(),
                                                         ideal.GetCoupling().GetImpedance(),
                                                         "test"));
    const MampCodeword codeword{Eigen::Vector2cd(1, Complex(0, 1)),
                                MampSwitchesOn(16, {3, 6, 12, 13})};
    MAMP_EXPECT_NEAR(MampToDb(imported.GetGain(codeword, 0)), 5.9300, 0.005);
}

MAMP_TEST(NoiseInAnImportedImpedanceGivesNoFreeGain)
{
    // Re{Z} of this dense array is nearly singular, and the noise makes it indefinite.
    const MampGeometry geometry = MampGeometry::Rings(2, 24, 0.2, 0.7);
    const Eigen::MatrixXcd ideal = MampCoupling::InducedEmf(geometry).GetImpedance();
    const Eigen::MatrixXcd noisy = ideal + 0.03 * RandomMatrix(26, 26);
    MAMP_EXPECT(mamp::Eigenvalues(mamp::HermitianPart(noisy))(0) < -0.05);
    const MampCoupling coupling = MampCoupling::FromImpedance(geometry, noisy, "test");
    // No currents at all, realisable or not, radiate more than they accept.
    const Eigen::MatrixXcd radiated =
        mamp::Project(mamp::HermitianPart(ideal), coupling.GetRadiation());
    MAMP_EXPECT_IN(
        mamp::PrincipalEigenpair(radiated, mamp::HermitianPart(coupling.GetImpedance())).value,
        0.99,
        1);
}

MAMP_TEST(LossInAnImportedImpedanceIsNotRadiated)
{
    const MampGeometry geometry = MampGeometry::Rings(2, 24, 0.2, 0.7);
    const Eigen::MatrixXcd one = Eigen::MatrixXcd::Identity(26, 26);
    const Eigen::MatrixXcd lossy = MampCoupling::InducedEmf(geometry).GetImpedance() + 2 * one;
    MAMP_EXPECT_IN(
        mamp::Distance(MampCoupling::FromImpedance(geometry, lossy, "test").GetRadiation(), one),
        0,
        0.02);
}

MAMP_TEST(AMatrixOfOtherElementsIsNoticed)
{
    const MampGeometry geometry = MampGeometry::Rings(2, 16);
    const auto getIdeal = [](const MampGeometry& of) {
        return MampCoupling::InducedEmf(of).GetImpedance();
    };
    const auto import = [&](const Eigen::MatrixXcd& z) {
        return MampCoupling::FromImpedance(geometry, z, "test");
    };
    const Eigen::MatrixXcd z = getIdeal(geometry);
    MAMP_EXPECT(mamp::CatchWarnings([&] { import(z + 0.2 * RandomMatrix(18, 18)); }).empty());
    MAMP_EXPECT_ERROR(
        "--ports=1,10,2,3,4,5,6,7,8,9,11,12,13,14,15,16,17,18,",
        import(mamp::Reorder(z, {0, 2, 3, 4, 5, 6, 7, 8, 9, 1, 10, 11, 12, 13, 14, 15, 16, 17})));
    MAMP_EXPECT_ERROR("Check the geometry", import(getIdeal(MampGeometry::Rings(2, 16, 0.4, 1.3))));
    MAMP_EXPECT_WARNING("Check the geometry", import(getIdeal(MampGeometry::Rings(2, 16, 0.28))));
    MAMP_EXPECT_ERROR("--patterns", import(50 * Eigen::MatrixXcd::Identity(18, 18)));
    MAMP_EXPECT_WARNING("self resistances", import(z / 2)); // monopoles
    MAMP_EXPECT_ERROR("normalised", import(50 * z));
    MAMP_EXPECT_ERROR("normalised", import(z / 50));
}

MAMP_TEST(AnyPortOrderIsFoundAgain)
{
    for (int trial = 0; trial < 10; ++trial)
    {
        const MampGeometry geometry(RandomMatrix(2, 9).real(), 2);
        std::vector<uint32_t> elements{1, 2, 3, 4, 5, 6, 7, 8, 0};
        std::swap(elements[Integer(0, 3)], elements[Integer(4, 7)]);
        const Eigen::MatrixXcd z =
            mamp::Reorder(MampCoupling::InducedEmf(geometry).GetImpedance(), elements);
        std::string ports = "--ports=";
        for (uint32_t n = 0; n < 9; ++n)
        {
            ports += MampText(std::find(elements.begin(), elements.end(), n) - elements.begin() + 1,
                              ",");
        }
        // The advice is in the file's numbers, whatever order was tried.
        MAMP_EXPECT_ERROR(
            ports,
            MampCoupling::FromImpedance(geometry, z, "test", {3, 1, 2, 0, 8, 5, 6, 7, 4}));
    }
}

MAMP_TEST(UnphysicalImpedancesAreRefused)
{
    const MampGeometry geometry = MampGeometry::Rings(1, 1);
    const auto import = [&](Complex z12, Complex z21) {
        return MampCoupling::FromImpedance(geometry,
                                           (Eigen::Matrix2cd() << 70, z12, z21, 70).finished(),
                                           "test");
    };
    MAMP_EXPECT_ERROR("not reciprocal", import(30, 10));
    MAMP_EXPECT_ERROR("not passive", import(80, 80));
    MAMP_EXPECT_ERROR("3 ports",
                      MampCoupling::FromImpedance(geometry, Eigen::Matrix3cd::Identity(), "test"));
}

} // namespace
