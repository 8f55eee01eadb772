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
RayTrack::Turn(Direction& departure, Direction& arrival, const Direction& turn) const
{
    Shift(departure, turn.azimuth, turn.zenith);
    Shift(arrival, turn.azimuth, m_indoors ? 0 : -turn.zenith);
}

Paths
RayTrack::Turn(Paths paths, const Direction& turn) const
{
    for (Eigen::Index c = 0; c < paths.delays.size(); ++c)
    {
        Direction departure = Direction::Of(paths.departures.col(c));
        Direction arrival = Direction::Of(paths.arrivals.col(c));
        Turn(departure, arrival, turn);
        paths.departures.col(c) = departure.GetVector();
        paths.arrivals.col(c) = arrival.GetVector();
    }
    return paths;
}

size_t
RayTrack::CountAims() const
{
    return m_steps.size();
}

void
RayTrack::Aim(const Places& present, const Movement& moved)
{
    m_aim = present.GetDirect().normalized();
    const Direction from = Direction::Of(m_drawn.GetDirect());
    const Direction to = Direction::Of(m_aim);
    m_steps.push_back({{to.azimuth - from.azimuth, to.zenith - from.zenith}, moved});
}

void
RayTrack::Apply(Drop& drop, double carrier) const
{
    if (m_steps.empty())
    {
        return;
    }
    const Paths drawn = drop.paths;
    Eigen::VectorXd leads = Eigen::VectorXd::Zero(drawn.delays.size()); // in metres
    for (const auto& [turn, moved] : m_steps)
    {
        leads += GetShortening(drop.paths, moved);
        drop.paths = Turn(drawn, turn);
        leads -= GetShortening(drop.paths, moved);
    }
    for (Ray& ray : drop.rays)
    {
        Turn(ray.departure, ray.arrival, m_steps.back().turn);
        for (double& phase : ray.phases)
        {
            phase += 2 * M_PI * leads(ray.cluster) * carrier / STOCK_SPEED_OF_LIGHT;
        }
    }
}

} // namespace ns3::mamp
