// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-error-model.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampErrorModel);

TypeId
MampErrorModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampErrorModel").SetParent<Object>().SetGroupName("Mamp");
    return tid;
}

double
MampErrorModel::GetBlockErrorRate(double sinr,
                                  const MampMcs& mcs,
                                  uint32_t transportBlockBits) const
{
    const double each = GetCodeBlockErrorRate(sinr, mcs, mcs.GetCodeBlockSize(transportBlockBits));
    return 1 - std::pow(1 - each, mcs.CountCodeBlocks(transportBlockBits));
}

} // namespace ns3
