"""Start the program, after setting up its signals, environment and streams."""

import os
import signal
import sys
import warnings
from contextlib import suppress

from hullcollapse.utilities import stopping


def _stop(number: int, frame: object) -> None:
    """Clean up and exit from within the signal handler.

    An exception would be unreliable: a library might swallow it, or break when it is raised.
    """
    for other in stopping.SIGNALS:
        signal.signal(other, signal.SIG_IGN)
    stopping.undo_all()
    interrupted = number in stopping.INTERRUPTS
    with suppress(OSError):
        os.write(2, b"Interrupted.\n" if interrupted else b"Terminated.\n")
    os._exit(128 + (signal.SIGINT if interrupted else number))


def run() -> None:
    """Run the command line. This is the entry point of the `hullcollapse` program."""
    for number in stopping.SIGNALS:
        # A signal that is already ignored, as under nohup, stays ignored.
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _stop)
    # Plots go only to files, and matplotlib fails to load if this names a missing backend.
    os.environ.pop("MPLBACKEND", None)
    # joblib's resource tracker cleans up after an interruption, and would report that as a leak.
    filters = [os.environ.get("PYTHONWARNINGS"), "ignore:resource_tracker"]
    os.environ["PYTHONWARNINGS"] = ",".join(filter(None, filters))
    warnings.formatwarning = lambda message, *_, **__: f"Warning: {message}\n"
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: PTH123, SIM115

    from hullcollapse.commands.exits import exit_on_error

    with exit_on_error():
        from hullcollapse.cli import main

    main(prog_name="hullcollapse")


if __name__ == "__main__":
    run()
