"""Our shell models compared with the reference models. Their results are kept in `shells.csv`."""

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
    """Yield each case's name, its reference strength, and a function that runs our shell model."""
    for number, panel in enumerate(ref.FE_PANELS, 1):
        yield f"{_PANEL} {number}", panel.strength_ratio or 0, partial(_panel, panel)
    yield (
        "The bare plate",
        ref.FE_PLATE_STRENGTH,
        lambda: hc.plate(**ref.FE_PLATE, fe=True).strength["fe"],
    )
    for name, moments in ref.FE_BOXES.items():
        for direction, moment in zip(("hogging", "sagging"), moments, strict=True):
            if direction == "sagging" or moment != moments[1]:
                yield (
                    f"The {name}, {direction}",
                    moment,
                    partial(_section, ref.BOXES[name], direction),
                )
    for name, case in AWKWARD.items():
        yield name, case.finite_elements_kNm, partial(_section, case.section, case.direction)


def write_table() -> None:
    """Run every shell model, and store the strengths."""
    rows = [[name, f"{run():.5g}"] for name, _, run in _cases()]
    with TABLE.open("w", encoding="ascii", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([["case", "strength"], *rows])


def ratios() -> dict[str, float]:
    """Return our stored strength ÷ the reference strength, by case."""
    with TABLE.open(encoding="ascii", newline="") as file:
        ours = {row["case"]: float(row["strength"]) for row in csv.DictReader(file)}
    return {name: ours[name] / reference for name, reference, _ in _cases()}


def shell_table() -> Table:
    """List the ratios, except those of the small hulls, which have a separate table."""
    found = {name: ratio for name, ratio in ratios().items() if name not in AWKWARD}
    panels = [found.pop(name) for name in list(found) if name.startswith(_PANEL)]
    rows = [[f"The {len(panels)} panels", f"{min(panels):.3f} to {max(panels):.3f}"]]
    return Table(
        "",
        ["Case", "Our shell model ÷ reference model"],
        [*rows, *([n, Fixed(r)] for n, r in found.items())],
    )


if __name__ == "__main__":
    write_table()
    console.show(shell_table())
