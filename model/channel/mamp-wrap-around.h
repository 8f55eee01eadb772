// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_WRAP_AROUND_H
#define MAMP_WRAP_AROUND_H

#include <Eigen/Core>

#include <complex>
#include <vector>

namespace ns3::mamp
{

/** Repeats a hexagon of 7 or 19 sites over the plane, so that every cell has a full surround. */
class WrapAround
{
  public:
    /** @param sites in any order, and repeated for sectors. Throws MampError for other layouts. */
    explicit WrapAround(const std::vector<Eigen::Vector3d>& sites);

    /** @return the shift from a site to its copy nearest a user, from the direct path to that user
     */
    Eigen::Vector3d GetShift(const Eigen::Vector3d& direct) const;

  private:
    std::complex<double> m_period; ///< From the hexagon to one of its six neighbours
};

} // namespace ns3::mamp

#endif // MAMP_WRAP_AROUND_H
