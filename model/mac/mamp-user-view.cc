// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-user-view.h"

#include "../phy/mamp-links.h"
#include "../phy/mamp-receiver.h"
#include "../phy/mamp-subbands.h"

#include "ns3/mamp-decibel.h"

namespace ns3::mamp
{

namespace
{

/** @return a base station's transmit power in W/Hz */
double
GetDensity(const MampGnbPhy& sender)
{
    return sender.GetTxPowerW() / sender.GetChannel()->GetCarrier().GetBandwidth();
}

} // namespace

UserView::UserView(const Setting& setting,
                   std::optional<uint32_t> index,
                   const MampSlotReception& mean,
                   Eigen::MatrixXcd channel)
    : MampUserView(setting.known),
      state(index),
      m_setting(setting),
      m_codebook(static_cast<const ActiveCodebook&>(codebook)),
      m_mean(mean),
      m_channel(std::move(channel))
{
    m_estimate = m_setting.estimator.Estimate(Whiten(m_channel, *m_setting.cell.phy));
    MampRequire(m_estimate.rows() == m_channel.rows() && m_estimate.cols() == m_channel.cols() &&
                    std::isfinite(mamp::GetPower(m_estimate)),
                "the CSI estimator must return a finite matrix of the channel's size");
}

Eigen::MatrixXcd
UserView::Whiten(const Eigen::MatrixXcd& channel, const MampGnbPhy& sender) const
{
    return WhitenInterference(channel, m_mean, GetDensity(sender));
}

const Eigen::MatrixXcd&
UserView::GetEstimate() const
{
    return m_estimate;
}

const MampSlotReception&
UserView::GetInterference() const
{
    return m_mean;
}

std::vector<MampNeighbour>
UserView::GetNeighbours(uint32_t count) const
{
    MampSpectrumChannel& air = *m_setting.phy.GetChannel();
    Links& links = air.GetLinks();
    std::multimap<double, const CellInformation*, std::greater<>> cells;
    for (const End& end : links.GetGnbs())
    {
        if (end.cell && end.cell.get() != &m_setting.cell && end.cell->isPowered &&
            !end.IsDisposed())
        {
            cells.emplace(MampToDb(end.cell->phy->GetTxPowerW()) +
                              air.GetMeanGainDb(end, links.Look(m_setting.phy)),
                          end.cell.get());
        }
    }
    std::vector<MampNeighbour> neighbours;
    for (auto each = cells.begin(); each != cells.end() && neighbours.size() < count; ++each)
    {
        const CellInformation& cell = *each->second;
        neighbours.push_back(
            {cell.gnb,
             Whiten(state ? air.GetChannelMatrices(*cell.phy, m_setting.phy, {*state})[0]
                          : air.GetChannelMatrix(*cell.phy, m_setting.phy),
                    *cell.phy),
             cell.GetCodebook()->GetBeams(1)});
    }
    return neighbours;
}

Eigen::MatrixXcd
UserView::Apply(const Eigen::MatrixXcd& channel, const MampBeam& beam) const
{
    const MampGnbPhy& sender = *m_setting.cell.phy;
    Eigen::MatrixXcd layers;
    if (beam.precoders.empty())
    {
        layers = sender.ApplyAcrossBand(m_codebook.GetPrecoder(beam.rank, beam.codeword), channel);
        return layers.size() > 0 ? layers : m_codebook.Apply(channel, beam.rank, beam.codeword);
    }
    const double bandwidth = sender.GetChannel()->GetCarrier().GetBandwidth();
    const Eigen::Index count = beam.precoders.size() > 1 ? beam.subbandBlocks : resourceBlocks;
    Eigen::Index first = 0;
    for (const MampPrecoder& precoder : beam.precoders)
    {
        const Eigen::MatrixXcd products =
            channel.lazyProduct(m_codebook.beams->GetSeries(precoder, bandwidth));
        CopyBlocks(BeamTable::SumTerms(products, beam.rank, resourceBlocks),
                   std::exchange(first, first + count),
                   count,
                   resourceBlocks,
                   layers);
    }
    return layers;
}

Eigen::ArrayXd
UserView::GetSinr(const MampBeam& beam) const
{
    CheckBeam({beam.codeword, 0, beam.rank, beam.precoders, beam.subbandBlocks}, *this);
    auto& [codeword, known] = m_known.at(beam.rank - 1);
    if (beam.precoders.empty() && codeword == beam.codeword && known.size() > 0)
    {
        return known;
    }
    Eigen::Array2d missed = Eigen::Array2d::Zero();
    const size_t count = std::max<size_t>(beam.precoders.size(), 1);
    for (size_t k = 0; k < count * beam.rank; ++k)
    {
        const uint32_t layer = k % beam.rank;
        missed(layer) +=
            m_setting.estimator.GetMissedSinr(
                beam.precoders.empty()
                    ? m_codebook.GetBeam(beam.rank, beam.codeword, layer)
                    : Eigen::VectorXcd(
                          m_codebook.beams->GetWeights(beam.precoders[k / beam.rank]).col(layer))) /
            count;
    }
    Eigen::ArrayXd sinr = GetLayerSinrs(Apply(m_estimate, beam), resourceBlocks, missed);
    if (beam.precoders.empty())
    {
        codeword = beam.codeword;
        known = sinr;
    }
    return sinr;
}

uint32_t
UserView::GetCqi(const MampBeam& beam) const
{
    return m_setting.cell.adaptation->GetCqi(GetSinr(beam), beam.rank);
}

double
UserView::GetEfficiency(const MampBeam& beam) const
{
    MampRequire(beam.cqi >> MampFeedbackMessage::CQI_BITS == 0, "there is no CQI ", beam.cqi);
    return m_setting.cell.adaptation->GetEfficiency(beam.cqi, beam.rank);
}

MampBeam
UserView::ChooseCodeword(uint32_t rank) const
{
    MampRequire(rank <= maxRank,
                "a feedback scheme asks for ",
                rank,
                " layers, but the user may have ",
                maxRank);
    MampBeam beam{0, 0, rank > 0 ? rank : maxRank};
    beam.codeword = beam.rank == 1
                        ? m_codebook.Choose(m_estimate)
                        : m_codebook.ChooseRankTwo(
                              m_estimate,
                              resourceBlocks,
                              m_setting.cell.adaptation->GetMcsTable().back().modulationOrder);
    beam.cqi = GetCqi(beam);
    if (rank == 0 && maxRank > 1 && GetEfficiency(beam) <= GetEfficiency({0, 15}))
    {
        const MampBeam one = ChooseCodeword(1);
        return GetEfficiency(one) >= GetEfficiency(beam) ? one : beam;
    }
    return beam;
}

double
UserView::Rate() const
{
    const uint32_t best = m_codebook.Choose(m_estimate);
    // Without pilots every state is rated, and the centre's weights are enough to rank them.
    return m_setting.estimator.GetPilotSymbols() > 0
               ? GetSinr({best}).mean()
               : mamp::GetPower(m_codebook.Apply(m_estimate, 1, best)) / resourceBlocks;
}

double
UserView::GetPower(const MampBeam& beam) const
{
    return mamp::GetPower(Apply(m_estimate, beam));
}

MampReportRecord
UserView::Describe(const MampBeam& beam) const
{
    const double expected = GetSinr(beam).mean();
    const MampGnbPhy& sender = *m_setting.cell.phy;
    const Eigen::MatrixXcd truth = Apply(m_channel, beam);
    return {gnb,
            ue,
            codebookVersion,
            beam.codeword,
            beam.cqi,
            MampToDb(expected),
            false,
            false,
            MampToDb(truth.squaredNorm() * GetDensity(sender) / m_mean.noise / resourceBlocks),
            MampToDb(GetLayerSinrs(Whiten(truth, sender), resourceBlocks).mean()),
            beam.rank,
            0,
            state.value_or(0)};
}

} // namespace ns3::mamp
