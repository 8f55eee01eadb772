// SPDX-License-Identifier: GPL-2.0-or-later

// Touchstone against circuits worked by hand, and against an independent writer.

#include "../../model/common/mamp-linear-algebra.h"
#include "../../model/io/mamp-parsers.h"
#include "../support/mamp-test-text.h"
#include "../support/mamp-test.h"

#include "ns3/mamp-array-helper.h"
#include "ns3/mamp-output-file.h"

#include <iomanip>

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-touchstone");

using Complex = std::complex<double>;
using Eigen::MatrixXcd;

MatrixXcd
Parse(const std::string& name,
      const std::string& text,
      double frequency = 1e9,
      const std::string& waves = "")
{
    return mamp::ParsePorts({name, text}, frequency, waves).impedance;
}

MatrixXcd
TwoPort(Complex z11, Complex z12, Complex z21, Complex z22)
{
    return (MatrixXcd(2, 2) << z11, z12, z21, z22).finished();
}

/** @return S for travelling waves, from its definition */
MatrixXcd
ToScattering(const MatrixXcd& z, const Eigen::VectorXcd& references)
{
    const Eigen::VectorXcd scale = references.cwiseSqrt().cwiseInverse();
    const MatrixXcd normal = scale.asDiagonal() * z * scale.asDiagonal();
    const MatrixXcd one = MatrixXcd::Identity(z.rows(), z.cols());
    return mamp::Multiply(normal - one, mamp::Invert(normal + one, "z + 1"));
}

std::string
FormatPair(Complex value, const std::string& format)
{
    const double first =
        format == "RI" ? value.real()
                       : (format == "MA" ? std::abs(value) : 20 * std::log10(std::abs(value)));
    return MampText(std::setprecision(17),
                    " ",
                    first,
                    " ",
                    format == "RI" ? value.imag() : std::arg(value) * 180 / M_PI);
}

MAMP_TEST(OnePortsMatchHandCalculations)
{
    const auto expect = [&](const std::string& text, Complex z, double frequency = 1e9) {
        MAMP_EXPECT_IN(std::abs(Parse("a.s1p", text, frequency)(0) - z), 0, 1e-9);
    };
    expect("#\n1 0.5 0\n", 150);
    expect("# r 75 ri s mhz\n1000 0 1\n", {0, 75});
    expect("# Hz S DB\n1e9 -6.020599913279624 180\n", 50.0 / 3);
    expect("# kHz Z RI R 20\n1e6 2 -1\n", {40, -20});
    expect("# GHz Y RI R 20\n1 4 0\n", 5);
    expect("[Version] 2.0\n# GHz Y RI R 20\n[Number of Ports] 1\n[Number of Frequencies] "
           "1\n[Network Data]\n1 4 0\n[End]\n",
           0.25);
    expect("# GHz Z RI R 1\n1 10 0\n3 30 8\n", {15, 2}, 1.5e9);
    expect("# GHz S RI\n1 0,5 0,0\n", 150);
    expect("# GHz S RI\n1, 0.5, 0\n", 150);
    // With a complex reference, power waves match its conjugate.
    expect("# GHz S RI\n1 0 0\n! Port Impedance 30 40\n", {30, 40});
    expect("! S-parameter uses the power definition\n# GHz S RI\n1 0 0\n! Port Impedance 30 40\n",
           {30, -40});
    // As scikit-rf, CST and network analysers write them.
    expect("# GHz S RI R\n1 0.5 0\n! Port Impedance 20 0\n", 60);
    expect("# GHz S RI R 0\n1 0.5 0\n! Port Impedance 20 0\n", 60);
    expect("# GHz S RI R (20+0j)\n1 0.5 0\n", 60);
    expect("# GHz S DB R 20\n1 -inf 0\n", 20);
    expect("# GHz Z RI R 1\n1 20 0\n2 21 0\n2 21 0\n3 23 0\n", 22, 2.5e9);
}

