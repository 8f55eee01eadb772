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

/** @return a number without blanks or unit, with its j last and a plain minus sign */
std::string
Tidy(std::string_view typed)
{
    std::string text;
    for (const std::string_view piece : mamp::Split(typed, " \t"))
    {
        // A blank between digits stays, as a mark that no number has.
        const bool joins = !text.empty() && mamp::ToNumber(text.substr(text.size() - 1)) &&
                           mamp::ToNumber(piece.substr(0, 1));
        text += joins ? "_" : "";
        text += piece;
    }
    const std::pair<std::string_view, const char*> spellings[]{{"\u2212", "-"},
                                                               {"\u03A9", ""},
                                                               {"ohms", ""},
                                                               {"ohm", ""}};
    for (const auto& [from, to] : spellings)
    {
        if (const size_t at = text.find(from); at != std::string::npos)
        {
            text.replace(at, from.size(), to);
        }
    }
    const size_t j = text.find_first_of("ij");
    if (j != std::string::npos && j > 0 && j + 1 < text.size() &&
        (text[j - 1] == '+' || text[j - 1] == '-'))
    {
        text = text.erase(j, 1) + 'j';
    }
    return text;
}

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
    const auto [real, imag] = mamp::SplitComplex(Tidy(word));
    // A comma could be meant to part the resistance from the reactance.
    MampRequire(mamp::ToNumber(real) && mamp::ToNumber(imag) && word.find(',') == std::string::npos,
                "a source impedance is matched, best, or a value in ohm such as 50 or 80-90j; not ",
                mamp::Quote(text));
    return MampFeed({*mamp::ToNumber(real), *mamp::ToNumber(imag)});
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
