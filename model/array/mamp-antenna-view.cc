// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-antenna-view.h"

#include "ns3/mamp-decibel.h"
#include "ns3/pointer.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampAntennaView);

TypeId
MampAntennaView::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampAntennaView")
                            .SetParent<AntennaModel>()
                            .SetGroupName("Mamp")
                            .AddConstructor<MampAntennaView>()
                            .AddAttribute("Array",
                                          "The array whose present pattern this is",
                                          PointerValue(),
                                          MakePointerAccessor(&MampAntennaView::m_array),
                                          MakePointerChecker<MampAntennaArray>());
    return tid;
}

Ptr<MampAntennaArray>
MampAntennaView::GetArray()
{
    if (!m_array)
    {
        m_array = CreateObject<MampAntennaArray>();
    }
    return m_array;
}

double
MampAntennaView::GetGainDb(Angles a)
{
    return MampToDb(GetArray()->GetGain(a));
}

} // namespace ns3
