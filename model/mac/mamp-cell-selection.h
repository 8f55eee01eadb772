// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CELL_SELECTION_H
#define MAMP_CELL_SELECTION_H

#include "../phy/mamp-links.h"
#include "mamp-gnb-net-device.h"

#include "ns3/mamp-ue-phy.h"

namespace ns3::mamp
{

/**
 * Ranks some cells by the power that a user gets from each one's best codeword, as a mean over the
 * rays and through every loss of the channel. If all stand apart with the same beams and those go
 * all round, the beams are left out: their ripple would only make compared arrays serve other
 * users. So is the antenna of a user that hears all round.
 */
class CellSelection
{
  public:
    /**
     * @param gnbs the cells, with their present codebooks; any may have been disposed of
     * @param isDirect whether to take the beams' gains along the direct path instead
     */
    CellSelection(MampSpectrumChannel& channel,
                  const std::vector<Ptr<MampGnbNetDevice>>& gnbs,
                  bool isDirect);

    /** Get ready for some users, before they are asked about. @param ues any may be null */
    void Prepare(const std::vector<Ptr<MampUePhy>>& ues) const;
    /** @return each cell's coupling gain to a user, in dB; minus infinity if it is off */
    Eigen::ArrayXd GetGainsDb(const MampUePhy& ue, bool estimatesFar) const;
    /** @return what a user gets from a cell, by its position among them, in dBW with its offset */
    double GetRankDbw(size_t cell, const MampUePhy& ue) const;
    /** @return the positions of the live cells that rank above a floor in dBW, the best first */
    std::vector<size_t> FindAbove(const MampUePhy& ue, double floorDbw) const;
    /** @return the best cell; if none reaches the user, the nearest that is not disposed of */
    Ptr<MampGnbNetDevice> Choose(const MampUePhy& ue) const;

    /** How a user is placed, in the terms by which TR 38.901 calibrates simulators. */
    struct Coupling
    {
        double lossDb{INFINITY};      ///< The loss from its cell, with no fading
        double geometryDb{-INFINITY}; ///< The SINR that such losses give when every cell sends
    };

    /** @return that of each user among all cells of a channel; antennas count if a site has sectors
     */
    static std::vector<Coupling> MeasureCouplings(MampSpectrumChannel& channel,
                                                  const std::vector<Ptr<MampUeNetDevice>>& ues,
                                                  bool isDirect);

  private:
    /** One of the cells. */
    struct Candidate
    {
        Ptr<MampGnbNetDevice> gnb;  ///< Its device
        const End* end{nullptr};    ///< Its PHY; null if it has been disposed of
        Eigen::MatrixXcd weights{}; ///< Its beams; empty if they are left out
    };

    /** @return whether a cell is switched on */
    static bool IsOn(const Candidate& cell);
    /** @return a cell's transmit power with its offset, in dBW */
    static double GetSentDbw(const Candidate& cell);
    /** @return a cell's highest gain in a global direction, in dBi */
    static double GetBeamDb(const Candidate& cell, const Eigen::Vector3d& direction);
    /** @return whether a cell serves no half of the horizon much worse than the other */
    static bool RadiatesAllRound(const Candidate& cell);
    /** @return a coupling gain in dB; an estimate will do if it is below a floor */
    double GetGainDb(const Candidate& cell, const End& ue, double floorDb) const;
    /** @return whether a user's gains are taken from the rays */
    bool NeedsRays(const End& ue) const;
    /** @return whether a cell's mean power will do for a user's interference */
    bool IsFar(const Candidate& cell, const End& ue) const;

    MampSpectrumChannel& m_channel; ///< The channel of the cells
    std::vector<Candidate> m_cells; ///< The cells, in order
    bool m_isDirect;                ///< Whether gains are taken along the direct path
    bool m_omitsBeams{false};       ///< Whether the cells are alike and radiate all round
};

/** Warn unless an array that is to serve a sector takes in far more from +y than from behind. */
void WarnUnlessFacing(const MampGeometry& geometry);

} // namespace ns3::mamp

#endif // MAMP_CELL_SELECTION_H
