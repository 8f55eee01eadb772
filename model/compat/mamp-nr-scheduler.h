// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_NR_SCHEDULER_H
#define MAMP_NR_SCHEDULER_H

#include "ns3/nr-mac-scheduler-ofdma-qos.h"

namespace ns3
{

namespace mamp
{

// 5G-LENA has no version macro. This header came in 5.0, as did the end of the crash.
#if __has_include("ns3/nr-export.h")

constexpr bool NR_HARQ_CRASHES = false; ///< On several beams

/// The scheduler as it is.
template <typename Base>
using NrMended = Base;

#else

constexpr bool NR_HARQ_CRASHES = true; ///< On several beams

/** Keeps retransmissions on several beams from overrunning the list that orders them. */
template <typename Base>
class NrMendedHarq : public Base
{
  protected:
    uint8_t ScheduleDlHarq(
        NrMacSchedulerNs3::PointInFTPlane* start,
        uint8_t symbols,
        const NrMacSchedulerNs3::ActiveHarqMap& beams,
        const std::unordered_map<uint16_t, std::shared_ptr<NrMacSchedulerUeInfo>>& ues,
        std::vector<DlHarqInfo>* postponed,
        const std::vector<DlHarqInfo>& feedback,
        SlotAllocInfo* slot) const override
    {
        // The base is safe while it has only ever seen one beam, so each comes under the same id.
        uint8_t used = 0;
        for (size_t turn = 0; turn < beams.size(); ++turn)
        {
            const auto beam = std::next(beams.begin(), (m_first + turn) % beams.size());
            NrMacSchedulerNs3::PointInFTPlane next(start->m_rbg, start->m_sym + used);
            used += Base::ScheduleDlHarq(&next,
                                         symbols - used,
                                         {{BeamId(), beam->second}},
                                         ues,
                                         postponed,
                                         feedback,
                                         slot);
        }
        ++m_first;
        return used;
    }

  private:
    mutable size_t m_first{0}; ///< Moves on, so that no beam always comes last
};

/**
 * The OFDMA QoS scheduler asserts that a user's likely bytes are not 0, as they are on a beam
 * with few symbols or none. It divides them by the symbols, so a larger sample has the same rate.
 */
template <typename Base>
class NrMendedQos : public NrMendedHarq<Base>
{
  protected:
    using Resources = NrMacSchedulerNs3::FTResources; ///< The sample

    void BeforeDlSched(const NrMacSchedulerNs3::UePtrAndBufferReq& ue,
                       const Resources& sample) const override
    {
        Base::BeforeDlSched(ue, Enlarge(sample));
    }

    void BeforeUlSched(const NrMacSchedulerNs3::UePtrAndBufferReq& ue,
                       const Resources& sample) const override
    {
        Base::BeforeUlSched(ue, Enlarge(sample));
    }

  private:
    /** @return eight times as much, and never nothing */
    static Resources Enlarge(const Resources& sample)
    {
        return Resources(8 * std::max<uint32_t>(sample.m_rbg, 1),
                         8 * std::max<uint8_t>(sample.m_sym, 1));
    }
};

/// The scheduler with what it needs.
template <typename Base>
using NrMended = std::conditional_t<std::is_base_of_v<NrMacSchedulerOfdmaQos, Base>,
                                    NrMendedQos<Base>,
                                    NrMendedHarq<Base>>;

#endif

/** What every MampNrScheduler is, whatever its base. */
struct NrSchedulerMark
{
};

} // namespace mamp

/**
 * @ingroup mamp
 * A 5G-LENA scheduler that survives users on many beams, where those of 4.x crash. Its TypeId has
 * the name of Base's, with Mamp before the class's own.
 */
template <typename Base>
class MampNrScheduler : public mamp::NrMended<Base>, public mamp::NrSchedulerMark
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId()
    {
        const auto rename = [](std::string name) {
            const size_t scope = name.rfind(':');
            return name.insert(scope == std::string::npos ? 0 : scope + 1, "Mamp");
        };
        static TypeId tid = TypeId(rename(Base::GetTypeId().GetName()))
                                .SetParent(Base::GetTypeId())
                                .SetGroupName("Mamp")
                                .template AddConstructor<MampNrScheduler>();
        return tid;
    }
};

} // namespace ns3

#endif // MAMP_NR_SCHEDULER_H
