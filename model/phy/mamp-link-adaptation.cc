// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-link-adaptation.h"

#include "ns3/log.h"
#include "ns3/mamp-decibel.h"

#include <boost/math/tools/roots.hpp>

namespace ns3::mamp
{

NS_LOG_COMPONENT_DEFINE("MampLinkAdaptation");

namespace
{

/// The error rate that defines a CQI in TS 38.214, clause 5.2.2.1.
constexpr double CQI_BLER = 0.1;
/// Keeps the outer loop from winding up during an outage.
constexpr double MAX_OFFSET_DB = 20;

std::vector<double>
FindThresholds(const MampErrorModel& model,
               const std::vector<MampMcs>& table,
               uint32_t resourceElements,
               double bler)
{
    std::vector<double> thresholds;
    for (const MampMcs& mcs : table)
    {
        const uint32_t bits = mcs.GetTransportBlockSize(resourceElements);
        const auto excess = [&](double db) {
            return model.GetBlockErrorRate(MampFromDb(db), mcs, bits) - bler;
        };
        constexpr double lowest = -40;
        constexpr double highest = 80;
        if (excess(lowest) <= 0 || excess(highest) >= 0)
        {
            thresholds.push_back(excess(lowest) <= 0 ? lowest : highest);
            continue;
        }
        thresholds.push_back(
            boost::math::tools::bisect(excess, lowest, highest, [](double a, double b) {
                return b - a < 1e-3;
            }).second);
    }
    return thresholds;
}

} // namespace

LinkAdaptation::LinkAdaptation(Ptr<const MampErrorModel> errorModel,
                               uint32_t table,
                               uint32_t resourceElements,
                               double targetBler)
    : m_errorModel(errorModel),
      m_table(table),
      m_resourceElements(resourceElements),
      m_targetBler(targetBler)
{
    for (uint32_t rank = 1; rank <= m_cqiThresholdsDb.size(); ++rank)
    {
        m_cqiThresholdsDb.at(rank - 1) = FindThresholds(*errorModel,
                                                        MampMcs::GetCqiTable(table),
                                                        rank * resourceElements,
                                                        CQI_BLER);
        m_mcsThresholdsDb.at(rank - 1) = FindThresholds(*errorModel,
                                                        MampMcs::GetTable(table),
                                                        rank * resourceElements,
                                                        targetBler);
    }
    m_sample = Sample();
}

const MampErrorModel&
LinkAdaptation::GetErrorModel() const
{
    return *m_errorModel;
}

uint32_t
LinkAdaptation::GetTable() const
{
    return m_table;
}

double
LinkAdaptation::Sample() const
{
    const size_t middle = GetMcsTable().size() / 2;
    return m_errorModel->GetCodeBlockErrorRate(MampFromDb(m_mcsThresholdsDb[0][middle]),
                                               GetMcsTable()[middle],
                                               1000);
}

bool
LinkAdaptation::IsFor(const MampErrorModel& errorModel,
                      uint32_t resourceElements,
                      double targetBler) const
{
    return &errorModel == PeekPointer(m_errorModel) && resourceElements == m_resourceElements &&
           targetBler == m_targetBler && Sample() == m_sample;
}

const std::vector<MampMcs>&
LinkAdaptation::GetMcsTable() const
{
    return MampMcs::GetTable(m_table);
}

uint32_t
LinkAdaptation::GetCqi(const Eigen::ArrayXd& sinr, uint32_t rank) const
{
    const std::vector<MampMcs>& table = MampMcs::GetCqiTable(m_table);
    uint32_t order = 0;
    double effectiveDb = 0;
    for (uint32_t cqi = table.size(); cqi > 0; --cqi)
    {
        if (table[cqi - 1].modulationOrder != order)
        {
            order = table[cqi - 1].modulationOrder;
            effectiveDb = MampToDb(m_errorModel->GetEffectiveSinr(sinr, order));
        }
        if (effectiveDb >= m_cqiThresholdsDb.at(rank - 1)[cqi - 1])
        {
            return cqi;
        }
    }
    return 0;
}

double
LinkAdaptation::GetEfficiency(uint32_t cqi, uint32_t rank) const
{
    const std::vector<MampMcs>& table = MampMcs::GetCqiTable(m_table);
    return cqi == 0 ? 0 : rank * table[cqi - 1].modulationOrder * table[cqi - 1].codeRate;
}

uint32_t
LinkAdaptation::GetMcs(uint32_t cqi, uint32_t rank, double offsetDb) const
{
    if (cqi == 0)
    {
        return 0;
    }
    const std::vector<double>& thresholdsDb = m_mcsThresholdsDb.at(rank - 1);
    uint32_t mcs = thresholdsDb.size() - 1;
    while (mcs > 0 && thresholdsDb[mcs] > m_cqiThresholdsDb.at(rank - 1)[cqi - 1] + offsetDb)
    {
        --mcs;
    }
    return mcs;
}

double
LinkAdaptation::UpdateOffset(double offsetDb, double stepDb, uint32_t mcs, bool decoded) const
{
    // At either end of the table, a further step could not be acted on.
    if (mcs == (decoded ? GetMcsTable().size() - 1 : 0))
    {
        return offsetDb;
    }
    const double change = decoded ? stepDb * m_targetBler / (1 - m_targetBler) : -stepDb;
    NS_LOG_DEBUG("the offset of " << offsetDb << " dB moves by " << change << " dB");
    return std::clamp(offsetDb + change, -MAX_OFFSET_DB, MAX_OFFSET_DB);
}

} // namespace ns3::mamp
