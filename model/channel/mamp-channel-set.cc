// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-channel-set.h"

#include "../common/mamp-linear-algebra.h"

#include "ns3/mamp-error.h"
#include "ns3/mamp-limits.h"

namespace ns3
{

MampChannelSet::MampChannelSet(uint64_t samples,
                               uint64_t rows,
                               uint64_t elements,
                               uint64_t subbands)
    : m_rows(rows),
      m_subbands(subbands)
{
    CheckSize(samples, rows, elements);
    MampRequire(subbands > 0 && rows % subbands == 0,
                rows,
                " rows do not divide into ",
                subbands,
                " subbands");
    m_data.setZero(elements, samples * rows);
}

void
MampChannelSet::CheckSize(uint64_t samples, uint64_t rows, uint64_t elements)
{
    MampRequire(samples > 0 && rows > 0 && elements > 0,
                "a channel set needs at least one sample, row and element");
    MampRequire(samples <= MampLimits::SAMPLES,
                samples,
                " channel samples; the limit is ",
                MampLimits::SAMPLES);
    MampRequire(elements <= MampLimits::ELEMENTS,
                "channels for ",
                elements,
                " elements; the limit is ",
                MampLimits::ELEMENTS);
    MampRequire(rows <= MampLimits::VALUES / (samples * elements),
                samples,
                " channel samples of ",
                rows,
                " x ",
                elements,
                " exceed the limit of ",
                MampLimits::VALUES,
                " values");
}

uint32_t
MampChannelSet::GetNumSamples() const
{
    return m_data.cols() / m_rows;
}

uint32_t
MampChannelSet::GetNumRows() const
{
    return m_rows;
}

uint32_t
MampChannelSet::GetNumSubbands() const
{
    return m_subbands;
}

uint32_t
MampChannelSet::GetNumElements() const
{
    return m_data.rows();
}

Eigen::Index
MampChannelSet::Locate(uint32_t index) const
{
    MampRequire(index < GetNumSamples(),
                "no channel sample of index ",
                index,
                " among ",
                GetNumSamples());
    return Eigen::Index{index} * m_rows;
}

Eigen::MatrixXcd
MampChannelSet::GetSample(uint32_t index) const
{
    return m_data.middleCols(Locate(index), m_rows).transpose();
}

void
MampChannelSet::SetSample(uint32_t index, const Eigen::MatrixXcd& sample)
{
    MampRequire(sample.rows() == m_rows && sample.cols() == m_data.rows(),
                "channel sample ",
                index + 1,
                " is ",
                sample.rows(),
                " x ",
                sample.cols(),
                ", not ",
                m_rows,
                " x ",
                m_data.rows());
    MampRequire(std::isfinite(sample.squaredNorm()),
                "channel sample ",
                index + 1,
                " is not finite");
    m_data.middleCols(Locate(index), m_rows) = sample.transpose();
}

const Eigen::MatrixXcd&
MampChannelSet::GetData() const
{
    return m_data;
}

MampChannelSet
MampChannelSet::GetFirst(uint32_t count) const
{
    MampRequire(count <= GetNumSamples(),
                "cannot take ",
                count,
                " of ",
                GetNumSamples(),
                " channel samples");
    MampChannelSet first(count, m_rows, GetNumElements(), m_subbands);
    first.m_data = m_data.leftCols(first.m_data.cols());
    return first;
}

Eigen::MatrixXcd
MampChannelSet::GetCovariance() const
{
    return mamp::OuterGram(m_data).conjugate() / GetNumSamples();
}

void
MampChannelSet::Scale(double factor)
{
    MampRequire(std::isfinite(factor), "cannot scale channel samples that have no power");
    m_data *= factor;
}

} // namespace ns3