MAMP_TEST(TwoPortOrderAndNoiseBlocks)
{
    const MatrixXcd z = TwoPort(1, 2, 3, 4);
    MAMP_EXPECT_IN(mamp::Distance(Parse("a.s2p",
                                        "# Z RI R 1\n1 1 0 3 0 2 0 4 0\n2 1 0 3 0 2 0 4 0\n! "
                                        "noise\n1 0.5 0.1 90 0.2\n3 0.5 0.1 90 0.2\n"),
                                  z),
                   0,
                   1e-12);
    const std::string head = "[Version] 2.1\n# Z RI\n[Number of Ports] 2\n[Number of Frequencies] "
                             "1\n[Number of Noise Frequencies] 1\n[Begin Information]\n[Maker] "
                             "us\n7 8\n[End Information]\n[Two-Port Data Order] ";
    const std::string tail = "[Noise Data]\n1 0.5 0.1 90 10\n[End]\n";
    MAMP_EXPECT_IN(
        mamp::Distance(Parse("a.ts", head + "12_21\n[Network Data]\n1 1 0 2 0 3 0 4 0\n" + tail),
                       z),
        0,
        1e-12);
    MAMP_EXPECT_IN(
        mamp::Distance(Parse("a.ts", head + "21_12\n[Network Data]\n1 1 0 3 0 2 0 4 0\n" + tail),
                       z),
        0,
        1e-12);
}

MAMP_TEST(RandomNetworksSurviveEveryLayout)
{
    for (int trial = 0; trial < 200; ++trial)
    {
        const uint32_t ports = Integer(1, 6);
        const std::string parameter(1, "SYZ"[Integer(0, 2)]);
        const std::string format = std::vector<std::string>{"RI", "MA", "DB"}[Integer(0, 2)];
        const std::string shape = std::vector<std::string>{"Full", "Lower", "Upper"}[Integer(0, 2)];
        MatrixXcd z = 20 * RandomMatrix(ports, ports) + 150 * MatrixXcd::Identity(ports, ports);
        if (shape != "Full")
        {
            z = (z + z.transpose()).eval();
        }
        Eigen::VectorXcd references(ports);
        std::string text =
            MampText("[version] 2.0\n# MHz ",
                     parameter,
                     " ",
                     format,
                     "\n[NUMBER OF PORTS] ",
                     ports,
                     "\n[Two-Port Data Order] 12_21\n[Number of Frequencies] 1\n[Matrix Format] ",
                     shape,
                     "\n[Reference]");
        for (uint32_t port = 0; port < ports; ++port)
        {
            references(port) = Integer(10, 100);
            text += MampText(Integer(0, 1) == 0 ? " " : " ! port\n", references(port).real());
        }
        const MatrixXcd values = parameter == "S" ? ToScattering(z, references)
                                                  : (parameter == "Y" ? mamp::Invert(z, "Z") : z);
        text += "\n[Network Data]\n1000";
        for (uint32_t k = 0; k < ports * ports; ++k)
        {
            const uint32_t row = k / ports;
            const uint32_t col = k % ports;
            if (shape == "Full" || (shape == "Lower" ? col <= row : col >= row))
            {
                text += (Integer(0, 3) == 0 ? "\n" : "") + FormatPair(values(row, col), format);
            }
        }
        MAMP_EXPECT_IN(mamp::Distance(Parse("any.ts", text + "\n[End]\n"), z), 0, 1e-10);
    }
}

