# SPDX-License-Identifier: GPL-2.0-or-later
"""Tells the formats apart, and joins what they hold."""

import argparse
import pickle
import re
import zipfile
import zlib
from pathlib import Path
from typing import Optional

from . import tables, tracers
from .paths import BadInput, Paths, join

IN_FOLDERS = ["BS*_UE*.mat", "*.paths.*.p2m", "sionna_paths.pkl", "**/qdOutput.json",
              "**/Tx*Rx*.txt"]
DAMAGE = (ValueError, IndexError, TypeError, AttributeError, EOFError, pickle.UnpicklingError,
          zipfile.BadZipFile, zlib.error)


def list_files(path: Path) -> list[Path]:
    if path.name == "params.json":
        return [path.parent]
    if not path.is_dir() or (path / "params.json").exists():
        return [path]
    for pattern in IN_FOLDERS:
        if found := tracers.in_order(path.glob(pattern)):
            return found
    raise BadInput(f"{path} has neither params.json nor any of {', '.join(IN_FOLDERS)}")


def read_one(path: Path, options: argparse.Namespace) -> Optional[Paths]:
    is_qd = path.suffix == ".json" or re.fullmatch(r"Tx\d+Rx\d+", path.stem)
    is_sionna = path.suffix in (".pkl", ".pickle") or (
        path.suffix == ".npz" and "theta_t.npy" in zipfile.ZipFile(path).namelist())
    is_deepmimo3 = re.fullmatch(r"BS\d+_UE.*\.mat", path.name)
    is_table = not (is_qd or is_sionna or is_deepmimo3 or path.is_dir() or path.suffix == ".p2m")
    for name, applies in (("columns", is_table), ("site_places", is_table or is_qd),
                          ("user_places", is_table or is_qd), ("qd_site", is_qd),
                          ("polarisations", is_sionna)):
        if getattr(options, name) and not applies:
            raise BadInput(f"--{name.replace('_', '-')} is not for this format")
    if is_table:
        return tables.read_table(path, options)
    if is_qd:
        return tracers.read_qd(path, options)
    if is_sionna:
        return tracers.read_sionna(path, options)
    if is_deepmimo3:
        return tracers.read_deepmimo3(path)
    return tracers.read_deepmimo4(path) if path.is_dir() else tracers.read_insite(path)


def read(options: argparse.Namespace) -> Paths:
    parts = []
    for path in [path for given in options.inputs for path in list_files(given)]:
        if options.out.exists() and path.samefile(options.out):
            raise BadInput(f"--out would overwrite the input {path}; give it another name")
        try:
            part = read_one(path, options)
        except BadInput as error:
            raise BadInput(f"{path}: {error}") from None
        except KeyError as error:
            raise BadInput(f"{path} lacks {error}") from None
        except DAMAGE as error:
            raise BadInput(f"{path} is damaged, or of another format: {error}") from None
        parts += [part] if part else []
    columns = join([part.columns for part in parts])
    if len({(part.frequency, part.lacks_carrier_phase) for part in parts}) > 1:
        raise BadInput("the inputs differ in their frequency or their format")
    parts[0].columns = columns
    return parts[0]
