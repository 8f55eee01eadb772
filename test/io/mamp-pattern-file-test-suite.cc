// SPDX-License-Identifier: GPL-2.0-or-later

// Far-field files as CST and HFSS write them, made from the closed form of three dipoles.

#include "../../model/common/mamp-degree.h"
#include "../../model/io/mamp-far-field.h"
#include "../support/mamp-test-patterns.h"
#include "../support/mamp-test-text.h"

#include "ns3/mamp-dipole.h"

#include <iomanip>

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-pattern-file");

using Complex = std::complex<double>;
using Eigen::MatrixXcd;

using mamp::DEGREE;
constexpr double WAVELENGTH = MampDipole::SPEED_OF_LIGHT / 2.4e9;

MampArray
GetDipoles()
{
    return MampArray(
        MampGeometry((Eigen::Matrix2Xd(2, 3) << 0, 0.2, -0.35, 0.1, 0, 0.4).finished(), 1));
}

/** One of those dipoles, driven through 50 ohm while the others end in it. */
struct Port
{
    /** @param share of the dipoles' impedances: a half makes them monopoles */
    Port(int index, double incident, double share = 1)
        : watts(incident),
          place(GetDipoles().GetGeometry().GetPositions().col(index))
    {
        const MatrixXcd z = share * GetDipoles().GetCoupling().GetImpedance();
        currents = std::sqrt(8 * 50 * watts) *
                   mamp::Invert(z + 50 * MatrixXcd::Identity(3, 3), "Z").col(index);
        accepted = mamp::Project(z, currents)(0).real() / 2;
    }

    /** @return the peak r E along theta, with its phase about a point */
    Complex GetField(double theta, double phi, const Eigen::Vector2d& origin) const
    {
        const Eigen::Vector2d wave =
            2 * M_PI * std::sin(theta) * Eigen::Vector2d(std::cos(phi), std::sin(phi));
        Complex field;
        for (int n = 0; n < 3 && std::abs(std::sin(theta)) > 1e-9; ++n)
        {
            field += Complex(0, 59.9585) * currents(n) * std::cos(M_PI_2 * std::cos(theta)) /
                     std::sin(theta) * std::polar(1.0, wave.dot(positions.col(n) - origin));
        }
        return theta > lowest * DEGREE ? 0 : field;
    }

    /** @return that in a row of a file */
    std::string Format(double theta, double phi, const Eigen::Vector2d& origin) const
    {
        const Complex field = GetField(theta, phi, origin);
        return MampText(std::scientific, field.real(), ' ', field.imag(), ' ', 0.0, ' ', 0.0, '\n');
    }

    double watts;
    Eigen::Vector2d place;
    Eigen::Matrix2Xd positions{GetDipoles().GetGeometry().GetPositions()};
    Eigen::VectorXcd currents;
    double accepted;
    double lowest{INFINITY}; ///< The theta below which there are only zeros, in degrees
};

std::vector<double>
GetAngles(double first, double last, int count)
{
    std::vector<double> angles(count);
    Eigen::VectorXd::Map(angles.data(), count).setLinSpaced(first * DEGREE, last * DEGREE);
    return angles;
}

/// The first and last theta and their count, then those of phi.
using Grid = std::array<int, 6>;
constexpr Grid USUAL{0, 180, 19, 0, 360, 37};

std::string
MakeFfd(const Port& port, const Eigen::Vector2d& origin, const Grid& grid = USUAL)
{
    std::string text = MampText(grid[0],
                                ' ',
                                grid[1],
                                ' ',
                                grid[2],
                                '\n',
                                grid[3],
                                ' ',
                                grid[4],
                                ' ',
                                grid[5],
                                "\nFrequencies 1\nFrequency 2.4e9\n");
    for (const double theta : GetAngles(grid[0], grid[1], grid[2]))
    {
        for (const double phi : GetAngles(grid[3], grid[4], grid[5]))
        {
            text += port.Format(theta, phi, origin);
        }
    }
    return text;
}

