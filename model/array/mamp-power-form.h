// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_POWER_FORM_H
#define MAMP_POWER_FORM_H

#include "mamp-array.h"

#include <Eigen/Core>

namespace ns3::mamp
{

/**
 * Set the Hermitian form that turns port currents into transmit power: what the ports accept,
 * plus what the fed ones reflect. It allocates nothing if the form has its size.
 * @param feed the feed of each of the first ports
 * @param feeds how many ports are fed
 * @param z the impedance matrix of the ports
 * @param form the result
 */
inline void
SetPowerForm(const MampFeed& feed,
             Eigen::Index feeds,
             const Eigen::MatrixXcd& z,
             Eigen::MatrixXcd& form)
{
    form = 0.5 * (z + z.adjoint());
    if (feed.IsMatched())
    {
        return;
    }
    const std::complex<double> matching = std::conj(feed.GetImpedance());
    const double scale = 0.25 / matching.real();
    // Feed n reflects the power |v_n - conj(Z_s) i_n|^2 / (4 Re Z_s).
    const auto wave = [&](Eigen::Index n, Eigen::Index port) {
        return n == port ? z(n, port) - matching : z(n, port);
    };
    for (Eigen::Index col = 0; col < z.cols(); ++col)
    {
        for (Eigen::Index row = col; row < z.rows(); ++row)
        {
            for (Eigen::Index n = 0; n < feeds; ++n)
            {
                form(row, col) += scale * (std::conj(wave(n, row)) * wave(n, col));
            }
            form(col, row) = std::conj(form(row, col));
        }
    }
}

/** @return that form for an input impedance, all of whose ports are fed */
inline Eigen::MatrixXcd
GetPowerForm(const MampFeed& feed, const Eigen::MatrixXcd& inputImpedance)
{
    Eigen::MatrixXcd form;
    SetPowerForm(feed, inputImpedance.rows(), inputImpedance, form);
    return form;
}

/** @return the feed for whose power an array is charged. An idle element's end takes a share. */
inline MampFeed
GetChargedFeed(const MampArray& array)
{
    return array.GetFeed().IsMatched() && array.GetFrontEnd() &&
                   array.GetFrontEnd()->HasIdleElements()
               ? MampFeed(std::conj(array.GetCoupling().GetImpedance().diagonal().mean()))
               : array.GetFeed();
}

} // namespace ns3::mamp

#endif // MAMP_POWER_FORM_H
