"""The tables of the validation page that compare the stored runs of our shell models."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

import hullcollapse as hc
from hullcollapse.fe.solvers import CALCULIX, SOLVERS
from hullcollapse.lsc.residual import fe_losses
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.result import DIRECTIONS
from hullcollapse.utilities.arrays import Floats
from validation import cases, shells
from validation import references as ref
from validation.shells import strengths

_CLOSE = 0.03
_GROUPS = {
    shells.PANELS: "The reference panels and plate",
    shells.BOXES: "The box girders",
    shells.AWKWARD_HULLS: "The barges, pontoons and open hulls",
    shells.SMALL_HULLS: "Other small hulls",
    shells.SHIPS: "The frigate in sagging",
}


def spread(ratios: Any, places: int = 2) -> str:
    """Return the range of some values as text."""
    return " to ".join(dict.fromkeys(f"{v:.{places}f}" for v in (np.min(ratios), np.max(ratios))))


def _mean_and_cov(ratios: Floats) -> tuple[Fixed, Fixed]:
    return Fixed(ratios.mean(), 2), Fixed(ratios.std(ddof=1) / ratios.mean(), 2)


def reference_table() -> Table:
    """Compare both solvers with the reference models of the panels, the plate and the boxes."""

    def column(solver: str) -> Iterator[str]:
        panels, boxes = strengths(shells.PANELS, solver), strengths(shells.BOXES, solver)
        plate = panels.pop(shells.PLATE)
        references = np.array([panel.strength_ratio for panel in ref.FE_PANELS])
        yield spread([*panels.values()] / references, 3)
        yield f"{plate / ref.FE_PLATE_STRENGTH:.3f}"
        for name, direction in ref.FE_BOX_CASES:
            moment = ref.FE_BOXES[name][DIRECTIONS.index(direction)]
            yield f"{boxes[f'{name}, {direction}'] / moment:.3f}"

    names = [f"The {len(ref.FE_PANELS)} panels", "The bare plate"]
    names += [f"The {name}, {direction}" for name, direction in ref.FE_BOX_CASES]
    rows = [list(row) for row in zip(names, *map(column, SOLVERS), strict=True)]
    return Table("", ["Case", *(f"`{solver}`" for solver in SOLVERS)], rows)


def solver_table() -> Table:
    """Compare the finite strips with CalculiX on the same models."""
    ratios = {
        title: np.array(
            [strengths(group)[n] / v for n, v in strengths(group, CALCULIX.name).items()]
        )
        for group, title in _GROUPS.items()
    }
    ratios["All"] = np.concatenate(list(ratios.values()))
    rows = [
        [title, len(of), Fixed(of.mean(), 3), spread(of, 3), int(np.sum(abs(of - 1) <= _CLOSE))]
        for title, of in ratios.items()
    ]
    return Table("", ["Models", "Number", "Mean", "Range", "Within 3 %"], rows)


def ship_table() -> Table:
    """Compare every method with the finite strips on whole ships."""
    ships, by_method = cases.ships(), dict[str, list[float]]()
    for section in ships.values():
        comparison = hc.compare(section)
        moments: dict[str, Any] = {
            f"`{method.name}`": (method.hogging_kNm, method.sagging_kNm)
            for method in comparison.methods
            if not method.residual_stress
        }
        moments["the default, with `--hard-corners buckling`"] = cases.moments(
            section, hard_corners="buckling"
        )
        moments |= {
            f"closed form `{form.name}`": (form.hogging_kNm, form.sagging_kNm)
            for form in comparison.closed_forms
        }
        for name, both in moments.items():
            by_method.setdefault(name, []).extend(both)
    by_method["`fe`, by finite strips"] = [*strengths(shells.SHIPS_FE_CURVES).values()]
    strips = np.array([strengths(shells.SHIPS)[f"{n}, {d}"] for n, d in product(ships, DIRECTIONS)])

    def cells(values: Floats, form: str) -> Iterator[str]:
        for pair in values.reshape(-1, 2):
            yield " / ".join("–" if np.isnan(value) else f"{value:{form}}" for value in pair)

    rows: list[list[Any]] = [["**Finite strips, MNm**", *cells(strips / 1e3, ",.0f"), "", ""]]
    ratios = {name: np.array(moments, float) / strips for name, moments in by_method.items()}
    for name in sorted(ratios, key=lambda name: np.nanmean(np.log(ratios[name]) ** 2)):
        given = ratios[name][np.isfinite(ratios[name])]
        rows.append([name, *cells(ratios[name], ".2f"), *_mean_and_cov(given)])
    return Table("", ["Method", *ships, "Mean", "COV"], rows)


def _of_panels(group: str, shape: str, weld: str) -> Floats:
    found = strengths(group).items()
    return np.array([value for name, value in found if name.startswith(f"{shape}, {weld}, ")])


def welded_table() -> Table:
    """Compare the strength that residual stress costs with the tables of Li et al. 2021b."""
    # The paper has no result for the shortest panel at the two highest β.
    published = np.ones(fe_losses.PLATE.shape, bool)
    published[-2:, 0] = False
    papers = {"plating": fe_losses.PLATE, "plating and web": fe_losses.PLATE_AND_WEB}
    rows = []
    for (weld, paper), shape in product(papers.items(), shells.SHAPES):
        kept = _of_panels(shells.WELDED, shape, weld) / _of_panels(shells.WELDED, shape, "none")
        ours = 100 * (1 - kept[published.ravel()])
        excess = ours - paper[published]
        figures = (
            paper[published].mean(),
            ours.mean(),
            np.sqrt(np.mean(excess**2)),
            max(abs(excess)),
        )
        rows.append([weld, f"`{shape}`", *(Fixed(figure, 1) for figure in figures)])
    headings = ["Paper's mean loss, %", "Our mean loss, %", "RMS difference", "Largest difference"]
    return Table("", ["Residual stress in", "Shape", *headings], rows)


def experiment_table() -> Table:
    """Compare the finite strips with the collapse tests of panels."""
    measured = np.array([panel.strength_ratio for panel in ref.PANEL_TESTS])
    rows = []
    for shape, weld in product(shells.SHAPES, shells.WELDS):
        ratios = _of_panels(shells.EXPERIMENTS, shape, weld) / measured
        rows.append([f"`{shape}`", weld, *_mean_and_cov(ratios), spread(ratios)])
    return Table("", ["Shape", "Residual stress in", "Mean", "COV", "Range"], rows)