/** @return a file about the port's own place, in a frame that is turned by 90 degrees round z */
std::string
MakeFfs(const Port& port, int steps = 18)
{
    std::string text = MampText("// Version:\n3.0\nFarfield\n1\n",
                                port.place.x() * WAVELENGTH,
                                ' ',
                                port.place.y() * WAVELENGTH,
                                " 0\n0 0 1\n0 1 0\n// Powers\n",
                                port.accepted,
                                '\n',
                                port.accepted,
                                '\n',
                                port.watts,
                                "\n2.400000e+09\n",
                                2 * steps + 1,
                                ' ',
                                steps + 1,
                                '\n');
    for (const double phi : GetAngles(0, 360, 2 * steps + 1))
    {
        for (const double theta : GetAngles(0, 180, steps + 1))
        {
            text += MampText(phi / DEGREE, ' ', theta / DEGREE, ' ') +
                    port.Format(theta, phi + M_PI_2, port.place);
        }
    }
    return text;
}

/** @return the largest error of an array's gain, in dB, within 10 dB of the dipoles' own */
double
GetErrorDb(const MampArray& array)
{
    const MampArray dipoles = GetDipoles();
    double worst = 0;
    for (int k = 0; k < 60; ++k)
    {
        const MampCodeword codeword{Eigen::VectorXcd::Ones(1), MampSwitches(2, k % 4)};
        const double expected = dipoles.GetGain(codeword, k * 2.4, 0.4 + k * 0.04);
        const double error = MampToDb(array.GetGain(codeword, k * 2.4, 0.4 + k * 0.04) / expected);
        worst = std::max(worst, expected > 0.3 ? std::abs(error) : 0);
    }
    return worst;
}

mamp::TestExport
Export(const std::string& directory,
       const std::string& extension,
       const std::function<std::string(int)>& make)
{
    mamp::TestExport files(directory, GetDipoles().GetCoupling().GetImpedance());
    for (int n = 0; n < 3; ++n)
    {
        files.Write(MampText("e [", n + 1, "].", extension), make(n));
    }
    return files;
}

MAMP_TEST(CstFilesHaveTheirOwnPowerOriginAndAxes)
{
    const auto files = Export(CreateTempDirFilename("cst"), "ffs", [](int n) {
        return MakeFfs({n, 0.5 + n});
    });
    const std::string warnings = mamp::CatchWarnings(
        [&] { MAMP_EXPECT_IN(GetErrorDb(files.GetHelper("e [*].ffs", 1)->Build()), 0, 0.02); });
    MAMP_EXPECT(warnings.empty());
    const MampCodeword codeword{Eigen::VectorXcd::Ones(1), MampSwitches(2, 1)};
    // With y up, the solver's z is the array's x, and its x the array's y.
    const MampArray turned = files.GetHelper("e [*].ffs", 1, {{"PatternUp", "y"}})->Build();
    MAMP_EXPECT_NEAR(MampToDb(turned.GetGain(codeword, M_PI_2, 0.5) /
                              GetDipoles().GetGain(codeword, M_PI_2 - 0.5)),
                     0,
                     0.02);
    MAMP_EXPECT_WARNING("overrides the 0.5 W",
                        files.GetHelper("e [*].ffs", 1, {{"PatternPower", "3"}})->Build());
    const MampArray third = files.GetHelper("e [*].ffs", 1, {{"Ports", "3"}})->Build();
    MAMP_EXPECT_IN(
        mamp::Distance(third.GetCoupling().GetImpedance(),
                       mamp::Reorder(GetDipoles().GetCoupling().GetImpedance(), {2, 0, 1})),
        0,
        1e-3);
}

MAMP_TEST(HfssFilesReadOnAnyGrid)
{
    for (const Grid& grid : {USUAL,
                             Grid{0, 180, 25, -180, 180, 31},
                             Grid{-180, 180, 37, 0, 180, 19},
                             Grid{180, 0, 19, 0, 350, 36},
                             Grid{0, 350, 36, -90, 85, 36},
                             Grid{3, 177, 30, 5, 355, 36}})
    {
        const auto files = Export(CreateTempDirFilename("grids"), "ffd", [&](int n) {
            return MakeFfd({n, 1}, {0, 0}, grid);
        });
        const auto arrays = files.GetHelper("e [*].ffd", 1, {{"PatternPower", "1"}});
        double errorDb = NAN;
        MAMP_EXPECT_WARNING("no table of positions", errorDb = GetErrorDb(arrays->Build()));
        MAMP_EXPECT_IN(errorDb, 0, 0.02);
    }
}

