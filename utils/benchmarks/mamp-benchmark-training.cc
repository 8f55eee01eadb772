// SPDX-License-Identifier: GPL-2.0-or-later

// Times the reference training job beside NumPy and beside Algorithm 1 as printed.

#include "../../model/common/mamp-kernels.h"
#include "../../model/io/mamp-external-program.h"
#include "../../model/io/mamp-input.h"
#include "mamp-benchmark.h"

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

#include <Eigen/Dense>

using namespace ns3;

namespace
{

/** A training job on i.i.d. channels. */
struct Job
{
    uint32_t active{2};
    uint32_t parasitic{16};
    uint32_t maxOn{6};
    uint32_t bits{11};
    uint32_t samples{200000};
    uint32_t iterations{3};
    std::string algorithm{"exhaustive"};

    MampArray MakeArray() const
    {
        return MampArray(MampGeometry::Rings(active, parasitic));
    }

    MampChannelSet Draw() const
    {
        return std::move(CreateObject<MampIidChannelSource>()
                             ->Draw({MakeArray().GetGeometry()}, {samples})
                             .front());
    }
};

/** The time includes preparing the solver and the start, but not drawing the samples. */
mamp::Cost
RunOurs(const Job& job, uint32_t threads = 0)
{
    return mamp::InOwnProcess([&] {
        const MampChannelSet channels = job.Draw();
        double gainDb = 0;
        const double seconds = mamp::TimeWork([&] {
            const auto solver = MampCentroidSolver::CreateByName(job.algorithm);
            solver->Prepare(job.MakeArray(), job.maxOn, 1U << job.bits, threads);
            gainDb = MampLloyd(*solver, {job.iterations, 0, 1}).Train(channels, job.bits).gainDb;
        });
        return mamp::Cost{seconds, gainDb};
    });
}

mamp::Cost
RunNumpy(const Job& job, const std::string& script)
{
    const mamp::ExternalProgram python("python3", "the NumPy baseline");
    MampChannelFile::Save(python.GetPath("channels.npy"), job.Draw());
    MampChannelSet impedance(1, job.active + job.parasitic, job.active + job.parasitic);
    impedance.SetSample(0, job.MakeArray().GetCoupling().GetImpedance());
    MampChannelFile::Save(python.GetPath("impedance.npy"), impedance);
    python.Run({script, MampText(job.maxOn), MampText(job.bits), MampText(job.iterations)});
    mamp::Cost cost{};
    std::istringstream(mamp::Input::Read(python.GetPath("result.txt")).bytes) >> cost.seconds >>
        cost.result >> cost.megabytes;
    return cost;
}

/** @return the printed algorithm's centroid steps alone, timed on a few regions and scaled up */
double
EstimatePrinted(const Job& job)
{
    constexpr uint32_t regions = 16;
    const MampArray array = job.MakeArray();
    const Eigen::MatrixXcd& z = array.GetCoupling().GetImpedance();
    const Eigen::MatrixXcd resistance = z.real().cast<std::complex<double>>();
    const MampChannelSet channels = Job{job.active, job.parasitic, 0, 0, regions}.Draw();
    const std::vector<MampSwitches> states = MampListStates(job.parasitic, job.maxOn);
    double best = 0;
    const double seconds = mamp::TimeWork([&] {
        for (uint32_t region = 0; region < regions; ++region)
        {
            const Eigen::MatrixXcd covariance =
                channels.GetSample(region).adjoint() * channels.GetSample(region);
            for (const MampSwitches& state : states)
            {
                Eigen::MatrixXcd loaded = z.bottomRightCorner(job.parasitic, job.parasitic);
                for (uint32_t k = 0; k < job.parasitic; ++k)
                {
                    loaded(k, k) += array.GetLoads().GetImpedance(k, state[k]);
                }
                Eigen::MatrixXcd u = Eigen::MatrixXcd::Identity(z.rows(), job.active);
                u.bottomRows(job.parasitic) =
                    -loaded.partialPivLu().solve(z.bottomLeftCorner(job.parasitic, job.active));
                const Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXcd> solver(
                    u.adjoint() * covariance * u,
                    u.adjoint() * resistance * u,
                    Eigen::EigenvaluesOnly);
                best = std::max(best, solver.eigenvalues().maxCoeff());
            }
        }
    });
    MampRequire(best > 0, "the printed algorithm found nothing");
    return seconds / regions * (1U << job.bits) * job.iterations;
}

void
Measure(int argc, char** argv)
{
    std::string script;
    MampCommandLine cmd(__FILE__, "Time codebook training.");
    cmd.Add("numpy", "Full path of lloyd_numpy.py; empty to leave NumPy out", script);
    cmd.Parse(argc, argv);

    MampTable table({"job", "seconds", "over_ours", "memory_mb", "gain_db"});
    const auto add =
        [&](const std::string& name, const mamp::Cost& cost, const mamp::Cost* ours = nullptr) {
            table.AddRow({name,
                          cost.seconds,
                          ours ? MampTable::Cell(cost.seconds / ours->seconds) : "",
                          cost.megabytes > 0 ? MampTable::Cell(std::lround(cost.megabytes)) : "",
                          cost.result > 0 ? MampTable::Cell(cost.result) : ""});
        };
    const Job reference;
    const mamp::Cost ours = RunOurs(reference);
    add(MampText("reference job, ", mamp::GetKernels().name), ours, &ours);
    add("  one thread", RunOurs(reference, 1), &ours);
    for (size_t k = 1; k < mamp::GetSupportedKernels().size(); ++k)
    {
        mamp::UseKernels(mamp::GetSupportedKernels()[k]);
        add(MampText("  ", mamp::GetKernels().name), RunOurs(reference), &ours);
    }
    mamp::UseKernels(mamp::GetSupportedKernels().front());
    add("  ten times the samples", RunOurs({2, 16, 6, 11, 10 * reference.samples}), &ours);
    const Job four{4, 16};
    const mamp::Cost oursFour = RunOurs(four);
    const mamp::Cost large = RunOurs({4, 64, 64, 8, 38400, 20, "local-search"});
    // Last, because they raise this process's memory, which its children inherit.
    if (!script.empty())
    {
        add("  NumPy", RunNumpy(reference, script), &ours);
    }
    add("  as printed (scaled)", {EstimatePrinted(reference), 0}, &ours);
    add("the same for (4,16)", oursFour, &oursFour);
    add("  as printed (scaled)", {EstimatePrinted(four), 0}, &oursFour);
    add("(4,64), 8 bits, local-search, no cap, 20 iterations", large);
    table.Print(std::cout);
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Measure, argc, argv);
}
