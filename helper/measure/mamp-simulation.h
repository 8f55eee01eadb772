// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SIMULATION_H
#define MAMP_SIMULATION_H

#include "ns3/boolean.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-progress.h"
#include "ns3/mamp-settings.h"
#include "ns3/simulator.h"

namespace ns3::mamp
{

/** Ends the simulation when it goes out of scope, after an error too. */
struct SimulationOwner
{
    ~SimulationOwner() noexcept(false)
    {
        try
        {
            Simulator::Destroy();
        }
        catch (const MampError&)
        {
            const SimulationOwner ofTheRest;
            if (std::uncaught_exceptions() == 0) // or else the first error is the one to tell
            {
                throw;
            }
        }
    }
};

/** Simulate until a time, or until the script stops the simulator, and show the progress. */
inline void
RunUntil(Time end, const std::string& name, const MampSettings& settings)
{
    MampProgress progress("simulating " + name,
                          settings.Get<BooleanValue>("ns3::MampCodebookHelper::ShowProgress"));
    const Time start = Simulator::Now();
    void (*stop)(bool*) = [](bool* isOurs) {
        *isOurs = true;
        Simulator::Stop();
    };
    for (bool isOurs = true; std::exchange(isOurs, false) && Simulator::Now() < end;)
    {
        progress((Simulator::Now() - start).GetDouble() / (end - start).GetDouble());
        const Time step = Min(end - Simulator::Now(), MilliSeconds(1));
        EventId pause = Simulator::Schedule(step, stop, &isOurs);
        Simulator::Run();
        pause.Cancel();
    }
}

} // namespace ns3::mamp

#endif // MAMP_SIMULATION_H
