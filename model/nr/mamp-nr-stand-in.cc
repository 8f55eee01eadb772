// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-nr-stand-in.h"

#include "ns3/double.h"
#include "ns3/mamp-error.h"

#include <utility>

namespace ns3::mamp
{

void
NrStandIn::Install(UniformPlanarArray& stock, const MampArray& array, bool isGnb)
{
    const auto element = CreateObject<NrStandIn>();
    element->array = CreateObject<MampAntennaArray>();
    element->array->SetArray(array);
    element->isGnb = isGnb;
    stock.SetNumVerticalPorts(1);
    stock.SetNumHorizontalPorts(1);
    stock.SetNumRows(1);
    stock.SetNumColumns(1);
    stock.SetDualPol(false);
    stock.SetAntennaElement(element);
    stock.SetBeamformingVector(stock.GetSteeringVector({0, M_PI_2}));
}

const NrStandIn*
NrStandIn::Of(const PhasedArrayModel& antenna)
{
    return dynamic_cast<const NrStandIn*>(PeekPointer(antenna.GetAntennaElement()));
}

Ptr<const PhasedArrayModel>
NrStandIn::Resolve(Ptr<const PhasedArrayModel> antenna)
{
    const NrStandIn* element = Of(*antenna);
    if (!element)
    {
        return antenna;
    }
    const auto& stock = dynamic_cast<const UniformPlanarArray&>(*antenna);
    MampRequire(stock.GetNumElems() == 1,
                "the rows, columns and polarisations of a stock antenna cannot be set once a MAMP "
                "array has taken its place");
    const auto follow = [&](const char* name, double angle, double& seen) {
        if (std::exchange(seen, angle) != angle)
        {
            element->array->SetAttribute(name, DoubleValue(std::remainder(angle, 2 * M_PI)));
        }
    };
    follow("BearingAngle", stock.GetAlpha(), element->m_bearing);
    follow("DowntiltAngle", stock.GetBeta(), element->m_downtilt);
    return element->array;
}

double
NrStandIn::GetGainDb(Angles /* a */)
{
    MampFail(
        "a MAMP array in 5G-LENA works only through the loss model that MampNrHelper::Install() "
        "gives its channel: do not replace that model, and draw no radio environment map");
}

} // namespace ns3::mamp
