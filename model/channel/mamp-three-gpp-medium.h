// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_THREE_GPP_MEDIUM_H
#define MAMP_THREE_GPP_MEDIUM_H

#include "../compat/mamp-ray-model.h"
#include "mamp-medium.h"

#include <condition_variable>
#include <mutex>

namespace ns3::mamp
{

/**
 * The links of TR 38.901: our path loss, and the rays that ns-3's own model draws. A link keeps no
 * rays, but only the request from which they follow.
 */
class ThreeGppMedium : public Medium
{
  public:
    /** Throws MampError if the settings contradict each other. */
    explicit ThreeGppMedium(const MediumSettings& settings);

    std::unique_ptr<Propagation> Connect(uint64_t key) override;
    double GetGainDb(Ptr<MobilityModel> a, Ptr<MobilityModel> b) override;
    int64_t AssignStreams(int64_t stream) override;
    PathLoss* GetPathLoss() override;

    /**
     * @param link gives its key and its condition
     * @param set counts the link's sets of rays from 0
     * @param places of its ends when that set was due
     * @return the request for the set
     */
    RayRequest Request(const PathLoss::Link& link, uint64_t set, const Places& places) const;

  private:
    class Link;

    /** @return the rays of a request, from a model that no other thread is using */
    Drop Draw(const RayRequest& request);

    MediumSettings m_settings;                      ///< As given
    const Scenario& m_scenario;                     ///< Of every link
    PathLoss m_pathLoss;                            ///< With the conditions
    Ptr<RayModel> m_rays{CreateObject<RayModel>()}; ///< For ns-3's thread
    std::vector<Ptr<RayModel>> m_models; ///< One for each thread; empty until the first link
    std::vector<RayModel*> m_idle;       ///< Those that no thread is using
    std::mutex m_mutex;                  ///< Guards those
    std::condition_variable m_returned;  ///< Tells of one more
};

} // namespace ns3::mamp

#endif // MAMP_THREE_GPP_MEDIUM_H
