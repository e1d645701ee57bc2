"""The tables of the validation page that compare overall buckling with the stored finite strips."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

import hullcollapse as hc
from hullcollapse.analysis import ultimate_moments
from hullcollapse.elements.division import Structure
from hullcollapse.lsc.curves import build_curves
from hullcollapse.report.results.table import Fixed, Table
from validation.grillages import runs
from validation.grillages.hulls import HULLS
from validation.shell_tables import spread

CURVES = ("adaptable", "calibrated", "csr")
# The range in which Smith's share of the moment ÷ that of the strips should lie.
TARGET = (0.9, 1.05)


class Case(NamedTuple):
    """One hull with one frame. A share is the moment ÷ that with rigid frames."""

    hull: str
    frame: str
    strips_share: float
    # Smith's share ÷ that of the strips, for each of CURVES.
    ratios: tuple[float, ...]


def strips_share(name: str, frame: str | float, bow_waves: int = 1) -> float:
    moments = {run[:3]: run.moment_kNm for run in runs.stored()}
    return moments[name, runs.label(frame), bow_waves] / moments[name, runs.RIGID, 0]


def _smith_moments(section: hc.Section, direction: str) -> Iterator[float]:
    elements = Structure(section).divide(hc.Method()).elements
    for curve in CURVES:
        method = hc.Method(curve=curve)
        yield ultimate_moments(build_curves(elements, method), method)[direction]


@cache
def cases(name: str) -> list[Case]:
    """Compare Smith's method with the strips, for each frame of one hull."""
    hull, found = HULLS[name], []
    rigid = np.array(list(_smith_moments(hull.rigid, hull.direction)))
    for frame in hull.frames:
        shares = list(_smith_moments(hull.framed(frame), hull.direction)) / rigid
        by_strips = strips_share(name, frame)
        found.append(Case(name, runs.label(frame), by_strips, tuple(shares / by_strips)))
    return found


def cases_table() -> Table:
    """List every hull and frame."""
    rows = [
        [name, hull.direction, hull.bays, hull.fitted, case.frame, Fixed(case.strips_share)]
        + [Fixed(float(ratio), 2) for ratio in case.ratios]
        for name, hull in HULLS.items()
        for case in cases(name)
    ]
    headings = ["Hull", "Direction", "Bays", "Fitted", "Frame, or mm⁴", "Strips ÷ rigid"]
    return Table("", [*headings, *(f"`{curve}`" for curve in CURVES)], rows)


def agreement_table() -> Table:
    """Sum up the ratios, for the hulls that were fitted and for the others."""
    rows: list[list[Any]] = []
    for label, fitted in (("fitted", True), ("not fitted", False)):
        names = [name for name, hull in HULLS.items() if hull.fitted == fitted]
        table = np.array([case.ratios for name in names for case in cases(name)])
        for curve, ratios in zip(CURVES, table.T, strict=True):
            outside = (int(np.sum(ratios < TARGET[0])), int(np.sum(ratios > TARGET[1])))
            mean = Fixed(float(ratios.mean()), 2)
            rows.append([label, f"`{curve}`", len(ratios), mean, spread(ratios), *outside])
    limits = [f"Below {TARGET[0]:.2f}", f"Above {TARGET[1]:.2f}"]
    return Table("", ["Hulls", "Curves", "Cases", "Mean", "Range", *limits], rows)


def bow_table() -> Table:
    """Show how the strips' share of the moment depends on the half-waves of the initial bow."""
    frames = HULLS[runs.REBOWED].frames
    rows: list[list[Any]] = [
        [f"Strips, bow of {label}", *(Fixed(strips_share(runs.REBOWED, f, waves)) for f in frames)]
        for waves, label in enumerate(("one half-wave", "two half-waves", "three half-waves"), 1)
    ]
    by_smith = (case.ratios[0] * case.strips_share for case in cases(runs.REBOWED))
    rows.append(["Smith's method, default curves", *(Fixed(float(share)) for share in by_smith)])
    return Table("", ["Frame inertia, mm⁴", *map(runs.label, frames)], rows)
