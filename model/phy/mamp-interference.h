// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_INTERFERENCE_H
#define MAMP_INTERFERENCE_H

#include "mamp-site-paths.h"

#include <map>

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
        const Eigen::MatrixXcd* combiners{nullptr}; ///< A terminal's, if it wants a sum for each
    };

    /// Takes W/Hz to about the noise, which suits a float.
    static constexpr double SCALE = 1e20;

    /** @param links must outlive this @param paths must outlive this */
    Interference(Links& links, SitePaths& paths, uint32_t blocks);
    ~Interference();
    Interference(const Interference&) = delete;
    Interference& operator=(const Interference&) = delete;

    /** The sums of one instant. */
    class Round
    {
      public:
        /** Add a listener's sum to what it has heard, once that is ready. */
        void AddTo(size_t listener, Eigen::ArrayXd& power, Eigen::MatrixXcd& covariance);

        /** Add its sum for each state. */
        void AddTo(size_t listener, Eigen::ArrayXXd& states);

      private:
        friend Interference;

        std::vector<SiteFading::Sum> m_sums;        ///< The sum of each listener
        std::map<size_t, SiteFading::Sum> m_states; ///< The sums by state, of those that want them
        std::shared_ptr<Batch> m_batch;             ///< Works them out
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

  private:
    /** Add the slots of a user's far cells, at their mean power. */
    void AddFar(const FarCells::View& far,
                const SiteFading::Shares& shares,
                float leastGain,
                SiteFading::Sum& sum) const;

    Links& m_links;                         ///< Of the channel
    SitePaths& m_paths;                     ///< Of the channel
    uint32_t m_blocks;                      ///< Of the carrier
    std::vector<std::vector<Beam>> m_beams; ///< Of the present round, by site
    std::vector<Eigen::Vector3d> m_moved;   ///< The displacement of each site that has any of those
    Eigen::ArrayXf m_levels; ///< By cell: the density of its beams, if all are flat; else empty
};

} // namespace ns3::mamp

#endif // MAMP_INTERFERENCE_H
