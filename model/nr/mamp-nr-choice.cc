// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-nr-choice.h"

#include "../compat/mamp-compat.h"
#include "mamp-nr-beam-manager.h"
#include "mamp-nr-loss-model.h"

#include "ns3/mamp-decibel.h"
#include "ns3/mamp-error.h"
#include "ns3/nr-phy.h"
#include "ns3/nr-wraparound-utils.h"

namespace ns3::mamp
{

namespace
{

Ptr<UniformPlanarArray>
GetPanel(NrSpectrumPhy& phy)
{
    const auto panel = DynamicCast<UniformPlanarArray>(phy.GetAntenna());
    MampRequire(
        panel && phy.GetBeamManager(),
        "5G-LENA steers only a UniformPlanarArray: leave NrHelper's antenna types as they are");
    return panel;
}

/** @return a stock antenna's one choice. Each port has the first port's weights (TR 36.897). */
BeamChoices
GetStockChoice(NrSpectrumPhy& phy, const BeamformingVector& beam)
{
    const auto panel = GetPanel(phy);
    BeamChoices choice{Eigen::MatrixXcd::Zero(panel->GetNumElems(), panel->GetNumPorts()),
                       panel->GetNumPorts()};
    for (uint16_t port = 0; port < panel->GetNumPorts(); ++port)
    {
        for (size_t k = 0; k < panel->GetNumElemsPerPort(); ++k)
        {
            choice.weights(panel->ArrayIndexFromPortIndex(port, k), port) =
                beam.first[panel->ArrayIndexFromPortIndex(0, k)];
        }
    }
    if (CONJUGATES_ONE_END && !phy.IsGnb())
    {
        choice.weights = choice.weights.conjugate();
    }
    return choice;
}

/** @return a base station's mobility, or with wrap-around that of its copy nearest to a user */
Ptr<MobilityModel>
GetSite(NrSpectrumPhy& gnb, NrSpectrumPhy& ue)
{
    return GetVirtualMobilityModel(gnb.GetSpectrumChannel(), gnb.GetMobility(), ue.GetMobility());
}

BeamformingVectorPair
SteerStockEnds(Ptr<NrSpectrumPhy> gnb,
               Ptr<NrSpectrumPhy> ue,
               const IdealBeamformingAlgorithm& method)
{
    if (GetPanel(*gnb)->GetNumElemsPerPort() == 1 && GetPanel(*ue)->GetNumElemsPerPort() == 1)
    {
        return {{CreateQuasiOmniBfv(GetPanel(*gnb)), OMNI_BEAM_ID},
                {CreateQuasiOmniBfv(GetPanel(*ue)), OMNI_BEAM_ID}};
    }
    // One end at most is ours. A method that scans is to see all of its paths alike.
    const auto ours = NrBeamManager::Of(*gnb) ? NrBeamManager::Of(*gnb) : NrBeamManager::Of(*ue);
    const MampCodeword codeword = ours ? ours->GetArray()->GetCodeword() : MampCodeword();
    if (ours)
    {
        ours->ChangeToQuasiOmniBeamformingVector();
    }
    BeamformingVectorPair beams = method.GetBeamformingVectors(gnb, ue);
    if (ours)
    {
        ours->GetArray()->SetCodeword(codeword);
    }
    if (!NrBeamManager::Of(*ue))
    {
        // A scan leaves a user on the last beam that it tried, and the new one may come later.
        ue->GetBeamManager()->ChangeBeamformingVector(gnb->GetDevice());
    }
    return beams;
}

} // namespace

NrChoice
ChooseBeams(Ptr<NrSpectrumPhy> gnb, Ptr<NrSpectrumPhy> ue, const IdealBeamformingAlgorithm& method)
{
    const Ptr<SpectrumChannel> channel = gnb->GetSpectrumChannel();
    const auto loss =
        DynamicCast<NrLossModel>(channel->GetPhasedArraySpectrumPropagationLossModel());
    MampRequire(
        bool(loss),
        "the channel's fading model was replaced after MampNrHelper::Install(): set it before");
    const auto gnbManager = NrBeamManager::Of(*gnb);
    const auto ueManager = NrBeamManager::Of(*ue);
    const BeamformingVectorPair beams = SteerStockEnds(gnb, ue, method);
    const BeamPair best = FindBestPair(
        loss->Sound({GetSite(*gnb, *ue), GetPanel(*gnb)},
                    {ue->GetMobility(), GetPanel(*ue)},
                    *gnb->GetRxSpectrumModel()),
        gnbManager ? gnbManager->GetRepertoire().choices : GetStockChoice(*gnb, beams.first),
        ueManager ? ueManager->GetRepertoire().choices : GetStockChoice(*ue, beams.second));
    return {{gnbManager ? NrBeamManager::Encode(best.gnb) : beams.first,
             ueManager ? NrBeamManager::Encode(best.ue) : beams.second},
            best.gain};
}

double
GetBestPowerDbm(Ptr<NrSpectrumPhy> gnb,
                Ptr<NrSpectrumPhy> ue,
                const IdealBeamformingAlgorithm& method)
{
    NrLossModel::Install(*gnb->GetSpectrumChannel());
    double dbm = gnb->GetNrPhy()->GetTxPower();
    if (const auto pathLoss = gnb->GetSpectrumChannel()->GetPropagationLossModel())
    {
        // The 3GPP models draw the shadowing anew for their second answer, and keep that.
        pathLoss->CalcRxPower(0, GetSite(*gnb, *ue), ue->GetMobility());
        dbm = pathLoss->CalcRxPower(dbm, GetSite(*gnb, *ue), ue->GetMobility());
    }
    return dbm + MampToDb(ChooseBeams(gnb, ue, method).gain);
}

} // namespace ns3::mamp
