// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-three-gpp-channel-model.h"

#include "mamp-compat.h"
#include "mamp-phased-array-base.h"

#include "ns3/mobility-model.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampThreeGppChannelModel);

bool
mamp::BecomeDefaultChannelModel()
{
    TypeId tid = ThreeGppSpectrumPropagationLossModel::GetTypeId();
    for (size_t i = 0; CONJUGATES_ONE_END && i < tid.GetAttributeN(); ++i)
    {
        if (tid.GetAttribute(i).name == "ChannelModel")
        {
            // Config::SetDefault would make one instance and share it among all users.
            return tid.SetAttributeInitialValue(
                i,
                Create<StringValue>(MampThreeGppChannelModel::GetTypeId().GetName()));
        }
    }
    return false;
}

// Protects scripts that use our antenna with the stock spectrum model and nothing else.
[[maybe_unused]] static const bool g_isDefault = mamp::BecomeDefaultChannelModel();

TypeId
MampThreeGppChannelModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampThreeGppChannelModel")
                            .SetParent<ThreeGppChannelModel>()
                            .SetGroupName("Mamp")
                            .AddConstructor<MampThreeGppChannelModel>();
    return tid;
}

Ptr<const MatrixBasedChannelModel::ChannelMatrix>
MampThreeGppChannelModel::GetChannel(Ptr<const MobilityModel> aMob,
                                     Ptr<const MobilityModel> bMob,
                                     Ptr<const PhasedArrayModel> aAntenna,
                                     Ptr<const PhasedArrayModel> bAntenna)
{
    auto plain = DynamicCast<MampPhasedArrayBase>(ConstCast<PhasedArrayModel>(aAntenna));
    auto conjugated = DynamicCast<MampPhasedArrayBase>(ConstCast<PhasedArrayModel>(bAntenna));
    if (!mamp::CONJUGATES_ONE_END || (!plain && !conjugated))
    {
        return ThreeGppChannelModel::GetChannel(aMob, bMob, aAntenna, bAntenna);
    }

    // These releases draw rays from the lower node id. Building the matrix the same way round
    // fixes which end is conjugated, and gives each element pattern its own angles.
    if (aMob->GetObject<Node>()->GetId() > bMob->GetObject<Node>()->GetId())
    {
        std::swap(aMob, bMob);
        std::swap(aAntenna, bAntenna);
        std::swap(plain, conjugated);
    }
    const auto matrix = ThreeGppChannelModel::GetChannel(aMob, bMob, aAntenna, bAntenna);
    if (plain)
    {
        plain->ExpectConjugation(false);
    }
    if (conjugated)
    {
        conjugated->ExpectConjugation(true);
    }
#if MAMP_NS3_MINOR >= 47
    if (matrix->m_generatedTime == Simulator::Now())
    {
        // An update moves the clusters' delays, but ns-3 keeps the phases of the old ones.
        GetParams(aMob, bMob)->m_cachedRbWidth = 0;
    }
#endif
    return matrix;
}

} // namespace ns3
