"""A numbered piece of work, and what it gives."""

from collections.abc import Callable, Generator
from typing import Any

# What a chunk gives. It is plain JSON, so that it can be stored and sent.
Chunk = dict[str, Any]
Work = Callable[[int], Chunk]
Finished = Generator[tuple[int, Chunk], None, None]
