// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FAR_CELLS_H
#define MAMP_FAR_CELLS_H

#include "../channel/mamp-mean-pattern.h"
#include "mamp-active-codebook.h"
#include "mamp-links.h"

namespace ns3::mamp
{

/** Finds the sites that are so weak at a user that their mean power will do, and that power. */
class FarCells
{
  public:
    /** What one user makes of the sites. */
    struct View
    {
        std::vector<bool> isFar; ///< By site; empty until the user is first sorted
        Eigen::ArrayXf antennas; ///< By cell: the mean gain of both ends' antennas, over its beams
        Eigen::ArrayXf bests;    ///< By cell: an estimate of that gain for its best beam
        /// What `antennas` is on most draws. In a null the mean comes from a few wide ones, and so
        /// would overstate the interference that the far sites are a share of.
        Eigen::ArrayXf likely;
        Eigen::ArrayXf paths; ///< By cell: the linear path gain of a far one, and else 0
        std::array<uint64_t, 3>
            madeFor{};              ///< The user's surveys and repertoire, and the cells' changes
        const End* server{nullptr}; ///< For which the sites were sorted; null for the strongest
    };

    /// Gives a link's gain with every added loss, in dB.
    using MeanGain = std::function<double(const End& gnb, const End& ue)>;

    /** @param share of a user's interference and noise that may be far @param bandwidth in hertz */
    FarCells(Links& links, double share, double bandwidth, MeanGain getMeanDb);

    /** Read every cell's array, codebook and power again. */
    void FollowCells();
    /** @return a cell's codebook as that found it; null if it has none, or has been disposed of */
    const ActiveCodebook* GetCodebook(const End& gnb) const;
    /** @return a number that grows whenever a codebook of a site has changed */
    uint64_t CountCodebooks(const Site& site) const;

    /** @return whether Sort() has anything to do */
    bool IsStale(const View& view, const End& ue, const End* server) const;
    /** Bring a view up to date. @param server whose site is never far; null for the strongest */
    void Sort(View& view, const End& ue, const End* server);

  private:
    /** A base station, as FollowCells() found it. */
    struct Cell
    {
        std::shared_ptr<const ActiveCodebook> codebook{}; ///< May be null
        uint64_t codebooks{0};                            ///< How many it has had
        uint64_t shape{0};                                ///< End::shape
        double watts{0};                                  ///< That it sends; 0 while it is off
        std::shared_ptr<MeanPattern> pattern{};           ///< Null until it is needed
        /// The codebook that the pattern was made from, whose geometry it reads.
        std::shared_ptr<const ActiveCodebook> original{};
    };

    /** @return the pattern of a cell that has a codebook; cells that are alike share one */
    MeanPattern& GetPattern(const End& gnb);
    /** Work out a view's gains of antennas. They are NaN where a link's rays are not known on
     * average. */
    void Estimate(View& view, const End& ue);

    Links& m_links;            ///< Of the channel
    double m_share;            ///< See the constructor
    double m_bandwidth;        ///< Of the carrier, in hertz
    MeanGain m_getMeanDb;      ///< From the channel's budget
    std::vector<Cell> m_cells; ///< In order
    uint64_t m_changes{1};     ///< Counts the changes to any of them
};

} // namespace ns3::mamp

#endif // MAMP_FAR_CELLS_H
