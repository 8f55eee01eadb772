// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_USER_VIEW_H
#define MAMP_USER_VIEW_H

#include "mamp-feedback-path.h"

#include "ns3/mamp-csi-estimator.h"

namespace ns3::mamp
{

/** A user's channel at one report, through one state of its antenna, and what it makes of that. */
class UserView : public MampUserView
{
  public:
    /** What is the same in every state. All of it must outlive the view. */
    struct Setting
    {
        MampCellView known;          ///< What both ends know
        const CellInformation& cell; ///< The serving cell
        const MampUePhy& phy;        ///< The user's receiver
        MampCsiEstimator& estimator; ///< Prepared for that cell
    };

    /** @param mean of the interference, which must outlive this @param channel the true H */
    UserView(const Setting& setting,
             std::optional<uint32_t> state,
             const MampSlotReception& mean,
             Eigen::MatrixXcd channel);

    /**
     * Call this before the next view is made: the estimator knows what its last estimate missed.
     * @return the mean SINR of the best codeword of rank 1
     */
    double Rate() const;

    /** @return the estimate's power through a beam */
    double GetPower(const MampBeam& beam) const;

    /** @return a beam's record for the trace, before anything has happened to its bits */
    MampReportRecord Describe(const MampBeam& beam) const;

    const Eigen::MatrixXcd& GetEstimate() const override;
    const MampSlotReception& GetInterference() const override;
    std::vector<MampNeighbour> GetNeighbours(uint32_t count) const override;
    Eigen::ArrayXd GetSinr(const MampBeam& beam) const override;
    uint32_t GetCqi(const MampBeam& beam) const override;
    double GetEfficiency(const MampBeam& beam) const override;
    MampBeam ChooseCodeword(uint32_t rank) const override;

    const std::optional<uint32_t> state; ///< A terminal's codeword; empty for any other user

  private:
    /** @return a channel times the weights that a beam has on each resource block */
    Eigen::MatrixXcd Apply(const Eigen::MatrixXcd& channel, const MampBeam& beam) const;
    /** @return a cell's H behind the filter that whitens the interference, at its power */
    Eigen::MatrixXcd Whiten(const Eigen::MatrixXcd& channel, const MampGnbPhy& sender) const;

    const Setting& m_setting;         ///< As given
    const ActiveCodebook& m_codebook; ///< The cell's codebook
    const MampSlotReception& m_mean;  ///< The mean interference
    Eigen::MatrixXcd m_channel;       ///< The true H
    Eigen::MatrixXcd m_estimate;      ///< The user's estimate
    /// For each rank, the last codeword whose SINR was worked out, and that SINR.
    mutable std::array<std::pair<uint32_t, Eigen::ArrayXd>, 2> m_known{};
};

} // namespace ns3::mamp

#endif // MAMP_USER_VIEW_H
