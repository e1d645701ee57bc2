"""The tables of the validation page that compare shear with the stored runs of CalculiX."""

from typing import Any

import numpy as np

import hullcollapse as hc
from hullcollapse.lsc.shear.limits import plate_strength
from hullcollapse.lsc.shear.sheared_section import ShearedSection
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.studies.shear_envelope import paik_ratio
from hullcollapse.utilities.arrays import Floats
from validation.shear import runs
from validation.shear.hulls import HULLS
from validation.shell_tables import spread

CURVES = ("adaptable", "csr", "calibrated")


def sheared(name: str) -> ShearedSection:
    result = hc.analyse(HULLS[name].section)
    return ShearedSection(result.solution.division, result.method)


def values(name: str, quantity: str) -> dict[float, float]:
    """The stored values of one quantity for a hull, by shear force in kN."""
    return {run.shear_kN: run.value for run in runs.stored() if run[:2] == (name, quantity)}


def shell_ratios(name: str, quantity: str = runs.UNIFORM) -> Floats:
    """M(F)/M(0) of the shell model, at each shear force but zero."""
    moments = [moment for force, moment in values(name, quantity).items() if force]
    return np.asarray(np.array(moments) / values(name, runs.UNIFORM)[0])


def smith_moments(name: str, curve: str) -> Floats:
    """The moments by Smith's method in kNm, at the forces of the shell model. The first is 0."""
    hull = HULLS[name]
    results = (
        hc.analyse(hull.section, curve=curve, shear_kN=f) for f in values(name, runs.UNIFORM)
    )
    return np.array([result.bendings[hull.direction].ultimate_moment_kNm for result in results])


def _listed(ratios: Any, places: int = 2) -> str:
    return " / ".join(f"{ratio:.{places}f}" for ratio in ratios)


def model_table() -> Table:
    """Check the shell model in the elastic range and without shear, and compare the capacity."""
    rows = []
    for name, hull in HULLS.items():
        section = sheared(name)
        ratios = (
            values(name, runs.SHEAR_STRESS)[0] / (1000 * section.stress.max()),
            values(name, runs.SHEAR_AREA)[0] / (section.elastic.flow.shear_area / 1e6),
            values(name, runs.UNIFORM)[0] / values(name, runs.VERIFY)[0],
        )
        capacity = Fixed(section.capacity_kN / values(name, runs.CAPACITY)[0], 2)
        strength = Fixed(plate_strength(section).min(), 2)
        rows.append([name, hull.direction, strength, *map(Fixed, ratios), capacity])
    headings = ["Shear stress", "Shear area", "Moment ÷ `verify`", "Our capacity ÷ CalculiX"]
    return Table("", ["Hull", "Direction", "τc/τY", *headings], rows)


def mesh_table() -> Table:
    """Compare the two meshes of the hull with the most slender plating."""
    rows = []
    for mesh, of_moment, of_capacity in (
        ("default", runs.UNIFORM, runs.CAPACITY),
        (f"{runs.FINENESS:g} times as fine", runs.FINE_UNIFORM, runs.FINE_CAPACITY),
    ):
        moments = values(runs.REFINED, of_moment)
        factor, capacity = moments[max(moments)] / moments[0], values(runs.REFINED, of_capacity)[0]
        rows.append([mesh, Fixed(moments[0], 0), Fixed(factor), Fixed(capacity, 0)])
    headings = ["M(0), kNm", f"M(F)/M(0) at {runs.SHARES[-1]:g}", "Capacity, kN"]
    return Table("", [f"Mesh of the {runs.REFINED}", *headings], rows)


def reduction_table() -> Table:
    """List M(F)/M(0) of each hull at the three shares of its shear capacity."""
    rows = []
    for name in HULLS:
        ours = (smith_moments(name, curve) for curve in ("adaptable", "calibrated"))
        shells = (shell_ratios(name, quantity) for quantity in (runs.UNIFORM, runs.GRADIENT))
        rows.append([name, *map(_listed, shells), *(_listed(m[1:] / m[0]) for m in ours)])
    headings = ["CalculiX, uniform moment", "CalculiX, with gradient", "Default", "`calibrated`"]
    return Table("", ["Hull", *headings], rows)


def agreement_table() -> Table:
    """Divide our reduction factors and moments by those of the models with a uniform moment."""
    shells = np.array([list(values(name, runs.UNIFORM).values()) for name in HULLS])
    factors = shells[:, 1:] / shells[:, :1]
    rows: list[list[Any]] = []
    for curve in CURVES:
        ours = np.array([smith_moments(name, curve) for name in HULLS])
        of_factors, of_moments = ours[:, 1:] / ours[:, :1] / factors, ours / shells
        moments = spread(of_moments[:, 0]), spread(of_moments[:, 1:])
        rows.append([f"`{curve}`", *map(spread, of_factors.T), *moments])
    paik = paik_ratio(np.array(runs.SHARES)) / factors
    rows.append(["Paik et al. (unconfirmed)", *map(spread, paik.T), "", ""])
    headings = [f"M(F)/M(0) at {share:g}" for share in runs.SHARES]
    return Table("", ["Method", *headings, "M(0)", "M(F)"], rows)
