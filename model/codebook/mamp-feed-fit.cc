// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-feed-fit.h"

#include "../common/mamp-parallel.h"
#include "mamp-quantizer.h"

#include "ns3/log.h"

namespace ns3::mamp
{

NS_LOG_COMPONENT_DEFINE("MampFeedFit");

namespace
{

constexpr int STEPS = 100;
constexpr uint32_t MOST_ROUNDS = 30;
/// Of the resistance. A match that is off by this much loses a ten-thousandth of a decibel.
constexpr double LEAST_STEP = 0.01;

void
SetFeed(MampCentroidSolver& solver, const MampFeed& feed, uint32_t bits)
{
    if (feed.GetName() != solver.GetArray().GetFeed().GetName())
    {
        const Stage quick(0, 0);
        solver.Prepare(solver.GetArray().WithFeed(feed),
                       solver.GetMaxOn(),
                       1U << bits,
                       solver.GetThreads());
    }
}

/** Train a codebook and fit the solver's feed to it, in turns, until the feed settles. */
void
Alternate(MampCentroidSolver& solver,
          const MampLloydSettings& settings,
          const MampChannelSet& channels,
          uint32_t bits)
{
    std::optional<MampCodebook> codebook;
    for (uint32_t round = 0; round < MOST_ROUNDS; ++round)
    {
        const Stage ofRound(1.0 * round / MOST_ROUNDS, (round + 1.0) / MOST_ROUNDS);
        const MampLloyd lloyd(solver, settings);
        codebook =
            (codebook ? lloyd.Refine(channels, *codebook) : lloyd.Train(channels, bits)).codebook;

        const Stage quick(1, 1);
        const MampArray array = solver.GetArray();
        const Partition partition =
            Quantize(channels, codebook->GetWeights(array), solver.GetThreads());
        Eigen::ArrayXd gains = Eigen::ArrayXd::Zero(codebook->GetSize());
        for (size_t sample = 0; sample < partition.region.size(); ++sample)
        {
            gains(partition.region[sample]) += partition.gain(sample);
        }
        const MampFeed feed = FitFeed(array, *codebook, gains);
        SetFeed(solver, feed, bits);
        if (!array.GetFeed().IsMatched() &&
            std::abs(feed.GetImpedance() - array.GetFeed().GetImpedance()) <
                LEAST_STEP * feed.GetImpedance().real())
        {
            return;
        }
    }
}

} // namespace

MampFeed
FitFeed(const MampArray& array, const MampCodebook& codebook, const Eigen::ArrayXd& gains)
{
    // Over a codeword's feeds: |v|^2, |i|^2 and i^H v. They give its power behind any source.
    Eigen::ArrayXd volts(codebook.GetSize());
    Eigen::ArrayXd amperes(codebook.GetSize());
    Eigen::ArrayXcd watts(codebook.GetSize());
    Eigen::ArrayXd power(codebook.GetSize());
    for (uint32_t index = 0; index < codebook.GetSize(); ++index)
    {
        const MampCodeword& codeword = codebook.Get(index);
        const Eigen::VectorXcd currents =
            array.GetCurrents(codeword).head(codeword.voltages.size());
        volts(index) = codeword.voltages.squaredNorm();
        amperes(index) = currents.squaredNorm();
        watts(index) = currents.dot(codeword.voltages);
        power(index) = array.GetAvailablePower(codeword);
    }

    // The tangent of 1 / power lies below it, and is largest in closed form, so no step loses gain.
    const Eigen::ArrayXd received = gains * power;
    std::complex<double> source;
    for (int step = 0; step < STEPS; ++step)
    {
        const Eigen::ArrayXd slopes = received / power.square();
        const double scale = (slopes * amperes).sum();
        const double reactance = -(slopes * watts.imag()).sum() / scale;
        source = {std::sqrt((slopes * volts).sum() / scale - reactance * reactance), reactance};
        power = (volts + std::norm(source) * amperes + 2 * (std::conj(source) * watts).real()) /
                (4 * source.real());
    }
    return MampFeed(
        {std::max(std::round(10 * source.real()), 1.0) / 10, std::round(10 * source.imag()) / 10});
}

MampArray
GuessFeed(const MampArray& array)
{
    const MampSwitches open(array.GetGeometry().GetNumParasitic());
    return array.GetFeed().IsBest()
               ? array.WithFeed(
                     MampFeed(std::conj(array.GetInputImpedance(open).diagonal().mean())))
               : array;
}

void
SearchFeed(MampCentroidSolver& solver,
           MampLloydSettings settings,
           const MampChannelSet& channels,
           uint32_t bits)
{
    settings.iterations = 1;
    settings.layers = 1;
    if (solver.GetMaxOn() == 0)
    {
        Alternate(solver, settings, channels, bits);
        return;
    }
    // With switches the gain can have several peaks. One lies near the match of the open ones, and
    // another near that of the states that would be best if mismatch were free.
    const std::vector<MampFeed> starts{solver.GetArray().GetFeed(), MampFeed()};
    std::optional<std::pair<double, MampFeed>> best;
    for (size_t k = 0; k < starts.size(); ++k)
    {
        const Stage ofStart(1.0 * k / starts.size(), (k + 1.0) / starts.size());
        SetFeed(solver, starts[k], bits);
        Alternate(solver, settings, channels, bits);
        // Both are judged after equal work.
        const Stage quick(1, 1);
        const double gainDb = MampLloyd(solver, settings).Train(channels, bits).gainDb;
        NS_LOG_INFO(gainDb << " dB behind " << solver.GetArray().GetFeed().GetName());
        if (!best || gainDb > best->first)
        {
            best.emplace(gainDb, solver.GetArray().GetFeed());
        }
    }
    SetFeed(solver, best->second, bits);
}

} // namespace ns3::mamp
