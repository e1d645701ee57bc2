"""Watch the processes that a command starts."""

import os
import signal
import time

import psutil
import pytest

needs_posix_signals = pytest.mark.skipif(
    os.name == "nt", reason="Windows cannot send this signal to another process"
)
# For Popen. A shell that runs the tests in the background makes its children ignore Ctrl+C.
HEARS_CTRL_C = (
    {} if os.name == "nt" else {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
)


def until(condition):
    """Wait until `condition()` returns a true value, and return that value."""
    for _ in range(2400):
        if found := condition():
            return found
        time.sleep(0.05)
    pytest.fail("the condition was not met within two minutes")


def ended(process):
    try:
        # Unlike `status`, `is_running` notices that another process has been given the same number.
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def interpreter(process):
    """The Python process that does the work.

    On Windows, the python.exe of an environment is only a launcher for a child process.
    """
    started = psutil.Process(process.pid)
    arguments = started.cmdline()[1:]
    launched = [child for child in started.children() if command_line(child)[1:] == arguments]
    return launched[0] if os.name == "nt" and launched else started


def command_line(process):
    """The arguments of a process, or [] if it has ended. Under Wine, psutil gives no name."""
    try:
        return process.cmdline()
    except (psutil.NoSuchProcess, psutil.AccessDenied):
        return []


def workers(process):
    """The worker processes that a command has started."""
    mark = "--multiprocessing-fork" if os.name == "nt" else "LokyProcess"
    return [child for child in interpreter(process).children() if mark in str(command_line(child))]
