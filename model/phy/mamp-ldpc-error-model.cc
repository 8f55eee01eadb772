// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ldpc-error-model.h"

#include "../common/mamp-quantity.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-error.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_integration.h>

#include <memory>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampLdpcErrorModel");
NS_OBJECT_ENSURE_REGISTERED(MampLdpcErrorModel);

namespace
{

/** Mean and variance of the information that a square QAM symbol carries through white noise. */
class Constellation
{
  public:
    explicit Constellation(uint32_t order)
    {
        const std::unique_ptr<gsl_integration_fixed_workspace,
                              decltype(&gsl_integration_fixed_free)>
            rule(gsl_integration_fixed_alloc(gsl_integration_fixed_hermite, NODES, 0, 1, 0, 0),
                 gsl_integration_fixed_free);
        m_noise = Eigen::ArrayXd::Map(gsl_integration_fixed_nodes(rule.get()), NODES);
        m_probability =
            Eigen::ArrayXd::Map(gsl_integration_fixed_weights(rule.get()), NODES) / std::sqrt(M_PI);
        // Stop where the constellation saturates, so that the table can be read backwards too.
        for (int step = 0; m_information.empty() || m_information.back() < order - 1e-9; ++step)
        {
            AddPoint(order, LOWEST_DB + step * STEP_DB);
        }
    }

    /** @return bits for each symbol */
    double GetInformation(double snrDb) const
    {
        return LookUp(m_information, snrDb);
    }

    /** @return squared bits for each symbol */
    double GetVariance(double snrDb) const
    {
        return LookUp(m_variance, snrDb);
    }

    /** @return the inverse of GetInformation() */
    double GetSnrDb(double information) const
    {
        const auto above =
            std::upper_bound(m_information.begin() + 1, m_information.end() - 1, information);
        const double share =
            std::clamp((information - above[-1]) / (above[0] - above[-1]), 0.0, 1.0);
        return LOWEST_DB + (above - m_information.begin() - 1 + share) * STEP_DB;
    }

  private:
    static constexpr int NODES = 32;
    static constexpr double LOWEST_DB = -40;
    static constexpr double STEP_DB = 0.25;

    void AddPoint(uint32_t order, double snrDb)
    {
        // The two axes are independent, with noise of variance 1/2 on each.
        const int levels = 1 << (order / 2);
        const double distance = std::sqrt(6 * MampFromDb(snrDb) / (levels * levels - 1));
        double mean = 0;
        double square = 0;
        Eigen::ArrayXd odds(levels / 2 + levels -
                            1); // of a level, by how far it is from the one sent
        for (int node = 0; node < NODES; ++node)
        {
            for (Eigen::Index k = 0; k < odds.size(); ++k)
            {
                const double offset = distance * (k + 1 - levels);
                odds(k) = std::exp(-offset * (offset + 2 * m_noise(node)));
            }
            for (int sent = 0; sent < levels / 2; ++sent) // the other half mirrors this one
            {
                const double bits = std::log2(levels / odds.segment(sent, levels).sum());
                mean += m_probability(node) * bits * 2 / levels;
                square += m_probability(node) * bits * bits * 2 / levels;
            }
        }
        m_information.push_back(2 * mean);
        m_variance.push_back(std::max(2 * (square - mean * mean), 1e-12));
    }

    /** The points are evenly spaced, which spares the search of a general interpolator. */
    static double LookUp(const std::vector<double>& table, double snrDb)
    {
        const double at = std::clamp((snrDb - LOWEST_DB) / STEP_DB, 0.0, table.size() - 1.0);
        const size_t below = std::min<size_t>(at, table.size() - 2);
        return table[below] + (at - below) * (table[below + 1] - table[below]);
    }

    Eigen::ArrayXd m_noise;
    Eigen::ArrayXd m_probability;
    std::vector<double> m_information;
    std::vector<double> m_variance;
};

const Constellation&
GetConstellation(uint32_t order)
{
    static const Constellation constellations[]{Constellation(2),
                                                Constellation(4),
                                                Constellation(6),
                                                Constellation(8)};
    MampRequire(order >= 2 && order <= 8 && order % 2 == 0,
                "no square constellation here has ",
                order,
                " bits in a symbol");
    return constellations[order / 2 - 1];
}

} // namespace

TypeId
MampLdpcErrorModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::MampLdpcErrorModel")
            .SetParent<MampErrorModel>()
            .SetGroupName("Mamp")
            .AddConstructor<MampLdpcErrorModel>()
            .AddAttribute(
                "Gap",
                "The SINR that the LDPC code needs beyond the best code of its length, in dB",
                DoubleValue(1.0),
                MakeDoubleAccessor(&MampLdpcErrorModel::m_gapDb),
                mamp::MakeQuantityChecker("dB", 0, 20));
    return tid;
}

double
MampLdpcErrorModel::GetEffectiveSinr(const Eigen::ArrayXd& sinr, uint32_t modulationOrder) const
{
    MampRequire(sinr.size() > 0 && (sinr >= 0).all(),
                "expected the SINR of at least one resource block, none negative");
    const Constellation& constellation = GetConstellation(modulationOrder);
    // A report asks about the same SINRs for each modulation in turn.
    thread_local Eigen::ArrayXd known;
    thread_local Eigen::ArrayXd levelsDb;
    if (known.size() != sinr.size() || (known != sinr).any())
    {
        known = sinr;
        levelsDb = sinr.unaryExpr([](double each) { return 10 / M_LN10 * std::log(each); });
    }
    const double information =
        levelsDb.unaryExpr([&](double db) { return constellation.GetInformation(db - m_gapDb); })
            .mean();
    return std::clamp(MampFromDb(constellation.GetSnrDb(information) + m_gapDb),
                      sinr.minCoeff(),
                      sinr.maxCoeff());
}

double
MampLdpcErrorModel::GetCodeBlockErrorRate(double sinr,
                                          const MampMcs& mcs,
                                          uint32_t codeBlockBits) const
{
    NS_LOG_FUNCTION(this << sinr << mcs.modulationOrder << mcs.codeRate << codeBlockBits);
    MampRequire(codeBlockBits > 0 && sinr >= 0,
                "expected a code block of at least one bit, and an SINR that is not negative");
    const Constellation& constellation = GetConstellation(mcs.modulationOrder);
    const double snrDb = MampToDb(sinr) - m_gapDb;
    const double rate = mcs.codeRate * mcs.modulationOrder;
    const double symbols = codeBlockBits / rate;
    return gsl_cdf_ugaussian_Q((constellation.GetInformation(snrDb) - rate) *
                               std::sqrt(symbols / constellation.GetVariance(snrDb)));
}

} // namespace ns3
