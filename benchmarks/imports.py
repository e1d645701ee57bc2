"""Measure the import of a large OCX model, and print its table of docs/speed.md."""

import math
import tempfile
from functools import partial
from pathlib import Path

import hullcollapse as hc
from benchmarks.processes import run_command
from benchmarks.timing import seconds
from hullcollapse.files.importing import Importer, Options
from validation.ocx import extruded

MB = 10**6


def model_of(size: float, version: str, path: Path) -> Path:
    """The double-hull tanker, with new plates and stiffeners in every bay."""
    section = hc.example("double-hull-tanker")
    bay = extruded(section, 10, version, block=1).write(path).stat().st_size / 10
    return extruded(section, math.ceil(size / bay) + 1, version, block=1).write(path)


def main() -> None:
    print("| Measurement | Target | Measured |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        for size, version in ((30, "3.1.0"), (30, "2.8.6"), (70, "3.1.0")):
            path = model_of(size * MB, version, Path(scratch, "hull.3docx"))
            command = "import", path, "-o", Path(scratch, "hull.toml"), "--force"
            taken, memory = sorted(run_command(*command) for _ in range(5))[2]
            model = (importer := Importer(path, Options())).model
            slowest = max(seconds(partial(importer.cut, model, x)) for x in model.spread(9))
            what = f"{path.stat().st_size / MB:.0f} MB of OCX {version[:3]}"
            parts = f"{len(model.plates):,} plates, {len(model.members.stiffeners):,} stiffeners"
            targets = ("10 s, 1 GB", "2 s") if size == 30 else ("none", "none")
            print(f"| `import`, {what} ({parts}) | {targets[0]} | {taken:.1f} s, {memory:.0f} MB |")
            print(
                f"| the slowest of nine further cuts | {targets[1]} | {slowest:.2f} s |", flush=True
            )


if __name__ == "__main__":
    main()
