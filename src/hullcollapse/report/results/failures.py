"""Where the strength goes: each element's state, and what each panel falls short of."""

import numpy as np

from hullcollapse.analysis import Bending, Result, compressed_side, failing_by_yield
from hullcollapse.lsc.curve_table import YIELD
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.solver.smith import strain_ratios, stress_ratios
from hullcollapse.utilities.arrays import Floats, Integers
from hullcollapse.utilities.units import KILONEWTON_METRE

STATES = ("elastic", "yielded", "past-peak")


def element_history(result: Result, way: str, steps: Integers) -> tuple[Floats, Floats, Integers]:
    """Strain and stress (÷ yield, shortening positive) and state, by step and element."""
    curves = result.solution.curves
    strain = strain_ratios(result.solution.fibres, result.solution.paths[way].plane[steps])
    yields = (curves.table.mode[curves.row] == YIELD) | (strain < 0)
    state = np.where(curves.past_peak(strain), np.where(yields, 1, 2), 0)
    return strain, stress_ratios(result.solution.fibres, strain), state


def marks(bending: Bending) -> dict[str, int]:
    """The steps of first yield, first buckling and the peak, as far as they occur."""
    yields = failing_by_yield(bending)
    steps, failed = bending.failure_step, bending.failure_step >= 0
    found = {"first yield": steps[failed & yields], "first buckling": steps[failed & ~yields]}
    return {name: int(s.min()) for name, s in found.items() if len(s)} | {"peak": bending.peak_step}


def loss_table(result: Result, way: str) -> Table:
    """Moments are about the plastic neutral axis, so the losses add up to plastic − ultimate."""
    e, bending, side = (
        result.solution.curves.elements,
        result.bendings[way],
        compressed_side(way, result.angle_deg),
    )
    height, force = e.y * side.real + e.z * side.imag, e.area * e.yield_stress / KILONEWTON_METRE
    order = np.argsort(height)
    arm = height - height[order][np.searchsorted(np.cumsum(force[order]), force.sum() / 2)]
    stress = element_history(result, way, np.array([bending.peak_step]))[1][0]
    plastic, carried = force * np.abs(arm), force * stress * arm
    step = np.where(bending.failure_step < 0, np.inf, bending.failure_step)
    rows, whole = [], max(float(np.sum(plastic - carried)), 1e-12)
    for panel in np.unique(e.panel):
        own = np.flatnonzero(e.panel == panel)
        first, loss = own[step[own].argmin()], float(np.sum((plastic - carried)[own]))
        if step[first] <= bending.peak_step:
            at = 100 * bending.moment_kNm[bending.failure_step[first]] / bending.ultimate_moment_kNm
            failure = [Fixed(float(at), 0), bending.failure_mode[first]]
        else:
            failure = [None, "after the peak" if step[first] < np.inf else "does not fail"]
        places = 0 if whole > 1000 else 1
        shares = [
            Fixed(float(plastic[own].sum()), places),
            Fixed(loss, places),
            Fixed(100 * loss / whole, 1),
        ]
        rows.append((step[first], -loss, [e.panel_names[panel], *failure, *shares]))
    headings = [
        "Panel",
        "Fails at, % of ultimate",
        "First failure",
        "Plastic share, kNm",
        "Loss, kNm",
    ]
    ordered = [row for _, _, row in sorted(rows, key=lambda row: row[:2])]
    return Table(way.capitalize(), [*headings, "% of all loss"], ordered)
