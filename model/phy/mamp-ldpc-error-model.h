// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LDPC_ERROR_MODEL_H
#define MAMP_LDPC_ERROR_MODEL_H

#include "mamp-error-model.h"

namespace ns3
{

/**
 * @ingroup mamp
 * The default error model, which gives block error rates from a formula instead of a decoder.
 *
 * It takes NR's LDPC code as the best code of its length on its constellation (the normal
 * approximation), less one calibrated gap in SINR. Resource blocks are averaged in mutual
 * information.
 */
class MampLdpcErrorModel : public MampErrorModel
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    double GetEffectiveSinr(const Eigen::ArrayXd& sinr, uint32_t modulationOrder) const override;
    double GetCodeBlockErrorRate(double sinr,
                                 const MampMcs& mcs,
                                 uint32_t codeBlockBits) const override;

  private:
    double m_gapDb{0}; ///< See the Gap attribute
};

} // namespace ns3

#endif // MAMP_LDPC_ERROR_MODEL_H
