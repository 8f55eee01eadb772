// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-design-helper.h"

#include "ns3/boolean.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-progress.h"

#include <algorithm>

namespace ns3
{

namespace
{

/** \return the rings, unless they put two elements within the clearance */
std::optional<MampGeometry>
TryRings(const MampGeometry& like, double ringRadius, double spacing, double clearance)
{
    MampRequire(ringRadius > 0 && spacing > 0, "ring radii and spacings must be positive");
    std::optional<MampGeometry> geometry;
    try
    {
        geometry =
            MampGeometry::Rings(like.GetNumActive(), like.GetNumParasitic(), ringRadius, spacing);
    }
    catch (const MampError&)
    {
        return std::nullopt; // elements coincide
    }
    return geometry->GetMinSeparation() < clearance - 1e-9 ? std::nullopt : geometry;
}

/** \return the centre, and its neighbours at a share of the list's mean step within its range */
std::vector<double>
GetNeighbours(double centre, const std::vector<double>& list, double share)
{
    const auto [low, high] = std::minmax_element(list.begin(), list.end());
    std::vector<double> values{centre};
    const double step = share * (*high - *low) / std::max<size_t>(list.size() - 1, 1);
    for (const double offset : {-step, step})
    {
        const double value = std::round(1e9 * (centre + offset)) / 1e9;
        if (*low < *high && value >= *low && value <= *high)
        {
            values.push_back(value);
        }
    }
    return values;
}

} // namespace

MampDesignHelper::MampDesignHelper(Ptr<MampArrayHelper> arrays, Ptr<MampCodebookHelper> trainer)
    : m_arrays(arrays),
      m_trainer(trainer)
{
}

std::vector<MampDesignHelper::Design>
MampDesignHelper::Search(const std::vector<double>& onReactances,
                         const std::vector<double>& ringRadii,
                         const std::vector<double>& spacings,
                         double clearance,
                         uint32_t refinements) const
{
    std::vector<Design> designs;
    Extend(designs, onReactances, ringRadii, spacings, clearance);
    double share = 0.5;
    for (uint32_t round = 0; round < refinements; ++round)
    {
        const Design best = designs[0];
        Extend(designs,
               GetNeighbours(best.array.GetLoads().onReactance, onReactances, share),
               GetNeighbours(best.ringRadius, ringRadii, share),
               GetNeighbours(best.spacing, spacings, share),
               clearance);
        const bool improved = designs[0].trainingGainDb > best.trainingGainDb;
        if (!improved)
        {
            share /= 2;
        }
    }
    return designs;
}

void
MampDesignHelper::Extend(std::vector<Design>& designs,
                         const std::vector<double>& onReactances,
                         const std::vector<double>& ringRadii,
                         const std::vector<double>& spacings,
                         double clearance) const
{
    const MampGeometry like = m_arrays->GetGeometry();
    std::vector<MampGeometry> geometries;
    std::vector<std::pair<double, double>> shapes;
    for (const double ringRadius : ringRadii)
    {
        for (const double spacing : spacings)
        {
            if (const auto geometry = TryRings(like, ringRadius, spacing, clearance))
            {
                geometries.push_back(*geometry);
                shapes.emplace_back(ringRadius, spacing);
            }
        }
    }
    MampRequire(!geometries.empty() && !onReactances.empty(),
                "no design to try: each puts elements closer than the clearance of ",
                clearance,
                " wavelengths, or a list is empty");
    MampRequire(
        geometries.size() == 1 || !m_trainer->HasStoredChannels(),
        "stored channels belong to one geometry, so only the on load can be searched with them");
    m_trainer->PlanSweep(geometries);

    BooleanValue showProgress;
    m_trainer->GetAttribute("ShowProgress", showProgress);
    MampProgress progress("searching designs", showProgress.Get());
    for (size_t shape = 0; shape < shapes.size(); ++shape)
    {
        const auto hasShape = [&](const Design& design) {
            return design.array.GetGeometry() == geometries[shape];
        };
        // Coupling does not depend on the loads, so no shape goes to the solver twice.
        const auto known = std::find_if(designs.begin(), designs.end(), hasShape);
        const MampArray solved =
            known != designs.end() ? known->array : m_arrays->Build(geometries[shape]);
        MampLoads loads = solved.GetLoads();
        for (const double onReactance : onReactances)
        {
            const auto isSame = [&](const Design& design) {
                return design.array.GetLoads().onReactance == onReactance && hasShape(design);
            };
            if (std::any_of(designs.begin(), designs.end(), isSame))
            {
                continue;
            }
            loads.onReactance = onReactance;
            const MampArray array = solved.WithLoads(loads);
            const MampTrainingResult trained = m_trainer->TrainWithHistory(array);
            designs.push_back({shapes[shape].first,
                               shapes[shape].second,
                               array,
                               trained.codebook,
                               trained.gainDb,
                               m_trainer->Evaluate(array, trained.codebook)});
        }
        progress((shape + 1.0) / shapes.size());
    }
    std::stable_sort(designs.begin(), designs.end(), [](const Design& a, const Design& b) {
        return a.trainingGainDb > b.trainingGainDb;
    });
}

} // namespace ns3
