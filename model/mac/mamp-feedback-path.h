// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FEEDBACK_PATH_H
#define MAMP_FEEDBACK_PATH_H

#include "../phy/mamp-cell-information.h"
#include "mamp-segmentation.h"

#include "ns3/packet.h"
#include "ns3/simulator.h"

#include <deque>
#include <functional>

namespace ns3::mamp
{

/** Messages on their way, which cannot be read before they are due. */
template <typename Message>
class Mailbox
{
  public:
    /** Send a message, which arrives after a delay, and after those sent before it. */
    void Post(Time delay, Message message)
    {
        m_messages.emplace_back(Simulator::Now() + delay, std::move(message));
    }

    /** Call a function with each message that has arrived by now, and forget them. */
    template <typename Function>
    void Collect(Time now, Function function)
    {
        for (; !m_messages.empty() && m_messages.front().first <= now; m_messages.pop_front())
        {
            function(m_messages.front().second);
        }
    }

  private:
    std::deque<std::pair<Time, Message>> m_messages; ///< With their arrivals
};

/** A user's choice, as the base station hears it. */
struct Report
{
    static constexpr uint32_t CQI_BITS = 4;                  ///< On the air
    static constexpr uint32_t TOP_CQI = (1 << CQI_BITS) - 1; ///< In either table

    std::shared_ptr<const ActiveCodebook> codebook; ///< What the index refers to
    uint32_t index;                                 ///< The codeword
    uint32_t cqi;                                   ///< From 0 to 15
    uint32_t rank; ///< Its layers; a bit on the air, if the user may have two

    /** @return the codeword */
    const MampPrecoder& GetPrecoder() const
    {
        return codebook->GetPrecoder(rank, index);
    }
};

/** The outcome of one transmission. */
struct Acknowledgement
{
    uint64_t block; ///< As in its MampAllocation
    bool decoded;   ///< Its fate
};

/** Everything that a base station learns from one user. */
struct FeedbackPath
{
    Mailbox<Report> reports;                   ///< Those that were not lost
    Mailbox<Acknowledgement> acknowledgements; ///< Never lost
    double pilotSymbols{0}; ///< What the user's estimates need, averaged over slots
    double pilotStates{0};  ///< The switch states that those go through, likewise
    double reportBits{0};   ///< What its reports take, averaged over slots

    // A real base station would not see these. They serve its traces and online training, and take
    // no time.
    std::function<void(const Eigen::MatrixXcd&)> noteEstimate; ///< The user has made one
    Reassembler::Sink noteFate;                                ///< A frame has arrived, or will not
    /// The other way: the base station has discarded what the user would otherwise wait for.
    std::function<void(const TransportBlock&, MampDropReason)> noteDiscard;
};

} // namespace ns3::mamp

#endif // MAMP_FEEDBACK_PATH_H
