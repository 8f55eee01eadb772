// SPDX-License-Identifier: GPL-2.0-or-later

// NR's Type I codebook.

#include "../common/mamp-linear-algebra.h"
#include "mamp-codebook.h"

#include "ns3/mamp-error.h"

#include <set>

namespace ns3
{

namespace
{

/// O1 of Table 5.2.2.2.1-2 in TS 38.214.
constexpr uint32_t OVERSAMPLING = 4;

/** @return the currents of one layer: a beam on both slants, with quarter turns between them */
Eigen::VectorXcd
MakeTypeOneLayer(uint32_t columns, uint32_t beam, uint32_t quarters)
{
    return Eigen::VectorXcd::NullaryExpr(2 * Eigen::Index{columns}, [&](Eigen::Index port) {
        const double turns = 1.0 * beam * (port % columns) / (OVERSAMPLING * columns);
        return std::polar(1.0, 2 * M_PI * turns + (port < columns ? 0 : M_PI_2 * quarters));
    });
}

} // namespace

MampCodebook
MampCodebook::TypeOne(const MampArray& array, uint32_t layers)
{
    array.CheckLayers(layers);
    MampRequire(array.GetGeometry().IsCrossed() && !array.GetFrontEnd(),
                "Type I is for a crossed panel with an RF chain at each port, such as 4x4x2");
    const uint32_t columns = array.GetGeometry().GetNumElements() / 2;
    const std::set<uint32_t> known{1, 2, 4, 6, 8, 12, 16};
    MampRequire(known.count(columns) > 0,
                "Type I is for panels of 1, 2, 4, 6, 8, 12 or 16 columns, not ",
                columns);

    const Eigen::MatrixXcd impedance = array.GetInputImpedance({});
    const auto drive = [&](const Eigen::MatrixXcd& currents) {
        const double watts = mamp::Project(impedance, currents).trace().real();
        return MampPrecoder(mamp::Multiply(impedance, currents) / std::sqrt(watts), {});
    };
    // Two ports have no beams (Table -1). The second layer's is i13 orthogonal ones on (Table -3).
    const uint32_t beams = columns == 1 ? 1 : OVERSAMPLING * columns;
    const uint32_t offsets = std::min(columns, 4U);
    std::vector<MampCodeword> codewords;
    std::vector<MampPrecoder> pairs;
    for (uint32_t index = 0; index < beams * std::max(4U, layers == 2 ? 2 * offsets : 0); ++index)
    {
        codewords.push_back(
            drive(MakeTypeOneLayer(columns, index / 4 % beams, index % 4)).GetLayer(0));
        if (layers == 2)
        {
            const uint32_t beam = index / 2 % beams;
            const uint32_t other = beam + OVERSAMPLING * (index / 2 / beams % offsets);
            Eigen::MatrixXcd currents(2 * columns, 2);
            currents << MakeTypeOneLayer(columns, beam, index % 2),
                MakeTypeOneLayer(columns, other, index % 2 + 2);
            pairs.push_back(drive(currents));
        }
    }
    Notes notes = Describe(array);
    notes["training"] = "none (Type I)";
    notes["subbands"] = "2 1";
    return MampCodebook(std::move(codewords), std::move(notes)).WithRankTwo(std::move(pairs));
}

} // namespace ns3
