// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-local-search-solver.h"

#include "../array/mamp-power-form.h"
#include "../common/mamp-linear-algebra.h"
#include "mamp-random-state.h"
#include "mamp-state-model.h"

#include <algorithm>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampLocalSearchSolver);

using Eigen::MatrixXcd;

namespace
{

constexpr uint32_t RANDOM_STARTS = 2;
/// Scores are slopes at all off, so they need a model that holds for a few closed switches only.
constexpr uint32_t FEW_SWITCHES = 6;
/// With more states, trying every pair of changes takes too long.
constexpr uint32_t FEW_STATES = 4;

/** One climb. A neighbour costs a few products of the size of the active array. */
class Climb
{
  public:
    Climb(const MampArray& array,
          const MampRegion& region,
          const MampSwitches& start,
          uint32_t maxOn,
          bool anyPair)
        : m_model(array, start),
          m_gram(mamp::Project(region.covariance, m_model.weights)),
          m_active(m_model.active),
          m_layers(region.layers),
          m_sources(2, m_active),
          m_pulls(2, m_active),
          m_received(m_active, m_active),
          m_input(m_active, m_active)
    {
        m_received = m_gram.topLeftCorner(m_active, m_active);
        m_power = mamp::GetPowerForm(m_model.feed, m_model.voltages.leftCols(m_active));
        m_value = Evaluate();
        // Pairs are many, so they are tried only when no flip helps.
        while (TakeBestFlip(maxOn) || TakeBestPair(maxOn, anyPair))
        {
        }
    }

    double GetValue() const
    {
        return m_value;
    }

    MampSwitches GetSwitches() const
    {
        return MampPackStates(m_model.states, m_model.loads.rows());
    }

  private:
    /// The smallest relative gain worth a step; rounding alone must not keep the climb going.
    static constexpr double MIN_STEP = 1e-9;

    /** @return the objective for m_received and m_power */
    double Evaluate() const
    {
        // Where the layers take every drive, that is a ratio of determinants.
        return m_layers == m_active
                   ? mamp::GetLayerEigenvalue(m_received, m_layers) /
                         mamp::GetLayerEigenvalue(m_power, m_layers)
                   : mamp::GetLayerEigenvalue(mamp::Project(m_received, mamp::Whiten(m_power)),
                                              m_layers);
    }

    /** A load, and another state for it. */
    struct Move
    {
        uint32_t load;
        uint32_t state;
        int closes; ///< What it adds to the loads that are on
    };

    /** @return the moves, load by load. Of many states, `few` keeps the neighbours and the ends. */
    std::vector<Move> ListMoves(bool few) const
    {
        const uint32_t count = m_model.loads.rows();
        std::vector<Move> moves;
        moves.reserve(m_model.states.size() * (count - 1));
        for (uint32_t k = 0; k < m_model.states.size(); ++k)
        {
            const uint32_t now = m_model.states[k];
            for (uint32_t state = 0; state < count; ++state)
            {
                const bool isKept = !few || count <= FEW_STATES || state % (count - 1) == 0 ||
                                    state + 1 == now || state == now + 1;
                if (state != now && isKept)
                {
                    moves.push_back({k, state, (state > 0 ? 1 : 0) - (now > 0 ? 1 : 0)});
                }
            }
        }
        return moves;
    }

    /** @return how many more loads may be on */
    int CountRoom(uint32_t maxOn) const
    {
        const MampStates& states = m_model.states;
        return static_cast<int>(maxOn + std::count(states.begin(), states.end(), 0)) -
               static_cast<int>(states.size());
    }

    bool TakeBestFlip(uint32_t maxOn)
    {
        const int room = CountRoom(maxOn);
        std::optional<Move> best;
        for (const Move& move : ListMoves(false))
        {
            if (move.closes <= room && Improves(move, move))
            {
                best = move;
            }
        }
        if (best)
        {
            Take(*best);
        }
        return best.has_value();
    }

    /** Change two loads: one on and one off, unless `anyPair`. */
    bool TakeBestPair(uint32_t maxOn, bool anyPair)
    {
        const int room = CountRoom(maxOn);
        const std::vector<Move> moves = ListMoves(true);
        std::optional<std::pair<Move, Move>> best;
        for (const Move& one : moves)
        {
            for (auto other = moves.begin(); other->load < one.load; ++other)
            {
                const int closes = one.closes + other->closes;
                if ((anyPair || closes == 0) && closes <= room && Improves(one, *other))
                {
                    best.emplace(one, *other);
                }
            }
        }
        if (best)
        {
            Take(best->first);
            Take(best->second);
        }
        return best.has_value();
    }

