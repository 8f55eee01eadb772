// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_KNOWN_CALLS_H
#define MAMP_KNOWN_CALLS_H

#include "mamp-test-scene.h"

#include "ns3/constant-spectrum-propagation-loss.h"
#include "ns3/cosine-antenna-model.h"

// Every public call that changes a network or adds to it. A new one joins these lists.

namespace ns3::mamp
{

/// Something that a script does.
using Action = std::function<void(Scene&)>;

/// The context in which users have such arrays.
constexpr const char* TERMINALS = "terminals";

/** One change to a network. */
struct Change
{
    std::string name;
    Action early; ///< How a script would begin so; if null, `late` is done before users attach
    Action late;
    std::string context{};
    std::string refusal{}; ///< See Trial
};

/** @return an action on every base station */
inline Action
OnCells(std::function<void(MampGnbNetDevice&)> action)
{
    return [action](Scene& scene) {
        for (const auto& gnb : scene.gnbs)
        {
            action(*gnb);
        }
    };
}

/** @return an action on every user */
inline Action
OnUsers(std::function<void(MampUeNetDevice&)> action)
{
    return [action](Scene& scene) {
        for (const auto& ue : scene.ues)
        {
            action(*ue);
        }
    };
}

/** @return an action that waits until users have their cells, since it would sway their choice */
inline Action
OnceAttached(Action action)
{
    return [action](Scene& scene) {
        scene.GetHelper().AttachToBestCells();
        action(scene);
    };
}

/** @return the calls of the channel, inherited ones too */
inline std::vector<Change>
ListChannelCalls()
{
    std::vector<Change> changes;
    const auto add = [&](const char* name, const Action& action, const char* refusal = "") {
        changes.push_back({name, action, action, "", refusal});
    };
    add("AddPropagationLossModel", [](Scene& scene) {
        const auto loss = CreateObject<MatrixPropagationLossModel>();
        loss->SetDefaultLoss(8);
        scene.GetChannel().AddPropagationLossModel(loss);
    });
    const Action addLoss = [](Scene& scene) {
        scene.GetChannel().AddSpectrumPropagationLossModel(
            CreateObjectWithAttributes<ConstantSpectrumPropagationLossModel>("Loss",
                                                                             DoubleValue(8)));
    };
    add("AddSpectrumPropagationLossModel", addLoss);
    add(
        "AddSpectrumPropagationLossModel twice",
        [addLoss](Scene& scene) {
            addLoss(scene);
            addLoss(scene);
        },
        "only the first");
    changes.push_back(
        {"SetPropagationDelayModel", nullptr, [](Scene& scene) {
             // So slow that a slot reaches a PHY that waits for it only once it has ended.
             scene.GetChannel().SetPropagationDelayModel(
                 CreateObjectWithAttributes<ConstantSpeedPropagationDelayModel>("Speed",
                                                                                DoubleValue(1e5)));
             scene.ues[0]->GetPhy()->SetDelivery(MampUePhy::Delivery::EVERY_SLOT);
         }});
    changes.push_back({"AssignModelStreams",
                       nullptr,
                       [](Scene& scene) { scene.GetChannel().AssignModelStreams(500); },
                       "",
                       "before users attach"});
    if (RemoveRx(*CreateObject<MultiModelSpectrumChannel>(), CreateObject<MampUePhy>()))
    {
        add("AddPhasedArraySpectrumPropagationLossModel",
            [](Scene& scene) { AddArrayLoss(scene.GetChannel(), [](auto&...) { return 0.1; }); });
        add(
            "AddPhasedArraySpectrumPropagationLossModel, of fading",
            [](Scene& scene) { AddStockFading(scene.GetChannel()); },
            "MampRaySource");
        add(
            "AddPhasedArraySpectrumPropagationLossModel, of beams",
            [](Scene& scene) {
                AddArrayLoss(scene.GetChannel(), [](auto&, const PhasedArrayModel& array, auto&) {
                    return std::norm(GetWeights(array).sum());
                });
            },
            "MampRaySource");
        changes.push_back({"RemoveRx", nullptr, [](Scene& scene) {
                               RemoveRx(scene.GetChannel(), scene.ues[1]->GetPhy());
                           }});
    }
    if (AddFilter(*CreateObject<MultiModelSpectrumChannel>(), nullptr))
    {
        changes.push_back({"AddSpectrumTransmitFilter", nullptr, [](Scene& scene) {
                               scene.GetHelper().AttachToBestCells();
                               AddFilter(scene.GetChannel(), PeekPointer(scene.gnbs[1]->GetPhy()));
                           }});
    }
    return changes;
}

/** @return the calls of the antennas of both ends, and of their PHYs */
inline std::vector<Change>
ListAntennaCalls()
{
    const std::string pilots = "UeNetDevice::CsiEstimator=pilots";
    const Action beginOther = [](Scene& scene) { scene.array = MakeNarrowArray(4); };
    const Action setOther =
        OnCells([](auto& gnb) { gnb.GetPhy()->GetArray()->SetArray(MakeNarrowArray(4)); });
    const Action enlarge =
        OnCells([](auto& gnb) { gnb.GetPhy()->GetArray()->SetArray(MakeNarrowArray(6)); });
    const Action giveArrays = OnceAttached(
        OnUsers([](auto& ue) { ue.GetPhy()->SetPhasedArray(MakeAntenna(MakeNarrowArray(2))); }));
    const auto steer = [](std::function<void(MampAntennaArray&)> action) {
        return OnceAttached(OnUsers([action](auto& ue) {
            action(*DynamicCast<MampAntennaArray>(ue.GetPhy()->GetPhasedArray()));
        }));
    };
    const MampCodeword state{Eigen::Vector2cd(1, -1), MampSwitchesOn(2, {1})};
    return {
        {"MampGnbPhy::SetArray, at another frequency",
         nullptr,
         OnCells([](auto& gnb) { gnb.GetPhy()->SetArray(MakeAntenna(MakeNarrowArray(4, 3e9))); }),
         "",
         "cannot join a channel"},
        {"MampUePhy::SetPhasedArray, at another frequency",
         nullptr,
         OnUsers(
             [](auto& ue) { ue.GetPhy()->SetPhasedArray(MakeAntenna(MakeNarrowArray(2, 28e9))); }),
         "",
         "cannot join a channel"},
        {"SetArray, of another size", nullptr, enlarge, "", "the codebook is for"},
        {"SetAntennaElement",
         nullptr,
         OnCells([](auto& gnb) {
             gnb.GetPhy()->GetArray()->SetAntennaElement(CreateObject<CosineAntennaModel>());
         }),
         "",
         "AntennaElement"},
        {"SetArray", beginOther, setOther},
        {"SetArray, with pilots", beginOther, setOther, pilots},
        {"SetArray, with retraining",
         beginOther,
         setOther,
         "CodebookAdapter::Window=6;CodebookAdapter::Period=35ms;CodebookAdapter::SignallingDelay="
         "1ms"},
        {"SetArray and ChangeCodebook, of another size",
         [](Scene& scene) { scene.array = MakeNarrowArray(6); },
         [enlarge](Scene& scene) {
             enlarge(scene);
             OnCells([](auto& gnb) {
                 gnb.ChangeCodebook(Scene::MakeCodebook(MakeNarrowArray(6)), Time());
             })(scene);
         },
         pilots},
        {"MampGnbPhy::SetArray", beginOther, OnCells([](auto& gnb) {
             gnb.GetPhy()->SetArray(MakeAntenna(MakeNarrowArray(4)));
         })},
        {"MampUePhy::SetPhasedArray", nullptr, giveArrays},
        {"A user's SetArray",
         nullptr,
         steer([](auto& antenna) { antenna.SetArray(MakeNarrowArray(4)); }),
         TERMINALS},
        {"MampUePhy::SetCodebook",
         nullptr,
         OnceAttached(OnUsers([](auto& ue) {
             ue.GetPhy()->SetCodebook(Scene::MakeCodebook(MakeNarrowArray(2)).WithRankTwo({}));
         })),
         TERMINALS},
        {"A user's SetCodeword",
         nullptr,
         steer([state](auto& antenna) { antenna.SetCodeword(state); }),
         TERMINALS},
        {"A user's SetBeamformingVector",
         nullptr,
         steer([](auto& antenna) { SetWeights(antenna, Eigen::Vector4cd(0, 1, 0, 0)); }),
         TERMINALS}};
}

/** @return the calls of the devices and their PHYs */
inline std::vector<Change>
ListDeviceCalls()
{
    const auto setPart = [](const char* name, const char* type) {
        return [=](MampNetDevice& device) {
            device.GetMac()->SetAttribute(name, PointerValue(ObjectFactory(type).Create()));
        };
    };
    const auto setDefault = [](const char* name, const char* value) {
        return [=](Scene&) { SetDefault(name, value); };
    };
    return {
        {"Mac::Scheduler",
         setDefault("GnbNetDevice::Scheduler", "proportional-fair"),
         OnCells(setPart("Scheduler", "ns3::MampProportionalFairScheduler"))},
        {"Mac::ErrorModel",
         setDefault("GnbNetDevice::ErrorModel", "ns3::MampTestErrorModel"),
         OnCells(setPart("ErrorModel", "ns3::MampTestErrorModel"))},
        {"Mac::CsiEstimator",
         setDefault("UeNetDevice::CsiEstimator", "pilots"),
         OnUsers(setPart("CsiEstimator", "ns3::MampPilotCsiEstimator"))},
        {"Mac::Reporting",
         setDefault("UeNetDevice::Reporting", "subband"),
         OnUsers(setPart("Reporting", "ns3::MampSubbandFeedback"))},
        {"ChangeCodebook",
         nullptr,
         [](Scene& scene) {
             scene.gnbs[0]->ChangeCodebook(Scene::MakeCodebook(*scene.array, 5), Time());
         }},
        {"SetChannelCovariance",
         nullptr,
         OnCells([](auto& gnb) { gnb.SetChannelCovariance(Eigen::MatrixXcd::Ones(6, 6)); }),
         "UeNetDevice::CsiEstimator=pilots"},
        {"SelectionOffset",
         nullptr,
         OnceAttached([](Scene& scene) {
             scene.gnbs[0]->SetAttribute("SelectionOffset",
                                         DoubleValue(5)); // it keeps the one that jumps
         }),
         "Helper::Handover=true;Helper::TimeToTrigger=0s"},
        {"Attachment",
         nullptr,
         OnceAttached([](Scene& scene) {
             scene.GetHelper().SetAttribute("Attachment", StringValue("direct"));
         }),
         "Helper::Handover=true;Helper::TimeToTrigger=0s;Helper::Interruption=0s;Helper::"
         "Hysteresis=0;ArrayHelper::Reflector=0.45;AntennaArray::BearingAngle=0.4"},
        {"SetPowered", nullptr, OnceAttached([](Scene& scene) {
             scene.gnbs[1]->SetPowered(false);
         })},
        {"SetMtu", setDefault("NetDevice::Mtu", "500"), OnCells([](auto& gnb) {
             gnb.SetMtu(500);
         })},
        {"SetPosition",
         nullptr,
         [](Scene& scene) {
             scene.GetChannel().DrawLinks();
             // Too short a way for the rays to follow.
             scene.nodes.Get(0)->GetObject<MobilityModel>()->SetPosition({0.2, 0, 10});
         }},
        {"SetDelivery", nullptr, OnUsers([](auto& ue) {
             ue.GetPhy()->SetDelivery(MampUePhy::Delivery::EVERY_SLOT);
         })},
        {"SetGrantCallback",
         nullptr,
         [](Scene& scene) {
             void (*note)(Ptr<MampUeNetDevice>, Ptr<const MampSignalParameters>) =
                 [](Ptr<MampUeNetDevice> ue, Ptr<const MampSignalParameters>) { ue->SetMtu(50); };
             scene.ues[0]->GetPhy()->SetGrantCallback(MakeBoundCallback(note, scene.ues[0]));
         }},
        {"SetPhy",
         nullptr,
         OnUsers([](auto& ue) { ue.SetPhy(CreateObject<MampUePhy>()); }),
         "",
         "keeps its PHY"},
        {"Configure",
         nullptr,
         OnCells([](auto& gnb) { gnb.Configure(gnb.GetPhy(), gnb.GetCodebook()); }),
         "",
         "configured once"},
        {"MampPhy::SetChannel",
         nullptr,
         OnUsers([](auto& ue) { ue.GetPhy()->SetChannel(CreateObject<MampSpectrumChannel>()); }),
         "",
         "stays on the channel"},
        {"InstallUes",
         nullptr,
         [](Scene& scene) {
             scene.AddUser(MakeNode({190, -40, 1.5}));
         }},
        {"Detach", nullptr, [](Scene& scene) { scene.GetHelper().Detach(scene.ues[1]); }},
        {"HandOver", nullptr, [](Scene& scene) {
             scene.GetHelper().AttachToBestCells();
             scene.gnbs[1]->HandOver(scene.ues[0], MilliSeconds(1));
         }}};
}

/** @return the calls of MampHelper */
inline std::vector<Change>
ListHelperCalls()
{
    std::vector<Change> changes;
    const auto add = [&](const char* name,
                         std::function<void(MampHelper&)> call,
                         const char* refusal = "no effect") {
        const Action action = [call](Scene& scene) { call(scene.GetHelper()); };
        changes.push_back({name, action, action, "", refusal});
    };
    add(
        "SetChannelAttribute",
        [](auto& helper) { helper.SetChannelAttribute("Condition", StringValue("los")); },
        "before anything");
    add(
        "SetChannel",
        [](auto& helper) {
            helper.SetChannel(
                CreateObjectWithAttributes<MampSpectrumChannel>("Condition", StringValue("los")));
        },
        "before anything");
    add("SetGnbDeviceAttribute",
        [](auto& helper) { helper.SetGnbDeviceAttribute("FixedMcs", IntegerValue(2)); });
    add("SetGnbPhyAttribute",
        [](auto& helper) { helper.SetGnbPhyAttribute("TxPower", DoubleValue(0)); });
    add("SetGnbAntennaAttribute",
        [](auto& helper) { helper.SetGnbAntennaAttribute("BearingAngle", DoubleValue(1)); });
    add("SetUeDeviceAttribute",
        [](auto& helper) { helper.SetUeDeviceAttribute("MaxRank", UintegerValue(1)); });
    add("SetUePhyAttribute",
        [](auto& helper) { helper.SetUePhyAttribute("NoiseFigure", DoubleValue(0)); });
    add("SetUeAntenna",
        [](auto& helper) { helper.SetUeAntenna(ObjectFactory("ns3::MampAntennaArray")); });
    add("SetUeArray", [](auto& helper) {
        helper.SetUeArray(MakeNarrowArray(2), Scene::MakeCodebook(MakeNarrowArray(2)));
    });
    add("SetFeedbackScheme",
        [](auto& helper) { helper.SetFeedbackScheme(ObjectFactory("ns3::MampSubbandFeedback")); });
    add("SetScheduler", [](auto& helper) {
        helper.SetScheduler(ObjectFactory("ns3::MampProportionalFairScheduler"));
    });
    add("SetErrorModel",
        [](auto& helper) { helper.SetErrorModel(ObjectFactory("ns3::MampTestErrorModel")); });
    add("SetCsiEstimator",
        [](auto& helper) { helper.SetCsiEstimator(ObjectFactory("ns3::MampPilotCsiEstimator")); });
    return changes;
}

} // namespace ns3::mamp

#endif // MAMP_KNOWN_CALLS_H
