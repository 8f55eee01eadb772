// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FEED_H
#define MAMP_FEED_H

#include <complex>
#include <optional>
#include <string>

namespace ns3
{

/**
 * @ingroup mamp
 * What each active element sees when it looks back toward its amplifier.
 *
 * A matched feed retunes itself for every state, so transmit power is the power that the array
 * accepts. Behind a fixed source impedance it is the power that is available, and gain is realised
 * gain.
 */
class MampFeed
{
  public:
    /** A matched feed. */
    MampFeed() = default;
    /** @param sourceImpedance in ohm, with a positive resistance */
    explicit MampFeed(std::complex<double> sourceImpedance);

    /**
     * @return the one fixed impedance that suits a codebook best. An array with this feed can be
     * trained, and driven once MampCodebook::ResolveFeed() has given it a value.
     */
    static MampFeed Best();
    /**
     * @param text matched, best, or an impedance in ohm such as 80-90j; throws MampError otherwise
     * @return the feed that it names
     */
    static MampFeed Parse(const std::string& text);

    /** @return whether it is matched in every state */
    bool IsMatched() const;
    /** @return whether it is Best(), with no value yet */
    bool IsBest() const;
    /** Throw a MampError that says what to do, if IsBest(). */
    void RequireResolved() const;
    /** @return the source impedance in ohm; throws MampError if there is none */
    std::complex<double> GetImpedance() const;
    /** @return the text that Parse() reads back exactly */
    std::string GetName() const;

  private:
    std::optional<std::complex<double>> m_impedance; ///< Empty if matched or best
    bool m_best{false};                              ///< Whether the value is still to be found
};

} // namespace ns3

#endif // MAMP_FEED_H
