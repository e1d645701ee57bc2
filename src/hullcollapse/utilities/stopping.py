"""Clean up if a signal stops the program, and protect steps that must not be interrupted."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress


def _existing(*names: str) -> list[int]:
    return [getattr(signal, name) for name in names if hasattr(signal, name)]


# Ctrl+C, and Ctrl+Break on Windows.
INTERRUPTS = _existing("SIGINT", "SIGBREAK")
SIGNALS = [*INTERRUPTS, *_existing("SIGTERM", "SIGHUP")]
_pending: list[Callable[[], object]] = []
# Set once a signal is ending the program. Other threads must then start nothing new.
under_way = threading.Event()


@contextmanager
def if_stopped(undo: Callable[[], object]) -> Iterator[None]:
    """Call `undo` if a signal stops a command within this block. No `finally` runs in that case."""
    _pending.append(undo)
    try:
        yield
    finally:
        _pending.remove(undo)


def undo_all() -> None:
    under_way.set()
    for undo in _pending[::-1]:
        with suppress(Exception):
            undo()


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold a signal back until the block ends."""
    held: list[int] = []
    # Only the main thread runs handlers, and only it may set them.
    signals = SIGNALS if threading.current_thread() is threading.main_thread() else []
    before = {
        number: signal.signal(number, lambda number, frame: held.append(number))
        for number in signals
        if callable(signal.getsignal(number))
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        if held:
            signal.raise_signal(held[0])
