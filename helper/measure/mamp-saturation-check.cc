// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-saturation-check.h"

#include "../../model/common/mamp-warn-once.h"
#include "../../model/mac/mamp-gnb-mac.h"

#include "ns3/config.h"
#include "ns3/mamp-gnb-net-device.h"
#include "ns3/tcp-socket-base.h"
#include "ns3/tcp-tx-buffer.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// Of a cell's slots. TCP's start and its recoveries take a few in any run.
constexpr double HARMLESS_SHARE = 0.1;
/// More than a handshake brings.
constexpr double SOME_BYTES = 256;

std::vector<mamp::Usage>
ReadUsage(const NetDeviceContainer& gnbs)
{
    std::vector<mamp::Usage> cells;
    for (uint32_t k = 0; k < gnbs.GetN(); ++k)
    {
        const auto gnb = DynamicCast<MampGnbNetDevice>(gnbs.Get(k));
        MampRequire(gnb && gnb->GetChannel(),
                    "a saturation check needs MAMP base stations, before Simulator::Destroy()");
        cells.push_back(mamp::GetGnbMac(*gnb).GetUsage());
    }
    return cells;
}

/** @return why senders leave room on the air, as far as their TCP sockets show it now */
std::string
ExplainDryness()
{
    const Config::MatchContainer sockets =
        Config::LookupMatches("/NodeList/*/$ns3::TcpL4Protocol/SocketList/*");
    bool isSending = false;
    for (size_t k = 0; k < sockets.GetN(); ++k)
    {
        const auto socket = DynamicCast<TcpSocketBase>(sockets.Get(k));
        // The peer's buffer is out of reach, but is most often set together with this one.
        UintegerValue receiving;
        socket->GetAttribute("RcvBufSize", receiving);
        const double window =
            std::min<uint64_t>(socket->GetTxBuffer()->MaxBufferSize(), receiving.Get());
        const double flight = socket->GetTxBuffer()->BytesInFlight();
        if (flight > 0.85 * window)
        {
            return MampText("TCP's window of ",
                            std::round(window / 1024),
                            " KiB is a limit; raise SndBufSize and RcvBufSize of ns3::TcpSocket. "
                            "In a short run, its slow start is one too");
        }
        isSending = isSending || flight > 0;
    }
    return isSending ? "TCP's congestion window or its path is the limit, as in a short run or "
                       "after losses"
                     : "the sources ran dry, or a wire or MaxQueueSize held their data back";
}

std::vector<std::string>
FindLimits(std::vector<mamp::Usage> before, const std::vector<mamp::Usage>& after, Time length)
{
    double dry = 0;
    double stalled = 0;
    uint32_t fullUplinks = 0;
    uint32_t starved = 0;
    uint32_t unserved = 0;
    uint32_t unheard = 0;
    for (size_t cell = 0; cell < after.size(); ++cell)
    {
        const double slots = std::max(1.0, after[cell].slots - before[cell].slots);
        dry = std::max(dry, (after[cell].drySlots - before[cell].drySlots) / slots);
        stalled = std::max(stalled, (after[cell].stalledSlots - before[cell].stalledSlots) / slots);
        before[cell].users.resize(after[cell].users.size());
        for (size_t k = 0; k < after[cell].users.size(); ++k)
        {
            const mamp::Usage::User& now = after[cell].users[k];
            const mamp::Usage::User& then = before[cell].users[k];
            const bool gotNothing = now.bytes - then.bytes < SOME_BYTES;
            fullUplinks +=
                (now.uplinkTime - then.uplinkTime).GetSeconds() > 0.9 * length.GetSeconds() ? 1 : 0;
            unserved += gotNothing && now.goodSlots - then.goodSlots > 0.8 * slots ? 1 : 0;
            unheard += now.hasReported ? 0 : 1;
            starved += !gotNothing && now.drySlots - then.drySlots > 0.5 * slots ? 1 : 0;
        }
    }
    std::vector<std::string> findings;
    const auto note = [&](bool when, const auto&... parts) {
        if (when)
        {
            findings.push_back(MampText(parts...));
        }
    };
    note(fullUplinks > 0,
         "the uplink pipe of ",
         fullUplinks,
         " user(s) was full, which holds back TCP; raise ns3::MampUeNetDevice::UplinkRate");
    if (fullUplinks == 0 && (dry > HARMLESS_SHARE || starved > 0))
    {
        note(true,
             dry > HARMLESS_SHARE
                 ? MampText("a cell had no data for ", std::round(100 * dry), " % of its air time")
                 : MampText(starved, " user(s) mostly had no data waiting"),
             ": ",
             ExplainDryness());
    }
    note(stalled > HARMLESS_SHARE / 2,
         "a cell waited for a free HARQ process in ",
         std::round(100 * stalled),
         " % of its slots; raise ns3::MampGnbNetDevice::HarqProcesses");
    note(unserved > 0,
         unserved,
         " user(s) with a good SINR got nothing: their traffic never started, or the run is too "
         "short for so many");
    note(unheard > 0,
         "no report of ",
         unheard,
         " user(s) has arrived with a beam, so nothing was sent to them");
    return findings;
}

} // namespace

MampSaturationCheck::MampSaturationCheck(const NetDeviceContainer& gnbs)
    : m_find([gnbs, before = ReadUsage(gnbs), start = Simulator::Now()] {
          const std::vector<mamp::Usage> after = ReadUsage(gnbs);
          const Time length = Simulator::Now() - start;
          return length < MilliSeconds(10) ? std::vector<std::string>()
                                           : FindLimits(before, after, length);
      })
{
}

std::vector<std::string>
MampSaturationCheck::GetFindings() const
{
    return m_find();
}

std::vector<std::string>
MampSaturationCheck::Warn(const std::string& name) const
{
    std::vector<std::string> findings = GetFindings();
    for (const std::string& finding : findings)
    {
        std::string kind = finding;
        kind.erase(
            std::remove_if(kind.begin(), kind.end(), [](char c) { return c >= '0' && c <= '9'; }),
            kind.end());
        if (mamp::IsNews(name + kind))
        {
            MampWarn("the throughput",
                     name.empty() ? "" : " of " + name,
                     " is not the radio's: ",
                     finding);
        }
    }
    return findings;
}

} // namespace ns3
