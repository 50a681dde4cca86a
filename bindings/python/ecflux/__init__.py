"""Exact solutions of the Euler equations, and the states of any gas, on NumPy arrays.

    wave = ecflux.Exact("manufactured", ecflux.Gas("nitrogen", "pr"), dims=2)
    rho = wave.state(1e-3, x, y).rho
    rates = wave.source(1e-3, x, y)

Units are SI. Arguments broadcast against each other, and results have their shape.
"""
from __future__ import annotations

import ctypes
import os
import weakref
from typing import Callable, Mapping, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._library import Array, Error, ExactSpec, GasSpec, call, library

__all__ = ["Error", "Exact", "Flow", "Gas", "State"]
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


class Gas:
    """A fluid's name or file, with an equation of state's name or plug-in."""

    def __init__(self, fluid: str | os.PathLike[str] | None = None,
                 eos: str | os.PathLike[str] | None = None, energy_offset: float = 0.0) -> None:
        self._handle = ctypes.c_void_p()
        spec = GasSpec(_text(fluid), _text(eos), energy_offset)
        call(library.ecf_gas_create, ctypes.byref(spec), ctypes.byref(self._handle))
        weakref.finalize(self, library.ecf_gas_free, self._handle)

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


class Exact:
    """A case of `ecflux list` in a gas. dims = 0 is the fewest that the case has."""

    def __init__(self, case: str, gas: Gas, dims: int = 0,
                 parameters: Mapping[str, float] | None = None) -> None:
        self.gas = gas
        self._handle = ctypes.c_void_p()
        words = " ".join(f"{name}={float(value)!r}" for name, value in (parameters or {}).items())
        spec = ExactSpec(_text(case), gas._handle, dims, _text(words))
        call(library.ecf_exact_create, ctypes.byref(spec), ctypes.byref(self._handle))
        weakref.finalize(self, library.ecf_exact_free, self._handle)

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
