// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-stock-view.h"

#include <set>

namespace ns3::mamp
{

namespace
{

class ViewedLoss : public PropagationLossModel
{
  public:
    explicit ViewedLoss(std::shared_ptr<ThreeGppMedium> medium)
        : m_medium(std::move(medium))
    {
    }

  private:
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override
    {
        return txPowerDbm + m_medium->GetGainDb(a, b);
    }

    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }

    std::shared_ptr<ThreeGppMedium> m_medium;
};

class ViewedRays : public RayModel
{
  public:
    explicit ViewedRays(std::shared_ptr<ThreeGppMedium> medium)
        : m_medium(std::move(medium))
    {
    }

    Ptr<const ChannelMatrix> GetChannel(Ptr<const MobilityModel> a,
                                        Ptr<const MobilityModel> b,
                                        Ptr<const PhasedArrayModel> aAntenna,
                                        Ptr<const PhasedArrayModel> bAntenna) override
    {
        const PathLoss::Link& link = m_medium->GetPathLoss()->Follow(ConstCast<MobilityModel>(a),
                                                                     ConstCast<MobilityModel>(b));
        Pin(m_medium->Request(link, 0, link.places), m_drawn.insert(&link).second);
        return RayModel::GetChannel(a, b, aAntenna, bAntenna);
    }

  private:
    std::shared_ptr<ThreeGppMedium> m_medium;
    std::set<const PathLoss::Link*> m_drawn;
};

} // namespace

StockView
StockView::Make(const MediumSettings& settings,
                const NodeContainer& gnbs,
                const NodeContainer& ues,
                int64_t stream)
{
    const auto medium = std::make_shared<ThreeGppMedium>(settings);
    medium->AssignStreams(stream);
    for (uint32_t gnb = 0; gnb < gnbs.GetN(); ++gnb)
    {
        for (uint32_t ue = 0; ue < ues.GetN(); ++ue)
        {
            medium->GetPathLoss()->Introduce(gnbs.Get(gnb)->GetObject<MobilityModel>(),
                                             gnb,
                                             ues.Get(ue)->GetObject<MobilityModel>(),
                                             ue);
        }
    }
    const auto rays = CreateObject<ViewedRays>(medium);
    rays->SetScenario(Scenario::Find(settings.scenario).name);
    rays->SetFrequency(settings.frequency);
    rays->Open(true);
    return {CreateObject<ViewedLoss>(medium), rays};
}

} // namespace ns3::mamp