MAMP_TEST(HfssPortImpedancesAreTheReferences)
{
    const MatrixXcd z = TwoPort({70, 40}, {20, -30}, {20, -30}, {80, 10});
    const MatrixXcd s = ToScattering(z, Eigen::Vector2cd(Complex(30, -2), 120));
    const std::string data = "!Data is not renormalized\n# GHZ S MA\n1" +
                             FormatPair(s(0, 0), "MA") + FormatPair(s(1, 0), "MA") +
                             FormatPair(s(0, 1), "MA") + FormatPair(s(1, 1), "MA") +
                             "\n! Gamma ! 0 21\n! 0 21\n";
    for (const char* comment : {"! Port Impedance 30 -2 120 0\n",
                                "! Port Impedance30 -2\n!   120 0\n",
                                "! Port Impedance\n! 30 -2 0 0\n! 0 0 120 0\n! Gamma 0 1\n! 0 1\n"})
    {
        MAMP_EXPECT_IN(mamp::Distance(Parse("a.s2p", data + comment), z), 0, 1e-12);
    }
    MAMP_EXPECT_ERROR("comments are missing", Parse("a.s2p", data));
    MAMP_EXPECT_ERROR("has 3 numbers", Parse("a.s2p", data + "! Port Impedance 30 -2 120\n"));
    // Coupled terminals that reflect nothing show their reference matrix.
    MAMP_EXPECT_IN(
        mamp::Distance(
            Parse("a.s2p", "# S RI\n1 0 0 0 0 0 0 0 0\n! Port Impedance 60 0 15 0 15 0 40 1\n"),
            TwoPort(60, 15, 15, {40, 1})),
        0,
        1e-10);
}

MAMP_TEST(EncodingsReadLikeTheCleanFile)
{
    const std::string text = "# GHz Z RI R 1\n1 1.5 0 3 0 2 0 4 -0.25\n";
    std::vector<std::string> variants = mamp::GetEncodings(text, "!");
    variants.insert(
        variants.end(),
        {mamp::Replace(text, " ", "\t"), mamp::Replace(mamp::Replace(text, " ", ";"), ".", ",")});
    for (const std::string& variant : variants)
    {
        MAMP_EXPECT_IN(mamp::Distance(Parse("A.S2P", variant), TwoPort(1.5, 2, 3, {4, -0.25})),
                       0,
                       1e-12);
    }
}

MAMP_TEST(DamageIsRefusedWithNameAndLine)
{
    MAMP_EXPECT_ERROR("a.s1p: the frequency 5000000000 Hz is outside the file's sweep, from "
                      "1000000000 to 2000000000 Hz",
                      Parse("a.s1p", "#\n1 0 0\n2 0 0\n", 5e9));
    MAMP_EXPECT_ERROR("a.s1p, line 3: the file ends in the middle",
                      Parse("a.s1p", "#\n1 0 0\n2 0\n"));
    MAMP_EXPECT_ERROR("line 3: the file seems cut short",
                      Parse("a.s1p", "#\n1 0 1.25e-02\n2 0 1.2"));
    MAMP_EXPECT_ERROR("line 3: expected a finite number, but found 'nan'",
                      Parse("a.s1p", "#\n1 0 0\n2 nan 0\n"));
    MAMP_EXPECT_ERROR("line 3: frequencies must rise", Parse("a.s1p", "#\n2 0 0\n1 0 0\n"));
    MAMP_EXPECT_ERROR("comes twice", Parse("a.s1p", "#\n1 0 0\n1 0.5 0\n"));
    MAMP_EXPECT_ERROR("R lacks its resistance", Parse("a.s1p", "# R\n1 0 0\n"));
    MAMP_EXPECT_ERROR("or has 0", Parse("a.s1p", "# R 0\n1 0 0\n"));
    MAMP_EXPECT_ERROR("unknown waves", Parse("a.s1p", "#\n1 0 0\n", 1e9, "sea"));
    MAMP_EXPECT_ERROR("line 2: more than the 3 numbers", Parse("a.s1p", "#\n1 0 0 0 0 0 0 0 0\n"));
    MAMP_EXPECT_ERROR("line 2: a zero byte", Parse("a.s1p", std::string("#\n1 0 0\0\0\0", 10)));
    MAMP_EXPECT_ERROR("declares 2",
                      Parse("a.ts",
                            "[Version] 2.0\n#\n[Number of Ports] 1\n[Number of Frequencies] "
                            "2\n[Network Data]\n1 0 0\n"));
    MAMP_EXPECT_ERROR("from 1 to 1024", Parse("a.s999999p", "#\n1 0 0\n"));
    MAMP_EXPECT_ERROR("extension", Parse("a.txt", "#\n1 0 0\n"));
    MAMP_EXPECT_ERROR("option line", Parse("a.s1p", "1 0 0\n"));
    MAMP_EXPECT_ERROR("G and H", Parse("a.s2p", "# H\n"));
    MAMP_EXPECT_ERROR("no impedance matrix", Parse("a.s1p", "# RI\n1 1 0\n"));
    MAMP_EXPECT_ERROR("z.mat is a MATLAB file; expected Touchstone. To convert it in Python: x = "
                      "scipy.io.loadmat('z.mat')['NAME']; skrf.Network(",
                      Parse("z.mat", std::string("MATLAB 5.0 MAT-file\0", 20)));
    MAMP_EXPECT_ERROR("gunzip 'a.s1p.gz'", Parse("a.s1p.gz", "\x1F\x8B\x08"));
    MAMP_EXPECT_ERROR("no network data", Parse("a.s1p", ""));
}

