// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-scheduler.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampScheduler);

TypeId
MampScheduler::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampScheduler").SetParent<Object>().SetGroupName("Mamp");
    return tid;
}

double
MampScheduler::GetSettlingSlots() const
{
    return 0;
}

} // namespace ns3
