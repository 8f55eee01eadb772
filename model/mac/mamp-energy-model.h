// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_ENERGY_MODEL_H
#define MAMP_ENERGY_MODEL_H

#include "mamp-gnb-net-device.h"

#include "ns3/mamp-energy-compat.h"

namespace ns3
{

/**
 * @ingroup mamp
 * The power that a base station's radio front end draws: RF chains and closed switches all the
 * time, and the amplifiers in busy slots. It counts alone, or drains an ns-3 energy source;
 * when that is empty the base station stops sending. The manual gives the defaults' sources.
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
    /** Stop or resume the base station, as the source allows. */
    void Supply();
    /** @return whether the base station has been disposed of */
    bool HasEnded() const;
    /** Close the account at the old power, and go on at this one. */
    void SetPower(double power);
    /** @return how often the source lists this model */
    uint32_t CountListings() const;
    /** Let go of the source, which points back here. */
    void Detach();

    double m_rfChainPower{0};               ///< Watt
    double m_amplifierEfficiency{1};        ///< Share
    double m_switchPower{0};                ///< Watt
    double m_shifterPower{0};               ///< Watt
    double m_fixedPower{0};                 ///< Watt
    Ptr<MampGnbNetDevice> m_gnb;            ///< The base station
    Ptr<mampEnergy::EnergySource> m_source; ///< May be null
    bool m_depleted{false};                 ///< Whether the source has said that it is empty
    bool m_starved{false};                  ///< Whether it could not pay for another slot
    bool m_supplied{true};                  ///< What the base station was last told
    double m_power{0};                      ///< Watt, since m_since
    double m_energy{0};                     ///< Joule, up to m_since
    Time m_slot;                            ///< The length of a slot
    Time m_since;                           ///< The last change of power
};

} // namespace ns3

#endif // MAMP_ENERGY_MODEL_H
