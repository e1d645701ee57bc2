"""Thickness lost to corrosion in service. Sweeps and samples apply it through here.

A loss, in mm, comes off the thickness of a plate, and of a stiffener's web and flange. A doubler
loses nothing. The loss is separate from the corrosion addition, which is a design allowance.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from hullcollapse.elements.elements import STIFFENED, Elements
from hullcollapse.errors import InputError, KeyPath, Problem
from hullcollapse.findings.collection import Findings
from hullcollapse.sections.geometry import Geometry
from hullcollapse.sections.layout.members import Plating, Stiffener
from hullcollapse.utilities.arrays import Floats

Loss = Callable[[Plating | Stiffener], float]
Member = TypeVar("Member", Plating, Stiffener)


def corroded_geometry(geometry: Geometry, loss_of: Loss) -> Geometry:
    """Give each member its loss, which `Scantlings` deducts in place of the corrosion addition."""

    def corroded(member: Member, thickness: float, path: KeyPath) -> Member:
        if (loss := loss_of(member)) >= thickness:
            cause = f"a loss of {loss:g} mm leaves nothing of a thickness of {thickness:.4g} mm"
            raise InputError(Problem(cause, path, member.panel.name))
        return replace(member, loss=loss)

    def corroded_plating(plating: Plating) -> Plating:
        return corroded(plating, plating.rule_thickness, ("panels", plating.panel_index))

    def corroded_stiffener(stiffener: Stiffener) -> Stiffener:
        return corroded(stiffener, stiffener.rule_profile.least_thickness, stiffener.path)

    edges = [replace(edge, plating=corroded_plating(edge.plating)) for edge in geometry.edges]
    unused = geometry.addition_findings
    return replace(
        geometry,
        edges=edges,
        stiffeners=list(map(corroded_stiffener, geometry.stiffeners)),
        cut_away=list(map(corroded_stiffener, geometry.cut_away)),
        findings=Findings(finding for finding in geometry.findings if finding not in unused),
    )


def without_voluntary_additions(geometry: Geometry) -> Geometry:
    """Give each member the gross thickness that a rule counts, which has no voluntary addition."""
    edges = [
        replace(edge, plating=replace(edge.plating, thickness=edge.plating.rule_thickness))
        for edge in geometry.edges
    ]
    stiffeners = [replace(member, profile=member.rule_profile) for member in geometry.stiffeners]
    return replace(geometry, edges=edges, stiffeners=stiffeners)


def corroded_columns(elements: Elements, loss: Floats, factor: Floats) -> dict[str, Floats]:
    """Apply the same loss to elements that are already divided, which is far quicker.

    Each thickness is first multiplied by `factor`. Both arrays have a row for each variant and a
    column for each element. The result holds the new thicknesses and `yield_stress`, and the
    `area_ratio` of new to old area. The elements keep their breadths and centroids.
    """
    columns = {}
    for name in ("thickness", "web_thickness", "flange_thickness"):
        before = getattr(elements, name)
        columns[name] = np.where(before > 0, before * factor - loss, 0)
        if np.any(gone := (columns[name] <= 0) & (before > 0)):
            element = elements.describe(np.argwhere(gone)[0, 1])
            raise InputError(f"corrosion leaves nothing of {element}")
    columns["doubler"] = elements.doubler * factor

    before = elements.thickness + elements.doubler
    after = columns["thickness"] + columns["doubler"]
    plating_ratio = np.where(before > 0, after / np.maximum(before, 1e-9), factor)
    stiffener_area = (
        elements.web_height * columns["web_thickness"]
        + elements.flange_width * columns["flange_thickness"]
    )
    old_share = np.where(elements.kind == STIFFENED, elements.stiffener_share, 0)
    stiffener_part = old_share * stiffener_area / np.maximum(elements.stiffener_area, 1e-9)
    area_ratio = stiffener_part + (1 - old_share) * plating_ratio
    yield_difference = elements.stiffener_yield - elements.plate_yield
    yield_change = (stiffener_part / area_ratio - old_share) * yield_difference
    return columns | {
        "area_ratio": area_ratio,
        "yield_stress": elements.yield_stress + yield_change,
    }
