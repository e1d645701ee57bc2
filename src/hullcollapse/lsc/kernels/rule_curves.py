"""The loop of `rule_curves.stiffened_curves`. Forces are in N."""

from typing import NamedTuple

import numpy as np

from hullcollapse.elements import beam_column
from hullcollapse.lsc.formulas import plate_formulas
from hullcollapse.utilities.arrays import Floats, Integers
from hullcollapse.utilities.compiling import borrowed, compiled

with_plating = borrowed(beam_column.with_plating)
rule_width = borrowed(plate_formulas.rule_width)


class Columns(NamedTuple):
    """A value for each element. An elastic stress is at the relative strain 1."""

    thickness: Floats
    plate_area: Floats
    plate_yield: Floats
    beta: Floats
    bar_area: Floats
    bar_yield: Floats
    # The bar's first and second moments of area and its top, from the plate's outer face.
    first: Floats
    second: Floats
    top: Floats
    # Euler's force ÷ the inertia.
    euler: Floats
    torsional: Floats
    # A flat bar's elastic stress, or 0 for a flanged one, whose web has this β.
    flat_bar: Floats
    web_beta: Floats
    web_area: Floats
    # The row of `flanges` that an element has.
    flange: Integers


@compiled
def _inelastic(elastic: float, yield_stress: float, strain: float) -> float:
    """The rules' Johnson-Ostenfeld correction, at a relative strain."""
    ratio = yield_stress / elastic * strain
    return yield_stress * (1 - ratio / 4 if ratio <= 2 else 1 / ratio)


@compiled
def stiffened(
    e: Columns, width: Floats, flanges: Floats, strain: Floats
) -> tuple[Floats, Integers]:
    """`width` and `flanges` are the effective shares of plating and flanges at each strain.

    With no `width`, it is the rule's own.
    """
    stress, mode = np.empty((len(e.beta), len(strain))), np.empty(len(e.beta), np.int64)
    root, widths, forces = np.sqrt(strain), np.empty(len(strain)), np.empty((3, len(strain)))
    column, tripping, web = forces[0], forces[1], forces[2]
    for i in range(len(mode)):
        t, plate, plate_yield, beta = e.thickness[i], e.plate_area[i], e.plate_yield[i], e.beta[i]
        bar, bar_yield, first, second = e.bar_area[i], e.bar_yield[i], e.first[i], e.second[i]
        top, euler, torsional, flat_bar = e.top[i], e.euler[i], e.torsional[i], e.flat_bar[i]
        web_beta, web_area, flange = e.web_beta[i], e.web_area[i], flanges[e.flange[i]]
        own = stress[i]
        for j in range(len(strain)):
            widths[j] = width[i, j] if len(width) else rule_width(beta * root[j])
        for j in range(len(strain)):
            stiff = plate / max(beta * root[j], 1.0)
            centroid, inertia = with_plating(stiff, t, bar, first, second)
            of_plate, of_bar = stiff * centroid, bar * (top - centroid)
            mixed = (plate_yield * of_plate + bar_yield * of_bar) / (of_plate + of_bar)
            area = bar + plate * widths[j]
            column[j] = area * _inelastic(euler * inertia / area, mixed, strain[j])
        for j in range(len(strain)):
            plating = plate * widths[j] * plate_yield
            tripping[j] = plating + bar * _inelastic(torsional, bar_yield, strain[j])
            if flat_bar:
                web[j] = plating + bar * _inelastic(flat_bar, bar_yield, strain[j])
            else:
                left = rule_width(web_beta * root[j]) * web_area + flange[j] * (bar - web_area)
                web[j] = plating + left * bar_yield
        squash = plate * plate_yield + bar * bar_yield
        for j in range(len(strain)):
            own[j] = min(column[j], tripping[j], web[j], squash) * min(strain[j], 1.0) / squash
        mode[i] = forces[:, own.argmax()].argmin()
    return stress, mode
