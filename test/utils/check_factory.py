# SPDX-License-Identifier: GPL-2.0-or-later
"""Usage: check_factory.py FOLDER

Holds each user's SNR on the link to a sum over the paths of Wireless InSite's factory, as they are
in its own files. .ci/check-references runs this in an empty directory.
"""

import subprocess
import sys
from pathlib import Path

import numpy as np

UTILS = Path(__file__).resolve().parents[2] / "utils"
FOLDER = Path(sys.argv[1])
PLACES = np.loadtxt(FOLDER / "UE_pos.txt", skiprows=1)
ELEMENTS = np.array([(-0.35, 0), (0.35, 0), (-0.3, 0.2), (0, -0.15), (0.5, 0.15), (0.1, 0.3)])


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stderr


def sum_snr_db(text, weights, blocks):
    # These gains have the dipoles of both ends in them, so no pattern is applied here.
    phase, delay, power, _, _, azimuth, elevation = np.array(text.split(), float).reshape(-1, 7).T
    azimuth, elevation = np.radians([azimuth, elevation])
    ways = np.cos(elevation) * [np.cos(azimuth), np.sin(azimuth)]
    gains = 10 ** (power / 20) * np.exp(1j * np.radians(phase))
    offsets = 360e3 * (np.arange(blocks) - (blocks - 1) / 2)
    steering = np.exp(2j * np.pi * ELEMENTS[:len(weights)] @ ways)
    h = gains * np.exp(-2j * np.pi * np.outer(offsets, delay)) @ steering.T
    noise_dbm = -174 + 7 + 10 * np.log10(360e3 * blocks)
    return 10 + 10 * np.log10((abs(h @ weights) ** 2).mean(axis=0).max()) - noise_dbm


def find_worst_db(elements, blocks):
    Path("elements.csv").write_text("x_wavelengths,y_wavelengths,role\n" + "".join(
        f"{x},{y},{'active' if k < 2 else 'parasitic'}\n"
        for k, (x, y) in enumerate(ELEMENTS[:elements])))
    array = ["--geometry=elements.csv", "--rays=factory.csv"]
    said = run(UTILS / "run", "mamp-train-codebook", *array, "--bits=3", "--out=book.csv",
               "--exportBeams=beams.csv")
    assert "warning" not in said, said
    run(UTILS / "run", "mamp-umi-throughput", *array, "--codebook=book.csv", "--baselines=none",
        f"--ues={len(PLACES)}", f"--resourceBlocks={blocks}", "--duration=20ms", "--csv=users.csv",
        "--ns3::MampGnbNetDevice::ReportEfficiency=0")
    beams, users = (np.genfromtxt(name, delimiter=",", names=True)
                    for name in ("beams.csv", "users.csv"))
    weights = np.array([beams[f"w{n}_re"] + 1j * beams[f"w{n}_im"] for n in range(1, elements + 1)])
    np.testing.assert_allclose(np.c_[users["x_m"], users["y_m"], users["z_m"]], PLACES)
    texts = (FOLDER / "Info_BM.txt").read_text().split("<ue>")
    return abs([sum_snr_db(text, weights, blocks) for text in texts] - users["mean_snr_db"]).max()


CONVERT = [sys.executable, UTILS / "convert-rays", FOLDER / "Info_BM.txt", "--out=factory.csv",
           f"--site-places={FOLDER}/AP_pos.txt", f"--user-places={FOLDER}/UE_pos.txt",
           "--elevation", "--columns=phase_deg,delay_s,gain_db,aoa_azimuth_deg,aoa_zenith_deg,"
           "aod_azimuth_deg,aod_zenith_deg"]
run(*CONVERT, "--frequency=60GHz")
doubts = run(UTILS / "run", "mamp-train-codebook", "--rays=factory.csv", "--bits=0")
assert "those of 1 GHz" in doubts and "dipole at each end" in doubts, doubts
run(*CONVERT, "--frequency=1GHz", "--tx-antenna=half-wave", "--rx-antenna=half-wave")
# Exported weights are those at the carrier, so the parasitics, which detune, get a narrow band.
worst = find_worst_db(2, 51), find_worst_db(6, 1)
print("The factory's SNRs match NumPy to %.4f dB with two dipoles, and to %.4f dB with parasitics"
      % worst)
sys.exit(not max(worst) < 0.05)