MAMP_TEST(HfssTablesGivePositionsNamesAndPowers)
{
    const std::string directory = CreateTempDirFilename("hfss");
    const mamp::TestExport files(directory, GetDipoles().GetCoupling().GetImpedance());
    std::string table = "Source Name   File Name  X  Y  Z\n";
    std::string json;
    std::string xml;
    for (int n = 0; n < 3; ++n)
    {
        const Port port(n, 0.01);
        const Eigen::Vector2d metres = port.place * WAVELENGTH;
        files.Write(MampText("e_", n, ".ffd"), MakeFfd(port, port.place));
        table += MampText("A[1,", n, "] feed:1 e_", n, ' ', metres.x(), ' ', metres.y(), " 0\n");
        xml +=
            MampText("<Source name='P",
                     n,
                     "'>\n<Filename>e_",
                     n,
                     ".ffd\n</Filename><ReferenceLocation>",
                     metres.x(),
                     ',',
                     metres.y(),
                     ",0 </ReferenceLocation><PowerInfo><Power Freq='2.4GHz'><IncidentPower>0.01 "
                     "</IncidentPower></Power></PowerInfo></Source>");
        json.insert(
            0,
            MampText(
                R"("P)",
                n,
                R"(:1": {"file_name": "e_)",
                n,
                R"(.ffd", "location": [")",
                metres.x(),
                R"(", )",
                metres.y(),
                R"(, 0], "incident_power": {"2400000000.0": 0.01}, "accepted_power": {"2.4GHz": )",
                port.accepted,
                n > 0 ? "}}," : "}}"));
    }
    const auto expect = [&](const std::string& patterns) {
        MAMP_EXPECT_IN(GetErrorDb(files.GetHelper(patterns, 1)->Build()), 0, 0.02);
    };
    for (const std::string& variant : mamp::GetEncodings(table, "#"))
    {
        files.Write("e.txt", variant);
        MAMP_EXPECT_WARNING("taken as 0.01 W", expect("e_*.ffd"));
    }

    files.Write("meta.xml", "<Metadata><ElementPatterns>" + xml + "</ElementPatterns></Metadata>");
    MAMP_EXPECT(mamp::CatchWarnings([&] { expect("e_*.ffd"); }).empty());
    files.Write("meta.xml", "<Metadata><ElementPatterns>" + xml);
    MAMP_EXPECT_ERROR("meta.xml: <ElementPatterns> is not closed", expect("meta.xml"));

    // The JSON lists them backward. Numbers pair them with the ports, unless names do.
    files.Write("meta.json", R"({"element_pattern": {)" + json + "}}");
    expect("meta.json");
    const std::string matrix = mamp::Input::Read(files.GetPath("z.s3p")).bytes;
    files.Write("z.s3p", "! Port[1] = P2\n! Port[2] = P1\n! Port[3] = P0\n" + matrix);
    MAMP_EXPECT_ERROR("e_2.ffd states that its port accepts", expect("meta.json"));
    files.Write("z.s3p", "! Port[1] = P0\n! Port[2] = P1\n! Port[3] = P2\n" + matrix);
    MAMP_EXPECT(mamp::CatchWarnings([&] { expect("meta.json"); }).empty());
    for (int n = 0; n < 3; ++n)
    {
        files.Write(MampText("e_", n, ".ffd"), MakeFfd({n, 0.01}, {0, 0}));
    }
    MAMP_EXPECT_WARNING("already have the phases", expect("e_*.ffd"));
    files.Write("meta.json", R"({"element_pattern": {)" + json);
    MAMP_EXPECT_ERROR("meta.json: line 1 is damaged JSON", expect("meta.json"));
}

/** @return a header, and a row for each direction from theta, phi and the field along theta */
std::string
MakeTable(const Port& port,
          std::string header,
          const std::function<std::string(double, double, Complex)>& makeRow,
          const Eigen::Vector2d& origin = {0, 0},
          double turn = 0,
          int steps = 18)
{
    for (const double phi : GetAngles(0, 360, 2 * steps + 1))
    {
        for (const double theta : GetAngles(0, 180, steps + 1))
        {
            header +=
                makeRow(theta / DEGREE, phi / DEGREE, port.GetField(theta, phi + turn, origin)) +
                "\n";
        }
    }
    return header;
}

