// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-traced-ray-source.h"

#include "../common/mamp-quantity.h"
#include "../common/mamp-shuffle.h"
#include "../common/mamp-warn-once.h"
#include "mamp-medium.h"
#include "mamp-placement.h"

#include "ns3/double.h"
#include "ns3/mamp-dipole.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampTracedRaySource);

TypeId
MampTracedRaySource::GetTypeId()
{
    using Self = MampTracedRaySource;
    static TypeId tid =
        TypeId("ns3::MampTracedRaySource")
            .SetParent<MampRaySource>()
            .SetGroupName("Mamp")
            .AddConstructor<Self>()
            .AddAttribute("Reach",
                          "The greatest distance of a user from the nearest traced place, in m; a "
                          "greater one is an error",
                          DoubleValue(5),
                          MakeDoubleAccessor(&Self::m_reach),
                          mamp::MakeQuantityChecker("m", 0.001, 1e5))
            .AddAttribute("TestShare",
                          "The share of the table's users that is kept from training, for tests "
                          "and for the link",
                          DoubleValue(0.2),
                          MakeDoubleAccessor(&Self::m_testShare),
                          MakeDoubleChecker<double>(0, 1));
    return tid;
}

void
MampTracedRaySource::SetTable(MampRayTable table)
{
    MampRequire(table.CountPaths() > 0, table.name, " has no path");
    MampRequire(table.frequency == 0 || (table.frequency >= 1e6 && table.frequency <= 1e15),
                "the frequency of ",
                table.name,
                " is ",
                table.frequency,
                ", but must be in hertz");
    m_table = std::move(table);
    std::mt19937_64 random(1);
    m_order = mamp::PickDistinct(m_table.GetUsers().size(), m_table.GetUsers().size(), random);
    m_last.reset();
}

const MampRayTable&
MampTracedRaySource::GetTable() const
{
    MampRequire(!m_order.empty(),
                "a traced ray source needs its table or its file before it is used");
    return m_table;
}

size_t
MampTracedRaySource::CountTestUsers() const
{
    return std::lround(m_testShare * GetTable().GetUsers().size());
}

std::vector<uint32_t>
MampTracedRaySource::GetTrainingUsers() const
{
    return {m_order.begin(), m_order.end() - CountTestUsers()};
}

std::vector<uint32_t>
MampTracedRaySource::GetTestUsers() const
{
    return {m_order.end() - CountTestUsers(), m_order.end()};
}

std::vector<MampRay>
MampTracedRaySource::GetRays(const MampLinkEnds& link)
{
    const MampRayTable& table = GetTable();
    const Vector gnb = link.gnb->GetPosition();
    const Vector ue = link.ue->GetPosition();
    if (!m_last || !(m_last->first == ue))
    {
        m_last = {ue, table.FindUser(ue)};
    }
    const size_t site = table.FindSite(gnb);
    const Vector gnbStep = gnb - table.GetSites()[site];
    const Vector ueStep = ue - table.GetUsers()[m_last->second];
    MampRequire(gnbStep.GetLength() <= mamp::SITE_SIZE,
                table.name,
                " has no site within ",
                mamp::SITE_SIZE,
                " m of the sender at ",
                gnb,
                "; the nearest is at ",
                table.GetSites()[site]);
    MampRequire(ueStep.GetLength() <= m_reach,
                "the user at ",
                ue,
                " is ",
                ueStep.GetLength(),
                " m from the nearest place of ",
                table.name,
                ", and the limit is ",
                m_reach,
                " m. Lower --speed or --duration, trace more places, or raise "
                "ns3::MampTracedRaySource::Reach");
    const auto along = [](const Vector& a, const Vector& b) {
        return a.x * b.x + a.y * b.y + a.z * b.z;
    };
    std::vector<MampRay> rays = table.GetRays(site, m_last->second);
    double earliest = 0;
    for (MampRay& ray : rays)
    {
        const double sooner = (along(ray.departure, gnbStep) + along(ray.arrival, ueStep)) /
                              MampDipole::SPEED_OF_LIGHT;
        ray.gain *= std::polar(1.0, 2 * M_PI * link.frequency * sooner);
        ray.delay -= sooner;
        earliest = std::min(earliest, ray.delay);
    }
    for (MampRay& ray : rays)
    {
        ray.delay -= earliest; // some tables count delays from the first path
    }
    return rays;
}

std::shared_ptr<mamp::Medium>
MampTracedRaySource::Open(const mamp::MediumSettings& settings)
{
    const MampRayTable& table = GetTable();
    const double gigahertz = settings.frequency / 1e9;
    if (table.frequency == 0)
    {
        mamp::WarnOnce(table.name,
                       " does not say its frequency, and is taken as traced at the carrier of ",
                       gigahertz,
                       " GHz");
    }
    else if (std::abs(settings.frequency / table.frequency - 1) > 1e-3)
    {
        mamp::WarnOnce(table.name,
                       " was traced at ",
                       table.frequency / 1e9,
                       " GHz, but the array is for ",
                       gigahertz,
                       " GHz. The paths keep their gains and phases, so the path loss is not that "
                       "of this carrier");
    }
    return MampRaySource::Open(settings);
}

} // namespace ns3
