// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_ENERGY_MODEL_H
#define MAMP_ENERGY_MODEL_H

#include "mamp-gnb-net-device.h"
#include "mamp-ue-net-device.h"

#include "ns3/mamp-energy-compat.h"

namespace ns3
{

/**
 * @ingroup mamp
 * The power that a radio front end draws: RF chains and closed switches all the time, and a base
 * station's amplifiers in busy slots. It counts alone, or drains an ns-3 energy source; when that
 * is empty a base station stops sending, and a user leaves. The manual gives the defaults' sources.
 */
class MampEnergyModel : public mampEnergy::DeviceEnergyModel
{
  public:
    /** Arguments of ChangeState(). */
    enum State
    {
        IDLE,        ///< The amplifiers are off
        TRANSMITTING ///< A slot is being sent
    };

    /** @return the object TypeId */
    static TypeId GetTypeId();

    /**
     * Count a base station's energy from now on.
     * @param gnb a configured base station, which keeps the model alive
     */
    void Install(Ptr<MampGnbNetDevice> gnb);

    /**
     * Count the energy of a user's receiver from now on, while it has a cell.
     * @param ue a user with its PHY, which keeps the model alive
     */
    void InstallOnUser(Ptr<MampUeNetDevice> ue);

    /**
     * Drain a source. A script may also append the model to it, before or after, or not.
     * @param source such as a battery; a model takes only one
     */
    void SetEnergySource(Ptr<mampEnergy::EnergySource> source) override;

    /** @return the present draw in watt */
    double GetPower() const;
    /** @return the energy used up to now, in joule */
    double GetTotalEnergyConsumption() const override;

    void ChangeState(int newState) override;
    void HandleEnergyDepletion() override;
    void HandleEnergyRecharged() override;
    void HandleEnergyChanged() override;

  protected:
    void DoDispose() override;

  private:
    double DoGetCurrentA() const override;
    /** Follow the base station into a slot. */
    void StartSlot(bool transmitting);
    /** Follow the user. @param period until this is called again, at most */
    void FollowUser(Time period);
    /** Stop or resume the device, as the source allows. */
    void Supply();
    /** @return whether the device has been disposed of */
    bool HasEnded() const;
    /** Close the account at the old power, and go on at this one. */
    void SetPower(double power);
    /** @return how often the source lists this model */
    uint32_t CountListings() const;
    /** Let go of the source, which points back here. */
    void Detach();

    double m_rfChainPower{0};        ///< The draw of a base station's chain, in watt
    double m_ueChainPower{0};        ///< The draw of a user's chain, in watt
    double m_amplifierEfficiency{1}; ///< The share of the amplifiers' draw that is sent
    double m_switchPower{0};         ///< The draw of a closed switch, in watt
    double m_shifterPower{0};        ///< The draw of a phase shifter, in watt
    double m_fixedPower{0};          ///< The draw of the rest of a base station, in watt
    Ptr<MampGnbNetDevice> m_gnb;     ///< The base station, or the cell that a stopped user has left
    Ptr<MampUeNetDevice> m_ue;       ///< The user; null at a base station
    Ptr<mampEnergy::EnergySource> m_source; ///< The source that it drains; may be null
    bool m_depleted{false};                 ///< Whether the source has said that it is empty
    bool m_starved{false};                  ///< Whether it could not pay for another step
    bool m_supplied{true};                  ///< What the device was last told
    double m_power{0};                      ///< The draw since m_since, in watt
    double m_energy{0};                     ///< The energy up to m_since, in joule
    Time m_step;    ///< The time between updates: a slot, or a user's feedback period
    EventId m_look; ///< The next look at the source of a user that has stopped
    Time m_since;   ///< The last change of power
};

} // namespace ns3

#endif // MAMP_ENERGY_MODEL_H
