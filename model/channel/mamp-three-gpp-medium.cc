// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-three-gpp-medium.h"

#include "mamp-ray-track.h"

#include "ns3/mamp-error.h"

namespace ns3::mamp
{

namespace
{

/// By how much the direct path turns before the rays follow. Private rays can only be drawn anew.
constexpr double TURNING_STEP = (RayModel::HAS_RAYS ? 1 : 5) * M_PI / 180;

} // namespace

/** One link of the report's model. */
class ThreeGppMedium::Link : public Propagation
{
  public:
    explicit Link(ThreeGppMedium& medium)
        : m_medium(medium)
    {
    }

    ~Link() override
    {
        Link::ForgetRays();
    }

    void FollowLoss(const Span& span) override
    {
        if (!m_loss.drawn)
        {
            MampRequire(!DEPARTS_FROM_LOWER_NODE_ID || GetNodeId(span.gnb) < GetNodeId(span.ue),
                        CREATE_GNBS_FIRST);
        }
        if (m_medium.m_isTraining)
        {
            m_medium.m_pathLoss.ForgetConditions();
        }
        m_isStale |=
            m_medium.m_pathLoss.Update(m_loss, span.user, span.gnb.mobility, span.ue.mobility);
        gainDb = m_loss.gainDb;
        condition = m_loss.condition;
    }

    bool FollowRays(const Span& span, Occasion occasion) override
    {
        const Change change = GetChange(span, occasion);
        const bool asksAnyway = occasion == Occasion::RENEWAL ||
                                (occasion != Occasion::MOVEMENT && m_medium.changesOnUse);
        if (change == Change::NONE && !asksAnyway)
        {
            return false;
        }
        // The stock model keeps a link's rays under its nodes' ids, which a script may change.
        const bool isNew = change == Change::REDRAW || GetNodeId(span.gnb) != GetNodeId(m_gnb) ||
                           GetNodeId(span.ue) != GetNodeId(m_ue);
        if (isNew)
        {
            ForgetRays();
            m_gnb.mobility = span.gnb.mobility;
            m_ue.mobility = span.ue.mobility;
        }
        const Time drawn = Draw(span, isNew, occasion == Occasion::RENEWAL);
        if (std::exchange(m_drawn, drawn) != drawn)
        {
            m_track = RayTrack(span.places, condition.o2i == ChannelCondition::O2I);
            m_isStale = false;
            return true;
        }
        if (change == Change::TURN)
        {
            m_track.Aim(span.places, GetDropAsDrawn().paths, span.moved);
        }
        return change == Change::TURN;
    }

    void ForgetRays() override
    {
        if (std::exchange(m_drawn, std::nullopt))
        {
            m_medium.m_rays->Release(m_gnb, m_ue);
        }
    }

    Drop GetDrop() const override
    {
        Drop drop = GetDropAsDrawn();
        m_track.Apply(drop, m_medium.m_rays->GetFrequency());
        return drop;
    }

    std::optional<Clusters> GetStockClusters(const Span& span) override
    {
        if (!m_drawn)
        {
            m_medium.m_rays->Forget();
        }
        Pin();
        return mamp::GetStockClusters(*m_medium.m_rays, span.gnb, span.ue);
    }

  private:
    /** What the rays need. */
    enum class Change
    {
        NONE,
        TURN,
        REDRAW
    };

    Change GetChange(const Span& span, Occasion occasion) const
    {
        if (!m_drawn || m_isStale || (occasion == Occasion::ANTENNAS && !RayModel::HAS_RAYS))
        {
            return Change::REDRAW;
        }
        if (occasion == Occasion::USE || occasion == Occasion::ANTENNAS)
        {
            return Change::NONE;
        }
        const Scenario::RayCorrelation& distances = m_medium.m_scenario.rayCorrelation;
        const double outdoors = condition.los ? distances.los : distances.nlos;
        if (span.places.GetDistanceFrom(m_track.GetDrawn()) >
            (condition.o2i == ChannelCondition::O2I ? distances.o2i : outdoors))
        {
            return Change::REDRAW;
        }
        if (m_track.HasTurned(span.places, TURNING_STEP))
        {
            return RayModel::HAS_RAYS ? Change::TURN : Change::REDRAW;
        }
        return Change::NONE;
    }

    /** Tell the stock model the condition of the link that it is about to be asked for. */
    void Pin() const
    {
        // The stock model gives an indoor user in sight a direct ray, which the report does not.
        m_medium.m_condition->Pin(condition.los && condition.o2i != ChannelCondition::O2I,
                                  condition.o2i);
    }

    /** Have the stock model draw anew, or follow its own rule. @return when it last drew */
    Time Draw(const Span& span, bool anew, bool renews) const
    {
        RayModel& model = *m_medium.m_rays;
        const auto draw = [&](const LinkEnd& gnb) {
            return anew     ? model.Redraw(gnb, span.ue)
                   : renews ? model.Renew(gnb, span.ue)
                            : model.Update(gnb, span.ue);
        };
        Pin();
        Time drawn = draw(span.gnb);
        for (const LinkEnd& sector : span.sectors)
        {
            drawn = Max(drawn, draw(sector));
        }
        return drawn;
    }

    Drop GetDropAsDrawn() const
    {
        return m_medium.m_rays->GetDrop(m_gnb, m_ue, m_track.GetDrawn().GetDirect());
    }

    ThreeGppMedium& m_medium;    ///< Whose link this is
    PathLoss::Link m_loss;       ///< With its condition
    std::optional<Time> m_drawn; ///< When the stock model made the rays; empty without rays
    bool m_isStale{false};       ///< Whether the condition has changed since
    LinkEnd m_gnb;               ///< The site that they were drawn for, without its antenna
    LinkEnd m_ue;                ///< The user that they were drawn for, without its antenna
    RayTrack m_track;            ///< Turns them as the ends move
};

ThreeGppMedium::ThreeGppMedium(const MediumSettings& settings)
    : m_scenario(Scenario::Find(settings.scenario)),
      m_isTraining(settings.isTraining),
      m_pathLoss(m_scenario, settings.frequency, settings.loss, settings.id)
{
    m_rays->SetScenario(m_scenario.name);
    m_rays->SetFrequency(settings.frequency);
    m_rays->SetChannelConditionModel(m_condition);
    hasRays = RayModel::HAS_RAYS;
    changesOnUse = HasUpdatePeriod(*m_rays);
}

std::unique_ptr<Propagation>
ThreeGppMedium::Connect()
{
    return std::make_unique<Link>(*this);
}

double
ThreeGppMedium::GetGainDb(Ptr<MobilityModel> a, Ptr<MobilityModel> b)
{
    return m_pathLoss.GetGainDb(a, b);
}

int64_t
ThreeGppMedium::AssignStreams(int64_t stream)
{
    // Seeded results depend on these two orders.
    if (m_isTraining)
    {
        const int64_t used = m_rays->AssignStreams(stream);
        return used + m_pathLoss.AssignStreams(stream + used);
    }
    const int64_t used = m_pathLoss.AssignStreams(stream);
    return used + m_rays->AssignStreams(stream + used);
}

PathLoss*
ThreeGppMedium::GetPathLoss()
{
    return &m_pathLoss;
}

} // namespace ns3::mamp
