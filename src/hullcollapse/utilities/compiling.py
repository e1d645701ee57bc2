"""Compile inner loops with numba, and keep them on disk where that is possible."""

import threading
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from hullcollapse.errors import InputError

Function = TypeVar("Function", bound=Callable[..., object])
Answer = TypeVar("Answer")
_mending = threading.Lock()


def compiled(function: Function) -> Function:
    # Inlining the helpers saves passing all the state's arrays at each step.
    options = {"nogil": True, "error_model": "numpy", "forceinline": function.__name__[0] == "_"}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        warnings.warn(
            "No folder can be written to keep the compiled solver, so each run compiles it anew. "
            "Set NUMBA_CACHE_DIR to mend that.",
            stacklevel=1,
        )
        return cast(Function, numba.njit(**options)(function))


def borrowed(function: Function) -> Function:
    """For a loop to call from another file. It is stored within that loop alone, since `call` would
    not find a damaged copy in the other folder."""
    return cast(Function, numba.njit(nogil=True, error_model="numpy")(function))


def call(function: Callable[..., Answer], *arguments: Any) -> Answer:
    """numba lets any error through from a cache that is damaged, as by a power cut."""
    try:
        return function(*arguments)
    except Exception:
        folder = getattr(getattr(function, "stats", None), "cache_path", None)
        if not folder:
            raise
    with _mending:
        try:
            for file in Path(folder).glob("*.nb[ic]"):
                file.unlink(missing_ok=True)
            answer = function(*arguments)
        except OSError as error:
            raise InputError(
                f"{folder}: cannot keep the compiled solver there ({error.strerror}); "
                "set NUMBA_CACHE_DIR to another folder"
            ) from None
    warnings.warn("The stored solver was damaged, and has been compiled anew.", stacklevel=1)
    return answer
