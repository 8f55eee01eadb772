// SPDX-License-Identifier: GPL-2.0-or-later

// Tables of paths: reading, writing, and the check against their own geometry.

#include "../../examples/tutorial/mamp-street.h"
#include "../../model/io/mamp-parsers.h"
#include "../support/mamp-test.h"

#include "ns3/mamp-limits.h"
#include "ns3/mamp-ray-file.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-ray-file");

const std::string PATH_HEADER = "# frequency: 28 "
                                "GHz\ntx_x,tx_y,tx_z,rx_x,rx_y,rx_z,delay_s,gain_db,phase_deg,aod_"
                                "azimuth_deg,aod_zenith_deg,aoa_azimuth_deg,aoa_zenith_deg";
const std::string GOOD_PATH = "0,0,10,30,0,2,2e-7,-80,90,90,90,0,180\n";

MampRayTable
ReadPaths(const std::string& rows)
{
    return mamp::ParsePaths({"f", PATH_HEADER + rows});
}

MAMP_TEST(ARowIsAPathInTheStatedConventions)
{
    const MampRayTable table = ReadPaths("\n" + GOOD_PATH +
                                         "0,0,10,9,9,2,,,,,,,\n50,0,10,30,0,2,1e-7,-60,0,0,0,0,"
                                         "90\n0,0,10,30,0,2,3e-7,-100,0,0,90,0,90\n");
    MAMP_EXPECT(table.frequency == 28e9);
    MAMP_EXPECT(table.GetSites().size() == 2U);
    MAMP_EXPECT(table.GetUsers().size() == 2U);
    MAMP_EXPECT(table.GetRays(0, 1).empty());
    MAMP_EXPECT(!table.FindBestSite(1));
    MAMP_EXPECT(table.FindBestSite(0).value_or(9) == 1U);
    const std::vector<MampRay> rays = table.GetRays(0, 0);
    MAMP_EXPECT(rays.size() == 2U);
    MAMP_EXPECT_IN(std::abs(rays[0].gain - std::complex<double>(0, 1e-4)), 0, 1e-10);
    MAMP_EXPECT_IN(CalculateDistance(rays[0].departure, {0, 1, 0}), 0, 1e-6);
    MAMP_EXPECT_IN(CalculateDistance(rays[0].arrival, {0, 0, -1}), 0, 1e-6);
    MAMP_EXPECT(!table.HasPolarisations());

    const MampRay crossed = ReadPaths(",gain_theta_to_phi_db,phase_theta_to_phi_deg\n0,0,10,30,0,2,"
                                      "2e-7,-80,0,0,90,0,90,-60,180\n")
                                .GetRays(0, 0)[0];
    MAMP_EXPECT_IN(mamp::Distance(crossed.gain * crossed.polarisation,
                                  (Eigen::Matrix2cd() << 1e-4, 0, -1e-3, -1e-4).finished()),
                   0,
                   1e-6);
}

MAMP_TEST(ATableComesBackAsItWasSaved)
{
    MampRayTable table;
    table.frequency = 3.5e9;
    const auto anywhere = [this] {
        return Vector(Uniform(-99, 99), Uniform(-99, 99), Uniform(-9, 9));
    };
    const std::vector sites{anywhere(), anywhere(), anywhere()};
    for (int user = 0; user < 30; ++user)
    {
        const Vector place = anywhere();
        for (const Vector& site : sites)
        {
            std::vector<MampRay> rays(Integer(0, 2));
            for (MampRay& ray : rays)
            {
                ray = {Uniform(1e-6, 2e-6),
                       anywhere(),
                       anywhere(),
                       1e-5,
                       RandomMatrix(2, 2),
                       Uniform(-9, 9)};
                ray.polarisation(Integer(0, 3)) = 0;
            }
            table.Add(site, place, rays);
        }
    }
    const std::string path = CreateTempDirFilename("paths.csv");
    MampRayFile::Save(path, table);
    const MampRayTable read = mamp::ParsePaths(mamp::Input::Read(path));
    MAMP_EXPECT((read.GetSites() == sites));
    MAMP_EXPECT((read.GetUsers() == table.GetUsers()));
    MAMP_EXPECT(read.CountPaths() == table.CountPaths());
    for (size_t link = 0; link < 90; ++link)
    {
        const std::vector<MampRay> before = table.GetRays(link % 3, link / 3);
        const std::vector<MampRay> after = read.GetRays(link % 3, link / 3);
        for (size_t k = 0; k < before.size(); ++k)
        {
            MAMP_EXPECT_IN(mamp::Distance(after.at(k).gain * after.at(k).polarisation,
                                          before[k].gain * before[k].polarisation),
                           0,
                           1e-5);
            MAMP_EXPECT_IN(CalculateDistance(after[k].departure, before[k].departure) +
                               CalculateDistance(after[k].arrival, before[k].arrival),
                           0,
                           1e-5);
            MAMP_EXPECT_NEAR(after[k].delay, before[k].delay, 1e-16);
            MAMP_EXPECT_NEAR(after[k].doppler, before[k].doppler, 1e-5);
        }
        const Vector asked = anywhere();
        for (const Vector& user : table.GetUsers())
        {
            MAMP_EXPECT(CalculateDistance(asked, table.GetUsers()[table.FindUser(asked)]) <=
                        CalculateDistance(asked, user));
        }
    }
}

