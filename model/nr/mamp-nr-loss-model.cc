// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-nr-loss-model.h"

#include "../common/mamp-rays.h"
#include "../compat/mamp-compat.h"
#include "mamp-nr-stand-in.h"

#include "ns3/mamp-error.h"
#include "ns3/mamp-three-gpp-channel-model.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-signal-parameters.h"

namespace ns3::mamp
{

namespace
{

uint32_t
GetNodeId(const MobilityModel& mobility)
{
    return mobility.GetObject<Node>()->GetId();
}

/** Wrap-around hands over a copy of the sender's mobility, which may have lost its velocity. */
Vector
GetVelocity(uint32_t node)
{
    return NodeList::GetNode(node)->GetObject<MobilityModel>()->GetVelocity();
}

/** @return a key that puts a link's base station first, whichever end sends */
std::pair<int, uint32_t>
GetOrder(const NrStandIn* standIn, const MobilityModel& mobility)
{
    return {!standIn ? 1 : (standIn->isGnb ? 0 : 2), GetNodeId(mobility)};
}

/**
 * The base class's long-term component for one port at each end. Its cache misses at every change
 * of codeword, and its loops would then add a tenth to a run.
 */
Ptr<const ComplexMatrixArray>
ApplyWeights(const MatrixBasedChannelModel::ChannelMatrix& matrix,
             const PhasedArrayModel& a,
             const PhasedArrayModel& b)
{
    const bool reverse = matrix.IsReverse(a.GetId(), b.GetId());
    const Eigen::VectorXcd s = GetWeights(reverse ? b : a);
    Eigen::VectorXcd u = GetWeights(reverse ? a : b);
    if (CONJUGATES_ONE_END)
    {
        u = u.conjugate();
    }
    const Eigen::MatrixXcd pairs = u * s.transpose();
    const size_t clusters = matrix.m_channel.GetNumPages();
    const auto longTerm = Create<ComplexMatrixArray>(1, 1, clusters);
    Eigen::RowVectorXcd::Map(longTerm->GetPagePtr(0), clusters) =
        Eigen::RowVectorXcd::Map(pairs.data(), pairs.size())
            .lazyProduct(
                Eigen::MatrixXcd::Map(matrix.m_channel.GetPagePtr(0), pairs.size(), clusters));
    return longTerm;
}

} // namespace

Ptr<NrLossModel>
NrLossModel::Install(SpectrumChannel& channel)
{
    const auto present = channel.GetPhasedArraySpectrumPropagationLossModel();
    if (const auto installed = DynamicCast<NrLossModel>(present))
    {
        return installed;
    }
    MampRequire(
        present && present->GetInstanceTypeId() == GetTypeId() && !present->GetNext() &&
            !channel.GetSpectrumPropagationLossModel(),
        "a MAMP array needs ns3::ThreeGppSpectrumPropagationLossModel as its channel's only "
        "fading model, but that has ",
        present ? present->GetInstanceTypeId().GetName() : "none",
        present && present->GetInstanceTypeId() == GetTypeId() ? " and another" : "",
        ": configure NrChannelHelper for ThreeGpp, and keep INIT_FADING");
    const auto rays = StaticCast<ThreeGppSpectrumPropagationLossModel>(present)->GetChannelModel();
    MampRequire(!CONJUGATES_ONE_END || DynamicCast<MampThreeGppChannelModel>(rays),
                "this ns-3 would turn a MAMP beam round: leave the loss model's ChannelModel at "
                "ns3::MampThreeGppChannelModel");
    const auto model = CreateObject<NrLossModel>();
    model->m_replaced = present;
    model->SetChannelModel(rays);
    model->UnidirectionalAggregateObject(rays); // where NrChannelHelper has it too
    // A channel can only add to its chain of models.
    channel.AddPhasedArraySpectrumPropagationLossModel(model);
    model->SetNext(nullptr);
    return model;
}

void
NrLossModel::DoDispose()
{
    m_replaced->Dispose();
    ThreeGppSpectrumPropagationLossModel::DoDispose();
}

Ptr<SpectrumSignalParameters>
NrLossModel::DoCalcRxPowerSpectralDensity(Ptr<const SpectrumSignalParameters> signal,
                                          Ptr<const MobilityModel> a,
                                          Ptr<const MobilityModel> b,
                                          Ptr<const PhasedArrayModel> aAntenna,
                                          Ptr<const PhasedArrayModel> bAntenna) const
{
    const NrStandIn* aStandIn = NrStandIn::Of(*aAntenna);
    const NrStandIn* bStandIn = NrStandIn::Of(*bAntenna);
    if (!aStandIn && !bStandIn)
    {
        return ThreeGppSpectrumPropagationLossModel::DoCalcRxPowerSpectralDensity(signal,
                                                                                  a,
                                                                                  b,
                                                                                  aAntenna,
                                                                                  bAntenna);
    }
    const auto sender = NrStandIn::Resolve(aAntenna);
    const auto receiver = NrStandIn::Resolve(bAntenna);
    // The end that asks gets the base station's angular spread when the rays are drawn anew.
    const auto matrix = GetOrder(aStandIn, *a) < GetOrder(bStandIn, *b)
                            ? GetChannelModel()->GetChannel(a, b, sender, receiver)
                            : GetChannelModel()->GetChannel(b, a, receiver, sender);
    // The base class passes the sender's velocity first, which is wrong on the way back.
    return CalcBeamformingGain(signal,
                               sender->GetNumPorts() * receiver->GetNumPorts() == 1
                                   ? ApplyWeights(*matrix, *sender, *receiver)
                                   : GetLongTerm(matrix, sender, receiver),
                               matrix,
                               GetChannelModel()->GetParams(a, b),
                               GetVelocity(matrix->m_nodeIds.first),
                               GetVelocity(matrix->m_nodeIds.second),
                               sender->GetNumPorts(),
                               receiver->GetNumPorts(),
                               matrix->IsReverse(sender->GetId(), receiver->GetId()));
}

ClusterChannel
NrLossModel::Sound(const End& gnb, const End& ue, const SpectrumModel& band) const
{
    using Model = MatrixBasedChannelModel;
    const uint32_t gnbNode = GetNodeId(*gnb.mobility);
    MampRequire(!DEPARTS_FROM_LOWER_NODE_ID || gnbNode < GetNodeId(*ue.mobility),
                CREATE_GNBS_FIRST);
    const auto matrix = GetChannelModel()->GetChannel(gnb.mobility,
                                                      ue.mobility,
                                                      NrStandIn::Resolve(gnb.antenna),
                                                      NrStandIn::Resolve(ue.antenna));
    const auto rays = GetChannelModel()->GetParams(gnb.mobility, ue.mobility);
    const Model::Complex3DVector& pages = matrix->m_channel;
    const double turn =
        2 * M_PI * Simulator::Now().GetSeconds() * GetFrequency() / STOCK_SPEED_OF_LIGHT;

    ClusterChannel channel{{}, Eigen::MatrixXcd(band.GetNumBands(), pages.GetNumPages())};
    for (size_t cluster = 0; cluster < pages.GetNumPages(); ++cluster)
    {
        Eigen::MatrixXcd& page =
            channel.clusters.emplace_back(Eigen::MatrixXcd::Map(pages.GetPagePtr(cluster),
                                                                pages.GetNumRows(),
                                                                pages.GetNumCols()));
        if (matrix->m_nodeIds.first != gnbNode)
        {
            page.transposeInPlace();
        }
        const auto getSpeedAlong = [&](uint32_t node, uint8_t azimuth, uint8_t zenith) {
            const Vector velocity = GetVelocity(node);
            return Direction{DegreesToRadians(rays->m_angle[azimuth][cluster]),
                             DegreesToRadians(rays->m_angle[zenith][cluster])}
                .GetVector()
                .dot(Eigen::Vector3d(velocity.x, velocity.y, velocity.z));
        };
        const double doppler =
            turn * (getSpeedAlong(rays->m_nodeIds.first, Model::AOD_INDEX, Model::ZOD_INDEX) +
                    getSpeedAlong(rays->m_nodeIds.second, Model::AOA_INDEX, Model::ZOA_INDEX) +
                    2 * rays->m_alpha[cluster] * rays->m_D[cluster]);
        for (auto block = band.Begin(); block != band.End(); ++block)
        {
            channel.phases(block - band.Begin(), cluster) =
                std::polar(1.0, doppler - 2 * M_PI * block->fc * rays->m_delay[cluster]);
        }
    }
    return channel;
}

} // namespace ns3::mamp
