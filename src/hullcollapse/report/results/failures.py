"""The state of each element during the collapse, and the moment that each panel loses."""

import numpy as np

from hullcollapse.analysis import compressed_side
from hullcollapse.lsc.curve_table import YIELD
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.result import Bending, Result, failing_by_yield
from hullcollapse.solver.smith import strain_ratios, stress_ratios
from hullcollapse.utilities.arrays import Floats, Integers
from hullcollapse.utilities.units import KILONEWTON_METRE

STATES = ("elastic", "yielded", "past-peak")


def element_history(
    result: Result, direction: str, steps: Integers
) -> tuple[Floats, Floats, Integers]:
    """Return the strain, stress and state of each element (columns) at each step (rows).

    Strain and stress are ratios to yield, positive in compression. A state is an index of `STATES`.
    """
    curves = result.solution.curves
    strain = strain_ratios(result.solution.fibres, result.solution.paths[direction].plane[steps])
    yields = (curves.table.mode[curves.row] == YIELD) | (strain < 0)
    state = np.where(curves.past_peak(strain), np.where(yields, 1, 2), 0)
    return strain, stress_ratios(result.solution.fibres, strain), state


def marked_steps(bending: Bending) -> dict[str, int]:
    """Return the steps of first yield, first buckling and the peak, for those that occur."""
    yields = failing_by_yield(bending)
    steps, failed = bending.failure_step, bending.failure_step >= 0
    found = {"first yield": steps[failed & yields], "first buckling": steps[failed & ~yields]}
    return {name: int(when.min()) for name, when in found.items() if len(when)} | {
        "peak": bending.peak_step
    }


def loss_table(result: Result, direction: str) -> Table:
    """Tabulate how far each panel falls short of its share of the fully plastic moment.

    Moments are taken about the plastic neutral axis, so the losses add up to the fully plastic
    moment less the ultimate moment.
    """
    elements, bending, side = (
        result.solution.elements,
        result.bendings[direction],
        compressed_side(direction, result.angle_deg),
    )
    height, force = (
        elements.y * side.real + elements.z * side.imag,
        elements.area * elements.yield_stress / KILONEWTON_METRE,
    )
    order = np.argsort(height)
    arm = height - height[order][np.searchsorted(np.cumsum(force[order]), force.sum() / 2)]
    stress = element_history(result, direction, np.array([bending.peak_step]))[1][0]
    plastic, carried = force * np.abs(arm), force * stress * arm
    step = np.where(bending.failure_step < 0, np.inf, bending.failure_step)
    rows, total_loss = [], max(float(np.sum(plastic - carried)), 1e-12)
    for panel in np.unique(elements.panel):
        in_panel = np.flatnonzero(elements.panel == panel)
        first, loss = (
            in_panel[step[in_panel].argmin()],
            float(np.sum((plastic - carried)[in_panel])),
        )
        if step[first] <= bending.peak_step:
            percent = (
                100 * bending.moment_kNm[bending.failure_step[first]] / bending.ultimate_moment_kNm
            )
            failure = [Fixed(float(percent), 0), bending.failure_mode[first]]
        else:
            failure = [None, "after the peak" if step[first] < np.inf else "does not fail"]
        decimals = 0 if total_loss > 1000 else 1
        shares = [
            Fixed(float(plastic[in_panel].sum()), decimals),
            Fixed(loss, decimals),
            Fixed(100 * loss / total_loss, 1),
        ]
        rows.append((step[first], -loss, [elements.panel_names[panel], *failure, *shares]))
    headings = [
        "Panel",
        "Fails at, % of ultimate",
        "First failure",
        "Plastic share, kNm",
        "Loss, kNm",
    ]
    ordered = [row for _, _, row in sorted(rows, key=lambda row: row[:2])]
    return Table(direction.capitalize(), [*headings, "% of all loss"], ordered)