    /** @return whether two moves (one, if of the same load) beat m_value, which they then set */
    bool Improves(const Move& one, const Move& other)
    {
        const uint32_t k = one.load;
        const uint32_t l = other.load;
        const MatrixXcd& i = m_model.currents;
        const uint32_t p = m_active + k;
        const uint32_t q = m_active + l;
        const std::complex<double> dk = m_model.GetLoadChange(k, one.state);
        const std::complex<double> dl = k == l ? 0 : m_model.GetLoadChange(l, other.state);

        // The series sources that stand for the two load changes, by Cramer's rule.
        const std::complex<double> kk = 1.0 + dk * i(k, p);
        const std::complex<double> ll = 1.0 + dl * i(l, q);
        const std::complex<double> kl = dk * i(k, q);
        const std::complex<double> lk = dl * i(l, p);
        const std::complex<double> inverse = 1.0 / (kk * ll - kl * lk);
        for (uint32_t a = 0; a < m_active; ++a)
        {
            m_sources(0, a) = inverse * (kl * dl * i(l, a) - ll * dk * i(k, a));
            m_sources(1, a) = inverse * (lk * dk * i(k, a) - kk * dl * i(l, a));
            m_pulls(0, a) =
                m_gram(p, a) + m_gram(p, p) * m_sources(0, a) + m_gram(p, q) * m_sources(1, a);
            m_pulls(1, a) =
                m_gram(q, a) + m_gram(q, p) * m_sources(0, a) + m_gram(q, q) * m_sources(1, a);
        }
        const MatrixXcd& v = m_model.voltages;
        for (uint32_t b = 0; b < m_active; ++b)
        {
            for (uint32_t a = b; a < m_active; ++a)
            {
                m_received(a, b) = m_gram(a, b) + m_gram(a, p) * m_sources(0, b) +
                                   m_gram(a, q) * m_sources(1, b) +
                                   std::conj(m_sources(0, a)) * m_pulls(0, b) +
                                   std::conj(m_sources(1, a)) * m_pulls(1, b);
                m_received(b, a) = std::conj(m_received(a, b));
                m_input(a, b) = m_input(b, a) = // reciprocity
                    v(a, b) + v(a, p) * m_sources(0, b) + v(a, q) * m_sources(1, b);
            }
        }

        mamp::SetPowerForm(m_model.feed, m_active, m_input, m_power);
        const double target = m_value * (1 + MIN_STEP);
        m_headroom = target * m_power - m_received;
        if (mamp::IsPositiveDefiniteInPlace(m_headroom))
        {
            return false;
        }
        const double value = Evaluate();
        if (value <= target)
        {
            return false;
        }
        m_value = value;
        return true;
    }

    void Take(const Move& move)
    {
        const uint32_t k = move.load;
        const Eigen::RowVectorXcd source = m_model.Change(k, move.state);
        const Eigen::VectorXcd column = m_gram.col(m_active + k);
        m_gram.noalias() += column * source;
        const Eigen::RowVectorXcd row = m_gram.row(m_active + k);
        m_gram.noalias() += source.adjoint() * row;
    }

    mamp::StateModel m_model;
    MatrixXcd m_gram; ///< weights^H R weights
    uint32_t m_active;
    uint32_t m_layers;
    double m_value; ///< The best eigenvalue seen
    MatrixXcd m_sources;
    MatrixXcd m_pulls;
    MatrixXcd m_received;
    MatrixXcd m_input;
    MatrixXcd m_power;
    MatrixXcd m_headroom;
};

} // namespace

TypeId
MampLocalSearchSolver::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampLocalSearchSolver")
                            .SetParent<MampPerturbationSolver>()
                            .SetGroupName("Mamp")
                            .AddConstructor<MampLocalSearchSolver>();
    return tid;
}

void
MampLocalSearchSolver::DoPrepare(uint32_t /* regions */)
{
    m_thorough = GetMaxOn() == 0 || GetArray().GetNumStates() > 2 ||
                 PrepareModel(std::min(GetMaxOn(), FEW_SWITCHES)) > MAX_MODEL_ERROR;
}

MampSwitches
MampLocalSearchSolver::Choose(const MampRegion& region) const
{
    const MampArray& array = GetArray();
    const bool hasScores = array.GetNumStates() == 2 && GetMaxOn() > 0;
    std::vector<MampSwitches> starts{hasScores ? ChooseByScore(region, 0)
                                               : MampSwitches(array.GetNumSwitches())};
    if (m_thorough)
    {
        const uint32_t size = array.GetGeometry().GetNumParasitic();
        // Seeded by the region's leading digits, so each iteration explores anew, on any thread.
        int exponent = 0;
        std::mt19937_64 random(
            std::lround(1e4 * std::frexp(region.covariance.stableNorm(), &exponent)));
        while (starts.size() <= RANDOM_STARTS)
        {
            starts.push_back(mamp::PickState(size,
                                             std::min(GetMaxOn(), size / 2),
                                             array.GetNumStates(),
                                             random));
        }
    }
    if (region.previous && array.CountOn(*region.previous) <= GetMaxOn())
    {
        starts.push_back(*region.previous); // last, so that it wins a tie
    }

    std::optional<Climb> best;
    for (const MampSwitches& start : starts)
    {
        if (!best || start != best->GetSwitches())
        {
            Climb climb(GetArray(), region, start, GetMaxOn(), m_thorough);
            if (!best || climb.GetValue() >= best->GetValue())
            {
                best = std::move(climb);
            }
        }
    }
    return best->GetSwitches();
}

} // namespace ns3
