// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-exhaustive-solver.h"

#include "../common/mamp-aligned.h"
#include "../common/mamp-kernels.h"
#include "../common/mamp-linear-algebra.h"
#include "../common/mamp-parallel.h"
#include "mamp-state-list.h"
#include "mamp-state-model.h"

#include "ns3/double.h"
#include "ns3/mamp-error.h"

#include <iomanip>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampExhaustiveSolver);

using Eigen::MatrixXcd;

/**
 * A float kernel bounds every state's eigenvalue in every region, with room for its own
 * rounding. Only the states that may beat a region's best so far are evaluated in doubles.
 */
class MampExhaustiveSolver::Search
{
  public:
    Search(const MampArray& array, uint32_t maxOn, uint32_t threads)
        : m_array(array),
          m_allOff(array, MampSwitches(array.GetNumSwitches())),
          m_states(
              MampListStates(array.GetGeometry().GetNumParasitic(), maxOn, array.GetNumStates())),
          m_active(array.GetGeometry().GetNumActive()),
          m_elements(array.GetGeometry().GetNumElements()),
          m_maxOn(maxOn),
          m_threads(threads),
          m_beams(m_elements, m_states.size() * m_active)
    {
        mamp::ParallelFor(threads, m_states.size(), [&](size_t state, uint32_t) {
            m_beams.middleCols(state * m_active, m_active) = m_allOff.GetBeams(m_states[state]);
        });
    }

    std::vector<MampSwitches> Run(const std::vector<MampRegion>& regions) const
    {
        const Batch batch = MakeBatch(regions);
        const uint32_t lanes = mamp::GetKernels().lanes;
        std::vector<Worker> workers(mamp::ResolveThreads(m_threads));
        mamp::ParallelFor(m_threads,
                          (m_states.size() + lanes - 1) / lanes,
                          [&](size_t block, uint32_t worker) {
                              SearchBlock(batch, block * lanes, workers[worker]);
                          });

        std::vector<MampSwitches> choices;
        for (size_t region = 0; region < regions.size(); ++region)
        {
            Best best;
            for (const Worker& worker : workers)
            {
                if (!worker.best.empty())
                {
                    best.Offer(worker.best[region]);
                }
            }
            choices.push_back(m_states[best.state]);
        }
        return choices;
    }

  private:
    /** The best state so far. Ties go to the first, so that the order of visits is irrelevant. */
    struct Best
    {
        double value{-1};
        size_t state{0};

        void Offer(const Best& other)
        {
            if (other.value > value || (other.value == value && other.state < state))
            {
                *this = other;
            }
        }
    };

    /** The regions, scaled to unit norm. */
    struct Batch
    {
        std::vector<MatrixXcd> covariances;
        mamp::Aligned<float> packed;
        std::vector<float> floors; ///< Values that some state is known to reach
        uint32_t layers;           ///< Of every region
    };

    /** What one thread has found, and its scratch space. */
    struct Worker
    {
        std::vector<Best> best;
        std::vector<float> thresholds;
        std::vector<uint32_t> survivors;
        mamp::Aligned<float> beams;
        mamp::Aligned<float> features;
        MatrixXcd product;
        MatrixXcd projected;
        MatrixXcd headroom;
    };

    Batch MakeBatch(const std::vector<MampRegion>& regions) const
    {
        const size_t padded = mamp::RoundUp(regions.size(), mamp::KERNEL_TILE);
        const size_t length = size_t{m_elements} * m_elements;
        // No state reaches the floor of padding or of a region without power.
        Batch batch{std::vector<MatrixXcd>(regions.size()),
                    mamp::Aligned<float>(padded * length),
                    std::vector<float>(padded, 1e18F),
                    regions.empty() ? 1 : regions[0].layers};
        const mamp::Stage quick(0, 0);
        mamp::ParallelFor(m_threads, regions.size(), [&](size_t index, uint32_t) {
            const MampRegion& region = regions[index];
            const double norm = region.covariance.stableNorm();
            if (!std::isnormal(norm))
            {
                return;
            }
            const MatrixXcd& r = batch.covariances[index] = region.covariance * (1 / norm);
            float* packed = &batch.packed[index * length];
            for (uint32_t j = 0; j < m_elements; ++j)
            {
                *packed++ = r(j, j).real();
                for (uint32_t i = 0; i < j; ++i)
                {
                    *packed++ = 2 * r(i, j).real();
                    *packed++ = 2 * r(i, j).imag();
                }
            }
            const bool known = region.previous && m_array.CountOn(*region.previous) <= m_maxOn;
            batch.floors[index] =
                known ? (1 - 1e-6) * mamp::GetLayerEigenvalue(
                                         mamp::Project(r, m_allOff.GetBeams(*region.previous)),
                                         region.layers)
                      : 0;
        });
        return batch;
    }

