// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ray-model.h"

#include "mamp-release-check.h"

#include "ns3/channel-condition-model.h"
#include "ns3/mamp-error.h"
#include "ns3/node.h"
#include "ns3/object-factory.h"
#include "ns3/uinteger.h"
#include "ns3/uniform-planar-array.h"

#include <utility>

namespace ns3::mamp
{

namespace
{

/** @return which of a strong cluster's three parts has the ray of this number (TR 38.901
 * Table 7.5-5) */
[[maybe_unused]] uint32_t
GetSubCluster(size_t ray)
{
    if (ray >= 13 && ray <= 16)
    {
        return 2;
    }
    return ray >= 9 && ray <= 18 ? 1 : 0;
}

/** @return whether a link has a direct ray; from ns-3.49, one that enters a building has none */
template <typename Params>
auto
HasDirectRay(const Params& params, int /* preferred */) -> decltype(params.HasLosRay())
{
    return params.HasLosRay();
}

template <typename Params>
bool
HasDirectRay(const Params& params, long /* otherwise */)
{
    return params.m_losCondition == ChannelCondition::LOS;
}

} // namespace

void
RayModel::SetCorrected(bool corrected)
{
    m_corrected = corrected;
}

Time
RayModel::UpdateAfter(Time period, const LinkEnd& tx, const LinkEnd& rx)
{
    TimeValue own;
    GetAttribute("UpdatePeriod", own);
    SetAttribute("UpdatePeriod", TimeValue(period));
    Time drawn = Update(tx, rx);
    SetAttribute("UpdatePeriod", own);
    return drawn;
}

Time
RayModel::Renew(const LinkEnd& tx, const LinkEnd& rx)
{
    return UpdateAfter(TimeStep(1), tx, rx);
}

#if MAMP_NS3_MINOR < 36

Time
RayModel::Update(const LinkEnd& tx, const LinkEnd& rx)
{
    return GetChannel(tx.mobility, rx.mobility, tx.antenna, rx.antenna)->m_generatedTime;
}

void
RayModel::Forget()
{
    // Disposing is the only way to empty this release's private cache.
    const Ptr<ChannelConditionModel> condition = GetChannelConditionModel();
    SetChannelConditionModel(CreateObject<AlwaysLosChannelConditionModel>());
    DoDispose();
    SetChannelConditionModel(condition);
}

void
RayModel::Release(const LinkEnd& /* tx */, const LinkEnd& /* rx */)
{
}

Time
RayModel::Redraw(const LinkEnd& tx, const LinkEnd& rx)
{
    // Even rays of this instant are older than a negative period.
    return UpdateAfter(NanoSeconds(-1), tx, rx);
}

Drop
RayModel::GetDrop(const LinkEnd& /* tx */,
                  const LinkEnd& /* rx */,
                  const Eigen::Vector3d& /* direct */) const
{
    MampFail("this ns-3 release does not give out the rays of a drop");
}

#else

Time
RayModel::Update(const LinkEnd& tx, const LinkEnd& rx)
{
    if (!m_corrected)
    {
        m_corrected = HasCorrectedRays();
    }
    for (Ptr<PhasedArrayModel>& antenna : m_standIns)
    {
        if (!antenna)
        {
            antenna = CreateObjectWithAttributes<UniformPlanarArray>("NumRows",
                                                                     UintegerValue(1),
                                                                     "NumColumns",
                                                                     UintegerValue(1));
        }
    }
    const uint64_t key = GetKey(GetNodeId(tx), GetNodeId(rx));
    std::vector<std::array<double, 4>>& phases = m_phases[key];
    if (const auto known = m_channelParamsMap.find(key); known != m_channelParamsMap.end())
    {
        auto& clusters = known->second->m_clusterPhase;
        for (size_t k = 0; k < phases.size(); ++k)
        {
            clusters[k * clusters.size() / phases.size()].emplace_back(phases[k].begin(),
                                                                       phases[k].end());
        }
    }
    GetChannel(tx.mobility, rx.mobility, m_standIns[0], m_standIns[1]);
    ThreeGppChannelParams& params = *m_channelParamsMap.at(key);
    phases.clear();
    phases.reserve(params.m_clusterPhase.size() * params.m_clusterPhase[0].size());
    for (auto& cluster : params.m_clusterPhase)
    {
        for (const auto& ray : std::exchange(cluster, {}))
        {
            phases.push_back({ray[0], ray[1], ray[2], ray[3]});
        }
    }
    return params.m_generatedTime;
}

void
RayModel::Forget()
{
    m_channelParamsMap.clear();
    // Time stands still, so a real antenna's matrix must be made to look older than the new rays.
    for (auto& [key, matrix] : m_channelMatrixMap)
    {
        if (!m_standIns[0] || key != GetKey(m_standIns[0]->GetId(), m_standIns[1]->GetId()))
        {
            matrix->m_generatedTime = Time::Min();
        }
    }
}

void
RayModel::Release(const LinkEnd& tx, const LinkEnd& rx)
{
    const uint64_t key = GetKey(GetNodeId(tx), GetNodeId(rx));
    m_channelParamsMap.erase(key);
    m_phases.erase(key);
}

Time
RayModel::Redraw(const LinkEnd& tx, const LinkEnd& rx)
{
    Release(tx, rx);
    return Update(tx, rx);
}

Drop
RayModel::GetDrop(const LinkEnd& tx, const LinkEnd& rx, const Eigen::Vector3d& direct) const
{
    const auto stored =
        StaticCast<const ThreeGppChannelParams>(GetParams(tx.mobility, rx.mobility));
    const ThreeGppChannelParams& params = *stored;
    const bool los = HasDirectRay(params, 0);
    const bool corrected = m_corrected.value_or(false);
    const double k = los ? std::pow(10, params.m_K_factor / 10) : 0;

    const auto& phases = m_phases.at(GetKey(params.m_nodeIds.first, params.m_nodeIds.second));
    const size_t rays = phases.size() / params.m_clusterPhase.size();
    Drop drop;
    drop.rays.reserve(phases.size() + 1);
    uint32_t clusters = params.m_reducedClusterNumber;
    for (uint32_t n = 0; n < params.m_reducedClusterNumber; ++n)
    {
        const bool strong = n == params.m_cluster1st || n == params.m_cluster2nd;
        const double amplitude = std::sqrt(params.m_clusterPower[n] / rays / (k + 1));
        for (size_t m = 0; m < rays; ++m)
        {
            const double cross = amplitude / std::sqrt(params.m_crossPolarizationPowerRatios[n][m]);
            // The table counts rays from 1, and ns-3 before 3.49 from 0.
            const uint32_t part = strong ? GetSubCluster(corrected ? m + 1 : m) : 0;
            drop.rays.push_back({{params.m_rayAodRadian[n][m], params.m_rayZodRadian[n][m]},
                                 {params.m_rayAoaRadian[n][m], params.m_rayZoaRadian[n][m]},
                                 {amplitude, cross, cross, amplitude},
                                 phases[n * rays + m],
                                 part == 0 ? n : clusters + part - 1});
        }
        clusters += strong ? 2 : 0;
    }
    drop.paths = GetPaths(params, clusters);
    if (los)
    {
        const double phase = -2 * M_PI * direct.norm() / (STOCK_SPEED_OF_LIGHT / GetFrequency());
        const double amplitude = std::sqrt(k / (k + 1)) /
                                 std::pow(10, params.m_attenuation_dB[0] / (corrected ? 20 : 10));
        // Some releases round the azimuth of an Angles.
        const Angles out(Vector(direct.x(), direct.y(), direct.z()));
        const Angles back(Vector(-direct.x(), -direct.y(), -direct.z()));
        drop.rays.push_back({{out.GetAzimuth(), out.GetInclination()},
                             {back.GetAzimuth(), back.GetInclination()},
                             {amplitude, 0, 0, amplitude},
                             {phase, 0, 0, phase + M_PI},
                             0});
    }
    return drop;
}

#endif

} // namespace ns3::mamp
