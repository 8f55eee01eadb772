// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LINK_ENDS_H
#define MAMP_LINK_ENDS_H

#include "../array/mamp-beam-table.h"
#include "../channel/mamp-mean-pattern.h"
#include "../channel/mamp-medium.h"
#include "mamp-phy.h"

#include "ns3/mamp-antenna-array.h"

// Who is where on a channel.

namespace ns3::mamp
{

class ActiveCodebook;
struct CellInformation;

/**
 * A base station or a user, as Refresh() last found its PHY.
 *
 * A user's stock array has a receive branch for each element. A MAMP array cannot be read element
 * by element, and is one branch with its present weights.
 */
class End : public LinkEnd
{
  public:
    /** Throws MampError unless the PHY has an array and a place. @param number its index */
    End(Ptr<MampPhy> owner, bool isBaseStation, size_t number);

    /** @return the receive branches of a user's array */
    static uint32_t CountBranches(const PhasedArrayModel& antenna);

    /** Read the PHY again. Throws MampError if its array is for another carrier. */
    void Refresh(const MampCarrier& carrier);
    /** @return whether the PHY has been disposed of; the end then stays as it last was */
    bool IsDisposed() const;
    /** @return how far it is from its origin at a time in seconds */
    Eigen::Vector3d GetDisplacement(double time) const;
    /** @return its place after a shift in metres; a shifted one is valid until the next call */
    Ptr<MobilityModel> Shift(const Eigen::Vector3d& shift) const;
    /** @return the elements of a MAMP array */
    const MampGeometry& GetGeometry() const;
    /** @return the antenna as rays meet it; a MAMP array as Refresh() found it */
    Elements GetElements() const;
    /**
     * @return the weights by which a user's MAMP array is judged, with a row for each radiator: a
     * terminal's whole codebook, or else its present ones. Empty for a stock array.
     */
    Eigen::MatrixXcd GetRepertoire() const;

    /** @return a user's antenna as a mean over those, or over its branches */
    MeanPattern GetMeanPattern(MeanPattern::Grid grid) const;
    /** @return whether that favours no azimuth */
    bool HearsAllRound() const;

    Ptr<MampPhy> phy; ///< Whose end this is
    bool isGnb;       ///< Whether it is a base station, and not a user
    size_t index;     ///< Its place in the order of its kind

    Eigen::Vector3d position{Eigen::Vector3d::Zero()}; ///< In metres
    Eigen::Vector3d velocity{Eigen::Vector3d::Zero()}; ///< In m/s
    double seconds{0};                                 ///< When it was there
    Eigen::Vector3d origin{Eigen::Vector3d::Zero()};   ///< Where its Doppler phases are zero
    bool hasOrigin{false};                             ///< Whether that has been fixed

    uint64_t shape{0};      ///< Counts the changes of the antenna's elements and orientation
    uint64_t state{0};      ///< Counts those, and the changes of the combiner and the codebook
    uint64_t repertoire{0}; ///< Counts the changes of the shape and of GetRepertoire()
    uint32_t branches{1};   ///< A user's receive branches
    /// The weights of a user's MAMP array, with a row for each radiator and a column for each term
    /// of their series across the carrier. Empty for any other end.
    Eigen::MatrixXcd combiner{};
    std::shared_ptr<const ActiveCodebook> states{}; ///< A terminal's codebook; else null

    bool isDeaf{false};    ///< Whether RemoveRx() has taken a user off the channel
    bool hasLeft{false};   ///< Whether a user is out of the network, so that its links may rest
    bool isResting{false}; ///< Whether its links are no longer updated
    PathLoss::User user{}; ///< What a user's links share, once they are drawn
    std::shared_ptr<const CellInformation>
        cell{};                   ///< What a base station's MAC broadcasts; null without one
    std::optional<size_t> site{}; ///< A base station's, once links are drawn
    Eigen::Vector3d offset{Eigen::Vector3d::Zero()}; ///< From the first of that site, in metres

  private:
    /** Follow a MAMP array. @return whether its elements or orientation have changed */
    bool Follow(const MampAntennaArray& array, const MampCarrier& carrier);

    std::shared_ptr<BeamTable> m_beams;                  ///< The table of a MAMP array
    Eigen::Matrix3d m_rotation{Eigen::Matrix3d::Zero()}; ///< Its orientation
    Eigen::VectorXcd m_weights;                          ///< Its weights at a user, at the centre
    double m_checksum{0};              ///< The places and the pattern of a stock array
    mutable Ptr<MobilityModel> m_copy; ///< What Shift() moves; null until needed
    /// What HearsAllRound() found, and for which repertoire.
    mutable std::optional<std::pair<bool, uint64_t>> m_allRound;
};

/** @return what has moved of a link by a time in seconds */
inline Movement
GetMovement(const End& gnb, const End& ue, double seconds)
{
    return {gnb.GetDisplacement(seconds), ue.GetDisplacement(seconds), seconds};
}

/** The base stations at one place. They share their links, so each is an antenna that meets them.
 */
struct Site
{
    /** @return a number that grows whenever a base station joins, leaves or changes its shape */
    uint64_t GetShape() const;
    /** @return how many elements the base stations before one of its own have */
    uint32_t CountElementsBefore(const End& gnb) const;

    std::vector<const End*> gnbs; ///< The first stands for all
    Ptr<MampRaySource> source;    ///< What its PHYs were given; null for the channel's
    Medium* medium;               ///< That source at work
    uint64_t changes{0};          ///< What GetShape() counts beside the present members
};

} // namespace ns3::mamp

#endif // MAMP_LINK_ENDS_H
