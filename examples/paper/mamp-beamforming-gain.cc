// SPDX-License-Identifier: GPL-2.0-or-later

// The paper's Figures 8 and 9: beamforming gain against feedback bits, beside fully active arrays.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

#include <algorithm>

using namespace ns3;

namespace
{

using Style = MampPanel::Style;

/** Every combination of these is trained. */
struct Sweep
{
    std::vector<std::string> channels{"iid", "umi-nlos"};
    std::vector<uint32_t> parasitics{8, 16};
    std::vector<uint32_t> maxOns{1, 2, 4, 6};
    std::vector<std::string> algorithms{"exhaustive", "perturbation"};
    std::vector<uint32_t> bits{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
    std::string baselines{"2:12"};
    bool references{false};
};

/// The gain for each number of bits.
using Curve = std::map<uint32_t, MampGain>;

/** @return how many actives first reach a gain, interpolated between the baselines */
MampTable::Cell
GetWorth(const std::map<uint32_t, Curve>& baselines, uint32_t bits, double gainDb)
{
    std::optional<std::pair<double, double>> below;
    for (const auto& [active, curve] : baselines)
    {
        const double reached = curve.at(bits).gainDb;
        if (reached >= gainDb)
        {
            return below ? MampTable::Cell(below->first + (active - below->first) *
                                                              (gainDb - below->second) /
                                                              (reached - below->second))
                         : MampText("<", active);
        }
        below.emplace(active, reached);
    }
    return below ? MampText(">", below->first) : "";
}

void
Draw(MampPanel::Series& series, const Curve& curve, bool withErrors)
{
    for (const auto& [bits, gain] : curve)
    {
        series.points.emplace_back(bits, gain.gainDb);
        series.errors.resize(withErrors ? series.points.size() : 0, gain.ci95Db);
    }
}

bool
IsFile(const std::string& channel)
{
    return CreateObjectWithAttributes<MampCodebookHelper>("Channel", StringValue(channel))
        ->HasStoredChannels();
}

/** Runs a sweep into its tables and figure. */
class Study
{
  public:
    MampTable table{{"channel",
                     "active",
                     "parasitic",
                     "max_on",
                     "algorithm",
                     "bits",
                     "gain_db",
                     "ci95_db",
                     "worth_active",
                     "unlimited_gain_db",
                     "array"}};
    MampFigure figure;

    Study(Sweep sweep, bool ownArray)
        : m_sweep(std::move(sweep))
    {
        const auto arrays = CreateObject<MampArrayHelper>();
        for (const uint32_t parasitic : ownArray ? std::vector<uint32_t>{0} : m_sweep.parasitics)
        {
            MampRequire(parasitic <= MampLimits::ELEMENTS,
                        "--parasitic must be at most ",
                        MampLimits::ELEMENTS);
            if (!ownArray)
            {
                arrays->SetArrayAttribute("Parasitic", UintegerValue(parasitic));
            }
            m_geometries.push_back(m_arrays.emplace_back(arrays->Build()).GetGeometry());
        }
        for (const MampBaseline& baseline : MampBaseline::ParseList(m_sweep.baselines))
        {
            m_geometries.push_back(
                m_baselines.emplace_back(baseline.name, arrays->BuildBaseline(baseline.name))
                    .second.GetGeometry());
        }
    }

    /** Find any training that would be refused, before the first one starts. */
    void Check(const std::string& channel) const
    {
        const auto trainer = CreateObjectWithAttributes<MampCodebookHelper>(
            "Channel",
            StringValue(channel),
            "Bits",
            UintegerValue(m_sweep.bits.front()),
            "MaxOn",
            UintegerValue(*std::max_element(m_sweep.maxOns.begin(), m_sweep.maxOns.end())));
        MampRequire(!trainer->HasStoredChannels() || m_geometries.size() == 1,
                    "the channel '",
                    channel,
                    "' is not iid, umi-nlos, umi-los or umi. A file holds one array's channels: "
                    "give one --parasitic, and --baselines=none");
        for (const std::string& algorithm : m_sweep.algorithms)
        {
            trainer->SetAttribute("Algorithm", StringValue(algorithm));
            for (const MampArray& array : m_arrays)
            {
                trainer->Check(array);
            }
        }
    }

