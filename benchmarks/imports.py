"""Measure the import of a large OCX model, and print its table in docs/speed.md."""

import math
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import hullcollapse as hc
from benchmarks.processes import run_command
from benchmarks.timing import Row, print_table, seconds
from hullcollapse.files.importing import Importer, Options
from hullcollapse.files.ocx.model import OcxModel
from validation.ocx import extruded

MB = 10**6


def model_of(size: float, version: str, path: Path) -> Path:
    """Write a model of the double-hull tanker of about `size` bytes, with new parts in each bay."""
    section = hc.example("double-hull-tanker")
    bay = extruded(section, 10, version, block=1).write(path).stat().st_size / 10
    return extruded(section, math.ceil(size / bay) + 1, version, block=1).write(path)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        for size, version in ((30, "3.1.0"), (30, "2.8.6"), (70, "3.1.0")):
            path = model_of(size * MB, version, Path(scratch, "hull.3docx"))
            command = "import", path, "-o", Path(scratch, "hull.toml"), "--force"
            taken, memory = sorted(run_command(*command) for _ in range(5))[2]
            model = (importer := Importer(path, Options())).model
            assert isinstance(model, OcxModel)
            slowest = max(seconds(partial(importer.cut, model, x)) for x in model.spread(9))
            what = f"{path.stat().st_size / MB:.0f} MB of OCX {version[:3]}"
            parts = f"{len(model.plates):,} plates, {len(model.members.stiffeners):,} stiffeners"
            yield f"`import`, {what} ({parts})", f"{taken:.1f} s, {memory:.0f} MB"
            yield "the slowest of nine further cuts", f"{slowest:.2f} s"


if __name__ == "__main__":
    print_table(rows())
