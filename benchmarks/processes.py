"""Time and memory of a whole command."""

import subprocess
import sys
import time
from contextlib import suppress

import psutil


def run_command(*arguments: object, status: int = 0) -> tuple[float, float]:
    """Run a command. Return its seconds, and its peak resident MB including child processes."""
    command = [sys.executable, "-m", "hullcollapse", *map(str, arguments)]
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.005 if time.perf_counter() - start < 5 else 0.2)
    if process.returncode != status:
        raise RuntimeError(f"{' '.join(command)} ended with status {process.returncode}")
    return time.perf_counter() - start, peak / 1e6
