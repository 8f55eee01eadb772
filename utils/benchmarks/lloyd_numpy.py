"""Algorithm 1 for two actives as blocked matrix products, the baseline of the training benchmark.

Usage: lloyd_numpy.py MAX_ON BITS ITERATIONS, beside channels.npy and impedance.npy.
Writes seconds, gain in dB and peak megabytes to result.txt.
"""

import itertools
import resource
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
ACTIVE = 2
BLOCK = 1024
ON_LOAD = 80j
OFF_LOAD = -1000j


def make_beams(z: Array, max_on: int) -> Array:
    """Return U(b) of every state, whitened to unit accepted power."""
    parasitic = len(z) - ACTIVE
    states = [s for on in range(max_on + 1) for s in itertools.combinations(range(parasitic), on)]
    loads = np.full((len(states), parasitic), OFF_LOAD)
    for row, state in enumerate(states):
        loads[row, list(state)] = ON_LOAD
    loaded = z[ACTIVE:, ACTIVE:] + loads[:, :, None] * np.eye(parasitic)
    maps = np.zeros((len(states), len(z), ACTIVE), complex)
    maps[:, :ACTIVE] = np.eye(ACTIVE)
    maps[:, ACTIVE:] = -np.linalg.solve(loaded, z[None, ACTIVE:, :ACTIVE])
    lower = np.linalg.cholesky(adjoint(maps) @ z.real @ maps)
    return np.asarray(maps @ np.linalg.inv(adjoint(lower)))


def adjoint(matrices: Array) -> Array:
    return np.asarray(matrices.conj().swapaxes(-1, -2))


def assign(channels: Array, weights: Array) -> tuple[Array, float]:
    """Return each sample's best codeword, and the mean gain."""
    regions = np.empty(len(channels), int)
    total = 0.0
    for first in range(0, len(channels), BLOCK):
        block = slice(first, first + BLOCK)
        received = channels[block] @ weights.T
        gains = received.real**2 + received.imag**2
        regions[block] = gains.argmax(1)
        total += np.take_along_axis(gains, regions[block, None], 1).sum()
    return regions, total / len(channels)


def find_centroids(covariances: Array, beams: Array) -> Array:
    """Return the best weights for each region. U^H R U is linear in R, so it is one product."""
    count, size = covariances.shape[:2]
    rows, cols = np.triu_indices(size, 1)
    diagonal = np.arange(size)

    def flatten(hermitian: Array, scale: float) -> Array:
        upper = scale * hermitian[:, rows, cols]
        return np.hstack([hermitian[:, diagonal, diagonal].real, upper.real, upper.imag])

    flat = flatten(covariances, 2)
    best = np.full(count, -1.0)
    choice = np.zeros(count, int)
    for first in range(0, len(beams), BLOCK):
        u, v = beams[first:first + BLOCK, :, :1], beams[first:first + BLOCK, :, 1:]
        uu, vv, uv = u @ adjoint(u), v @ adjoint(v), u @ adjoint(v)
        forms = (uu + vv, uu - vv, uv + adjoint(uv), np.multiply(1j, uv - adjoint(uv)))
        mean, x, y, z = (flat @ flatten(form, 1).T for form in forms)
        values = mean + np.sqrt(x * x + y * y + z * z)
        top = values.max(1)
        choice = np.where(top > best, first + values.argmax(1), choice)
        best = np.maximum(best, top)
    chosen = beams[choice]
    vectors = np.linalg.eigh(adjoint(chosen) @ covariances @ chosen)[1]
    return np.asarray((chosen @ vectors[:, :, -1:])[:, :, 0])


def train(channels: Array, z: Array, max_on: int, bits: int, iterations: int) -> float:
    """Return the gain in dB. The start is the centroids of single samples, as in the module."""
    beams = make_beams(z, max_on)
    seeds = channels[np.random.default_rng(1).choice(len(channels), 2**bits, replace=False)]
    covariances = seeds.conj()[:, :, None] * seeds[:, None, :]
    regions, gain = assign(channels, find_centroids(covariances, beams))
    for _ in range(iterations):
        ends = np.cumsum(np.bincount(regions, minlength=2**bits))
        for region, members in enumerate(np.split(channels[np.argsort(regions)], ends[:-1])):
            if len(members) > 0:
                covariances[region] = adjoint(members) @ members
        regions, gain = assign(channels, find_centroids(covariances, beams))
    return float(10 * np.log10(2 * z[0, 0].real * gain))


def main() -> None:
    max_on, bits, iterations = (int(argument) for argument in sys.argv[1:])
    channels, z = np.load("channels.npy"), np.load("impedance.npy")[0]
    start = time.perf_counter()
    gain_db = train(channels, z, max_on, bits, iterations)
    seconds = time.perf_counter() - start
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
    Path("result.txt").write_text(f"{seconds} {gain_db} {megabytes}\n")


if __name__ == "__main__":
    main()
