"""`ecflux-verify fields` on files whose errors are known exactly. Usage: field_files.py BUILD

The density wave in perfect nitrogen is rho = 313.3 (1 + sin 2 pi (x - 10 t) / 4) at 10 m/s and
2 pc. Each file adds a cos(2 pi x) / N^2 to rho, whose L2 norm is a / (N^2 sqrt 2).
"""
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import h5py
import numpy as np

BUILD = Path(sys.argv.pop(1)).resolve()
TIME, P, R = 0.01, 2 * 3395800, 8.31446261815324 / 0.02801348
WAVE = ["density-wave", "--eos", "perfect", "--time", str(TIME)]
GRIDS = (16, 32, 64)


def wave(x, n, damping=1.0):
    rho = 313.3 * (1 + damping * np.sin(2 * np.pi * (x - 10 * TIME)) / 4)
    rho += 3 * np.cos(2 * np.pi * x) / n**2
    return {"x": x, "rho": rho, "u": 10 + 0 * x, "p": P + 0 * x}


def nodes(n):
    return wave(np.arange(n) / n, n)


def renamed(old, new, change=lambda fields: None):
    def make(n):
        fields = nodes(n)
        value = change(fields)
        kept = fields.pop(old)
        return {**fields, new: kept if value is None else value}
    return make


