// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ray-model.h"

#include "../common/mamp-keyed-random.h"
#include "mamp-release-check.h"

#include "ns3/double.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-error.h"
#include "ns3/rng-stream.h"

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

/** @return the directions about which a link's clusters leave and arrive @param offset of the
 * zenith, in degrees */
[[maybe_unused]] std::pair<Direction, Direction>
GetMiddles(const Eigen::Vector3d& direct, bool isIndoors, double offset)
{
    const auto [azimuth, zenith] = Direction::Of(direct);
    return {{azimuth, zenith + offset * M_PI / 180},
            {azimuth + M_PI, isIndoors ? M_PI_2 : M_PI - zenith}};
}

/** Reaches the generator behind a random variable, since SetStream() takes as long as a draw of
 * rays. */
struct Generator : RandomVariableStream
{
    static RngStream& Of(const RandomVariableStream& variable)
    {
        return *(variable.*&Generator::Peek)();
    }

    /** Restart a variable from a key, of which 40 bits count. */
    static void Seed(const RandomVariableStream& variable, uint64_t key)
    {
        constexpr uint32_t seeds = 4294944442; // below the lesser modulus of MRG32k3a
        new (&Of(variable)) RngStream(1 + (key >> 8) % seeds, 1 + (key & 0xff), 0);
    }
};

} // namespace

void
RayModel::SetCorrected(bool corrected)
{
    m_corrected = corrected;
}

void
RayModel::Open([[maybe_unused]] bool isKeyed)
{
    m_corrected = HasCorrectedRays();
    // From ns-3.47 the lower id is the base station's.
    m_ends = {MakeStandIn(0), MakeStandIn(1)};
    m_pinned = CreateObject<PinnedCondition>();
    SetChannelConditionModel(m_pinned);
#if MAMP_NS3_MINOR >= 36
    // A trial tells whether this release has mended the cross-polarisation.
    const auto kept = std::tuple(m_normalRv, m_uniformRv, m_uniformRvShuffle, m_uniformRvDoppler);
    MakeVariables();
    Place({0, {{0, 0, 10}, {50, 0, 1.5}}, false, ChannelCondition::O2O, {}}, true);
    const auto table = Create<ParamsTable>(*GetTable(m_ends[0], m_ends[1]));
    table->m_uXpr = 20;
    table->m_sigXpr = 0;
    m_key.reset();
    m_takesXprAsLinear = GenerateChannelParameters(m_pinned->answer, table, m_ends[0], m_ends[1])
                             ->m_crossPolarizationPowerRatios[0][0] > 1e3;
    if (!isKeyed)
    {
        std::tie(m_normalRv, m_uniformRv, m_uniformRvShuffle, m_uniformRvDoppler) = kept;
    }
#endif
}

void
RayModel::Pin(const RayRequest& request, bool seeds)
{
    m_pinned->answer->SetLosCondition(request.hasDirectRay ? ChannelCondition::LOS
                                                           : ChannelCondition::NLOS);
    m_pinned->answer->SetO2iCondition(request.o2i);
    m_report = request.report;
    m_key = seeds ? request.key : std::nullopt;
    if (m_key)
    {
        Seed(*m_key);
    }
}

void
RayModel::Place(const RayRequest& request, bool seeds)
{
    Pin(request, seeds);
    const auto& [gnb, ue] = request.places;
    m_ends[0]->SetPosition({gnb.x(), gnb.y(), gnb.z()});
    m_ends[1]->SetPosition({ue.x(), ue.y(), ue.z()});
}

Ptr<const MatrixBasedChannelModel::ChannelMatrix>
RayModel::GetChannel(Ptr<const MobilityModel> a,
                     Ptr<const MobilityModel> b,
                     Ptr<const PhasedArrayModel> aAntenna,
                     Ptr<const PhasedArrayModel> bAntenna)
{
#if MAMP_NS3_MINOR >= 36
    if (m_key)
    {
        const uint32_t first = a->GetObject<Node>()->GetId();
        const uint32_t second = b->GetObject<Node>()->GetId();
        m_channelParamsMap[GetKey(first, second)] =
            DEPARTS_FROM_LOWER_NODE_ID && first > second ? Generate(b, a) : Generate(a, b);
    }
#endif
    return MampThreeGppChannelModel::GetChannel(a, b, aAntenna, bAntenna);
}

#if MAMP_NS3_MINOR < 36

