# SPDX-License-Identifier: GPL-2.0-or-later
"""Reads what DeepMIMO, Wireless InSite, Q-D and Sionna save."""

import argparse
import json
import re
from pathlib import Path
from typing import Any, Iterator, Optional

import numpy as np

from .files import read_arrays, read_lines, read_pickle, read_places, to_numbers
from .paths import ANGLES, LIGHT, OF_PATH, PAIRS, Array, BadInput, Paths, join, note, of_users

ARRIVAL_FIRST = [*ANGLES[2:], *ANGLES[:2]]


def in_order(paths: Iterator[Path]) -> list[Path]:
    return sorted(paths, key=lambda path: [int(n) for n in re.findall(r"\d+", path.name)])


def pad(links: list[Array], names: list[str]) -> dict[str, Array]:
    """Turn an array of quantities x paths for each user into one of users x paths for each."""
    grid = np.full((len(names), len(links), max(link.shape[1] for link in links)), np.nan)
    for user, link in enumerate(links):
        if link.size:
            grid[:, user, :link.shape[1]] = link[:len(names)]
    return dict(zip(names, grid))


def read_deepmimo3(path: Path) -> Paths:
    beside = path.with_name("params.mat")
    params = read_arrays(beside) if beside.exists() else {}
    if "transmit_power" not in params:
        note(f"{beside} does not give the traced power, so --power must take it out")
    data = read_arrays(path)
    if "channels_VV" in data:
        note("of DeepMIMO's polarisations, only VV is taken")
    cells = data["channels_VV" if "channels_VV" in data else "channels"].ravel()
    links = [np.atleast_2d(cell["p"][0, 0]) for cell in cells]
    values = pad(links, ["phase_deg", "delay_s", "gain_db", *ARRIVAL_FIRST])
    values["gain_db"] -= float(np.ravel(params.get("transmit_power", 0))[0])
    if "tx_loc" in data:
        site = data["tx_loc"].ravel()
    else:
        station = path.name.split("_")[0]
        site = read_arrays(path.with_name(f"{station}_BS.mat"))["rx_locs"][int(station[2:]) - 1]
    return Paths(of_users(site[:3], data["rx_locs"][:, :3], values),
                 float(np.ravel(params.get("carrier_freq", 0))[0]))


def read_deepmimo4(folder: Path) -> Paths:
    params = json.loads((folder / "params.json").read_text("utf-8-sig"))["rt_params"]
    names = dict(zip(["delay", "power", "phase", "aod_az", "aod_el", "aoa_az", "aoa_el"], OF_PATH))
    parts = []
    for path in in_order(folder.glob("power_t*")):
        def load(quantity: str) -> Array:
            arrays = read_arrays(path.with_name(path.name.replace("power", quantity, 1)))
            return np.asarray(arrays.get(quantity, next(iter(arrays.values()))), float)

        values = {name: load(quantity) for quantity, name in names.items()}
        if values["gain_db"].ndim > 2:
            raise BadInput(f"{path.name} has several antennas; trace one at each end")
        parts.append(of_users(load("tx_pos"), load("rx_pos"), values))
    return Paths(join(parts), params.get("frequency"),
                 "sionna" in params.get("raytracer_name", "").lower())


def read_insite(path: Path) -> Paths:
    lines = ((count, line) for count, line in enumerate(read_lines(path), 1)
             if line.strip() and not line.startswith("#"))

    def take(*widths: int) -> list[float]:
        count, line = next(lines, (0, ""))
        row = to_numbers(line.replace("\t", " ")) or []
        if count == 0 or len(row) not in widths:
            raise BadInput(f"line {count} is damaged" if count else "it is cut short")
        return row

    sites, users, links = [], [], []
    receivers = int(take(1)[0])
    is_old = False
    for _ in range(receivers):
        rows = []
        count = int(take(2)[1])
        for first in range(count):
            if first == 0:
                take(3)
            row = take(8, 9)
            is_old = len(row) == 8
            rows.append(row[2:3] + [0] * is_old + row[3:])
            take(0)
            points = [take(3) for _ in range(int(row[1]) + 2)]
        if rows:
            sites.append(points[0])
            users.append(points[-1])
            links.append(np.array(rows).T)
    if next(lines, None) or not links:
        raise BadInput("it has more receivers than it says" if links else "it has no paths")
    if len(links) < receivers:
        note(f"{path.name}: {receivers - len(links)} receivers have no paths, and so no place. "
             "They are left out, and will not count as outage")
    if is_old:
        note(f"{path.name} has no phases, so each path gets only that of its delay")
    values = pad(links, ["gain_db", "phase_deg", "delay_s", *ANGLES[::-1]])
    return Paths(of_users(sites, users, values), None, is_old)


