// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ray-source.h"

#include "mamp-scripted-medium.h"

#include "ns3/mamp-dipole.h"
#include "ns3/mamp-error.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampRaySource);

MampRay
MampRay::Along(const std::vector<Vector>& corners, double frequency)
{
    double length = 0;
    for (size_t k = 1; k < corners.size(); ++k)
    {
        length += CalculateDistance(corners[k - 1], corners[k]);
    }
    MampRequire(length > 0 && frequency >= 1e6,
                "a ray needs two places that differ, and a frequency in hertz, of at least 1e6");
    const double delay = length / MampDipole::SPEED_OF_LIGHT;
    return {delay,
            corners[1] - corners[0],
            corners[corners.size() - 2] - corners.back(),
            std::polar(1 / (4 * M_PI * frequency * delay), -2 * M_PI * frequency * delay)};
}

double
MampRay::GetPower() const
{
    return std::norm(gain) * polarisation.cwiseAbs2().maxCoeff();
}

TypeId
MampRaySource::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampRaySource").SetParent<Object>().SetGroupName("Mamp");
    return tid;
}

int64_t
MampRaySource::AssignStreams(int64_t /* stream */)
{
    return 0;
}

std::shared_ptr<mamp::Medium>
MampRaySource::Open(const mamp::MediumSettings& settings)
{
    return std::make_shared<mamp::ScriptedMedium>(this, settings, nullptr);
}

} // namespace ns3