/** @return the gain that a peak r E has for some power */
double
ToGain(Complex field, double watts)
{
    return std::max(std::norm(field) / (59.9585 * watts), 1e-20);
}

std::string
MakeCstAscii(const Port& port, const std::string& quantity, bool isDb, int steps = 18)
{
    const std::string unit = isDb ? "[dBi   ]  " : "[      ]  ";
    const std::string header = "Theta [deg.]  Phi   [deg.]  Abs(" + quantity + ")" + unit +
                               "Abs(Theta)" + unit + "Phase(Theta)[deg.]  Abs(Phi  )" + unit +
                               "Phase(Phi  )[deg.]  Ax.Ratio[dB    ]\n-----------\n";
    return MakeTable(
        port,
        header,
        [&](double theta, double phi, Complex field) {
            const double gain = ToGain(field, quantity == "Grlz" ? port.watts : port.accepted);
            const double size = isDb ? MampToDb(gain) : gain;
            return MampText(theta,
                            ' ',
                            phi,
                            std::scientific,
                            ' ',
                            size,
                            ' ',
                            size,
                            ' ',
                            std::arg(field) / DEGREE,
                            isDb ? " -200" : " 0",
                            " 0 4.0e+01");
        },
        {0, 0},
        0,
        steps);
}

/** @return a block about the port's own place, in a frame that is turned by 90 degrees round z */
std::string
MakeFfe(const Port& port, const std::string& quantity, int steps = 18)
{
    const std::string header =
        MampText("##File Type: Far field\n** made up\n\n#Configuration Name: P\n#Frequency: "
                 "2.4E+009\n#Origin: (",
                 port.place.x() * WAVELENGTH,
                 ", ",
                 port.place.y() * WAVELENGTH,
                 ", 0)\n#U-Vector: (0, 1, 0)\n#V-Vector: (-1, 0, 0)\n#No. of Theta Samples: ",
                 steps + 1,
                 "\n#No. of Phi Samples: ",
                 2 * steps + 1,
                 R"x(
# "Theta" "Phi" "Re(Etheta)" "Im(Etheta)" "Re(Ephi)" "Im(Ephi)" ")x",
                 quantity,
                 "(Total)\"\n");
    return MakeTable(
        port,
        header,
        [&](double theta, double phi, Complex field) {
            return MampText(
                theta,
                ' ',
                phi,
                std::scientific,
                ' ',
                field.real(),
                ' ',
                field.imag(),
                " 0 0 ",
                MampToDb(ToGain(field, quantity == "Gain" ? port.accepted : port.watts)));
        },
        port.place,
        M_PI_2,
        steps);
}

std::string
MakeReport(const Port& port, int steps = 18)
{
    return MakeTable(
        port,
        R"x("Phi [deg]","Freq [MHz]","Theta [deg]","re(rEPhi) [V]","im(rEPhi) [V]","im(rETheta) [mV]","re(rETheta) [V]"
)x",
        [](double theta, double phi, Complex field) {
            return MampText(phi,
                            ",2400,",
                            theta,
                            ",0,0,",
                            std::scientific,
                            1000 * field.imag(),
                            ',',
                            field.real());
        },
        {0, 0},
        0,
        steps);
}

