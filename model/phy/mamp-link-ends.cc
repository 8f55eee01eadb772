// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-link-ends.h"

#include "mamp-active-codebook.h"
#include "mamp-ue-phy.h"

#include "ns3/mamp-error.h"
#include "ns3/simulator.h"

namespace ns3::mamp
{

namespace
{

/** @return a number that changes when a stock array turns or changes, which few releases tell */
double
GetChecksum(const PhasedArrayModel& antenna)
{
    const Eigen::Vector2d field = GetField(antenna, 0, {0.3, 1.2});
    double sum = field.x() + M_PI * field.y();
    for (size_t n = 0, count = CountElements(antenna); n < count; ++n)
    {
        const Vector place = antenna.GetElementLocation(n);
        sum += (n + 1) * (1 + place.x + M_SQRT2 * place.y + M_E * place.z);
    }
    return sum;
}

} // namespace

End::End(Ptr<MampPhy> owner, bool isBaseStation, size_t number)
    : phy(owner),
      isGnb(isBaseStation),
      index(number)
{
    MampRequire(
        phy->GetMobility() && phy->GetMobility()->GetObject<Node>() && phy->GetPhasedArray(),
        "a MAMP PHY needs an array, and a node with a mobility model: install mobility first");
}

uint32_t
End::CountBranches(const PhasedArrayModel& antenna)
{
    return dynamic_cast<const MampAntennaArray*>(&antenna) ? 1 : CountElements(antenna);
}

bool
End::IsDisposed() const
{
    return !phy->GetMobility();
}

void
End::Refresh(const MampCarrier& carrier)
{
    if (const Ptr<MobilityModel> own = phy->GetMobility(); own && own != mobility)
    {
        MampRequire(bool(own->GetObject<Node>()),
                    "the mobility model of a MAMP PHY must be aggregated to a node");
        mobility = own;
        m_copy = nullptr;
    }
    position = GetPlace(*mobility);
    const Vector speed = mobility->GetVelocity();
    velocity << speed.x, speed.y, speed.z;
    seconds = Simulator::Now().GetSeconds();

    antenna = phy->GetPhasedArray();
    MampRequire(bool(antenna), "a MAMP PHY on a channel needs an array");
    bool isOther = false;
    if (const auto* array = dynamic_cast<const MampAntennaArray*>(PeekPointer(antenna)))
    {
        isOther = Follow(*array, carrier);
    }
    else
    {
        const double checksum = GetChecksum(*antenna);
        isOther = std::exchange(m_checksum, checksum) != checksum || m_beams;
        m_beams = nullptr;
        combiner.resize(0, 0);
        states = nullptr;
    }
    if (isOther)
    {
        ++shape;
        ++state;
        ++repertoire;
        branches = CountBranches(*antenna);
    }
}

bool
End::Follow(const MampAntennaArray& array, const MampCarrier& carrier)
{
    const std::shared_ptr<BeamTable>& beams = array.GetBeams();
    const MampGeometry& geometry = beams->GetArray().GetGeometry();
    bool isOther = array.GetRotation() != m_rotation;
    if (beams != m_beams)
    {
        MampRequire(beams->GetArray().GetFrequency() == carrier.frequency,
                    isGnb ? "an array for " : "a user's array for ",
                    beams->GetArray().GetFrequency(),
                    " Hz cannot join a channel at ",
                    carrier.frequency,
                    " Hz");
        isOther = isOther || !m_beams || !(geometry == GetGeometry());
        m_beams = beams;
        m_weights.resize(0);
    }
    m_rotation = array.GetRotation();
    if (isGnb)
    {
        return isOther; // each of its slots brings its own weights
    }
    if (const auto& own = static_cast<const MampUePhy&>(*phy).GetStates(); own != states)
    {
        states = own;
        ++state;
        ++repertoire;
    }
    if (Eigen::VectorXcd weights = array.GetWeights();
        weights.size() != m_weights.size() || weights != m_weights)
    {
        // A vector from SetBeamformingVector() bypasses the circuit, and so cannot be detuned.
        const bool isDriven = weights == geometry.AddImages(beams->GetWeights(array.GetCodeword()));
        const Eigen::MatrixXcd& terms =
            beams->GetTerms(array.GetCodeword(), carrier.GetBandwidth());
        combiner =
            isDriven && terms.size() > 0 ? geometry.AddImages(terms) : Eigen::MatrixXcd(weights);
        m_weights = std::move(weights);
        ++state;
        repertoire += states ? 0 : 1;
    }
    return isOther;
}

Eigen::Vector3d
End::GetDisplacement(double time) const
{
    return position + velocity * (time - seconds) - origin;
}

Ptr<MobilityModel>
End::Shift(const Eigen::Vector3d& shift) const
{
    if (shift.isZero(0))
    {
        return mobility;
    }
    if (!m_copy)
    {
        m_copy = MakeStandIn(mobility->GetObject<Node>()->GetId());
    }
    const Eigen::Vector3d place = position + shift;
    m_copy->SetPosition({place.x(), place.y(), place.z()});
    return m_copy;
}

const MampGeometry&
End::GetGeometry() const
{
    return m_beams->GetArray().GetGeometry();
}

Elements
End::GetElements() const
{
    return m_beams ? Elements::Of(GetGeometry(), m_rotation) : Elements::Of(*antenna);
}

Eigen::MatrixXcd
End::GetRepertoire() const
{
    return states ? GetGeometry().AddImages(states->GetBeams(1))
                  : Eigen::MatrixXcd(combiner.leftCols(combiner.size() > 0 ? 1 : 0));
}

MeanPattern
End::GetMeanPattern(MeanPattern::Grid grid) const
{
    return {GetElements(),
            combiner.size() > 0 ? GetRepertoire() : Eigen::MatrixXcd::Identity(branches, branches),
            grid};
}

bool
End::HearsAllRound() const
{
    if (!m_allRound || m_allRound->second != repertoire)
    {
        m_allRound = {GetMeanPattern(MeanPattern::MEDIUM).IsEven(), repertoire};
    }
    return m_allRound->first;
}

uint64_t
Site::GetShape() const
{
    uint64_t sum = changes;
    for (const End* gnb : gnbs)
    {
        sum += gnb->shape;
    }
    return sum;
}

uint32_t
Site::CountElementsBefore(const End& gnb) const
{
    uint32_t count = 0;
    for (auto each = gnbs.begin(); *each != &gnb; ++each)
    {
        count += (*each)->GetGeometry().GetNumElements();
    }
    return count;
}

} // namespace ns3::mamp
