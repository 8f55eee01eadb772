// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_THREE_GPP_RAY_SOURCE_H
#define MAMP_THREE_GPP_RAY_SOURCE_H

#include "mamp-ray-source.h"

namespace ns3
{

/**
 * @ingroup mamp
 * The path loss of 3GPP's TR 38.901, with the rays that ns-3's ThreeGppChannelModel draws. Give one
 * to a site whose scenario is not the channel's, such as a macro cell above small ones. Shadowing,
 * walls and who is indoors are as the MampSpectrumChannel has them.
 *
 * A subclass may override GetRays() to change these rays, or to add to them.
 */
class MampThreeGppRaySource : public MampRaySource
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /**
     * For a subclass to call, from ns-3.36 on. MampSpectrumChannel::GetRays() shows any link's
     * rays.
     * @param link as the subclass was given it; throws MampError for any other
     * @return the link's rays. A direct one comes last, with the delay and phase of
     * MampRay::Along().
     */
    std::vector<MampRay> GetRays(const MampLinkEnds& link) override;
    std::shared_ptr<mamp::Medium> Open(const mamp::MediumSettings& settings) override;

  private:
    std::string m_scenario;                          ///< See the attribute
    std::string m_condition;                         ///< See the attribute
    std::vector<std::weak_ptr<mamp::Medium>> m_uses; ///< What has been built from those
};

} // namespace ns3

#endif // MAMP_THREE_GPP_RAY_SOURCE_H
