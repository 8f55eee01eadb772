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
        LINE,
        DASHED,
        MARKED_LINE,
        MARKED_DASHES,
        DISCS,
        CIRCLES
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
        std::string label;        ///< For the legend; may be empty
        Style style{Style::LINE}; ///< How it is drawn
        int colour{-1}; ///< Index into the palette; negative for its own position, GREY for grey
        std::vector<std::pair<double, double>> points{}; ///< x and y
        std::vector<double> errors{};     ///< Half the height of a bar at each point; may be empty
        std::vector<std::string> notes{}; ///< A text beside each point; may be empty
    };

    static constexpr int GREY = 1000; ///< A colour for series in the background

    std::string title;       ///< Above the plot
    std::string xLabel;      ///< With its unit
    std::string yLabel;      ///< With its unit
    Axes axes{Axes::LINEAR}; ///< What the axes are
    double yMin{0}; ///< With yMax, the range of y or of the radius; automatic if they are equal
    double yMax{0}; ///< See yMin
    std::deque<Series> series{}; ///< The curves

    /** @return a new series, which stays valid */
    Series& Add(const std::string& label, Style style = Style::LINE, int colour = -1);
    /** Add the empirical distribution function of some values. */
    void AddCdf(const std::string& label, std::vector<double> values);
};

/**
 * @ingroup mamp
 * A grid of plots, drawn by gnuplot through ns-3's Gnuplot class.
 */
class MampFigure
{
  public:
    /** @return a new panel, which stays valid */
    MampPanel& AddPanel(const std::string& title,
                        const std::string& xLabel,
                        const std::string& yLabel,
                        MampPanel::Axes axes = MampPanel::Axes::LINEAR);

    /** Draw to a .png, .svg or .pdf file, unless the path is empty. */
    void Save(const std::string& path) const;

    /** Throw now if Save() could not write this path. */
    static void CheckWritable(const std::string& path);

  private:
    std::deque<MampPanel> m_panels; ///< Row by row
};

} // namespace ns3

#endif // MAMP_FIGURE_H
