// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-compat.h"

#include "ns3/application.h"
#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/isotropic-antenna-model.h"
#include "ns3/mamp-error.h"
#include "ns3/node-list.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"
#include "ns3/uniform-planar-array.h"

#include <algorithm>

#if MAMP_NS3_MINOR < 35
#error "mamp needs ns-3.35 or later"
#endif

namespace ns3::mamp
{

namespace
{

/** Has a node's id, which is all that the stock models ask for, and stays out of the NodeList. */
class NodeAlias : public Node
{
  public:
    explicit NodeAlias(const Node& node)
        : Node(node)
    {
    }

  private:
    /** The devices belong to the real node. */
    void DoDispose() override
    {
    }
};

/** Has one of ns-3's lists drop its members. Dispose() would leave it unfit for later ones. */
struct Emptier : Object
{
    static void Empty(Object& list)
    {
        (list.*&Emptier::DoDispose)();
    }
};

/** Stands in for the arrays with two polarisations that ns-3 has from 3.41. */
struct CrossedArray : UniformPlanarArray
{
    Vector GetElementLocation(uint64_t index) const override
    {
        return UniformPlanarArray::GetElementLocation(index % (CountElements(*this) / 2));
    }
};

} // namespace

Ptr<PhasedArrayModel>
MakeCrossedArray(uint32_t pairs)
{
    MampRequire(MAMP_NS3_MINOR >= 36,
                "crossed elements need the rays that ns-3.35 keeps to itself");
    constexpr bool isStock = MAMP_NS3_MINOR >= 41;
    const Ptr<PhasedArrayModel> array =
        CreateObject<std::conditional_t<isStock, UniformPlanarArray, CrossedArray>>();
    array->SetAttribute("AntennaElement", PointerValue(CreateObject<IsotropicAntennaModel>()));
    array->SetAttribute("NumRows", UintegerValue(1));
    array->SetAttribute("NumColumns", UintegerValue(isStock ? pairs : 2 * pairs));
    array->SetAttributeFailSafe("IsDualPolarized", BooleanValue(true));
    return array;
}

size_t
CountElements(const PhasedArrayModel& array)
{
#if MAMP_NS3_MINOR < 41
    return array.GetNumberOfElements();
#else
    return array.GetNumElems();
#endif
}

uint8_t
GetPolarisation(const PhasedArrayModel& array, size_t element)
{
#if MAMP_NS3_MINOR < 41
    return dynamic_cast<const CrossedArray*>(&array) && 2 * element >= CountElements(array) ? 1 : 0;
#else
    return array.GetElemPol(element);
#endif
}

Eigen::Vector2d
GetField(const PhasedArrayModel& array, uint8_t polarisation, Angles direction)
{
#if MAMP_NS3_MINOR < 41
    const auto [phi, theta] = array.GetElementFieldPattern(direction);
    return polarisation == 0 ? Eigen::Vector2d(theta, phi) : Eigen::Vector2d(phi, -theta);
#else
    const auto [phi, theta] = array.GetElementFieldPattern(direction, polarisation);
    return {theta, phi};
#endif
}

Eigen::VectorXcd
GetWeights(const PhasedArrayModel& array)
{
    Eigen::VectorXcd weights(CountElements(array));
    const PhasedArrayModel::ComplexVector vector = array.GetBeamformingVector();
    for (Eigen::Index n = 0; n < weights.size(); ++n)
    {
        weights(n) = vector[n];
    }
    return weights;
}

void
SetWeights(PhasedArrayModel& array, const Eigen::VectorXcd& weights)
{
    PhasedArrayModel::ComplexVector vector(weights.size());
    for (Eigen::Index n = 0; n < weights.size(); ++n)
    {
        vector[n] = weights(n);
    }
    array.SetBeamformingVector(vector);
}

Ptr<Object>
GetAntenna(const SpectrumPhy& phy)
{
#if MAMP_NS3_MINOR < 36
    return phy.GetRxAntenna();
#else
    return phy.GetAntenna();
#endif
}

bool
HasHighLossWalls([[maybe_unused]] const ChannelCondition& condition)
{
#if MAMP_NS3_MINOR < 37
    return false;
#else
    return condition.GetO2iLowHighCondition() == ChannelCondition::HIGH;
#endif
}

bool
HasUpdatePeriod(const Object& model)
{
    TimeValue period;
    return model.GetAttributeFailSafe("UpdatePeriod", period) && !period.Get().IsZero();
}

std::vector<std::string>
ListArrayModels([[maybe_unused]] SpectrumChannel& channel)
{
    std::vector<std::string> names;
#if MAMP_NS3_MINOR >= 37
    for (auto model = channel.GetPhasedArraySpectrumPropagationLossModel(); model;)
    {
        names.push_back(model->GetInstanceTypeId().GetName());
        if (PointerValue inner;
            model->GetAttributeFailSafe("ChannelModel", inner) && inner.GetObject())
        {
            names.push_back(inner.GetObject()->GetInstanceTypeId().GetName());
        }
#if MAMP_NS3_MINOR >= 41
        model = model->GetNext();
#else
        model = nullptr;
#endif
    }
#endif
    return names;
}

const char*
FindMisfit(const std::vector<std::string>& models)
{
    for (const std::string& model : models)
    {
        if (model == "ns3::TwoRaySpectrumPropagationLossModel")
        {
            return "ns-3's two-ray spectrum model has the opposite phase convention, which turns a "
                   "MAMP beam round: use ThreeGppSpectrumPropagationLossModel, or a "
                   "MampAntennaView";
        }
        if (model.rfind("ns3::SionnaRt", 0) == 0)
        {
            return "ns-3's Sionna RT model takes every antenna for a UniformPlanarArray, and would "
                   "crash on a MAMP array. "
                   "Save Sionna's paths, convert them with the module's utils/convert-rays, and "
                   "give them to --rays or a MampFileRaySource";
        }
    }
    return nullptr;
}

void
RefuseMisfit(const std::vector<std::string>& models)
{
    const char* misfit = FindMisfit(models);
    MampRequire(!misfit, misfit ? misfit : "");
}

bool
HasSionna()
{
    // An array asks whenever its weights change.
    static const bool hasIt = [] {
        TypeId type;
        return TypeId::LookupByNameFailSafe("ns3::SionnaRtSpectrumPropagationLossModel", &type) ||
               TypeId::LookupByNameFailSafe("ns3::SionnaRtChannelModel", &type);
    }();
    return hasIt;
}

Eigen::Vector3d
GetPlace(const MobilityModel& mobility)
{
    const Vector position = mobility.GetPosition();
    return {position.x, position.y, position.z};
}

Ptr<MobilityModel>
MakeStandIn(uint32_t id)
{
    // Every new Node enters the NodeList, but a copy does not. So the first is taken out again.
    const bool isFirst = NodeList::GetNNodes() == 0;
    const auto alias =
        CreateObject<NodeAlias>(*(isFirst ? CreateObject<Node>() : NodeList::GetNode(0)));
    for (size_t k = 0; isFirst && k < Config::GetRootNamespaceObjectN(); ++k)
    {
        if (const Ptr<Object> root = Config::GetRootNamespaceObject(k);
            root->GetInstanceTypeId().GetName() == "ns3::NodeListPriv")
        {
            Emptier::Empty(*root);
        }
    }
    TypeId::AttributeInformation attribute;
    Node::GetTypeId().LookupAttributeByName("Id", &attribute);
    attribute.accessor->Set(PeekPointer(alias), UintegerValue(id));
    const auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->AggregateObject(alias);
    return mobility;
}

} // namespace ns3::mamp
