"""Run the shell models of the validation page, and keep their strengths in `shells.csv`."""

import csv
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import click

import hullcollapse as hc
from hullcollapse.fe.solvers import CALCULIX, FINITE_STRIPS, SOLVERS
from hullcollapse.result import DIRECTIONS
from hullcollapse.studies.specimens.panel_table import tabulate
from hullcollapse.studies.specimens.specimen import PanelSpecimen
from validation import cases
from validation import references as ref
from validation.awkward import AWKWARD
from validation.calibration.hulls import HULLS

TABLE = Path(__file__).with_name("shells.csv")
PANELS, BOXES, AWKWARD_HULLS, SMALL_HULLS = "panels", "boxes", "awkward", "small-hulls"
SHIPS, SHIPS_FE_CURVES, WELDED, EXPERIMENTS = "ships", "ships-fe-curves", "welded", "experiments"
PLATE, ALUMINIUM = "plate", "aluminium"
SHAPES = ("buckling", "realistic")
# The residual stresses of the welded panels and of the experiments.
WELDS: dict[str, dict[str, Any]] = {
    "none": {},
    "plating": {"residual_stress": "average"},
    "plating and web": {"residual_stress": "average", "residual_model": "fe-plate-and-web"},
}
# The one ship that is run in CalculiX too, which takes about twenty minutes.
IN_CALCULIX = "frigate, sagging"


class ShellCase(NamedTuple):
    """`run` takes a solver's name, and returns a moment in kNm or a stress ÷ yield."""

    group: str
    name: str
    run: Callable[[str], float | None]
    in_calculix: bool = True


def _panel(panel: PanelSpecimen, solver: Any, **options: Any) -> float:
    return float(tabulate([panel], hc.Method(solver=solver, **options), fe=True).strength["fe"][0])


def _plate(solver: Any) -> float | None:
    return hc.plate(**ref.FE_PLATE, fe=True, solver=solver).strength["fe"]


def _section(section: hc.Section, direction: Any, solver: Any) -> float | None:
    bending = hc.verify(section, direction=direction, solver=solver).bendings[direction]
    return bending.ultimate_moment_kNm


def _with_fe_curves(section: hc.Section, direction: str, solver: Any) -> float:
    return hc.analyse(section, curve="fe", solver=solver).bendings[direction].ultimate_moment_kNm


def _in_both_solvers() -> Iterator[ShellCase]:
    for number, panel in enumerate(ref.FE_PANELS, 1):
        yield ShellCase(PANELS, str(number), partial(_panel, panel))
    yield ShellCase(PANELS, PLATE, _plate)
    for name, direction in ref.FE_BOX_CASES:
        yield ShellCase(
            BOXES, f"{name}, {direction}", partial(_section, ref.BOXES[name], direction)
        )
    for group, hulls in ((AWKWARD_HULLS, AWKWARD), (SMALL_HULLS, HULLS)):
        for name, hull in hulls.items():
            yield ShellCase(group, name, partial(_section, hull.section, hull.direction))


def _ships() -> Iterator[ShellCase]:
    for (ship, section), direction in product(cases.ships().items(), DIRECTIONS):
        name = f"{ship}, {direction}"
        yield ShellCase(SHIPS, name, partial(_section, section, direction), name == IN_CALCULIX)
        yield ShellCase(SHIPS_FE_CURVES, name, partial(_with_fe_curves, section, direction), False)


def _welded_panels() -> Iterator[ShellCase]:
    for group, panels in ((WELDED, ref.LI_WELDED_PANELS), (EXPERIMENTS, ref.PANEL_TESTS)):
        for shape, weld, (number, panel) in product(SHAPES, WELDS, enumerate(panels, 1)):
            run = partial(_panel, panel, deflection_shape=shape, **WELDS[weld])
            yield ShellCase(group, f"{shape}, {weld}, {number}", run, False)


def _aluminium() -> Iterator[ShellCase]:
    # The vessel's frames are stiff enough, so a model of one frame spacing serves.
    vessel = hc.example("patrol-vessel")
    panels = [panel.changed(frame=None, pillars=()) for panel in vessel.panels]
    rigid = vessel.changed(frame=None, bulkhead_spacing=None, panels=panels)
    for direction in DIRECTIONS:
        run = partial(_section, rigid, direction)
        yield ShellCase(ALUMINIUM, f"patrol-vessel, {direction}", run, False)


@cache
def _stored() -> dict[tuple[str, str], dict[str, str]]:
    with TABLE.open(encoding="ascii", newline="") as file:
        return {(row["group"], row["case"]): row for row in csv.DictReader(file)}


def strengths(group: str, solver: str = FINITE_STRIPS.name) -> dict[str, float]:
    """Return the stored strengths of a group, by case. A run that gave no strength has NaN."""
    rows = (row for row in _stored().values() if row["group"] == group and row[solver])
    return {row["case"]: float(row[solver]) for row in rows}


@click.command()
@click.argument("groups", nargs=-1)
@click.option("--solver", type=click.Choice(list(SOLVERS)), default=FINITE_STRIPS.name)
def main(groups: tuple[str, ...], solver: str) -> None:
    """Rerun these groups of the first column of shells.csv, or all of them, in one solver."""
    every = [*_in_both_solvers(), *_ships(), *_welded_panels(), *_aluminium()]
    if unknown := set(groups) - {case.group for case in every}:
        raise click.BadParameter(f"there is no group {unknown.pop()!r}")
    rows = []
    for group, name, run, in_calculix in every:
        rows.append({"group": group, "case": name} | _stored().get((group, name), {}))
        if group in (groups or [group]) and (in_calculix or solver != CALCULIX.name):
            rows[-1][solver] = f"{run(solver) or float('nan'):.5g}"
    with TABLE.open("w", encoding="ascii", newline="") as file:
        writer = csv.DictWriter(file, ["group", "case", *SOLVERS], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    main(prog_name="python -m validation.shells")
