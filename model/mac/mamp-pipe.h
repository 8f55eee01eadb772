// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PIPE_H
#define MAMP_PIPE_H

#include "../common/mamp-events.h"

#include "ns3/data-rate.h"
#include "ns3/packet.h"
#include "ns3/queue.h"

#include <functional>

namespace ns3::mamp
{

/**
 * Carries the frames of one user that take no air time, without error: its uplink, and address
 * resolution both ways. A real cell needs no address resolution, and a request lost behind a full
 * queue would cut the user off for minutes.
 */
class Pipe
{
  public:
    /** Where frames come out. */
    struct Outlet
    {
        uint32_t node;                                  ///< In whose context
        std::function<void(Ptr<const Packet>)> receive; ///< Gets each frame
    };

    /** @return whether a frame is ARP or IPv6 neighbour discovery */
    static bool IsAddressResolution(const Packet& frame, uint16_t protocol);

    /** Take an uplink frame. @return false if the queue is full */
    bool SendUp(Ptr<Packet> frame, uint16_t protocol);
    /** Take a frame of address resolution for the user. */
    void SendDown(Ptr<const Packet> frame);
    /** Hold the uplink while the user has no cell that could receive it, or let it go on. */
    void SetCut(bool isCut);
    /** Lose what is on its way, and whatever comes later. */
    void Close();

    DataRate rate;                  ///< Of the uplink
    Time delay;                     ///< Either way
    Ptr<Queue<Packet>> queue;       ///< Of the uplink
    Outlet gnb;                     ///< Of the uplink
    Outlet ue;                      ///< Of the way down
    std::function<void()> noteRoom; ///< Called when an uplink frame has gone in
    Time pausedUntil;               ///< The uplink starts no frame before this
    Time busyTime;                  ///< Of the uplink, so far

  private:
    /** Put the next uplink frame, if any, on its way. */
    void SendNext();
    /** Have a frame come out after a time. */
    void Deliver(const Outlet& outlet, Time after, Ptr<const Packet> frame);

    bool m_isCut{false}; ///< See SetCut()
    bool m_busy{false};  ///< Whether an uplink frame is on its way in
    Events m_events;     ///< Departures and arrivals
};

} // namespace ns3::mamp

#endif // MAMP_PIPE_H
