// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_ORIGIN_H
#define MAMP_ORIGIN_H

#include "../model/channel/mamp-scenario.h"

#include "ns3/mamp-codebook.h"
#include "ns3/mamp-three-gpp-ray-source.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

namespace ns3::mamp
{

/** @return the attribute RaySource of a channel, a PHY or a source of training channels; or null */
inline Ptr<Object>
GetRaySourceOf(const Object& holder)
{
    PointerValue source;
    holder.GetAttributeFailSafe("RaySource", source);
    return source.GetObject();
}

/**
 * @param source a MampRaySource, or null for the default one
 * @param given the scenario and the condition of the channel, or of training
 * @return those that the source then draws; empty unless its rays are 3GPP's
 */
inline std::optional<MampCodebook::Origin>
FindOrigin(Ptr<Object> source, MampCodebook::Origin given)
{
    if (source && !DynamicCast<MampThreeGppRaySource>(source))
    {
        return std::nullopt;
    }
    for (const auto& [name, text] :
         {std::pair{"Scenario", &given.scenario}, {"Condition", &given.condition}})
    {
        if (StringValue own;
            source && source->GetAttributeFailSafe(name, own) && !own.Get().empty())
        {
            *text = own.Get();
        }
    }
    given.scenario = Scenario::Find(given.scenario).name;
    return given;
}

/** @return the same for the attributes of a channel or of training, unless a site has a source */
inline std::optional<MampCodebook::Origin>
FindOrigin(const Object& holder, Ptr<Object> ofSite = nullptr)
{
    StringValue scenario;
    StringValue condition;
    holder.GetAttribute("Scenario", scenario);
    holder.GetAttribute("Condition", condition);
    return FindOrigin(ofSite ? ofSite : GetRaySourceOf(holder), {scenario.Get(), condition.Get()});
}

} // namespace ns3::mamp

#endif // MAMP_ORIGIN_H