def gauss(n):
    points, weights = np.polynomial.legendre.leggauss(4)
    x = ((np.arange(n // 4)[:, None] + (points + 1) / 2) * 4 / n).ravel()
    return {**wave(x, n), "weight": np.tile(weights * 2 / n, n // 4)}


def rows(make, chosen):
    return lambda n: {name: values[chosen(n)] for name, values in make(n).items()}


class Fields(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def text(self, make, header=None, grids=GRIDS):
        for n in grids:
            fields = make(n)
            np.savetxt(self.folder / f"{n}.csv", np.array(list(fields.values())).T, fmt="%.17g",
                       delimiter=",", header=",".join(fields) if header is None else header,
                       comments="")
        return [f"{n}.csv" for n in grids]

    def hdf5(self, make, **attributes):
        for n in GRIDS:
            with h5py.File(self.folder / f"{n}.h5", "w") as file:
                file.update(make(n))
                file.attrs.update(attributes)
        return [f"{n}.h5" for n in GRIDS]

    def judge(self, status, words, *arguments):
        run = subprocess.run([BUILD / "ecflux-verify", "fields", *arguments, "--json", "--no-plot"],
                             cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        self.assertIn(words, run.stdout + run.stderr)
        return json.loads(run.stdout) if status < 2 else None

    def assert_right(self, files, *options):
        result = self.judge(0, "", *WAVE, *files, "--expect", "2", "--max-change", "1e-13",
                            *options)
        errors = result["grids"][-1]["errors"]["rho"]
        self.assertAlmostEqual(errors["L2"] * 64**2, 3 / np.sqrt(2), delta=1e-6)
        self.assertAlmostEqual(errors["L1"] * 64**2, 6 / np.pi, delta=0.01)
        self.assertAlmostEqual(errors["Linf"] * 64**2, 3, delta=0.01)

    def test_layouts_of_text(self):
        for make in (nodes, gauss, rows(nodes, lambda n: np.arange(n) * 5 % n),
                     lambda n: wave(np.arange(n + 1) / n, n),
                     lambda n: wave((np.arange(n) + 0.5) / n, n),
                     renamed("p", "T [K]", lambda f: P / R / f["rho"]),
                     renamed("p", "e", lambda f: 2.5 * P / f["rho"])):
            self.assert_right(self.text(make)[::-1])
        self.assert_right(self.text(nodes, header=""), "--columns", "x,rho,u,p")

    def test_cell_averages(self):
        files = self.text(lambda n: wave((np.arange(n) + 0.5) / n, n, np.sinc(1 / n)))
        self.assert_right(files, "--averages")

    def test_layouts_of_hdf5(self):
        def plane(n, transposed=False):
            f = nodes(n)
            rho = np.tile(f["rho"], (5, 1)).T if transposed else np.tile(f["rho"], (5, 1))
            return {"x": f["x"], "y": np.arange(5.0), "Density": rho, "p": P,
                    "velocity": np.array([10 + 0 * rho, 0 * rho])}
        self.assert_right(self.hdf5(gauss))
        self.assert_right(self.hdf5(plane))
        self.assert_right(self.hdf5(lambda n: plane(n, True), axes="xy"))
        self.judge(2, "'axes'", *WAVE, *self.hdf5(lambda n: plane(n, True)))
        self.judge(2, "is of the time", *WAVE, *self.hdf5(nodes, time=0.02))

    def test_snapshots(self):
        for n in (34, 48, 68):
            subprocess.run([BUILD / "ecflux", "run", "vortex", "--cells", str(n), "--order", "2",
                            "--dt", "2e-6", "--steps", "5", "--snapshot-every", "5", "--threads",
                            "1", "--out", str(n)], cwd=self.folder, check=True, capture_output=True)
        files = sorted(self.folder.glob("*/fields/step-*5.h5"))
        self.judge(0, "", "vortex", *files, "--expect", "2", "--max-change", "1e-13")
        self.judge(1, "The gas is another", "vortex", "--eos", "srk", *files)
        self.judge(1, "fail", "vortex", "--swirl", "41", *files)

    def test_tube_with_its_mirror_image(self):
        def still(n):
            x = (np.arange(2 * n) + 0.5) / n
            left = np.abs(x - 1) > 0.5
            return {"x": x, "rho": np.where(left, 1, 0.125) + 1 / n, "u": 0 * x,
                    "p": np.where(left, 1e5, 1e4)}
        result = self.judge(0, "past the tube", "shock-tube", "--time", "0", *self.text(still))
        self.assertAlmostEqual(result["grids"][0]["errors"]["rho"]["L1"], 1 / 16)

    def test_failures(self):
        self.judge(1, "not within", *WAVE, *self.text(nodes), "--expect", "3")
        self.judge(1, "too few", *WAVE, *self.text(nodes, grids=[16]))
        self.judge(0, "pass", *WAVE, "16.csv", "--max-error", "1e-4")
        self.judge(1, "may be 1e-05", *WAVE, "16.csv", "--max-error", "1e-5")
        broken = renamed("p", "p", lambda f: np.where(f["x"] == 0.5, np.nan, P))
        self.judge(1, "line 10: p is NaN", *WAVE, *self.text(broken))
        shifted = self.text(renamed("p", "e", lambda f: 2.5 * P / f["rho"] + 5e4))
        self.judge(1, "about 50000", *WAVE, *shifted)
        leaky = self.text(renamed("rho", "rho", lambda f: f["rho"] * (1 - 1e-9)))
        result = self.judge(1, "may by", *WAVE, *leaky, "--max-change", "1e-12")
        self.assertAlmostEqual(result["grids"][0]["change"]["mass"], -1e-9, delta=1e-14)

    def test_refusals(self):
        for make, header, words in (
                (nodes, "", "no header"), (nodes, "x,rho,u,E", "no T, p or e"),
                (nodes, "x,rho,u,p [bar]", "must be in Pa"),
                (nodes, "x,rho,u,p\nm,kg/m3,m/s,bar", "must be in Pa"),
                (nodes, "x,rho,speed,p", "has no u"), (nodes, "x,rho,density,p", "twice"),
                (rows(nodes, lambda n: slice(n - 1)), None, "1 m long"),
                (rows(nodes, lambda n: np.arange(n) != 5), None, "weight"),
                (rows(nodes, lambda n: [0, 1, 1, *range(3, n)]), None, "twice"),
                (rows(gauss, lambda n: slice(n - 1)), None, "sum to"),
                (lambda n: wave(np.delete(gauss(n)["x"], [5, 6]), n), None, "weight")):
            self.judge(2, words, *WAVE, *self.text(make, header))
        self.judge(2, "one size", *WAVE, *self.text(nodes), "16.csv")
        self.judge(2, "--time", *WAVE[:3], "16.csv")


if __name__ == "__main__":
    unittest.main()