constexpr const char* NO_RAYS = "this ns-3 release does not give out the rays of a drop";

Ptr<RayModel>
RayModel::Clone() const
{
    return CopyObject<RayModel>(this);
}

void
RayModel::Seed(uint64_t key)
{
    AssignStreams(key >> 2);
}

Clusters
RayModel::DrawStock(const RayRequest& request, Ptr<PhasedArrayModel> tx, Ptr<PhasedArrayModel> rx)
{
    // A normal variable keeps a spare value when its stream is set, so a key needs a new model.
    Ptr<RayModel> model = this;
    if (request.key)
    {
        model = CreateObject<RayModel>();
        model->SetScenario(GetScenario());
        model->SetFrequency(GetFrequency());
    }
    else
    {
        DoDispose(); // the only way to empty this release's private cache
    }
    model->Open(bool(request.key));
    model->Place(request, true);
    return GetStockClusters(*model, {model->m_ends[0], tx}, {model->m_ends[1], rx});
}

Drop
RayModel::Draw(const RayRequest& /* request */)
{
    MampFail(NO_RAYS);
}

std::optional<Scatter>
RayModel::GetScatter(const RayRequest& /* request */)
{
    return std::nullopt;
}

Drop
RayModel::GetDrop(const LinkEnd& /* tx */, const LinkEnd& /* rx */) const
{
    MampFail(NO_RAYS);
}

#else

Ptr<RayModel>
RayModel::Clone() const
{
    const Ptr<RayModel> copy = CopyObject<RayModel>(this);
    copy->Open(true);
    return copy;
}

void
RayModel::MakeVariables()
{
    const IntegerValue fixed(0);
    m_normalRv = CreateObjectWithAttributes<NormalRandomVariable>("Stream",
                                                                  fixed,
                                                                  "Mean",
                                                                  DoubleValue(0),
                                                                  "Variance",
                                                                  DoubleValue(1));
    m_uniformRv = m_uniformRvShuffle = m_uniformRvDoppler =
        CreateObjectWithAttributes<UniformRandomVariable>("Stream", fixed);
}

void
RayModel::Seed(uint64_t key)
{
    // Normal values come in pairs. If one moves the generator, the other is left over.
    RngStream before(Generator::Of(*m_normalRv));
    m_normalRv->GetValue();
    if (RngStream(Generator::Of(*m_normalRv)).RandU01() != before.RandU01())
    {
        m_normalRv->GetValue();
    }
    Generator::Seed(*m_normalRv, GetSubkey(key, 0));
    Generator::Seed(*m_uniformRv, GetSubkey(key, 1));
}

template <typename... Arguments>
Ptr<const RayModel::ParamsTable>
RayModel::Correct(const Arguments&... arguments) const
{
    if (!m_report)
    {
        return ThreeGppChannelModel::GetThreeGppTable(arguments...);
    }
    // Each value is set, and none is shifted, so a release that has it right loses nothing.
    double& frequency = const_cast<RayModel*>(this)->m_frequency;
    const double carrier = std::exchange(frequency, m_report->frequency);
    const auto table = ConstCast<ParamsTable>(ThreeGppChannelModel::GetThreeGppTable(arguments...));
    frequency = carrier;
    if (const std::optional<Zenith>& zenith = m_report->zenith)
    {
        table->m_uLgZSD = zenith->mean;
        table->m_sigLgZSD = zenith->deviation;
        table->m_offsetZOD = zenith->offset;
    }
    if (m_takesXprAsLinear)
    {
        table->m_uXpr = 10 * std::log10(table->m_uXpr);
        table->m_sigXpr = 10 * std::log10(table->m_sigXpr);
    }
    return table;
}

#if MAMP_NS3_MINOR < 42

Ptr<const RayModel::ParamsTable>
RayModel::GetThreeGppTable(Ptr<const ChannelCondition> condition,
                           double gnbHeight,
                           double ueHeight,
                           double distance) const
{
    return Correct(condition, gnbHeight, ueHeight, distance);
}

Ptr<const RayModel::ParamsTable>
RayModel::GetTable(const Ptr<const MobilityModel>& tx, const Ptr<const MobilityModel>& rx) const
{
    const Places places{GetPlace(*tx), GetPlace(*rx)};
    const auto [low, high] = std::minmax(places.gnb.z(), places.ue.z());
    return GetThreeGppTable(m_pinned->answer, high, low, places.GetDirect().head<2>().norm());
}

