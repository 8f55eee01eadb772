// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/spectrum-module.h"

// Any order works; this one has ns-3's macro I defined before Boost is included.
#include "ns3/mamp-module.h"

using namespace ns3;

int
main()
{
    auto antenna = CreateObject<MampAntennaArray>();
    const Eigen::Vector2cd voltages(1, std::polar(1.0, M_PI_2));
    antenna->SetCodeword({voltages, MampSwitchesOn(16, {3, 6, 12, 13})});
    std::cout << MampToDb(antenna->GetGain(Angles(0, M_PI_2))) << " dBi\n";
}
