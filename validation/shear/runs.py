"""Run the hulls in CalculiX under bending and shear, and keep the results in `runs.csv`."""

import csv
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np

import hullcollapse as hc
from hullcollapse.fe.models.model import CURVATURES
from hullcollapse.model.material import POISSON
from validation.shear.hulls import HULLS, ShearHull
from validation.shear.model import ShearModel, two_spans
from validation.shear.solving import Steps, read_steps, run, tables
from validation.stored_runs import rerun

TABLE = Path(__file__).with_name("runs.csv")
# What a row holds. The moments are ultimate moments in kNm, and the capacities are in kN.
VERIFY, UNIFORM, GRADIENT = "moment by verify", "uniform moment", "moment with gradient"
CAPACITY, SHEAR_STRESS, SHEAR_AREA = "capacity", "MPa per MN", "shear area, m2"
FINE_UNIFORM, FINE_CAPACITY = "uniform moment, fine mesh", "capacity, fine mesh"
SHARES = (0.5, 0.75, 0.95)
# The hull that is also run with this many times as many shells in each direction.
REFINED, FINENESS = "slender box", 2.0

# The mean curvature ÷ that at first yield, at each step. The shear force is complete at the third.
_CURVATURES = (
    0.08,
    0.16,
    0.24,
    0.36,
    0.48,
    *np.arange(0.58, 1.3, 0.06),
    1.4,
    1.55,
    1.75,
    2,
    2.5,
    3,
)
_SHEAR_RAMP = np.array([0.5, 0.8, *[1.0] * (len(_CURVATURES) - 2)])
_FALL = 0.01
# From the whole section's kN to the half model's N.
_HALF = 500.0


class Run(NamedTuple):
    """One row of the table."""

    hull: str
    quantity: str
    shear_kN: float
    value: float
    # Whether the run stopped converging before its moment fell, so that the value may be too low.
    ended_early: bool = False


class Collapse(NamedTuple):
    """The ultimate moment where the hull collapses, and the share of the hinge in the whole bay."""

    moment_kNm: float
    ended_early: bool
    in_whole_bay: float


def _past_peak(steps: Steps) -> bool:
    moment = steps.end_moments.mean(axis=1)
    return len(moment) > 4 and moment[-1] < (1 - _FALL) * moment.max()


def bend(
    hull: ShearHull,
    force_kN: float,
    gradient: bool = False,
    imperfection: float = 1.0,
    fineness: float = 1.0,
) -> Collapse:
    """Apply the shear force, and then bend the hull until it collapses."""
    model = ShearModel(two_spans(hull.section, hull.direction, imperfection, fineness), gradient)
    curvatures = model.model.steps[0] / CURVATURES[0] * np.array(_CURVATURES)
    # The half bay with the highest moment must outlast the whole bay.
    estimate = hc.analyse(hull.section).bendings[hull.direction].ultimate_moment_kNm
    span_m = model.model.length / 2e3
    stronger = 1 + 1.5 * force_kN * span_m / estimate if gradient else 1.0
    deck = model.deck(curvatures, _SHEAR_RAMP * force_kN * _HALF, stronger)
    steps = read_steps(model, run(deck, lambda output: _past_peak(read_steps(model, output))))

    moments = steps.end_moments / 1e6
    peak = int(moments.mean(axis=1).argmax())
    after = min(peak + 1, len(moments) - 1)
    if steps.shear[peak] < 0.98e3 * force_kN:
        return Collapse(0.0, True, np.nan)
    # Across the peak the moment does not change, so all the added rotation is the hinge's. The
    # moment at the hinge's centroid is the moment that does work on it.
    hinge = np.diff(steps.rotations[after] - steps.rotations[peak - 1])
    hinge, x = hinge / hinge.sum(), (model.x[1:] + model.x[:-1]) / 2
    moment = (
        np.interp(hinge @ x, model.x[[0, -1]], moments[peak]) if gradient else moments[peak].mean()
    )
    in_whole_bay = hinge[abs(x) < model.model.length / 4].sum()
    return Collapse(float(moment), after == peak, float(in_whole_bay))


def shear_capacity(hull: ShearHull, fineness: float = 1.0) -> float:
    """The greatest shear force in kN at which the hull is in equilibrium without a moment."""
    model = ShearModel(two_spans(hull.section, hull.direction, 1.0, fineness), gradient=False)
    forces = np.array([0.3, 0.6, *np.arange(0.8, 2.55, 0.1)]) * hull.force_kN * _HALF
    steps = read_steps(model, run(model.deck(np.zeros_like(forces), forces)))
    return float(steps.shear.max() / 1e3)


def elastic_shear(hull: ShearHull) -> tuple[float, float]:
    """The greatest shear stress in MPa for 1 MN, and the shear area in m², of the perfect hull."""
    model = ShearModel(two_spans(hull.section, hull.direction, 0.0, 1.0), gradient=True)
    force, length = 1000 * _HALF, model.model.length
    output = run(model.elastic_deck(force))
    # Each row is an element, a point and six stresses. A brick has eight points.
    stress = tables(output, "stresses")[0].reshape(-1, 8, 8).mean(axis=1)
    # The couple F L does the work of the shear force F and of the moment F x, on this rotation.
    modulus = model.model.cut.shells[0].shell_section.modulus
    by_bending = force * length**2 / (12 * modulus * model.inertia)
    shear_strain = read_steps(model, output).rotations[0, 0] - by_bending
    area = 2 * force / shear_strain / (modulus / (2 + 2 * POISSON))
    return float(np.hypot(stress[:, 6], stress[:, 7]).max()), float(area / 1e6)


def _runs_of(name: str) -> Iterator[Run]:
    hull = HULLS[name]
    forces = [round(share * hull.force_kN) for share in SHARES]
    for quantity, value in zip((SHEAR_STRESS, SHEAR_AREA), elastic_shear(hull), strict=True):
        yield Run(name, quantity, 0, value)
    verified = hc.verify(hull.section, direction=hull.direction, solver="calculix", jobs=1)
    yield Run(name, VERIFY, 0, verified.bendings[hull.direction].ultimate_moment_kNm or np.nan)
    yield Run(name, CAPACITY, 0, shear_capacity(hull))
    unsheared = bend(hull, 0)
    yield Run(name, UNIFORM, 0, *unsheared[:2])
    # The stiffeners bow inwards in one bay and outwards in the next. The weaker is made the whole.
    imperfection = 1.0 if unsheared.in_whole_bay >= 0.5 else -1.0
    for force in forces:
        yield Run(name, UNIFORM, force, *bend(hull, force)[:2])
        yield Run(name, GRADIENT, force, *bend(hull, force, True, imperfection)[:2])
    if name == REFINED:
        yield Run(name, FINE_CAPACITY, 0, shear_capacity(hull, FINENESS))
        for force in (0, forces[-1]):
            yield Run(name, FINE_UNIFORM, force, *bend(hull, force, fineness=FINENESS)[:2])


@cache
def stored() -> tuple[Run, ...]:
    """The rows of the table."""
    with TABLE.open(encoding="ascii", newline="") as file:
        rows = list(csv.reader(file))[1:]
    return tuple(Run(row[0], row[1], float(row[2]), float(row[3]), row[4] == "1") for row in rows)


@click.command()
@click.argument("hulls", nargs=-1, type=click.Choice(list(HULLS)))
def main(hulls: tuple[str, ...]) -> None:
    """Rerun these hulls, or all of them, on one core."""
    rerun(TABLE, Run._fields, stored(), list(HULLS), hulls, _runs_of)


if __name__ == "__main__":
    main(prog_name="python -m validation.shear.runs")