#else

Ptr<const RayModel::ParamsTable>
RayModel::GetThreeGppTable(Ptr<const MobilityModel> a,
                           Ptr<const MobilityModel> b,
                           Ptr<const ChannelCondition> condition) const
{
    return Correct(a, b, condition);
}

Ptr<const RayModel::ParamsTable>
RayModel::GetTable(const Ptr<const MobilityModel>& tx, const Ptr<const MobilityModel>& rx) const
{
    return GetThreeGppTable(tx, rx, m_pinned->answer);
}

#endif

void
RayModel::MendAngles(ThreeGppChannelParams& params,
                     const std::array<double, 4>& middles,
                     uint64_t key) const
{
    KeyedRandom random{key};
    for (const auto& [index, rays] : {std::pair{+AOA_INDEX, &params.m_rayAoaRadian},
                                      {+ZOA_INDEX, &params.m_rayZoaRadian},
                                      {+AOD_INDEX, &params.m_rayAodRadian},
                                      {+ZOD_INDEX, &params.m_rayZodRadian}})
    {
        const bool isZenith = index == ZOA_INDEX || index == ZOD_INDEX;
        const auto wrap = [&](double angle) {
            const double within = angle - 2 * M_PI * std::rint(angle * (0.5 * M_1_PI));
            return isZenith ? std::abs(within) : within;
        };
        // Blockers have been applied to the arrivals as they are.
        const bool mayFlip = index != AOA_INDEX && !(index == ZOA_INDEX && m_blockage);
        std::vector<double>& centres = params.m_angle[index];
        size_t subCluster = params.m_reducedClusterNumber;
        for (size_t n = 0; n < params.m_reducedClusterNumber; ++n)
        {
            // ns-3 puts a cluster on the same side in all four angles, where step 7 draws each.
            const double centre = centres[n] * M_PI / 180;
            const double shift =
                random.GetUniform() < 0.5 && mayFlip ? 2 * (middles[index] - centre) : 0;
            for (double& angle : (*rays)[n])
            {
                // Before 3.49, a ray past a pole lands at the other, and turns one round in
                // azimuth.
                if (std::abs(wrap(angle - centre)) > M_PI_2)
                {
                    angle = isZenith ? M_PI - angle : angle + M_PI;
                }
                angle = wrap(angle + shift);
            }
            centres[n] = wrap(centre + shift) * 180 / M_PI;
            for (int part = 0; part < 2 && (n == params.m_cluster1st || n == params.m_cluster2nd);
                 ++part)
            {
                centres[subCluster++] = centres[n];
            }
        }
#if MAMP_NS3_MINOR >= 42
        for (size_t n = 0; n < centres.size(); ++n)
        {
            params.m_cachedAngleSincos[index][n] = {std::sin(centres[n] * M_PI / 180),
                                                    std::cos(centres[n] * M_PI / 180)};
        }
#endif
    }
}

Ptr<RayModel::ThreeGppChannelParams>
RayModel::Generate(Ptr<const MobilityModel> tx, Ptr<const MobilityModel> rx)
{
    const Ptr<const ParamsTable> table = GetTable(tx, rx);
    const Ptr<ThreeGppChannelParams> params =
        GenerateChannelParameters(m_pinned->answer, table, tx, rx);
    if (const std::optional<uint64_t> key = std::exchange(m_key, std::nullopt); key && m_report)
    {
        const auto [out, back] = GetMiddles(GetPlace(*rx) - GetPlace(*tx),
                                            m_pinned->answer->IsO2i(),
                                            table->m_offsetZOD);
        MendAngles(*params,
                   {back.azimuth, back.zenith, out.azimuth, out.zenith},
                   GetSubkey(*key, 2));
    }
    return params;
}

Drop
RayModel::Draw(const RayRequest& request)
{
    Place(request, true);
    return Read(*Generate(m_ends[0], m_ends[1]), request.places.GetDirect());
}

