// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_BAND_WEIGHTS_H
#define MAMP_BAND_WEIGHTS_H

#include "mamp-carrier.h"

#include "ns3/mamp-array.h"

#include <map>

namespace ns3::mamp
{

/**
 * An array's weights across a carrier, with its sources and states held. They are a short Chebyshev
 * series in the frequency, so a slot is faded once for each term and not for each resource block.
 */
class BandWeights
{
  public:
    /** Warns if the carrier is wide, and the array's coupling is not known across it. */
    BandWeights(MampArray array, const MampCarrier& carrier);

    /** @return whether it was made for this array's hardware, as far as attributes can change that
     */
    bool Serves(const MampArray& array) const;
    /** @return a precoder's terms, each with a column for each layer; empty if its weights are flat
     */
    const Eigen::MatrixXcd& GetTerms(const MampPrecoder& precoder);

    /**
     * @param products H times the terms, with a row for each resource block of each branch
     * @param layers of the precoder
     * @param blocks resource blocks
     * @return H times the weights of each block's own frequency
     */
    static Eigen::MatrixXcd Sum(const Eigen::MatrixXcd& products,
                                Eigen::Index layers,
                                Eigen::Index blocks);

  private:
    MampArray m_array;                ///< At the centre
    std::vector<MampArray> m_detuned; ///< At the Chebyshev nodes, from the top; empty if flat
    /// Precoders that were asked for and their terms, by a checksum of the voltages.
    std::multimap<double, std::pair<MampPrecoder, Eigen::MatrixXcd>> m_known;
    Eigen::MatrixXcd m_none; ///< Stays empty
};

} // namespace ns3::mamp

#endif // MAMP_BAND_WEIGHTS_H