QD_KEYS = ["Delay", "Gain", "Phase", "AODEL", "AODAZ", "AOAEL", "AOAAZ"]
QD_NAMES = [*OF_PATH[:3], ANGLES[1], ANGLES[0], ANGLES[3], ANGLES[2]]


def list_qd_pairs(path: Path) -> Iterator[tuple[int, int, list[Array]]]:
    """Yield the sender, the receiver, and quantities x paths for each time."""
    lines = [line for line in read_lines(path) if line.strip()]
    if pair := re.fullmatch(r"Tx(\d+)Rx(\d+)", path.stem):
        times = []
        while lines:
            count = int(lines.pop(0))
            rows = [to_numbers(lines.pop(0).rstrip(", ")) for _ in QD_KEYS if count]
            times.append(np.array(rows, float).reshape(len(QD_KEYS), count))
        yield int(pair[1]), int(pair[2]), times
        return
    for entry in map(json.loads, lines):
        if entry.get("PAA_TX") or entry.get("PAA_RX"):
            continue
        # MATLAB writes a matrix of one row, or of one column, as a plain list.
        is_flat = not any(isinstance(each, list) for each in np.atleast_1d(
            np.array(entry["Delay"], object)))
        grids = [[entry[key]] if is_flat else entry[key] for key in QD_KEYS]
        yield entry["TX"], entry["RX"], [
            np.array([np.ravel(np.array(each, float)) for each in time]) for time in zip(*grids)]


def find_beside(path: Path, name: str) -> Optional[Path]:
    """Look for one of Q-D's files, whose paths lie three folders below its scenario."""
    folders = list(path.resolve().parents)[:4]
    tried = (folder / inner / name for folder in folders for inner in ("", "Input", "Visualizer"))
    return next((each for each in tried if each.exists()), None)


def find_qd_places(path: Path, node: int) -> Optional[Array]:
    if listed := find_beside(path, "NodePositions.json"):
        for entry in map(json.loads, filter(str.strip, read_lines(listed))):
            if entry["Node"] == node:
                return np.array(entry["Position"], float).reshape(-1, 3)
    own = find_beside(path, f"NodePosition{node}.dat")
    return read_places(str(own)) if own else None


def follow_direct(times: list[Array], site: Array) -> Array:
    """Return the end of each time's direct path; not a number where there is none."""
    users = np.full((len(times), 3), np.nan)
    for time, link in enumerate(times):
        if link.size:
            delay, _, _, *angles = link[:, link[0].argmin()]
            out, back = (np.array([np.sin(z) * np.cos(a), np.sin(z) * np.sin(a), np.cos(z)])
                         for z, a in np.radians(angles).reshape(2, 2))
            users[time] = LIGHT * delay * out if np.linalg.norm(out + back) < 1e-3 else np.nan
    return np.asarray(users + site)


