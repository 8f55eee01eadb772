// SPDX-License-Identifier: GPL-2.0-or-later

// How a design that MampDesignHelper found stands up.

#include "mamp-design-helper.h"

#include "ns3/mamp-error.h"
#include "ns3/random-variable-stream.h"

namespace ns3
{

MampDesignHelper::Robustness
MampDesignHelper::Assess(const Design& design,
                         double loadError,
                         uint32_t randomTrials,
                         int64_t stream) const
{
    MampRequire(loadError >= 0 && loadError < 1,
                "the load error is a share from 0 to below 1, but is ",
                loadError);
    Robustness result{INFINITY,
                      -INFINITY,
                      INFINITY,
                      -INFINITY,
                      design.codebook.GetWeights(design.array).colwise().squaredNorm().maxCoeff(),
                      0,
                      -INFINITY};
    for (const MampCodeword& codeword : design.codebook.GetCodewords())
    {
        const Eigen::VectorXcd currents = design.array.GetCurrents(codeword);
        // A feed that is nearly idle can show any impedance without harm.
        const double least =
            0.2 * design.array.GetAcceptedPower(codeword) / codeword.voltages.size();
        for (Eigen::Index n = 0; n < codeword.voltages.size(); ++n)
        {
            if (std::abs((codeword.voltages(n) * std::conj(currents(n))).real()) >= least)
            {
                const std::complex<double> z = codeword.voltages(n) / currents(n);
                result.minResistance = std::min(result.minResistance, z.real());
                result.maxResistance = std::max(result.maxResistance, z.real());
                result.minReactance = std::min(result.minReactance, z.imag());
                result.maxReactance = std::max(result.maxReactance, z.imag());
            }
        }
    }

    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(stream);
    const double nominalDb = m_trainer->Evaluate(design.array, design.codebook).gainDb;
    MampLoads loads = design.array.GetLoads();
    loads.errors.resize(design.array.GetGeometry().GetNumParasitic());
    const uint32_t trials = 2 + randomTrials;
    for (uint32_t trial = 0; trial < trials; ++trial)
    {
        for (double& error : loads.errors)
        {
            error = (trial < 2 ? trial : random->GetInteger(0, 1)) == 0 ? loadError : -loadError;
        }
        const double lossDb =
            nominalDb - m_trainer->Evaluate(design.array.WithLoads(loads), design.codebook).gainDb;
        result.meanLossDb += lossDb / trials;
        result.worstLossDb = std::max(result.worstLossDb, lossDb);
    }
    return result;
}

} // namespace ns3
