// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CODEWORD_H
#define MAMP_CODEWORD_H

#include <Eigen/Core>
// Some ns-3 headers bring in the macro I from C's complex.h, which breaks Boost.
#pragma push_macro("I")
#undef I
#include <boost/dynamic_bitset.hpp>
#pragma pop_macro("I")

#include <cstdint>
#include <vector>

namespace ns3
{

/**
 * @ingroup mamp
 * An array's control lines. With loads of two states there is one for each parasitic element, from
 * bit 0, and a set bit is a closed switch. For any other array, see MampPackStates().
 */
using MampSwitches = boost::dynamic_bitset<>;

/**
 * @ingroup mamp
 * The state of each load or phase shifter, as an index into its table.
 */
using MampStates = std::vector<uint32_t>;

/**
 * @param states each below `count`; throws MampError otherwise
 * @param count how many states there are, as MampArray::GetNumStates() says
 * @return the control lines: the lowest bit of every state, then the next bit of every state
 */
MampSwitches MampPackStates(const MampStates& states, uint32_t count);
/**
 * @param switches control lines
 * @param count how many states there are
 * @return the states from which MampPackStates() makes them
 */
MampStates MampUnpackStates(const MampSwitches& switches, uint32_t count);

/**
 * @param parasitic how many parasitics the array has
 * @param on those to switch on, counted from 1 as in the paper
 * @return the switch states
 */
MampSwitches MampSwitchesOn(uint32_t parasitic, const std::vector<uint32_t>& on);

/**
 * @ingroup mamp
 * All that a transmitter controls: a voltage at each active port and a state for each switch.
 */
struct MampCodeword
{
    Eigen::VectorXcd voltages; ///< RMS volts, one for each active element
    MampSwitches switches;     ///< Of the loads, or of the front end

    /** @return whether both are exactly the same */
    bool operator==(const MampCodeword& other) const;
};

/**
 * @ingroup mamp
 * A codeword of any rank: one state of the switches, and port voltages for each layer. The layers
 * carry independent symbols, so their mean powers add.
 */
struct MampPrecoder
{
    /** One layer. */
    MampPrecoder(const MampCodeword& codeword);
    /** Any number of layers. */
    MampPrecoder(Eigen::MatrixXcd layerVoltages, MampSwitches state);

    Eigen::MatrixXcd
        voltages;          ///< RMS volts: a row for each active element, a column for each layer
    MampSwitches switches; ///< Common to all layers

    /** @return the number of layers */
    uint32_t GetRank() const;
    /** @return one layer by itself, counted from 0 */
    MampCodeword GetLayer(uint32_t layer) const;
    /** @return whether both are exactly the same */
    bool operator==(const MampPrecoder& other) const;
};

} // namespace ns3

#endif // MAMP_CODEWORD_H
