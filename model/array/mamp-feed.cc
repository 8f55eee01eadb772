// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-feed.h"

#include "../common/mamp-text.h"

namespace ns3
{

namespace
{

/// In ohm. No match is built outside this range, and far outside it the power form overflows.
constexpr double MIN_RESISTANCE = 1e-3;
constexpr double MAX_IMPEDANCE = 1e6;

} // namespace

MampFeed::MampFeed(std::complex<double> sourceImpedance)
    : m_impedance(sourceImpedance)
{
    MampRequire(sourceImpedance.real() >= MIN_RESISTANCE &&
                    std::abs(sourceImpedance) <= MAX_IMPEDANCE,
                "a source impedance needs a resistance of at least ",
                MIN_RESISTANCE,
                " ohm, and a size of at most ",
                MAX_IMPEDANCE,
                " ohm");
}

MampFeed
MampFeed::Best()
{
    MampFeed feed;
    feed.m_best = true;
    return feed;
}

MampFeed
MampFeed::Parse(const std::string& text)
{
    const std::string word = mamp::Lower(mamp::Trim(text));
    if (word == "matched" || word == "best")
    {
        return word == "best" ? Best() : MampFeed();
    }
    const std::optional<std::complex<double>> value = mamp::ToImpedance(word);
    MampRequire(value.has_value(),
                "a source impedance is matched, best, or a value in ohm such as 50 or 80-90j; not ",
                mamp::Quote(text));
    return MampFeed(*value);
}

bool
MampFeed::IsMatched() const
{
    return !m_impedance && !m_best;
}

bool
MampFeed::IsBest() const
{
    return m_best;
}

void
MampFeed::RequireResolved() const
{
    MampRequire(!m_best,
                "the source impedance 'best' is found with a codebook: use the array that "
                "MampCodebook::ResolveFeed() or MampCodebookHelper::ResolveFeed() returns");
}

std::complex<double>
MampFeed::GetImpedance() const
{
    RequireResolved();
    MampRequire(m_impedance.has_value(), "a matched feed has no one source impedance");
    return *m_impedance;
}

std::string
MampFeed::GetName() const
{
    if (!m_impedance)
    {
        return m_best ? "best" : "matched";
    }
    const double reactance = m_impedance->imag();
    return mamp::ToText(m_impedance->real()) +
           (reactance == 0 ? "" : (reactance > 0 ? "+" : "") + mamp::ToText(reactance) + "j");
}

} // namespace ns3
