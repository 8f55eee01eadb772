// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-codebook-misfit.h"

#include "../common/mamp-warn-once.h"

namespace ns3::mamp
{

void
WarnOfMisfit(const MampCodebook& codebook, const MampArray& array, const std::string& path)
{
    const std::string name = path.empty() ? "the codebook" : path;
    for (const std::string& key : codebook.Check(array))
    {
        const std::string& trained = codebook.GetNotes().at(key);
        const std::string present = MampCodebook::Describe(codebook.ResolveFeed(array)).at(key);
        const bool isNew = GetWarningsGiven().insert(MampText(key, trained, present)).second;
        // DFT beams are made before the best feed has a value.
        if ((!isNew && path.empty()) || trained == MampFeed::Best().GetName())
        {
            continue;
        }
        if (key == "feed")
        {
            MampWarn(name,
                     " was trained for the source impedance '",
                     trained,
                     "', but is run with '",
                     present,
                     "'");
        }
        else
        {
            MampWarn(name,
                     " was trained for an array with other ",
                     key == "positions" ? "geometry" : key,
                     "; its currents are recomputed for this one");
        }
    }
}

} // namespace ns3::mamp
