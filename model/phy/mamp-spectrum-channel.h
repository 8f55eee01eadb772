// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SPECTRUM_CHANNEL_H
#define MAMP_SPECTRUM_CHANNEL_H

#include "mamp-carrier.h"

#include "ns3/channel-condition-model.h"
#include "ns3/event-id.h"
#include "ns3/mamp-eigen.h"
#include "ns3/mamp-ray-source.h"
#include "ns3/mamp-spectrum-channel-base.h"
#include "ns3/multi-model-spectrum-channel.h"

#include <memory>
#include <optional>

namespace ns3
{

class MampGnbPhy;
class MampUePhy;
struct MampSlotReception;

namespace mamp
{
class CellSelection;
class End;
class Links;
class SitePaths;
class UserView;
} // namespace mamp

/**
 * @ingroup mamp
 * The radio channel between base stations and users: a MultiModelSpectrumChannel whose links
 * come from a MampRaySource, by default that of TR 38.901. MampHelper makes one. The loss models
 * that a script adds reach slots, channel estimates, attachment and handover alike.
 *
 * Each link has random numbers of its own, and is updated at fixed times, so two runs that differ
 * only in array, codebook or traffic see the same rays and shadowing. Base stations at one place
 * share them. A slot is faded only for the users
 * that listen to it. Other SpectrumPhys may join, on nodes of their own: their links have path
 * loss and the MAMP end's pattern, but no fading. The first PHY fixes all attributes but the
 * periods.
 */
class MampSpectrumChannel : public MampSpectrumChannelBase
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();
    MampSpectrumChannel();
    ~MampSpectrumChannel() override;

    /**
     * Add a base station. The first one sets the frequency.
     * @param phy its transmitter, with mobility and array set
     */
    void AddGnb(Ptr<MampGnbPhy> phy);
    /**
     * Add a user, after the first base station.
     * @param phy its receiver, with mobility and array set
     */
    void AddUe(Ptr<MampUePhy> phy);

    /**
     * For the devices: a user attaches. Throws MampError unless both PHYs are on this channel.
     * @param gnb the base station's PHY, which has joined this channel
     * @param ue the user's PHY, which has joined this channel
     */
    void NotifyAttached(const MampGnbPhy& gnb, const MampUePhy& ue);
    /**
     * For the devices: somebody chooses a user's cell as it moves, so it needs no warning.
     * @param ue the user's PHY, which has joined this channel
     */
    void NotifyManaged(const MampUePhy& ue);
    /**
     * For the devices: a user leaves the network, so its links need not be kept up to date.
     * @param ue the user's PHY, which has joined this channel
     */
    void NotifyDetached(const MampUePhy& ue);

    /**
     * Fix the random streams, before any link is drawn.
     * @param stream the number of the first random stream to use
     * @return how many streams it took
     */
    int64_t AssignModelStreams(int64_t stream);

    /**
     * Add a loss model as any channel does, but keep the models that a script has chained behind
     * it.
     * @param loss the model; throws MampError if it is in a MAMP channel's chain already
     */
    void AddPropagationLossModel(Ptr<PropagationLossModel> loss);

    /** Draw the links that are not drawn yet. Using any link does this too. */
    void DrawLinks();
    /** Bring every link to the present positions now, and give it new rays. */
    void Redraw();

    /** @return the grid, once there is a base station */
    const MampCarrier& GetCarrier() const;
    /** @return its spectrum model, once there is a base station */
    Ptr<const SpectrumModel> GetSpectrumModel() const;

    /**
     * @param gnb the base station's PHY, which has joined this channel
     * @param ue the user's PHY, which has joined this channel
     * @return the path gain of a link with its shadowing and walls, in dB; without added losses
     */
    double GetPathGainDb(const MampGnbPhy& gnb, const MampUePhy& ue);
    /**
     * @param gnb the base station's PHY, which has joined this channel
     * @param ue the user's PHY, which has joined this channel
     * @return the vector to a user from a base station, or from its nearest wrapped copy, in m
     */
    Vector GetDirectPath(const MampGnbPhy& gnb, const MampUePhy& ue);
    /**
     * @param gnb the base station's PHY, which has joined this channel
     * @param ue the user's PHY, which has joined this channel
     * @return whether a link has line of sight, and whether its user is indoors
     */
    Ptr<ChannelCondition> GetChannelCondition(const MampGnbPhy& gnb, const MampUePhy& ue);

    /**
     * Throws MampError for 3GPP's rays on ns-3.35, which keeps them to itself.
     * @param gnb the base station's PHY, which has joined this channel
     * @param ue the user's PHY, which has joined this channel
     * @return the present rays from the base station's site, without added losses. The delays of
     * 3GPP's count from the first ray's.
     */
    std::vector<MampRay> GetRays(const MampGnbPhy& gnb, const MampUePhy& ue);
    /**
     * @param gnb the base station's PHY, which has joined this channel
     * @param ue the user's PHY, which has joined this channel
     * @return the present channel H, with the path gain and all added losses, with a row for each
     * resource block of each of the user's receive branches and a column for each element of the
     * base station
     */
    Eigen::MatrixXcd GetChannelMatrix(const MampGnbPhy& gnb, const MampUePhy& ue);

