// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-phased-array-base.h"

#include "mamp-compat.h"
#include "mamp-release-check.h"
#include "mamp-spectrum-channel-base.h"

#include "ns3/channel-list.h"
#include "ns3/mamp-error.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3
{

void
MampPhasedArrayBase::Publish(const Eigen::VectorXcd& weights)
{
    m_published = weights;
    m_conjugated = false;
    mamp::SetWeights(*this, weights);
    // Sionna's model would crash before it called any method of the array.
    if (!m_awaitsCheck && mamp::HasSionna())
    {
        m_awaitsCheck = true;
        void (*check)(const Ptr<MampPhasedArrayBase>&) = [](const Ptr<MampPhasedArrayBase>& array) {
            if (array->GetReferenceCount() > 1) // anyone but this event still has it
            {
                array->CheckChannels();
            }
        };
        Simulator::ScheduleNow(check, Ptr<MampPhasedArrayBase>(this));
    }
}

Eigen::VectorXcd
MampPhasedArrayBase::GetWeights() const
{
    Eigen::VectorXcd present = mamp::GetWeights(*this);
    // A vector that a script set by hand is true as it stands.
    if (m_conjugated && present == m_published)
    {
        return present.conjugate();
    }
    return present;
}

void
MampPhasedArrayBase::ExpectConjugation(bool conjugated)
{
    m_knowsItsEnd = true;
    m_beforeWeighting = nullptr;
    const Eigen::VectorXcd weights = GetWeights();
    m_published = conjugated ? weights.conjugate().eval() : weights;
    m_conjugated = conjugated;
    mamp::SetWeights(*this, m_published);
}

void
MampPhasedArrayBase::NotifyGeometryChanged()
{
#if MAMP_NS3_MINOR >= 44
    InvalidateChannels();
#endif
}

void
MampPhasedArrayBase::CheckChannels() const
{
    if (!(mamp::HAS_TWO_RAY_MODEL || m_awaitsCheck) || m_checkedChannels)
    {
        return;
    }
    // An antenna is not told its channel. Where another channel may be its own, this cannot decide.
    std::vector<std::string> suspects;
    for (auto each = ChannelList::Begin(); each != ChannelList::End(); ++each)
    {
        const auto channel = DynamicCast<SpectrumChannel>(*each);
        const auto models = channel ? mamp::ListArrayModels(*channel) : std::vector<std::string>();
        if (DynamicCast<MampSpectrumChannelBase>(channel) ||
            (!models.empty() && !mamp::FindMisfit(models)))
        {
            m_checkedChannels = true;
            return;
        }
        suspects.insert(suspects.end(), models.begin(), models.end());
    }
    mamp::RefuseMisfit(suspects);
}

#if MAMP_NS3_MINOR < 41

uint64_t
MampPhasedArrayBase::GetNumberOfElements() const
{
    return CountElements();
}

std::pair<double, double>
MampPhasedArrayBase::GetElementFieldPattern(Angles a) const
{
    CheckChannels();
    return GetField(a);
}

#else

size_t
MampPhasedArrayBase::GetNumElems() const
{
    return CountElements();
}

std::pair<double, double>
MampPhasedArrayBase::GetElementFieldPattern(Angles a, uint8_t /* polIndex */) const
{
    CheckChannels();
    return GetField(a);
}

void
MampPhasedArrayBase::SetNumVerticalPorts(uint16_t ports)
{
    MampRequire(ports == 1, "a MAMP array is one port, not ", ports);
}

void
MampPhasedArrayBase::SetNumHorizontalPorts(uint16_t ports)
{
    SetNumVerticalPorts(ports);
}

void
MampPhasedArrayBase::SetNumColumns(uint32_t columns)
{
    MampRequire(columns == CountElements(),
                "a MAMP array is sized by its Active and Parasitic attributes, not by columns");
}

void
MampPhasedArrayBase::SetNumRows(uint32_t rows)
{
    MampRequire(rows == 1, "a MAMP array is one row, not ", rows);
}

uint16_t
MampPhasedArrayBase::GetNumVerticalPorts() const
{
    return 1;
}

uint16_t
MampPhasedArrayBase::GetNumHorizontalPorts() const
{
    return 1;
}

uint16_t
MampPhasedArrayBase::GetNumPorts() const
{
    return 1;
}

uint8_t
MampPhasedArrayBase::GetNumPols() const
{
    return 1;
}

size_t
MampPhasedArrayBase::GetVElemsPerPort() const
{
    return 1;
}

size_t
MampPhasedArrayBase::GetHElemsPerPort() const
{
    return CountElements();
}

size_t
MampPhasedArrayBase::GetNumElemsPerPort() const
{
    // The stock spectrum model asks this just before it applies the weights.
    if (m_beforeWeighting)
    {
        std::exchange(m_beforeWeighting, nullptr)();
    }
    static bool warned = false;
    if (!m_knowsItsEnd && NodeList::GetNNodes() > 1 && mamp::ConjugatesOneEnd() &&
        !std::exchange(warned, true))
    {
        MampWarn("this ns-3 conjugates the weights of the end that first receives on a link, which "
                 "turns a MAMP beam round. Use ns3::MampThreeGppChannelModel in place of "
                 "ns3::ThreeGppChannelModel.");
    }
    return CountElements();
}

uint32_t
MampPhasedArrayBase::GetNumColumns() const
{
    return CountElements();
}

uint32_t
MampPhasedArrayBase::GetNumRows() const
{
    return 1;
}

double
MampPhasedArrayBase::GetPolSlant() const
{
    return 0;
}

bool
MampPhasedArrayBase::IsDualPol() const
{
    return false;
}

uint16_t
MampPhasedArrayBase::ArrayIndexFromPortIndex(uint16_t /* portIndex */,
                                             uint16_t subElementIndex) const
{
    return subElementIndex;
}

uint8_t
MampPhasedArrayBase::GetElemPol(size_t /* elementIndex */) const
{
    return 0;
}

#endif

} // namespace ns3
