// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-release-check.h"

#include "mamp-phased-array-base.h"
#include "mamp-ray-model.h"
#include "mamp-three-gpp-channel-model.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/mamp-error.h"
#include "ns3/object-factory.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/uinteger.h"
#include "ns3/uniform-planar-array.h"

namespace ns3::mamp
{

namespace
{

/// Far above rounding, and far below what any change of convention does.
constexpr double TRIAL_TOLERANCE = 1e-4;
constexpr double TRIAL_FREQUENCY = 3.5e9;
constexpr double TRIAL_STEP = 3e6;
constexpr int TRIAL_BANDS = 8;
constexpr int TRIAL_ELEMENTS = 4;

/** Keeps the streams that ns-3 numbers by itself as they would be without a trial. */
class StreamKeeper
{
#if MAMP_NS3_MINOR >= 47
  public:
    ~StreamKeeper()
    {
        RngSeedManager::ResetNextStreamIndex();
        for (uint64_t k = 0; k < m_next; ++k)
        {
            RngSeedManager::GetNextStreamIndex();
        }
    }

  private:
    const uint64_t m_next{RngSeedManager::GetNextStreamIndex()};
#endif
};

/** The least that ns-3 can see of a MAMP array. */
class TrialArray : public MampPhasedArrayBase
{
  public:
    Vector GetElementLocation(uint64_t index) const override
    {
        return {0.3 * index, 0.1 * index * index, 0};
    }

  private:
    size_t CountElements() const override
    {
        return TRIAL_ELEMENTS;
    }

    std::pair<double, double> GetField(Angles /* direction */) const override
    {
        return {0, 1};
    }
};

/** One link under the stock spectrum model. */
class Trial
{
  public:
    Trial(Ptr<ThreeGppChannelModel> rays, bool inSight, bool indoors, bool isMamp = false)
        : gnb(MakeEnd(0, {0, 0, 10}, isMamp)),
          ue(MakeEnd(1, {40, 30, 1.5}, isMamp))
    {
        rays->SetScenario("UMi-StreetCanyon");
        rays->SetFrequency(TRIAL_FREQUENCY);
        const auto condition = CreateObject<PinnedCondition>();
        condition->answer->SetLosCondition(inSight ? ChannelCondition::LOS
                                                   : ChannelCondition::NLOS);
        condition->answer->SetO2iCondition(indoors ? ChannelCondition::O2I : ChannelCondition::O2O);
        rays->SetChannelConditionModel(condition);
        rays->AssignStreams(0);
        m_model->SetChannelModel(rays);
    }

    ~Trial()
    {
        m_model->Dispose();
    }

    /** @return the stock model's gain in each band */
    Eigen::ArrayXd Measure(const LinkEnd& tx, const LinkEnd& rx) const
    {
        static const auto bands = [] {
            std::vector<double> centres(TRIAL_BANDS);
            Eigen::ArrayXd::Map(centres.data(), TRIAL_BANDS) = GetCentres();
            return Create<SpectrumModel>(centres);
        }();
        const auto sent = Create<SpectrumValue>(bands);
        *sent = 1;
        const Ptr<SpectrumValue> received = ApplyFading(*m_model, sent, tx, rx);
        return Eigen::ArrayXd::Map(&*received->ConstValuesBegin(), TRIAL_BANDS);
    }

    /** @return how far measured gains are from those of clusters with these gains and delays */
    static double Compare(const Eigen::ArrayXd& measured,
                          const Eigen::VectorXcd& gains,
                          const Paths& paths)
    {
        const Eigen::ArrayXd centres = GetCentres();
        double worst = 0;
        for (int band = 0; band < TRIAL_BANDS; ++band)
        {
            std::complex<double> sum = 0;
            for (Eigen::Index c = 0; c < gains.size(); ++c)
            {
                sum += gains(c) * std::polar(1.0, -2 * M_PI * centres(band) * paths.delays(c));
            }
            const double error = std::abs(std::norm(sum) - measured(band)) / measured.mean();
            worst = std::isnan(error) ? INFINITY : std::max(worst, error);
        }
        return worst;
    }

    /** @return the weight of an element at either end */
    static std::complex<double> GetWeight(Eigen::Index element)
    {
        return std::polar(1.0 + element, 0.9 * element * element);
    }

    const LinkEnd gnb; ///< The "s" end
    const LinkEnd ue;  ///< The "u" end

  private:
    static Eigen::ArrayXd GetCentres()
    {
        return TRIAL_FREQUENCY +
               TRIAL_STEP * Eigen::ArrayXd::LinSpaced(TRIAL_BANDS, 1, TRIAL_BANDS);
    }

    static LinkEnd MakeEnd(uint32_t node, Vector place, bool isMamp)
    {
        LinkEnd end{MakeStandIn(node), nullptr};
        end.mobility->SetPosition(place);
        if (isMamp)
        {
            end.antenna = CreateObject<TrialArray>();
        }
        else
        {
            // Turned and tilted, so that both polarisations and all three axes count.
            end.antenna = CreateObjectWithAttributes<UniformPlanarArray>("NumRows",
                                                                         UintegerValue(2),
                                                                         "NumColumns",
                                                                         UintegerValue(2),
                                                                         "BearingAngle",
                                                                         DoubleValue(-0.6),
                                                                         "DowntiltAngle",
                                                                         DoubleValue(0.7));
            end.antenna->SetAttributeFailSafe("IsDualPolarized", BooleanValue(false));
            end.antenna->SetAttributeFailSafe("NumVerticalPorts", UintegerValue(1));
            end.antenna->SetAttributeFailSafe("NumHorizontalPorts", UintegerValue(1));
        }
        SetWeights(*end.antenna, Eigen::VectorXcd::NullaryExpr(TRIAL_ELEMENTS, [](Eigen::Index n) {
            return GetWeight(n);
        }));
        return end;
    }

