// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SITE_FADING_H
#define MAMP_SITE_FADING_H

#include "mamp-fading.h"

namespace ns3::mamp
{

/** What one base station sends in a slot, in single precision. */
struct Beam
{
    /**
     * @param terms of the weights' Chebyshev series, each with a column for each layer
     * @param layers of the slot
     * @param psd on each resource block, in any unit
     */
    Beam(const Eigen::MatrixXcd& terms, Eigen::Index layers, const Eigen::ArrayXd& psd);

    Eigen::MatrixXcf weights; ///< Every term of a layer, for one layer after the other
    Eigen::ArrayXf density;   ///< Padded
    uint32_t layers;          ///< How many
    uint32_t firstElement{0}; ///< Among those of its site
    size_t gnb{0};            ///< The sender's index
    size_t slot{0};           ///< Its place among the slots of all sites
};

/**
 * The same H as a Fading, from all antennas of a site at once and in single precision, which is
 * good to 0.001 dB. It only sums interference, and any thread may use it.
 */
class SiteFading
{
  public:
    /** The interference at one user, and the room in which it is worked out. */
    class Sum
    {
      public:
        /**
         * Start from nothing.
         * @param receivers of the clusters: a user's branches, or the terms of its one branch
         * @param branches of the user
         * @param parted whether to keep the covariance between those
         */
        void Reset(uint32_t blocks, uint32_t receivers, uint32_t branches, bool parted);
        /**
         * Start from nothing, for the clusters at a terminal's radiators, with a sum for each
         * state.
         * @param combiners ActiveCodebook::GetCombiners()
         */
        void Reset(const Eigen::MatrixXcd& combiners, uint32_t radiators);

        /** Add those sums to a column each. */
        void AddTo(Eigen::ArrayXXd& states, double scale) const;

        /** Add a density that each branch gets apart from the others. */
        void AddWhite(const Eigen::ArrayXf& density);
        /** Add to an average branch's power, and to a covariance as in MampSlotReception. */
        void AddTo(Eigen::ArrayXd& power, Eigen::MatrixXcd& covariance, double scale) const;

      private:
        friend SiteFading;

        /** Make one branch of the terms that a HearJob has left, and add its power. */
        void AddTerms(float* amplitudes, const float* basis, const float* density, float gain);
        /** Add the power that each state makes of the radiators' amplitudes that it has left. */
        void AddStates(const float* amplitudes, const float* density, float gain);
        /** Add the amplitudes that a HearJob has left, of a density. */
        void Correlate(const float* amplitudes, const float* density, double gain);

        uint32_t m_receivers{0}; ///< See Reset()
        uint32_t m_branches{0};  ///< Of the user
        uint32_t m_padded{0};    ///< Frequencies
        Aligned<float> m_values; ///< The power of all branches, or of each state in turn
        /// The weights of each state on each radiator, real before imaginary; empty without states.
        Eigen::ArrayXXf m_combiners;
        /// Empty unless parted. In floats, no receiver could null a neighbour by more than 60 dB.
        Eigen::MatrixXcd m_covariance;
    };

    /** What all the losses leave of each slot at one user. */
    struct Shares
    {
        Eigen::ArrayXf gains; ///< Linear, by slot; empty if each has its site's path gain
        Eigen::ArrayXXf
            densities; ///< In place of the beams', by slot; empty if no loss shapes them
    };

    SiteFading() = default;
    /** @param carrier sets the Doppler phases, in hertz */
    SiteFading(const Clusters& clusters, const FrequencyGrid& grid, double carrier);

    /**
     * Add every beam but that of one base station, through a path of this linear gain.
     * @param shares what replaces that gain, and the beams' densities, if a script has added losses
     * @param next the site that will be added after this one, to load meanwhile
     */
    void Add(const std::vector<Beam>& beams,
             size_t skipped,
             const Movement& moved,
             float gain,
             const Shares& shares,
             const SiteFading& next,
             Sum& sum) const;

  private:
    /** @return an element's gains for the first branch */
    const float* GetGains(uint32_t element) const;

    uint32_t m_blocks{0};   ///< On the grid
    uint32_t m_clusters{0}; ///< How many
    uint32_t m_stride{0};   ///< Those, with their padding
    uint32_t m_elements{0}; ///< That send
    /// For each cluster: turns for each metre of the receiver along each axis, for each second, and
    /// for each metre of the sender. A long way is too many turns for a float.
    Eigen::Matrix<double, Eigen::Dynamic, 7> m_rates;
    Aligned<float> m_data; ///< A TableJob's steps, then the gains of each element and branch
};

} // namespace ns3::mamp

#endif // MAMP_SITE_FADING_H
