"""The C library, as ecflux.h and ecflux_exact.h declare it."""
from __future__ import annotations

import ctypes
import os
from ctypes import c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_MESSAGE_SIZE = 1024


class Error(ValueError):
    """A call failed, and the message names the cause."""


class GasSpec(ctypes.Structure):
    _fields_ = [("fluid", c_char_p), ("eos", c_char_p), ("energy_offset", c_double),
                ("reserved", c_void_p * 4)]


class ExactSpec(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("gas", c_void_p), ("dims", c_int), ("parameters", c_char_p),
                ("reserved", c_void_p * 4)]


def _load() -> ctypes.CDLL:
    """`make install` leaves a link to its library in this folder."""
    beside = Path(__file__).with_name("libecflux.so.1")
    path = os.environ.get("ECFLUX_LIBRARY") or (str(beside) if beside.exists() else beside.name)
    try:
        return ctypes.CDLL(path)
    except OSError as cause:
        raise ImportError(f"{cause}. Run 'make install', or set ECFLUX_LIBRARY") from cause


library = _load()
library.ecf_version.restype = c_char_p
library.ecf_gas_create.argtypes = library.ecf_exact_create.argtypes = [c_void_p] * 3
library.ecf_gas_free.argtypes = library.ecf_exact_free.argtypes = [c_void_p]
library.ecf_gas_free.restype = library.ecf_exact_free.restype = None
library.ecf_gas_states.argtypes = [c_void_p, c_int, c_size_t] + [c_void_p] * 4
library.ecf_exact_states.argtypes = [c_void_p, c_double, c_size_t] + [c_void_p] * 5
library.ecf_exact_sources.argtypes = library.ecf_exact_states.argtypes


def call(function: Callable[..., int], *arguments: object) -> None:
    """Calls a function whose last argument is an ecf_error."""
    message = ctypes.create_string_buffer(_MESSAGE_SIZE)
    if function(*arguments, message) != 0:
        raise Error(message.value.decode(errors="replace"))
