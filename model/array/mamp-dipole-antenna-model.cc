// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-dipole-antenna-model.h"

#include "mamp-dipole.h"

#include "ns3/mamp-decibel.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampDipoleAntennaModel);

TypeId
MampDipoleAntennaModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampDipoleAntennaModel")
                            .SetParent<AntennaModel>()
                            .SetGroupName("Mamp")
                            .AddConstructor<MampDipoleAntennaModel>();
    return tid;
}

double
MampDipoleAntennaModel::GetGainDb(Angles a)
{
    return MampToDb(std::pow(MampDipole::GetField(std::cos(a.GetInclination())), 2));
}

} // namespace ns3
