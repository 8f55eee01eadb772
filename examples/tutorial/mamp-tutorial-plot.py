#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-or-later
"""Step 6 of doc/tutorial.rst: draw a campaign's merged table for a paper. It needs no ns-3."""

# Debian 12's matplotlib has no type annotations.
# mypy: disable-error-code="import"

import argparse
import csv
import math
import sys

import matplotlib
from matplotlib.figure import Figure

# The column of the table along x, and that of each panel, with their labels.
X, X_LABEL = "txPower", "Transmit power (dBm)"
PANELS = {"cell_mbps": "Cell throughput (Mbit/s)", "mbit_per_joule": "Energy efficiency (Mbit/J)"}
# Each array's name in the legend, colour, marker and dashes. The last two tell them apart in grey.
LOOKS = {
    "mamp": ("MAMP, 16 PIN diodes", "#000000", "o", "-"),
    "hybrid-16": ("Hybrid, 16 phase shifters", "#D55E00", "s", "--"),
    "active-16": ("16 fully active", "#0072B2", "^", "-."),
    "active-2": ("2 fully active", "#009E73", "D", ":"),
}
NUMBERS = [X, "runs", *PANELS, *(f"{column}_ci95" for column in PANELS)]
Curves = dict[str, list[dict[str, float]]]


def read(path: str) -> Curves:
    """Return each array's rows in the order of x, or raise ValueError with the reason."""
    curves: Curves = {}
    with open(path, newline="", encoding="utf-8") as file:
        table = csv.DictReader(file, restval="")
        for column in ["array", *NUMBERS]:
            if column not in (table.fieldnames or []):
                raise ValueError(f"no column {column}; check the settings and MAMP_MERGE")
        for cells in table:
            line, array = f"line {table.line_num}", cells["array"]
            if cells["runs"] == "1":
                raise ValueError(f"{line} has one run, but an interval needs at least two")
            if array not in LOOKS:
                raise ValueError(f"{line} has the array '{array}'; add it to LOOKS in this script")
            row = {}
            for column in NUMBERS:
                try:
                    row[column] = float(cells[column])
                except ValueError:
                    row[column] = math.nan
                if not math.isfinite(row[column]):
                    raise ValueError(f"{line}: {column} is '{cells[column]}', not a number")
            if any(other[X] == row[X] for other in curves.setdefault(array, [])):
                raise ValueError(f"{line} repeats {array} at one {X}; vary only that setting")
            curves[array].append(row)
    if not curves:
        raise ValueError("there are no rows")
    return {name: sorted(curves[name], key=lambda r: r[X]) for name in LOOKS if name in curves}


def draw(curves: Curves, prefix: str) -> None:
    """Write PREFIX.pdf and PREFIX.png, as wide as a page of two columns."""
    matplotlib.rcParams.update({"font.size": 8, "pdf.fonttype": 42})  # journals refuse type 3
    figure = Figure(figsize=(7, 3), constrained_layout=True)
    rows = [row for curve in curves.values() for row in curve]
    xs = sorted({row[X] for row in rows})
    for number, (column, label) in enumerate(PANELS.items(), start=1):
        axes = figure.add_subplot(1, len(PANELS), number)
        for k, (array, curve) in enumerate(curves.items()):
            name, colour, marker, dashes = LOOKS[array]
            shift = 0.014 * (xs[-1] - xs[0]) * (k - (len(curves) - 1) / 2)  # keeps the bars apart
            axes.errorbar(
                [row[X] + shift for row in curve],
                [row[column] for row in curve],
                yerr=[row[f"{column}_ci95"] for row in curve],
                label=name, color=colour, marker=marker, linestyle=dashes, markerfacecolor="white",
                markersize=4, linewidth=1, elinewidth=0.6, capsize=1.5,
            )
        axes.set(xlabel=X_LABEL, ylabel=label, xticks=xs, ylim=(0, None))
        axes.grid(color="0.9")
    figure.axes[0].legend(loc="lower right", handlelength=3.5)
    runs = " or ".join(f"{count:g}" for count in sorted({row["runs"] for row in rows}))
    figure.supxlabel(
        f"Means of {runs} independent runs, with 95 % confidence intervals (Student's t). "
        "Points are shifted sideways for legibility.",
        fontsize=7,
    )
    for suffix in ("pdf", "png"):
        figure.savefig(f"{prefix}.{suffix}", dpi=150)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", help="the merged.csv of utils/campaign")
    parser.add_argument("prefix", help="write PREFIX.pdf and PREFIX.png")
    arguments = parser.parse_args()
    try:
        draw(read(arguments.table), arguments.prefix)
    except (ValueError, csv.Error) as error:
        sys.exit(f"error: {arguments.table}: {error}")
    except OSError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
