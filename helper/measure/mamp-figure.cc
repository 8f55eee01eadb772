// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-figure.h"

#include "../../model/io/mamp-external-program.h"
#include "../../model/io/mamp-input.h"

#include "ns3/gnuplot.h"
#include "ns3/mamp-output-file.h"

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace ns3
{

namespace
{

using Axes = MampPanel::Axes;
using Style = MampPanel::Style;

/// Okabe and Ito's palette, which colour-blind readers can tell apart.
const std::vector<std::string>
    PALETTE{"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"};
constexpr int PANEL_WIDTH = 600;
constexpr int PANEL_HEIGHT = 480;

/** @return text for between gnuplot's double quotes, where backquotes would run a shell */
std::string
Escape(const std::string& text)
{
    std::string escaped;
    for (const char c : text)
    {
        const auto byte = static_cast<unsigned char>(c);
        const bool special =
            byte < ' ' || c == '"' || c == '\'' || c == '`' || c == '\\' || c == '@';
        escaped += special ? MampText('\\',
                                      std::oct,
                                      std::setw(3),
                                      std::setfill('0'),
                                      byte < ' ' ? int{' '} : int{byte})
                           : std::string(1, c);
    }
    return escaped;
}

std::string
GetTerminal(const std::string& path, size_t columns, size_t rows)
{
    const std::string kind = mamp::GetExtension(path);
    const size_t width = columns * PANEL_WIDTH;
    const size_t height = rows * PANEL_HEIGHT;
    MampRequire(kind == "png" || kind == "svg" || kind == "pdf",
                "cannot plot to ",
                path,
                ": the name must end in .png, .svg or .pdf");
    if (kind == "pdf")
    {
        return MampText("pdfcairo noenhanced font 'sans,10' size ",
                        width / 100.0,
                        ",",
                        height / 100.0);
    }
    return MampText(kind == "png" ? "pngcairo font 'sans,10'"
                                  : "svg font 'sans,12' background 'white'",
                    " noenhanced size ",
                    width,
                    ",",
                    height);
}

/** @return the scale of a polar panel. gnuplot's own would lie across a spoke and the rings. */
std::string
GetRingLabels(const MampPanel& panel)
{
    constexpr int step = 10;
    std::string commands = MampText("\nset rtics ", step);
    if (panel.yMin >= panel.yMax)
    {
        return commands;
    }
    commands +=
        " format '' scale 0\nunset raxis\nset style textbox opaque noborder margins 0.5,0.5";
    for (int ring = step * (std::floor(panel.yMin / step) + 1); ring <= panel.yMax; ring += step)
    {
        commands += MampText("\nset label '",
                             ring,
                             "' at polar 75,",
                             ring,
                             " center boxed front tc rgb '#505050'");
    }
    return commands;
}

std::string
GetAxisCommands(const MampPanel& panel)
{
    const std::string range =
        panel.yMin < panel.yMax ? MampText("[", panel.yMin, ":", panel.yMax, "]") : "[*:*]";
    // Error bars blank a disc behind their point, and gnuplot reads a size of 0 as the default.
    const std::string common = "set pointintervalbox 0.001\nset key below samplen 3 height 1\n"
                               "set grid lt 1 lc rgb '#dcdcdc'\n";
    if (panel.axes == Axes::POLAR)
    {
        return common +
               "set polar\nset angles degrees\nset size square\nunset border\nunset xtics\nunset "
               "ytics\nset border polar\nset grid polar 30 lt 1 lc rgb '#dcdcdc'\nset ttics 0,30 "
               "format '%g'\nset tmargin 5\nset title offset 0,0.5\nset xlabel "
               "offset 0,-0.3\nset rrange " +
               range + GetRingLabels(panel);
    }
    return common + (panel.axes == Axes::LOG_Y ? "set logscale y\n" : "") +
           (panel.axes == Axes::EQUAL ? "set size ratio -1\nset offsets 0.15,0.15,0.15,0.15\n"
                                      : "") +
           "set yrange " + range;
}

std::string
GetLook(const MampPanel::Series& series, size_t position)
{
    const size_t index = series.colour < 0 ? position : series.colour;
    const bool grey = series.colour == MampPanel::GREY;
    const std::string colour =
        "lc rgb '" + (grey ? "#909090" : PALETTE[index % PALETTE.size()]) + "'";
    if (series.style == Style::DISCS || series.style == Style::CIRCLES)
    {
        return colour + (series.style == Style::DISCS ? " pt 7" : " pt 6") + " ps 2 lw 2";
    }
    const bool dashed = series.style == Style::DASHED || series.style == Style::MARKED_DASHES;
    return colour + (grey ? " lw 1" : " lw 2") + (dashed ? " dt 2" : "") +
           (series.style == Style::MARKED_LINE ? " pt 7 ps 0.8" : "") +
           (series.style == Style::MARKED_DASHES ? " pt 6 ps 0.8" : "");
}

/** Add dots that are coloured by their values. Gnuplot2dDataset has no third column for those. */
void
AddShaded(Gnuplot& plot, const MampPanel::Series& series, size_t position)
{
    MampRequire(series.shades.size() == series.points.size(),
                "the plot '",
                series.label,
                "' needs a shade for each point");
    std::string block = MampText("set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 "
                                 "'#5ec962', 4 '#fde725')\n$shaded",
                                 position,
                                 " << END\n");
    for (size_t k = 0; k < series.points.size(); ++k)
    {
        block += mamp::ToText(series.points[k].first) + ' ' +
                 mamp::ToText(series.points[k].second) + ' ' + mamp::ToText(series.shades[k]) +
                 '\n';
    }
    plot.AppendExtra(block + "END");
    Gnuplot2dFunction dots(Escape(series.label), MampText("$shaded", position));
    dots.SetExtra(MampText("with points pt 7 ps ",
                           series.points.size() > 100 ? 0.9 : 1.5,
                           " palette",
                           series.label.empty() ? " notitle" : ""));
    plot.AddDataset(dots);
}

void
AddSeries(Gnuplot& plot, const MampPanel& panel, size_t position)
{
    const MampPanel::Series& series = panel.series[position];
    const bool line = series.style == Style::LINE || series.style == Style::DASHED;
    const bool marks = series.style == Style::DISCS || series.style == Style::CIRCLES;
    Gnuplot2dDataset curve(Escape(series.label));
    curve.SetStyle(line ? Gnuplot2dDataset::LINES
                        : (marks ? Gnuplot2dDataset::POINTS : Gnuplot2dDataset::LINES_POINTS));
    curve.SetExtra(GetLook(series, position) + (series.label.empty() ? " notitle" : ""));
    Gnuplot2dDataset bars("");
    bars.SetStyle(Gnuplot2dDataset::POINTS);
    bars.SetErrorBars(Gnuplot2dDataset::Y);
    bars.SetExtra(GetLook({"", Style::LINE, series.colour}, position) + " pt 0 notitle");
    for (size_t k = 0; k < series.points.size(); ++k)
    {
        const auto [x, y] = series.points[k];
        MampRequire(std::isfinite(x + y), "a point of the plot '", series.label, "' is not finite");
        curve.Add(x, panel.axes == Axes::POLAR ? std::max(y, panel.yMin) : y);
        if (k < series.errors.size())
        {
            bars.Add(x, y, series.errors[k]);
        }
        if (k < series.notes.size() && !series.notes[k].empty())
        {
            plot.AppendExtra(MampText("set label \"",
                                      Escape(series.notes[k]),
                                      "\" at ",
                                      x,
                                      ",",
                                      y,
                                      " offset 1.1,0 front"));
        }
    }
    plot.AddDataset(curve);
    if (!series.errors.empty())
    {
        plot.AddDataset(bars);
    }
}

} // namespace

MampPanel::Series&
MampPanel::Add(const std::string& label, Style style, int colour)
{
    return series.emplace_back(Series{label, style, colour});
}

void
MampPanel::AddCdf(const std::string& label, std::vector<double> values)
{
    constexpr size_t mostSteps = 500;
    std::sort(values.begin(), values.end());
    Series& cdf = Add(label);
    const size_t stride = values.size() / mostSteps + 1;
    for (size_t k = 0; k < values.size(); k += stride)
    {
        const size_t last = std::min(k + stride, values.size()) - 1;
        cdf.points.emplace_back(values[k], 1.0 * k / values.size());
        cdf.points.emplace_back(values[last], (last + 1.0) / values.size());
    }
}

MampPanel&
MampFigure::AddPanel(const std::string& title,
                     const std::string& xLabel,
                     const std::string& yLabel,
                     Axes axes)
{
    return m_panels.emplace_back(MampPanel{title, xLabel, yLabel, axes});
}

void
MampFigure::CheckWritable(const std::string& path)
{
    GetTerminal(path, 1, 1);
    MampOutputFile::CheckWritable(path);
    const mamp::ExternalProgram gnuplot("gnuplot", "plotting");
}

void
MampFigure::Save(const std::string& path) const
{
    if (path.empty())
    {
        return;
    }
    MampRequire(!m_panels.empty(), "there is nothing to plot to ", path);
    const size_t columns = m_panels.size() == 4 ? 2 : std::min<size_t>(m_panels.size(), 3);
    const size_t rows = (m_panels.size() + columns - 1) / columns;
    // The user's file name stays out of the script.
    std::ostringstream script;
    script.imbue(std::locale::classic());
    script << "set encoding utf8\nset terminal " << GetTerminal(path, columns, rows)
           << "\nset output 'figure'\nset multiplot\n";
    for (size_t index = 0; index < m_panels.size(); ++index)
    {
        const MampPanel& panel = m_panels[index];
        const size_t row = index / columns;
        script << "reset\nset size " << 1.0 / columns << "," << 1.0 / rows << "\nset origin "
               << 1.0 * (index % columns) / columns << "," << 1 - (row + 1.0) / rows << "\n";
        Gnuplot plot;
        plot.SetTitle(Escape(panel.title));
        plot.SetLegend(Escape(panel.xLabel), Escape(panel.yLabel));
        plot.AppendExtra(GetAxisCommands(panel));
        for (size_t position = 0; position < panel.series.size(); ++position)
        {
            if (!panel.series[position].shades.empty())
            {
                AddShaded(plot, panel.series[position], position);
            }
            else if (!panel.series[position].points.empty())
            {
                AddSeries(plot, panel, position);
            }
        }
        plot.GenerateOutput(script);
    }
    script << "unset multiplot\n";

    const mamp::ExternalProgram gnuplot("gnuplot", "plotting");
    MampOutputFile::Save(gnuplot.GetPath("figure.gp"), script.str());
    const std::string drawn = gnuplot.GetPath("figure");
    gnuplot.Run({"--default-settings", "figure.gp"});
    // gnuplot ends well even if it could not write.
    const std::string bytes = mamp::Input::Peek(drawn).bytes;
    const std::string kind = mamp::GetExtension(path);
    const char* end = kind == "png" ? "IEND\xAE\x42\x60\x82" : (kind == "pdf" ? "%%EOF" : "</svg>");
    MampRequire(bytes.find(end, bytes.size() - std::min<size_t>(bytes.size(), 16)) !=
                    std::string::npos,
                "cannot plot to ",
                path,
                ": gnuplot's file ",
                drawn,
                " is cut short; the temporary folder may be full");
    MampOutputFile::Save(path, bytes);
}

} // namespace ns3
