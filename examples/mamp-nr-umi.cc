// SPDX-License-Identifier: GPL-2.0-or-later

// A MAMP array and fully active ones as the base stations' antennas in 5G-LENA, down and up.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

#include <ctime>

using namespace ns3;

namespace
{

void
AddStudyFlags(MampCommandLine& cmd)
{
    for (const auto& [flag, attribute] : std::vector<std::pair<std::string, std::string>>{
             {"codebook", "UmiStudy::CodebookFile"},
             {"baselines", "UmiStudy::Baselines"},
             {"baselineCodebooks", "UmiStudy::BaselineCodebooks"},
             {"subbands", "UmiStudy::Subbands"},
             {"duration", "UmiStudy::Duration"},
             {"warmUp", "UmiStudy::WarmUp"},
             {"ues", "LayoutHelper::Ues"},
             {"ueDesign", "Helper::UeDesign"},
             {"ueBits", "Helper::UeBits"},
             {"cells", "LayoutHelper::Cells"},
             {"layout", "LayoutHelper::Layout"},
             {"distance", "LayoutHelper::Distance"},
             {"speed", "LayoutHelper::Speed"},
             {"condition", "SpectrumChannel::Condition"},
             {"shadowing", "SpectrumChannel::Shadowing"},
             {"numerology", "SpectrumChannel::Numerology"},
             {"resourceBlocks", "SpectrumChannel::ResourceBlocks"},
             {"bandwidth", "SpectrumChannel::Bandwidth"},
             {"txPower", "GnbPhy::TxPower"},
             {"mcsTable", "GnbNetDevice::McsTable"},
             {"feedbackPeriod", "UeNetDevice::FeedbackPeriod"},
             {"feedbackDelay", "UeNetDevice::FeedbackDelay"},
             {"scheduler", "NrStudy::Scheduler"},
             {"pattern", "NrStudy::Pattern"},
             {"maxUePower", "NrStudy::MaxUePower"},
             {"uplink", "NrStudy::Uplink"}})
    {
        cmd.AddAttribute(flag, "ns3::Mamp" + attribute);
    }
}

void
Compare(int argc, char** argv)
{
    MampCommandLine cmd(__FILE__,
                        "Compare a MAMP array with fully active ones through the whole stack of "
                        "5G-LENA, both ways.");
    uint32_t stock = 0;
    bool timing = false;
    cmd.AddArrayFlags();
    cmd.AddTrainingFlags();
    AddStudyFlags(cmd);
    cmd.Add("stock", "Also run 5G-LENA's own array and beamforming with this many dipoles", stock);
    cmd.Add("timing", "Print the processor time of each simulation", timing);
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Declare(MampCommandLine::Trait::TESTS_NOTHING);
    cmd.Parse(argc, argv);
    const auto study = CreateObject<MampNrStudy>();
    study->Check();

    std::vector<MampNrReport::Run> runs;
    const auto measure = [&](const std::string& name, uint32_t chains, const auto& simulate) {
        const std::clock_t start = std::clock();
        runs.push_back({name, chains, simulate()});
        if (timing)
        {
            std::cout << name << " took " << 1.0 * (std::clock() - start) / CLOCKS_PER_SEC
                      << " s\n";
        }
    };
    // The arrays and codebooks are those of the module's own link.
    const std::vector<MampUmiStudy::Contender> contenders = CreateObject<MampUmiStudy>()->Prepare();
    const auto runAll = [&] {
        for (const MampUmiStudy::Contender& contender : contenders)
        {
            measure(contender.name, contender.array.GetNumChains(), [&] {
                return study->Run(contender);
            });
        }
        if (stock > 0)
        {
            measure(MampText("stock-", stock), stock, [&] { return study->RunStock(stock); });
        }
    };
    cmd.RunAndWrite(runAll, [&] {
        MampNrReport(cmd).WriteBothWays(
            runs,
            MampText(study->Describe(), "; ", contenders[0].codebook.GetBits(), "-bit codebooks"));
    });
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Compare, argc, argv);
}
