"""Start, watch and end the process that runs the finite strips.

A thread would compete with the editor for Python's global interpreter lock, and could not be
stopped while it builds a model or compiles the solver.
"""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from hullcollapse.editor.document.history import Version
from hullcollapse.editor.finite_strips.verifying import verify
from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.errors import InputError
from hullcollapse.lsc.registry import registered
from hullcollapse.running.serialisation import Unsendable, pack

_WORKER = "hullcollapse.editor.finite_strips.worker"
# How long the run is held after a request for new moments, in seconds.
_PAUSE = 0.3
_KILLED = "its process ended without a result, perhaps because memory ran out"


class StripRun:
    """One run, of one `version` of the section with one `damage` case or none."""

    def __init__(self, version: Version, damage: str | None, folder: Path) -> None:
        self.version, self.damage = version, damage
        self.identifier = os.urandom(4).hex()
        parcel = _parcel(version.keys, folder, damage)
        self._news: Keys = {
            "forecast": "",
            "progress": 0.0,
            "messages": [],
            "error": None,
            "result": None,
        }
        self._started, self._process = time.monotonic(), _start_worker()
        self._resuming: threading.Timer | None = None
        self._listener = threading.Thread(target=self._listen, args=(parcel,), daemon=True)
        self._listener.start()

    def _listen(self, parcel: bytes) -> None:
        process = self._process
        assert process.stdin and process.stdout
        # A process that is killed breaks its pipes, perhaps in the middle of a line.
        with suppress(OSError, ValueError), process:
            process.stdin.write(parcel)
            process.stdin.close()
            for line in process.stdout:
                self._news = self._news | json.loads(line)
        if not (self._news["result"] or self._news["error"]):
            self._news = self._news | {"error": _KILLED}

    def is_of(self, version: Version) -> bool:
        """Whether a version has the section that was run. Saving may have added its `format`."""
        return version.keys | {"format": None} == self.version.keys | {"format": None}

    def status(self, version: Version, known: str | None) -> Keys:
        """How far the run is. Its result is left out if the page has it, as the run `known`."""
        news = self._news
        return news | {
            "identifier": self.identifier,
            "running": not (news["result"] or news["error"]),
            "seconds": time.monotonic() - self._started,
            "damage": self.damage,
            "edited": not self.is_of(version),
            "result": None if known == self.identifier else news["result"],
        }

    def give_way(self) -> None:
        """Hold the run for a moment, because even a process of low priority slows the editor.

        Windows needs no pause, since its priorities are strict. If the editor is killed during
        the pause, the system wakes the process group that is left behind, which then ends.
        """
        if sys.platform != "win32" and self._listener.is_alive():
            if self._resuming:
                self._resuming.cancel()
            self._process.send_signal(signal.SIGSTOP)
            self._resuming = threading.Timer(_PAUSE, self._process.send_signal, [signal.SIGCONT])
            self._resuming.start()

    def end(self) -> None:
        """End the process, if it is still running, and wait until it has gone."""
        self._process.kill()
        self._listener.join()


def _parcel(keys: Keys, folder: Path, damage: str | None) -> bytes:
    plugins = [plugin for plugin in registered().values() if not plugin.built_in]
    functions = [plugin.function for plugin in plugins if plugin.function]
    try:
        return pack(partial(verify, keys, folder, damage, plugins), functions)
    except Unsendable as error:
        raise InputError(
            f"your formula or curve family cannot be sent to another process ({error}); save the "
            "file and run `hullcollapse verify`"
        ) from None


def _start_worker() -> "subprocess.Popen[bytes]":
    """Start the worker with a low priority, and out of reach of the terminal's Ctrl+C.

    It ends by itself when this process does, even if this process is killed.
    """
    options: dict[str, Any] = {"process_group": 0}
    if sys.platform == "win32":
        options = {
            "creationflags": subprocess.CREATE_NEW_PROCESS_GROUP
            | subprocess.BELOW_NORMAL_PRIORITY_CLASS
        }
    # The worker must import what this process does, and nothing else from the working folder.
    return subprocess.Popen(
        [sys.executable, "-P", "-m", _WORKER, str(os.getpid())],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        **options,
    )
