// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-three-gpp-medium.h"

#include "../common/mamp-warn-once.h"
#include "mamp-ray-track.h"

namespace ns3::mamp
{

namespace
{

/// By how much the direct path turns before the rays follow. Private rays can only be drawn anew.
constexpr double TURNING_STEP = (RayModel::HAS_RAYS ? 1 : 5) * M_PI / 180;
/// Steps after which they are drawn anew, since each use of the rays goes through all.
constexpr size_t MOST_STEPS = RayModel::HAS_RAYS ? 360 : 0;

} // namespace

/** One link of the report's model. */
class ThreeGppMedium::Link : public Propagation
{
  public:
    Link(ThreeGppMedium& medium, uint64_t key)
        : m_medium(medium),
          m_loss{{key}}
    {
    }

    bool Follow(const Span& span, bool renews) override
    {
        if (m_medium.m_settings.isTraining)
        {
            m_medium.m_pathLoss.ForgetConditions();
        }
        const bool isOther =
            m_medium.m_pathLoss.Update(m_loss, span.user, span.places, span.gnb, span.ue);
        gainDb = m_loss.gainDb;
        condition = m_loss.condition;

        const bool isIndoors = condition.o2i == ChannelCondition::O2I;
        const Scenario::RayCorrelation& distances = m_medium.m_scenario.rayCorrelation;
        const double outdoors = condition.los ? distances.los : distances.nlos;
        const bool hasTurned = m_track.HasTurned(span.places, TURNING_STEP);
        if (m_sets == 0 || isOther || renews || (hasTurned && m_track.CountAims() == MOST_STEPS) ||
            span.places.GetDistanceFrom(m_track.GetDrawn()) >
                (isIndoors ? distances.o2i : outdoors))
        {
            ++m_sets;
            m_track = RayTrack(span.places, isIndoors);
            return true;
        }
        if (hasTurned)
        {
            m_track.Aim(span.places, span.moved);
        }
        return hasTurned;
    }

    Drop GetDrop() const override
    {
        Drop drop = m_medium.Draw(m_medium.Request(m_loss, m_sets - 1, m_track.GetDrawn()));
        m_track.Apply(drop, m_medium.m_settings.frequency);
        return drop;
    }

    std::optional<Scatter> GetScatter() const override
    {
        return m_medium.m_rays->GetScatter(m_medium.Request(m_loss, m_sets - 1, m_loss.places));
    }

    std::optional<Clusters> GetStockClusters(Ptr<PhasedArrayModel> gnb,
                                             Ptr<PhasedArrayModel> ue) const override
    {
        return m_medium.m_rays->DrawStock(m_medium.Request(m_loss, m_sets - 1, m_track.GetDrawn()),
                                          gnb,
                                          ue);
    }

  private:
    ThreeGppMedium& m_medium; ///< Whose link this is
    PathLoss::Link m_loss;    ///< With its condition
    uint64_t m_sets{0};       ///< How many sets of rays it has had
    RayTrack m_track;         ///< Turns the present set as the ends move
};

ThreeGppMedium::ThreeGppMedium(const MediumSettings& settings)
    : m_settings(settings),
      m_scenario(Scenario::Find(settings.scenario)),
      m_pathLoss(m_scenario, settings.frequency, settings.loss)
{
    MampRequire(settings.tables == "report" || settings.tables == "ns-3",
                "unknown ray tables '",
                settings.tables,
                "': expected report or ns-3");
    if (!RayModel::HAS_RAYS && settings.tables == "report")
    {
        NoteOnce(
            "ns-3.35 draws rays from its own tables, which depart from TR 38.901 in elevation");
    }
    m_rays->SetScenario(m_scenario.name);
    m_rays->SetFrequency(settings.frequency);
    hasRays = RayModel::HAS_RAYS;
    needsNodes = m_pathLoss.Asks();
}

RayRequest
ThreeGppMedium::Request(const PathLoss::Link& link, uint64_t set, const Places& places) const
{
    const Condition& condition = link.condition;
    // The stock model would give an indoor user in sight a direct ray, which the report does not.
    const bool hasDirectRay = condition.los && condition.o2i != ChannelCondition::O2I;
    RayRequest request{GetSubkey(~link.random.key, set), places, hasDirectRay, condition.o2i, {}};
    if (m_settings.isTraining)
    {
        request.key.reset(); // one stream serves all its drops, each of which is drawn once
    }
    if (m_settings.tables == "report")
    {
        const double frequency = std::max(m_settings.frequency, m_scenario.lowestSpreadFrequency);
        request.report = {frequency, {}};
        if (m_scenario.getZenith)
        {
            // In a city an indoor link goes by its outdoor part. RMa has a column for such links.
            request.report->zenith = m_scenario.getZenith(
                {places, frequency / 1e9, m_scenario.IsUrban() ? condition.los : hasDirectRay});
        }
    }
    return request;
}

Drop
ThreeGppMedium::Draw(const RayRequest& request)
{
    std::unique_lock lock(m_mutex);
    m_returned.wait(lock, [this] { return !m_idle.empty(); });
    const auto giveBack = [this](RayModel* model) {
        const std::lock_guard guard(m_mutex);
        m_idle.push_back(model);
        m_returned.notify_one();
    };
    const std::unique_ptr<RayModel, decltype(giveBack)> model(m_idle.back(), giveBack);
    m_idle.pop_back();
    lock.unlock();
    return model->Draw(request);
}

std::unique_ptr<Propagation>
ThreeGppMedium::Connect(uint64_t key)
{
    if (m_models.empty())
    {
        m_rays->Open(!m_settings.isTraining);
        while (m_models.size() < m_settings.threads)
        {
            m_idle.push_back(PeekPointer(
                m_models.emplace_back(m_settings.isTraining ? m_rays : m_rays->Clone())));
        }
    }
    return std::make_unique<Link>(*this, key);
}

double
ThreeGppMedium::GetGainDb(Ptr<MobilityModel> a, Ptr<MobilityModel> b)
{
    return m_pathLoss.Follow(a, b).gainDb;
}

int64_t
ThreeGppMedium::AssignStreams(int64_t stream)
{
    const int64_t used = m_settings.isTraining ? m_rays->AssignStreams(stream) : 0;
    return used + m_pathLoss.AssignStreams(stream + used);
}

PathLoss*
ThreeGppMedium::GetPathLoss()
{
    return &m_pathLoss;
}

} // namespace ns3::mamp
