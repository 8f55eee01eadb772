// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RESPONSES_H
#define MAMP_RESPONSES_H

#include "mamp-links.h"

namespace ns3::mamp
{

/**
 * Applies the antennas of both ends to the rays of links, and keeps the result until any of them
 * changes. The weights of a user's MAMP array are applied too, so it costs what one element does.
 */
class Responses
{
  public:
    /** How far some antennas have been applied to a link. */
    struct Progress
    {
        uint64_t rays{0};               ///< Links::GetVersion() of the link when they were
        uint64_t state{0};              ///< End::state of the user then
        std::unique_ptr<Clusters> kept; ///< Before the user's weights, if it has any
    };

    /** Work that gives a link's clusters, with a receiver for each branch or each term of a
     * combiner. */
    struct Job
    {
        std::function<Clusters()> run; ///< Empty if the last ones still hold
        bool isPure{true};             ///< Whether any thread may run it, while no antenna changes
    };

    /// Takes the place of a base station among some, and its rays; see Plan().
    using Rate = std::function<void(size_t, Eigen::MatrixXcf)>;

    /** @param links must outlive this */
    Responses(Links& links, const MampCarrier& carrier);

    /** @return the centres of the resource blocks */
    FrequencyGrid GetGrid() const;
    /** @return the carrier in hertz */
    double GetFrequency() const;

    /**
     * @param gnbs base stations of one site, whose elements come in turn
     * @param ue a user whose links are drawn
     * @param progress of just these antennas, which the job brings up to date
     * @param rate unless empty, the job calls it for each base station, with what each ray brings
     * from each element to each of the user's, as the columns of H^T. There is then always a job.
     */
    Job Plan(const std::vector<const End*>& gnbs,
             const End& ue,
             Progress& progress,
             Rate rate = {});

    /** @return the work that GetMatrix() would first have to do for a link; its clusters are empty
     */
    Job PlanFading(const End& gnb, const End& ue);

    /** Free what is kept for a user. */
    void Forget(const End& ue);

    /** @return H at a time in seconds, without the path gain, with its rows branch after branch */
    Eigen::MatrixXcd GetMatrix(const End& gnb, const End& ue, double seconds);
    /** @return that H through each of some codewords of a terminal */
    std::vector<Eigen::MatrixXcd> GetMatrices(const End& gnb,
                                              const End& ue,
                                              double seconds,
                                              const std::vector<uint32_t>& codewords);

    /** @return H W in the same form, for weights with a column for each layer */
    Eigen::MatrixXcd GetResponse(const End& gnb,
                                 const End& ue,
                                 double seconds,
                                 const Eigen::MatrixXcd& weights);

  private:
    /** The channel from one base station to one user. */
    struct Faded
    {
        std::vector<const End*> gnb; ///< That one alone
        size_t site;                 ///< In which it was
        Progress progress{};         ///< See Plan()
        Fading fading{};             ///< Empty until the antennas are applied
        Fading radiators{};          ///< The channel to each radiator of a terminal
        uint64_t radiatorsFor{0};    ///< Progress::rays when that was made
    };

    /** @return what is kept for a link */
    Faded& Find(const End& gnb, const End& ue);
    /** @return a link's fading, for the antennas as they are */
    const Fading& GetFading(const End& gnb, const End& ue);
    /** @return rows for each branch, from those of a Fading */
    Eigen::MatrixXcd Combine(Eigen::MatrixXcd matrix, const End& ue) const;

    Links& m_links;                          ///< Give the rays
    MampCarrier m_carrier;                   ///< The grid
    std::vector<std::vector<Faded>> m_faded; ///< By user, for the base stations that were asked for
};

} // namespace ns3::mamp

#endif // MAMP_RESPONSES_H
