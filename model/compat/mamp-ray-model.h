// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RAY_MODEL_H
#define MAMP_RAY_MODEL_H

#include "mamp-stock-fading.h"
#include "mamp-three-gpp-channel-model.h"

#include "ns3/channel-condition-model.h"

#include <optional>

namespace ns3::mamp
{

/** Tells a stock model the condition of the link that it is about to be asked for. */
struct PinnedCondition : ChannelConditionModel
{
    Ptr<ChannelCondition> GetChannelCondition(Ptr<const MobilityModel> /* a */,
                                              Ptr<const MobilityModel> /* b */) const override
    {
        return answer;
    }

    int64_t AssignStreams(int64_t /* stream */) override
    {
        return 0;
    }

    Ptr<ChannelCondition> answer{CreateObject<ChannelCondition>()}; ///< For every link
};

/** All that one set of rays follows from. */
struct RayRequest
{
    /** What TR 38.901 has for the link, where some release's tables have something else. */
    struct Report
    {
        double frequency;             ///< For which the spreads are looked up, in hertz
        std::optional<Zenith> zenith; ///< Of departure; empty for ns-3's own
    };

    std::optional<uint64_t> key; ///< Of its random numbers; empty to go on with the model's streams
    Places places;               ///< Of the ends
    bool hasDirectRay;           ///< Whether it is in sight, and enters no building
    ChannelCondition::O2iConditionValue o2i; ///< Who is indoors
    std::optional<Report> report;            ///< Empty for ns-3's own tables
};

/**
 * The stock 3GPP model as a source of rays. Until Pin() is called it does what its base class
 * does. Always give it a link's base station as `tx`.
 */
class RayModel : public MampThreeGppChannelModel
{
  public:
    /// Whether rays can be read and tables given: ns-3.35 keeps both to itself.
    static constexpr bool HAS_RAYS = MAMP_NS3_MINOR >= 36;

    /**
     * Say whether the stock model has the corrections of ns-3.49: the sub-clusters of Table 7.5-5,
     * and blockage in dB of power.
     */
    void SetCorrected(bool corrected);
    /**
     * Get ready for requests, once there are two nodes. It takes none of ns-3's free streams.
     * @param isKeyed whether they have keys; if not, the streams of AssignStreams() go on
     */
    void Open(bool isKeyed);
    /** @return a copy for requests with keys, which another thread may use meanwhile */
    Ptr<RayModel> Clone() const;

    /** Have the next link that is asked for follow a request. @param seeds whether it is new */
    void Pin(const RayRequest& request, bool seeds);
    /** @return the rays of a request; for an opened model, on any one thread */
    Drop Draw(const RayRequest& request);
    /** @return how such rays lie on average, without drawing any; empty if that is not known */
    std::optional<Scatter> GetScatter(const RayRequest& request);
    /** @return the clusters of a request between two antennas, by ns-3's own code */
    Clusters DrawStock(const RayRequest& request,
                       Ptr<PhasedArrayModel> tx,
                       Ptr<PhasedArrayModel> rx);

    Ptr<const ChannelMatrix> GetChannel(Ptr<const MobilityModel> a,
                                        Ptr<const MobilityModel> b,
                                        Ptr<const PhasedArrayModel> aAntenna,
                                        Ptr<const PhasedArrayModel> bAntenna) override;
    /** @return the rays that GetChannel() has drawn for a link at rest */
    Drop GetDrop(const LinkEnd& tx, const LinkEnd& rx) const;

  private:
    /** Start the model's random numbers from a key. */
    void Seed(uint64_t key);
    /** Pin() a request, and put the stand-ins at its places. */
    void Place(const RayRequest& request, bool seeds);

#if MAMP_NS3_MINOR >= 36
#if MAMP_NS3_MINOR < 42
    Ptr<const ParamsTable> GetThreeGppTable(Ptr<const ChannelCondition> condition,
                                            double gnbHeight,
                                            double ueHeight,
                                            double distance) const override;
#else
    Ptr<const ParamsTable> GetThreeGppTable(Ptr<const MobilityModel> a,
                                            Ptr<const MobilityModel> b,
                                            Ptr<const ChannelCondition> condition) const override;
#endif
    /** Give the model random variables for Seed(), which it shares with no copy. */
    void MakeVariables();
    /** @return the stock table for some arguments, as the pinned request wants it */
    template <typename... Arguments>
    Ptr<const ParamsTable> Correct(const Arguments&... arguments) const;
    /** @return the table of the pinned request, between its two ends */
    Ptr<const ParamsTable> GetTable(const Ptr<const MobilityModel>& tx,
                                    const Ptr<const MobilityModel>& rx) const;
    /** @return the stock model's parameters of the pinned request, between its two ends */
    Ptr<ThreeGppChannelParams> Generate(Ptr<const MobilityModel> tx, Ptr<const MobilityModel> rx);
    /** Mend the two faults in a link's angles that no table reaches. @param middles of each, by
     * ns-3's indices */
    void MendAngles(ThreeGppChannelParams& params,
                    const std::array<double, 4>& middles,
                    uint64_t key) const;
    /** @return the rays in the stock model's parameters, for a direct path in metres */
    Drop Read(const ThreeGppChannelParams& params, const Eigen::Vector3d& direct) const;
#endif

    bool m_corrected{false}; ///< See SetCorrected()
    bool m_takesXprAsLinear{
        false}; ///< Whether it takes the table's cross-polarisation out of dB first
    std::array<Ptr<MobilityModel>, 2> m_ends;   ///< Stand-ins for a base station and a user
    Ptr<PinnedCondition> m_pinned;              ///< The condition model, once it is opened
    std::optional<RayRequest::Report> m_report; ///< Of the pinned request
    std::optional<uint64_t> m_key;              ///< Of that request, until its rays are drawn
};

} // namespace ns3::mamp

#endif // MAMP_RAY_MODEL_H
