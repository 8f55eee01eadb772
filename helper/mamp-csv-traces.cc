// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-csv-traces.h"

#include "../model/common/mamp-text.h"
#include "../model/mac/mamp-mac.h"
#include "../model/mac/mamp-segmentation.h"

#include "ns3/mamp-output-file.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/trace-helper.h"

namespace ns3::mamp
{

namespace
{

std::string
ToField(double value)
{
    return ToText(value);
}

std::string
ToField(MampDropReason reason)
{
    return GetName(reason);
}

/** One trace file, with the time in its first column. */
class TraceFile : public SimpleRefCount<TraceFile>
{
  public:
    static Ptr<TraceFile> Open(const std::string& path, const std::string& columns)
    {
        auto trace = Create<TraceFile>(path);
        trace->m_file.Write("time_s," + columns + "\n");
        Simulator::ScheduleDestroy(&TraceFile::Close, trace);
        return trace;
    }

    explicit TraceFile(const std::string& path)
        : m_file(path)
    {
    }

    void Report(const MampReportRecord& r)
    {
        Row(r.gnb,
            r.ue,
            r.codebookVersion,
            r.codeword,
            r.cqi,
            r.sinrDb,
            r.lost,
            r.corrupted,
            r.rank,
            r.ue,
            r.bits,
            r.ueCodeword);
    }

    void Codeword(const MampCodewordRecord& r)
    {
        Row(r.gnb, r.ue, r.codebookVersion, r.codeword, r.rank, r.ue);
    }

    void Sinr(const MampSinrRecord& r)
    {
        Row(r.gnb, r.ue, r.codeword, r.snrDb, r.sinrDb, r.rank, r.ue);
    }

    void Block(const MampTransportBlockRecord& r)
    {
        Row(r.gnb, r.ue, r.mcs, r.bits, r.transmission, r.effectiveSinrDb, r.decoded, r.rank, r.ue);
    }

    void Handover(const MampHandoverRecord& r)
    {
        Row(r.ue, r.source, r.target);
    }

    static void Drop(Ptr<TraceFile> trace,
                     uint32_t node,
                     Ptr<const Packet> frame,
                     MampDropReason reason)
    {
        trace->Row(node, frame->GetSize() - FRAME_HEADER_BYTES, reason);
    }

  private:
    template <typename... Values>
    void Row(const Values&... values)
    {
        m_file.Write(
            (ToText(Simulator::Now().GetNanoSeconds() / 1e9) + ... + ("," + ToField(values))) +
            "\n");
    }

    void Close()
    {
        // The trace of a run that failed must not replace an earlier one.
        if (std::uncaught_exceptions() == 0)
        {
            m_file.Commit();
        }
    }

    MampOutputFile m_file;
};

void
RequireWritten(Ptr<PcapFileWrapper> file, const std::string& path)
{
    MampRequire(!file->Fail(), "cannot write all of ", path, "; the disk may be full");
}

void
WritePcap(Ptr<PcapFileWrapper> file, std::string path, Ptr<const Packet> frame)
{
    file->Write(Simulator::Now(), frame);
    RequireWritten(file, path);
}

void
ClosePcap(Ptr<PcapFileWrapper> file, std::string path)
{
    file->Close();
    RequireWritten(file, path);
}

} // namespace

void
TraceToPcap(const std::string& path, Ptr<NetDevice> device)
{
    MampOutputFile::CheckWritable(path);
    const auto file = CreateObject<PcapFileWrapper>();
    file->Open(path, std::ios::out);
    RequireWritten(file, path);
    constexpr uint32_t ethernet = 1; // pcap's link type, which ns-3.49 renames
    file->Init(ethernet);
    RequireWritten(file, path);
    device->TraceConnectWithoutContext("Sniffer", MakeBoundCallback(&WritePcap, file, path));
    Simulator::ScheduleDestroy(&ClosePcap, file, path);
}

std::function<void(Ptr<NetDevice>)>
TraceToCsv(const std::string& prefix, bool withHandovers)
{
    const auto reports = TraceFile::Open(
        prefix + "-reports.csv",
        "gnb,ue,codebook,codeword,cqi,sinr_db,lost,corrupted,rank,node,bits,ue_codeword");
    const auto codewords =
        TraceFile::Open(prefix + "-codewords.csv", "gnb,ue,codebook,codeword,rank,node");
    const auto sinr =
        TraceFile::Open(prefix + "-sinr.csv", "gnb,ue,codeword,snr_db,sinr_db,rank,node");
    const auto blocks =
        TraceFile::Open(prefix + "-blocks.csv",
                        "gnb,ue,mcs,bits,transmission,effective_sinr_db,decoded,rank,node");
    const auto drops = TraceFile::Open(prefix + "-drops.csv", "node,bytes,reason");
    const auto handovers =
        withHandovers ? TraceFile::Open(prefix + "-handovers.csv", "node,source,target") : nullptr;
    // A device ignores the names that are for the other kind.
    return [=](Ptr<NetDevice> device) {
        device->TraceConnectWithoutContext("Codeword",
                                           MakeCallback(&TraceFile::Codeword, codewords));
        device->TraceConnectWithoutContext("Report", MakeCallback(&TraceFile::Report, reports));
        device->TraceConnectWithoutContext("Sinr", MakeCallback(&TraceFile::Sinr, sinr));
        device->TraceConnectWithoutContext("TransportBlock",
                                           MakeCallback(&TraceFile::Block, blocks));
        device->TraceConnectWithoutContext(
            "Drop",
            MakeBoundCallback(&TraceFile::Drop, drops, device->GetNode()->GetId()));
        if (handovers)
        {
            device->TraceConnectWithoutContext("Handover",
                                               MakeCallback(&TraceFile::Handover, handovers));
        }
    };
}

} // namespace ns3::mamp
