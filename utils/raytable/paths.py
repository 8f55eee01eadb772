# SPDX-License-Identifier: GPL-2.0-or-later
"""The table of paths, and how it is written."""

import functools
import os
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Sequence

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[Any]

LIGHT = 299792458.0
SITE = ["tx_x", "tx_y", "tx_z"]
USER = ["rx_x", "rx_y", "rx_z"]
ANGLES = ["aod_azimuth_deg", "aod_zenith_deg", "aoa_azimuth_deg", "aoa_zenith_deg"]
OF_PATH = ["delay_s", "gain_db", "phase_deg", *ANGLES]
PAIRS = ["", "_theta_to_phi", "_phi_to_theta", "_phi_to_phi"]
OPTIONAL = [name for pair in PAIRS[1:] for name in (f"gain{pair}_db", f"phase{pair}_deg")]
NAMES = [*SITE, *USER, *OF_PATH, *OPTIONAL, "doppler_hz"]


class BadInput(Exception):
    """Input that cannot be converted, with the cause."""


@functools.lru_cache(maxsize=None)
def note(text: str) -> None:
    """Say something once."""
    print(f"note: {text}", file=sys.stderr)


@dataclass
class Paths:
    """A row for each path. One whose gain is not a number only says that its places exist."""

    columns: dict[str, Array]
    frequency: Optional[float] = None
    lacks_carrier_phase: bool = False
    statistical: bool = False

    def places(self, names: list[str]) -> Array:
        return np.stack([self.columns[name] for name in names], axis=1)

    def keep(self, rows: Array) -> None:
        self.columns = {name: values[rows] for name, values in self.columns.items()}


def of_users(site: Any, users: Any, values: dict[str, Any]) -> dict[str, Array]:
    """Make rows from arrays of users x paths, which are padded with gains that are no number."""
    users = np.asarray(users, float).reshape(-1, 3)
    grids = {name: np.asarray(grid, float).reshape(len(users), -1) for name, grid in values.items()}
    if grids["gain_db"].size == 0:
        grids = {name: np.full((len(users), 1), np.nan) for name in grids}
    kept = ~np.isnan(grids["gain_db"])
    kept[:, 0] |= ~kept.any(axis=1)
    user = np.nonzero(kept)[0]
    sites = np.broadcast_to(np.asarray(site, float).reshape(-1, 3), users.shape)
    return {**dict(zip(SITE, sites[user].T)), **dict(zip(USER, users[user].T)),
            **{name: grid[kept] for name, grid in grids.items()}, "link": user}


def join(parts: Sequence[dict[str, Array]]) -> dict[str, Array]:
    """Put rows together, with the numbers of their links kept apart."""
    if not parts:
        raise BadInput("the input has no paths")
    if any(part.keys() != parts[0].keys() for part in parts):
        raise BadInput("the inputs have different columns")
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    columns["link"] = columns["link"] * len(parts) + np.repeat(
        np.arange(len(parts)), [len(part["link"]) for part in parts])
    return columns


def number(rows: Array) -> tuple[Array, Array]:
    """Return the first of each kind of row, and each row's kind, in the order of appearance."""
    whole = np.ascontiguousarray(rows + 0.0).view(f"V{8 * rows.shape[1]}").ravel()
    _, first, kind = np.unique(whole, return_index=True, return_inverse=True)
    return np.sort(first), np.argsort(np.argsort(first))[kind]


def tidy(table: Paths, sites: Optional[list[float]]) -> Paths:
    """Keep the sites that were asked for, and each of their paths once."""
    if not np.isfinite(table.places(SITE + USER)).all():
        raise BadInput("a place is not a number")
    count = len(table.columns["link"])
    place = number(np.round(np.concatenate([table.places(SITE), table.places(USER)]), 4))[1]
    site, user = place[:count], place[count:]
    if sites and not set(sites) <= set(range(1, site.max() + 2)):
        raise BadInput(f"--sites must be from 1 to {site.max() + 1}")
    first, pair = number(np.stack([site, user], axis=1))
    is_first = table.columns["link"] == table.columns["link"][first][pair]
    is_once = np.zeros(count, bool)
    is_once[number(table.places([name for name in NAMES if name in table.columns]))[0]] = True
    has_path = ~np.isnan(table.columns["gain_db"])
    for kept, what in ((user > site.max(), "that end at a site"),
                       (is_first & is_once, "that repeat a path or a user's place")):
        if (has_path & ~kept).any():
            note(f"left out {(has_path & ~kept).sum()} rows {what}")
    table.keep((user > site.max()) & is_first & is_once & np.isin(site + 1, sites or site + 1))
    return table


def write(table: Paths, out: Path) -> None:
    names = [name for name in NAMES if name in table.columns]
    has_path = ~np.isnan(table.columns["gain_db"])
    if not has_path.any():
        raise BadInput("the input has no paths")
    if out.suffix not in (".csv", ".npz"):
        raise BadInput(f"{out} must end in .csv or .npz")
    for name in OF_PATH[:1] + ANGLES:
        if not np.isfinite(table.columns[name][has_path]).all():
            raise BadInput(f"{name} is not a number on some paths")
    rows = table.places(names)
    rows[~has_path, len(SITE + USER):] = np.nan
    # A failure must leave any older table whole.
    temporary = out.with_name(f".{out.name}.{os.getpid()}")
    try:
        with open(temporary, "wb") as file:
            if out.suffix == ".npz":
                arrays: dict[str, Any] = dict(zip(names, rows.T), frequency=table.frequency)
                np.savez(file, **arrays)
            else:
                model = "# model: statistical\n" if table.statistical else ""
                header = f"# frequency: {table.frequency:.12g}\n{model}{','.join(names)}"
                np.savetxt(file, rows, "%.12g", ",", header=header, comments="")
        temporary.replace(out)
    finally:
        temporary.unlink(missing_ok=True)
    sites, users = (len(number(table.places(end))[0]) for end in (SITE, USER))
    print(f"{out}: {has_path.sum()} paths from {sites} site(s) to {users} user(s) "
          f"at {(table.frequency or 0) / 1e9:g} GHz")
