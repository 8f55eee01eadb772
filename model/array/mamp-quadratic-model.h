// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_QUADRATIC_MODEL_H
#define MAMP_QUADRATIC_MODEL_H

#include "mamp-array.h"

#include <array>

namespace ns3
{

/**
 * @ingroup mamp
 * Estimates an array's currents without inverting a matrix for each state, so that the paper's
 * Algorithm 2 can rank the switches quickly.
 *
 * The paper's approximation of the currents as a quadratic function of the switch states,
 * with the sign of Z~p / beta^2 in Q corrected to plus.
 */
class MampQuadraticModel
{
  public:
    /** @param array the exact model to approximate; its loads must have two states */
    explicit MampQuadraticModel(const MampArray& array);

    /**
     * @param switches the state of each switch, with MampArray::GetNumSwitches() lines
     * @return the approximation of MampArray::GetCurrentMap()
     */
    Eigen::MatrixXcd GetCurrentMap(const MampSwitches& switches) const;

    /**
     * @param states one for each parasitic, anywhere from 0 (off) to 1 (on)
     * @return GetCurrentMap() at those fractional states
     */
    Eigen::MatrixXcd GetRelaxedCurrentMap(const Eigen::VectorXd& states) const;

    /**
     * @param switches the state of each switch, with MampArray::GetNumSwitches() lines
     * @param activeCurrents one for each active element, at any scale; not all zero
     * @return |i - i~| / |i|, the paper's relative error of the currents
     */
    double GetError(const MampSwitches& switches, const Eigen::VectorXcd& activeCurrents) const;

    /**
     * @param covariance R = E[H^H H]
     * @param layers with two, mu is the geometric mean of the layers'
     * @return for each parasitic, the slope of mu (see MampCentroid) as its switch starts to close
     * from all off
     */
    Eigen::VectorXd GetScores(const Eigen::MatrixXcd& covariance, uint32_t layers = 1) const;

  private:
    MampArray m_array;                     ///< The exact model
    Eigen::MatrixXcd m_drive;              ///< Z_ap
    Eigen::MatrixXcd m_p;                  ///< The paper's P
    Eigen::MatrixXcd m_q;                  ///< The paper's Q
    Eigen::MatrixXcd m_cross;              ///< Z_p / (beta gamma)
    std::complex<double> m_gamma;          ///< Self impedance plus off load
    std::array<double, 2> m_resistances{}; ///< Of the open and the closed load, in ohm
};

} // namespace ns3

#endif // MAMP_QUADRATIC_MODEL_H
