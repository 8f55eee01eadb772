// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-active-codebook.h"

#include "ns3/mamp-error.h"

namespace ns3::mamp
{

ActiveCodebook::ActiveCodebook(const MampCodebook& source, const MampArray& array)
    : codebook(source),
      weights(source.GetWeights(array).transpose()),
      bits(source.GetBits())
{
}

ActiveCodebook::Choice
ActiveCodebook::Choose(const Eigen::MatrixXcd& estimate, Eigen::Index resourceBlocks) const
{
    MampRequire(estimate.cols() == weights.Real().cols(),
                "the base station's array no longer has the ",
                weights.Real().cols(),
                " elements of its codebook");
    thread_local SplitMatrix received;
    received.SetProductTransposed(weights, estimate);
    const auto real = received.Real();
    const auto imag = received.Imag();
    Eigen::ArrayXd totals = Eigen::ArrayXd::Zero(real.rows());
    for (Eigen::Index row = 0; row < estimate.rows(); ++row)
    {
        totals += real.col(row).square() + imag.col(row).square();
    }
    Choice choice{0, Eigen::ArrayXd::Zero(resourceBlocks)};
    totals.head(codebook.GetSize()).maxCoeff(&choice.index);
    for (Eigen::Index first = 0; first < estimate.rows(); first += resourceBlocks)
    {
        choice.sinr += (real.row(choice.index).square() + imag.row(choice.index).square())
                           .segment(first, resourceBlocks)
                           .transpose();
    }
    return choice;
}

} // namespace ns3::mamp
