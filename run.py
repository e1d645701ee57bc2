"""Run hullcollapse from a checkout, setting up what is needed in .venv on the first call.

python3 run.py analyse examples/bulk-carrier.toml    any hullcollapse command
python3 run.py test                                  the tests; more arguments go to pytest

Set HULLCOLLAPSE_VENV to keep the environment in another folder.
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent
VENV = Path(os.environ.get("HULLCOLLAPSE_VENV") or ROOT / ".venv").absolute()
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def fail(message: str) -> NoReturn:
    """With the status of an unexpected error, since 1 means that a rule check fails."""
    print(message, file=sys.stderr)
    sys.exit(3)


def set_up(extras: str) -> None:
    # The environment runs the checkout that was installed last, so the record names that too.
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    record = VENV / "installed"
    if record.exists() and record.read_text() in (wanted + extras, wanted + "[test]"):
        return
    record.unlink(missing_ok=True)
    print(f"Installing into {VENV}; this is done once.", file=sys.stderr)
    for step in (
        [sys.executable, "-m", "venv", str(VENV)],
        [PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", "-e", f".{extras}"],
        [PYTHON, "-m", "compileall", "-q", "src"],
    ):
        if subprocess.run(step, cwd=ROOT, stdout=sys.stderr).returncode:
            fail(f"The set-up failed at: {' '.join(step)}")
    record.write_text(wanted + extras)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (any Python may start this file)
        fail("hullcollapse needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        set_up("[test]")
        # A core that has finished its share of the tests takes over some of another's.
        spread = ["-n", "auto", "--dist", "worksteal"]
        return subprocess.call([PYTHON, "-m", "pytest", *spread, *arguments[1:]], cwd=ROOT)
    set_up("")
    command = [PYTHON, "-m", "hullcollapse", *arguments]
    if sys.platform != "win32":
        os.execv(PYTHON, command)
    # Ctrl+C and Ctrl+Break reach the command too, which tidies up and gives the status.
    for number in (signal.SIGINT, signal.SIGBREAK):
        signal.signal(number, lambda number, frame: None)
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        fail(f"The set-up failed: {error}")
