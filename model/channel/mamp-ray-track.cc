// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ray-track.h"

namespace ns3::mamp
{

namespace
{

void
Shift(Direction& direction, double azimuth, double zenith)
{
    direction = {direction.azimuth + azimuth, direction.zenith + zenith};
    if (direction.zenith < 0 || direction.zenith > M_PI)
    {
        direction = Direction::Of(direction.GetVector()); // over the pole
    }
}

/** @return by how much a movement has shortened each path */
Eigen::VectorXd
GetShortening(const Paths& paths, const Movement& moved)
{
    return paths.departures.transpose().lazyProduct(moved.tx) +
           paths.arrivals.transpose().lazyProduct(moved.rx);
}

} // namespace

RayTrack::RayTrack(const Places& drawn, bool indoors)
    : m_drawn(drawn),
      m_indoors(indoors),
      m_aim(drawn.GetDirect().normalized())
{
}

const Places&
RayTrack::GetDrawn() const
{
    return m_drawn;
}

bool
RayTrack::HasTurned(const Places& present, double angle) const
{
    // Near the mast a short step is a wide turn in azimuth, and a level array sees just that.
    const Eigen::Vector3d direct = present.GetDirect();
    const double cross = m_aim.x() * direct.y() - m_aim.y() * direct.x();
    return std::abs(cross) > angle * m_aim.head<2>().dot(direct.head<2>()) ||
           (direct.normalized() - m_aim).norm() > angle;
}

void
RayTrack::Turn(Direction& departure, Direction& arrival) const
{
    Shift(departure, m_turn.azimuth, m_turn.zenith);
    Shift(arrival, m_turn.azimuth, m_indoors ? 0 : -m_turn.zenith);
}

Paths
RayTrack::Turn(Paths paths) const
{
    for (Eigen::Index c = 0; c < paths.delays.size(); ++c)
    {
        Direction departure = Direction::Of(paths.departures.col(c));
        Direction arrival = Direction::Of(paths.arrivals.col(c));
        Turn(departure, arrival);
        paths.departures.col(c) = departure.GetVector();
        paths.arrivals.col(c) = arrival.GetVector();
    }
    return paths;
}

void
RayTrack::Aim(const Places& present, const Paths& drawn, const Movement& moved)
{
    if (m_leads.size() == 0)
    {
        m_leads.setZero(drawn.delays.size());
    }
    m_leads += GetShortening(Turn(drawn), moved);
    m_aim = present.GetDirect().normalized();
    const Direction from = Direction::Of(m_drawn.GetDirect());
    const Direction to = Direction::Of(m_aim);
    m_turn = {to.azimuth - from.azimuth, to.zenith - from.zenith};
    m_leads -= GetShortening(Turn(drawn), moved);
}

void
RayTrack::Apply(Drop& drop, double carrier) const
{
    if (m_leads.size() == 0)
    {
        return;
    }
    drop.paths = Turn(std::move(drop.paths));
    for (Ray& ray : drop.rays)
    {
        Turn(ray.departure, ray.arrival);
        for (double& phase : ray.phases)
        {
            phase += 2 * M_PI * m_leads(ray.cluster) * carrier / STOCK_SPEED_OF_LIGHT;
        }
    }
}

} // namespace ns3::mamp
