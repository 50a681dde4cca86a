"""The installed package, against closed forms in a perfect gas."""
import gc
import os
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

import ecflux

PREFIX = Path(os.environ["ECFLUX_PREFIX"])
R = 8.31446261815324 / 0.028965


def air():
    return ecflux.Gas(PREFIX / "share/ecflux/fluids/air.ini", "ideal")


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
                              ("unobtainium", lambda: ecflux.Gas("unobtainium"))]:
            with self.assertRaisesRegex(ecflux.Error, message):
                call()
        with self.assertRaises(TypeError):
            air().state(rho=1j, T=300)


if __name__ == "__main__":
    unittest.main()
