// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_ERROR_MODEL_H
#define MAMP_ERROR_MODEL_H

#include "mamp-mcs.h"

#include "ns3/mamp-eigen.h"
#include "ns3/object.h"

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

    /**
     * @param sinr of each resource block, linear
     * @param modulationOrder the bits in a symbol: 2, 4, 6 or 8
     * @return the one SINR that would be as good on all resource blocks, linear
     */
    virtual double GetEffectiveSinr(const Eigen::ArrayXd& sinr, uint32_t modulationOrder) const = 0;

    /**
     * @param sinr the effective SINR, linear
     * @param mcs the modulation and code rate
     * @param codeBlockBits the size of the code block before coding, with its checksum
     * @return the chance that it fails, which must fall as the SINR rises
     */
    virtual double GetCodeBlockErrorRate(double sinr,
                                         const MampMcs& mcs,
                                         uint32_t codeBlockBits) const = 0;

    /**
     * @param sinr the effective SINR, linear
     * @param mcs the modulation and code rate
     * @param transportBlockBits the size of the transport block
     * @return the chance that any of its code blocks fails
     */
    double GetBlockErrorRate(double sinr, const MampMcs& mcs, uint32_t transportBlockBits) const;
};

} // namespace ns3

#endif // MAMP_ERROR_MODEL_H
