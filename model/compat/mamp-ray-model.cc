// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ray-model.h"

#include "ns3/channel-condition-model.h"
#include "ns3/mamp-error.h"

namespace ns3::mamp
{

Clusters
RayModel::DrawClusters(const LinkEnd& tx, const LinkEnd& rx)
{
#if MAMP_NS3_MINOR < 36
    // Disposing is the only way to empty this release's private cache.
    const Ptr<ChannelConditionModel> condition = GetChannelConditionModel();
    SetChannelConditionModel(CreateObject<AlwaysLosChannelConditionModel>());
    DoDispose();
    SetChannelConditionModel(condition);
#else
    m_channelParamsMap.clear();
    // Time stands still, so the matrix must be made to look older than the new parameters.
    for (auto& entry : m_channelMatrixMap)
    {
        entry.second->m_generatedTime = Time::Min();
    }
#endif
    return GetClusters(*this, tx, rx);
}

#if MAMP_NS3_MINOR < 36

Drop
RayModel::DrawRays(const LinkEnd& /* tx */, const LinkEnd& /* rx */)
{
    MampFail("this ns-3 release does not give out the rays of a drop");
}

#else

namespace
{

/** \return which of a strong cluster's three parts ns-3 puts a ray in (TR 38.901 Table 7.5-5) */
uint32_t
GetSubCluster(size_t ray)
{
    if (ray >= 13 && ray <= 16)
    {
        return 2;
    }
    return ray >= 9 && ray <= 18 ? 1 : 0;
}

} // namespace

Drop
RayModel::DrawRays(const LinkEnd& tx, const LinkEnd& rx)
{
    // New parameters are no newer than the cached matrix, so the stock model skips the matrix.
    m_channelParamsMap.clear();
    GetMatrix(*this, tx, rx);
    const ThreeGppChannelParams& params = *m_channelParamsMap.begin()->second;
    const bool los = params.m_losCondition == ChannelCondition::LOS;
    const double k = los ? std::pow(10, params.m_K_factor / 10) : 0;

    Drop drop;
    drop.rays.reserve(params.m_reducedClusterNumber * params.m_clusterPhase[0].size() + 1);
    uint32_t clusters = params.m_reducedClusterNumber;
    for (uint32_t n = 0; n < params.m_reducedClusterNumber; ++n)
    {
        const bool strong = n == params.m_cluster1st || n == params.m_cluster2nd;
        const size_t rays = params.m_clusterPhase[n].size();
        const double amplitude = std::sqrt(params.m_clusterPower[n] / rays / (k + 1));
        for (size_t m = 0; m < rays; ++m)
        {
            const uint32_t part = strong ? GetSubCluster(m) : 0;
            drop.rays.push_back({params.m_rayAodRadian[n][m],
                                 params.m_rayZodRadian[n][m],
                                 params.m_rayAoaRadian[n][m],
                                 params.m_rayZoaRadian[n][m],
                                 amplitude,
                                 params.m_clusterPhase[n][m][0],
                                 part == 0 ? n : clusters + part - 1});
        }
        clusters += strong ? 2 : 0;
    }
    drop.delays.assign(params.m_delay.begin(), params.m_delay.begin() + clusters);
    if (los)
    {
        const Angles out(rx.mobility->GetPosition(), tx.mobility->GetPosition());
        const Angles back(tx.mobility->GetPosition(), rx.mobility->GetPosition());
        const double wavelength = 3e8 / GetFrequency(); // ns-3's own speed of light
        drop.rays.push_back({out.GetAzimuth(),
                             out.GetInclination(),
                             back.GetAzimuth(),
                             back.GetInclination(),
                             std::sqrt(k / (k + 1)) / std::pow(10, params.m_attenuation_dB[0] / 10),
                             -2 * M_PI * tx.mobility->GetDistanceFrom(rx.mobility) / wavelength,
                             0});
    }
    return drop;
}

#endif

} // namespace ns3::mamp
