"""Give each command of the installed program some real work, in the current folder."""

import logging
import shlex
import subprocess
import sys
from pathlib import Path

from click.testing import CliRunner
from distributed import LocalCluster

import hullcollapse as hc
from hullcollapse.cli import main
from validation.ocx import extruded

PLATE = "--thickness 16 --yield 315"
# They run in this order, and later lines read what earlier ones wrote.
LINES = [
    "example box-girder -o box.toml",
    "example single-hull-tanker -o tanker.xlsx",
    "convert tanker.xlsx tables",
    "schema",
    "formulas --plot formulas.svg",
    "section box.toml --plot box.dxf --csv elements.csv",
    "section box.toml --blank-gaugings readings.xlsx",
    "import box.dxf -o drawn.toml --plot drawn.png",
    "import box.3docx -o cut.toml",
    "analyse drawn.toml --plot curves.pdf --json",
    "check tables",
    "along box.3docx --at 3,5 --plot along.png --limits limits.xlsx",
    "report tanker.xlsx -o tanker.html",
    "report box.toml -o box.xlsx",
    "compare box.toml --plot methods.png",
    "verify box.toml --write-only",
    "verify box.toml --solver finite-strip --residual-stress average --plot collapse.svg",
    "report box.toml -o box.html --verify --solver finite-strip --scheduler {scheduler}",
    "interaction box.toml --plot envelope.png",
    "interaction box.toml --with shear --plot shear.png",
    "sweep box.toml --vary span=1500:2500:25 --jobs 2 --plot sweep.png",
    "size box.toml --vary thickness@deck=8:14:1 --sagging 20000 -o sized.toml",
    "sample box.toml --samples 200 --latin-hypercube --out run --plot samples.png",
    "sample tanker.xlsx --samples 200 --rule-loads",
    "sample box.toml --samples 200 --scheduler {scheduler}",
    "life tanker.xlsx --age 15 --plot life.png --csv life.csv --members members.xlsx",
    f"panel --span 4000 --spacing 800 {PLATE} --profile 'HP 300x12' --plot panel.png",
    f"plate --length 800 --breadth 800 {PLATE} --fe",
    "edit box.toml --no-browser",
]


def serves_its_page(arguments: list[str]) -> bool:
    with Path("address").open("w") as address:
        editor = subprocess.Popen(
            [sys.executable, "-m", "hullcollapse", *arguments], stdout=address
        )
    try:
        script = Path(__file__).with_name("check_editor.py")
        return subprocess.call([sys.executable, script, "address"]) == 0
    finally:
        editor.terminate()
        editor.wait()


def works(arguments: list[str]) -> bool:
    if arguments[0] == "edit":
        return serves_its_page(arguments)
    # In one process, the libraries are loaded only once.
    result = CliRunner().invoke(main, arguments, env={"HULLCOLLAPSE_TRACEBACK": "1"})
    if result.exit_code:
        print(result.output, file=sys.stderr)
    return result.exit_code == 0


def check_commands() -> None:
    if forgotten := main.commands.keys() - {line.split()[0] for line in LINES}:
        sys.exit(f"Add a line to {Path(__file__).name} for: {', '.join(sorted(forgotten))}")
    extruded(hc.example("box-girder"), 4).write(Path("box.3docx"))
    # A worker would log a traceback as the cluster closes, which looks like a failure.
    with LocalCluster(
        n_workers=1, host="127.0.0.1", dashboard_address=None, silence_logs=logging.CRITICAL
    ) as cluster:
        lines = [line.format(scheduler=cluster.scheduler_address) for line in LINES]
        failed = [line for line in lines if not works(shlex.split(line))]
    if failed:
        sys.exit("\n  hullcollapse ".join(["These commands failed:", *failed]))


if __name__ == "__main__":
    check_commands()