    void Run(const std::string& channel)
    {
        m_channel = channel;
        m_trainer = CreateObjectWithAttributes<MampCodebookHelper>("Channel", StringValue(channel));
        m_trainer->PlanSweep(m_geometries);
        m_baselineCurves.clear();
        for (const auto& [name, baseline] : m_baselines)
        {
            const Curve curve = Measure(name, baseline, 0, "exhaustive");
            if (baseline.GetFrontEnd())
            {
                m_rivalCurves[name] = curve;
                continue;
            }
            if (m_sweep.references)
            {
                Measure(name, baseline, 0, "dft");
            }
            m_baselineCurves[baseline.GetGeometry().GetNumActive()] = curve;
        }
        for (const MampArray& array : m_arrays)
        {
            RunArray(array);
        }
        if (m_arrays.empty())
        {
            AddPanel("fully active");
        }
    }

  private:
    MampPanel& AddPanel(const std::string& title)
    {
        MampPanel& panel =
            figure.AddPanel(title + ", " + m_channel, "feedback bits", "beamforming gain (dB)");
        for (const auto& [active, curve] : m_baselineCurves)
        {
            MampPanel::Series& series = panel.Add(panel.series.empty() ? "N fully active" : "",
                                                  Style::LINE,
                                                  MampPanel::GREY);
            Draw(series, curve, false);
            series.notes.resize(curve.size());
            // The larger arrays' curves lie too close to label them all.
            series.notes.back() = active < 7 || active % 2 == 0 ? MampText(active) : "";
        }
        int colour = m_sweep.maxOns.size();
        for (const auto& [name, curve] : m_rivalCurves)
        {
            Draw(panel.Add(name, Style::DASHED, colour++), curve, false);
        }
        return panel;
    }

    void RunArray(const MampArray& array)
    {
        MampPanel& panel = AddPanel(MampText("(",
                                             array.GetGeometry().GetNumActive(),
                                             ",",
                                             array.GetGeometry().GetNumParasitic(),
                                             ")"));
        for (size_t cap = 0; cap < m_sweep.maxOns.size(); ++cap)
        {
            for (size_t k = 0; k < m_sweep.algorithms.size(); ++k)
            {
                const Style style =
                    k == 0 ? Style::MARKED_LINE : (k == 1 ? Style::MARKED_DASHES : Style::DASHED);
                Draw(panel.Add(MampText(m_sweep.maxOns[cap], " on, ", m_sweep.algorithms[k]),
                               style,
                               cap),
                     Measure("mamp", array, m_sweep.maxOns[cap], m_sweep.algorithms[k]),
                     true);
            }
        }
    }

    Curve Measure(const std::string& name,
                  const MampArray& array,
                  uint32_t maxOn,
                  const std::string& algorithm)
    {
        const MampGeometry& geometry = array.GetGeometry();
        const bool dft = algorithm == "dft";
        std::cerr << MampText(m_channel,
                              ": (",
                              geometry.GetNumActive(),
                              ",",
                              geometry.GetNumParasitic(),
                              "), N_on ",
                              maxOn,
                              ", ",
                              algorithm,
                              "\n");
        m_trainer->SetAttribute("MaxOn", UintegerValue(maxOn));
        m_trainer->SetAttribute("Algorithm", StringValue(dft ? "exhaustive" : algorithm));
        Curve curve;
        for (const uint32_t bits : m_sweep.bits)
        {
            m_trainer->SetAttribute("Bits", UintegerValue(bits));
            curve[bits] =
                m_trainer->Evaluate(array,
                                    dft ? MampCodebook::Dft(array, bits) : m_trainer->Train(array));
        }
        const MampTable::Cell unlimited =
            m_sweep.references ? MampTable::Cell(m_trainer->EvaluateUnlimited(array).gainDb) : "";
        for (const auto& [bits, gain] : curve)
        {
            table.AddRow(
                {m_channel,
                 geometry.GetNumActive(),
                 geometry.GetNumParasitic(),
                 maxOn,
                 algorithm,
                 bits,
                 gain.gainDb,
                 gain.ci95Db,
                 array.GetNumSwitches() > 0 ? GetWorth(m_baselineCurves, bits, gain.gainDb) : "",
                 unlimited,
                 name});
        }
        return curve;
    }

