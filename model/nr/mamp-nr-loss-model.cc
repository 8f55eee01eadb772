// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-nr-loss-model.h"

#include "../compat/mamp-release-check.h"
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

/** @return the weights of an end, with a column for each port, as the base class would apply them
 */
Eigen::MatrixXcd
GetAppliedWeights(const SignalEnd& end, bool isU)
{
    if (const NrStandIn* standIn = NrStandIn::Of(*end.antenna))
    {
        return standIn->array->GetWeights();
    }
    const Eigen::MatrixXcd weights =
        GetPortWeights(*end.antenna,
                       end.vector ? *end.vector : end.antenna->GetBeamformingVectorRef());
    return isU && ConjugatesOneEnd() ? weights.conjugate() : weights;
}

/**
 * The base class's long-term component. Its cache misses at every change of codeword, and its loops
 * would then add a tenth to a run.
 */
Ptr<const ComplexMatrixArray>
ApplyWeights(const MatrixBasedChannelModel::ChannelMatrix& matrix,
             const SignalEnd& sEnd,
             const SignalEnd& uEnd)
{
    const Eigen::MatrixXcd s = GetAppliedWeights(sEnd, false);
    const Eigen::MatrixXcd u = GetAppliedWeights(uEnd, true);
    const size_t clusters = matrix.m_channel.GetNumPages();
    const auto longTerm = Create<ComplexMatrixArray>(u.cols(), s.cols(), clusters);
    const Eigen::MatrixXcd received = u.transpose().lazyProduct(
        Eigen::MatrixXcd::Map(matrix.m_channel.GetPagePtr(0), u.rows(), s.rows() * clusters));
    for (size_t cluster = 0; cluster < clusters; ++cluster)
    {
        Eigen::MatrixXcd::Map(longTerm->GetPagePtr(cluster), u.cols(), s.cols()) =
            received.middleCols(cluster * s.rows(), s.rows()).lazyProduct(s);
    }
    return longTerm;
}

} // namespace

Eigen::MatrixXcd
GetPortWeights(const PhasedArrayModel& antenna, const PhasedArrayModel::ComplexVector& vector)
{
    Eigen::MatrixXcd weights = Eigen::MatrixXcd::Zero(antenna.GetNumElems(), antenna.GetNumPorts());
    for (uint16_t port = 0; port < antenna.GetNumPorts(); ++port)
    {
        for (size_t k = 0; k < antenna.GetNumElemsPerPort(); ++k)
        {
            weights(antenna.ArrayIndexFromPortIndex(port, k), port) =
                vector[antenna.ArrayIndexFromPortIndex(0, k)];
        }
    }
    return weights;
}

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
    MampRequire(!TRIES_THE_RELEASE || DynamicCast<MampThreeGppChannelModel>(rays),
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
NrLossModel::Fade(Ptr<const SpectrumSignalParameters> signal,
                  const SignalEnd& tx,
                  const SignalEnd& rx) const
{
    const NrStandIn* txStandIn = NrStandIn::Of(*tx.antenna);
    const NrStandIn* rxStandIn = NrStandIn::Of(*rx.antenna);
    if (!txStandIn && !rxStandIn)
    {
        return nullptr;
    }
    const auto sender = NrStandIn::Resolve(tx.antenna);
    const auto receiver = NrStandIn::Resolve(rx.antenna);
    // The end that asks gets the base station's angular spread when the rays are drawn anew.
    const auto matrix =
        GetOrder(txStandIn, *tx.mobility) < GetOrder(rxStandIn, *rx.mobility)
            ? GetChannelModel()->GetChannel(tx.mobility, rx.mobility, sender, receiver)
            : GetChannelModel()->GetChannel(rx.mobility, tx.mobility, receiver, sender);
    const bool reverse = matrix->IsReverse(sender->GetId(), receiver->GetId());
    // The base class passes the sender's velocity first, which is wrong on the way back.
    return Spread(tx,
                  rx,
                  signal,
                  reverse ? ApplyWeights(*matrix, rx, tx) : ApplyWeights(*matrix, tx, rx),
                  matrix,
                  GetChannelModel()->GetParams(tx.mobility, rx.mobility),
                  GetVelocity(matrix->m_nodeIds.first),
                  GetVelocity(matrix->m_nodeIds.second),
                  sender->GetNumPorts(),
                  receiver->GetNumPorts(),
                  reverse);
}

ClusterChannel
NrLossModel::Sound(const SignalEnd& gnb, const SignalEnd& ue, const SpectrumModel& band) const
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
