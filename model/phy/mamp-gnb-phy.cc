// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-gnb-phy.h"

#include "../array/mamp-beam-table.h"
#include "../common/mamp-linear-algebra.h"
#include "../common/mamp-quantity.h"
#include "../compat/mamp-nullable-accessor.h"
#include "mamp-subbands.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/mamp-decibel.h"
#include "ns3/pointer.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampGnbPhy");
NS_OBJECT_ENSURE_REGISTERED(MampGnbPhy);

TypeId
MampGnbPhy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::MampGnbPhy")
            .SetParent<MampPhy>()
            .SetGroupName("Mamp")
            .AddConstructor<MampGnbPhy>()
            .AddAttribute("TxPower",
                          "The transmit power that is available to the whole array, in dBm; with a "
                          "matched feed the array accepts all of it",
                          DoubleValue(10),
                          MakeDoubleAccessor(&MampGnbPhy::m_txPowerDbm),
                          mamp::MakeQuantityChecker("dBm", -100, 100))
            .AddAttribute("RaySource",
                          "The source of the path gains and rays of this base station's site, in "
                          "place of the channel's; the sectors of a site share one object",
                          PointerValue(),
                          mamp::MakeNullableAccessor(&MampGnbPhy::m_raySource),
                          MakePointerChecker<MampRaySource>())
            .AddAttribute("Array",
                          "The antenna array through which the base station sends",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&MampGnbPhy::m_array),
                          MakePointerChecker<MampAntennaArray>());
    return tid;
}

void
MampGnbPhy::SetArray(Ptr<MampAntennaArray> array)
{
    m_array = array;
}

Ptr<MampAntennaArray>
MampGnbPhy::GetArray() const
{
    return m_array;
}

Ptr<PhasedArrayModel>
MampGnbPhy::GetPhasedArray() const
{
    return m_array;
}

const Ptr<MampRaySource>&
MampGnbPhy::GetRaySource() const
{
    return m_raySource;
}

double
MampGnbPhy::GetTxPowerW() const
{
    return MampFromDb(m_txPowerDbm - 30);
}

Eigen::MatrixXcd
MampGnbPhy::ApplyAcrossBand(const MampPrecoder& codeword, const Eigen::MatrixXcd& channel) const
{
    const MampCarrier& carrier = GetChannel()->GetCarrier();
    const Eigen::MatrixXcd& terms = m_array->GetBeams()->GetTerms(codeword, carrier.GetBandwidth());
    return terms.size() == 0 ? terms
                             : mamp::BeamTable::SumTerms(mamp::Multiply(channel, terms),
                                                         codeword.GetRank(),
                                                         carrier.resourceBlocks);
}

Ptr<MampSignalParameters>
MampGnbPhy::MakeSignal(const MampPrecoder& codeword)
{
    const Ptr<MampSpectrumChannel> channel = GetChannel();
    m_array->SetPrecoder(codeword);
    auto params = Create<MampSignalParameters>();
    params->psd = Create<SpectrumValue>(channel->GetSpectrumModel());
    *params->psd = GetTxPowerW() / channel->GetCarrier().GetBandwidth();
    params->duration = channel->GetCarrier().GetSlot();
    params->txPhy = this;
    params->weights = m_array->GetLayerWeights();
    params->bandTerms =
        m_array->GetBeams()->GetTerms(codeword, channel->GetCarrier().GetBandwidth());
    return params;
}

void
MampGnbPhy::Transmit(const MampPrecoder& codeword)
{
    NS_LOG_FUNCTION(this);
    GetChannel()->StartTx(MakeSignal(codeword));
}

void
MampGnbPhy::TransmitData(const MampPrecoder& codeword,
                         const MampAllocation& allocation,
                         std::shared_ptr<const mamp::TransportBlock> block)
{
    TransmitData(std::vector{codeword}, 0, allocation, std::move(block));
}

void
MampGnbPhy::TransmitData(const std::vector<MampPrecoder>& precoders,
                         uint32_t subbandBlocks,
                         const MampAllocation& allocation,
                         std::shared_ptr<const mamp::TransportBlock> block)
{
    NS_LOG_FUNCTION(this << allocation.ue << allocation.codeword);
    const MampCarrier& carrier = GetChannel()->GetCarrier();
    mamp::CheckSubbands(precoders, subbandBlocks, carrier.resourceBlocks);
    const Ptr<MampSignalParameters> params = MakeSignal(precoders[0]);
    for (uint32_t k = 0; k < precoders.size() && precoders.size() > 1; ++k)
    {
        params->subbands.push_back(
            {k * subbandBlocks,
             std::min(subbandBlocks, carrier.resourceBlocks - k * subbandBlocks),
             m_array->GetBeams()->GetSeries(precoders[k], carrier.GetBandwidth())});
    }
    params->allocation = allocation;
    params->block = std::move(block);
    GetChannel()->StartTx(params);
}

void
MampGnbPhy::StartRx(Ptr<SpectrumSignalParameters> /* params */)
{
}

} // namespace ns3
