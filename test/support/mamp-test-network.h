// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TEST_NETWORK_H
#define MAMP_TEST_NETWORK_H

#include "mamp-test.h"

#include "ns3/mamp-codebook-helper.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-helper.h"

#include <map>

namespace ns3::mamp
{

/** Set the default of an attribute of this module, named without ns3::Mamp. */
inline void
SetDefault(const std::string& name, const std::string& value)
{
    Config::SetDefault("ns3::Mamp" + name, StringValue(value));
}

/** @return the array of the link tests */
inline MampArray
GetTestArray()
{
    return MampArray(MampGeometry::Rings(2, 8));
}

/** @return a codebook for it, trained once */
inline const MampCodebook&
GetTestCodebook(uint32_t bits = 4)
{
    static const std::map<uint32_t, MampCodebook> codebooks = [] {
        std::map<uint32_t, MampCodebook> trained;
        const auto trainer =
            CreateObjectWithAttributes<MampCodebookHelper>("Samples", UintegerValue(600));
        for (const uint32_t size : {1, 4})
        {
            trainer->SetAttribute("Bits", UintegerValue(size));
            trained.emplace(size, trainer->Train(GetTestArray()));
        }
        Simulator::Destroy();
        return trained;
    }();
    return codebooks.at(bits);
}

/** Keeps what a trace source gave, and when. */
template <typename Record>
struct Log
{
    std::vector<Record> records; ///< In order
    std::vector<Time> times;     ///< Of each

    /** The trace sink. */
    void Add(const Record& record)
    {
        records.push_back(record);
        times.push_back(Simulator::Now());
    }

    /** Listen to a trace source. */
    void Connect(Ptr<Object> source, const std::string& name)
    {
        source->TraceConnectWithoutContext(name, MakeCallback(&Log::Add, this));
    }

    /** @return the mean of a function of the records */
    template <typename Function>
    double Mean(Function function) const
    {
        double sum = 0;
        for (const Record& record : records)
        {
            sum += function(record);
        }
        return sum / records.size();
    }
};

/** A network without shadowing or IP, on 12 resource blocks, with all its traces logged. */
class TestNetwork
{
  public:
    static constexpr uint16_t PROTOCOL = 0x88B5; ///< The EtherType for experiments
    static constexpr uint32_t BLOCKS = 12;       ///< Resource blocks

    /** Users move along y at `speed`; cells stand 200 m apart along x. */
    explicit TestNetwork(const std::vector<Vector2D>& users,
                         double speed = 0,
                         uint32_t cells = 1,
                         const MampCodebook& codebook = GetTestCodebook(),
                         const MampArray& array = GetTestArray(),
                         const std::function<void(MampHelper&)>& customise = {})
    {
        for (uint32_t cell = 0; cell < cells; ++cell)
        {
            gnbNodes.Add(MakeNode({200.0 * cell, 0, 10}));
        }
        for (const Vector2D& user : users)
        {
            ueNodes.Add(MakeNode({user.x, user.y, 1.5}, {0, speed, 0}));
        }
        helper->SetChannelAttribute("Shadowing", BooleanValue(false));
        helper->SetChannelAttribute("ResourceBlocks", UintegerValue(BLOCKS));
        if (customise)
        {
            customise(*helper);
        }
        gnbs = helper->InstallGnbs(gnbNodes, array, codebook);
        ues = helper->InstallUes(ueNodes);
        helper->AssignStreams(1);
        helper->AttachToBestCells();
        codewords.Connect(GetGnb(), "Codeword");
        for (uint32_t k = 0; k < ues.GetN(); ++k)
        {
            reports.Connect(ues.Get(k), "Report");
            sinrs.Connect(ues.Get(k), "Sinr");
            blocks.Connect(ues.Get(k), "TransportBlock");
            ues.Get(k)->TraceConnectWithoutContext("MacRx",
                                                   MakeBoundCallback(&CountPayload, &received[k]));
        }
    }

    ~TestNetwork()
    {
        Simulator::Destroy();
    }

    /** @return users evenly round a ring of 100 m */
    static std::vector<Vector2D> Ring(uint32_t count)
    {
        std::vector<Vector2D> users(count);
        for (uint32_t k = 0; k < count; ++k)
        {
            users[k] = {100 * std::cos(1 + 2 * M_PI * k / count),
                        100 * std::sin(1 + 2 * M_PI * k / count)};
        }
        return users;
    }

    /** @return a base station */
    Ptr<MampGnbNetDevice> GetGnb(uint32_t cell = 0) const
    {
        return DynamicCast<MampGnbNetDevice>(gnbs.Get(cell));
    }

