# SPDX-License-Identifier: GPL-2.0-or-later
"""Writes one set of paths in each tracer's conventions, and converts each back.

.ci/check-programs runs this, with the street of the tutorial as its argument.
"""

import json
import pickle
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
import scipy.io

UTILS = Path(__file__).resolve().parents[2] / "utils"
STREET = np.genfromtxt(sys.argv.pop(1), delimiter=",", skip_header=2, names=True)
NAMES = list(STREET.dtype.names)
# Users x paths. The last user loses its last paths, so that each format must pad.
GRID = STREET.reshape(-1, 14)[::160].copy()
VALID = np.ones(GRID.shape, bool)
VALID[-1, 9:] = False
ROWS = GRID[VALID]
SITE = np.array([GRID[0, 0][f"tx_{axis}"] for axis in "xyz"])
USERS = np.stack([GRID[:, 0][f"rx_{axis}"] for axis in "xyz"], axis=1)
FREQUENCY = 2.4e9
OWN_PHASE = np.radians(GRID["phase_deg"]) + 2 * np.pi * FREQUENCY * GRID["delay_s"]


def of_user(user, *columns):
    return np.array([(GRID[each] if isinstance(each, str) else each)[user][VALID[user]]
                     for each in columns])


def complex_gain(rows, pair=""):
    return 10 ** (rows[f"gain{pair}_db"] / 20) * np.exp(1j * np.radians(rows[f"phase{pair}_deg"]))


