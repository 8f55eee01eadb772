// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FIGURE_H
#define MAMP_FIGURE_H

#include <deque>
#include <string>
#include <vector>

namespace ns3
{

/**
 * @ingroup mamp
 * One plot of a MampFigure. Every string is shown as it is, never read as gnuplot's syntax.
 */
struct MampPanel
{
    /** How a series is drawn. */
    enum class Style
    {
        LINE,          ///< A solid line
        DASHED,        ///< A dashed line
        MARKED_LINE,   ///< A solid line with a dot at each point
        MARKED_DASHES, ///< A dashed line with a ring at each point
        DISCS,         ///< Large dots alone
        CIRCLES        ///< Large rings alone
    };

    /** What the axes are. */
    enum class Axes
    {
        LINEAR, ///< Both linear
        LOG_Y,  ///< y logarithmic
        EQUAL,  ///< Both linear, at one scale
        POLAR,  ///< x is an angle in degrees and y a radius
    };

    /** One curve. */
    struct Series
    {
        std::string label;        ///< The name in the legend; may be empty
        Style style{Style::LINE}; ///< How it is drawn
        int colour{-1}; ///< Index into the palette; negative for its own position, GREY for grey
        std::vector<std::pair<double, double>> points{}; ///< x and y
        std::vector<double> errors{};     ///< Half the height of a bar at each point; may be empty
        std::vector<std::string> notes{}; ///< A text beside each point; may be empty
        /// A value at each point, which is then a dot coloured by a scale; may be empty.
        std::vector<double> shades{};
    };

    static constexpr int GREY = 1000; ///< A colour for series in the background

    std::string title;       ///< The text above the plot
    std::string xLabel;      ///< The quantity along x, with its unit
    std::string yLabel;      ///< The quantity along y, with its unit
    Axes axes{Axes::LINEAR}; ///< What the axes are
    double yMin{0}; ///< With yMax, the range of y or of the radius; automatic if they are equal
    double yMax{0}; ///< See yMin
    std::deque<Series> series{}; ///< The curves

    /**
     * @param label for the legend; may be empty
     * @param style lines, marks or both
     * @param colour an index into the palette; negative for the series' own position, or GREY
     * @return a new series without points, whose reference stays valid
     */
    Series& Add(const std::string& label, Style style = Style::LINE, int colour = -1);
    /**
     * Add the empirical distribution function of some values.
     * @param label for the legend; may be empty
     * @param values the samples, in any order
     */
    void AddCdf(const std::string& label, std::vector<double> values);
};

/**
 * @ingroup mamp
 * A grid of plots, drawn by gnuplot through ns-3's Gnuplot class.
 */
class MampFigure
{
  public:
    /**
     * @param title shown above the plot
     * @param xLabel the quantity along x, with its unit
     * @param yLabel the quantity along y, with its unit
     * @param axes linear, logarithmic, equal or polar
     * @return a new panel, whose reference stays valid
     */
    MampPanel& AddPanel(const std::string& title,
                        const std::string& xLabel,
                        const std::string& yLabel,
                        MampPanel::Axes axes = MampPanel::Axes::LINEAR);

    /**
     * Draw the figure.
     * @param path ending in .png, .svg or .pdf; empty draws nothing
     */
    void Save(const std::string& path) const;

    /**
     * Throw MampError now if Save() would fail, as without gnuplot.
     * @param path as for Save(), but not empty
     */
    static void CheckWritable(const std::string& path);

  private:
    std::deque<MampPanel> m_panels; ///< Row by row
};

} // namespace ns3

#endif // MAMP_FIGURE_H
