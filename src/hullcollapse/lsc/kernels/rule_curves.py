"""The compiled loop of `rule_curves.stiffened_curves`, in N, mm and MPa.

It evaluates the curves of CSR Pt 1 Ch 5 App 2 and UR S11A Annex 3. At a relative strain ε, an
element carries min(ε, 1) times the lowest of its yield force and these forces:

    beam-column buckling      (As + bE t) J(σE1, σYB)
    torsional buckling        bE t σYp + As J(σET, σYs)
    web buckling, flat bar    bE t σYp + As J(160000 (tw/hw)², σYs)
    web buckling, flanged     bE t σYp + (F(βw √ε) Aw + Af) σYs

J is the Johnson-Ostenfeld correction, F is Frankland's formula, and bE = F(β √ε) b. As, Aw and Af
are the areas of the stiffener, web and flange. The Euler stress σE1 and the weighted yield stress
σYB are those of the stiffener with plating of width bE1 = b/max(β √ε, 1).
"""

from typing import NamedTuple

import numpy as np

from hullcollapse.elements import beam_column
from hullcollapse.lsc.formulas import plate_formulas
from hullcollapse.utilities.arrays import Floats, Integers
from hullcollapse.utilities.compiling import borrowed, compiled

with_plating = borrowed(beam_column.with_plating)
rule_width = borrowed(plate_formulas.rule_width)


class Columns(NamedTuple):
    """The properties of the elements, with one value for each element in each array."""

    thickness: Floats
    plate_area: Floats
    plate_yield: Floats
    beta: Floats
    stiffener_area: Floats
    stiffener_yield: Floats
    # The stiffener's moments of area and the height of its top, from the plate's outer face.
    first_moment: Floats
    second_moment: Floats
    top: Floats
    # The Euler force ÷ the moment of inertia: π² E/a².
    euler: Floats
    # The elastic torsional buckling stress σET.
    torsional: Floats
    # The elastic web buckling stress of a flat bar. It is 0 for a flanged stiffener, which uses
    # the web slenderness βw instead.
    flat_bar_stress: Floats
    web_beta: Floats
    web_area: Floats
    # The element's row in `flanges`.
    flange_row: Integers


@compiled
def _johnson_ostenfeld(elastic: float, yield_stress: float, strain: float) -> float:
    """Return J: the rules' critical stress for an elastic buckling stress, at a relative strain."""
    ratio = yield_stress / elastic * strain
    return yield_stress * (1 - ratio / 4 if ratio <= 2 else 1 / ratio)


@compiled
def stiffened(
    e: Columns, width: Floats, flanges: Floats, strain: Floats
) -> tuple[Floats, Integers]:
    """Return stress ÷ equivalent yield stress at each strain, and the failure mode at each peak.

    `width` and `flanges` are the effective shares of the plating and the flanges at each strain. If
    `width` is empty, the rule's effective width is used.
    """
    stress, mode = np.empty((len(e.beta), len(strain))), np.empty(len(e.beta), np.int64)
    root_strain, widths, forces = np.sqrt(strain), np.empty(len(strain)), np.empty((3, len(strain)))
    column, tripping, web = forces[0], forces[1], forces[2]
    for i in range(len(mode)):
        t, plate, plate_yield, beta = e.thickness[i], e.plate_area[i], e.plate_yield[i], e.beta[i]
        stiffener, stiffener_yield = e.stiffener_area[i], e.stiffener_yield[i]
        first_moment, second_moment, top = e.first_moment[i], e.second_moment[i], e.top[i]
        euler, torsional, flat_bar_stress = e.euler[i], e.torsional[i], e.flat_bar_stress[i]
        web_beta, web_area, flange = e.web_beta[i], e.web_area[i], flanges[e.flange_row[i]]
        curve = stress[i]
        for j in range(len(strain)):
            widths[j] = width[i, j] if len(width) else rule_width(beta * root_strain[j])
        for j in range(len(strain)):
            stiff_plate = plate / max(beta * root_strain[j], 1.0)
            centroid, inertia = with_plating(stiff_plate, t, stiffener, first_moment, second_moment)
            plate_weight, stiffener_weight = stiff_plate * centroid, stiffener * (top - centroid)
            weighted_sum = plate_yield * plate_weight + stiffener_yield * stiffener_weight
            weighted_yield = weighted_sum / (plate_weight + stiffener_weight)
            area = stiffener + plate * widths[j]
            column[j] = area * _johnson_ostenfeld(euler * inertia / area, weighted_yield, strain[j])
        for j in range(len(strain)):
            plating = plate * widths[j] * plate_yield
            critical = _johnson_ostenfeld(torsional, stiffener_yield, strain[j])
            tripping[j] = plating + stiffener * critical
            if flat_bar_stress:
                critical = _johnson_ostenfeld(flat_bar_stress, stiffener_yield, strain[j])
                web[j] = plating + stiffener * critical
            else:
                effective_web = rule_width(web_beta * root_strain[j]) * web_area
                effective_area = effective_web + flange[j] * (stiffener - web_area)
                web[j] = plating + effective_area * stiffener_yield
        yield_force = plate * plate_yield + stiffener * stiffener_yield
        for j in range(len(strain)):
            lowest = min(column[j], tripping[j], web[j], yield_force)
            curve[j] = lowest * min(strain[j], 1.0) / yield_force
        mode[i] = forces[:, curve.argmax()].argmin()
    return stress, mode
