// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_DESIGN_HELPER_H
#define MAMP_DESIGN_HELPER_H

#include "ns3/mamp-array-helper.h"
#include "ns3/mamp-codebook-helper.h"

namespace ns3
{

/**
 * \ingroup mamp
 * Searches the on load, ring radius and spacing of a ring array for the best trained gain.
 * Designs are ranked on the training channels and judged on separate ones.
 */
class MampDesignHelper
{
  public:
    /** One design, and what it achieved. */
    struct Design
    {
        double ringRadius;     ///< Wavelengths
        double spacing;        ///< Wavelengths
        MampArray array;       ///< With the design's loads
        MampCodebook codebook; ///< Trained for it
        double trainingGainDb; ///< What it is ranked by
        MampGain gain;         ///< On the test channels
    };

    /** How a design's feeds and tolerances look, over all its codewords. */
    struct Robustness
    {
        double minResistance; ///< Of a feed with at least a tenth of the power, in ohm
        double maxResistance; ///< Likewise
        double minReactance;  ///< Likewise
        double maxReactance;  ///< Likewise
        double maxWeightNorm; ///< The largest |w|^2: 1 for a lone dipole, large if superdirective
        double meanLossDb;    ///< Of gain under load errors, over the trials
        double worstLossDb;   ///< Of gain under load errors, in the worst trial
    };

    /**
     * \param arrays gives element counts, coupling and the other loads
     * \param trainer gives the training
     */
    MampDesignHelper(Ptr<MampArrayHelper> arrays, Ptr<MampCodebookHelper> trainer);

    /**
     * \param onReactances in ohm
     * \param ringRadii in wavelengths
     * \param spacings in wavelengths
     * \param clearance leave out designs with elements closer than this, in wavelengths
     * \param refinements rounds that then try all the neighbours of the best design, within the
     * lists' ranges. The first steps are half the lists' own, and halve when no neighbour wins.
     * \return every design tried, best first
     */
    std::vector<Design> Search(const std::vector<double>& onReactances,
                               const std::vector<double>& ringRadii,
                               const std::vector<double>& spacings,
                               double clearance = 0.1,
                               uint32_t refinements = 0) const;

    /**
     * Run the design's codebook on arrays with load errors: all loads high, all low, and
     * then each one high or low at random.
     * \param design the design
     * \param loadError the size of each error, as a share
     * \param randomTrials how many random arrays
     * \param stream the random stream
     * \return the losses, and the feed impedances without errors
     */
    Robustness Assess(const Design& design,
                      double loadError = 0.05,
                      uint32_t randomTrials = 30,
                      int64_t stream = 0) const;

  private:
    /** Add a design for each combination that is not there yet, and rank them all. */
    void Extend(std::vector<Design>& designs,
                const std::vector<double>& onReactances,
                const std::vector<double>& ringRadii,
                const std::vector<double>& spacings,
                double clearance) const;
    Ptr<MampArrayHelper> m_arrays;     ///< Builds each candidate
    Ptr<MampCodebookHelper> m_trainer; ///< Trains and evaluates it
};

} // namespace ns3

#endif // MAMP_DESIGN_HELPER_H
