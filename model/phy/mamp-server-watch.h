// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SERVER_WATCH_H
#define MAMP_SERVER_WATCH_H

#include "mamp-budget.h"

#include <map>

namespace ns3
{

/** Warns, once, of a user that stays in a cell which has become far worse than another. */
class MampSpectrumChannel::ServerWatch
{
  public:
    /** @param channel owns this */
    explicit ServerWatch(MampSpectrumChannel& channel);

    /** Watch a user in its cell from now on; or no longer, if that is null. */
    void SetServer(const mamp::End* gnb, const mamp::End& ue);
    /** Look at every user that is watched. */
    void Check();

  private:
    /** A user in its cell. */
    struct Watched
    {
        const mamp::End* gnb;  ///< The cell
        const mamp::End* ue;   ///< The user
        double firstDeficitDb; ///< How far the cell was below the best when the user attached
        uint64_t surveys{0};   ///< Links::CountSurveys() when it was last looked at
    };

    /** @return how far a user's cell is below the best site, in dB */
    double GetDeficitDb(const mamp::End& gnb, const mamp::End& ue) const;

    MampSpectrumChannel& m_channel;      ///< Owns this
    std::map<size_t, Watched> m_watched; ///< By the user's index
    bool m_hasWarned{false};             ///< Whether it has said so
};

} // namespace ns3

#endif // MAMP_SERVER_WATCH_H
