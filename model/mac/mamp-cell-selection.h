// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CELL_SELECTION_H
#define MAMP_CELL_SELECTION_H

#include "mamp-gnb-net-device.h"

#include "ns3/mamp-ue-phy.h"

namespace ns3::mamp
{

/**
 * Ranks some cells by the power that a user gets from each one's best codeword, along the direct
 * path. If all have the same beams and those go all round, the beams are left out: their ripple
 * would only make compared arrays serve other users.
 */
class CellSelection
{
  public:
    /** @param gnbs the cells, with their present codebooks; not empty */
    explicit CellSelection(std::vector<Ptr<MampGnbNetDevice>> gnbs);

    /** @return what a user gets from a cell, by its position among them, in dBW */
    double GetPowerDbw(size_t cell, const MampUePhy& ue) const;
    /** @return the position of the first cell that gives a user most */
    size_t FindBest(const MampUePhy& ue) const;

  private:
    /** @return a cell's highest gain in a global direction, in dBi */
    double GetBeamDb(size_t cell, const Eigen::Vector3d& direction) const;
    /** @return whether a cell serves no half of the horizon much worse than the other */
    bool RadiatesAllRound(size_t cell) const;

    std::vector<Ptr<MampGnbNetDevice>> m_gnbs; ///< The cells
    std::vector<Eigen::MatrixXcd> m_weights;   ///< Of each; none if the beams are left out
};

} // namespace ns3::mamp

#endif // MAMP_CELL_SELECTION_H