MAMP_TEST(TablesOfEverySolverGiveTheSameAntenna)
{
    const std::vector<std::function<std::string(int)>> makers{
        [](int n) {
            return MakeCstAscii({n, 0.5}, "Grlz", true);
        },
        [](int n) {
            return MakeCstAscii({n, 0.5}, "Grlz", false);
        },
        [](int n) {
            return MakeCstAscii({n, 0.5}, "Gain", true);
        },
        [](int n) {
            return MakeFfe({n, 0.0025}, "Gain");
        },
        [](int n) {
            return MakeFfe({n, 1.0 + n}, "Realised Gain");
        },
        [](int n) {
            return MakeReport({n, 1});
        },
        [](int n) {
            return MakeTable({n, 0.01},
                             "Variation, Phi(rad), Theta(rad), rEphi(mag ang),rEtheta(mag ang)\n",
                             [](double theta, double phi, Complex field) {
                                 return MampText("\"Freq='2.4GHz', h='1mm'\",",
                                                 phi * DEGREE,
                                                 ',',
                                                 theta * DEGREE,
                                                 ",0 0,",
                                                 std::abs(field),
                                                 ' ',
                                                 std::arg(field));
                             });
        },
        [](int n) {
            return MakeTable({n, 1},
                             "Theta [deg];Phi [deg];dB(rETheta) [];ang_deg(rETheta) "
                             "[deg];mag(rEPhi) [uV];ang_rad(rEPhi) [rad]\n",
                             [](double theta, double phi, Complex field) {
                                 return mamp::Replace(MampText(theta,
                                                               ';',
                                                               phi,
                                                               ';',
                                                               MampToDb(std::norm(field)),
                                                               ';',
                                                               std::arg(field) / DEGREE,
                                                               ";0;0"),
                                                      ".",
                                                      ",");
                             });
        },
        [](int n) {
            return mamp::Replace(MakeFfs({n, 0.5}), "3.0\nFarfield\n1\n", "2.1 // old\nFarfield\n");
        },
        [](int n) {
            return MakeFfd({n, 0.5}, {0, 0});
        }}; // CST's fields, copied
    for (const auto& make : makers)
    {
        const auto files = Export(CreateTempDirFilename("tables"), "dat", make);
        mamp::CatchWarnings(
            [&] { MAMP_EXPECT_IN(GetErrorDb(files.GetHelper("e [*].dat", 1)->Build()), 0, 0.02); });
    }
    const auto files = Export(CreateTempDirFilename("tables"), "ffe", makers[3]);
    files.Write("all", makers[3](0) + makers[3](1) + makers[3](2));
    MAMP_EXPECT_IN(GetErrorDb(files.GetHelper("all", 1)->Build()), 0, 0.02);
}

MAMP_TEST(AGainIsUnderstoodHoweverTheSourceWasBuilt)
{
    const MatrixXcd z = GetDipoles().GetCoupling().GetImpedance();
    for (const double volts : {1.0, 3.0})
    {
        for (int way = 0; way < 8; ++way)
        {
            // A source has 50 ohm in series or none, and its power is measured before or after
            // them.
            const bool isRealised = way % 2 == 1;
            const double series = way / 2 % 2 == 1 ? 50 : 0;
            const double counted = way / 4 == 1 ? series : 0;
            const auto files = Export(CreateTempDirFilename("sources"), "ffe", [&](int n) {
                MatrixXcd loop = z + 50 * MatrixXcd::Identity(3, 3);
                loop(n, n) += series - 50;
                Port port(n, 1);
                port.currents = volts * mamp::Invert(loop, "Z").col(n);
                const Complex seen = volts / port.currents(n) - series + counted;
                port.accepted = std::norm(port.currents(n)) * seen.real() / 2;
                port.watts = port.accepted / (1 - std::norm((seen - 50.0) / (seen + 50.0)));
                return MakeFfe(port, isRealised ? "Realised Gain" : "Gain");
            });
            MAMP_EXPECT_IN(GetErrorDb(files.GetHelper("e [*].ffe", 1)->Build()), 0, 0.02);
        }
    }
}

MAMP_TEST(TablesSayWhatTheyLack)
{
    const auto load = [&](const std::function<std::string(int)>& make) {
        return Export(CreateTempDirFilename("lack"), "txt", make)
            .GetHelper("e [*].txt", 1)
            ->Build();
    };
    const auto edit = [&](const std::string& from, const std::string& to) {
        return load([&](int n) {
            return mamp::Replace(MakeCstAscii({n, 1}, "Grlz", true), from, to);
        });
    };
    MAMP_EXPECT_ERROR("lacks the power", edit("Grlz", "Dir."));
    MAMP_EXPECT_ERROR("lacks the phases", edit("(Theta)", "(Cross)"));
    MAMP_EXPECT_ERROR("no grid of theta and phi", edit("Theta [deg.]  Phi   [deg.]", "u  v"));
    MAMP_EXPECT_ERROR("not marked as dB", edit("dBi", ""));
    MAMP_EXPECT_ERROR("--patternPower", load([](int n) { return MakeFfe({n, 1}, "Directivity"); }));
    MAMP_EXPECT_ERROR("same pattern", load([](int) { return MakeReport({0, 1}); }));
    const mamp::TestExport one(CreateTempDirFilename("one"), MatrixXcd::Constant(1, 1, 50));
    one.Write("farfield (f=3.5) [1].txt", MakeCstAscii({0, 1}, "Grlz", true));
    MAMP_EXPECT_ERROR("named for another frequency",
                      one.GetHelper("farfield (f=3.5) [1].txt", 1)->Build());
}