std::optional<Scatter>
RayModel::GetScatter(const RayRequest& request)
{
    if (m_blockage)
    {
        return std::nullopt;
    }
    Place(request, false);
    const Ptr<const ParamsTable> table = GetTable(m_ends[0], m_ends[1]);
    const double xprDb = m_takesXprAsLinear ? MampFromDb(table->m_uXpr) : table->m_uXpr;
    const double xprDeviationDb =
        m_takesXprAsLinear ? MampFromDb(table->m_sigXpr) : table->m_sigXpr;
    const auto [out, back] = GetMiddles(request.places.GetDirect(),
                                        request.o2i == ChannelCondition::O2I,
                                        table->m_offsetZOD);
    // The share that is scattered, as a mean over the K-factor.
    double scattered = request.hasDirectRay ? 0 : 1;
    for (size_t k = 0; k < NORMAL_NODES.size() && request.hasDirectRay; ++k)
    {
        scattered += NORMAL_NODES[k].second /
                     (1 + MampFromDb(table->m_uK + table->m_sigK * NORMAL_NODES[k].first));
    }
    // A spread counts the direct ray, so the scattered rays lie wider.
    const double wider = -0.5 * std::log10(scattered);
    return Scatter{
        {out,
         {table->m_uLgASD + wider, table->m_sigLgASD, table->m_cASD},
         {table->m_uLgZSD + wider, table->m_sigLgZSD, 0.375 * std::exp(M_LN10 * table->m_uLgZSD)},
         request.o2i == ChannelCondition::O2I ? 0 : 0.5}, // about as in Table 7.5-6

        {back,
         {table->m_uLgASA + wider, table->m_sigLgASA, table->m_cASA},
         {table->m_uLgZSA + wider, table->m_sigLgZSA, table->m_cZSA},
         0},
        1 - scattered,
        MampFromDb(M_LN10 / 20 * xprDeviationDb * xprDeviationDb - xprDb)};
}

Clusters
RayModel::DrawStock(const RayRequest& request, Ptr<PhasedArrayModel> tx, Ptr<PhasedArrayModel> rx)
{
    m_channelParamsMap.clear();
    // Time stands still, so a matrix must be made to look older than the new rays.
    for (auto& [key, matrix] : m_channelMatrixMap)
    {
        matrix->m_generatedTime = Time::Min();
    }
    Place(request, true);
    return GetStockClusters(*this, {m_ends[0], tx}, {m_ends[1], rx});
}

Drop
RayModel::GetDrop(const LinkEnd& tx, const LinkEnd& rx) const
{
    return Read(*StaticCast<const ThreeGppChannelParams>(GetParams(tx.mobility, rx.mobility)),
                GetPlace(*rx.mobility) - GetPlace(*tx.mobility));
}

Drop
RayModel::Read(const ThreeGppChannelParams& params, const Eigen::Vector3d& direct) const
{
    const bool los = HasDirectRay(params, 0);
    const double k = los ? std::pow(10, params.m_K_factor / 10) : 0;

    const size_t rays = params.m_clusterPhase[0].size();
    Drop drop;
    drop.rays.reserve(rays * params.m_reducedClusterNumber + 1);
    uint32_t clusters = params.m_reducedClusterNumber;
    for (uint32_t n = 0; n < params.m_reducedClusterNumber; ++n)
    {
        const bool strong = n == params.m_cluster1st || n == params.m_cluster2nd;
        const double amplitude = std::sqrt(params.m_clusterPower[n] / rays / (k + 1));
        for (size_t m = 0; m < rays; ++m)
        {
            const double cross = amplitude / std::sqrt(params.m_crossPolarizationPowerRatios[n][m]);
            const auto& phases = params.m_clusterPhase[n][m];
            // The table counts rays from 1, and ns-3 before 3.49 from 0.
            const uint32_t part = strong ? GetSubCluster(m_corrected ? m + 1 : m) : 0;
            drop.rays.push_back({{params.m_rayAodRadian[n][m], params.m_rayZodRadian[n][m]},
                                 {params.m_rayAoaRadian[n][m], params.m_rayZoaRadian[n][m]},
                                 {amplitude, cross, cross, amplitude},
                                 {phases[0], phases[1], phases[2], phases[3]},
                                 part == 0 ? n : clusters + part - 1});
        }
        clusters += strong ? 2 : 0;
    }
    drop.paths = GetPaths(params, clusters);
    if (los)
    {
        const double phase = -2 * M_PI * direct.norm() / (STOCK_SPEED_OF_LIGHT / GetFrequency());
        const double amplitude = std::sqrt(k / (k + 1)) /
                                 std::pow(10, params.m_attenuation_dB[0] / (m_corrected ? 20 : 10));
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
