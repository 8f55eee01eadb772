// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-gain.h"

#include "mamp-quantizer.h"
#include "mamp-regions.h"

#include "ns3/mamp-decibel.h"
#include "ns3/mamp-dipole.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

namespace ns3
{

namespace
{

MampGain
Summarize(const Eigen::VectorXd& gains)
{
    const double mean = gains.mean();
    const Eigen::Index count = gains.size();
    if (count < 2 || mean <= 0)
    {
        return {MampToDb(mean), 0};
    }
    const double halfWidth = gsl_cdf_tdist_Pinv(0.975, count - 1) *
                             gsl_stats_sd(gains.data(), 1, count) / std::sqrt(count);
    return {MampToDb(mean), 10 / M_LN10 * halfWidth / mean};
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
