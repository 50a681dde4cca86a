"""Exact solutions of compressible flow, and the states of any gas, on NumPy arrays.

    wave = ecflux.Exact("manufactured", ecflux.Gas("nitrogen", "pr"), dims=2)
    rho = wave.state(1e-3, x, y).rho
    rates = wave.source(1e-3, x, y)

Units are SI. Arguments broadcast against each other, and results have their shape.
The objects are immutable. A pickle holds their arguments, so their files must be there to load it.
"""
from __future__ import annotations

import os
from ctypes import byref, c_double
from typing import Callable, Mapping, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._library import (TRANSPORT_NUMBERS, Array, Error, ExactSpec, GasSpec, Handle, TransportSpec,
                       call, library)

__all__ = ["Error", "Exact", "Flow", "Gas", "State", "Transport", "TransportProperties"]
__version__: str = library.ecf_version().decode()

# In the order of ecf_state_inputs.
_PAIRS = [("rho", "T"), ("rho", "p"), ("rho", "e"), ("rho", "s"),
          ("p", "T"), ("p", "s"), ("h", "s"), ("p", "h")]


class State(NamedTuple):
    """States of a gas. c is the speed of sound."""

    rho: Array
    T: Array
    p: Array
    e: Array
    h: Array
    s: Array
    cv: Array
    cp: Array
    c: Array


class TransportProperties(NamedTuple):
    """In Pa s and W/(m K). prandtl is viscosity * cp / conductivity."""

    viscosity: Array
    bulk_viscosity: Array
    conductivity: Array
    prandtl: Array


class Flow(NamedTuple):
    """A solution at some points."""

    rho: Array
    u: Array
    v: Array
    w: Array
    T: Array
    p: Array
    e: Array
    s: Array


def _dense(*values: ArrayLike) -> list[Array]:
    """Copies of one shape, in the order that C reads."""
    arrays = [np.asarray(value).astype(np.float64, casting="same_kind") for value in values]
    return [np.array(array, order="C") for array in np.broadcast_arrays(*arrays)]


def _text(value: str | os.PathLike[str] | None) -> bytes | None:
    text = None if value is None else os.fsencode(value)
    if text is not None and b"\0" in text:
        raise Error(f"{value!r} has a zero byte in it")
    return text


def _located(value: str | os.PathLike[str] | None) -> bytes | None:
    """A name, or a file's absolute path, which still finds it from another folder."""
    text = _text(value)
    if text and (b"/" in text or b"." in text) and os.path.isfile(text):
        return text if os.path.isabs(text) else os.path.join(os.getcwdb(), text)
    return text


def _sample(function: Callable[[float, float, int], object], width: int) -> list[float]:
    """What a function of rho and T writes at some states. NaN where it fails."""
    rows = np.full((4, width), np.nan)
    for row, rho, T in zip(rows, [0.5, 1, 50, 1000], [2, 600, 1500, 300]):
        if function(rho, T, row.ctypes.data) != 0:
            row[:] = np.nan
    return [float(value) for value in rows.flat]


class _GasHandle(Handle):
    def __init__(self, fluid: bytes | None, eos: bytes | None, energy_offset: float) -> None:
        super().__init__(library.ecf_gas_create, library.ecf_gas_free,
                         byref(GasSpec(fluid, eos, energy_offset)))
        self._arguments = (fluid, eos, energy_offset)

    def fingerprint(self) -> list[float]:
        return _sample(lambda rho, T, row: library.ecf_gas_state(self, 0, rho, T, row, None),
                       len(State._fields))


class Gas:
    """A fluid's name or file, with an equation of state's name or plug-in."""

    def __init__(self, fluid: str | os.PathLike[str] | None = None,
                 eos: str | os.PathLike[str] | None = None, energy_offset: float = 0.0) -> None:
        self._handle = _GasHandle(_located(fluid), _located(eos), energy_offset)

    def state(self, **given: ArrayLike) -> State:
        """The states of two properties, as in state(rho=..., e=...)."""
        for inputs, pair in enumerate(_PAIRS):
            if set(pair) == set(given):
                first, second = _dense(given[pair[0]], given[pair[1]])
                states = np.empty(first.shape + (len(State._fields),))
                call(library.ecf_gas_states, self._handle, inputs, first.size,
                     first.ctypes.data, second.ctypes.data, states.ctypes.data)
                return State(*np.moveaxis(states, -1, 0))
        raise Error("give one of these pairs: " + ", ".join(" and ".join(p) for p in _PAIRS))


