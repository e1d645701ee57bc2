"""Compile inner loops with numba, and keep them on disk where that is possible."""

import threading
import warnings
from collections.abc import Callable
from pathlib import Path
from traceback import walk_tb
from typing import Any, TypeVar, cast

import numba

from hullcollapse.errors import InputError

Function = TypeVar("Function", bound=Callable[..., object])
Answer = TypeVar("Answer")
_repairing = threading.Lock()


def compiled(function: Function) -> Function:
    """Compile a function with numba. Call it through `call`."""
    # Inlining the helpers saves passing all the state's arrays at each step.
    options = {"nogil": True, "error_model": "numpy", "forceinline": function.__name__[0] == "_"}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        warnings.warn(
            "There is no writable folder for the compiled solver, so each run compiles it again. "
            "Set NUMBA_CACHE_DIR to a writable folder.",
            stacklevel=1,
        )
        return cast(Function, numba.njit(**options)(function))


def borrowed(function: Function) -> Function:
    """Compile a function that a compiled loop in another file calls.

    It has no cache of its own, since `call` would not find a damaged cache in another folder.
    """
    return cast(Function, numba.njit(nogil=True, error_model="numpy")(function))


def _raised_by_cache(error: Exception) -> bool:
    """Whether the error arose while numba read or wrote its cache, and not in our own code."""
    frames = (frame for frame, _ in walk_tb(error.__traceback__))
    return any(frame.f_globals.get("__name__") == "numba.core.caching" for frame in frames)


def call(function: Callable[..., Answer], *arguments: Any) -> Answer:
    """Call a compiled function, and compile it again if its cache is damaged, as by a power cut."""
    try:
        return function(*arguments)
    except Exception as error:
        # A damaged cache can raise any kind of error, so it is recognised by where that arose.
        folder = getattr(getattr(function, "stats", None), "cache_path", None)
        if not folder or not _raised_by_cache(error):
            raise
    with _repairing:
        try:
            for file in Path(folder).glob("*.nb[ic]"):
                file.unlink(missing_ok=True)
            answer = function(*arguments)
        except OSError as error:
            raise InputError(
                f"{folder}: cannot keep the compiled solver there ({error.strerror}); "
                "set NUMBA_CACHE_DIR to another folder"
            ) from None
    warnings.warn("The stored solver was damaged, and has been compiled again.", stacklevel=1)
    return answer
