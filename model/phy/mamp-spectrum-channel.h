// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SPECTRUM_CHANNEL_H
#define MAMP_SPECTRUM_CHANNEL_H

#include "mamp-carrier.h"

#include "ns3/event-id.h"
#include "ns3/multi-model-spectrum-channel.h"

#include <Eigen/Core>

#include <memory>

namespace ns3
{

class MampGnbPhy;
class MampUePhy;

/**
 * \ingroup mamp
 * A MultiModelSpectrumChannel with ns-3's 3GPP path loss and fading between MAMP PHYs.
 *
 * Links are drawn and updated in a fixed order at fixed times, so two runs that differ only in
 * array, codebook or traffic see the same rays and shadowing. Fading is applied only for users
 * that listen to a slot. Other SpectrumPhys may join, on nodes of their own: their links have
 * path loss and the MAMP end's pattern, but no fading. The first PHY fixes the attributes.
 */
class MampSpectrumChannel : public MultiModelSpectrumChannel
{
  public:
    /** \return the object TypeId */
    static TypeId GetTypeId();
    MampSpectrumChannel();
    ~MampSpectrumChannel() override;

    /** Add a base station that has its mobility and array. The first one sets the frequency. */
    void AddGnb(Ptr<MampGnbPhy> phy);
    /** Add a user that has its mobility and array, after the first base station. */
    void AddUe(Ptr<MampUePhy> phy);

    /** Fix the random streams, before any link is drawn. \return how many it took */
    int64_t AssignModelStreams(int64_t stream);

    /** Draw the links that are not drawn yet. Using any link does this too. */
    void DrawLinks();
    /** Update every link's path loss and rays to the present positions, by ns-3's own rule. */
    void Redraw();

    /** \return the grid, once there is a base station */
    const MampCarrier& GetCarrier() const;
    /** \return its spectrum model, once there is a base station */
    Ptr<const SpectrumModel> GetSpectrumModel() const;

    /** \return the path gain of a link with its shadowing, in dB */
    double GetPathGainDb(const MampGnbPhy& gnb, const MampUePhy& ue);

    /**
     * \return the present channel H, path gain included, with a row for each resource block of
     * each of the user's receive branches and a column for each element of the base station
     */
    Eigen::MatrixXcd GetChannelMatrix(const MampGnbPhy& gnb, const MampUePhy& ue);

  protected:
    void DoDispose() override;

  private:
    class Links;

    /** \return the links; throws MampError before the first base station */
    Links& GetLinks() const;
    /** Update the path losses, now and once in each period. */
    void UpdatePathLossPeriodically();
    /** Redraw(), now and once in each period. */
    void RedrawPeriodically();

    std::string m_scenario;         ///< TR 38.901 scenario
    std::string m_condition;        ///< los, nlos or auto
    bool m_shadowing{true};         ///< Whether path loss has shadowing
    uint32_t m_numerology{0};       ///< NR numerology
    uint32_t m_resourceBlocks{0};   ///< Across the band
    Time m_pathLossPeriod;          ///< See the attribute
    Time m_redrawPeriod;            ///< See the attribute
    std::unique_ptr<Links> m_links; ///< Null before the first base station
    EventId m_pathLossEvent;        ///< The next update
    EventId m_redrawEvent;          ///< The next redraw
};

} // namespace ns3

#endif // MAMP_SPECTRUM_CHANNEL_H
