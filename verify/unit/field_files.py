"""`ecflux-verify fields` on files whose errors are known exactly. Usage: field_files.py BUILD

The density wave in perfect nitrogen is rho = 313.3 (1 + sin 2 pi (x - 10 t) / 4) at 10 m/s and
2 pc. Each file adds a cos(2 pi x) / N^2 to rho, whose L2 norm is a / (N^2 sqrt 2).
"""
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import h5py
import numpy as np

BUILD = Path(sys.argv.pop(1)).resolve()
TIME, P, R = 0.01, 2 * 3395800, 8.31446261815324 / 0.02801348
CASES = Path(__file__).resolve().parents[2] / "cases"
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


def stretched(n):
    """The centres of cells, and nodes with the periodic twin."""
    xi = np.arange(n + 1) / n
    x = xi + 0.1 * np.sin(2 * np.pi * xi)
    return (x[1:] + x[:-1]) / 2, x


def conserved(fields):
    rho, u = fields["rho"], fields["u"]
    return {"x": fields["x"], "rho": rho, "rhou": rho * u, "rhoE": 2.5 * P + rho * u**2 / 2}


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

    def run_ecflux(self, *arguments):
        return subprocess.run([BUILD / "ecflux", *map(str, arguments)], cwd=self.folder, check=True,
                              capture_output=True, text=True).stdout

    def exact(self, case, *options, **points):
        np.savetxt(self.folder / "points.txt", np.array(list(points.values())).T,
                   header=" ".join(points))
        table = self.run_ecflux("exact", case, *options, "--points", "points.txt")
        return np.genfromtxt(table.splitlines(), delimiter=",", names=True)

    def judge(self, status, words, *arguments):
        run = subprocess.run([BUILD / "ecflux-verify", "fields", *arguments, "--json", "--no-plot"],
                             cwd=self.folder, capture_output=True, text=True,
                             env={**os.environ, "HDF5_PLUGIN_PRELOAD": "::"})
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
                     renamed("p", "e", lambda f: 2.5 * P / f["rho"]),
                     renamed("rho", "T", lambda f: P / R / f["rho"]),
                     lambda n: conserved(nodes(n))):
            self.assert_right(self.text(make)[::-1])
        self.assert_right(self.text(nodes, header=""), "--columns", "x,rho,u,p")

    def test_names_and_units(self):
        for header in ("x,rho,U_x,p", '"Points:0",rho,"U:0",p', "x1v,rho,vel_x,p", "x,rho,vel.x,p",
                       "xc,rho,Velocity[i] (m/s),Absolute Pressure (Pa)", "x,rho,u[0],p",
                       "x,rho,v,p", "x,rho,Velocity [m/s],p",
                       "# x(m),rho(kg/m3),u(m/s),p(N/m2)", "x [meter],rho [kg m^-3],u,p [pascal]"):
            self.assert_right(self.text(nodes, header))
        files = self.text(nodes, "x,q1,u,q5")
        self.judge(2, "not known: q1, q5; --columns OLD=NEW", *WAVE, *files)
        self.judge(2, "is not OLD=NEW", *WAVE, *files, "--columns", "q1=rho,q5=pp")
        self.assert_right(files, "--columns", "q1=rho,q5=p")
        self.assert_right(self.hdf5(renamed("rho", "r")), "--columns", "r=rho")
        for n, count in zip(GRIDS, ("16", "32 1", "64 0.01")):
            np.savetxt(self.folder / f"{n}.csv", np.array(list(nodes(n).values())).T,
                       header=count, comments="")
        self.assert_right(files, "--columns", "x,rho,u,p")

    def test_scales_and_shift(self):
        def reduced(n):
            f = conserved(nodes(n))
            return {"x": (f["x"] - 0.25) / 2, "rho": f["rho"] / 300, "rhou": f["rhou"] / 300 / 50,
                    "rhoE": f["rhoE"] / 300 / 50**2}
        options = ["--scales", "rho=300,u=50,length=2", "--shift", "0.25"]
        self.assert_right(self.text(reduced), *options)
        self.assert_right(self.hdf5(reduced, time=TIME * 50 / 2), *options)
        self.judge(1, "stalled", *WAVE, *self.text(reduced), *options[:2])
        self.judge(2, "already", *WAVE, *self.text(nodes, "x,rho [kg/m3],u,p"), "--scales", "rho=2")
        self.judge(2, "positive number", *WAVE, "16.csv", "--scales", "rho=-1")

    def test_stretched_grids_need_no_weights(self):
        for placement in (0, 1):
            files = self.text(lambda n: wave(stretched(n)[placement], n))
            result = self.judge(0, "", *WAVE, *files, "--expect", "2")
            self.assertEqual(result["grids"][-1]["quadrature"], "stretched")
            self.assertEqual(result["grids"][-1]["size"], 64)
            errors = result["grids"][-1]["errors"]["rho"]
            self.assertAlmostEqual(errors["L2"] * 64**2, 3 / np.sqrt(2), delta=0.01)

    def test_weighted_twins_count_once(self):
        def lobatto(n):
            x = ((np.arange(n // 2)[:, None] + [0, 0.4, 1]) * 2 / n).ravel()
            return {**wave(x, n), "weight": np.tile([0.4, 1, 0.6], n // 2) / n}
        result = self.judge(0, "", *WAVE, *self.text(lobatto), "--expect", "2")
        self.assertEqual([grid["size"] for grid in result["grids"]], list(GRIDS))

    def test_single_precision_sets_the_floor(self):
        files = self.hdf5(lambda n: {name: np.float32(v) for name, v in nodes(n).items()})
        result = self.judge(0, "single precision", *WAVE, *files, "--expect", "2")
        self.assertEqual(result["floor"], 8 * 2.0**-24)
        files = self.hdf5(lambda n: {name: np.float32(v) for name, v in
                                     wave(np.arange(n) / n, 1e6).items()})
        self.judge(1, "floor", *WAVE, *files, "--expect", "2")
        files = self.text(lambda n: {**wave(np.arange(3 * n) / (3 * n), 1e6),
                                     "x": np.round(np.arange(3 * n) / (3 * n), 7)})
        self.judge(1, "its coordinates have few digits", *WAVE, *files, "--expect", "2")

    def test_triangles(self):
        """Couette flow on cells that are refined in y alone: u = 40 y, with an error of 1/N^2."""
        for n in GRIDS:
            y, x = np.meshgrid(np.arange(n + 1) / n, [0, 0.5, 1], indexing="ij")
            corner = (3 * np.arange(n)[:, None] + [1, 2]).ravel()[:, None]
            cells = np.vstack([corner + [0, 1, 4], corner + [0, 4, 3]])
            centres = [c.ravel()[cells - 1].mean(axis=1) for c in (x, y)]
            exact = self.exact(CASES / "channel-couette.ini", x=centres[0], y=centres[1])
            with open(self.folder / f"{n}.dat", "w") as file:
                print(f"VARIABLES = x y p T u v\nZONE N={x.size} E={4 * n} ZONETYPE=FETRIANGLE "
                      f"VARLOCATION=([3-6]=CELLCENTERED) SOLUTIONTIME={n}", file=file)
                for values in (x, y, exact["p"], exact["T"], 40 * centres[1] + 1 / n**2,
                               0 * centres[1], cells):
                    print(*values.ravel(), file=file)
        couette = [CASES / "channel-couette.ini", *(f"{n}.dat" for n in GRIDS)]
        result = self.judge(0, "limited to 2", *couette, "--expect", "2")
        self.assertAlmostEqual(result["order"], 2, delta=1e-3)
        self.assertEqual(result["grids"][-1]["quadrature"], "centroids")
        self.assertAlmostEqual(result["grids"][-1]["errors"]["velocity"]["L1"], 1 / 64**2)
        self.judge(1, "fail", *couette, "--at-least", "3")
        self.judge(1, "stalled", *couette, "--speed", "41")

    def test_snapshots_with_faces(self):
        case = ["manufactured-walls", "--transport", "chung", "--reynolds", "50"]
        for n in (33, 65, 129):
            self.run_ecflux("run", *case, "--cells", n, "--order", 2, "--stretch-x", 1,
                            "--dt", 2e-6, "--steps", 100, "--snapshot-every", 100, "--threads", 1,
                            "--out", n)
        for pattern in ("*/fields/step-*100.h5", "*/fields.xdmf"):
            result = self.judge(0, "", *case, *self.folder.glob(pattern), "--at-least", "1.9")
            self.assertEqual([grid["size"] for grid in result["grids"]], [32, 64, 128])
            reported = json.loads((self.folder / "129/result.json").read_text())
            self.assertAlmostEqual(result["grids"][-1]["errors"]["rho"]["L1"] / 313.3,
                                   reported["error_rho_l1"], delta=0.1 * reported["error_rho_l1"])

    def test_snapshots_between_walls_conserve(self):
        self.run_ecflux("run", "two-blasts", "--cells", 50, "--stretch-x", 1, "--steps", 100,
                        "--snapshot-every", 100, "--threads", 1, "--out", "a")
        for name in ("a/fields/step-000000100.h5", "a/fields.xdmf"):
            self.judge(0, "", "two-blasts", self.folder / name, "--max-change", "1e-13")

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

    def test_tubes(self):
        x = (np.arange(16) + 0.5) / 16
        blast = [CASES / "tube-blast.ini", "--time", "3.8e-5"]
        exact = self.exact(*blast, x=x)
        fields = {name: np.array([float(f"{v:.6e}") for v in exact[name]])
                  for name in ("x", "rho", "u", "p", "e")}
        blast += ["--max-error", "1e-4"]
        self.judge(0, "7 digits", *blast, *self.text(lambda n: fields, grids=[16]))
        self.judge(0, "", *blast, *self.text(lambda n: {**fields, "y": 0 * x, "z": 6e-17 * x},
                                             grids=[16]))
        self.judge(1, "The gas is another", *blast,
                   *self.text(lambda n: {**fields, "e": 1.001 * fields["e"]}, grids=[16]))
        centred = self.text(lambda n: {**fields, "x": x - 0.5}, grids=[16])
        self.judge(2, "--shift 0.5 ", *blast, *centred)
        self.judge(0, "", *blast, *centred, "--shift", "0.5")

    def test_the_ends_of_a_tube_push_on_it(self):
        """In 1e-4 s, 1e5 Pa against 1e4 Pa give a momentum of 9 kg/m2/s."""
        def pushed(momentum):
            left = np.arange(16) < 8
            return self.text(lambda n: {
                "x": (np.arange(16) + 0.5) / 16, "rho": np.where(left, 1, 0.125),
                "rhou": np.full(16, momentum), "rhoE": np.where(left, 2.5e5, 2.5e4)}, grids=[16])
        tube = ["shock-tube", "--eos", "perfect", "--time", "1e-4", "--max-change", "1e-13"]
        self.judge(0, "", *tube, *pushed(9))
        self.judge(1, "may by", *tube, *pushed(9.001))

    def test_quirks_of_hdf5(self):
        x = np.arange(16) / 16 - 0.5
        vortex = ["vortex", "--eos", "perfect", "--time", "1e-3"]
        exact = self.exact(*vortex, x=np.tile(x, 16), y=np.repeat(x, 16))

        def judge(status, words, change):
            with h5py.File(self.folder / "v.h5", "w") as file:
                file.update({name: exact[name].reshape(16, 16) for name in ("rho", "u", "v", "T")})
                file.attrs.update(origin=[-0.5, -0.5], length=[1, 1])
                change(file)
            self.judge(status, words, *vortex, "v.h5", "--max-error", "1e-12")

        def transpose(file):
            for values in file.values():
                values[:] = values[:].T

        def bare_dimensions(file):
            for name in "xy":
                file.create_dataset(name, (16,), "f4").attrs["NAME"] = np.bytes_(
                    "This is a netCDF dimension but not a netCDF variable.        16")

        def lzf(file):
            file.create_dataset("density", data=file.pop("rho")[:], compression="lzf")

        judge(1, "axes seem exchanged", transpose)
        judge(0, "", bare_dimensions)
        judge(2, "the filter 'lzf'", lzf)
        for unit in (np.bytes_("K     "), "degK", "kelvin"):
            judge(0, "", lambda file: file["T"].attrs.update(units=unit))
        judge(2, "must be in K", lambda file: file["T"].attrs.update(units="degC"))

    def test_failures(self):
        self.judge(1, "not within", *WAVE, *self.text(nodes), "--expect", "3")
        self.judge(1, "too few", *WAVE, *self.text(nodes, grids=[16]))
        self.judge(0, "pass", *WAVE, *self.text(nodes), "--at-least", "1")
        self.judge(0, "pass", *WAVE, "16.csv", "32.csv", "--max-error", "1e-4")
        self.judge(0, "pass", *WAVE, "16.csv", "--max-error", "1e-4")
        self.judge(1, "may be 1e-05", *WAVE, "16.csv", "--max-error", "1e-5")
        broken = renamed("p", "p", lambda f: np.where(f["x"] == 0.5, np.nan, P))
        self.judge(1, "line 10: p is NaN", *WAVE, *self.text(broken))
        shifted = self.text(renamed("p", "e", lambda f: 2.5 * P / f["rho"] + 5e4))
        self.judge(1, "about 50000", *WAVE, *shifted)
        torn = self.text(lambda n: {**wave(np.arange(n + 1) / n, n), "u": [10] * n + [11]})
        self.judge(0, "differs from its twin", *WAVE, torn[-1], "--max-error", "1")
        self.judge(1, "differs from its twin", *WAVE, torn[-1], "--max-error", "1e-3")
        leaky = self.text(renamed("rho", "rho", lambda f: f["rho"] * (1 - 1e-9)))
        result = self.judge(1, "may by", *WAVE, *leaky, "--max-change", "1e-12")
        self.assertAlmostEqual(result["grids"][0]["change"]["mass"], -1e-9, delta=1e-14)

    def test_refusals(self):
        for make, header, words in (
                (nodes, "", "no header"), (nodes, "x,rho,u,E", "no T, p or e"),
                (nodes, "x,rho,u,p [bar]", "must be in Pa"),
                (nodes, "x,rho,u,p\nm,kg/m3,m/s,bar", "must be in Pa"),
                (nodes, "x,rho,velocity [km/s],p", "must be in m/s"),
                (nodes, "x,rho,speed,p", "has no u"), (nodes, "x,rho,density,p", "twice"),
                (rows(nodes, lambda n: slice(n - 1)), None, "1 m long"),
                (rows(nodes, lambda n: np.arange(n) != 5), None, "weight"),
                (rows(nodes, lambda n: [0, 1, 1, *range(3, n)]), None, "twice"),
                (rows(gauss, lambda n: slice(n - 1)), None, "sum to"),
                (lambda n: wave(np.delete(gauss(n)["x"], [5, 6]), n), None, "weight")):
            self.judge(2, words, *WAVE, *self.text(make, header))
        zone = "ZONE I=2\n0.25 300 10 6e6\n0.75 300 10 6e6\n"
        (self.folder / "steps.dat").write_text(f"VARIABLES = x rho u p\n{zone}{zone}")
        self.judge(2, "on top of each other", *WAVE, "steps.dat", "--max-error", "1")
        self.judge(2, "one size", *WAVE, *self.text(nodes), "16.csv")
        self.judge(2, "--time", *WAVE[:3], "16.csv")


if __name__ == "__main__":
    unittest.main()
