// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_BEARER_H
#define MAMP_BEARER_H

#include "../phy/mamp-link-adaptation.h"
#include "mamp-gnb-net-device.h"
#include "mamp-harq.h"
#include "mamp-ue-net-device.h"

#include "ns3/mamp-csi-estimator.h"

#include <memory>
#include <optional>

namespace ns3::mamp
{

/** A codebook in use. Reports keep theirs alive, so none is read against another. */
struct ActiveCodebook
{
    /** Throws MampError if the codebook does not fit the array. */
    ActiveCodebook(const MampCodebook& source, const MampArray& array)
        : codebook(source),
          weights(source.GetWeights(array))
    {
    }

    MampCodebook codebook;    ///< The codewords
    Eigen::MatrixXcd weights; ///< A column for each
    uint32_t version{0};      ///< Counts the cell's changes of codebook
};

/**
 * Everything between a base station and one of its users. Grants and acknowledgements are never
 * lost, so one object holds both ends; what one end may know of the other waits for its delay.
 */
class Bearer
{
  public:
    /** A report, and when the base station may act on it. */
    struct Report
    {
        std::shared_ptr<const ActiveCodebook> codebook; ///< What the index refers to
        uint32_t index;                                 ///< The codeword
        uint32_t cqi;                                   ///< From 0 to 15
        Time due;                                       ///< Arrival
    };

    /** The cell and the base station outlive the bearer. */
    Bearer(Cell& cell, MampGnbNetDevice& gnb, Ptr<MampUeNetDevice> ue);

    /** \return the user's device */
    Ptr<MampUeNetDevice> GetUe() const;
    /** Take a frame from either end. \return false if its queue is full */
    bool Send(const MampNetDevice& from, Ptr<Packet> frame, uint16_t protocol);
    /** \return the bytes of the downlink frames that are neither delivered nor dropped */
    uint64_t GetPendingBytes() const;

    /** Take in the feedback that is due, and have the user listen if it is to report. */
    void StartSlot(uint64_t slot);
    /** \return the symbols of pilots that the user needs, averaged over slots */
    double GetPilotSymbolsPerSlot() const;
    /** \return the bits that it reports, averaged over slots */
    double GetReportBitsPerSlot() const;

    /** \return whether there is something to send, and a report to send it by */
    bool IsReady();
    /** \return the report in force; only when ready */
    const Report& GetReport() const;
    /** \return the MCS for new data; only when ready */
    uint32_t GetMcs() const;
    /** Use this slot, which has the given room. */
    void Grant(uint32_t resourceElements);

  private:
    /** The outcome of a first transmission, on its way to the outer loop. */
    struct Outcome
    {
        uint32_t mcs; ///< Of the block
        bool decoded; ///< Its fate
        Time due;     ///< Arrival
    };

    /** Set up the user's estimator, in its first slot. */
    void Start();
    /** Have the user receive this slot. */
    void Listen();
    /** Decode and report, at the user. */
    void EndSlot();
    /** Try to decode the granted block. */
    void Decode(TransportBlock& block, const MampSlotReception& reception);
    /** Choose a codeword and a CQI, and send them. */
    void MakeReport(const MampSlotReception& reception);
    /** \return the value with each of its low bits flipped at the feedback's bit error rate */
    uint32_t Corrupt(uint32_t value, uint32_t bits) const;
    /** Hand a frame of address resolution to the other end. */
    void DeliverResolution(Ptr<const Packet> frame, bool downlink);
    /** Put the next uplink frame, if any, on the return path. */
    void SendUplink();

    Cell& m_cell;                     ///< The cell
    MampGnbNetDevice& m_gnb;          ///< Its base station
    Ptr<MampUeNetDevice> m_ue;        ///< The user
    Harq m_harq;                      ///< Downlink data
    Ptr<Queue<Packet>> m_uplinkQueue; ///< Uplink data
    bool m_uplinkBusy{false};         ///< Whether a frame is on its way out
    uint64_t m_resolutionBytes{0};    ///< Downlink address resolution on its way

    Ptr<MampCsiEstimator> m_estimator;      ///< Null before the first slot
    uint64_t m_periodSlots{1};              ///< Between reports
    Eigen::ArrayXd m_meanInterference;      ///< Empty before the first report
    std::deque<Report> m_reportsInFlight;   ///< In order
    std::optional<Report> m_report;         ///< The one in force
    std::deque<Outcome> m_outcomesInFlight; ///< In order
    double m_offsetDb{0};                   ///< The outer loop's

    bool m_reporting{false};            ///< Whether this slot ends in a report
    TransportBlock* m_granted{nullptr}; ///< This slot's block, if it is ours
    double m_grantedShare{1};           ///< Its room, over that of its first transmission
};

} // namespace ns3::mamp

#endif // MAMP_BEARER_H
