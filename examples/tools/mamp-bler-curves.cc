// SPDX-License-Identifier: GPL-2.0-or-later

// The error model's code block error rate on a flat channel, for each MCS.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

static void
ShowCurves(int argc, char** argv)
{
    uint32_t tableNumber = 1;
    uint32_t bits = 2000;
    MampCommandLine cmd(__FILE__, "Tabulate the code block error rate against SNR for each MCS.");
    cmd.Add("mcsTable",
            "The MCS table of TS 38.214: 1 reaches 64QAM, and 2 reaches 256QAM",
            tableNumber);
    cmd.Add("codeBlockBits", "The size of the code block, in bits", bits);
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);
    MampRequire(tableNumber == 1 || tableNumber == 2, "--mcsTable must be 1 or 2");
    MampRequire(bits >= 24 && bits <= 8448,
                "--codeBlockBits must be from 24 to 8448, NR's largest code block");

    const auto model = CreateObject<MampLdpcErrorModel>();
    const std::vector<MampMcs>& table = MampMcs::GetTable(tableNumber);
    MampTable curves({"mcs", "snr_db", "bler"});
    MampTable summary({"mcs", "bits_per_symbol", "code_rate", "snr_db_at_10_percent"});
    MampFigure figure;
    MampPanel& panel =
        figure.AddPanel(MampText("MCS table ", tableNumber, ", code blocks of ", bits, " bits"),
                        "SNR (dB)",
                        "block error rate",
                        MampPanel::Axes::LOG_Y);
    panel.yMin = 1e-4;
    panel.yMax = 1;
    for (size_t index = 0; index < table.size(); ++index)
    {
        const MampMcs& mcs = table[index];
        const bool firstOfOrder =
            index == 0 || table[index - 1].modulationOrder != mcs.modulationOrder;
        const std::string modulation =
            mcs.modulationOrder == 2 ? "QPSK" : MampText(1U << mcs.modulationOrder, "QAM");
        MampPanel::Series& curve =
            panel.Add(firstOfOrder ? MampText(modulation, " from MCS ", index) : "",
                      MampPanel::Style::LINE,
                      mcs.modulationOrder / 2 - 1);
        double threshold = INFINITY;
        for (int tenths = -150; tenths <= 400; ++tenths)
        {
            const double snrDb = tenths / 10.0;
            const double bler = model->GetCodeBlockErrorRate(MampFromDb(snrDb), mcs, bits);
            curves.AddRow({index, snrDb, bler});
            threshold = bler <= 0.1 ? std::min(threshold, snrDb) : threshold;
            if (bler > 1e-8 && bler < 0.9999)
            {
                curve.points.emplace_back(snrDb, bler);
            }
        }
        summary.AddRow({index,
                        mcs.modulationOrder,
                        mcs.codeRate,
                        std::isfinite(threshold) ? MampTable::Cell(threshold) : "above 40"});
    }
    summary.Print(std::cout);
    curves.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(ShowCurves, argc, argv);
}
