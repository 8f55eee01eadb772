// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_QUANTITY_H
#define MAMP_QUANTITY_H

#include "ns3/double.h"

namespace ns3::mamp
{

/** The checker of a real attribute, which also knows its unit. */
class QuantityChecker : public AttributeChecker
{
  public:
    /** See MakeQuantityChecker(). */
    QuantityChecker(std::string name, double low, double high)
        : unit(std::move(name)),
          m_range(MakeDoubleChecker<double>(low, high))
    {
    }

    bool Check(const AttributeValue& value) const override
    {
        return m_range->Check(value);
    }

    std::string GetValueTypeName() const override
    {
        return m_range->GetValueTypeName();
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return true;
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        return m_range->GetUnderlyingTypeInformation();
    }

    Ptr<AttributeValue> Create() const override
    {
        return m_range->Create();
    }

    bool Copy(const AttributeValue& source, AttributeValue& destination) const override
    {
        return m_range->Copy(source, destination);
    }

    const std::string unit; ///< Such as Hz or dBm

  private:
    Ptr<const AttributeChecker> m_range; ///< Does the checking
};

/** @return the checker of an attribute in a unit, so that flags may give it in others, as 28GHz */
inline Ptr<const AttributeChecker>
MakeQuantityChecker(const char* unit, double low, double high)
{
    return Create<QuantityChecker>(unit, low, high);
}

} // namespace ns3::mamp

#endif // MAMP_QUANTITY_H