MAMP_TEST(EachDefinitionOfWavesGivesItsCircuit)
{
    const MatrixXcd z = TwoPort({70, 40}, {20, -30}, {20, -30}, {80, 10});
    const Eigen::Array2cd z0(Complex(30, -20), Complex(90, 15));
    const std::map<std::string, Eigen::Array2cd> scales{{"travelling", z0.sqrt().inverse()},
                                                        {"power", z0.real().rsqrt()},
                                                        {"pseudo", z0.real().sqrt() / z0.abs()}};
    for (const auto& [waves, scale] : scales)
    {
        // The waves for 1 A into each port in turn.
        const MatrixXcd own = z0.matrix().asDiagonal();
        const MatrixXcd in = scale.matrix().asDiagonal() * (z + own) / 2;
        const MatrixXcd out = scale.matrix().asDiagonal() *
                              (z - (waves == "power" ? own.conjugate().eval() : own)) / 2;
        const MatrixXcd s = mamp::Multiply(out, mamp::Invert(in, "a"));
        std::string text = "! uses the pseudo definition\n# GHz S RI R\n1";
        for (Eigen::Index k = 0; k < s.size(); ++k)
        {
            text += FormatPair(s(k), "RI");
        }
        const mamp::Ports ports =
            mamp::ParsePorts({"a.s2p", text + "\n! Port Impedance 30 -20 90 15\n"}, 1e9, waves);
        MAMP_EXPECT_IN(mamp::Distance(ports.impedance, z), 0, 1e-12);
        MAMP_EXPECT_IN(mamp::Distance(ports.incidence, in), 0, 1e-12);
    }
}

MAMP_TEST(DoubtfulFilesAreWarnedOf)
{
    MAMP_EXPECT_WARNING("--waves", Parse("a.s1p", "#\n1 0 0\n! Port Impedance 30 40\n"));
    MAMP_EXPECT_WARNING("did not normalise", Parse("a.s1p", "# Z RI R 50\n1 73 42\n"));
    MAMP_EXPECT_WARNING("did not normalise", Parse("a.s1p", "# Y RI R 50\n1 0.01 0\n"));
    const std::string sweep = "# MA\n1 0.5 0\n2 0.5 60\n2.1 0.5 66\n";
    // The true loss of a chord over 60 degrees is 13 %.
    MAMP_EXPECT_WARNING("off by 12 %", Parse("a.s1p", sweep, 1.49e9));
    MAMP_EXPECT(mamp::CatchWarnings([&] {
                    Parse("a.s1p", sweep, 2e9);
                    Parse("a.s1p", sweep, 2.05e9);
                    Parse("a.s1p", "# Z RI R 50\n1 1.46 0.85\n");
                }).empty());
}

