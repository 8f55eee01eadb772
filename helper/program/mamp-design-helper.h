// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_DESIGN_HELPER_H
#define MAMP_DESIGN_HELPER_H

#include "ns3/mamp-array-helper.h"
#include "ns3/mamp-codebook-helper.h"
#include "ns3/mamp-progress.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Searches the loads and the shape of an array for the best trained gain, which behind a source
 * impedance is realised gain. Designs are ranked on the training channels and judged on separate
 * ones.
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
        MampGain gain;         ///< On the test channels, across the search's band
        uint32_t shape{0};     ///< One of Space::shapes
        double outerRadius{0}; ///< Wavelengths; 0 without an outer ring
        bool hasRows{false};   ///< Whether the rings are rows; see Space::hasRows

        /** @return its shape in words, such as "rings of 4+4" or "grid 4x3" */
        std::string DescribeShape() const;
    };

    /** What a search tries: every combination of these. */
    struct Space
    {
        std::vector<double> onReactances;  ///< Ohm
        std::vector<double> offReactances; ///< Ohm; empty keeps the array helper's
        std::vector<double> ringRadii;     ///< Wavelengths
        std::vector<double> outerRadii;    ///< Wavelengths; only for shapes with an outer ring
        std::vector<double> spacings;      ///< Wavelengths
        /// The parasitics in each active's outer ring, 0 for one ring. For a fully active array,
        /// the rows of a grid, 0 for the paper's shape, or CIRCLE.
        std::vector<uint32_t> shapes{0};
        double clearance{0.1}; ///< Leave out designs with elements closer than this, in wavelengths
        /// Rounds that then try the neighbours of the best design, within the lists' ranges: every
        /// combination of steps in on load, ring radius and spacing, and single steps in the rest.
        /// The first steps are half the lists' own, and halve when no neighbour wins.
        uint32_t refinements{0};
        /// Reactances in series with each load, in ohm; empty keeps the array helper's. With a part
        /// they take the place of the on loads, and the on and off loads are not used.
        std::vector<double> seriesReactances{};
        /// Rank designs by their mean gain across this band, in hertz; 0 for the centre alone.
        double bandwidth{0};
        /// Leave out designs with a longer side than this, in wavelengths; 0 for no limit.
        double footprint{0};
        /// Whether parasitics stand in MampGeometry::Rows(), whose distances the radii then are.
        bool hasRows{false};

        static constexpr uint32_t CIRCLE = UINT32_MAX; ///< A shape

        /**
         * @param active the number of driven elements, at least 1
         * @param parasitic the number of parasitic elements in all
         * @return a space that holds good designs of these counts behind a source impedance
         */
        static Space ForRealisedGain(uint32_t active, uint32_t parasitic);
        /**
         * @param active the number of driven elements, at least 1
         * @param parasitic the number of parasitic elements in all
         * @return ForRealisedGain() for an array helper that has a part: it tries series reactances
         * in place of on and off loads
         */
        static Space ForPart(uint32_t active, uint32_t parasitic);
        /**
         * @param active the number of driven elements, at least 1
         * @param parasitic the number of parasitic elements in all
         * @return this space with rows that suit a reflector, in place of its shapes and lengths
         */
        Space ForSector(uint32_t active, uint32_t parasitic) const;
    };

    /**
     * How a design's feeds and tolerances look, over all its codewords. A feed counts as busy if
     * it has at least a fifth of the mean power of the feeds.
     */
    struct Robustness
    {
        double minResistance;  ///< The lowest at a busy feed, in ohm
        double maxResistance;  ///< The highest at a busy feed, in ohm
        double minReactance;   ///< The lowest at a busy feed, in ohm
        double maxReactance;   ///< The highest at a busy feed, in ohm
        double maxWeightNorm;  ///< The largest |w|^2: 1 for a lone dipole, large if superdirective
        double meanLossDb;     ///< Of gain under load errors, over the trials
        double worstLossDb;    ///< Of gain under load errors, in the worst trial
        double peakVoltage{0}; ///< The largest across a part, at 1 W
    };

    /** Where a design's codewords have lost a mean of 1 dB toward their peaks, in hertz. */
    struct Band
    {
        std::optional<double> lowest;  ///< Empty if not within reach: 16 % for half-wave dipoles
        std::optional<double> highest; ///< Empty if not within the same reach above
    };

    /** How far the model is from nec2c's own solutions of a design, with loads and sources. */
    struct Confirmation
    {
        double peakErrorDb;  ///< Of the gain at a codeword's peak on the horizon; the largest
        double rmsErrorDb;   ///< Over the top 10 dB of every codeword's horizon
        double powerErrorDb; ///< Of the power over the sphere; the largest
        double leastPower;   ///< The least share of the transmit power that nec2c radiates
        double mostPower;    ///< The largest; above 1 is the solver's own error
    };

    /**
     * @param arrays gives element counts, coupling, feed and the other loads
     * @param trainer gives the training
     */
    MampDesignHelper(Ptr<MampArrayHelper> arrays, Ptr<MampCodebookHelper> trainer);

    /**
     * Make a design the default of every helper that is created afterwards, as --design does. Later
     * settings override it. MampSettings::WithDesign() does the same without changing a default.
     * @param name a built-in one such as pin-16, or a file from Save()
     */
    static void Use(const std::string& name);

    /**
     * Write a design, with the helpers' present settings, for Use() and --design.
     * @param path the file to write
     * @param design one from Search()
     */
    void Save(const std::string& path, const Design& design) const;

    /**
     * @param space the loads and shapes to try
     * @return every design tried, best first
     */
    std::vector<Design> Search(const Space& space) const;

    /**
     * @param onReactances the on loads to try, in ohm
     * @param ringRadii the radii to try, in wavelengths
     * @param spacings the distances between actives to try, in wavelengths
     * @param clearance the least distance between two elements, in wavelengths
     * @param refinements rounds that then try the best design's neighbours; see Space::refinements
     * @return every design tried, with one ring round each active, best first
     */
    std::vector<Design> Search(const std::vector<double>& onReactances,
                               const std::vector<double>& ringRadii,
                               const std::vector<double>& spacings,
                               double clearance = 0.1,
                               uint32_t refinements = 0) const;

    /**
     * Run the design's codebook on arrays with load errors: all loads high, all low, and then each
     * one high or low at random. The sources are held.
     * @param design one from Search()
     * @param loadError the size of each error, as a share from 0 to below 1
     * @param randomTrials how many random arrays
     * @param stream the random stream
     * @return the losses, and the feed impedances without errors
     */
    Robustness Assess(const Design& design,
                      double loadError = 0.05,
                      uint32_t randomTrials = 30,
                      int64_t stream = 0) const;

    /**
     * @param design one from Search()
     * @return the band with the sources held; see MampArrayHelper::BuildAtFrequency()
     */
    Band MeasureBand(const Design& design) const;

    /**
     * @param design one from Search()
     * @return what nec2c makes of the design's codewords, or of 64 spread over them
     */
    Confirmation Confirm(const Design& design) const;

  private:
    /** Add each design of some spaces that is not there yet, and rank them all. */
    void Extend(std::vector<Design>& designs, const std::vector<Space>& spaces) const;
    /** @return a display of progress, unless the trainer shows none */
    MampProgress ShowProgress(const std::string& task) const;

    Ptr<MampArrayHelper> m_arrays;     ///< Builds each candidate
    Ptr<MampCodebookHelper> m_trainer; ///< Trains and evaluates it
};

} // namespace ns3

#endif // MAMP_DESIGN_HELPER_H