MAMP_TEST(ADamagedRowIsRefusedWithItsLine)
{
    for (const auto& [row, words] : std::vector<std::pair<std::string, std::string>>{
             {"0,0,10,30,0,2\n", "expected 13 fields, but found 6"},
             {"0,0,10,30,0,2,2e-7,-80,90,90,90,0,180,7\n", "expected 13 fields, but found 14"},
             {"0,0,10,30,0,2,2e-7,-80,90,90,90,0,\n", "aoa_zenith_deg is nan"},
             {"0,0,10,30,0,2,2e-7,,90,90,90,0,90\n", "gain_db and phase_deg must both be numbers"},
             {"0,0,10,30,0,2,2e-7,-80,x,90,90,0,90\n", "expected a finite number"},
             {"0,0,nan,30,0,2,2e-7,-80,0,90,90,0,90\n", "tx_z must be a number"},
             {"0,0,10,30,0,2,200,-80,0,90,90,0,90\n", "delay_s is 200"},
             {"0,0,10,30,0,2,2e-7,1e-4,0,90,90,0,90\n", "gain_db is 0.0001"},
             {"0,0,10,30,0,2,2e-7,-80,0,90,-15,0,90\n",
              "aod_zenith_deg is -15, but must be from 0 to 180; for an elevation"},
             {"0,0,10,0,0,10,2e-7,-80,0,90,90,0,90\n", "a path has both its ends at"},
             {"0,0,10,30,0,2,0,0,0,0,0,0,0\n", "delay_s and gain_db are both 0"},
             {"0,0,1e30,30,0,2,2e-7,-80,0,90,90,0,90\n", "the place"}})
    {
        const std::string rows = MampText('\n', GOOD_PATH, row);
        MAMP_EXPECT_ERROR("f, line 4: " + words, ReadPaths(rows));
    }
    MAMP_EXPECT_ERROR("line 4 repeats line 3", ReadPaths("\n" + GOOD_PATH + GOOD_PATH));
    MAMP_EXPECT_ERROR("has no path", ReadPaths("\n"));
    MAMP_EXPECT_ERROR("go together", ReadPaths(",gain_phi_to_phi_db\n"));
    MAMP_EXPECT_ERROR("two frequencies",
                      ReadPaths(",frequency\n0,0,10,30,0,2,2e-7,-80,0,0,90,0,90,3e9\n"));
    MAMP_EXPECT_WARNING("'gain_hh_db' is not used", ReadPaths(",gain_hh_db\n" + GOOD_PATH));
    MAMP_EXPECT_WARNING("its note says 2", ReadPaths("\n# paths: 2\n" + GOOD_PATH));
    for (const char* foreign : {"{\"TX\":0,\"RX\":1}\n", "# InSite\n1\n1 0\n", "\x80\x04\x95"})
    {
        MAMP_EXPECT_ERROR("utils/convert-rays", mamp::ParsePaths({"f", foreign}));
    }
    MAMP_EXPECT_ERROR("utils/convert-rays", MampRayFile::Load("."));
    MAMP_EXPECT_ERROR("give it to --rays",
                      MampChannelFile::Load(WriteFile("paths.csv", PATH_HEADER), 2));
}

MAMP_TEST(ATablePastTheLimitIsRefusedUnread)
{
    const std::string dictionary =
        "{'descr': '<f4', 'fortran_order': False, 'shape': (10000001, 13), }\n";
    const std::string start = std::string("\x93NUMPY\1") + '\0' +
                              static_cast<char>(dictionary.size()) + '\0' + dictionary;
    const std::string path = WriteFile("paths.npy", start);
    std::filesystem::resize_file(path, start.size() + 520000052);
    MAMP_EXPECT_ERROR("the limit is 10000000", MampRayFile::Load(path));
    std::filesystem::resize_file(path, MampLimits::PATH_BYTES + 1);
    MAMP_EXPECT_ERROR("the limit for a table of paths", MampRayFile::Load(path));
    std::filesystem::remove(path);
}

/** @return the doubts about a street whose rays are changed, and that states a frequency */
std::string
DoubtStreet(const std::function<void(MampRay&)>& change, double stated = 28e9)
{
    const MampRayTable street = MampStreet{28e9, 60, 24, 4, {{7, -9, 6}}}.Trace();
    MampRayTable table;
    table.frequency = stated;
    for (size_t user = 0; user < street.GetUsers().size(); ++user)
    {
        std::vector<MampRay> rays = street.GetRays(0, user);
        std::for_each(rays.begin(), rays.end(), change);
        table.Add(street.GetSites()[0], street.GetUsers()[user], rays);
    }
    std::string doubts;
    for (const std::string& doubt : MampRayFile::Check(table))
    {
        doubts += doubt + '\n';
    }
    return doubts;
}

