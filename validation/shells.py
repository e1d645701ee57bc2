"""Our shell models against the other program's finite elements, kept in `shells.csv`."""

import csv
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import hullcollapse as hc
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.report.terminal import console
from hullcollapse.studies.specimens.panel_table import tabulate
from hullcollapse.studies.specimens.specimen import PanelSpecimen
from validation import references as ref
from validation.awkward import AWKWARD

TABLE = Path(__file__).with_name("shells.csv")
_PANEL = "Panel"


def _panel(panel: PanelSpecimen) -> float | None:
    return float(tabulate([panel], hc.Method(), fe=True).strength["fe"][0])


def _section(section: hc.Section, direction: str) -> float | None:
    return hc.verify(section, direction=direction).bendings[direction].ultimate_moment_kNm


def _cases() -> Iterator[tuple[str, float, Callable[[], float | None]]]:
    """The name, the other program's strength, and what runs ours."""
    for number, panel in enumerate(ref.FE_PANELS, 1):
        yield f"{_PANEL} {number}", panel.strength_ratio or 0, partial(_panel, panel)
    yield (
        "The bare plate",
        ref.FE_PLATE_STRENGTH,
        lambda: hc.plate(**ref.FE_PLATE, fe=True).strength["fe"],
    )
    for name, both in ref.FE_BOXES.items():
        for way, moment in zip(("hogging", "sagging"), both, strict=True):
            if way == "sagging" or moment != both[1]:
                yield f"The {name}, {way}", moment, partial(_section, ref.BOXES[name], way)
    for name, one in AWKWARD.items():
        yield name, one.finite_elements_kNm, partial(_section, one.section, one.direction)


def write_table() -> None:
    rows = [[name, f"{run():.5g}"] for name, _, run in _cases()]
    with TABLE.open("w", encoding="ascii", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([["case", "strength"], *rows])


def ratios() -> dict[str, float]:
    """Ours ÷ the other program's."""
    with TABLE.open(encoding="ascii", newline="") as file:
        ours = {row["case"]: float(row["strength"]) for row in csv.DictReader(file)}
    return {name: ours[name] / theirs for name, theirs, _ in _cases()}


def shell_table() -> Table:
    """The awkward sections have theirs in their own table."""
    found = {name: ratio for name, ratio in ratios().items() if name not in AWKWARD}
    panels = [found.pop(name) for name in list(found) if name.startswith(_PANEL)]
    rows = [[f"The {len(panels)} panels", f"{min(panels):.3f} to {max(panels):.3f}"]]
    return Table(
        "",
        ["Case", "Our shells ÷ the other program"],
        [*rows, *([n, Fixed(r)] for n, r in found.items())],
    )


if __name__ == "__main__":
    write_table()
    console.show(shell_table())
