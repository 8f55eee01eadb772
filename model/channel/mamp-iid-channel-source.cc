// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-iid-channel-source.h"

#include "../common/mamp-warn-once.h"

#include "ns3/random-variable-stream.h"
#include "ns3/uinteger.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>

#include <memory>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampIidChannelSource);

TypeId
MampIidChannelSource::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::MampIidChannelSource")
            .SetParent<MampChannelSource>()
            .SetGroupName("Mamp")
            .AddConstructor<MampIidChannelSource>()
            .AddAttribute(
                "ReceiveAntennas",
                "The number of antennas at the user, each of which is a row of every sample",
                UintegerValue(1),
                MakeUintegerAccessor(&MampIidChannelSource::m_receiveAntennas),
                MakeUintegerChecker<uint32_t>(1, MampLimits::ELEMENTS));
    return tid;
}

std::vector<MampChannelSet>
MampIidChannelSource::Draw(const std::vector<MampGeometry>& geometries,
                           const MampDrawRequest& request)
{
    // The ns-3 stream only seeds GSL's ziggurat, which is several times as fast.
    auto seeds = CreateObject<UniformRandomVariable>();
    seeds->SetStream(request.stream);
    const uint32_t seed = seeds->GetInteger(1, UINT32_MAX - 1);
    const std::unique_ptr<gsl_rng, decltype(&gsl_rng_free)> random(gsl_rng_alloc(gsl_rng_mt19937),
                                                                   gsl_rng_free);

    std::vector<MampChannelSet> sets;
    for (const MampGeometry& geometry : geometries)
    {
        if (geometry.HasPatterns() || geometry.FacesForward())
        {
            mamp::WarnOnce(
                "the iid channel ignores the patterns and how they overlap, so its gains "
                "are not this antenna's; use a 3GPP channel");
        }
        gsl_rng_set(random.get(), seed);
        MampChannelSet& set =
            sets.emplace_back(request.samples, m_receiveAntennas, geometry.GetNumElements());
        Eigen::MatrixXcd sample(m_receiveAntennas, geometry.GetNumElements());
        for (uint32_t index = 0; index < request.samples; ++index)
        {
            for (Eigen::Index n = 0; n < sample.size(); ++n)
            {
                sample(n) =
                    std::complex<double>{gsl_ran_gaussian_ziggurat(random.get(), M_SQRT1_2),
                                         gsl_ran_gaussian_ziggurat(random.get(), M_SQRT1_2)};
            }
            set.SetSample(index, sample);
        }
    }
    return sets;
}

} // namespace ns3
