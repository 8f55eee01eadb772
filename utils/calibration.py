#!/usr/bin/env python3
"""Compare the coupling loss and geometry of wrapped networks with TR 38.901's formulas.

The formulas are worked out here in NumPy, without ns-3 or the module. For each case this runs
mamp-umi-throughput, prints percentiles of both, and fails if the distributions differ.
"""
import argparse
import pathlib
import subprocess
import sys
import tempfile
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
GHZ = 2.4
UE_HEIGHT = 1.5
NOISE_DBM = -174 + 10 * np.log10(51 * 360e3) + 7
REFERENCE_USERS = 40000


class Case(NamedTuple):
    scenario: str
    cells: int
    spacing: float
    power_dbm: float
    indoor: float


CASES = [
    Case("UMi", 7, 200, 44, 0),
    Case("UMi", 19, 200, 44, 0),
    Case("UMi", 7, 200, 30, 0.8),
    Case("UMa", 7, 500, 49, 0.8),
    Case("RMa", 7, 1732, 46, 0),
]


def drop_users(case: Case, rng: np.random.Generator) -> Array:
    """Return each user's distance to every site. Wrapped, any cell is like the central one."""
    rings = 1 if case.cells == 7 else 2
    axis = np.arange(-8, 9)
    grid = case.spacing * (axis[:, None] + axis * np.exp(1j * np.pi / 3)).ravel()
    grid = grid[np.abs(grid) < (rings + 2.1) * case.spacing]
    # Sites whose indices agree modulo the number of cells are copies of one another.
    row = np.rint(grid.imag / (case.spacing * np.sin(np.pi / 3)))
    site = (np.rint(grid.real / case.spacing - row / 2) + row * (3 * rings + 2)) % case.cells
    x, y = rng.uniform(-0.6 * case.spacing, 0.6 * case.spacing, (2, 2 * REFERENCE_USERS))
    distances = np.abs((x + 1j * y)[:, None] - grid)
    own = np.hypot(x, y)
    keep = (own <= distances.min(axis=1) + 1e-9) & (own >= (10 if case.scenario == "UMi" else 35))
    copies = [distances[keep][:, site == k].min(axis=1) for k in range(case.cells)]
    result: Array = np.stack(copies, axis=1)
    return result


def los_probability(scenario: str, d: Array) -> Array:
    """Table 7.4.2-1."""
    d = np.maximum(d, 10 if scenario == "RMa" else 18)
    urban = 18 / d + np.exp(-d / (36 if scenario == "UMi" else 63)) * (1 - 18 / d)
    result: Array = np.exp((10 - d) / 1000) if scenario == "RMa" else urban
    return result


def path_loss(scenario: str, d: Array, los: NDArray[np.bool_]) -> "tuple[Array, Array]":
    """Table 7.4.1-1: the mean, and the deviation of the shadowing."""
    height = {"UMi": 10, "UMa": 25, "RMa": 35}[scenario]
    d3 = np.hypot(d, height - UE_HEIGHT)
    log_d, log_f = np.log10(d3), np.log10(GHZ)
    if scenario == "RMa":
        knee = 2 * np.pi * height * UE_HEIGHT * GHZ / 0.3
        x = np.where(d <= knee, d3, knee)
        clear = (
            20 * np.log10(40 * np.pi * x * GHZ / 3) + 0.03 * 5**1.72 * np.log10(x)
            - 0.044 * 5**1.72 + 0.002 * np.log10(5) * x + 40 * np.log10(d3 / x)
        )
        blocked = (
            161.04 - 7.1 * np.log10(20) + 7.5 * np.log10(5)
            - (24.37 - 3.7 * (5 / height) ** 2) * np.log10(height)
            + (43.42 - 3.1 * np.log10(height)) * (log_d - 3) + 20 * log_f
            - 3.2 * np.log10(11.75 * UE_HEIGHT) ** 2 + 4.97
        )
        deviation = np.where(los, np.where(d <= knee, 4, 6), 8)
    else:
        micro = scenario == "UMi"
        start, slope, relief = (32.4, 21, 9.5) if micro else (28, 22, 9)
        knee = 4 * (height - 1) * (UE_HEIGHT - 1) * GHZ / 0.3
        far = 40 * log_d - relief * np.log10(knee**2 + (height - UE_HEIGHT) ** 2)
        clear = start + 20 * log_f + np.where(d <= knee, slope * log_d, far)
        blocked = (
            22.4 + 35.3 * log_d + 21.3 * log_f if micro else 13.54 + 39.08 * log_d + 20 * log_f
        )
        deviation = np.where(los, 4, 7.82 if micro else 6)
    return np.where(los, clear, np.maximum(clear, blocked)), deviation


