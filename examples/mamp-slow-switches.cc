// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

/** Each report has a CQI and the second RF chain's phase. Only some have a codeword too. */
struct Slow : MampFeedbackScheme
{
    static inline uint32_t every; ///< The reports from one codeword to the next
    uint32_t age{0};              ///< The reports since the last codeword

    static MampBeam Turn(const MampCellView& cell, uint32_t index, uint32_t step, uint32_t cqi)
    {
        const Eigen::Vector2cd chains(1, std::polar(1.0, step * M_PI / 4));
        return {index, cqi, 1, {cell.array.WeighChains(cell.codebook.Get(index), chains)}};
    }

    std::optional<MampBeam> Report(const MampUserView& user, MampFeedbackMessage& bits) override
    {
        age = user.last ? (age + 1) % every : 0;
        const uint32_t index = age == 0 ? user.ChooseCodeword(1).codeword : user.last->codeword;
        std::pair best{0.0, 0U};
        for (uint32_t step = 0; step < 8; ++step)
        {
            best = std::max(best, {user.GetSinr(Turn(user, index, step, 0)).mean(), step});
        }
        const uint32_t cqi = user.GetCqi(Turn(user, index, best.second, 0));
        bits.Write(best.second, 3);
        bits.Write(cqi, 4);
        bits.Write(age == 0 ? index : 0, age == 0 ? user.codebook.GetBits() : 0);
        return Turn(user, index, best.second, cqi);
    }

    std::optional<MampBeam> Read(const MampCellView& cell, MampFeedbackMessage& bits) override
    {
        const auto [step, cqi] = std::array{bits.Read(3), bits.Read(4)};
        const uint32_t old = cell.last ? cell.last->codeword : 0;
        return Turn(cell, bits.GetSize() > 7 ? bits.Read(bits.GetSize() - 7) : old, step, cqi);
    }
};

static void
Compare(int argc, char** argv)
{
    TypeId("Slow").SetParent<MampFeedbackScheme>().AddConstructor<Slow>();
    MampCommandLine cmd(__FILE__, "Report the switches slowly, and the weights quickly.");
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);
    const auto array = CreateObject<MampUmiStudy>()->Prepare()[0];
    MampTable table({"scheme", "period_ms", "feedback_bps", "throughput_mbps"});
    MampFigure figure;
    MampPanel& panel = figure.AddPanel("", "a user's feedback (bit/s)", "throughput (Mbit/s)");
    for (const uint32_t every : {0, 4, 16})
    {
        const std::string name = (Slow::every = every) ? MampText("1-in-", every) : "wideband";
        Config::SetDefault("ns3::MampUeNetDevice::Reporting", StringValue(every ? "Slow" : name));
        auto& curve = panel.Add(name, MampPanel::Style::MARKED_LINE).points;
        for (const int ms : {40, 20, 10, 5, 2})
        {
            Config::SetDefault("ns3::MampUeNetDevice::FeedbackPeriod", TimeValue(MilliSeconds(ms)));
            const MampResult run = CreateObject<MampUmiStudy>()->Run(array);
            curve.emplace_back(run.users[0].feedbackBps, run.throughputMbps);
            table.AddRow({name, ms, run.users[0].feedbackBps, run.throughputMbps});
        }
    }
    table.Print(std::cout);
    table.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Compare, argc, argv);
}
