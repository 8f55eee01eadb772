// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TRACED_RAY_SOURCE_H
#define MAMP_TRACED_RAY_SOURCE_H

#include "mamp-ray-table.h"

namespace ns3
{

/**
 * @ingroup mamp
 * The rays of a MampRayTable. A user has the paths of the nearest traced place, with phases and
 * delays that follow its distance from there.
 *
 * As the default of MampSpectrumChannel's RaySource, it also gives MampLayoutHelper its places,
 * the arrays their frequency, and training its users. A share of the users is kept from training,
 * for tests and for the link.
 */
class MampTracedRaySource : public MampRaySource
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** @param table the paths, with at least one link; give it before the source is used */
    void SetTable(MampRayTable table);
    /** @return the paths; throws MampError if there are none yet */
    const MampRayTable& GetTable() const;

    /** @return the numbers of the users that training takes, shuffled alike in every run */
    std::vector<uint32_t> GetTrainingUsers() const;
    /** @return the numbers of all other users, shuffled alike in every run */
    std::vector<uint32_t> GetTestUsers() const;

    std::vector<MampRay> GetRays(const MampLinkEnds& link) override;
    std::shared_ptr<mamp::Medium> Open(const mamp::MediumSettings& settings) override;

  private:
    /** @return the number of users that are kept from training */
    size_t CountTestUsers() const;

    MampRayTable m_table;          ///< The paths
    std::vector<uint32_t> m_order; ///< The users, shuffled; those for testing come last
    double m_reach{0};             ///< How far a user may be from a traced place, in metres
    double m_testShare{0};         ///< The share of the users that is kept from training
    /// The place that was last asked about and its nearest user, since each site asks in turn.
    std::optional<std::pair<Vector, size_t>> m_last;
};

} // namespace ns3

#endif // MAMP_TRACED_RAY_SOURCE_H