    /** @return a user */
    Ptr<MampUeNetDevice> GetUe(uint32_t user = 0) const
    {
        return DynamicCast<MampUeNetDevice>(ues.Get(user));
    }

    /** Offer a user more than any MCS carries, from now on. */
    void Saturate(uint32_t user)
    {
        GetUe(user)->GetGnb()->Send(Create<Packet>(1500), GetUe(user)->GetAddress(), PROTOCOL);
        Simulator::Schedule(MicroSeconds(400), &TestNetwork::Saturate, this, user);
    }

    /** Simulate further. */
    static void Run(Time length)
    {
        Simulator::Stop(length);
        Simulator::Run();
    }

    /** Saturate every user and simulate. @return this network */
    TestNetwork& RunSaturated(Time length)
    {
        for (uint32_t user = 0; user < ues.GetN(); ++user)
        {
            Saturate(user);
        }
        Run(length);
        return *this;
    }

    /** @return the mean over slots of the SNR in dB */
    double GetMeanSnrDb() const
    {
        return sinrs.Mean([](const MampSinrRecord& record) { return record.snrDb; });
    }

    Ptr<MampHelper> helper{CreateObject<MampHelper>()}; ///< What installed it
    NodeContainer gnbNodes;                             ///< Base stations
    NodeContainer ueNodes;                              ///< Users
    NetDeviceContainer gnbs;                            ///< Base stations
    NetDeviceContainer ues;                             ///< Users
    Log<MampCodewordRecord> codewords;                  ///< Of the first cell
    Log<MampReportRecord> reports;                      ///< Of all users
    Log<MampSinrRecord> sinrs;                          ///< Of all users
    Log<MampTransportBlockRecord> blocks;               ///< Of all users
    std::map<uint32_t, double> received;                ///< Bytes, by user

  private:
    /** Add a frame's bytes, without its Ethernet header. */
    static void CountPayload(double* bytes, Ptr<const Packet> frame)
    {
        *bytes += frame->GetSize() - 14;
    }
};

/** Lone dipoles on any nodes, without traffic: the channel by itself. */
class DipoleNetwork
{
  public:
    /** Install, and attach each user to its best cell. */
    DipoleNetwork(const NodeContainer& gnbNodes,
                  const NodeContainer& ueNodes,
                  const MampArray& array = MampArray(MampGeometry::FullyActive(1)))
    {
        const MampGeometry& geometry = array.GetGeometry();
        const MampCodeword only{Eigen::VectorXcd::Ones(geometry.GetNumActive()),
                                MampSwitches(geometry.GetNumParasitic())};
        helper->SetChannelAttribute("ResourceBlocks", UintegerValue(TestNetwork::BLOCKS));
        helper->SetUeDeviceAttribute("FeedbackPeriod", TimeValue(Seconds(100)));
        gnbs = helper->InstallGnbs(gnbNodes, array, MampCodebook({only}));
        ues = helper->InstallUes(ueNodes);
        helper->AssignStreams(1);
        helper->AttachToBestCells();
    }

    ~DipoleNetwork()
    {
        Simulator::Destroy();
    }

    /** @return a link's path gain */
    double GetGainDb(uint32_t user, uint32_t cell = 0) const
    {
        return helper->GetChannel()->GetPathGainDb(GetGnbPhy(cell), GetUePhy(user));
    }

    /** @return a link's condition */
    Ptr<ChannelCondition> GetCondition(uint32_t user, uint32_t cell = 0) const
    {
        return helper->GetChannel()->GetChannelCondition(GetGnbPhy(cell), GetUePhy(user));
    }

    /** @return a link's H, without its path gain */
    Eigen::MatrixXcd GetFading(uint32_t user, uint32_t cell = 0) const
    {
        return helper->GetChannel()->GetChannelMatrix(GetGnbPhy(cell), GetUePhy(user)) /
               std::sqrt(MampFromDb(GetGainDb(user, cell)));
    }

    /** @return a base station's PHY */
    const MampGnbPhy& GetGnbPhy(uint32_t cell) const
    {
        return *DynamicCast<MampGnbNetDevice>(gnbs.Get(cell))->GetPhy();
    }

    /** @return a user's PHY */
    const MampUePhy& GetUePhy(uint32_t user) const
    {
        return *DynamicCast<MampUeNetDevice>(ues.Get(user))->GetPhy();
    }

    Ptr<MampHelper> helper{CreateObject<MampHelper>()}; ///< What installed it
    NetDeviceContainer gnbs;                            ///< Base stations
    NetDeviceContainer ues;                             ///< Users
};

} // namespace ns3::mamp

#endif // MAMP_TEST_NETWORK_H
