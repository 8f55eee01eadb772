// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-meter.h"

#include "../../model/common/mamp-warn-once.h"
#include "../../model/mac/mamp-cell-selection.h"
#include "../../model/mac/mamp-mac.h"
#include "../../model/traffic/mamp-flow.h"
#include "../../model/traffic/mamp-stamp.h"
#include "../settings/mamp-attributes.h"
#include "mamp-journal.h"
#include "mamp-saturation-check.h"
#include "mamp-simulation.h"
#include "mamp-user-meter.h"

#include "ns3/node-list.h"

namespace ns3
{
namespace
{

/// The slots that each user needs before link adaptation has got over its start; see the manual.
constexpr double SETTLING_SLOTS = 30;

bool
HasEndlessFlow(const Node& node, Time since)
{
    for (uint32_t k = 0; k < node.GetNApplications(); ++k)
    {
        if (const auto flow = node.GetApplication(k)->GetObject<mamp::Flow>();
            flow && flow->IsEndless() && flow->HasRunSince(since))
        {
            return true;
        }
    }
    return false;
}

} // namespace

/** The devices, and their counts at the end of the warm-up. */
struct MampMeter::State : std::enable_shared_from_this<State>
{
    struct Cell
    {
        Ptr<MampGnbNetDevice> gnb;
        std::string kind{};            ///< Its array, power and codebook in words
        uint32_t chains{0};            ///< Its RF chains
        Ptr<MampEnergyModel> energy{}; ///< The script's own, if it has given the cell one
        double joules{0};              ///< What that model had counted by the start
        mamp::Usage usage{};           ///< What had become of its slots by the start

        /** Count from now on. */
        void Start()
        {
            const MampGnbMac& mac = mamp::GetGnbMac(*gnb);
            energy = mac.energy ? DynamicCast<MampEnergyModel>(mac.energy)
                                : MampHelper::InstallEnergyModel(gnb);
            joules = energy->GetTotalEnergyConsumption();
            usage = mac.GetUsage();
            if (const Ptr<MampGnbPhy> phy = gnb->GetPhy())
            {
                const MampArray& array = phy->GetArray()->GetArray();
                chains = array.GetNumChains();
                kind = MampText(chains,
                                " RF chain(s), ",
                                array.GetGeometry().GetNumParasitic(),
                                " parasitics and ",
                                gnb->GetCodebook().GetBits(),
                                " bits at ",
                                MampToDb(phy->GetTxPowerW()) + 30,
                                " dBm");
            }
        }
    };

    Ptr<MampHelper> helper; ///< Null for another radio
    Time start;
    std::vector<Cell> cells;
    std::vector<std::pair<Ptr<NetDevice>, Ptr<mamp::UserMeter>>> users;
    /// The energy model of each MAMP user, and what it had counted by the start.
    std::vector<std::pair<Ptr<MampEnergyModel>, double>> draws;
    std::optional<ObjectFactory> energyModels; ///< Makes those that the script has not given
    size_t placed{0};                          ///< The number of users whose places have been noted
    std::optional<MampSaturationCheck> saturation;

    /** Call a method after a delay, unless the meter is gone by then. */
    void Schedule(Time delay, void (State::*method)())
    {
        void (*call)(std::weak_ptr<State>, void(State::*)()) = [](auto weak, auto action) {
            if (const std::shared_ptr<State> state = weak.lock())
            {
                (*state.*action)();
            }
        };
        Simulator::Schedule(delay, call, weak_from_this(), method);
    }

    /** Measure a base station, or a user on any radio. */
    void Add(Ptr<NetDevice> device)
    {
        if (const auto gnb = DynamicCast<MampGnbNetDevice>(device); gnb && helper)
        {
            cells.emplace_back(Cell{gnb}).Start();
            return;
        }
        using mamp::UserMeter;
        const auto meter = Create<UserMeter>(start, device->GetNode());
        if (DynamicCast<MampUeNetDevice>(device))
        {
            device->TraceConnectWithoutContext("Sinr", MakeCallback(&UserMeter::Sinr, meter));
            device->TraceConnectWithoutContext("TransportBlock",
                                               MakeCallback(&UserMeter::Block, meter));
            device->TraceConnectWithoutContext("Report", MakeCallback(&UserMeter::Report, meter));
            device->TraceConnectWithoutContext("Handover",
                                               MakeCallback(&UserMeter::Handover, meter));
            draws.push_back(CountDraw(DynamicCast<MampUeNetDevice>(device)));
        }
        if (placed == users.size())
        {
            Schedule(Time(), &State::Place); // once the script has attached it and given it traffic
        }
        users.emplace_back(device, meter);
    }

