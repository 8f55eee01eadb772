// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RAY_MODEL_H
#define MAMP_RAY_MODEL_H

#include "mamp-stock-fading.h"

#include <optional>
#include <unordered_map>

namespace ns3::mamp
{

/** The stock 3GPP model as a source of rays. Always give it a link's base station as `tx`. */
class RayModel : public ThreeGppChannelModel
{
  public:
    /// Whether GetDrop() works: ns-3.35 keeps its rays to itself.
    static constexpr bool HAS_RAYS = MAMP_NS3_MINOR >= 36;

    /**
     * Say whether the stock model has the corrections of ns-3.49: the sub-clusters of Table 7.5-5,
     * and blockage in dB of power. Otherwise HasCorrectedRays() is asked.
     */
    void SetCorrected(bool corrected);

    /** Have the stock model draw or update a link, if its rule says so. @return when it last did */
    Time Update(const LinkEnd& tx, const LinkEnd& rx);
    /** The same, as if its UpdatePeriod had just run out. */
    Time Renew(const LinkEnd& tx, const LinkEnd& rx);
    /** Make the next use of any link draw it anew. */
    void Forget();
    /** Free a link's rays, on the releases that let them go. */
    void Release(const LinkEnd& tx, const LinkEnd& rx);
    /** Draw one link anew. @return the time */
    Time Redraw(const LinkEnd& tx, const LinkEnd& rx);

    /** @return the rays of a link as Update() left them, when its direct path was this vector */
    Drop GetDrop(const LinkEnd& tx, const LinkEnd& rx, const Eigen::Vector3d& direct) const;

  private:
    /** @return Update(), under another UpdatePeriod */
    Time UpdateAfter(Time period, const LinkEnd& tx, const LinkEnd& rx);

    std::optional<bool> m_corrected; ///< Empty until the first Update()
    /// Shown to the stock model for every link. It finds their matrix no older than the link's new
    /// rays, and so does not compute one.
    std::array<Ptr<PhasedArrayModel>, 2> m_standIns;
    /// Each link's phases, cluster by cluster. The stock model gives every ray a vector of its own,
    /// which would be over half of a large network's memory, so it has them only while it is asked.
    std::unordered_map<uint64_t, std::vector<std::array<double, 4>>> m_phases;
};

} // namespace ns3::mamp

#endif // MAMP_RAY_MODEL_H
