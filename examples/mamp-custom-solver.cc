// SPDX-License-Identifier: GPL-2.0-or-later

// Adds a training algorithm from a script, and compares it with the module's own.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

/** Closes switches one at a time, each time the one that helps most on the exact model. */
class GreedySolver : public MampCentroidSolver
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("GreedySolver").SetParent<MampCentroidSolver>().AddConstructor<GreedySolver>();
        return tid;
    }

    MampSwitches Choose(const MampRegion& region) const override
    {
        MampSwitches best(GetArray().GetGeometry().GetNumParasitic());
        double bestValue = GetArray().GetCentroid(best, region.covariance).eigenvalue;
        for (uint32_t step = 0; step < GetMaxOn(); ++step)
        {
            const MampSwitches start = best;
            for (size_t k = 0; k < start.size(); ++k)
            {
                const MampSwitches trial = MampSwitches(start).set(k);
                const double value = GetArray().GetCentroid(trial, region.covariance).eigenvalue;
                if (value > bestValue)
                {
                    best = trial;
                    bestValue = value;
                }
            }
        }
        return best;
    }
};

NS_OBJECT_ENSURE_REGISTERED(GreedySolver);

static void
Compare(int argc, char** argv)
{
    MampCommandLine cmd(__FILE__, "Compare a solver of the script's own with the module's.");
    cmd.AddArrayFlags();
    cmd.AddTrainingFlags();
    cmd.AddCsvFlag();
    cmd.Parse(argc, argv);
    cmd.Forbid({"layers"}, "has no effect: beamforming gain is that of one layer");
    cmd.Forbid({"algorithm"}, "has no effect: every algorithm is run");

    const MampArray array = CreateObject<MampArrayHelper>()->Build();
    MampRequire(array.GetNumStates() == 2, "the greedy solver is for switches of two states");
    const auto trainer = CreateObject<MampCodebookHelper>();
    MampTable table({"algorithm", "gain_db"});
    for (const char* algorithm : {"GreedySolver", "perturbation", "local-search"})
    {
        trainer->SetAttribute("Algorithm", StringValue(algorithm));
        table.AddRow({algorithm, trainer->Evaluate(array, trainer->Train(array)).gainDb});
    }
    table.Print(std::cout);
    table.Save(cmd.GetCsvPath());
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Compare, argc, argv);
}