    /** @return a user's energy model, and its count so far */
    std::pair<Ptr<MampEnergyModel>, double> CountDraw(Ptr<MampUeNetDevice> ue)
    {
        auto model = DynamicCast<MampEnergyModel>(DynamicCast<MampMac>(ue->GetMac())->energy);
        if (!model)
        {
            energyModels = energyModels ? *energyModels
                                        : mamp::MakeFactory(helper->GetSettings(),
                                                            MampEnergyModel::GetTypeId());
            model = energyModels->Create<MampEnergyModel>();
            if (ue->GetPhy())
            {
                model->InstallOnUser(ue);
            }
        }
        return {model, model->GetTotalEnergyConsumption()};
    }

    void FindSinks()
    {
        for (const auto& [device, meter] : users)
        {
            meter->FindSinks();
        }
        mamp::StampPackets();
    }

    /** Note where the new users are. */
    void Place()
    {
        FindSinks();
        const size_t first = std::exchange(placed, users.size());
        for (size_t k = first; k < users.size(); ++k)
        {
            const Ptr<Node> node = users[k].first->GetNode();
            if (const auto mobility = node ? node->GetObject<MobilityModel>() : nullptr)
            {
                users[k].second->place.position = mobility->GetPosition();
            }
        }
        if (!helper)
        {
            return;
        }
        helper->AttachToBestCells();
        std::vector<Ptr<MampUeNetDevice>> ues;
        for (size_t k = first; k < users.size(); ++k)
        {
            ues.push_back(DynamicCast<MampUeNetDevice>(users[k].first));
        }
        const auto couplings =
            mamp::CellSelection::MeasureCouplings(*helper->GetChannel(), ues, helper->IsDirect());
        for (size_t k = 0; k < ues.size(); ++k)
        {
            MampUserResult& place = users[first + k].second->place;
            place.couplingLossDb = couplings[k].lossDb;
            place.geometryDb = couplings[k].geometryDb;
            place.cell =
                std::find_if(cells.begin(),
                             cells.end(),
                             [&](const Cell& cell) { return cell.gnb == ues[k]->GetGnb(); }) -
                cells.begin();
        }
    }

    /** End the warm-up. */
    void Start()
    {
        FindSinks();
        for (Cell& cell : cells)
        {
            cell.Start();
        }
        for (size_t k = 0; k < draws.size(); ++k)
        {
            draws[k] = CountDraw(DynamicCast<MampUeNetDevice>(users[k].first));
        }
        if (helper)
        {
            saturation.emplace(helper->GetGnbs());
        }
    }

    /** Add the figures of the base stations to a result, and describe them. */
    void ReadCells(MampResult& result, Time length) const
    {
        double slots = 0;
        std::map<std::string, uint32_t> kinds;
        for (const Cell& cell : cells)
        {
            const mamp::Usage usage = mamp::GetGnbMac(*cell.gnb).GetUsage();
            slots += usage.slots - cell.usage.slots;
            result.utilisation += usage.busySlots - cell.usage.busySlots;
            result.peakVoltage = std::max(result.peakVoltage, usage.peakVoltage);
            result.powerW +=
                (cell.energy->GetTotalEnergyConsumption() - cell.joules) / length.GetSeconds();
            result.rfChains = kinds.empty() || cell.chains == result.rfChains ? cell.chains : 0;
            ++kinds[cell.kind];
        }
        result.utilisation /= std::max(1.0, slots);
        for (const auto& [kind, count] : kinds)
        {
            result.description += MampText(count, " cell(s) of ", kind, "; ");
        }
        const MampCarrier carrier = helper->GetChannel()->GetCarrier();
        result.description +=
            MampText(carrier.GetBandwidth() / 1e6, " MHz at ", carrier.frequency / 1e9, " GHz; ");
    }

