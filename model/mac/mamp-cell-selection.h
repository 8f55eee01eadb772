// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CELL_SELECTION_H
#define MAMP_CELL_SELECTION_H

#include "../phy/mamp-links.h"
#include "mamp-gnb-net-device.h"

#include "ns3/mamp-ue-phy.h"

namespace ns3::mamp
{

/**
 * Ranks some cells by the power that a user gets from each one's best codeword, along the direct
 * path and through every loss of the channel. If all stand apart with the same beams and those go
 * all round, the beams are left out: their ripple would only make compared arrays serve other
 * users.
 */
class CellSelection
{
  public:
    /** @param gnbs the cells, with their present codebooks; any may have been disposed of */
    CellSelection(MampSpectrumChannel& channel, const std::vector<Ptr<MampGnbNetDevice>>& gnbs);

    /** @return each cell's coupling gain to a user, in dB */
    Eigen::ArrayXd GetGainsDb(const MampUePhy& ue) const;
    /** @return what a user gets from a cell, by its position among them, in dBW with its offset */
    double GetRankDbw(size_t cell, const MampUePhy& ue) const;
    /** @return the position of the first live cell that ranks highest, if above a floor */
    std::optional<size_t> FindBest(const MampUePhy& ue, double floorDbw = -INFINITY) const;
    /** @return the best cell; if none reaches the user, the nearest that is not disposed of */
    Ptr<MampGnbNetDevice> Choose(const MampUePhy& ue) const;

  private:
    /** One of the cells. */
    struct Candidate
    {
        Ptr<MampGnbNetDevice> gnb;  ///< Its device
        const End* end{nullptr};    ///< Its PHY; null if it has been disposed of
        Eigen::MatrixXcd weights{}; ///< Its beams; empty if they are left out
        double boundDb{0};          ///< A gain that none of them exceeds
    };

    /** @return a cell's transmit power with its offset, in dBW */
    static double GetSentDbw(const Candidate& cell);
    /** @return a cell's highest gain in a global direction, in dBi */
    static double GetBeamDb(const Candidate& cell, const Eigen::Vector3d& direction);
    /** @return whether a cell serves no half of the horizon much worse than the other */
    static bool RadiatesAllRound(const Candidate& cell);
    /** @return what a cell's beams add toward a user, in dB */
    double GetBeamDb(const Candidate& cell, const End& ue) const;
    /** @return a cell's coupling gain to a user, in dB */
    double GetGainDb(const Candidate& cell, const End& ue) const;

    MampSpectrumChannel& m_channel; ///< That of the cells
    std::vector<Candidate> m_cells; ///< In order
};

/** Warn unless an array that is to serve a sector takes in far more from +y than from behind. */
void WarnUnlessFacing(const MampGeometry& geometry);

} // namespace ns3::mamp

#endif // MAMP_CELL_SELECTION_H
