"""Run the worked scripts in `examples/`, and keep their figures for the manual."""

import os
import subprocess
import sys
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
# Each script saves a figure of its own name in the current folder.
SCRIPTS = ("compare_formulas", "parametric_study", "own_formula")


def run(script: str, folder: Path) -> str:
    """Run a script in a folder, and return what it prints.

    It has its own process, because it changes matplotlib's style and may register a formula.
    """
    return subprocess.run(
        [sys.executable, EXAMPLES / f"{script}.py"],
        cwd=folder,
        env=os.environ | {"MPLBACKEND": "Agg", "PYTHONUTF8": "1"},
        stdout=subprocess.PIPE,
        encoding="utf-8",
        check=True,
    ).stdout


def draw_all(folder: Path) -> None:
    """Redraw the figure of each script in the folder."""
    for script in SCRIPTS:
        run(script, folder)