    const Ptr<ThreeGppSpectrumPropagationLossModel> m_model{
        CreateObject<ThreeGppSpectrumPropagationLossModel>()};
};

/** @return the theta and phi components of what an array's weights make of a plane wave */
Eigen::Vector2cd
GetResponse(const PhasedArrayModel& array, const Direction& direction)
{
    const Eigen::VectorXcd weights = GetWeights(array);
    std::complex<double> sum = 0;
    for (Eigen::Index n = 0; n < weights.size(); ++n)
    {
        const Vector place = array.GetElementLocation(n);
        sum +=
            weights(n) *
            std::polar(1.0,
                       2 * M_PI *
                           direction.GetVector().dot(Eigen::Vector3d(place.x, place.y, place.z)));
    }
    return sum * GetField(array, 0, {direction.azimuth, direction.zenith});
}

double
CompareRaysOf(bool corrected, bool inSight, bool indoors)
{
    const auto rays = CreateObject<RayModel>();
    rays->SetCorrected(corrected);
    const Trial trial(rays, inSight, indoors);
    // Real weights are the same conjugated.
    SetWeights(*trial.gnb.antenna, GetWeights(*trial.gnb.antenna).cwiseAbs());
    SetWeights(*trial.ue.antenna, GetWeights(*trial.ue.antenna).cwiseAbs());
    const Eigen::ArrayXd measured = trial.Measure(trial.gnb, trial.ue);
    const Drop drop = rays->GetDrop(trial.gnb, trial.ue);

    Eigen::VectorXcd gains = Eigen::VectorXcd::Zero(drop.paths.delays.size());
    double alignment = 0;
    for (const Ray& ray : drop.rays)
    {
        const Eigen::Vector2cd tx = GetResponse(*trial.gnb.antenna, ray.departure);
        const Eigen::Vector2cd rx = GetResponse(*trial.ue.antenna, ray.arrival);
        for (int k = 0; k < 4; ++k)
        {
            gains(ray.cluster) +=
                rx(k / 2) * tx(k % 2) * std::polar(ray.amplitudes[k], ray.phases[k]);
        }
        alignment += ray.departure.GetVector().dot(drop.paths.departures.col(ray.cluster)) +
                     ray.arrival.GetVector().dot(drop.paths.arrivals.col(ray.cluster));
    }
    // Doppler comes from the clusters' own directions, which a link at rest does not show.
    const bool aligned = alignment > 2 * 0.8 * drop.rays.size();
    return aligned ? Trial::Compare(measured, gains, drop.paths) : INFINITY;
}

/** Warn of a failed trial. */
void
WarnOfRelease(double error, const char* what)
{
    if (error > TRIAL_TOLERANCE)
    {
        MampWarn("in a trial, this ns-3's 3GPP model and mamp disagree by ",
                 std::round(1e3 * error) / 10,
                 " % on ",
                 what,
                 ", so do not trust the results. Either this ns-3 is newer than mamp knows, or a "
                 "default of ThreeGppChannelModel turns on something that mamp does not follow.");
    }
}

} // namespace

double
CompareRays(bool corrected)
{
    [[maybe_unused]] const StreamKeeper keeper;
    return std::max({CompareRaysOf(corrected, false, false),
                     CompareRaysOf(corrected, true, false),
                     CompareRaysOf(corrected, true, true)});
}

double
CompareWeights(Weighting weighting)
{
    [[maybe_unused]] const StreamKeeper keeper;
    const bool isMamp = weighting == Weighting::MAMP;
    const auto rays = isMamp ? Ptr<ThreeGppChannelModel>(CreateObject<MampThreeGppChannelModel>())
                             : CreateObject<ThreeGppChannelModel>();
    const Trial trial(rays, false, false, isMamp);
    const Eigen::ArrayXd down = trial.Measure(trial.gnb, trial.ue);
    const Eigen::ArrayXd up = trial.Measure(trial.ue, trial.gnb);
    const Clusters clusters = GetStockClusters(*rays, trial.gnb, trial.ue);
    Eigen::VectorXcd gains = Eigen::VectorXcd::Zero(clusters.paths.delays.size());
    for (int u = 0; u < TRIAL_ELEMENTS; ++u)
    {
        const std::complex<double> weight = Trial::GetWeight(u);
        for (int s = 0; s < TRIAL_ELEMENTS; ++s)
        {
            gains += (weighting == Weighting::CONJUGATED ? std::conj(weight) : weight) *
                     Trial::GetWeight(s) * clusters.gains[u].col(s);
        }
    }
    return std::max(Trial::Compare(down, gains, clusters.paths),
                    Trial::Compare(up, gains, clusters.paths));
}

bool
HasCorrectedRays()
{
    static const bool corrected = TRIES_THE_RELEASE && [] {
        const double with = CompareRays(true);
        const double without = CompareRays(false);
        WarnOfRelease(std::min(with, without), "what a link's rays add up to");
        return with < without;
    }();
    return corrected;
}

bool
ConjugatesOneEnd()
{
    // Not a constant, since the last trial asks for the answer.
    static std::optional<bool> conjugates;
    if (TRIES_THE_RELEASE && !conjugates)
    {
        conjugates = CompareWeights(Weighting::CONJUGATED) < CompareWeights(Weighting::PLAIN);
        WarnOfRelease(CompareWeights(Weighting::MAMP), "the gain of a MAMP array's weights");
    }
    return conjugates.value_or(false);
}

} // namespace ns3::mamp
