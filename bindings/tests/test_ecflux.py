"""The installed package, against closed forms in a perfect gas."""
import copy
import gc
import os
import pickle
import shutil
import tempfile
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

import ecflux

AIR = Path(os.environ["ECFLUX_FLUIDS"]).resolve() / "air.ini"
R = 8.31446261815324 / 0.028965


def air():
    return ecflux.Gas(AIR, "ideal")


class Package(unittest.TestCase):
    def test_every_pair_gives_the_state_in_the_shape_of_its_arguments(self):
        rho, T = np.array([[1.0], [2.0]]), np.arange(300, 900, 100)[::2]
        state = air().state(T=T, rho=rho)
        assert_allclose(state.p, rho * R * T, rtol=1e-13)
        assert_allclose(state.c, np.sqrt(1.4 * R * T) + 0 * rho, rtol=1e-13)
        for pair in "rho p", "rho e", "rho s", "p T", "p s", "h s", "p h":
            again = air().state(**{name: getattr(state, name) for name in pair.split()})
            assert_allclose(again, state, rtol=1e-11)
        self.assertEqual(air().state(rho=1, T=300).p.shape, ())
        self.assertEqual(air().state(rho=[], T=300).p.shape, (0,))

    def test_sod_has_its_star_state_after_the_gas_is_dropped(self):
        sod = {"left-density": 1, "left-pressure": 1e5, "right-density": np.float32(0.125),
               "right-pressure": 1e4}
        tube = ecflux.Exact("shock-tube", air(), parameters=sod)
        gc.collect()
        flow = tube.state(6e-4, [0.1, 0.6, 0.75, 0.9])
        assert_allclose(flow.rho, [1, 0.426319428178, 0.265573711705, 0.125], rtol=1e-10)
        assert_allclose(flow.u, [0, 293.286270125, 293.286270125, 0], rtol=1e-10)
        assert_allclose(tube.value("star_pressure"), 30313.0178051, rtol=1e-10)

    def test_a_copy_outlives_its_original(self):
        for duplicate in copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x)):
            gas = duplicate(air())
            tube = duplicate(ecflux.Exact("shock-tube", air(), parameters={
                "left-density": 1, "left-pressure": 1e5,
                "right-density": 0.125, "right-pressure": 1e4}))
            tube.gas = None
            gc.collect()
            others = [ecflux.Gas("hydrogen", "ideal") for _ in range(8)]  # reuse freed memory
            assert_allclose(gas.state(rho=2, T=300).p, 600 * R, rtol=1e-13)
            assert_allclose(tube.state(6e-4, 0.6).p, 30313.0178051, rtol=1e-10)
            del others

    def test_a_pickle_finds_its_file_from_another_folder_and_sees_a_change(self):
        self.addCleanup(os.chdir, os.getcwd())
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            shutil.copy(AIR, "mine.ini")
            saved = pickle.dumps(ecflux.Gas("mine.ini", "ideal"))
            os.chdir("/")
            assert_allclose(pickle.loads(saved).state(rho=2, T=300).p, 600 * R, rtol=1e-13)
            Path(folder, "mine.ini").write_text(AIR.read_text().replace("0.028965", "0.029"))
            with self.assertRaisesRegex(ecflux.Error, "changed"):
                pickle.loads(saved)

    def test_a_pickle_does_not_take_a_fluid_for_a_file_of_its_name(self):
        self.addCleanup(os.chdir, os.getcwd())
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            Path("water").write_text("a log")
            water = pickle.loads(pickle.dumps(ecflux.Gas("water", "reference")))
        # The first check value of IAPWS-95.
        assert_allclose(water.state(rho=996.556, T=300).p, 0.992418352e5, rtol=1e-8)

    def test_each_number_of_a_law_reaches_its_member(self):
        T = np.array([[100.0, 400.0]])
        power = ecflux.Transport(air(), "power", scale=2, bulk_viscosity=3e-5, viscosity=1e-5,
                                 conductivity=0.02, temperature=100, exponent=0.5)
        found = power.state(rho=[[1], [2]], T=T)
        assert_allclose(found.viscosity, [[2e-5, 4e-5]] * 2, rtol=1e-14)
        assert_allclose(found.bulk_viscosity, 6e-5, rtol=1e-14)
        assert_allclose(found.conductivity, [[0.04, 0.08]] * 2, rtol=1e-14)
        assert_allclose(found.prandtl, 1e-5 * 3.5 * R / 0.02, rtol=1e-14)
        found = ecflux.Transport(air(), "sutherland", viscosity=1e-5, prandtl=0.5, cp=1000,
                                 temperature=100, sutherland_constant=50).state(rho=1, T=400)
        assert_allclose(found.conductivity, 0.02 * 8 * 150 / 450, rtol=1e-14)
        for key in "dipole_moment", "association_factor":
            with self.assertRaisesRegex(ecflux.Error, "takes no " + key.replace("_", " ")):
                ecflux.Transport(air(), "constant", viscosity=1, conductivity=1, **{key: 1})

    def test_viscosity_adds_its_stress_to_the_source(self):
        gas, x, h = air(), np.linspace(0, 1, 7), 1e-4
        law = ecflux.Transport(gas, "constant", viscosity=3, conductivity=1)
        viscous = ecflux.Exact("manufactured", gas, transport=law)
        u_xx = np.diff([viscous.state(0, x + k * h).u for k in (-1, 0, 1)], 2, axis=0)[0] / h**2
        expected = ecflux.Exact("manufactured", gas).source(0, x)[1] - 4 / 3 * 3 * u_xx
        copies = [copy.deepcopy(viscous), pickle.loads(pickle.dumps(viscous))]
        del gas, law, viscous
        for each in copies:
            each.gas = each.transport = None
            gc.collect()
            assert_allclose(each.source(0, x)[1], expected, rtol=0, atol=1e-5 * abs(u_xx).max())

    def test_couette_flow(self):
        gas, y = air(), np.linspace(0, 1, 5)
        law = ecflux.Transport(gas, "constant", viscosity=2, conductivity=40)
        channel = ecflux.Exact("channel", gas, transport=law, parameters={
            "speed": 20, "lower-temperature": 300, "upper-temperature": 300})
        assert_allclose(channel.state(0, 0, y).T, 300 + 10 * y * (1 - y), rtol=1e-9)
        keys = "shear_y_low", "shear_y_high", "heat_y_low", "heat_y_high"
        assert_allclose([channel.value(key) for key in keys], [40, -40, -400, -400], rtol=1e-9)

    def test_the_shock_of_becker(self):
        """At Pr = 3/4, (4/3) mu u u' = m (gamma + 1)/(2 gamma) (u - u1) (u - u2)."""
        gas, mu = air(), 5
        law = ecflux.Transport(gas, "constant", viscosity=mu, prandtl=0.75)
        shock = ecflux.Exact("viscous-shock", gas, transport=law,
                             parameters={"density": 1, "temperature": 300, "mach": 2})
        u1 = 2 * np.sqrt(1.4 * R * 300)
        u2 = 0.375 * u1
        slope = u1 * 2.4 / 2.8 * (u1 - u2)**2 / 4 / (4 / 3 * mu * (u1 + u2) / 2)
        assert_allclose(shock.state(0, 0.5).u, (u1 + u2) / 2, rtol=1e-9)
        assert_allclose(shock.value("thickness"), (u1 - u2) / slope, rtol=1e-8)

    def test_the_faces_can_be_chosen(self):
        gas = air()
        law = ecflux.Transport(gas)
        for kind, sticks in ("wall", True), ("slip", False):
            box = ecflux.Exact("manufactured-walls", gas, 2, transport=law,
                               boundaries={"x": "periodic", "y": f"{kind}, {kind}"})
            along_wall = box.state(0, [0.1, 0.4, 0.7], 0)
            assert_allclose(along_wall.v, 0, atol=1e-12)
            self.assertEqual(np.ptp(along_wall.u) < 1e-12, sticks)

    def test_the_source_is_the_residual_of_the_solution(self):
        wave = ecflux.Exact("manufactured", ecflux.Gas(), dims=2)
        x, y = np.meshgrid(np.linspace(0, 1, 4), np.linspace(0, 1, 3))

        def terms(t, x, y):
            f = wave.state(t, x.T, y.T)
            E = f.rho * (f.e + (f.u**2 + f.v**2) / 2)
            U, none = np.array([f.rho, f.rho * f.u, f.rho * f.v, f.w, E]), 0 * E
            return (U, U * f.u + [none, f.p, none, none, f.p * f.u],
                    U * f.v + [none, none, f.p, none, f.p * f.v])

        h, dt = 1e-5, 1e-7
        residual = ((terms(dt, x, y)[0] - terms(-dt, x, y)[0]) / (2 * dt)
                    + (terms(0, x + h, y)[1] - terms(0, x - h, y)[1]) / (2 * h)
                    + (terms(0, x, y + h)[2] - terms(0, x, y - h)[2]) / (2 * h))
        for found, expected in zip(wave.source(0, x.T, y.T), residual):
            assert_allclose(found, expected, atol=1e-7 * abs(expected).max())

    def test_failures_name_their_cause(self):
        vortex = ecflux.Exact("vortex", ecflux.Gas())
        for message, call in [("need y", lambda: vortex.state(0, 0.1)),
                              ("finite", lambda: vortex.source(0, np.nan, 0)),
                              ("pairs", lambda: air().state(T=300, e=1)),
                              ("rho = -1", lambda: air().state(rho=[1, -1], T=300)),
                              ("no parameter", lambda: ecflux.Exact("vortex", air(), 0, {"r": 1})),
                              ("no value 'shear'", lambda: vortex.value("shear")),
                              ("needs a transport", lambda: ecflux.Exact("channel", air())),
                              ("no 'mu'", lambda: ecflux.Transport(air(), mu=1)),
                              ("not be zero", lambda: ecflux.Transport(air(), scale=0)),
                              ("no transport law",
                               lambda: ecflux.Transport(air(), "none").state(rho=1, T=300)),
                              ("another gas", lambda: ecflux.Exact(
                                  "manufactured", air(), transport=ecflux.Transport(air()))),
                              ("unobtainium", lambda: ecflux.Gas("unobtainium"))]:
            with self.assertRaisesRegex(ecflux.Error, message):
                call()
        with self.assertRaises(TypeError):
            air().state(rho=1j, T=300)


if __name__ == "__main__":
    unittest.main()
