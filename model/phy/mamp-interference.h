// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_INTERFERENCE_H
#define MAMP_INTERFERENCE_H

#include "../channel/mamp-site-fading.h"
#include "../common/mamp-crew.h"
#include "mamp-responses.h"

namespace ns3::mamp
{

/**
 * Sums what the neighbours' slots bring to each user that listens. Everything is brought up to date
 * on ns-3's thread first. Each user's sum is then a pure function, which runs on any core while the
 * simulation goes on, and comes out the same.
 */
class Interference
{
  public:
    /** A slot on the air. */
    struct Slot
    {
        const End* gnb; ///< The sender
        Beam beam;      ///< With its density times SCALE
    };

    /** A user that listens. */
    struct Listener
    {
        const End* ue;               ///< Who listens
        const End* server;           ///< Whose slots are left out
        bool parted;                 ///< Whether it keeps the covariance between its branches
        SiteFading::Shares shares{}; ///< What the losses that a script has added leave of each slot
    };

    /// Takes W/Hz to about the noise, which suits a float.
    static constexpr double SCALE = 1e20;

    /** @param threads 0 for one on each core */
    Interference(Links& links, Responses& responses, uint32_t threads);
    ~Interference();
    Interference(const Interference&) = delete;
    Interference& operator=(const Interference&) = delete;

    /** The sums of one instant. */
    class Round
    {
      public:
        /** Add a listener's sum to what it has heard, once that is ready. */
        void AddTo(size_t listener, Eigen::ArrayXd& power, Eigen::MatrixXcd& covariance);

      private:
        friend Interference;

        std::vector<SiteFading::Sum> m_sums; ///< Of each listener
        std::shared_ptr<Batch> m_batch;      ///< Works them out
    };

    /**
     * @param slots that left together
     * @param listeners in the order in which their sums will be needed
     * @param seconds when the slots left
     * @param maxLossDb beyond which a slot does not arrive
     * @return the sums, which are under way
     */
    std::shared_ptr<Round> Start(std::vector<Slot> slots,
                                 std::vector<Listener> listeners,
                                 double seconds,
                                 double maxLossDb);

    /** Start to bring a user's paths up to date. No antenna may change until Settle(). */
    void Prepare(const End& ue);
    /** Wait for all that is under way. */
    void Settle();
    /** Free a user's paths. */
    void Forget(const End& ue);

  private:
    /** What one site is to one user. */
    struct Path
    {
        SiteFading fading;            ///< Of all its antennas
        float gain{0};                ///< Linear
        double lossDb{0};             ///< The same
        Responses::Progress progress; ///< What the fading was made for
    };

    /** All of a user's paths. */
    struct Row
    {
        std::vector<Path> paths;                     ///< By site
        std::pair<uint64_t, uint64_t> madeFor{0, 0}; ///< The links' version, and the user's state
    };

    /** Have the crew help with a batch, if there are threads for one. */
    void Share(std::shared_ptr<Batch> batch);

    Links& m_links;                         ///< Of the channel
    Responses& m_responses;                 ///< Applies the antennas
    uint32_t m_threads;                     ///< In all
    std::vector<Row> m_rows;                ///< By user
    std::vector<std::vector<Beam>> m_beams; ///< Of the present round, by site
    std::shared_ptr<Round> m_round;         ///< Which may still be reading those
    std::shared_ptr<Batch> m_preparing;     ///< The latest from Prepare(); may be null
    std::unique_ptr<Crew> m_crew;           ///< Null until a round is worth it
};

} // namespace ns3::mamp

#endif // MAMP_INTERFERENCE_H
