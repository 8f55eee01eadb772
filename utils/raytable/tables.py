# SPDX-License-Identifier: GPL-2.0-or-later
"""Reads any table with a row for each path."""

import argparse
import re
from pathlib import Path
from typing import Optional

import numpy as np

from .files import read_arrays, read_lines, read_places, split, to_numbers
from .paths import NAMES, OF_PATH, SITE, USER, Array, BadInput, Paths

KNOWN = [*NAMES, "site", "user", "frequency"]


def read_text(path: Path) -> tuple[dict[str, Array], Array, dict[str, str]]:
    """Return the columns by their names or numbers, each row's block, and the notes."""
    header: list[str] = []
    notes = {}
    rows: list[list[float]] = []
    blocks = []
    block = 0
    for count, line in enumerate(read_lines(path), 1):
        row = to_numbers(line)
        if found := re.match(r'"?#\s*(\w+)\s*[:=]\s*([^;,"]*)', line):
            notes[found[1].lower()] = found[2].strip()
        elif row is not None:
            if rows and len(row) != len(rows[0]):
                raise BadInput(f"line {count} has {len(row)} numbers, and not {len(rows[0])}")
            rows.append(row)
            blocks.append(block)
        elif not rows and len(split(line)) >= len(OF_PATH):
            header = split(line.lstrip("# "))
        elif line.strip(" \t,;") and not line.startswith("#"):
            if rows and len(split(line)) >= len(OF_PATH):
                raise BadInput(f"line {count} has a cell that is no number")
            block += bool(rows) or line.strip().startswith("<")
    if not rows:
        raise BadInput("it has no row of numbers, and is no format that this command knows")
    names = header if len(header) == len(rows[0]) else map(str, range(len(rows[0])))
    # The last entry is the last block, which may have no rows.
    return dict(zip(names, np.array(rows).T)), np.array([*blocks, block]), notes


def read_stored(path: Path) -> dict[str, Array]:
    arrays = {name: np.squeeze(value) for name, value in read_arrays(path).items()}
    matrices = [value for value in arrays.values() if value.ndim == 2]
    if len(matrices) == 1 and matrices[0].shape[1] >= len(OF_PATH):
        scalars = {name: value for name, value in arrays.items() if value.ndim == 0}
        return {**{str(k): column for k, column in enumerate(matrices[0].T)}, **scalars}
    return {name: value for name, value in arrays.items() if value.ndim < 2}


def rename(found: dict[str, Array], wanted: Optional[str]) -> dict[str, Array]:
    words = [word.strip() for word in wanted.split(",")] if wanted else []
    theirs = [name for name, value in found.items() if value.ndim == 1]
    if not words and theirs == [str(k) for k in range(len(SITE + USER + OF_PATH))]:
        words = SITE + USER + OF_PATH
    pairs = [(name.lower(), name) for name in found if name.lower() in KNOWN]
    if any("=" in word for word in words):
        chosen = [(word.partition("=")[0], word.partition("=")[2]) for word in words]
        pairs = [pair for pair in pairs if pair[1] not in dict(chosen).values()] + chosen
    elif words:
        if len(words) != len(theirs):
            raise BadInput(f"it has {len(theirs)} columns, but --columns names {len(words)}")
        pairs = [pair for pair in pairs if pair[1] not in theirs] + list(zip(words, theirs))
    for ours, name in pairs:
        if ours not in [*KNOWN, "-"]:
            raise BadInput(f"--columns has {ours}, which is none of {', '.join(KNOWN)}")
        if name not in found:
            raise BadInput(f"it has no column {name}, only {', '.join(found)}")
    return {ours: found[name].astype(float) for ours, name in pairs if ours != "-"}


def look_up(places: Array, numbers: Array, what: str) -> Array:
    """Return the row of some places for each number, where those count from 0 or from 1."""
    whole = (numbers == np.round(numbers)).all()
    starts = [start for start in (0, 1)
              if whole and start <= numbers.min() and numbers.max() < len(places) + start]
    if len(starts) != 1:
        raise BadInput(f"the column {what} must number the {len(places)} places, and show whether "
                       "it counts from 0 or 1 by having the first or the last")
    return np.asarray(numbers - starts[0], int)


def read_table(path: Path, options: argparse.Namespace) -> Paths:
    notes: dict[str, str] = {}
    blocks = np.zeros(1, int)
    if path.suffix in (".npy", ".npz", ".mat"):
        found = read_stored(path)
    else:
        found, blocks, notes = read_text(path)
    columns = rename(found, options.columns)
    for name in OF_PATH:
        if name not in columns:
            raise BadInput(f"it has no column {name}; name its columns with --columns")
    count = columns["delay_s"].size
    stated = re.fullmatch(r"([\d.e+]+) *([kmgt]?)(hz)?", notes.get("frequency", "").lower())
    frequency = float(stated[1]) * 1e3 ** " kmgt".index(stated[2] or " ") if stated else None
    if "frequency" in columns:
        frequency = float(np.nanmax(columns.pop("frequency")))
    columns = {name: np.broadcast_to(value, count) for name, value in columns.items()}
    columns["link"] = np.zeros(count, int)

    if options.user_places:
        users = read_places(options.user_places)
        if "user" in columns:
            user = look_up(users, columns["user"], "user")
        else:
            # A mark may stand between users, after each or before each.
            user = blocks[:-1] - (blocks[-1] == len(users) and blocks[-2] == len(users))
            if blocks[-1] + 1 - len(users) not in (0, 1) or user.size != count or user.min() < 0:
                raise BadInput(f"it has the paths of {blocks[-1] + 1} users, "
                               f"but {options.user_places} has {len(users)} places")
        silent = np.setdiff1d(np.arange(len(users)), user)
        order = np.argsort(np.concatenate([user, silent]), kind="stable")
        columns = {name: np.concatenate([value, np.full(
            len(silent), value[0] if name in ("site", *SITE) else np.nan)])[order]
            for name, value in columns.items()}
        columns["link"] = np.concatenate([user, silent])[order]
        columns.update(zip(USER, users[columns["link"]].T))
    if options.site_places:
        sites = read_places(options.site_places)
        if "site" in columns:
            site = look_up(sites, columns["site"], "site")
        elif len(sites) in (1, len(options.inputs)):
            site = np.full(len(columns["link"]), options.inputs.index(path) % len(sites))
        else:
            raise BadInput(f"{len(sites)} sites need a column site, or an input for each")
        columns.update(zip(SITE, sites[site].T))
    for name in SITE + USER:
        if name not in columns:
            raise BadInput(f"it has no column {name}; give --site-places and --user-places")
    return Paths({name: columns[name] for name in [*NAMES, "link"] if name in columns}, frequency,
                 statistical=notes.get("model") == "statistical")