MAMP_TEST(AnFfdWithThetaTheFasterIsPutInOrder)
{
    const auto files = Export(CreateTempDirFilename("order"), "ffd", [](int n) {
        return MakeTable({n, 1}, "0 180 19\n0 360 37\n", [](double, double, Complex field) {
            return MampText(field.real(), ' ', field.imag(), " 0 0");
        });
    });
    double errorDb = NAN;
    MAMP_EXPECT_WARNING("[2].ffd is read with theta the faster",
                        errorDb = GetErrorDb(files.GetHelper("e [*].ffd", 1)->Build()));
    MAMP_EXPECT_IN(errorDb, 0, 0.02);
}

MAMP_TEST(MonopolesOnAGroundHaveTwiceTheGainOfDipoles)
{
    MampLoads doubled;
    doubled.onReactance *= 2;
    doubled.offReactance *= 2;
    const MampArray dipoles = GetDipoles().WithLoads(doubled);
    // Solvers differ on whether the horizon itself is below.
    for (const double lowest : {91, 89})
    {
        const mamp::TestExport files(CreateTempDirFilename("ground"),
                                     dipoles.GetCoupling().GetImpedance() / 2);
        for (int n = 0; n < 3; ++n)
        {
            Port port(n, 0.5, 0.5);
            port.lowest = lowest;
            files.Write(MampText(n, ".ffs"), MakeFfs(port, 36));
        }
        mamp::CatchWarnings([&] {
            const MampArray array = files.GetHelper("*.ffs", 1)->Build();
            const MampCodeword codeword{Eigen::VectorXcd::Ones(1), MampSwitches(2, 1)};
            for (const double theta : {M_PI_2, 1.53, 1.0})
            {
                MAMP_EXPECT_NEAR(MampToDb(array.GetGain(codeword, 3, theta) /
                                          dipoles.GetGain(codeword, 3, theta)),
                                 3.01,
                                 0.02);
            }
        });
    }
}

MAMP_TEST(ATableReadsHoweverItWasSavedButNotCut)
{
    const Port port(0, 0.5);
    const auto parse = [](const std::string& bytes) {
        return mamp::ParseFarField({"e", bytes}, 2.4e9).ports[0].fields;
    };
    const std::string report = MakeReport(port, 3);
    for (const std::string& variant : {mamp::Replace(report, "\"", ""),
                                       mamp::Replace(report, ",", "\t"),
                                       mamp::Replace(mamp::Replace(report, ",", ";"), ".", ",")})
    {
        MAMP_EXPECT(parse(variant) == parse(report));
    }
    for (const std::string& text :
         {report, MakeCstAscii(port, "Gain", true, 3), MakeFfe(port, "Gain", 3)})
    {
        for (const std::string& variant : mamp::GetEncodings(text, "#"))
        {
            MAMP_EXPECT(parse(variant) == parse(text));
        }
        for (size_t length = 0; length + 1 < text.size(); length += 5)
        {
            // Only the last ring, which repeats the first, may go unnoticed.
            MAMP_EXPECT(mamp::CatchError([&] { parse(text.substr(0, length)); }) != "no error" ||
                        text.substr(length, 12).find("360") != std::string::npos);
        }
    }
}