def calculate(case: Case) -> "dict[str, Array]":
    rng = np.random.default_rng(1)
    d = drop_users(case, rng)
    users = (len(d), 1)
    # Table 7.4.3-3, with a depth for each link.
    indoors = rng.random(users) < case.indoor
    depth = indoors * rng.uniform(0, 25, d.shape)
    los = rng.random(d.shape) < los_probability(case.scenario, d - depth)
    loss, deviation = path_loss(case.scenario, d, los)
    loss += indoors * (20 + 0.5 * depth)
    loss += np.where(indoors, 7, deviation) * rng.normal(size=d.shape)
    power = 10 ** ((case.power_dbm - loss - NOISE_DBM) / 10)
    best = power.max(axis=1)
    geometry = 10 * np.log10(best / (power.sum(axis=1) - best + 1))
    return {"coupling_loss_db": loss.min(axis=1), "geometry_db": geometry}


def simulate(case: Case, users: int, flags: "list[str]") -> "dict[str, Array]":
    with tempfile.TemporaryDirectory() as directory:
        table = pathlib.Path(directory, "users.csv")
        command = (
            f"mamp-umi-throughput --scenario={case.scenario} --cells={case.cells} --wrapAround "
            f"--distance={case.spacing / 2} --txPower={case.power_dbm} --indoor={case.indoor} "
            f"--ues={users} --condition=auto --speed=0 --duration=1ms --warmUp=2ms "
            "--active=1 --parasitic=0 --bits=0 --samples=10 --baselines=none --progress=false"
        )
        run = str(pathlib.Path(__file__).with_name("run"))
        arguments = [run, *command.split(), f"--csv={table}", *flags]
        subprocess.run(arguments, check=True, stdout=subprocess.DEVNULL)
        header, *rows = (line.split(",") for line in table.read_text().splitlines())
    columns = ("coupling_loss_db", "geometry_db")
    return {name: np.array([float(row[header.index(name)]) for row in rows]) for name in columns}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other flags go to the program.")
    parser.add_argument("--users", type=int, default=2000, help="simulated in each case")
    options, flags = parser.parse_known_args()
    # Kolmogorov and Smirnov's distance, which equal distributions exceed once in a thousand.
    limit = 1.95 * np.sqrt(1 / options.users + 1 / REFERENCE_USERS)
    worst = 0.0
    for case in CASES:
        print(case)
        expected = calculate(case)
        for name, values in simulate(case, options.users, flags).items():
            shares = np.searchsorted(np.sort(expected[name]), np.sort(values)) / len(expected[name])
            distance = np.abs(shares - (np.arange(len(values)) + 0.5) / len(values)).max()
            worst = max(worst, distance)
            ours = np.percentile(values, [5, 50, 95]).round(1)
            theirs = np.percentile(expected[name], [5, 50, 95]).round(1)
            print(f"  {name:17} module {ours}  formulas {theirs}  distance {distance:.3f}")
    print(f"Percentiles are the 5th, 50th and 95th. The distance must be below {limit:.3f}.")
    return 0 if worst < limit else 1


if __name__ == "__main__":
    sys.exit(main())
