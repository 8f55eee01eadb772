// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-three-gpp-ray-source.h"

#include "../common/mamp-watched-accessor.h"
#include "mamp-scripted-medium.h"
#include "mamp-three-gpp-medium.h"

#include "ns3/mamp-error.h"
#include "ns3/string.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampThreeGppRaySource);

using Use = std::weak_ptr<mamp::Medium>;

TypeId
MampThreeGppRaySource::GetTypeId()
{
    using Self = MampThreeGppRaySource;
    const auto fixed = [](Ptr<const AttributeAccessor> accessor) {
        return mamp::Watch<Self>(accessor, [](const Self& source) {
            MampRequire(
                std::all_of(source.m_uses.begin(), source.m_uses.end(), std::mem_fn(&Use::expired)),
                "a ray source's scenario and condition are fixed once links are drawn from "
                "it: set them before installing");
        });
    };
    static TypeId tid =
        TypeId("ns3::MampThreeGppRaySource")
            .SetParent<MampRaySource>()
            .SetGroupName("Mamp")
            .AddConstructor<Self>()
            .AddAttribute("Scenario",
                          "The scenario of TR 38.901: RMa, UMa, UMi-StreetCanyon, InH-OfficeOpen "
                          "or InH-OfficeMixed; empty takes that of the channel, or of training",
                          StringValue(""),
                          fixed(MakeStringAccessor(&Self::m_scenario)),
                          MakeStringChecker())
            .AddAttribute("Condition",
                          "Whether links have line of sight: los, nlos or auto; empty takes the "
                          "condition, or the condition model, of the channel or of training",
                          StringValue(""),
                          fixed(MakeStringAccessor(&Self::m_condition)),
                          MakeStringChecker());
    return tid;
}

std::vector<MampRay>
MampThreeGppRaySource::GetRays(const MampLinkEnds& link)
{
    MampRequire(link.drawn != nullptr,
                "3GPP's rays are drawn for the links of a channel or of training: read them with "
                "MampSpectrumChannel::GetRays(), or derive a source from MampThreeGppRaySource and "
                "pass on the link that it is given");
    return *link.drawn;
}

std::shared_ptr<mamp::Medium>
MampThreeGppRaySource::Open(const mamp::MediumSettings& settings)
{
    MampRequire(m_condition.empty() || !settings.loss.model,
                "a ray source's Condition cannot go with the channel's ChannelConditionModel");
    mamp::MediumSettings chosen = settings;
    chosen.scenario = m_scenario.empty() ? settings.scenario : m_scenario;
    chosen.loss.condition = m_condition.empty() ? settings.loss.condition : m_condition;
    std::shared_ptr<mamp::Medium> own = std::make_shared<mamp::ThreeGppMedium>(chosen);
    m_uses.erase(std::remove_if(m_uses.begin(), m_uses.end(), std::mem_fn(&Use::expired)),
                 m_uses.end());
    m_uses.push_back(own);
    // A subclass sees each ray. Without one, the rays of a cluster are faded together.
    if (typeid(*this) == typeid(MampThreeGppRaySource))
    {
        return own;
    }
    MampRequire(own->hasRays,
                "ns-3.35 keeps its rays to itself, so a subclass of MampThreeGppRaySource needs a "
                "later release");
    return std::make_shared<mamp::ScriptedMedium>(this, settings, own);
}

} // namespace ns3
