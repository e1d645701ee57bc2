"""Keep Python's garbage collector from searching all memory while a large section is built."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# The number of new objects between two collections. Python's default is a few hundred.
SELDOM = 200_000


@contextmanager
def seldom_collected() -> Iterator[None]:
    """Collect garbage seldom, during work that makes many lasting objects."""
    usual = gc.get_threshold()
    # 0 means that collection is off. A higher threshold may have been set by another thread.
    if not 0 < usual[0] < SELDOM:
        yield
        return
    gc.set_threshold(SELDOM, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)
