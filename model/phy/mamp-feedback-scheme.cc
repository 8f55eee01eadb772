// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-feedback-scheme.h"

#include "ns3/mamp-error.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampFeedbackScheme);

void
MampFeedbackMessage::Write(uint32_t value, uint32_t bits)
{
    MampRequire(bits <= 32 && uint64_t{value} >> bits == 0,
                "a report cannot hold ",
                value,
                " in a field of ",
                bits,
                " bits");
    for (uint32_t bit = 0; bit < bits; ++bit)
    {
        m_bits.push_back((value >> bit & 1) != 0);
    }
}

uint32_t
MampFeedbackMessage::Read(uint32_t bits)
{
    MampRequire(bits <= 32 && m_read + bits <= GetSize(),
                "a field of ",
                bits,
                " bits was read from a report that has ",
                GetSize() - m_read,
                " left");
    uint32_t value = 0;
    for (uint32_t bit = 0; bit < bits; ++bit)
    {
        value |= m_bits[m_read++] ? 1U << bit : 0;
    }
    return value;
}

uint32_t
MampFeedbackMessage::GetSize() const
{
    return m_bits.size();
}

void
MampFeedbackMessage::Flip(uint32_t bit)
{
    MampRequire(bit < GetSize(), "the report has no bit ", bit);
    m_bits[bit].flip();
}

MampUserView::MampUserView(const MampCellView& cell)
    : MampCellView(cell)
{
}

TypeId
MampFeedbackScheme::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampFeedbackScheme")
                            .SetParent<Object>()
                            .SetGroupName("Mamp")
                            .AddConstructor<MampFeedbackScheme>();
    return tid;
}

void
MampFeedbackScheme::Restart()
{
}

std::optional<MampBeam>
MampFeedbackScheme::Report(const MampUserView& user, MampFeedbackMessage& message)
{
    MampBeam beam = user.ChooseCodeword();
    Write(user, beam, message);
    return beam;
}

void
MampFeedbackScheme::Write(const MampCellView& cell,
                          const MampBeam& beam,
                          MampFeedbackMessage& message)
{
    MampRequire(beam.precoders.empty(), "MampFeedbackScheme::Write() has no field for precoders");
    message.Write(beam.codeword, cell.codebook.GetBits());
    message.Write(beam.cqi, MampFeedbackMessage::CQI_BITS);
    message.Write(beam.rank - 1, cell.maxRank - 1);
}

std::optional<MampBeam>
MampFeedbackScheme::Read(const MampCellView& cell, MampFeedbackMessage& message)
{
    // Braces keep the order of the fields.
    return MampBeam{message.Read(cell.codebook.GetBits()),
                    message.Read(MampFeedbackMessage::CQI_BITS),
                    message.Read(cell.maxRank - 1) + 1};
}

} // namespace ns3
