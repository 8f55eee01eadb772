// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-design-helper.h"

#include "../../model/codebook/mamp-feed-fit.h"
#include "../../model/io/mamp-parsers.h"

#include "ns3/boolean.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-error.h"

#include <algorithm>

namespace ns3
{

namespace
{

using Design = MampDesignHelper::Design;
using Space = MampDesignHelper::Space;

/** A geometry, its settings, and the loads to try on it. */
struct Candidate
{
    MampGeometry geometry;
    uint32_t shape;
    double ringRadius;
    double outerRadius;
    double spacing;
    const Space* loads;
};

MampGeometry
MakeGeometry(const MampGeometry& like,
             uint32_t shape,
             double ringRadius,
             double outerRadius,
             double spacing,
             bool hasRows)
{
    const uint32_t active = like.GetNumActive();
    if (hasRows)
    {
        return MampGeometry::Rows(active,
                                  like.GetNumParasitic(),
                                  ringRadius,
                                  spacing,
                                  shape,
                                  outerRadius);
    }
    if (like.GetNumParasitic() > 0 || shape == 0)
    {
        return MampGeometry::TwoRings(active,
                                      like.GetNumParasitic(),
                                      ringRadius,
                                      spacing,
                                      shape,
                                      outerRadius);
    }
    return shape == Space::CIRCLE ? MampGeometry::Circle(active, spacing)
                                  : MampGeometry::Grid(active / shape, shape, spacing);
}

void
CheckSpace(const Space& space, const MampGeometry& like)
{
    for (const auto* lengths : {&space.ringRadii, &space.outerRadii, &space.spacings})
    {
        MampRequire(std::all_of(lengths->begin(), lengths->end(), [](double x) { return x > 0; }),
                    "ring radii and spacings must be positive");
    }
    const uint32_t active = like.GetNumActive();
    const uint32_t each = like.GetNumParasitic() / active;
    for (const uint32_t shape : space.shapes)
    {
        MampRequire(shape == 0 || each == 0 || (shape < each && !space.outerRadii.empty()),
                    "an outer ring of ",
                    shape,
                    " needs a radius, and must leave some of an active's ",
                    each,
                    " parasitics to the inner ring");
        MampRequire(shape == 0 || each > 0 || shape == Space::CIRCLE || active % shape == 0,
                    active,
                    " active elements make no grid of ",
                    shape,
                    " rows");
    }
}

/** Add the geometries of a space that keep its clearance. */
void
ListCandidates(const Space& space,
               const MampArrayHelper& arrays,
               std::vector<Candidate>& candidates)
{
    const MampGeometry like = arrays.GetElements();
    const std::vector<double> none{0};
    for (const uint32_t shape : space.shapes)
    {
        const bool twoRings = shape > 0 && like.GetNumParasitic() > 0;
        for (const double ringRadius : like.GetNumParasitic() > 0 ? space.ringRadii : none)
        {
            for (const double outerRadius : twoRings ? space.outerRadii : none)
            {
                for (const double spacing : space.spacings)
                {
                    try
                    {
                        const MampGeometry geometry = MakeGeometry(like,
                                                                   shape,
                                                                   ringRadius,
                                                                   outerRadius,
                                                                   spacing,
                                                                   space.hasRows)
                                                          .WithReflector(arrays.GetReflector());
                        if (geometry.GetMinSeparation() >= space.clearance - 1e-9 &&
                            (space.footprint == 0 ||
                             geometry.GetFootprint().maxCoeff() <= space.footprint + 1e-9))
                        {
                            candidates.push_back(
                                {geometry, shape, ringRadius, outerRadius, spacing, &space});
                        }
                    }
                    catch (const MampError&)
                    {
                        continue; // elements coincide, or stand behind the reflector
                    }
                }
            }
        }
    }
}

/** @return the loads of a space, with the rest as an array has them */
std::vector<MampLoads>
ListLoads(const Space& space, const MampArray& array)
{
    MampLoads loads = array.GetLoads();
    if (array.GetGeometry().GetNumParasitic() == 0)
    {
        return {loads};
    }
    std::vector<MampLoads> list{loads};
    const auto vary = [&](double MampLoads::*member, const std::vector<double>& values) {
        std::vector<MampLoads> longer;
        for (const MampLoads& each : list)
        {
            for (const double value : values)
            {
                longer.emplace_back(each).*member = value;
            }
        }
        list = longer;
    };
    if (!loads.part)
    {
        vary(&MampLoads::offReactance,
             space.offReactances.empty() ? std::vector{loads.offReactance} : space.offReactances);
        vary(&MampLoads::onReactance, space.onReactances);
    }
    if (!space.seriesReactances.empty())
    {
        vary(&MampLoads::series, space.seriesReactances);
    }
    return list;
}

/** @return by how much a codebook's mean gain across a band exceeds that at its centre, in dB */
double
GetBandChangeDb(const MampArray& array,
                const MampCodebook& codebook,
                const MampChannelSet& channels,
                double bandwidth)
{
    const MampCoupling::Sweep& sweep = array.GetCoupling().GetSweep();
    MampRequire(bool(sweep), "a search across a band needs the coupling nec");
    const double centreDb = MampGain::OfCodebook(array, codebook, channels).gainDb;
    double mean = 8.0 / 18; // Gauss's rule of three points
    for (const double side : {-std::sqrt(0.6), std::sqrt(0.6)})
    {
        const double frequency = array.GetFrequency() + side * bandwidth / 2;
        const MampArray detuned = array.AtFrequency(frequency,
                                                    array.GetGeometry(),
                                                    sweep(frequency / array.GetFrequency()));
        mean +=
            5.0 / 18 *
            MampFromDb(
                MampGain::OfCodebook(detuned, mamp::HoldSources(codebook, array, detuned), channels)
                    .gainDb -
                centreDb);
    }
    return MampToDb(mean);
}

/** @return the centre, and its neighbours at a share of the list's mean step within its range */
std::vector<double>
GetNeighbours(double centre, const std::vector<double>& list, double share)
{
    if (list.empty())
    {
        return {};
    }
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

/** @return the spaces of a design's neighbours; see Space::refinements */
std::vector<Space>
Surround(const Design& best, const Space& space, double share)
{
    const MampLoads& loads = best.array.GetLoads();
    const Space centre{{loads.onReactance},
                       {loads.offReactance},
                       {best.ringRadius},
                       {best.outerRadius},
                       {best.spacing},
                       {best.shape},
                       space.clearance,
                       0,
                       {loads.series},
                       space.bandwidth,
                       space.footprint,
                       space.hasRows};
    std::vector<Space> spaces(4, centre);
    if (!space.seriesReactances.empty())
    {
        spaces[loads.part ? 0 : 3].seriesReactances =
            GetNeighbours(loads.series, space.seriesReactances, share);
    }
    spaces[0].onReactances = GetNeighbours(loads.onReactance, space.onReactances, share);
    spaces[0].ringRadii = GetNeighbours(best.ringRadius, space.ringRadii, share);
    spaces[0].spacings = GetNeighbours(best.spacing, space.spacings, share);
    spaces[1].offReactances = GetNeighbours(loads.offReactance, space.offReactances, share);
    spaces[2].outerRadii = GetNeighbours(best.outerRadius, space.outerRadii, share);
    return spaces;
}

} // namespace

MampDesignHelper::MampDesignHelper(Ptr<MampArrayHelper> arrays, Ptr<MampCodebookHelper> trainer)
    : m_arrays(arrays),
      m_trainer(trainer)
{
}

std::string
MampDesignHelper::Design::DescribeShape() const
{
    const uint32_t active = array.GetGeometry().GetNumActive();
    const uint32_t each = array.GetGeometry().GetNumParasitic() / active;
    if (each > 0)
    {
        return MampText(hasRows ? "rows of " : "rings of ",
                        each - shape,
                        shape > 0 ? MampText("+", shape) : "");
    }
    if (shape == Space::CIRCLE)
    {
        return "circle";
    }
    const Eigen::ArrayXd y = array.GetGeometry().GetPositions().row(1);
    const uint32_t columns = (y == y(0)).count();
    return columns == active ? "line" : MampText("grid ", columns, "x", active / columns);
}

MampDesignHelper::Space
MampDesignHelper::Space::ForRealisedGain(uint32_t active, uint32_t parasitic)
{
    MampRequire(active > 0, "an array needs at least one active element");
    Space space{{-20, 20}, {-200, -120}, {0.22, 0.27, 0.32}, {0.42, 0.52}, {0.9, 1.1, 1.3}};
    space.refinements = 3;
    if (parasitic == 0)
    {
        space.spacings = {0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1};
        space.shapes.assign(active > 2 ? 1 : 0, CIRCLE);
        for (uint32_t rows = 1; rows <= active / rows; ++rows)
        {
            if (active % rows == 0)
            {
                space.shapes.push_back(rows);
            }
        }
        return space;
    }
    // Those lengths suit eight parasitics to an active. More need as much more area.
    const uint32_t each = parasitic / active;
    for (auto* lengths : {&space.ringRadii, &space.outerRadii, &space.spacings})
    {
        for (double& length : *lengths)
        {
            length = std::round(100 * length * std::sqrt(std::max(each / 8.0, 1.0))) / 100;
        }
    }
    if (each > 1)
    {
        space.shapes = {each > 12 ? 2 * each / 3 : 0, each / 2};
    }
    return space;
}

MampDesignHelper::Space
MampDesignHelper::Space::ForPart(uint32_t active, uint32_t parasitic)
{
    Space space = ForRealisedGain(active, parasitic);
    space.onReactances.clear();
    space.offReactances.clear();
    // The more parasitics, the fainter each open one must be.
    space.seriesReactances = parasitic / active > 12 ? std::vector<double>{-100, -70, -40}
                                                     : std::vector<double>{-60, -30, 0};
    return space;
}

MampDesignHelper::Space
MampDesignHelper::Space::ForSector(uint32_t active, uint32_t parasitic) const
{
    MampRequire(active > 0, "an array needs at least one active element");
    const uint32_t each = parasitic / active;
    Space space = *this;
    space.hasRows = true;
    space.shapes = {each / 2};
    space.ringRadii = {0.12, 0.2, 0.28};
    space.outerRadii = {0.4, 0.55};
    // The rows' pitch is the spacing over half an active's parasitics.
    const double width = std::max(each / 8.0, 0.6);
    space.spacings =
        each > 0 ? std::vector{width, 1.3 * width, 1.6 * width} : std::vector{0.4, 0.5, 0.6, 0.7};
    return space;
}

std::vector<Design>
MampDesignHelper::Search(const std::vector<double>& onReactances,
                         const std::vector<double>& ringRadii,
                         const std::vector<double>& spacings,
                         double clearance,
                         uint32_t refinements) const
{
    return Search({onReactances, {}, ringRadii, {}, spacings, {0}, clearance, refinements});
}

std::vector<Design>
MampDesignHelper::Search(const Space& space) const
{
    CheckSpace(space, m_arrays->GetElements());
    std::vector<Design> designs;
    Extend(designs, {space});
    double share = 0.5;
    for (uint32_t round = 0; round < space.refinements; ++round)
    {
        const Design best = designs[0];
        Extend(designs, Surround(best, space, share));
        const bool improved = designs[0].trainingGainDb > best.trainingGainDb;
        if (!improved)
        {
            share /= 2;
        }
    }
    return designs;
}

MampProgress
MampDesignHelper::ShowProgress(const std::string& task) const
{
    BooleanValue shown;
    m_trainer->GetAttribute("ShowProgress", shown);
    return {task, shown.Get()};
}

void
MampDesignHelper::Extend(std::vector<Design>& designs, const std::vector<Space>& spaces) const
{
    std::vector<Candidate> candidates;
    for (const Space& space : spaces)
    {
        ListCandidates(space, *m_arrays, candidates);
    }
    std::vector<MampGeometry> geometries;
    for (const Candidate& candidate : candidates)
    {
        if (std::count(geometries.begin(), geometries.end(), candidate.geometry) == 0)
        {
            geometries.push_back(candidate.geometry);
        }
    }
    MampRequire(
        geometries.size() <= 1 || !m_trainer->HasStoredChannels(),
        "stored channels belong to one geometry, so only the loads can be searched with them");
    m_trainer->PlanSweep(geometries);

    MampProgress progress = ShowProgress("searching designs");
    for (size_t k = 0; k < candidates.size(); ++k)
    {
        const Candidate& candidate = candidates[k];
        const auto hasShape = [&](const Design& design) {
            return design.array.GetGeometry() == candidate.geometry;
        };
        // Coupling does not depend on the loads, so no shape goes to the solver twice.
        const auto known = std::find_if(designs.begin(), designs.end(), hasShape);
        const MampArray solved = known != designs.end() ? known->array.WithFeed(m_arrays->GetFeed())
                                                        : m_arrays->Build(candidate.geometry);
        for (const MampLoads& loads : ListLoads(*candidate.loads, solved))
        {
            const auto isSame = [&](const Design& design) {
                return design.array.GetLoads().onReactance == loads.onReactance &&
                       design.array.GetLoads().offReactance == loads.offReactance &&
                       design.array.GetLoads().series == loads.series && hasShape(design);
            };
            if (std::any_of(designs.begin(), designs.end(), isSame))
            {
                continue;
            }
            const MampArray array = solved.WithLoads(loads);
            const MampTrainingResult trained = m_trainer->TrainWithHistory(array);
            designs.push_back({candidate.ringRadius,
                               candidate.spacing,
                               trained.codebook.ResolveFeed(array),
                               trained.codebook,
                               trained.gainDb,
                               m_trainer->Evaluate(array, trained.codebook),
                               candidate.shape,
                               candidate.outerRadius,
                               candidate.loads->hasRows});
            if (Design& design = designs.back(); candidate.loads->bandwidth > 0)
            {
                const double changeDb = mamp::InFile("the coupling across the band", [&] {
                    return GetBandChangeDb(design.array,
                                           design.codebook,
                                           m_trainer->GetTrainingChannels(array),
                                           candidate.loads->bandwidth);
                });
                design.trainingGainDb += changeDb;
                design.gain.gainDb += changeDb;
            }
        }
        progress((k + 1.0) / candidates.size());
    }
    MampRequire(!designs.empty(),
                "no design to try: each puts elements closer than the clearance of ",
                spaces[0].clearance,
                " wavelengths, behind the reflector or beyond the footprint, or a list is empty");
    std::stable_sort(designs.begin(), designs.end(), [](const Design& a, const Design& b) {
        return a.trainingGainDb > b.trainingGainDb;
    });
}

} // namespace ns3
