// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-result.h"

#include "mamp-describe.h"

#include "ns3/mamp-error.h"

namespace ns3
{

void
MampDelays::Add(Time delay)
{
    const int64_t nanoseconds = delay.GetNanoSeconds();
    int64_t step = 1;
    while (nanoseconds / step >= 1000)
    {
        step *= 10;
    }
    ++m_counts[(nanoseconds + step / 2) / step * step];
}

void
MampDelays::Add(const MampDelays& others)
{
    for (const auto& [nanoseconds, count] : others.m_counts)
    {
        m_counts[nanoseconds] += count;
    }
}

uint64_t
MampDelays::GetCount() const
{
    uint64_t sum = 0;
    for (const auto& [nanoseconds, count] : m_counts)
    {
        sum += count;
    }
    return sum;
}

double
MampDelays::GetPercentileMs(double percent) const
{
    MampRequire(percent >= 0 && percent <= 100, "a percentile is from 0 to 100, not ", percent);
    const double wanted = percent * GetCount();
    double passed = 0;
    for (const auto& [nanoseconds, count] : m_counts)
    {
        if (passed += 100.0 * count; passed >= wanted)
        {
            return nanoseconds / 1e6;
        }
    }
    MampFail("no packet's delay was measured, so there is no percentile");
}

std::string
MampResult::Describe() const
{
    return description.empty() ? mamp::DescribeLink(settings) : description;
}

} // namespace ns3
