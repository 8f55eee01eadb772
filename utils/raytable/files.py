# SPDX-License-Identifier: GPL-2.0-or-later
"""Opens text, NumPy, MATLAB and pickled files, whatever they hold."""

import importlib
import pickle
import re
from pathlib import Path
from typing import Any, Optional

import numpy as np

from .paths import Array, BadInput

# A pickle can run any code that it names. These are all that NumPy's arrays need.
OF_ARRAYS = {"_reconstruct", "ndarray", "dtype", "scalar", "_frombuffer"}


class ArrayUnpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        is_numpy = module.split(".")[0] == "numpy" and name in OF_ARRAYS
        if not is_numpy and (module, name) not in (("_codecs", "encode"), ("builtins", "complex")):
            raise BadInput(f"the pickle holds a {module}.{name}; save plain NumPy arrays")
        try:
            return super().find_class(module, name)
        except ImportError:  # NumPy 2 has renamed its core
            return super().find_class(module.replace("._core", ".core"), name)


def read_pickle(path: Path) -> Any:
    with open(path, "rb") as file:
        return ArrayUnpickler(file).load()


def read_arrays(path: Path) -> dict[str, Any]:
    """Return the variables of a .npy, .npz or .mat file; a plain .npy has one with no name."""
    if path.suffix == ".mat":
        try:
            loaded = importlib.import_module("scipy.io").loadmat(path)
        except ImportError:
            raise BadInput("reading .mat files needs SciPy") from None
        except NotImplementedError:
            raise BadInput("SciPy cannot read MATLAB's -v7.3; save it with -v7") from None
        return {name: value for name, value in loaded.items() if not name.startswith("__")}
    data = np.load(path)
    if not isinstance(data, np.ndarray):
        return dict(data)
    return {name: data[name] for name in data.dtype.names} if data.dtype.names else {"": data}


def read_lines(path: Path) -> list[str]:
    data = path.read_bytes()
    is_wide = data[:2] in (b"\xff\xfe", b"\xfe\xff")
    return data.decode("utf-16" if is_wide else "utf-8-sig", "replace").splitlines()


def split(line: str) -> list[str]:
    """Return the cells of a line. Semicolons and tabs between them allow decimal commas."""
    if ";" in line or ("\t" in line and ",\t" not in line):
        cells = re.split("[;\t]", line.replace(",", "."))
    else:
        cells = line.split("," if "," in line else None)
    return [cell.strip().strip('"') for cell in cells]


def to_numbers(line: str) -> Optional[list[float]]:
    """Return the numbers of a line; None if it has anything else, or nothing."""
    cells = split(line)
    try:
        return [float(cell or "nan") for cell in cells] if any(cells) else None
    except ValueError:
        return None


def read_places(text: str) -> Array:
    """Return x, y and z from a file with a place on each line, or from X,Y,Z."""
    path = Path(text)
    if path.suffix in (".npy", ".npz", ".mat"):
        rows = np.atleast_2d(next(iter(read_arrays(path).values()))).tolist()
    else:
        lines = [text] if to_numbers(text) else read_lines(path)
        rows = [to_numbers(line) for line in lines if line.strip()]
        while rows and rows[0] is None:  # titles
            del rows[0]
    for count, row in enumerate(rows or [None], 1):
        if row is None or len(row) != 3:
            raise BadInput(f"place {count} of {text} is not three numbers")
    return np.array(rows, float)
