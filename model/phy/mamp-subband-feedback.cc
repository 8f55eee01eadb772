// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-subband-feedback.h"

#include "../common/mamp-text.h"
#include "mamp-active-codebook.h"

#include "ns3/mamp-error.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampSubbandFeedback);

namespace
{

/** The precoders of one rank, in groups. The band gets a group, and each subband one member. */
struct Groups
{
    Groups(const MampCellView& cell, uint32_t layers, uint32_t phaseBits, uint32_t subbandBlocks)
        : own(static_cast<const mamp::ActiveCodebook&>(cell.codebook)),
          all(cell.array.GetNumSwitches() > 0 ? own.GetTurned(phaseBits) : own),
          memberBits(&all == &own ? own.bits : all.bits - own.bits),
          rank(layers),
          blocks(subbandBlocks),
          subbands((cell.resourceBlocks - 1) / blocks + 1)
    {
        if (const auto note = own.GetNotes().find("subbands");
            &all == &own && note != own.GetNotes().end())
        {
            const std::vector<std::string_view> counts = mamp::Split(note->second, " ");
            memberBits = mamp::ToCount(rank <= counts.size() ? counts[rank - 1] : "", own.bits)
                             .value_or(UINT32_MAX);
            MampRequire(memberBits <= own.bits && own.GetSize() % (1U << memberBits) == 0,
                        "the codebook's note 'subbands' must have, for each rank, how many low "
                        "bits of an index may differ between subbands");
        }
    }

    /** @return a beam, without its CQI, from the index of each subband's precoder */
    MampBeam MakeBeam(const std::vector<uint32_t>& indices) const
    {
        MampBeam beam{&all == &own ? indices[0] : indices[0] >> memberBits, 0, rank, {}, blocks};
        for (const uint32_t index : indices)
        {
            MampRequire(index < all.GetSize(), "a report names no codeword");
            beam.precoders.push_back(all.GetPrecoder(rank, index));
        }
        return beam;
    }

    /** @return the indices that carry most together */
    std::vector<uint32_t> Choose(const MampUserView& user) const
    {
        const Eigen::MatrixXcd& estimate = user.GetEstimate();
        const Eigen::Index branches = estimate.rows() / user.resourceBlocks;
        const Eigen::Index members = std::min(1U << memberBits, all.GetSize());
        const double peakBits = std::ceil(user.GetEfficiency({0, 15}));
        Eigen::ArrayXXd rates(all.GetSize(), subbands);
        Eigen::ArrayXd totals = Eigen::ArrayXd::Zero(all.GetSize() / members);
        for (Eigen::Index k = 0; k < subbands; ++k)
        {
            const Eigen::Index count =
                std::min<Eigen::Index>(blocks, user.resourceBlocks - k * blocks);
            Eigen::MatrixXcd part(branches * count, estimate.cols());
            for (Eigen::Index m = 0; m < branches; ++m)
            {
                part.middleRows(m * count, count) =
                    estimate.middleRows(m * user.resourceBlocks + k * blocks, count);
            }
            rates.col(k) = all.Rate(part, count, rank, peakBits);
            totals += Eigen::ArrayXXd::Map(&rates(0, k), members, totals.size())
                          .colwise()
                          .maxCoeff()
                          .transpose();
        }
        Eigen::Index group = 0;
        totals.maxCoeff(&group);
        std::vector<uint32_t> indices(subbands);
        for (uint32_t k = 0; k < subbands; ++k)
        {
            rates.col(k).segment(group * members, members).maxCoeff(&indices[k]);
            indices[k] += group * members;
        }
        return indices;
    }

    const mamp::ActiveCodebook& own; ///< The cell's codebook
    const mamp::ActiveCodebook& all; ///< The members of each group in turn
    uint32_t memberBits;
    uint32_t rank;
    uint32_t blocks; ///< The resource blocks of a subband
    uint32_t subbands;
};

} // namespace

TypeId
MampSubbandFeedback::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::MampSubbandFeedback")
            .SetParent<MampFeedbackScheme>()
            .SetGroupName("Mamp")
            .AddConstructor<MampSubbandFeedback>()
            .AddAttribute("Blocks",
                          "The number of resource blocks in each subband of a report",
                          UintegerValue(8),
                          MakeUintegerAccessor(&MampSubbandFeedback::m_blocks),
                          MakeUintegerChecker<uint32_t>(1, 275))
            .AddAttribute("PhaseBits",
                          "The bits for the phase of each RF chain but the first in each subband, "
                          "on an array with switches or shifters",
                          UintegerValue(3),
                          MakeUintegerAccessor(&MampSubbandFeedback::m_phaseBits),
                          MakeUintegerChecker<uint32_t>(0, 8));
    return tid;
}

std::optional<MampBeam>
MampSubbandFeedback::Report(const MampUserView& user, MampFeedbackMessage& message)
{
    const std::pair format{m_blocks, m_phaseBits};
    MampRequire(std::exchange(m_format, format).value_or(format) == format,
                "Blocks or PhaseBits was changed while reports were on their way: give the user a "
                "new scheme");
    std::optional<MampBeam> best;
    for (uint32_t rank = 1; rank <= user.maxRank; ++rank)
    {
        const Groups groups(user, rank, m_phaseBits, m_blocks);
        std::vector<uint32_t> indices = groups.Choose(user);
        MampBeam beam = groups.MakeBeam(indices);
        beam.cqi = user.GetCqi(beam);
        // A subband's mean hides the fades within it, so one codeword for the band may be better.
        if (const MampBeam plain = user.ChooseCodeword(rank); plain.cqi > beam.cqi)
        {
            indices.assign(indices.size(), plain.codeword << (groups.all.bits - groups.own.bits));
            beam = groups.MakeBeam(indices);
            beam.cqi = plain.cqi;
        }
        if (best && user.GetEfficiency(beam) <= user.GetEfficiency(*best))
        {
            continue;
        }
        message = {};
        message.Write(rank - 1, user.maxRank - 1);
        message.Write(beam.cqi, MampFeedbackMessage::CQI_BITS);
        message.Write(indices[0] >> groups.memberBits, groups.all.bits - groups.memberBits);
        for (const uint32_t index : indices)
        {
            message.Write(index % (1U << groups.memberBits), groups.memberBits);
        }
        best = std::move(beam);
    }
    return best;
}

std::optional<MampBeam>
MampSubbandFeedback::Read(const MampCellView& cell, MampFeedbackMessage& message)
{
    const auto [blocks, phaseBits] = m_format.value_or(std::pair(m_blocks, m_phaseBits));
    const Groups groups(cell, message.Read(cell.maxRank - 1) + 1, phaseBits, blocks);
    const uint32_t cqi = message.Read(MampFeedbackMessage::CQI_BITS);
    std::vector<uint32_t> indices(groups.subbands,
                                  message.Read(groups.all.bits - groups.memberBits)
                                      << groups.memberBits);
    for (uint32_t& index : indices)
    {
        index += message.Read(groups.memberBits);
    }
    MampBeam beam = groups.MakeBeam(indices);
    beam.cqi = cqi;
    return beam;
}

} // namespace ns3