    void SearchBlock(const Batch& batch, size_t first, Worker& worker) const
    {
        const mamp::Kernels& kernels = mamp::GetKernels();
        const size_t values = size_t{m_active} * m_elements;
        const size_t length = size_t{m_elements} * m_elements;
        if (worker.best.empty())
        {
            worker.best.resize(batch.covariances.size());
            worker.thresholds = batch.floors;
            worker.survivors.resize(batch.floors.size());
            worker.beams.resize(2 * values * kernels.lanes);
            worker.features.resize(mamp::RoundUp(size_t{m_active} * m_active, 4) * length *
                                   kernels.lanes);
        }

        const uint32_t used = std::min<size_t>(kernels.lanes, m_states.size() - first);
        float margins[mamp::MAX_LANES] = {};
        for (uint32_t lane = 0; lane < used; ++lane)
        {
            const auto beams =
                Eigen::VectorXcd::Map(m_beams.data() + (first + lane) * values, values);
            mamp::PackLane(beams.data(), values, 1, kernels.lanes, &worker.beams[lane]);
            // A dot product of n terms errs by at most n roundings of |R| |U|^2.
            margins[lane] = 3.0 * (length + size_t{m_active} * m_active + 16) *
                            mamp::FLOAT_ROUNDING * beams.squaredNorm();
        }
        kernels.screen({worker.beams.data(),
                        batch.packed.data(),
                        worker.thresholds.data(),
                        margins,
                        worker.features.data(),
                        worker.survivors.data(),
                        m_active,
                        m_elements,
                        static_cast<uint32_t>(batch.floors.size()),
                        batch.layers});

        for (size_t region = 0; region < batch.covariances.size(); ++region)
        {
            for (uint32_t lane = 0; lane < used && worker.survivors[region] >> lane != 0; ++lane)
            {
                if ((worker.survivors[region] >> lane & 1) != 0)
                {
                    Evaluate(batch, region, first + lane, worker);
                }
            }
        }
    }

    void Evaluate(const Batch& batch, size_t region, size_t state, Worker& worker) const
    {
        const auto beams = m_beams.middleCols(state * m_active, m_active);
        worker.product.noalias() = batch.covariances[region].adjoint().lazyProduct(beams);
        worker.projected.noalias() = beams.adjoint().lazyProduct(worker.product);
        // With many actives the bound is loose, and this test is far cheaper than an eigenvalue.
        float& threshold = worker.thresholds[region];
        worker.headroom = -worker.projected;
        worker.headroom.diagonal().array() += threshold;
        if (mamp::IsPositiveDefiniteInPlace(worker.headroom))
        {
            return;
        }
        const double value = mamp::GetLayerEigenvalue(worker.projected, batch.layers);
        worker.best[region].Offer({value, state});
        threshold = std::max<float>(threshold, (1 - 1e-6) * value);
    }

    MampArray m_array;
    mamp::StateModel m_allOff;
    std::vector<MampSwitches> m_states;
    uint32_t m_active;
    uint32_t m_elements;
    uint32_t m_maxOn;
    uint32_t m_threads;
    MatrixXcd m_beams; ///< Each state's whitened beams, side by side
};

TypeId
MampExhaustiveSolver::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::MampExhaustiveSolver")
            .SetParent<MampCentroidSolver>()
            .SetGroupName("Mamp")
            .AddConstructor<MampExhaustiveSolver>()
            .AddAttribute(
                "MaxOperations",
                "The most multiplications that one iteration may need; a larger search is refused",
                DoubleValue(1e13),
                MakeDoubleAccessor(&MampExhaustiveSolver::m_maxOperations),
                MakeDoubleChecker<double>(0))
            .AddAttribute(
                "MaxMemory",
                "The most memory that a search may need, in bytes; a larger one is refused",
                DoubleValue(4e9),
                MakeDoubleAccessor(&MampExhaustiveSolver::m_maxMemory),
                MakeDoubleChecker<double>(0));
    return tid;
}

void
MampExhaustiveSolver::DoPrepare(uint32_t regions)
{
    m_search.reset();
    if (GetMaxOn() == 0)
    {
        return;
    }
    const MampGeometry& geometry = GetArray().GetGeometry();
    const double states =
        MampCountStates(geometry.GetNumParasitic(), GetMaxOn(), GetArray().GetNumStates());
    const double values = 1.0 * geometry.GetNumActive() * geometry.GetNumElements();
    const double operations = states * mamp::RoundUp(regions, mamp::KERNEL_TILE) * values * values;
    const double bytes = states * (16 * values + 64) + 4.0 * mamp::MAX_LANES * values * values *
                                                           mamp::ResolveThreads(GetThreads());
    MampRequire(operations <= m_maxOperations && bytes <= m_maxMemory,
                "exhaustive search is too large: ",
                std::setprecision(15),
                states,
                " switch states for each of ",
                regions,
                " codewords need ",
                std::setprecision(2),
                operations,
                " multiplications an iteration and ",
                bytes,
                " bytes. Use the algorithm local-search, or lower maxOn.");
    m_search = std::make_shared<Search>(GetArray(), GetMaxOn(), GetThreads());
}

MampSwitches
MampExhaustiveSolver::Choose(const MampRegion& region) const
{
    return Solve({region}).front().codeword.switches;
}

std::vector<MampSwitches>
MampExhaustiveSolver::ChooseAll(const std::vector<MampRegion>& regions) const
{
    return m_search->Run(regions);
}

} // namespace ns3