    /** @return the warm-up that users with endless data need */
    Time GetSettlingTime(const MampResult& result) const
    {
        std::map<uint32_t, double> loads;
        for (const MampUserResult& user : result.users)
        {
            loads[user.cell] += user.slots > 0 ? 1 : 0;
        }
        double served = 0;
        double turns = 0; // from one slot of a user to its next, summed over users
        double memory = 0;
        for (const auto& [cell, load] : loads)
        {
            served += load;
            turns += load * load;
            memory =
                std::max(memory,
                         load > 1 && cell < cells.size() ? cells[cell].usage.settlingSlots : 0);
        }

        const double slots = std::max(memory, SETTLING_SLOTS * turns / std::max(served, 1.0));
        return MilliSeconds(
            10 * std::ceil(100 * slots * helper->GetChannel()->GetCarrier().GetSlot().GetSeconds() -
                           1e-9));
    }
};

MampMeter::MampMeter(Ptr<MampHelper> mamp, Time warmUp)
    : MampMeter(NetDeviceContainer(), warmUp)
{
    MampRequire(bool(mamp), "a meter needs the MampHelper of the network");
    m_state->helper = mamp;
    mamp->ForEachDevice([weak = std::weak_ptr(m_state)](Ptr<NetDevice> device) {
        if (const std::shared_ptr<State> state = weak.lock())
        {
            state->Add(device);
        }
    });
}

MampMeter::MampMeter(const NetDeviceContainer& users, Time warmUp)
    : m_state(std::make_shared<State>())
{
    MampRequire(!warmUp.IsStrictlyNegative(), "a meter's warm-up must not be negative");
    m_state->start = Simulator::Now() + warmUp;
    // One tick more leaves out the slot that ends exactly on the boundary.
    m_state->Schedule(warmUp + TimeStep(1), &State::Start);
    for (auto user = users.Begin(); user != users.End(); ++user)
    {
        MampRequire(!DynamicCast<MampUeNetDevice>(*user),
                    "to measure MAMP users, give the meter their MampHelper");
        m_state->Add(*user);
    }
}

MampResult
MampMeter::Run(const std::string& name, Time duration) const
{
    const Time end = m_state->start + duration + TimeStep(1);
    MampRequire(end > Simulator::Now(),
                "the measurement would end at ",
                end.GetSeconds(),
                " s, which is not in the future");
    mamp::RunUntil(end,
                   name,
                   m_state->helper ? m_state->helper->GetSettings() : MampSettings::FromDefaults());
    return Read(name);
}

MampResult
MampMeter::Read(const std::string& name) const
{
    const State& state = *m_state;
    // Run() ends a tick late, to take in the last slot.
    const Time length = MicroSeconds((Simulator::Now() - state.start).GetMicroSeconds());
    MampRequire(length.IsStrictlyPositive(),
                "a meter is read after its warm-up, and before Simulator::Destroy()");
    MampResult result{{}, 0, 0, name};
    result.cells = state.cells.size();
    if (state.helper)
    {
        result.settings = state.helper->GetSettings();
        mamp::Journal::Get().NoteResult(name, result.settings);
        state.ReadCells(result, length);
    }
    result.description += MampText(state.users.size(), " user(s) for ", length.GetSeconds(), " s");
    const auto warn = [&](bool when, const auto&... parts) {
        if (when)
        {
            mamp::WarnOnce("in the result of ",
                           name,
                           ", ",
                           result.caveats.emplace_back(MampText(parts...)));
        }
    };
    std::set<uint32_t> nodes;
    uint32_t endless = 0;
    uint32_t uncounted = 0;
    double downloaders = 0;
    double files = 0;
    double unfinished = 0;
    for (const auto& [device, meter] : state.users)
    {
        MampUserResult& user = result.users.emplace_back(meter->Read(length));
        const bool isAbsent =
            state.helper && user.slots == 0 && !DynamicCast<MampUeNetDevice>(device)->GetGnb();
        user.isIdle = user.isIdle || isAbsent;
        if (state.helper)
        {
            const auto& [model, joules] = state.draws[result.users.size() - 1];
            user.powerW = (model->GetTotalEnergyConsumption() - joules) / length.GetSeconds();
        }
        const bool isEndless = HasEndlessFlow(*NodeList::GetNode(user.node), state.start);
        nodes.insert(user.node);
        result.throughputMbps += user.throughputMbps;
        endless += isEndless ? 1 : 0;
        uncounted += !meter->HasSink() && (user.slots > 0 || !state.helper) ? 1 : 0;
        downloaders += user.files > 0 || (user.isIdle && !isAbsent && meter->HasSink()) ? 1 : 0;
        files += user.files;
        unfinished += user.unfinishedFiles;
    }
    if (state.helper && endless == state.users.size() && endless > 0)
    {
        result.caveats = state.saturation->Warn(name);
    }
    if (state.helper && endless > 0)
    {
        const Time needed = state.GetSettlingTime(result);
        warn(needed - state.start >= length / 10,
             "scheduling and link adaptation had not settled by the end of the warm-up, which "
             "shows most at the cells' edge; give a warm-up of ",
             needed.GetMilliSeconds(),
             " ms or more");
    }
    const char* shortRun = "the perceived throughput depends on the length of the run, since ";
    warn(files < 2 * downloaders,
         shortRun,
         "users asked for under two files each; lengthen the duration");
    warn(files >= 2 * downloaders && unfinished > 0.1 * files,
         shortRun,
         "over a tenth of the files were not whole at the end: the run is short, or the load is "
         "more than some cells carry");
    warn(uncounted > 0,
         uncounted,
         " user(s) have no PacketSink or UdpServer, so what they received is not counted");
    warn(nodes.size() < state.users.size(),
         "some users share a node, and each counts all of that node's sinks");
    return result;
}

} // namespace ns3
