# SPDX-License-Identifier: GPL-2.0-or-later
"""Brings paths to the table's units, senses and antennas."""

import argparse

import numpy as np

from .paths import PAIRS, Array, BadInput, Paths

SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}


def antenna_db(kind: str, azimuth: Array, zenith: Array) -> Array:
    theta = np.radians(np.clip(zenith, 1e-3, 180 - 1e-3))
    gain = np.ones_like(theta)
    if kind == "half-wave":
        gain = 1.6409 * (np.cos(np.pi / 2 * np.cos(theta)) / np.sin(theta)) ** 2
    elif kind == "short-dipole":
        gain = 1.5 * np.sin(theta) ** 2
    elif kind == "tr38901":  # Table 7.3-1
        off = ((azimuth + 180) % 360 - 180) ** 2 + (zenith - 90) ** 2
        gain = 10 ** ((8 - np.minimum(12 * off / 65 ** 2, 30)) / 10)
    return np.asarray(10 * np.log10(gain))


def correct_angles(columns: dict[str, Array], options: argparse.Namespace) -> None:
    if len(options.turn) > 2:
        raise BadInput("--turn takes one angle, or two")
    scale = 180 / np.pi if options.radians else 1
    ends = ["aod", "aoa"]
    given = [(columns[f"{end}_azimuth_deg"], columns[f"{end}_zenith_deg"]) for end in ends]
    for end, (azimuth, zenith), turn in zip(ends, given[::-1 if options.swap_angles else 1],
                                            options.turn * 2):
        azimuth = azimuth * (-scale if options.clockwise else scale) + turn
        zenith = 90 - zenith * scale if options.elevation else zenith * scale
        if end == "aoa" and options.forward_arrival:
            azimuth, zenith = azimuth + 180, 180 - zenith
        if (np.abs(zenith - 90) > 90.001).any():
            raise BadInput(f"{end}_zenith_deg is not from 0 to 180; "
                           "see --elevation, --radians and --columns")
        columns[f"{end}_azimuth_deg"] = (azimuth + 180) % 360 - 180
        columns[f"{end}_zenith_deg"] = zenith


def correct(table: Paths, options: argparse.Namespace) -> Paths:
    table.frequency = options.frequency or table.frequency
    if not table.frequency:
        raise BadInput("the input does not say its frequency; give --frequency")
    if options.add_carrier_phase and table.lacks_carrier_phase:
        raise BadInput("--add-carrier-phase would add it twice: this format always gets it")
    columns = table.columns
    columns["delay_s"] = columns["delay_s"] * SECONDS[options.delay_unit]
    correct_angles(columns, options)
    # Some tracers pad with zeros.
    is_padding = (columns["delay_s"] == 0) & (columns["gain_db"] == 0)
    columns["gain_db"] = np.where(is_padding, np.nan, columns["gain_db"])
    built_in = options.power + sum(
        antenna_db(kind, columns[f"{end}_azimuth_deg"], columns[f"{end}_zenith_deg"])
        for kind, end in ((options.tx_antenna, "aod"), (options.rx_antenna, "aoa")))
    lacks_phase = options.add_carrier_phase or table.lacks_carrier_phase
    carrier = -360 * table.frequency * columns["delay_s"] if lacks_phase else 0
    scale = (180 / np.pi if options.phase_radians else 1) * (-1 if options.conjugate else 1)
    for gain, phase in ((f"gain{pair}_db", f"phase{pair}_deg") for pair in PAIRS):
        if gain in columns:
            columns[gain] = columns[gain] - np.nan_to_num(built_in)
            columns[phase] = (columns[phase] * scale + carrier + 180) % 360 - 180
            if (columns[gain] > 0).any():
                raise BadInput(f"{gain} reaches {np.nanmax(columns[gain]):g}, which is more than "
                               "was sent; it must be in dB, and --power takes out the sender's")
    if options.swap_ends:
        for ours, theirs in (("tx_", "rx_"), ("aod_", "aoa_"), ("theta_to_phi", "phi_to_theta")):
            table.columns = {name.replace(ours, theirs) if ours in name
                             else name.replace(theirs, ours): values
                             for name, values in table.columns.items()}
    return table