class _TransportHandle(Handle):
    def __init__(self, gas: _GasHandle, name: bytes | None, numbers: dict[str, float]) -> None:
        super().__init__(library.ecf_transport_create, library.ecf_transport_free,
                         byref(TransportSpec(name, **numbers)), gas, needs=gas)
        self._arguments = (gas, name, numbers)

    def fingerprint(self) -> list[float]:
        return _sample(lambda rho, T, row: library.ecf_transport_state(self, rho, T, row, None),
                       len(TransportProperties._fields))


class Transport:
    """A transport law's name or plug-in, for one gas. The default is "chung".

    The numbers are those of ecf_transport_spec: scale, bulk_viscosity, viscosity, conductivity,
    prandtl, cp, temperature, exponent, sutherland_constant, dipole_moment and association_factor.
    """

    def __init__(self, gas: Gas, name: str | os.PathLike[str] | None = None,
                 **numbers: float) -> None:
        for key, value in numbers.items():
            if key not in TRANSPORT_NUMBERS:
                raise Error(f"a law has no '{key}'; known: {', '.join(TRANSPORT_NUMBERS)}")
            if value == 0 and key != "bulk_viscosity":  # to the library zero means the default
                raise Error(f"{key} must not be zero: leave it out for the default")
        self.gas = gas
        self._handle = _TransportHandle(gas._handle, _located(name),
                                        {key: float(value) for key, value in numbers.items()})

    def state(self, *, rho: ArrayLike, T: ArrayLike) -> TransportProperties:
        densities, temperatures = _dense(rho, T)
        values = np.empty(densities.shape + (len(TransportProperties._fields),))
        call(library.ecf_transport_states, self._handle, densities.size, densities.ctypes.data,
             temperatures.ctypes.data, values.ctypes.data)
        return TransportProperties(*np.moveaxis(values, -1, 0))


class _ExactHandle(Handle):
    def __init__(self, case: bytes | None, gas: _GasHandle, dims: int, parameters: bytes | None,
                 boundaries: bytes | None, transport: _TransportHandle | None) -> None:
        spec = ExactSpec(case, gas.address, dims, parameters, boundaries,
                         transport.address if transport else None)
        super().__init__(library.ecf_exact_create, library.ecf_exact_free, byref(spec),
                         needs=(gas, transport))
        self._arguments = (case, gas, dims, parameters, boundaries, transport)


class Exact:
    """A case of `ecflux list` in a gas. dims = 0 is the fewest that the case has.

    It is inviscid unless it has a `transport`. `boundaries` is as in {"y": "wall,slip"}.
    """

    def __init__(self, case: str, gas: Gas, dims: int = 0,
                 parameters: Mapping[str, float] | None = None, *,
                 transport: Transport | None = None,
                 boundaries: Mapping[str, str] | None = None) -> None:
        self.gas = gas
        self.transport = transport
        words = " ".join(f"{name}={float(value)!r}" for name, value in (parameters or {}).items())
        faces = " ".join(f"{axis}={''.join(kinds.split())}"
                         for axis, kinds in (boundaries or {}).items())
        self._handle = _ExactHandle(_text(case), gas._handle, dims, _text(words), _text(faces),
                                    transport._handle if transport else None)

    def value(self, name: str) -> float:
        """A number that `ecflux exact` prints of the solution as a whole, such as "shear_y_low"."""
        number = c_double()
        call(library.ecf_exact_value, self._handle, _text(name), byref(number))
        return number.value

    def state(self, time: float, x: ArrayLike, y: ArrayLike | None = None,
              z: ArrayLike | None = None) -> Flow:
        """The solution. A case with no exact one has its initial state, at time zero."""
        return Flow(*self._evaluate(library.ecf_exact_states, len(Flow._fields), time, [x, y, z]))

    def source(self, time: float, x: ArrayLike, y: ArrayLike | None = None,
               z: ArrayLike | None = None) -> Array:
        """S in dU/dt + div F = S. The first axis is mass, three of momentum, and energy."""
        return self._evaluate(library.ecf_exact_sources, 5, time, [x, y, z])

    def _evaluate(self, function: Callable[..., int], width: int, time: float,
                  axes: list[ArrayLike | None]) -> Array:
        points = _dense(*(0.0 if axis is None else axis for axis in axes))
        values = np.empty(points[0].shape + (width,))
        pointers = [None if axis is None else p.ctypes.data for axis, p in zip(axes, points)]
        call(function, self._handle, time, points[0].size, *pointers, values.ctypes.data)
        return np.moveaxis(values, -1, 0)
