"""Right and faulty copies of central.py and upwind.f90, on periodic boxes, for solvers.py."""
PY, F90 = "central.py", "upwind.f90"
SOLVERS = {
    PY: "--eos perfect --order 4 --time-order 4 "
        "--claims entropy-conservative,entropy-stable,kinetic-energy,pressure-equilibrium",
    F90: "--fluid upwind-gas.ini --eos vdw --order 2 --averages --claims shocks",
}
SOURCE = "--claims source"

STEP = "state += dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4)"
MASS = "mass = log_mean(left[0], right[0])"
HEUN = "state = (state + stage + dt * rate_of(stage)) / 2"
LIMITER = "if (before * after <= 0) slope = 0"
SPLIT = """stage = state + dt * rate_of(state, 1)
        state = (state + stage + dt * rate_of(stage, 1)) / 2
        stage = state + dt * rate_of(state, 2)
        state = (state + stage + dt * rate_of(stage, 2)) / 2"""
SPECTRAL = """state = primitive(conserved)
    flux = np.fft.rfft(pair_flux(state, state, 0))
    n = state.shape[-1]
    return np.fft.irfft(-2j * np.pi * np.fft.rfftfreq(n, spacing[0]) * flux, n)"""

ROWS = [
    ("central", False, PY, {}, SOLVERS[PY].split("--time-order 4 ")[1] + ",source", None, ""),
    ("upwind", False, F90, {}, "", None, ""),
    ("central-1d", True, PY, {}, "--dims 1 --only uniform,order,claims", None, ""),
    ("central-source", True, PY, {}, f"{SOURCE} --dims 1 --only manufactured,time-source", None,
     ""),
    ("upwind-1d-2d", False, F90, {}, "--dims 1,2 --jobs 2", None, ""),
    ("upwind-3d-only", False, F90, {}, "--dims 3 --min-cells 4", None, ""),
    ("forward-euler", False, PY, {STEP: "state += dt * k1"}, "--dims 1 --time-order 1", None, ""),
    ("order-8", False, PY, {"2 / 3, -1 / 12": "4 / 5, -1 / 5, 4 / 105, -1 / 280"},
     "--dims 1,2 --order 8 --min-cells 10 --only order", None, ""),
    ("spectral", False, PY, {"state = primitive(conserved)": SPECTRAL},
     "--dims 1 --order 8 --claims pressure-equilibrium", None, ""),
    ("eight-digits", False, PY, {"%.17g": "%.8g"},
     "--dims 1 --accuracy 1e-7 --only invariants,density-wave,simple-wave,claims", None, ""),
    ("first-order", True, F90, {LIMITER: "slope = 0", HEUN: "state = stage"},
     "--dims 1 --order 1 --claims shocks,entropy-stable", None, ""),
    ("minmod", False, F90,
     {"min(2 * abs(before), 2 * abs(after),": "min(abs(before), abs(after),"}, "--dims 1,2", None,
     ""),
    ("split-directions", True, F90,
     {"stage = state + dt * rate_of(state)\n        " + HEUN: SPLIT,
      "rate_of(c) result(rate)": "rate_of(c, only) result(rate)\ninteger, intent(in) :: only",
      "rate = 0\n        do d = 1, dims": "rate = 0\ndo d = only, only"},
     "--dims 2 --only invariants", None, ""),
    ("T-in-T-out", True, F90,
     {"'rho u v w e'": "'rho u v w T'", "q(1:4), e_zero + cv * q(5) - a * q(1)": "q"},
     "--dims 1", None, ""),

    ("wrong-gamma", True, PY, {"GAMMA = 1.4": "GAMMA = 1.40001"}, "--dims 1", "gas/fluxes",
     "another gas"),
    ("rounded-omega", True, F90, {"27 * (R * Tc)**2 / (64 * pc)": "0.4219_dp * (R * Tc)**2 / pc"},
     "--dims 1", "gas/states", "omega_a and omega_b"),
    ("wrong-cv", True, F90, {"3.5_dp * R": "3.5001_dp * R"}, "--dims 1", "gas/states", "--eos"),
    ("six-digits", True, PY, {"%.17g": "%g"}, "--dims 1", "gas/states", "17 digits"),
    ("no-pressure-work", False, F90, {"f(5) + p * q(1 + d)": "f(5)"}, "--dims 1", "gas/fluxes",
     "energy"),
    ("wrong-stencil", False, PY, {"2 / 3, -1 / 12": "0.66, -0.08"}, "--dims 1", "order/simple-wave",
     ""),
    ("stencil-typo", False, PY, {"-1 / 12]": "-0.08333]"}, "--dims 1", "order/simple-wave", ""),
    ("wrong-spacing", True, F90, {"/ width": "/ width * merge(1.001_dp, 1.0_dp, d == 3)"},
     "--dims 3", "invariants/exchange", "y exchanged for z"),
    ("one-spacing", False, PY, {"weight / h": "weight / spacing[0]"}, "--dims 2",
     "invariants/exchange", ""),
    ("leak", True, F90, {HEUN: HEUN + " * (1 - 1e-9_dp)"}, "--dims 1", "invariants/conservation",
     ""),
    ("energy-leak", False, PY, {STEP: STEP + "; state[4] *= 1 - 1e-9"}, "--dims 1",
     "invariants/uniform", ""),
    ("open-seam", True, F90, {"flux(:, n + 1) = flux(:, 1)\n        case":
                              "flux(:, n + 1) = face_flux(q(:, n), q(:, 1), d)\ncase"},
     "--dims 1", "invariants/conservation", ""),
    ("one-sided-speed", True, F90, {"max(wave_speed(left, d), wave_speed(right, d))":
                                    "wave_speed(left, d)"}, "--dims 1", "invariants/mirror", ""),
    ("lost-slopes", False, F90, {LIMITER: "slope = 0"}, "--dims 1", "order/density-wave", ""),
    ("no-dissipation", True, F90, {"f - speed / 2": "f - 0 * speed"}, "--dims 1", "order/tube", ""),
    ("short-step", False, F90, {HEUN: HEUN.replace("dt", "0.99_dp * dt")}, "--dims 1",
     "order/simple-wave", ""),
    ("wrong-stage", True, PY, {"dt / 2 * k2": "dt / 2 * k1"}, "--dims 1", "order/time", ""),
    ("late-source", False, PY, {"(0, 0.5, 1)": "(0, 1, 1)"}, f"{SOURCE} --dims 1",
     "order/time-source", ""),
    ("no-source", False, PY, {'if not job["source"]': "if True"}, f"{SOURCE} --dims 2",
     "order/manufactured", ""),
    ("arithmetic-mean", True, PY, {MASS: "mass = mean[0]"}, "--dims 1",
     "claims/entropy-conservative", "does not fall"),
    ("short-series", False, PY, {"f / np.arctanh(f)": "1 / (1 + f**2 / 3 + f**4 / 5)"}, "--dims 1",
     "claims/entropy-conservative", "does not fall"),
    ("entropy-destroyed", False, PY, {MASS: "mass = mean[0]"}, "--dims 1", "claims/entropy-stable",
     ""),
    ("divergence-form", True, PY,
     {"mass * mean[1:4]": "(left[0] * left[1 + d] * left[1:4]"
                          " + right[0] * right[1 + d] * right[1:4]) / 2"},
     "--dims 1", "claims/kinetic-energy", ""),
    ("mean-energy", True, PY,
     {"e = 1 / (": "e = (left[4] / left[0] + right[4] / right[0]) / 2 / (GAMMA - 1) + 0 / ("},
     "--dims 1", "claims/pressure-equilibrium", ""),

    ("crash", True, PY, {"    dt = job": "    print('lost'); sys.exit(7)\n    dt = job"}, "",
     "gas/states", "status 7|the job alone|lost"),
    ("hang", True, F90, {"call read_grid()": "call execute_command_line('sleep 600')"},
     "--time-limit 0.5", "gas/states", "--time-limit"),
    ("no-file", True, PY, {"final.csv": "other.csv"}, "", "gas/states", "no final.csv"),
    ("short-file", True, PY, {"-1).T,": "-1).T[:-1],"}, "", "gas/states", "191 rows"),
    ("stale-file", True, PY, {'comments="")': 'comments="")\n    import os\n'
                              '    os.utime(folder / "final.csv", (1e9, 1e9))'}, "", "gas/states",
     "stale"),
    ("nan", True, PY, {STEP: STEP + "; state[4, ..., 5] = np.nan"}, "", "gas/states",
     "line 7: p is NaN"),
    ("input-back", True, PY, {STEP: "pass"}, "", "gas/fluxes", "handed back its input"),
]
