// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TEST_COMPAT_H
#define MAMP_TEST_COMPAT_H

#include "mamp-stock-fading.h"

#include "ns3/object-factory.h"
#include "ns3/spectrum-channel.h"
#include "ns3/test.h"

namespace ns3::mamp
{

/// Whether the stock channel updates its rays by the distance moved, rather than drawing new ones.
constexpr bool UPDATES_CONSISTENTLY = MAMP_NS3_MINOR >= 47;

/** Gives tests the duration of a quick case, whose spelling depends on the release. */
class QuickTestCase : public TestCase
{
  public:
    using TestCase::TestCase;
#if MAMP_NS3_MINOR < 42
    static constexpr auto DURATION = TestCase::QUICK; ///< For TestSuite::AddTestCase()
#else
    static constexpr auto DURATION = TestCase::Duration::QUICK; ///< For TestSuite::AddTestCase()
#endif
};

/** Call SpectrumChannel::AssignStreams(). @return whether this release has it */
inline bool
AssignStreams([[maybe_unused]] SpectrumChannel& channel, [[maybe_unused]] int64_t stream)
{
#if MAMP_NS3_MINOR < 41
    return false;
#else
    return channel.AssignStreams(stream) > 0;
#endif
}

/** Give a channel ns-3's two-ray model. @return whether this release has it */
inline bool
AddTwoRayModel([[maybe_unused]] SpectrumChannel& channel)
{
#if MAMP_NS3_MINOR >= 38
    channel.AddPhasedArraySpectrumPropagationLossModel(
        ObjectFactory("ns3::TwoRaySpectrumPropagationLossModel")
            .Create<PhasedArraySpectrumPropagationLossModel>());
#endif
    return HAS_TWO_RAY_MODEL;
}

} // namespace ns3::mamp

#endif // MAMP_TEST_COMPAT_H
