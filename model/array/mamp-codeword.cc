// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-codeword.h"

#include "ns3/mamp-error.h"

namespace ns3
{

MampSwitches
MampSwitchesOn(uint32_t parasitic, const std::vector<uint32_t>& on)
{
    MampSwitches switches(parasitic);
    for (const uint32_t number : on)
    {
        MampRequire(number >= 1 && number <= parasitic,
                    "cannot switch on parasitic ",
                    number,
                    ": the array has ",
                    parasitic,
                    ", counted from 1");
        switches.set(number - 1);
    }
    return switches;
}

namespace
{

uint32_t
CountStateBits(uint32_t count)
{
    uint32_t bits = 1;
    while (uint64_t{1} << bits < count)
    {
        ++bits;
    }
    return bits;
}

} // namespace

MampSwitches
MampPackStates(const MampStates& states, uint32_t count)
{
    MampSwitches switches(states.size() * CountStateBits(count));
    for (size_t k = 0; k < states.size(); ++k)
    {
        MampRequire(states[k] < count,
                    "there is no state ",
                    states[k],
                    ": the states run from 0 to ",
                    count - 1);
        for (size_t line = k, rest = states[k]; rest > 0; line += states.size(), rest >>= 1)
        {
            switches[line] = (rest & 1) != 0;
        }
    }
    return switches;
}

MampStates
MampUnpackStates(const MampSwitches& switches, uint32_t count)
{
    MampStates states(switches.size() / CountStateBits(count));
    MampRequire(states.size() * CountStateBits(count) == switches.size(),
                switches.size(),
                " control lines do not hold whole states of ",
                count);
    for (size_t line = switches.find_first(); line != MampSwitches::npos;
         line = switches.find_next(line))
    {
        uint32_t& state = states[line % states.size()];
        state |= 1U << line / states.size();
        MampRequire(state < count,
                    "there is no state ",
                    state,
                    ": the states run from 0 to ",
                    count - 1);
    }
    return states;
}

bool
MampCodeword::operator==(const MampCodeword& other) const
{
    return switches == other.switches && voltages.size() == other.voltages.size() &&
           voltages == other.voltages;
}

MampPrecoder::MampPrecoder(const MampCodeword& codeword)
    : MampPrecoder(codeword.voltages, codeword.switches)
{
}

MampPrecoder::MampPrecoder(Eigen::MatrixXcd layerVoltages, MampSwitches state)
    : voltages(std::move(layerVoltages)),
      switches(std::move(state))
{
}

uint32_t
MampPrecoder::GetRank() const
{
    return voltages.cols();
}

MampCodeword
MampPrecoder::GetLayer(uint32_t layer) const
{
    MampRequire(layer < GetRank(), "no layer of index ", layer, " among ", GetRank());
    return {voltages.col(layer), switches};
}

bool
MampPrecoder::operator==(const MampPrecoder& other) const
{
    return switches == other.switches && voltages.rows() == other.voltages.rows() &&
           GetRank() == other.GetRank() && voltages == other.voltages;
}

} // namespace ns3
