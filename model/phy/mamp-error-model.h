// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_ERROR_MODEL_H
#define MAMP_ERROR_MODEL_H

#include "mamp-mcs.h"

#include "ns3/object.h"

#include <Eigen/Core>

namespace ns3
{

/**
 * @ingroup mamp
 * Maps the SINR of each resource block to a chance of losing a transport block. Pick a subclass
 * with the ErrorModel attribute of MampGnbNetDevice. Every SINR is linear.
 */
class MampErrorModel : public Object
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** @return the flat SINR that is as good as these, for a number of bits in a symbol */
    virtual double GetEffectiveSinr(const Eigen::ArrayXd& sinr, uint32_t modulationOrder) const = 0;

    /** @return the error rate of one code block at a flat SINR; it must fall as the SINR rises */
    virtual double GetCodeBlockErrorRate(double sinr,
                                         const MampMcs& mcs,
                                         uint32_t codeBlockBits) const = 0;

    /** @return the chance that any code block of a transport block fails, at a flat SINR */
    double GetBlockErrorRate(double sinr, const MampMcs& mcs, uint32_t transportBlockBits) const;
};

} // namespace ns3

#endif // MAMP_ERROR_MODEL_H
