// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_MEAN_PATTERN_H
#define MAMP_MEAN_PATTERN_H

#include "mamp-ray-sum.h"

#include <map>

namespace ns3::mamp
{

/** What an antenna's beams gain on rays that are not drawn, but known by how they lie on average.
 */
class MeanPattern
{
  public:
    /** Steps in azimuth and in zenith. */
    struct Grid
    {
        size_t columns; ///< Round the horizon
        size_t rows;    ///< From pole to pole, with both
    };

    /// For a base station's narrow beams, a user's beam, and a user that hears all round.
    static constexpr Grid FINE{72, 721};
    static constexpr Grid MEDIUM{48, 37};
    static constexpr Grid COARSE{12, 19};

    /**
     * @param antenna must stay as it is
     * @param beams weights, with a row for each of its elements and a column for each beam
     */
    MeanPattern(Elements antenna, Eigen::MatrixXcd beams, Grid grid);

    /** @return whether the mean beam is even round the horizon, within 1 dB */
    bool IsEven();

    /// What a user's mean beam takes of theta and phi (rows) that leave scattered, and direct
    /// (columns).
    using Reception = Eigen::Array22f;

    /** @return what a link brings to this antenna, as a user's @param direct the path toward it */
    Reception Receive(const Scatter& scatter, const Direction& direct);

    /** The linear gains of both ends of a link. */
    struct LinkGains
    {
        float mean;   ///< With the base station's mean beam
        float best;   ///< With its best beam
        float likely; ///< The mean, but no more than if all rays left as the strongest cluster's
    };

    /** @return a link's gains, with this antenna at the base station */
    LinkGains Send(const Scatter& scatter, const Direction& direct, const Reception& reception);

  private:
    /// Rows for the theta and the phi component; columns for the mean beam, and for the best toward
    /// each ray.
    using Gains = Eigen::Array22f;
    /// For each step in zenith, the gains round the horizon; empty until they are needed.
    using Rows = std::vector<std::vector<Gains>>;

    /** The pattern as rays of one spread in azimuth meet it. */
    struct Blurred
    {
        Eigen::ArrayXf kernel; ///< The share of the rays at each step from their middle
        Rows rows;             ///< The pattern under that kernel
    };

    /// For three kinds of cluster, at each of NORMAL_NODES of the spread in zenith.
    using Layers = std::array<std::array<Blurred, 3>, NORMAL_NODES.size()>;

    /** @return the linear gains in one direction */
    Gains Get(const Direction& direction);
    /** @return their means over the rays of a lobe @param layers from Blur() */
    Gains Get(const Scatter::Lobe& lobe, Layers& layers);
    /** @return their means over the rays of one kind of cluster, at one of NORMAL_NODES */
    Gains Get(const Scatter::Lobe& lobe, Layers& layers, size_t node, size_t kind);
    /** @return the step that is nearest to a zenith, which may lie past a pole */
    size_t FindRow(double zenith) const;
    /** @return the step that is nearest to an azimuth */
    size_t FindColumn(double azimuth) const;
    /** @return the gains round the horizon, at a step in zenith */
    const std::vector<Gains>& GetRow(size_t row);
    /** @return the pattern under a lobe's spread in azimuth */
    Layers& Blur(const Scatter::Lobe& lobe);
    /** @return a blurred pattern's gains round the horizon, at a step in zenith */
    const std::vector<Gains>& GetRow(Blurred& blurred, size_t row);

    Elements m_antenna;       ///< As given
    Eigen::MatrixXcf m_beams; ///< With a row for each beam
    size_t m_columns;         ///< Steps in azimuth
    Rows m_rows;              ///< The pattern itself
    std::map<std::array<double, 3>, Layers>
        m_layers; ///< For each spread in azimuth that has been asked for
};

} // namespace ns3::mamp

#endif // MAMP_MEAN_PATTERN_H