    Sweep m_sweep;
    std::vector<MampArray> m_arrays;
    std::vector<std::pair<std::string, MampArray>> m_baselines;
    std::vector<MampGeometry> m_geometries;
    std::string m_channel;
    Ptr<MampCodebookHelper> m_trainer;
    std::map<uint32_t, Curve> m_baselineCurves;
    std::map<std::string, Curve> m_rivalCurves;
};

void
Measure(int argc, char** argv)
{
    Sweep sweep;
    std::string figure = "all";
    MampCommandLine cmd(__FILE__,
                        "Measure beamforming gain against feedback bits on separate test channels. "
                        "The defaults are the paper's study.");
    cmd.Add("figure", "The channels of the paper's figures to run: iid, umi or all", figure);
    cmd.Add("channel",
            "The list of channels to train and test on, in place of --figure",
            sweep.channels);
    cmd.Add("parasitic", "The list of numbers of parasitic elements; or none", sweep.parasitics);
    cmd.Add("maxOn", "The list of caps on closed switches", sweep.maxOns);
    cmd.Add("algorithm", "The list of algorithms that choose the switches", sweep.algorithms);
    cmd.Add("bits", "The list of numbers of feedback bits, as in 4,6,8 or 1:11", sweep.bits);
    cmd.Add("baselines",
            "The list of arrays to compare with: sizes of fully active ones, hybrid-N or select-N; "
            "or none",
            sweep.baselines);
    cmd.Add("references",
            "Add unlimited feedback, and DFT codebooks for the baselines",
            sweep.references);
    cmd.AddArrayFlags();
    cmd.AddTrainingFlags();
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);
    cmd.Forbid({"layers"}, "has no effect: beamforming gain is that of one layer");
    MampRequire(figure == "iid" || figure == "umi" || figure == "all",
                "--figure must be iid, umi or all");
    if (figure != "all")
    {
        cmd.Forbid({"channel"}, "cannot go with --figure");
        sweep.channels = {figure == "iid" ? "iid" : "umi-nlos"};
    }
    else if (cmd.IsSet("rays") && !cmd.IsSet("channel"))
    {
        sweep.channels = {"traced"};
    }
    if (std::count(sweep.channels.begin(), sweep.channels.end(), "traced") == 0)
    {
        cmd.WarnIfSet({"rays"}, "gives only the frequency, unless --channel lists traced");
    }
    if (cmd.IsSet("design") || cmd.IsSet("part") || cmd.IsSet("loads"))
    {
        const MampSettings settings = MampSettings::FromDefaults();
        const uint32_t maxOn = settings.Get<UintegerValue>("ns3::MampCodebookHelper::MaxOn");
        const auto algorithm = settings.Get<StringValue>("ns3::MampCodebookHelper::Algorithm");
        sweep.maxOns = cmd.IsSet("maxOn") ? sweep.maxOns : std::vector{maxOn};
        sweep.algorithms = cmd.IsSet("algorithm") ? sweep.algorithms : std::vector{algorithm};
    }
    if (sweep.channels == std::vector<std::string>{"iid"})
    {
        cmd.WarnIfSet({"scenario", "gnbHeight", "ueHeight"}, "has no effect on this channel");
    }
    if (std::none_of(sweep.channels.begin(), sweep.channels.end(), IsFile))
    {
        cmd.WarnIfSet({"channelAxes", "channelVariable"}, "has no effect without a channel file");
    }
    MampRequire(!sweep.channels.empty() && !sweep.maxOns.empty() && !sweep.algorithms.empty() &&
                    !sweep.bits.empty(),
                "--channel, --maxOn, --algorithm and --bits each need at least one value");
    // The largest codebook comes first, so that the others can use part of its samples.
    std::sort(sweep.bits.rbegin(), sweep.bits.rend());
    MampRequire(sweep.bits.front() <= MampLimits::BITS,
                "--bits must be at most ",
                MampLimits::BITS);
    MampRequire(*std::max_element(sweep.maxOns.begin(), sweep.maxOns.end()) <= MampLimits::ELEMENTS,
                "--maxOn must be at most ",
                MampLimits::ELEMENTS);

    const bool fromFile = cmd.IsSet("design") || cmd.IsSet("geometry") || cmd.IsSet("touchstone") ||
                          cmd.IsSet("couplingFile");
    Study study(sweep, fromFile && !cmd.IsSet("parasitic"));
    for (const std::string& channel : sweep.channels)
    {
        study.Check(channel);
    }
    const auto runAll = [&] {
        for (const std::string& channel : sweep.channels)
        {
            study.Run(channel);
        }
    };
    cmd.RunAndWrite(runAll, [&] {
        if (!CreateObject<MampArrayHelper>()->GetFeed().IsMatched())
        {
            std::cout << "gain_db is realised gain\n";
        }
        std::cout << "worth_active is the size of the fully active array with the same gain\n";
        study.table.Print(std::cout);
        study.table.Save(cmd.GetCsvPath());
        study.figure.Save(cmd.GetPlotPath());
    });
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Measure, argc, argv);
}