MAMP_TEST(DirectPathsShowEachBrokenConvention)
{
    const auto asIs = [](MampRay&) {};
    const auto turn = [](MampRay& ray, double frequency) {
        ray.gain *= std::polar(1.0, 2 * M_PI * frequency * ray.delay);
    };
    const auto dipole = [](const Vector& way) {
        return 1.281 * std::cos(M_PI_2 * way.z) / std::hypot(way.x, way.y);
    };
    MAMP_EXPECT(DoubtStreet(asIs) == "");
    // A tracer's light may be that in air.
    MAMP_EXPECT(DoubtStreet([&](MampRay& ray) { turn(ray, -28e9 * 3e-4); }) == "");
    for (const auto& [doubts, words, count] :
         std::vector<std::tuple<std::string, std::string, size_t>>{
             {DoubtStreet(asIs, 60e9), "those of 28 GHz, not of the stated 60 GHz", 1},
             {DoubtStreet(asIs, 0), "those of 28 GHz", 1},
             {DoubtStreet([](MampRay& ray) { ray.gain = std::conj(ray.gain); }), "--conjugate", 1},
             {DoubtStreet([&](MampRay& ray) { turn(ray, 28e9); }), "--add-carrier-phase", 1},
             {DoubtStreet([](MampRay& ray) {
                  ray.gain = std::polar(std::abs(ray.gain), std::arg(ray.gain) * M_PI / 180);
              }),
              "--phase-radians",
              1},
             {DoubtStreet([](MampRay& ray) { ray.gain *= 10; }), "(--power=20,", 1},
             {DoubtStreet(
                  [&](MampRay& ray) { ray.gain *= dipole(ray.departure) * dipole(ray.arrival); }),
              "dipole at each end built in, and a power of 0 dB",
              1},
             {DoubtStreet([](MampRay& ray) { ray.arrival = Vector() - ray.arrival; }),
              "--forward-arrival",
              2},
             {DoubtStreet([](MampRay& ray) { std::swap(ray.arrival, ray.departure); }),
              "--swap-angles",
              4},
             {DoubtStreet([](MampRay& ray) { ray.departure.y *= -1; }), "(--clockwise)", 1},
             {DoubtStreet([](MampRay& ray) { std::swap(ray.departure.x, ray.departure.y); }),
              "compass",
              1},
             {DoubtStreet([](MampRay& ray) {
                  ray.departure = {ray.departure.y, -ray.departure.x, ray.departure.z};
              }),
              "as 90 + x",
              1},
             {DoubtStreet([](MampRay& ray) { ray.departure.z *= -1; }), "counts up from -z", 1},
             {DoubtStreet([](MampRay& ray) { ray.polarisation(1, 1) = 1; }), "phi_to_phi", 1},
             {DoubtStreet([](MampRay& ray) { ray.delay += 1e-8; }), "3 m longer", 1},
             {DoubtStreet([](MampRay& ray) { ray.delay *= 1000; }), "take 1000 times", 1}})
    {
        const std::string said = MampText(words, " in: ", doubts);
        NS_TEST_EXPECT_MSG_EQ((mamp::Count(doubts, words) > 0), true, said);
        NS_TEST_EXPECT_MSG_EQ(mamp::Count(doubts, "\n"), count, said);
    }
}

MAMP_TEST(EachSiteIsCheckedAndGrazingPathsAreNotDirect)
{
    const MampStreet street{3.5e9, 800, 8, 4, {{-390, -3, 6}, {390, 1, 6}}};
    const MampRayTable whole = street.Trace();
    const auto doubt =
        [&](const std::function<void(size_t, Vector&, std::vector<MampRay>&)>& change) {
            MampRayTable table;
            table.frequency = street.frequency;
            for (size_t link = 0; link < 2 * whole.GetUsers().size(); ++link)
            {
                Vector place = whole.GetUsers()[link / 2];
                std::vector<MampRay> rays = whole.GetRays(link % 2, link / 2);
                change(link % 2, place, rays);
                table.Add(street.sites[link % 2], place, rays);
            }
            const std::vector<std::string> doubts = MampRayFile::Check(table);
            return doubts.empty() ? "" : MampText(doubts.size(), ": ", doubts[0]);
        };
    // The middle two paths are the direct one and its bounce off the ground.
    MAMP_EXPECT(doubt([](size_t, Vector&, auto& rays) {
                    rays.erase(rays.begin() + 6, rays.begin() + 8);
                }) == "");
    const std::string weak =
        doubt([](size_t site, Vector&, auto& rays) { rays[6].gain *= site == 1 ? 0.1 : 1; });
    MAMP_EXPECT(mamp::Count(weak, "1: at site 2 of the 2, the direct paths are 20 dB weaker") ==
                1U);
    const std::string apart =
        doubt([](size_t site, Vector& place, auto&) { place.z += 1e-3 * site; });
    MAMP_EXPECT(mamp::Count(apart, "no user has paths from two sites") == 1U);
}

} // namespace