MAMP_TEST(FilesThatDoNotBelongTogetherAreRefused)
{
    const std::string directory = CreateTempDirFilename("wrong");
    const auto load = [&](const std::string& extension,
                          const std::function<std::string(int)>& make) {
        return Export(directory, extension, make).GetHelper("e [*]." + extension, 1)->Build();
    };
    mamp::CatchWarnings([&] {
        MAMP_EXPECT_ERROR("[1].ffs states that its port accepts", load("ffs", [](int n) {
                              return MakeFfs({2 - n, 0.5});
                          }));
        MAMP_EXPECT_ERROR("its fields carry", load("ffs", [](int n) {
                              Port port(n, 0.5);
                              port.currents /= M_SQRT2;
                              return MakeFfs(port);
                          }));
        MAMP_EXPECT_ERROR("radiate more than it accepts", load("ffd", [](int n) {
                              return MakeFfd({2 - n, 1}, {0, 0});
                          }));
        MAMP_EXPECT_ERROR("radiate more than it accepts", load("ffd", [](int n) {
                              return MakeFfd({n, 1}, Port(n, 1).place);
                          }));
        MAMP_EXPECT_ERROR("--patternPower", load("ffd", [](int n) {
                              return MakeFfd({n, 5}, {0, 0});
                          }));
        MAMP_EXPECT_ERROR("part of the sphere", load("ffd", [](int n) {
                              return MakeFfd({n, 1}, {0, 0}, {0, 180, 19, 0, 180, 19});
                          }));
        MAMP_EXPECT_ERROR("a single cut", load("ffd", [](int n) {
                              return MakeFfd({n, 1}, {0, 0}, {90, 90, 1, 0, 360, 37});
                          }));
        MAMP_EXPECT_ERROR("this is no far field",
                          load("ffs", [](int) { return "0 0 1 2 3 4 5 6\n"; }));
    });
    MAMP_EXPECT_WARNING("too coarse", load("ffs", [](int n) { return MakeFfs({n, 0.5}, 5); }));
    MAMP_EXPECT_WARNING("stop at the horizon", load("ffd", [](int n) {
                            return MakeFfd({n, 1}, {0, 0}, {0, 90, 10, 0, 360, 37});
                        }));
    const auto files = Export(directory, "ffs", [](int n) { return MakeFfs({n, 0.5}); });
    MAMP_EXPECT_ERROR("no file matches", files.GetHelper("f*.ffs", 1)->Build());
    MAMP_EXPECT_ERROR("has patterns for 1", files.GetHelper("e [1].ffs", 1)->Build());
    MAMP_EXPECT_ERROR("do not add up", files.GetHelper("e [*].ffs", 4)->Build());
    std::filesystem::remove(files.GetPath("e [2].ffs"));
    MAMP_EXPECT_ERROR("lack the number 2", files.GetHelper("e [*].ffs", 1)->Build());
}

MAMP_TEST(AFileReadsHoweverItWasSavedButNotCut)
{
    const Port port(0, 0.5);
    for (const std::string& text :
         {MakeFfs(port, 3), MakeFfd(port, {0, 0}, {0, 180, 4, 0, 270, 4})})
    {
        const auto parse = [](const std::string& bytes) {
            return mamp::ParseFarField({"e", bytes}, 2.4e9).ports[0].fields;
        };
        std::vector<std::string> variants = mamp::GetEncodings(text, "//");
        variants.insert(variants.end(),
                        {mamp::Replace(text, " ", ","),
                         mamp::Replace(text, " ", "\t"),
                         mamp::Replace(mamp::Replace(text, " ", ";"), ".", ",")});
        for (const std::string& variant : variants)
        {
            MAMP_EXPECT(parse(variant) == parse(text));
        }
        for (size_t length = 0; length + 1 < text.size();
             length += length + 40 < text.size() ? 7 : 1)
        {
            MAMP_EXPECT_ERROR("e, line", parse(text.substr(0, length)));
        }
        MAMP_EXPECT_ERROR("more data", parse(text + text));
    }
}

MAMP_TEST(FieldsAreInterpolatedBetweenFrequencies)
{
    std::string text = "0 180 4\n0 270 4\nFrequencies 3\n";
    for (const auto& [frequency, field] : {std::pair{"3e9", "-4"}, {"1e9", "1"}, {"2e9", "1.1"}})
    {
        text +=
            MampText("FREQUENCY ",
                     frequency,
                     '\n',
                     mamp::Replace(std::string(16, '\n'), "\n", MampText("0 0 0 ", field, '\n')));
    }
    const auto getField = [&](double frequency) {
        Eigen::Matrix2Xcd fields;
        mamp::ParseFarField({"e", text}, frequency).ports[0].fields.GetFields({0.3, 1}, fields);
        return fields(1).imag();
    };
    MAMP_EXPECT_NEAR(getField(1.25e9), 1.025, 1e-5);
    MAMP_EXPECT_NEAR(getField(3e9), -4, 1e-5);
    MAMP_EXPECT_WARNING("too coarse", getField(2.5e9));
    MAMP_EXPECT_ERROR("outside the file's sweep", getField(4e9));
}

} // namespace
