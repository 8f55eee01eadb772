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
 * path. If all stand apart with the same beams and those go all round, the beams are left out:
 * their ripple would only make compared arrays serve other users.
 */
class CellSelection
{
  public:
    /** @param gnbs the cells, with their present codebooks; not empty */
    explicit CellSelection(std::vector<Ptr<MampGnbNetDevice>> gnbs);

    /** @return each cell's coupling gain to a user, in dB */
    Eigen::ArrayXd GetGainsDb(const MampUePhy& ue) const;
    /** @return what a user gets from a cell, by its position among them, in dBW */
    double GetPowerDbw(size_t cell, const MampUePhy& ue) const;
    /** @return the position of the first live cell that gives a user most, if above a floor */
    std::optional<size_t> FindBest(const MampUePhy& ue, double floorDbw = -INFINITY) const;

  private:
    /** @return a cell's coupling gain to a user, in dB */
    double GetGainDb(size_t cell, const Links::End& ue) const;
    /** @return a cell's highest gain in a global direction, in dBi */
    double GetBeamDb(size_t cell, const Eigen::Vector3d& direction) const;
    /** @return whether a cell serves no half of the horizon much worse than the other */
    bool RadiatesAllRound(size_t cell) const;

    std::vector<Ptr<MampGnbNetDevice>> m_gnbs; ///< The cells
    Links& m_links;                            ///< Of their channel
    std::vector<const Links::End*> m_ends;     ///< Of each
    std::vector<double> m_boundsDb;            ///< That no beam of each exceeds
    std::vector<Eigen::MatrixXcd> m_weights;   ///< Of each; none if the beams are left out
};

/** Warn unless an array that is to serve a sector takes in far more from +y than from behind. */
void WarnUnlessFacing(const MampGeometry& geometry);

} // namespace ns3::mamp

#endif // MAMP_CELL_SELECTION_H