    /**
     * @param gnb the base station's PHY, which has joined this channel
     * @param ue the PHY of a terminal; see MampUePhy::SetCodebook()
     * @param codewords indices in the terminal's codebook
     * @return GetChannelMatrix() as it would be with the terminal in each of those states
     */
    std::vector<Eigen::MatrixXcd> GetChannelMatrices(const MampGnbPhy& gnb,
                                                     const MampUePhy& ue,
                                                     const std::vector<uint32_t>& codewords);

    void AddRx(Ptr<SpectrumPhy> phy) override;
    void StartTx(Ptr<SpectrumSignalParameters> params) override;
    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t index) const override;

  protected:
    void DoDispose() override;
    void NotifyNewAggregate() override;

  private:
    class Air;
    class Budget;
    class ServerWatch;
    friend class mamp::CellSelection;
    friend class mamp::UserView;
    friend class MampGnbMac;
    friend class MampUePhy;

    void RemoveUe(Ptr<SpectrumPhy> phy) override;
    int64_t FixStreams(int64_t stream) override;
    /** For a user's PHY: sum the slots of all cells but one for it, from now on. */
    void Listen(const MampUePhy& ue, const MampGnbPhy& server, uint32_t branches, bool parted);
    /** For a terminal's PHY: do so through each of its states too. */
    void Sweep(const MampUePhy& ue);
    /** For a user's PHY: add that sum to what it has heard. */
    void Collect(const MampUePhy& ue, MampSlotReception& heard);
    /** @return the share of a slot's power that reaches a user, before antennas and fading, in dB
     */
    double GetMeanGainDb(const mamp::End& gnb, const mamp::End& ue);
    /** @return what each site is to each user, once there is a base station */
    mamp::SitePaths& GetPaths();
    /** Set up the carrier and the models, for the first base station. */
    void Open(double frequency);
    /** @return the links; throws MampError before the first base station */
    mamp::Links& GetLinks() const;
    /** Have the links follow the nodes, now and once in each period. */
    void UpdatePeriodically();
    /** Redraw(), now and once in each period. */
    void RedrawPeriodically();
    /** Attribute setter; the next update is a period after the last. */
    void SetPathLossPeriod(Time period);
    /** Attribute getter. */
    Time GetPathLossPeriod() const;
    /** Attribute setter; the next redraw is a period from now. */
    void SetRedrawPeriod(Time period);
    /** Attribute getter. */
    Time GetRedrawPeriod() const;

    std::string m_scenario;                         ///< TR 38.901 scenario
    std::string m_condition;                        ///< los, nlos or auto
    Ptr<ChannelConditionModel> m_conditionModel;    ///< A script's own, or null
    Ptr<MampRaySource> m_raySource;                 ///< A script's own, or null
    std::vector<Ptr<PropagationLossModel>> m_tails; ///< The last model of each chain that was added
    double m_indoorShare{0};                        ///< Of users
    double m_highLossShare{0};                      ///< Of indoor users
    std::string m_walls;                            ///< auto, fixed or materials
    bool m_shadowing{true};                         ///< Whether path loss has shadowing
    bool m_wrapAround{false};                       ///< See the attribute
    uint32_t m_numerology{0};                       ///< NR numerology
    uint32_t m_resourceBlocks{0};                   ///< Across the band
    double m_bandwidth{0};                          ///< Hertz; 0 if unused
    std::string m_tables;                           ///< report or ns-3
    double m_farShare{0};                           ///< See the attribute
    double m_maxMemory{0};                          ///< In bytes; 0 for the machine's
    uint32_t m_threads{0};                          ///< See the attribute
    Time m_pathLossPeriod;                          ///< See the attribute
    Time m_lastUpdate;                              ///< When the links last followed the nodes
    Time m_redrawPeriod;                            ///< See the attribute
    MampCarrier m_carrier{};                        ///< Set by the first base station
    Ptr<const SpectrumModel> m_bands;               ///< Of the carrier
    std::optional<int64_t> m_stream;      ///< Assigned before there were models to take it
    std::unique_ptr<mamp::Links> m_links; ///< Null before the first base station
    std::unique_ptr<Budget> m_budget;     ///< The losses; null before the first base station
    std::unique_ptr<Air> m_air;           ///< The signals; null before the first base station
    std::unique_ptr<ServerWatch> m_watch; ///< The users' cells; null before the first base station
    EventId m_pathLossEvent;              ///< The next update
    EventId m_redrawEvent;                ///< The next redraw
};

} // namespace ns3

#endif // MAMP_SPECTRUM_CHANNEL_H
