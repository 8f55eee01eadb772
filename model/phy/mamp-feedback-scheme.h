// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FEEDBACK_SCHEME_H
#define MAMP_FEEDBACK_SCHEME_H

#include "mamp-ue-phy.h"

#include "ns3/mamp-codebook.h"
#include "ns3/object.h"

#include <optional>
#include <vector>

namespace ns3
{

/**
 * @ingroup mamp
 * What a user asks its base station to send with, until its next report.
 */
struct MampBeam
{
    uint32_t codeword{0}; ///< The index in the codebook; beside `precoders`, only traces show it
    uint32_t cqi{0};      ///< The channel quality indicator, from 0 for out of range to 15
    uint32_t rank{1};     ///< The number of layers
    /// Drives in place of the codeword: one for the band, or one for each subband, all with the
    /// same switch states. Each is sent at the whole power density, whatever its scale.
    std::vector<MampPrecoder> precoders{};
    uint32_t subbandBlocks{0}; ///< The resource blocks of a subband; the last has what is left
};

/**
 * @ingroup mamp
 * The bits of one report. The link charges air time for each, and may flip any.
 */
class MampFeedbackMessage
{
  public:
    static constexpr uint32_t CQI_BITS = 4; ///< The bits that hold any CQI

    /**
     * Append a field.
     * @param value throws MampError if it does not fit
     * @param bits its width, from 0 to 32
     */
    void Write(uint32_t value, uint32_t bits);

    /**
     * @param bits the width of the next field; throws MampError past the end
     * @return its value
     */
    uint32_t Read(uint32_t bits);

    /** @return the number of bits that were written */
    uint32_t GetSize() const;

    /** @param bit the one to invert, counted from the lowest of the first field */
    void Flip(uint32_t bit);

  private:
    std::vector<bool> m_bits; ///< The fields in turn, each from its lowest bit
    uint32_t m_read{0};       ///< The number of bits that have been read
};

/**
 * @ingroup mamp
 * What both ends know when a report is made or read. It is valid during that call.
 */
struct MampCellView
{
    uint32_t gnb;                 ///< The node id of the serving base station
    uint32_t ue;                  ///< The node id of the user
    const MampArray& array;       ///< The base station's array
    const MampCodebook& codebook; ///< Its codebook when the report was made
    uint32_t codebookVersion;     ///< 0, then one more after each change of codebook
    uint32_t maxRank;             ///< The most layers that this user may ask for
    uint32_t resourceBlocks;      ///< The width of the carrier
    /// At the user, the beam that it last asked for; at the base station, the last that it read.
    /// They differ after a loss or an error. It is empty in a new cell, or with a new codebook.
    const std::optional<MampBeam>& last;
};

/**
 * @ingroup mamp
 * A cell that interferes with a user.
 */
struct MampNeighbour
{
    uint32_t gnb;             ///< Its node id
    Eigen::MatrixXcd channel; ///< Its H, exact, and scaled as the estimate is
    Eigen::MatrixXcd weights; ///< The weights of its codewords of rank 1, one in each column
};

/**
 * @ingroup mamp
 * What a user knows when it may report, and the sums that most schemes need.
 */
class MampUserView : public MampCellView
{
  public:
    /** @param cell what both ends know */
    explicit MampUserView(const MampCellView& cell);
    virtual ~MampUserView() = default;

    /**
     * @return the estimate of H, with a row for each resource block of each receive branch, scaled
     * so that |row w|^2 is the SINR of weights w
     */
    virtual const Eigen::MatrixXcd& GetEstimate() const = 0;

    /** @return the running mean of its interference, and its noise; the rest has no meaning */
    virtual const MampSlotReception& GetInterference() const = 0;

    /**
     * @param count the most to return
     * @return the other cells that are on, from the highest transmit power times path gain down
     */
    virtual std::vector<MampNeighbour> GetNeighbours(uint32_t count) const = 0;

    /**
     * @param beam any; its CQI is not used
     * @return the linear SINR that the user expects on each resource block, layer after layer
     */
    virtual Eigen::ArrayXd GetSinr(const MampBeam& beam) const = 0;

    /**
     * @param beam any; its CQI is not used
     * @return the highest CQI that would decode nine times in ten at that SINR
     */
    virtual uint32_t GetCqi(const MampBeam& beam) const = 0;

    /**
     * @param beam one with its CQI
     * @return the bits that this promises for a resource element, on all layers
     */
    virtual double GetEfficiency(const MampBeam& beam) const = 0;

    /**
     * @param rank from 1 to maxRank; 0 for the one that carries more
     * @return the best codeword for the whole band, with its CQI
     */
    virtual MampBeam ChooseCodeword(uint32_t rank = 0) const = 0;
};

/**
 * @ingroup mamp
 * Decides what a user reports, and what its base station makes of that. This base class is the
 * paper's rule: a codeword for the whole band, a CQI and perhaps a rank, in every period. Pick a
 * subclass with the Reporting attribute of MampUeNetDevice.
 *
 * Each user has one object, which serves both ends. So Read() must not use a member that Report()
 * sets, or the base station would learn what was never sent.
 */
class MampFeedbackScheme : public Object
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** Called when a cell starts to serve the user, and so knows nothing of its earlier reports. */
    virtual void Restart();

    /**
     * The user's side, called once in each feedback period.
     * @param user what it knows
     * @param message empty; gets the bits to send
     * @return the beam that those stand for; or nothing, to send no report
     */
    virtual std::optional<MampBeam> Report(const MampUserView& user, MampFeedbackMessage& message);

    /**
     * The base station's side, called for each report that arrives. If bit errors lead to a
     * MampError, or to a beam that cannot be sent, the report is passed over.
     * @param cell what it knows
     * @param message the bits as they arrived
     * @return the beam from now on; or nothing, to keep the last
     */
    virtual std::optional<MampBeam> Read(const MampCellView& cell, MampFeedbackMessage& message);

  protected:
    /**
     * Write a codeword's index, its CQI and its rank, as this class's Read() takes them.
     * @param cell what both ends know
     * @param beam a codeword, without precoders
     * @param message gets the bits
     */
    static void Write(const MampCellView& cell, const MampBeam& beam, MampFeedbackMessage& message);
};

} // namespace ns3

#endif // MAMP_FEEDBACK_SCHEME_H
