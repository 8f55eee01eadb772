// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RANDOM_SETUPS_H
#define MAMP_RANDOM_SETUPS_H

#include "ns3/mamp-error.h"

#include <cmath>
#include <random>
#include <string>
#include <vector>

namespace ns3::mamp
{

/** @return the flags of a whole set-up, the same for a number on every machine */
inline std::vector<std::string>
DrawSetUp(uint32_t number)
{
    std::mt19937_64 random(number);
    std::vector<std::string> flags{MampText("--RngRun=", number + 1)};
    const auto give = [&](const char* flag, auto value) {
        flags.push_back(MampText("--", flag, "=", value));
        return value;
    };
    const auto pick = [&](auto first, auto... others) {
        const decltype(first) values[]{first, static_cast<decltype(first)>(others)...};
        return values[random() % std::size(values)];
    };
    const auto oneIn = [&](uint32_t count) { return random() % count == 0; };

    const double ghz = pick(0.7, 2.4, 2.4, 3.5, 6.0, 10.0, 28.0, 60.0, 100.0);
    give("frequency", 1e9 * ghz);
    const int numerology = give("numerology", ghz < 7 ? pick(0, 1, 1, 2) : pick(1, 2, 3, 4));
    // Wide carriers take long, so they are rare and have one cell.
    const int blocks =
        give("resourceBlocks", oneIn(16) ? 273 >> numerology / 2 : pick(3, 6, 11, 24));
    const int cells = give("cells", blocks > 24 ? 1 : pick(1, 1, 2, 3, 7));
    give("ues", blocks > 24 ? pick(1, 2) : cells == 1 ? pick(1, 2, 5, 20) : cells * pick(1, 3));
    if (cells == 7 && oneIn(2))
    {
        give("wrapAround", 1);
    }

    if (cells > 1 && oneIn(2))
    {
        give("farShare", pick(0.1, 1));
    }

    const std::string scenario = give("scenario",
                                      ghz < 7 ? pick("UMi", "UMi", "UMa", "RMa", "InH-OfficeMixed")
                                              : pick("UMi", "UMi", "UMa", "InH-OfficeOpen"));
    const bool isOffice = scenario[0] == 'I';
    give("distance", isOffice ? pick(5, 20) : pick(40, 100, 250));
    give("condition", pick("los", "nlos", "auto"));
    give("speed", pick(0, 1, 1, 3, 20));
    give("txPower", pick(0, 10, 20, 30, 46));
    if (!isOffice && oneIn(2))
    {
        give("indoor", pick(0.5, 0.8, 1));
        if (oneIn(2))
        {
            give("highLoss", pick(0.0, 0.5, 1));
        }
    }
    if (oneIn(12))
    {
        give("ueHeight", pick(1.0, 10, 22.5));
        give("gnbHeight", pick(1, 10, 25));
    }

    const int layers = give("layers", pick(1, 1, 2));
    give("ueAntennas", layers == 2 ? pick(2, 4) : pick(1, 1, 2));
    const int active = give("active", pick(2, 2, 4) / (layers == 1 && oneIn(4) ? 2 : 1));
    const int parasitic = give("parasitic", pick(0, 4, 8));
    give("bits", pick(1, 2, 4));
    give("sourceImpedance", pick("matched", "50", "80-90j"));
    give("scheduler", pick("round-robin", "proportional-fair"));
    give("mcsTable", pick(1, 2, 2));
    if (oneIn(3))
    {
        give("csi", "pilots");
        give("pilots", pick(2, 6));
    }
    if (oneIn(4))
    {
        give("feedbackPeriod", pick("2ms", "10ms"));
        give("feedbackLoss", pick(0.0, 0.2));
    }
    if (oneIn(4))
    {
        give("maxTransmissions", pick(2, 8));
    }

    if (!oneIn(3))
    {
        give("queueDisc",
             MampText(
                 "ns3::",
                 pick("FqCoDel", "Fifo", "CoDel", "Pie", "Red", "FqCobalt", "PfifoFast", "Prio"),
                 "QueueDisc"));
    }
    if (cells > 1 && oneIn(2))
    {
        give("powerStep", pick(6, 26));
    }
    if (oneIn(10))
    {
        give("throughMast", 1);
    }
    // Features that joined later draw last, so that a number keeps the rest of its set-up.
    if (parasitic > 0 && oneIn(2))
    {
        give("part", pick("bar65", "varactor-5", "sp4t"));
        give("series", pick(-40, 0));
        give("conductivity", pick(0.0, 5.8e7));
    }
    else if (parasitic == 0 && active > 1 && !oneIn(3))
    {
        give("frontEnd", pick("hybrid", "select"));
    }
    if (blocks <= 24 && cells <= 3 && oneIn(3))
    {
        give("sectors", 3);
        give("reflector", 0.45);
    }
    if (oneIn(3))
    {
        give("roam", 1);
    }
    if (oneIn(4))
    {
        give("reporting", "subband");
        give("subbandBlocks", pick(2, 8));
    }
    return flags;
}

} // namespace ns3::mamp

#endif // MAMP_RANDOM_SETUPS_H
