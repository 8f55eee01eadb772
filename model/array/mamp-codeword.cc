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
