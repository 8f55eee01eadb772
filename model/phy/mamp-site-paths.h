// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SITE_PATHS_H
#define MAMP_SITE_PATHS_H

#include "../channel/mamp-site-fading.h"
#include "../common/mamp-crew.h"
#include "mamp-far-cells.h"
#include "mamp-responses.h"

namespace ns3::mamp
{

/**
 * What each site is to each user, with the antennas applied: its fading, and the mean power of each
 * cell's best beam. One draw of a link's rays gives both, on any core, and the rays are not kept.
 */
class SitePaths
{
  public:
    /** What one site is to one user. */
    struct Path
    {
        uint32_t site;                  ///< The index of the site
        bool fades{true};               ///< Whether it is summed ray by ray, and not far
        SiteFading fading{};            ///< The fading of all its antennas, if so
        bool steers{false};             ///< Whether the user is a terminal
        SiteFading radiators{};         ///< The fading at each of its radiators, if so
        uint64_t radiatorsFor{0};       ///< Progress::rays when that was made
        float gain{0};                  ///< The linear path gain
        double lossDb{0};               ///< The path loss
        Responses::Progress progress{}; ///< What the antennas were last applied for
        std::vector<float> bests{}; ///< For each of its cells: the mean gain of both ends' antennas
        float lone{0}; ///< That gain with one element in place of the first cell's beam
        /// The link's version, the user's repertoire and the codebooks when those were worked out.
        std::array<uint64_t, 3> ratedFor{};
    };

    /** All that one user gets. */
    struct Row
    {
        std::vector<Path> paths{};                   ///< In the order of their sites
        FarCells::View far{};                        ///< The sites that are left out of those
        std::pair<uint64_t, uint64_t> madeFor{0, 0}; ///< The links' version, and the user's state
    };

    /** A user whose paths are about to be needed. */
    struct Need
    {
        const End* ue;     ///< Which one
        const End* server; ///< Its cell; null for the one that it last listened to
    };

    /** As the attributes of MampSpectrumChannel have them. */
    struct Settings
    {
        double farShare;  ///< Of a user's interference and noise
        uint32_t threads; ///< In all
        double maxMemory; ///< In bytes; 0 for the machine's
    };

    /** @param links must outlive this @param responses must outlive this */
    SitePaths(Links& links,
              Responses& responses,
              const Settings& settings,
              FarCells::MeanGain getMeanDb);
    ~SitePaths();
    SitePaths(const SitePaths&) = delete;
    SitePaths& operator=(const SitePaths&) = delete;

    /** Read the cells again, if any may be far. Call it before Prepare() for slots. */
    void FollowCells();
    /** Sort the sites again, after an update of the links. */
    void Update();
    /** Bring some users' fading up to date. @param rates whether to work out their cells' best
     * beams too */
    void Prepare(const std::vector<Need>& needs, bool rates);
    /** @return a user's row, as Prepare() left it */
    const Row& Get(const End& ue) const;
    /** @return whether Prepare() has found a cell to be far from a user */
    bool IsFar(const End& gnb, const End& ue) const;
    /** Free a user's paths. */
    void Forget(const End& ue);

    /**
     * @param ue a user that Prepare() has rated
     * @param floorDb a far cell that is well below this gets an estimate, without rays
     * @param isLone whether to take one element of the cell, and not its best beam
     * @return the gain of both ends' antennas in dB, as a mean over the rays
     */
    double GetAntennasDb(const End& gnb, const End& ue, double floorDb, bool isLone);

    /** Keep all rows as they are until a batch has ended. @param shares whether other threads help
     */
    void Read(std::shared_ptr<Batch> batch, bool shares);
    /** Wait for that batch. */
    void Settle();

  private:
    /** A path, and the work that brings it up to date; or null, for other work. */
    using Stale = std::pair<Path*, Responses::Job>;

    /** Give a row a path for each site that is not far. */
    void Sort(Row& row, const End& ue, const End* server);
    /** Add the work that a path needs, if any. */
    void Plan(Path& path, const End& ue, bool rates, std::vector<Stale>& stale);
    /** Do some work, on every thread that may. */
    void Run(std::vector<Stale> stale);

    Links& m_links;                   ///< Of the channel
    Responses& m_responses;           ///< Applies the antennas
    Settings m_settings;              ///< As given
    FarCells m_far;                   ///< Sorts the sites
    std::vector<Row> m_rows;          ///< By user
    std::shared_ptr<Batch> m_reading; ///< See Read(); may be null
    std::unique_ptr<Crew> m_crew;     ///< Null until a batch is worth it
};

} // namespace ns3::mamp

#endif // MAMP_SITE_PATHS_H
