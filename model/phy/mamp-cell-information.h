// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CELL_INFORMATION_H
#define MAMP_CELL_INFORMATION_H

#include "mamp-active-codebook.h"
#include "mamp-link-adaptation.h"

#include "ns3/mamp-gnb-phy.h"

#include <memory>
#include <optional>

namespace ns3::mamp
{

/** What a base station broadcasts to its users, for free and without error. They only read it. */
struct CellInformation
{
    /** @return the codebook from which users now choose, on the array as it is now */
    const std::shared_ptr<const ActiveCodebook>& GetCodebook() const
    {
        if (const auto& beams = phy->GetArray()->GetBeams(); beams != codebook->beams)
        {
            codebook = std::make_shared<ActiveCodebook>(*codebook, beams, codebook->version);
        }
        return codebook;
    }

    uint32_t gnb{0};                                        ///< Its node
    Ptr<const MampGnbPhy> phy;                              ///< Whose signal to listen for
    mutable std::shared_ptr<const ActiveCodebook> codebook; ///< On the array as it last was
    /// What to expect of H^H H; null for no particular direction.
    std::shared_ptr<const Eigen::MatrixXcd> covariance{};
    bool isPowered{true};                       ///< Whether the cell is switched on
    std::optional<LinkAdaptation> adaptation{}; ///< Empty before the first slot
};

} // namespace ns3::mamp

#endif // MAMP_CELL_INFORMATION_H
