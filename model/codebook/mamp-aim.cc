// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-aim.h"

#include "../common/mamp-rays.h"
#include "mamp-broadcast.h"
#include "mamp-local-search-solver.h"

#include "ns3/mamp-error.h"
#include "ns3/mobility-model.h"
#include "ns3/node.h"

namespace ns3
{

namespace
{

/** @return the best codeword toward a direction in the array's own coordinates; none in a null of
 * every element */
std::optional<MampCodeword>
FindBeam(const MampArray& array, const mamp::Direction& direction)
{
    const Eigen::Matrix2Xcd fields =
        array.GetGeometry().GetFields(direction.azimuth, direction.zenith);
    if (fields.norm() < 1e-6)
    {
        return std::nullopt;
    }
    const auto solver = CreateObject<MampLocalSearchSolver>();
    solver->Prepare(array, array.GetGeometry().GetNumParasitic(), 1, 1);
    return solver->Solve({{fields.adjoint().lazyProduct(fields), std::nullopt}}).front().codeword;
}

const MampArray&
GetArrayToAim(Ptr<MampAntennaArray> antenna)
{
    MampRequire(bool(antenna), "there is no array to aim");
    return antenna->GetArray();
}

Vector
GetPosition(Ptr<const Node> node)
{
    const auto mobility = node ? node->GetObject<MobilityModel>() : nullptr;
    MampRequire(bool(mobility),
                "aiming needs two nodes with mobility models: install mobility first");
    return mobility->GetPosition();
}

} // namespace

MampCodeword
MampAim(Ptr<MampAntennaArray> antenna, Angles direction)
{
    const MampArray& array = GetArrayToAim(antenna);
    const Eigen::Vector3d global =
        mamp::Direction{direction.GetAzimuth(), direction.GetInclination()}.GetVector();
    MampRequire(global.allFinite(), "the direction to aim at is not a number");
    if (const auto beam =
            FindBeam(array, mamp::Direction::Of(antenna->GetRotation().transpose() * global)))
    {
        antenna->SetCodeword(*beam);
    }
    return antenna->GetCodeword();
}

MampCodeword
MampAim(Ptr<MampAntennaArray> antenna, Ptr<const Node> from, Ptr<const Node> to)
{
    const Vector line = GetPosition(to) - GetPosition(from);
    MampRequire(line.GetLength() > 0,
                "nodes ",
                from->GetId(),
                " and ",
                to->GetId(),
                " are at the same place, so there is no direction to aim at");
    return MampAim(antenna, Angles(line));
}

MampCodeword
MampAimAllRound(Ptr<MampAntennaArray> antenna)
{
    const MampArray& array = GetArrayToAim(antenna);
    std::vector<MampSwitches> starts;
    if (!array.GetFrontEnd())
    {
        starts.emplace_back(array.GetNumSwitches());
    }
    // Beams are states that any array can take, and lie far apart.
    constexpr int beams = 8;
    for (int k = 0; k < beams && array.GetNumSwitches() > 0; ++k)
    {
        if (const auto beam = FindBeam(array, {2 * M_PI * (k + 0.3) / beams, M_PI_2}))
        {
            starts.push_back(beam->switches);
        }
    }
    MampRequire(!starts.empty(), "the array radiates nothing on its horizon");
    antenna->SetCodeword(mamp::FindFairestCodeword(array, starts));
    return antenna->GetCodeword();
}

} // namespace ns3
