"""Run the shell models of the design, and keep their results in `runs.csv`."""

import csv
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from hullcollapse.elements.elements import (
    PLATE_WELD_COLUMNS,
    STIFFENED,
    STIFFENER_WELD_COLUMNS,
    Elements,
)
from hullcollapse.elements.plating.fields import CORNER_BREADTH
from hullcollapse.fe.elements import as_ratios
from hullcollapse.fe.history import FALLEN, History
from hullcollapse.fe.models import specimens
from hullcollapse.fe.models.cut import ShellSection
from hullcollapse.fe.models.model import Model
from hullcollapse.fe.models.sizes import Sizes
from hullcollapse.fe.models.stiffeners import ShellStiffener
from hullcollapse.fe.models.welding import HeatAffectedZone
from hullcollapse.fe.runs import run_models
from hullcollapse.fe.solvers import FINITE_STRIPS
from hullcollapse.model.profile import SHAPES, Profile
from hullcollapse.running.runner import Runner
from hullcollapse.utilities.arrays import Floats
from validation.calibration.design import MODULUS, Row

TABLE = Path(__file__).with_name("runs.csv")
# The ratios of strain to yield strain at which each curve's stress ratio is stored.
STRAINS = np.array([*np.arange(1, 16) / 10, 1.75, 2, 2.5, 3])
STRESSES = [f"at_{strain:g}" for strain in STRAINS]
BAR = ("web_height", "web_thickness", "flange_width", "flange_thickness")
COLUMNS = (
    "kind", "span", "breadth", "thickness", "plate_yield", "profile", *BAR, "stiffener_yield",
    "turn", "other_breadth", "other_thickness", "outcome", "peak_stress", "peak_strain",
    "edge_stress", *STRESSES,
)  # fmt: skip
# The further columns of a table of welded alloys.
ALLOY_COLUMNS = ("modulus", *PLATE_WELD_COLUMNS, *STIFFENER_WELD_COLUMNS)
PEAKED, YIELDED, NO_PEAK, FAILED = "peak", "yield", "no peak", "no convergence"


def _metal(row: Row, member: str) -> tuple[ShellSection, HeatAffectedZone]:
    """Return the shell section and the zone of the "plate" or of the "stiffener"."""
    exponent, softening, width = (
        row.get(f"{member}_{name}", 0.0) for name in ("exponent", "softening", "haz_width")
    )
    material = row.get("modulus", MODULUS), row[f"{member}_yield"]
    return ShellSection(row["thickness"], *material, exponent=exponent), HeatAffectedZone(
        width, softening
    )


def model_of(row: Row) -> Model:
    """Return the shell model for one row of the design."""
    (sheet, zone), sizes = _metal(row, "plate"), Sizes()
    breadth, span = row["breadth"], row["span"]
    if row["kind"] == "panel":
        profile = Profile(SHAPES.index(row["profile"]), *(row[name] for name in BAR))
        metal, web_zone = _metal(row, "stiffener")
        flange = int(profile.one_sided)
        stiffener = ShellStiffener(profile, metal, 1j, 1j, flange, span, 1, 0.0, web_zone)
        return specimens.stiffened_panel(breadth, sheet, stiffener, sizes, zone=zone)
    if "turn" in row:
        other = sheet._replace(thickness=row.get("other_thickness", sheet.thickness))
        breadths = breadth, float(row.get("other_breadth") or breadth)
        return specimens.corner(breadths, span, (sheet, other), row["turn"], sizes)
    return (specimens.plate if row["kind"] == "plate" else specimens.outstand)(
        breadth, span, sheet, sizes, zone=zone
    )


def _measured(row: Row, strain: Floats, stress: Floats, finished: bool) -> Row:
    peak = int(stress.argmax())
    fallen = stress[peak:].min() < (1 - FALLEN) * stress[peak]
    outcome = PEAKED if fallen else NO_PEAK if finished else FAILED
    outcome = YIELDED if outcome == NO_PEAK and stress[peak] > 0.99 else outcome
    curve = np.interp(STRAINS, strain, stress, right=np.nan if not finished else None)
    found = {"peak_stress": stress[peak], "peak_strain": strain[peak]}
    found |= dict(zip(STRESSES, curve, strict=True))
    return row | {"outcome": outcome} | {k: f"{v:.4f}" for k, v in found.items() if np.isfinite(v)}


