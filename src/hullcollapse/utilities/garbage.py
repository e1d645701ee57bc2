"""Keep Python's garbage collector from searching all memory while a large section is built."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# New objects between two searches. Python's own is some hundreds.
SELDOM = 200_000


@contextmanager
def seldom_collected() -> Iterator[None]:
    """For work that makes many lasting objects. The caller's setting is put back after it."""
    usual = gc.get_threshold()
    # 0 is off. A higher one may be another thread's, which that will put back.
    if not 0 < usual[0] < SELDOM:
        yield
        return
    gc.set_threshold(SELDOM, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)
