// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-traced-mount.h"

#include "../model/channel/mamp-placement.h"
#include "../model/codebook/mamp-training-note.h"
#include "mamp-origin.h"

#include "ns3/double.h"
#include "ns3/mamp-traced-ray-source.h"
#include "ns3/uinteger.h"

namespace ns3::mamp
{

namespace
{

/** @return what tells a table from those of other sites, or "none" */
std::string
NameSite(Ptr<Object> source)
{
    const auto traced = DynamicCast<MampTracedRaySource>(source);
    return traced ? MampText(traced->GetTable().GetSites()[0]) : "none";
}

double
GetAngle(const Object& object, const char* attribute)
{
    DoubleValue angle;
    object.GetAttribute(attribute, angle);
    return angle.Get();
}

} // namespace

std::string
DescribeMount(const Object& training)
{
    UintegerValue sectors;
    training.GetAttribute("Sectors", sectors);
    return MampText(" site=",
                    NameSite(GetRaySourceOf(training)),
                    " bearing=",
                    GetAngle(training, "BearingAngle"),
                    " tilt=",
                    GetAngle(training, "DowntiltAngle"),
                    " sectors=",
                    sectors.Get());
}

void
WarnOfOtherMount(const MampCodebook& codebook, const Object& antenna, Ptr<Object> source)
{
    std::map<std::string, std::string> fields = ReadTrainingNote(codebook);
    if (fields.count("site") == 0)
    {
        return;
    }
    if (fields["site"] != NameSite(source))
    {
        WarnOnce("the codebook was trained on the traced site at ",
                 fields["site"],
                 ", but the link is not on that table of paths");
        return;
    }
    const auto number = [&](const char* key) { return ToNumber(fields[key]).value_or(0); };
    const double sectors = std::max(1.0, number("sectors"));
    const double turn = GetAngle(antenna, "BearingAngle") - number("bearing") -
                        (sectors > 1 ? FIRST_BORESIGHT - M_PI_2 : 0);
    if (std::abs(std::remainder(turn, 2 * M_PI / sectors)) +
            std::abs(GetAngle(antenna, "DowntiltAngle") - number("tilt")) >
        1e-3)
    {
        WarnOnce(
            "an array is not mounted as its codebook was trained on this site: with a bearing of ",
            number("bearing"),
            " rad, a tilt of ",
            number("tilt"),
            " rad and ",
            sectors,
            " sector(s). The defaults of ns3::MampAntennaArray set link and training together");
    }
}

} // namespace ns3::mamp
