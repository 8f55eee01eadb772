// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-three-gpp-channel-model.h"

#include "mamp-phased-array-base.h"
#include "mamp-release-check.h"
#include "mamp-stock-fading.h"

#include "ns3/mobility-model.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampThreeGppChannelModel);

bool
mamp::BecomeDefaultChannelModel()
{
    TypeId tid = ThreeGppSpectrumPropagationLossModel::GetTypeId();
    for (size_t i = 0; TRIES_THE_RELEASE && i < tid.GetAttributeN(); ++i)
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
    const auto a = DynamicCast<MampPhasedArrayBase>(ConstCast<PhasedArrayModel>(aAntenna));
    const auto b = DynamicCast<MampPhasedArrayBase>(ConstCast<PhasedArrayModel>(bAntenna));
    if (!mamp::TRIES_THE_RELEASE || (!a && !b))
    {
        return ThreeGppChannelModel::GetChannel(aMob, bMob, aAntenna, bAntenna);
    }

    // These releases draw rays from the lower node id. Building the matrix the same way round
    // fixes which end is conjugated, and gives each element pattern its own angles.
    Ptr<const ChannelMatrix> matrix =
        aMob->GetObject<Node>()->GetId() > bMob->GetObject<Node>()->GetId()
            ? ThreeGppChannelModel::GetChannel(bMob, aMob, bAntenna, aAntenna)
            : ThreeGppChannelModel::GetChannel(aMob, bMob, aAntenna, bAntenna);
#if MAMP_NS3_MINOR >= 47
    const auto forgetPhases = [](const auto& params) {
        if constexpr (requires { params.m_cachedRbWidth = 0; })
        {
            params.m_cachedRbWidth = 0;
        }
    };
    if (matrix->m_generatedTime == Simulator::Now())
    {
        // An update moves the clusters' delays, but before 3.49 ns-3 keeps the phases of the old
        // ones.
        forgetPhases(*GetParams(aMob, bMob));
    }

    const auto conjugated = !mamp::ConjugatesOneEnd()                                 ? nullptr
                            : matrix->IsReverse(aAntenna->GetId(), bAntenna->GetId()) ? a
                                                                                      : b;
    for (const auto& array : {a, b})
    {
        if (array)
        {
            array->ExpectConjugation(array == conjugated && !mamp::READS_VECTORS_FIRST);
        }
    }
    if (conjugated && mamp::READS_VECTORS_FIRST)
    {
        // It is too late to change the vector. A copy of the matrix makes up for its conjugation,
        // but only once the spectrum model is about to weight it: other callers get the true one.
        const auto copy = Create<ChannelMatrix>(*matrix);
        conjugated->m_beforeWeighting = [copy, weights = conjugated->GetWeights()] {
            Complex3DVector& pages = copy->m_channel;
            auto rows = Eigen::ArrayXXcd::Map(pages.GetPagePtr(0),
                                              weights.size(),
                                              pages.GetSize() / weights.size());
            for (Eigen::Index n = 0; n < weights.size(); ++n)
            {
                rows.row(n) *= std::polar(1.0, 2 * std::arg(weights(n)));
            }
        };
        matrix = copy;
    }
#endif
    return matrix;
}

} // namespace ns3