def _leg(row: Row, model: Model, history: History, points: Sequence[int]) -> Row:
    """Measure one plate of a model, given its points in order from the support outward."""
    reach = np.array([abs(model.cut.points[point]) for point in points])
    weights = np.zeros(len(points))
    for i in range(0, len(points) - 2, 2):
        weights[i : i + 3] += (reach[i + 2] - reach[i]) * np.array([1, 4, 1]) / 6
    loads, strain = history.loads[:, points].copy(), as_ratios(model, history)[0]
    if row["kind"] in ("corner", "fold"):
        # The two plates are identical, but one buckles inward and the other outward.
        loads[:, 1:] = (loads[:, 1:] + history.loads[:, len(points) :]) / 2
    # The plates that meet at the support share its load, at equal stress.
    areas = [
        s.shell_section.thickness * abs(model.cut.points[s.points[2]])
        for s in model.cut.shells
        if not s.points[0]
    ]
    loads[:, 0] *= row["thickness"] * reach[2] / sum(areas)
    mean_yield = model.cut.total("yield_stress") / sum(map(model.cut.area, model.cut.shells))
    loads /= row["thickness"] * mean_yield
    at_yield = [np.interp(1, strain, column) for column in (loads / weights).T]
    strip = np.linspace(0, min(CORNER_BREADTH * row["thickness"], reach[-1]), 201)
    edge = {"edge_stress": f"{np.interp(strip, reach, at_yield).mean():.4f}"}
    return _measured(row | edge, strain, loads.sum(axis=1) / reach[-1], history.finished)


def _rows(row: Row, model: Model, history: History) -> Iterator[Row]:
    if row["kind"] == "panel":
        yield _measured(row, *as_ratios(model, history), history.finished)
        return
    places = model.cut.points
    yield _leg(row, model, history, [i for i, place in enumerate(places) if place.real >= 0])
    if row["kind"] == "joint":
        swapped = {name: row[f"other_{name}"] for name in ("breadth", "thickness")}
        swapped |= {f"other_{name}": row[name] for name in ("breadth", "thickness")}
        yield _leg(row | swapped, model, history, [i for i, p in enumerate(places) if p.real <= 0])


def write_table(design: Sequence[Row], runner: Runner, table: Path = TABLE) -> None:
    """Run every model and store the results. A joint has a row for each of its plates."""
    models = [model_of(row) for row in design]
    runs = zip(design, models, run_models(models, FINITE_STRIPS, runner), strict=True)
    columns = (*COLUMNS, *(name for name in ALLOY_COLUMNS if any(name in row for row in design)))
    with table.open("w", encoding="ascii", newline="") as file:
        writer = csv.DictWriter(file, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows(row for run in runs for row in _rows(*run))


class Runs:
    """The stored runs of the given kinds, by column. Runs that failed before their peak are
    omitted.
    """

    def __init__(self, *kinds: str, table: Path = TABLE) -> None:
        with table.open(encoding="ascii", newline="") as file:
            every = [row for row in csv.DictReader(file) if row["kind"] in kinds]
        self.rows = [row for row in every if row["outcome"] != FAILED]
        self._columns: dict[str, Floats] = {}

    def __getitem__(self, name: str) -> Floats:
        if name not in self._columns:
            self._columns[name] = np.array([row[name] or np.nan for row in self.rows], float)
        return self._columns[name]

    @property
    def stress(self) -> Floats:
        return np.column_stack([self[name] for name in STRESSES])

    @property
    def modulus(self) -> Floats | float:
        return self["modulus"] if "modulus" in self.rows[0] else MODULUS

    def text(self, name: str) -> np.ndarray:
        return np.array([row[name] for row in self.rows])

    def panels(self) -> Elements:
        names = ("span", "breadth", "thickness", "plate_yield", "stiffener_yield", *BAR)
        fixed = {"kind": STIFFENED, "modulus": MODULUS}
        rows = [
            fixed
            | {name: float(row[name]) for name in (*names, *ALLOY_COLUMNS) if name in row}
            | {"shape": SHAPES.index(row["profile"])}
            for row in self.rows
        ]
        return Elements.from_rows(["panel"], rows)
