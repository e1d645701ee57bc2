"""Start CalculiX so that it cannot outlive this program."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from hullcollapse.utilities.stopping import if_stopped

# These environment variables would override the number of threads that we set.
_THREAD_VARIABLES = ("CCX_NPROC", "NUMBER_OF_CPUS")


@contextmanager
def started(command: list[str], folder: Path, threads: int) -> Iterator["subprocess.Popen[str]"]:
    """Start a process, and end it when the block is left or this program is stopped.

    If this program is killed, CalculiX ends when it next prints to its pipe, as it does at each
    iteration. Windows lets it print to a closed pipe, so there it is put in a job object.
    """
    kept = {k: v for k, v in os.environ.items() if not k.startswith(_THREAD_VARIABLES)}
    with ExitStack() as stack:
        flags = 0
        if sys.platform == "win32":
            from hullcollapse.running import windows

            job, flags = windows.JobObject(), windows.CREATE_SUSPENDED
            stack.callback(job.close)
        process = subprocess.Popen(
            command,
            cwd=folder,
            env=kept | {"OMP_NUM_THREADS": str(threads)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            creationflags=flags,
        )

        def end() -> None:
            if sys.platform == "win32":
                job.end()
            process.kill()
            process.wait()

        stack.enter_context(if_stopped(end))
        stack.callback(end)
        if sys.platform == "win32":
            job.adopt(process)
        yield process
