// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_UE_PHY_H
#define MAMP_UE_PHY_H

#include "mamp-gnb-phy.h"

#include <optional>
#include <vector>

namespace ns3
{

class MampCodebook;

namespace mamp
{
class ActiveCodebook;
}

/**
 * @ingroup mamp
 * What reached a user in one slot, on each resource block, in W/Hz.
 */
struct MampSlotReception
{
    Eigen::ArrayXd signal; ///< Its base station's signal, summed over layers and receive branches
    Eigen::ArrayXd interference; ///< Everything else, on an average branch
    double noise;                ///< The noise on each branch

    // These may be empty with the receiver mrc. Rows go by resource block, branch after branch.
    Eigen::MatrixXcd layers{};     ///< The amplitude of each layer of the signal, in a column
    Eigen::MatrixXcd covariance{}; ///< The interference's covariance, with a column for each branch

    /// The interference through each codeword of a terminal, in a column; empty unless asked for.
    Eigen::ArrayXXd states{};

    /**
     * @return the linear SINR of each resource block, layer after layer, behind a linear MMSE
     * receiver; or without `layers`, after maximal-ratio combining in spatially white interference
     */
    Eigen::ArrayXd GetSinr() const;
};

/**
 * @ingroup mamp
 * The receiver of a user (UE), which measures signal and interference in each slot. Its antenna is
 * a stock array, whose elements are its receive branches, or a MampAntennaArray, which is one
 * branch. With SetCodebook() the user is a terminal, whose device steers that array.
 */
class MampUePhy : public MampPhy
{
  public:
    /** Which slots the channel hands to StartRx(), and when. The PHY measures the same in both. */
    enum class Delivery
    {
        EVERY_SLOT,     ///< Each one as it arrives, like the stock channel; the default
        WHILE_LISTENING ///< Only its own cell's that it listens to, a tick after they start; the
                        ///< channel sums the others for it where it can, which is much faster
    };

    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** @param delivery which slots the PHY gets; MampHelper chooses WHILE_LISTENING */
    void SetDelivery(Delivery delivery);
    /** @return which slots the PHY gets */
    Delivery GetDelivery() const;

    /**
     * Set the antenna, before joining a channel, or replace it at any time.
     * @param array a stock one such as a UniformPlanarArray, or a MampAntennaArray for the
     * carrier's frequency
     */
    void SetPhasedArray(Ptr<PhasedArrayModel> array);
    Ptr<PhasedArrayModel> GetPhasedArray() const override;

    /**
     * Let the user's device choose the state of its MampAntennaArray, at each report. The codebook
     * stays through a change of the array, and is not used while the antenna is a stock one.
     * @param codebook the states to choose from; the array takes the first at once
     */
    void SetCodebook(const MampCodebook& codebook);

    /**
     * For the module's use: SetCodebook(), for many users that are to share one.
     * @param states in use on this user's array
     */
    void SetStates(std::shared_ptr<const mamp::ActiveCodebook> states);

    /** @return for the module's use, that codebook on the array as it is; null unless it steers */
    const std::shared_ptr<const mamp::ActiveCodebook>& GetStates() const;

    /** @return the noise on each branch, in W/Hz */
    double GetNoiseDensity() const;

    /**
     * Throw MampError unless the antenna and the receiver can part this many layers.
     * @param layers 1 or 2; two need two antennas, and another receiver than mrc
     */
    void CheckLayers(uint32_t layers) const;
    /**
     * Collect signals from now on; call it at the start of a slot.
     * @param server the base station whose signal is wanted; all others interfere
     * @param layers the most to expect, 1 or 2
     */
    void StartListening(Ptr<const MampGnbPhy> server, uint32_t layers = 1);
    /** After StartListening(), have a terminal fill MampSlotReception::states too. */
    void SweepStates();

    /** @return whether the PHY is collecting signals */
    bool IsListening() const;
    /** @return what arrived since StartListening(); call it at the end of the slot */
    MampSlotReception StopListening();

    /// Gets a slot that is addressed to this user, as it starts.
    using GrantCallback = Callback<void, Ptr<const MampSignalParameters>>;
    /**
     * Say who is told of this user's slots, besides its device.
     * @param callback called as each of them starts; may be null
     */
    void SetGrantCallback(GrantCallback callback);
    /**
     * For the device: have its MAC told of them too, first.
     * @param callback called as each of them starts
     */
    void SetMacCallback(GrantCallback callback);
    /**
     * For the channel: a slot for this user starts. Grants take no time and are never lost.
     * @param slot its signal, with the allocation
     */
    void ReceiveGrant(Ptr<const MampSignalParameters> slot);

    /**
     * Take a signal; see Delivery.
     * @param params a base station's slot, or a signal of another technology, which interferes
     */
    void StartRx(Ptr<SpectrumSignalParameters> params) override;

  protected:
    void DoDispose() override;

  private:
    /** A signal of another technology, which need not keep to the slots. */
    struct ForeignSignal
    {
        Eigen::ArrayXd psd;              ///< Its density in W/Hz
        Time start;                      ///< The time of its arrival
        Time end;                        ///< The time at which it has passed
        std::optional<Angles> direction; ///< Its source, if a terminal's gain has yet to be applied
    };

    /** Start a slot with nothing heard. @param parted whether to keep the covariance of
     * interference */
    void Clear(bool parted);
    /** Add interference of this density on each branch, with no correlation between them. */
    void AddWhite(const Eigen::ArrayXd& psd);
    /** Add a share of a foreign signal, through the antenna as it is. */
    void AddForeign(const ForeignSignal& signal, double share);
    /** Add a neighbour's slot, of these amplitudes. */
    void AddLayers(const Eigen::MatrixXcd& layers);
    /** Attribute setter. */
    void SetReceiver(std::string name);
    /** Attribute getter. */
    std::string GetReceiver() const;

    Ptr<PhasedArrayModel> m_array;             ///< The antenna
    Delivery m_delivery{Delivery::EVERY_SLOT}; ///< See SetDelivery()
    double m_noiseFigureDb{0};                 ///< See the attribute
    std::string m_receiver;                    ///< See the attribute
    Ptr<const MampGnbPhy> m_server;            ///< Null unless listening
    uint32_t m_branches{1};                    ///< The antenna's branches when the slot started
    GrantCallback m_mac;                       ///< Tells the device; null without one
    GrantCallback m_grant;                     ///< A script's; may be null
    Time m_listeningSince;                     ///< Start of the slot
    MampSlotReception m_reception{};           ///< Collected so far
    std::vector<ForeignSignal> m_foreign;      ///< The foreign signals that may still matter
    /// The codebook of a terminal, on its array as that last was; null for any other user.
    mutable std::shared_ptr<const mamp::ActiveCodebook> m_states;
};

} // namespace ns3

#endif // MAMP_UE_PHY_H
