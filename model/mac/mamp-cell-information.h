// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CELL_INFORMATION_H
#define MAMP_CELL_INFORMATION_H

#include "../phy/mamp-active-codebook.h"
#include "../phy/mamp-link-adaptation.h"

#include "ns3/mamp-gnb-phy.h"

#include <memory>
#include <optional>

namespace ns3::mamp
{

/** What a base station broadcasts to its users, for free and without error. They only read it. */
struct CellInformation
{
    uint32_t gnb{0};                                ///< Its node
    Ptr<const MampGnbPhy> phy;                      ///< Whose signal to listen for
    std::shared_ptr<const ActiveCodebook> codebook; ///< From which users now choose
    Eigen::MatrixXcd covariance{}; ///< What to expect of H^H H; empty for no particular direction
    std::optional<LinkAdaptation> adaptation{}; ///< Empty before the first slot
};

} // namespace ns3::mamp

#endif // MAMP_CELL_INFORMATION_H