MAMP_TEST(NoCutOfVersionTwoChangesTheResult)
{
    const std::string text = "[Version] 2.0\n# Z RI\n[Number of Ports] 1\n[Number of Frequencies] "
                             "1\n[Network Data]\n1 73 42.5\n[End]\n";
    for (size_t length = 0; length <= text.find("\n[End]"); ++length)
    {
        MAMP_EXPECT_ERROR("a.ts, line", Parse("a.ts", text.substr(0, length)));
    }
    MAMP_EXPECT_ERROR("[End]", Parse("a.ts", text.substr(0, text.find(".5"))));
}

MAMP_TEST(APartInSeriesHasAnImpedanceButNoMatrix)
{
    const Complex coil(1.5, 70);
    const std::string reflected = FormatPair(coil / (coil + 100.0), "MA");
    const std::string through = FormatPair(100.0 / (coil + 100.0), "MA");
    const std::string path = CreateTempDirFilename("coil.s2p");
    MampOutputFile::Save(path,
                         "# GHz S MA R 50\n1" + reflected + through + through + reflected + "\n");
    const MampTouchstone::SeriesPart part = MampTouchstone::FindSeriesPart(path, 1e9).value();
    MAMP_EXPECT(std::abs(part.impedance - coil) < 1e-9);
    MAMP_EXPECT(!part.hasMatrix);
    MAMP_EXPECT_ERROR("a part in series", MampTouchstone::Load(path, 1e9));
    MampTouchstone::Save(path, TwoPort({73, 42}, {-12, -30}, {-12, -30}, {73, 42}), 1e9);
    MAMP_EXPECT(!MampTouchstone::FindSeriesPart(path, 1e9));
}

MAMP_TEST(ExportsReadBack)
{
    for (const uint32_t ports : {1, 2, 3, 9})
    {
        const MatrixXcd z =
            20 * RandomMatrix(ports, ports) + 150 * MatrixXcd::Identity(ports, ports);
        for (const std::string& name : {MampText("z.s", ports, "p"), std::string("z.ts")})
        {
            MampTouchstone::Save(CreateTempDirFilename(name), z, 2.4e9);
            MAMP_EXPECT_IN(
                mamp::Distance(MampTouchstone::Load(CreateTempDirFilename(name), 2.4e9), z),
                0,
                1e-12);
        }
        MAMP_EXPECT_ERROR("must end in",
                          MampTouchstone::Save(CreateTempDirFilename("z.s4p"), z, 1e9));
    }
}

MAMP_TEST(PortsMapToElements)
{
    // The file has the parasitics on ports 1 and 2, and the active on port 3.
    const MatrixXcd z = MampCoupling::InducedEmf(MampGeometry::Rings(1, 2)).GetImpedance();
    const std::vector<int> elementOfPort{1, 2, 0};
    const std::string path = CreateTempDirFilename("array.s3p");
    MampTouchstone::Save(path,
                         MatrixXcd::NullaryExpr(3,
                                                3,
                                                [&](Eigen::Index m, Eigen::Index n) {
                                                    return z(elementOfPort[m], elementOfPort[n]);
                                                }),
                         2.4e9);
    const auto arrays = CreateObjectWithAttributes<MampArrayHelper>("TouchstoneFile",
                                                                    StringValue(path),
                                                                    "Ports",
                                                                    StringValue("3,1,2"));
    MAMP_EXPECT_ERROR("array.s3p: the impedance matrix has 3 ports, but the array has 18",
                      arrays->Build());
    arrays->SetArrayAttribute("Active", UintegerValue(1));
    arrays->SetArrayAttribute("Parasitic", UintegerValue(2));
    MAMP_EXPECT_IN(mamp::Distance(arrays->Build().GetCoupling().GetImpedance(), z), 0, 1e-12);
    arrays->SetAttribute("Ports", StringValue("3,1,1"));
    MAMP_EXPECT_ERROR("each of the ports 1 to 3 once", arrays->Build());
}

} // namespace