class ConvertRays(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def convert(self, *arguments, out="out.csv"):
        return subprocess.run([sys.executable, UTILS / "convert-rays", "-o", out, *arguments],
                              cwd=self.folder, capture_output=True, text=True)

    def expect_street(self, *arguments):
        done = self.convert(*arguments)
        self.assertEqual(done.returncode, 0, done.stderr)
        out = self.folder / "out.csv"
        self.assertTrue(out.read_text().startswith("# frequency: 2400000000\n"))
        table = np.genfromtxt(out, delimiter=",", skip_header=1, names=True)
        np.testing.assert_allclose(complex_gain(table), complex_gain(ROWS), rtol=1e-4)
        np.testing.assert_allclose(table["delay_s"], ROWS["delay_s"], rtol=1e-9)
        for name in NAMES[:6] + NAMES[9:]:
            np.testing.assert_allclose((table[name] - ROWS[name] + 180) % 360, 180, atol=1e-4)
        return table

    def expect_error(self, words, *arguments):
        done = self.convert(*arguments)
        self.assertEqual(done.returncode, 1)
        self.assertIn(words, done.stderr)
        self.assertNotIn("Traceback", done.stderr)

    def test_deepmimo3(self):
        channels = np.empty((1, len(USERS)), object)
        for user in range(len(USERS)):
            channels[0, user] = {"p": of_user(user, "phase_deg", "delay_s", GRID["gain_db"] + 5,
                                              *NAMES[11:], *NAMES[9:11], 1.0 * VALID)}
        scipy.io.savemat(self.folder / "BS1_UE_0-1024.mat",
                         {"channels": channels, "rx_locs": np.c_[USERS, USERS], "tx_loc": SITE})
        scipy.io.savemat(self.folder / "params.mat",
                         {"carrier_freq": FREQUENCY, "transmit_power": 5})
        self.expect_street(".")

    def test_deepmimo4(self):
        for tracer, phase in ("Remcom Wireless Insite", GRID["phase_deg"]), (
                "Sionna Ray Tracing", np.degrees(OWN_PHASE)):
            (self.folder / "params.json").write_text(json.dumps(
                {"rt_params": {"frequency": FREQUENCY, "raytracer_name": tracer}}))
            arrays = dict(zip("delay power phase aod_az aod_el aoa_az aoa_el".split(),
                              (GRID[name] for name in NAMES[6:])), phase=phase)
            arrays = {name: np.where(VALID, grid, np.nan) for name, grid in arrays.items()}
            for name, array in dict(arrays, rx_pos=USERS, tx_pos=SITE).items():
                np.savez_compressed(self.folder / f"{name}_t001_tx000_r000.npz", **{name: array})
            self.expect_street(".")
        (self.folder / "delay_t001_tx000_r000.npz").write_bytes(b"PK\3\4")
        self.expect_error("is damaged", ".")

    def test_insite(self):
        lines = ["# Receiver Set: street", f"{len(USERS) + 1}", "1 0"]
        for user, place in enumerate(USERS):
            paths = of_user(user, "gain_db", "phase_deg", "delay_s", *NAMES[:8:-1]).T
            lines += [f"{user + 2} {len(paths)}", "-60 1e-7 1e-8"]
            for count, path in enumerate(paths, 1):
                lines += [f"{count} 1 " + " ".join(map(str, path)), "Tx-R-Rx"]
                lines += [" ".join(map(str, point)) for point in (SITE, (1, 2, 3), place)]
        path = self.folder / "street.paths.t001_01.r002.p2m"
        path.write_text("\r\n".join(lines))
        self.expect_error("give --frequency", path)
        self.expect_street(path, "--frequency=2.4GHz")
        path.write_text("\n".join(lines[:-7]))
        self.expect_error("cut short", path, "--frequency=2.4GHz")

    def test_qd(self):
        keys = ["Delay", "Gain", "Phase", "AODEL", "AODAZ", "AOAEL", "AOAAZ"]
        times = [of_user(user, "delay_s", "gain_db", OWN_PHASE, *np.array(NAMES)[[10, 9, 12, 11]])
                 for user in range(len(USERS))]
        values = {key: [time[k].tolist() for time in times] for k, key in enumerate(keys)}
        (self.folder / "qdOutput.json").write_text("".join(
            json.dumps({"TX": tx, "RX": 1 - tx, **values}) + "\n" for tx in (0, 1)))
        (self.folder / "paraCfgCurrent.txt").write_text("carrierFrequency\t2.4e9\n")
        self.expect_street("qdOutput.json", "--site-places=-80,-9,6")
        (self.folder / "Tx0Rx1.txt").write_text("".join(
            f"{time.shape[1]}\n" + "".join(",".join(map(str, row)) + "\n" for row in time)
            for time in times))
        np.savetxt(self.folder / "NodePosition0.dat", [SITE], delimiter=",")
        np.savetxt(self.folder / "NodePosition1.dat", USERS, delimiter=",")
        self.expect_street("Tx0Rx1.txt")

    def test_sionna(self):
        a = (10 ** (GRID["gain_db"] / 20) * np.exp(1j * OWN_PHASE))[:, None, None, None]
        saved = {name: np.radians(GRID[ours])[:, None] for name, ours
                 in zip(["phi_t", "theta_t", "phi_r", "theta_r"], NAMES[9:])}
        saved.update(tau=GRID["delay_s"][:, None], valid=VALID[:, None])
        np.savez(self.folder / "paths.npz", a=(a.real, a.imag), sources=SITE[:, None],
                 targets=USERS.T, frequency=FREQUENCY, **saved)
        self.expect_street("paths.npz")
        both = a * np.array([[1, 0.5], [0.25, -1]])[None, :, None, :, None]
        (self.folder / "sionna_paths.pkl").write_bytes(pickle.dumps(
            [dict(saved, a=both, sources=SITE[None], targets=USERS)]))
        table = self.expect_street(".", "--frequency=2.4e9", "--polarisations")
        np.testing.assert_allclose(complex_gain(table, "_theta_to_phi"),
                                   complex_gain(table) / 4, rtol=1e-4)
        (self.folder / "sionna_paths.pkl").write_bytes(pickle.dumps(Path()))
        self.expect_error("save plain NumPy arrays", ".")

    def test_other_conventions(self):
        dipole = 10 * np.log10(1.5 * np.sin(np.radians(ROWS["aod_zenith_deg"])) ** 2)
        user = np.nonzero(VALID)[0] + 1
        np.savetxt(self.folder / "own.csv", np.c_[
            user, ROWS["delay_s"] * 1e9, ROWS["gain_db"] + 30 + dipole, -OWN_PHASE[VALID],
            np.radians(np.c_[90 - ROWS["aod_azimuth_deg"], 90 - ROWS["aod_zenith_deg"],
                             -90 - ROWS["aoa_azimuth_deg"], ROWS["aoa_zenith_deg"] - 90])],
                   delimiter=";", header="UE;ToA;P;ph;a;b;c;d", comments="")
        np.savetxt(self.folder / "users.txt", USERS, header="x y z")
        arguments = ["own.csv", "--site-places=-80,-9,6", "--user-places=users.txt",
                     "--columns=" + ",".join(["user", *NAMES[6:]]), "--frequency=2400MHz",
                     *"--delay-unit=ns --power=30 --tx-antenna=short-dipole --phase-radians "
                     "--conjugate --add-carrier-phase --radians --elevation --clockwise --turn=90 "
                     "--forward-arrival".split()]
        self.expect_street(*arguments)
        self.expect_error("name its columns", "own.csv")
        self.expect_error("would overwrite", "out.csv")
        self.expect_error("--sites must be from 1 to 1", *arguments, "--sites=2")

    def test_numpy_and_matlab_tables_read_like_text(self):
        matrix = np.array(ROWS.tolist())
        np.savetxt(self.folder / "twice.csv", np.r_[matrix, matrix], delimiter=",")
        self.expect_street("twice.csv", "--frequency=2.4e9")
        self.convert("out.csv", out="converted.npz")
        np.save(self.folder / "matrix.npy", np.c_[matrix, np.full(len(matrix), FREQUENCY)].T)
        np.save(self.folder / "records.npy", ROWS.astype([(name, ">f8") for name in NAMES]))
        scipy.io.savemat(self.folder / "matrix.mat", {"paths": matrix, "frequency": FREQUENCY})
        scipy.io.savemat(self.folder / "fields.mat", {"t": {name: ROWS[name] for name in NAMES}})
        channels = []
        for name in "out.csv converted.npz matrix.npy records.npy matrix.mat fields.mat".split():
            subprocess.run([UTILS / "run", "mamp-train-codebook", f"--rays={name}", "--bits=0",
                            "--parasitic=2", "--saveChannels=h.npy"],
                           cwd=self.folder, capture_output=True, check=True)
            channels.append(np.load(self.folder / "h.npy"))
            np.testing.assert_allclose(channels[-1], channels[0], atol=1e-4, err_msg=name)


if __name__ == "__main__":
    unittest.main()
