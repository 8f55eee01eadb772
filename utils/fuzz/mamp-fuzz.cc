// SPDX-License-Identifier: GPL-2.0-or-later

// Feeds one parser, chosen by the program's name. Any outcome but a MampError or a finite result is
// a fault.

#include "../../model/io/mamp-far-field.h"
#include "../../model/io/mamp-measured-part.h"
#include "../../model/io/mamp-parsers.h"
#include "../../model/io/mamp-record-file.h"
#include "../../model/io/mamp-source-table.h"

#include "ns3/mamp-ray-file.h"

#include <cstdlib>
#include <map>

using namespace ns3;

namespace
{

using Parser = Eigen::MatrixXcd (*)(const std::string&);

// The seeds that utils/fuzz/run makes are for the (1,2) array at 2.4 GHz.
const std::map<std::string, Parser> PARSERS{
    {"codebook",
     [](const std::string& bytes) -> Eigen::MatrixXcd {
         return mamp::ParseCodebook({"f", bytes}).Get(0).voltages;
     }},
    {"coupling",
     [](const std::string& bytes) {
         return mamp::ParseCoupling({"f", bytes}, MampGeometry::Rings(1, 2), 2.4e9).GetImpedance();
     }},
    {"field",
     [](const std::string& bytes) -> Eigen::MatrixXcd {
         const mamp::EmbeddedPattern pattern = mamp::ParseFarField({"f", bytes}, 2.4e9).ports[0];
         Eigen::Matrix2Xcd fields;
         pattern.fields.GetFields({0.1 * bytes.size(), 0.01 * bytes.size()},
                                  pattern.rotation,
                                  fields);
         return fields;
     }},
    {"geometry",
     [](const std::string& bytes) -> Eigen::MatrixXcd {
         return mamp::ParseGeometry({"f", bytes}, 2.4e9, "").GetPositions();
     }},
    {"measured",
     [](const std::string& bytes) -> Eigen::MatrixXcd {
         std::vector parts{
             mamp::MeasuredPart("f.s2p",
                                mamp::ParseNetwork({"f.s2p", bytes}),
                                std::array{"", "", "series", "shunt"}.at(bytes.size() % 4))};
         mamp::MeasuredPart::Settle(parts);
         return Eigen::MatrixXcd::Constant(1, 1, mamp::InFile("f", [&] {
                                               return parts[0].GetImpedance(2.4e9);
                                           }));
     }},
    {"nec",
     [](const std::string& bytes) {
         return mamp::ParseNecCurrents({"f", bytes}, 2, 1);
     }},
    {"npy",
     [](const std::string& bytes) {
         const char* axes[]{"", "", "rx,tx,path,sample", "sample,sample,subcarrier,tx,reim"};
         return mamp::ParseNpy({"f", bytes}, 3, axes[bytes.size() % 4]).GetData();
     }},
    {"part",
     [](const std::string& bytes) -> Eigen::MatrixXcd {
         // The column "file" would open whatever path the fuzzer wrote.
         if (mamp::Lower(bytes).find("file") != std::string::npos ||
             bytes.find('\0') != std::string::npos)
         {
             return {};
         }
         return Eigen::MatrixXcd::Constant(1, 1, mamp::ParsePart({"f", bytes}, 2.4e9).maxVoltage);
     }},
    {"paths",
     [](const std::string& bytes) -> Eigen::MatrixXcd {
         const MampRayTable table = mamp::ParsePaths({"f", bytes});
         MampRayFile::Check(table);
         std::complex<double> sum = 0;
         for (const MampRay& ray : table.GetRays(0, table.FindUser({})))
         {
             sum += ray.gain * ray.polarisation.sum() + ray.delay + ray.doppler + ray.arrival.x +
                    ray.departure.z;
         }
         return Eigen::MatrixXcd::Constant(1, 1, sum);
     }},
    {"record",
     [](const std::string& bytes) -> Eigen::MatrixXcd {
         const mamp::RecordFile record = mamp::RecordFile::Parse({"f", bytes});
         return Eigen::MatrixXcd::Constant(1,
                                           1,
                                           record.Compare({}, "run file").back().Describe().size());
     }},
    {"sources",
     [](const std::string& bytes) -> Eigen::MatrixXcd {
         return mamp::ParseSources({"f", bytes}, 2.4e9).back().position;
     }},
    {"table",
     [](const std::string& bytes) {
         return mamp::ParseChannelTable({"f", bytes}, 2).GetData();
     }},
    {"touchstone", [](const std::string& bytes) {
         return mamp::ParsePorts({MampText("f.s", 1 + bytes.size() % 3, "p"), bytes}, 2.4e9)
             .impedance;
     }}};

Parser g_parser = nullptr;

} // namespace

extern "C" int
LLVMFuzzerInitialize(int* /* argc */, char*** argv)
{
    const std::string program = (*argv)[0];
    g_parser = PARSERS.at(program.substr(program.rfind('-') + 1));
    return 0;
}

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    try
    {
        if (!g_parser(std::string(data, data + size)).allFinite())
        {
            std::abort();
        }
    }
    catch (const MampError& error)
    {
        if (error.what()[0] != 'f')
        {
            std::abort(); // every message starts with the file's name
        }
    }
    return 0;
}
