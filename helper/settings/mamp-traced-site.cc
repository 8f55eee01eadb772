// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-traced-site.h"

#include "../../model/channel/mamp-channel-names.h"
#include "../../model/io/mamp-files-read.h"
#include "mamp-attributes.h"
#include "mamp-given.h"
#include "mamp-rules.h"

#include "ns3/double.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-file-ray-source.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <filesystem>

namespace ns3::mamp
{

Ptr<MampTracedRaySource>
FindTraced(const MampSettings& settings)
{
    if (const Ptr<Object> given = GetObjectOf(settings, "ns3::MampSpectrumChannel::RaySource"))
    {
        return DynamicCast<MampTracedRaySource>(given);
    }
    const Ptr<const AttributeValue> file = Given::Find(settings, "ns3::MampFileRaySource::File");
    const std::string path = file ? file->SerializeToString(nullptr) : "";
    if (path.empty())
    {
        return nullptr;
    }
    // Training keeps its samples for as long as its source is the same object.
    static std::map<std::string, std::pair<std::string, Ptr<MampTracedRaySource>>> loaded;
    const ObjectFactory factory = MakeFactory(settings, MampFileRaySource::GetTypeId());
    auto& [version, source] = loaded[MampText(factory)];
    std::error_code error;
    // A file that has gone since it was read must not cost a run its results.
    const std::string present =
        std::filesystem::is_regular_file(path, error) ? GetStamp(path) : version;
    if (!source || version != present)
    {
        source = factory.Create<MampTracedRaySource>();
        version = present;
    }
    return source;
}

Ptr<const AttributeValue>
FollowTraced(const MampSettings& settings, const std::string& attribute)
{
    using Traced = const Ptr<MampTracedRaySource>&;
    static const std::map<std::string, Ptr<const AttributeValue> (*)(Traced)> rules{
        {"ns3::MampSpectrumChannel::RaySource",
         [](Traced traced) -> Ptr<const AttributeValue> { return Create<PointerValue>(traced); }},
        {"ns3::MampCodebookHelper::Channel",
         [](Traced) -> Ptr<const AttributeValue> { return Create<StringValue>(TRACED_CHANNEL); }},
        {"ns3::MampAntennaArray::Frequency",
         [](Traced traced) -> Ptr<const AttributeValue> {
             const double frequency = traced->GetTable().frequency;
             return frequency > 0 ? Create<DoubleValue>(frequency) : nullptr;
         }},
        {"ns3::MampLayoutHelper::Cells",
         [](Traced traced) -> Ptr<const AttributeValue> {
             return Create<UintegerValue>(traced->GetTable().GetSites().size());
         }},
        {"ns3::MampLayoutHelper::Ues",
         [](Traced traced) -> Ptr<const AttributeValue> {
             const size_t usual = MampSettings().Get<UintegerValue>("ns3::MampLayoutHelper::Ues");
             return Create<UintegerValue>(std::min(usual, traced->GetTable().GetUsers().size()));
         }},
        // A user that set off at random might leave the traced places.
        {"ns3::MampLayoutHelper::Speed",
         [](Traced) -> Ptr<const AttributeValue> { return Create<DoubleValue>(0); }}};
    const auto rule = rules.find(attribute);
    const Ptr<MampTracedRaySource> traced = rule == rules.end() ? nullptr : FindTraced(settings);
    return traced ? rule->second(traced) : nullptr;
}

} // namespace ns3::mamp
