// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-gain.h"

#include "mamp-quantizer.h"
#include "mamp-regions.h"

#include "ns3/mamp-decibel.h"
#include "ns3/mamp-dipole.h"
#include "ns3/mamp-statistics.h"

namespace ns3
{

namespace
{

MampGain
Summarize(const Eigen::VectorXd& gains)
{
    const double mean = gains.mean();
    if (gains.size() < 2 || mean <= 0)
    {
        return {MampToDb(mean), 0};
    }
    return {MampToDb(mean), 10 / M_LN10 * MampConfidence95(gains) / mean};
}

} // namespace

MampGain
MampGain::OfCodebook(const MampArray& array,
                     const MampCodebook& codebook,
                     const MampChannelSet& channels,
                     uint32_t threads)
{
    return Summarize(mamp::Quantize(channels, codebook.GetWeights(array), threads).gain);
}

MampGain
MampGain::OfUnlimitedFeedback(const MampCentroidSolver& solver, const MampChannelSet& channels)
{
    mamp::Members alone(channels.GetNumSamples());
    for (uint32_t sample = 0; sample < alone.size(); ++sample)
    {
        alone[sample] = {sample};
    }
    const std::vector<mamp::Solution> centroids =
        mamp::SolveRegions(solver, channels, alone, {}, 1);
    Eigen::VectorXd gains(centroids.size());
    for (size_t sample = 0; sample < centroids.size(); ++sample)
    {
        gains(sample) = mamp::REFERENCE_POWER * MampDipole::GetSelfImpedance().real() *
                        centroids[sample].eigenvalue;
    }
    return Summarize(gains);
}

} // namespace ns3