def read_qd(path: Path, options: argparse.Namespace) -> Optional[Paths]:
    parts = []
    for sender, receiver, times in list_qd_pairs(path):
        if sender != options.qd_site:
            continue
        site, users = (read_places(given) if given else find_qd_places(path, node) for given, node
                       in ((options.site_places, sender), (options.user_places, receiver)))
        site = np.zeros((1, 3)) if site is None else site
        if users is None:
            users = follow_direct(times, site)
            note(f"found no places of node {receiver}, so they follow from its direct paths, which "
                 f"it has at {np.isfinite(users[:, 0]).sum()} of {len(times)} times")
        if {len(site), len(users)} - {1, len(times)}:
            raise BadInput(f"it has {len(times)} times, but {len(site)} places of the site "
                           f"and {len(users)} of node {receiver}")
        values = pad(times, QD_NAMES)
        values["phase_deg"] = np.degrees(values["phase_deg"])
        rows = of_users(site, np.broadcast_to(users, (len(times), 3)), values)
        parts.append({name: column[~np.isnan(rows["rx_x"])] for name, column in rows.items()})
    settings = find_beside(path, "paraCfgCurrent.txt")
    stated = re.search(r"carrierFrequency\s+(\S+)", settings.read_text() if settings else "")
    return Paths(join(parts), float(stated[1]) if stated else None, True) if parts else None


def of_sionna_batch(batch: dict[str, Any], is_polarised: bool) -> list[dict[str, Array]]:
    a = np.asarray(batch["a"])
    a = a if np.iscomplexobj(a) else a[0] + 1j * a[1]
    is_old = a.ndim == 7  # with axes for the batch and for time
    a = a[0, ..., 0] if is_old else a
    users, _, sites, _, count = a.shape
    if is_polarised and a.shape[1:4:2] != (2, 2):
        raise BadInput("--polarisations needs two antennas at each end")
    if not is_polarised and a.shape[1] * a.shape[3] > 1:
        note("only the first antenna at each end is taken; see --polarisations")

    def of_paths(name: str) -> Array:
        grid = np.asarray(batch[name])[0] if is_old else np.asarray(batch[name])
        return np.reshape(grid[:, 0, :, 0] if grid.ndim == 5 else grid, (users, sites, count))

    def of_places(ends: int, *names: str) -> list[Array]:
        """Return each way to read them: Sionna 1 has x, y and z first, and its exporter last."""
        name = next((name for name in names if name in batch), None)
        if not name:
            raise BadInput(f"it lacks the places, paths.{names[0]}")
        grid = np.atleast_2d(np.asarray(batch[name], float))
        return [way[::len(way) // ends] for way in (grid, grid.T)
                if way.shape[1] == 3 and len(way) % ends == 0]

    delay = of_paths("tau")
    valid = (delay >= 0) & (np.abs(a[:, :1 + is_polarised, :, :1 + is_polarised]) > 0).any((1, 3))
    valid &= of_paths("valid").astype(bool) if "valid" in batch else True
    flight = LIGHT * np.where(valid, delay, np.inf).min(axis=2, initial=np.inf)
    sources, targets = min(
        ((s, t) for s in of_places(sites, "sources", "src_positions")
         for t in of_places(users, "targets", "tgt_positions")),
        key=lambda way: float(np.abs(np.linalg.norm(way[1][:, None] - way[0], axis=2)
                                     - flight)[np.isfinite(flight)].sum()))
    values = {"delay_s": delay}
    for ours, name in zip(ANGLES, ["phi_t", "theta_t", "phi_r", "theta_r"]):
        values[ours] = np.degrees(of_paths(name).astype(float))
    for pair, (rx, tx) in zip(PAIRS[:4 if is_polarised else 1], [(0, 0), (1, 0), (0, 1), (1, 1)]):
        with np.errstate(divide="ignore"):
            values[f"gain{pair}_db"] = np.where(valid, 20 * np.log10(abs(a[:, rx, :, tx])), np.nan)
        values[f"phase{pair}_deg"] = np.angle(a[:, rx, :, tx], deg=True)
    return [of_users(sources[site], targets, {name: grid[:, site] for name, grid in values.items()})
            for site in range(sites)]


def read_sionna(path: Path, options: argparse.Namespace) -> Paths:
    saved = read_arrays(path) if path.suffix == ".npz" else read_pickle(path)
    batches = saved if isinstance(saved, list) else [saved]
    beside = path.with_name("sionna_rt_params.pkl")
    stated = batches[0].get("frequency", read_pickle(beside)["frequency"] if beside.exists() else 0)
    parts = [part for batch in batches for part in of_sionna_batch(batch, options.polarisations)]
    return Paths(join(parts), float(np.ravel(stated)[0]), True)
