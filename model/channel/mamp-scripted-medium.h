// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SCRIPTED_MEDIUM_H
#define MAMP_SCRIPTED_MEDIUM_H

#include "mamp-medium.h"

namespace ns3::mamp
{

/** The links of a source that lists their rays through MampRaySource::GetRays(). */
class ScriptedMedium : public Medium
{
  public:
    /** @param base draws the rays that the source starts from; may be null */
    ScriptedMedium(Ptr<MampRaySource> source,
                   MediumSettings settings,
                   std::shared_ptr<Medium> base);

    std::unique_ptr<Propagation> Connect(uint64_t key) override;
    double GetGainDb(Ptr<MobilityModel> a, Ptr<MobilityModel> b) override;
    int64_t AssignStreams(int64_t stream) override;
    PathLoss* GetPathLoss() override;

  private:
    class Link;

    /** @return the source's rays for a link; throws MampError unless they make sense */
    std::vector<MampRay> Ask(const MampLinkEnds& ends) const;

    Ptr<MampRaySource> m_source;    ///< The script's
    MediumSettings m_settings;      ///< As given
    std::shared_ptr<Medium> m_base; ///< See the constructor
    /// The ids of the links between nodes that are not a base station and a user.
    std::map<std::pair<Ptr<MobilityModel>, Ptr<MobilityModel>>, uint64_t> m_others;
};

} // namespace ns3::mamp

#endif // MAMP_SCRIPTED_MEDIUM_H
