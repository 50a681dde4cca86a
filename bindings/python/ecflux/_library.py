"""The C library, as ecflux.h and ecflux_exact.h declare it."""
from __future__ import annotations

import ctypes
import os
import weakref
from ctypes import c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_MESSAGE_SIZE = 1024


class Error(ValueError):
    """A call failed, and the message names the cause."""


class GasSpec(ctypes.Structure):
    _fields_ = [("fluid", c_char_p), ("eos", c_char_p), ("energy_offset", c_double),
                ("reserved", c_void_p * 4)]


TRANSPORT_NUMBERS = ("scale", "bulk_viscosity", "viscosity", "conductivity", "prandtl", "cp",
                     "temperature", "exponent", "sutherland_constant", "dipole_moment",
                     "association_factor")


class TransportSpec(ctypes.Structure):
    _fields_ = [("name", c_char_p), *((name, c_double) for name in TRANSPORT_NUMBERS),
                ("reserved", c_void_p * 8)]


class ExactSpec(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("gas", c_void_p), ("dims", c_int), ("parameters", c_char_p),
                ("boundaries", c_char_p), ("transport", c_void_p), ("reserved", c_void_p * 2)]


def _load() -> ctypes.CDLL:
    """A wheel carries the library in this folder, and `make install` leaves a link to it."""
    beside = Path(__file__).with_name("libecflux.so.1")
    path = os.environ.get("ECFLUX_LIBRARY") or (str(beside) if beside.exists() else beside.name)
    try:
        return ctypes.CDLL(path)
    except OSError as cause:
        raise ImportError(f"{cause}. Install the package with pip or 'make install', or set "
                          "ECFLUX_LIBRARY") from cause


library = _load()
library.ecf_version.restype = c_char_p
library.ecf_gas_create.argtypes = library.ecf_exact_create.argtypes = [c_void_p] * 3
library.ecf_transport_create.argtypes = [c_void_p] * 4
for _free in library.ecf_gas_free, library.ecf_transport_free, library.ecf_exact_free:
    _free.argtypes, _free.restype = [c_void_p], None
library.ecf_gas_state.argtypes = [c_void_p, c_int, c_double, c_double, c_void_p, c_void_p]
library.ecf_gas_states.argtypes = [c_void_p, c_int, c_size_t] + [c_void_p] * 4
library.ecf_transport_state.argtypes = [c_void_p, c_double, c_double, c_void_p, c_void_p]
library.ecf_transport_states.argtypes = [c_void_p, c_size_t] + [c_void_p] * 4
library.ecf_exact_value.argtypes = [c_void_p] * 4
library.ecf_exact_states.argtypes = [c_void_p, c_double, c_size_t] + [c_void_p] * 5
library.ecf_exact_sources.argtypes = library.ecf_exact_states.argtypes


def call(function: Callable[..., int], *arguments: object) -> None:
    """Calls a function whose last argument is an ecf_error."""
    message = ctypes.create_string_buffer(_MESSAGE_SIZE)
    if function(*arguments, message) != 0:
        raise Error(message.value.decode(errors="replace"))


class Handle:
    """Owns an object of the library. Copies share it, and a pickle makes it anew."""

    _arguments: tuple[object, ...]  # those of the subclass's constructor

    def __init__(self, create: Callable[..., int], free: Callable[..., None],
                 *inputs: object, needs: object = None) -> None:
        """`create` takes the inputs first. `needs` holds the handles that must outlive this one."""
        self.address = self._as_parameter_ = c_void_p()
        call(create, *inputs, ctypes.byref(self.address))
        # Not at exit, when other threads and exit handlers may still use it.
        weakref.finalize(self, _release, free, self.address, needs).atexit = False

    def fingerprint(self) -> list[float]:
        """Some of the object's values, by which to see that its file has changed."""
        return []

    def __deepcopy__(self, memo: object) -> Handle:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments, {"fingerprint": self.fingerprint()}

    def __setstate__(self, state: dict[str, list[float]]) -> None:
        # The tolerance allows for another processor's rounding.
        if not np.allclose(self.fingerprint(), state["fingerprint"], rtol=1e-9, atol=0,
                           equal_nan=True):
            raise Error(f"the files of {self._arguments} have changed since it was pickled")


def _release(free: Callable[..., None], address: c_void_p, needs: object) -> None:
    """`needs` is held until now, so that it outlives the object."""
    free(address)
