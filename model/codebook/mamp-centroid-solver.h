// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CENTROID_SOLVER_H
#define MAMP_CENTROID_SOLVER_H

#include "ns3/mamp-array.h"
#include "ns3/object.h"

#include <optional>
#include <vector>

namespace ns3
{

/**
 * @ingroup mamp
 * The training channels that prefer one codeword, summed up for a MampCentroidSolver. The Lloyd
 * algorithm parts all channels into such regions.
 */
struct MampRegion
{
    Eigen::MatrixXcd covariance;          ///< The sum of H^H H over its samples
    std::optional<MampSwitches> previous; ///< Its codeword's switches so far, if it has one
    /// Of its codeword. With two, the samples are of unit norm, and the aim is det(W^H R W).
    uint32_t layers{1};
};

/**
 * @ingroup mamp
 * The step of codebook training that finds the best codeword (the centroid) for a region of
 * channels. A subclass chooses the switch states; the voltages then follow exactly.
 *
 * To add an algorithm, derive from this class, override Choose(), register a TypeId, and give
 * its name to the Algorithm attribute of MampCodebookHelper. One that ignores a region's layers
 * gives rank 2 the switches that are best for one layer. For loads of more than two states it
 * returns MampPackStates(). An array's front end chooses its own states.
 */
class MampCentroidSolver : public Object
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /**
     * @param name exhaustive, perturbation, local-search, or the TypeId name of a subclass
     * @return a new solver
     */
    static Ptr<MampCentroidSolver> CreateByName(const std::string& name);

    /**
     * Get ready for an array. Throws MampError if the work would be too large.
     * @param array the one to train for; its feed must not be MampFeed::Best()
     * @param maxOn most switches that may be on; the number of parasitics or more is no cap
     * @param regions how many regions each iteration will have
     * @param threads how many threads to use; 0 for every core
     */
    void Prepare(const MampArray& array,
                 uint32_t maxOn,
                 uint32_t regions = 1,
                 uint32_t threads = 0);

    /**
     * Called from several threads at once.
     * @param region the channels to serve
     * @return their switch states, with at most GetMaxOn() loads on
     */
    virtual MampSwitches Choose(const MampRegion& region) const = 0;

    /**
     * @param regions all with the same number of layers
     * @return for each region, its switches and their best single layer
     */
    std::vector<MampCentroid> Solve(const std::vector<MampRegion>& regions) const;

    /** @return the array given to Prepare() */
    const MampArray& GetArray() const;
    /** @return the cap given to Prepare(), or the number of parasitics if that is lower */
    uint32_t GetMaxOn() const;
    /** @return the thread count given to Prepare() */
    uint32_t GetThreads() const;

  private:
    /**
     * Precompute what depends on the array alone.
     * @param regions how many regions each iteration will have
     */
    virtual void DoPrepare(uint32_t regions);
    /**
     * Override this where regions can share work.
     * @param regions those of one iteration
     * @return Choose() of each
     */
    virtual std::vector<MampSwitches> ChooseAll(const std::vector<MampRegion>& regions) const;

    std::optional<MampArray> m_array; ///< Empty before Prepare()
    uint32_t m_maxOn{0};              ///< Cap on closed switches
    uint32_t m_threads{0};            ///< 0 for every core
};

} // namespace ns3

#endif // MAMP_CENTROID_SOLVER_H
