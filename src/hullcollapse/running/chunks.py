"""The types of a chunk of work and of its result."""

from collections.abc import Callable, Generator
from typing import Any

# The result of a chunk. It is plain JSON, so that it can be stored and sent.
Chunk = dict[str, Any]
# Computes the chunk with a given number.
Work = Callable[[int], Chunk]
Finished = Generator[tuple[int, Chunk], None, None]
