"""The program as a process of its own."""

import os
import signal
import sys
import warnings
from contextlib import suppress

from hullcollapse.utilities import stopping


def _stop(number: int, frame: object) -> None:
    """End here and now. An exception could be swallowed, or be raised where a library breaks."""
    for own in stopping.SIGNALS:
        signal.signal(own, signal.SIG_IGN)
    stopping.undo_all()
    interrupted = number in stopping.INTERRUPTS
    with suppress(OSError):
        os.write(2, b"Interrupted.\n" if interrupted else b"Terminated.\n")
    os._exit(128 + (signal.SIGINT if interrupted else number))


def run() -> None:
    for number in stopping.SIGNALS:
        # One that is ignored, as under nohup, stays so.
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _stop)
    # Plots go only to files, and matplotlib does not load with a backend that it lacks.
    os.environ.pop("MPLBACKEND", None)
    # joblib's helper cleans up after a stop, as it should, but would call that a leak.
    filters = [os.environ.get("PYTHONWARNINGS"), "ignore:resource_tracker"]
    os.environ["PYTHONWARNINGS"] = ",".join(filter(None, filters))
    warnings.formatwarning = lambda message, *_, **__: f"Warning: {message}\n"
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: PTH123, SIM115

    from hullcollapse.commands.exits import ending

    with ending():
        from hullcollapse.cli import main

    main(prog_name="hullcollapse")


if __name__ == "__main__":
    run()
