"""A numbered piece of work, and what it gives."""

from collections.abc import Callable
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.version import __version__

# What a chunk gives. It is plain JSON, so that it can be stored and sent.
Chunk = dict[str, Any]
Work = Callable[[int], Chunk]


def numbered(work: Work, number: int, version: str) -> tuple[int, Chunk]:
    if version != __version__:
        raise InputError(f"a worker has hullcollapse {__version__}; install {version} there too")
    return number, work(number)
