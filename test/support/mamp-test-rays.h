// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TEST_RAYS_H
#define MAMP_TEST_RAYS_H

#include "mamp-test-network.h"

#include "ns3/mamp-ray-source.h"

namespace ns3::mamp
{

/// What a ray source does.
using Tracer = std::function<std::vector<MampRay>(const MampLinkEnds&)>;

/** @return a ray source that calls a function */
inline Ptr<MampRaySource>
MakeSource(Tracer tracer)
{
    struct Source : MampRaySource
    {
        std::vector<MampRay> GetRays(const MampLinkEnds& link) override
        {
            return tracer(link);
        }

        Tracer tracer;
    };

    const auto source = CreateObject<Source>();
    source->tracer = std::move(tracer);
    return source;
}

/** Give such a source to every channel that is made from now on, and to training. */
inline void
UseSource(Tracer tracer)
{
    Config::SetDefault("ns3::MampSpectrumChannel::RaySource",
                       PointerValue(MakeSource(std::move(tracer))));
}

/** @return the direct ray alone */
inline std::vector<MampRay>
TraceFreeSpace(const MampLinkEnds& link)
{
    return {MampRay::Along({link.gnb->GetPosition(), link.ue->GetPosition()}, link.frequency)};
}

/** @return a direct ray and three by fixed scatterers */
inline std::vector<MampRay>
TraceScatterers(const MampLinkEnds& link)
{
    std::vector<MampRay> rays = TraceFreeSpace(link);
    for (const Vector& corner : {Vector(40, 90, 8), Vector(120, -70, 3), Vector(-60, 10, 20)})
    {
        rays.push_back(MampRay::Along({link.gnb->GetPosition(), corner, link.ue->GetPosition()},
                                      link.frequency));
    }
    for (MampRay& ray : rays)
    {
        ray.gain *= std::pow(ray.delay / 1e-8, -0.85); // about as weak as in a street
    }
    return rays;
}

/** @return a small array whose weights change much across a carrier */
inline MampArray
MakeNarrowArray(uint32_t parasitic, double frequency = 2.4e9)
{
    const MampGeometry geometry = MampGeometry::Rings(2, parasitic, 0.2, 0.7);
    const MampCoupling::Sweep sweep = [geometry](double ratio) {
        return MampCoupling::InducedEmf(geometry.Scale(std::pow(ratio, 100)));
    };
    return {geometry, MampCoupling::InducedEmf(geometry).WithSweep(sweep), {0, -200}, frequency};
}

/** @return an antenna with an array */
inline Ptr<MampAntennaArray>
MakeAntenna(const MampArray& array)
{
    const auto antenna = CreateObject<MampAntennaArray>();
    antenna->SetArray(array);
    return antenna;
}

} // namespace ns3::mamp

#endif // MAMP_TEST_RAYS_H
