"""The buckling criteria of UR S11A.4 and its Annex 2."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hullcollapse.elements.elastic.section import ElasticSection
from hullcollapse.elements.plating.supports import edges_under
from hullcollapse.fe.hull.pressure_sides import PressureSides
from hullcollapse.findings.finding import NOTE, FindingType
from hullcollapse.lsc.settings import SEA_WATER
from hullcollapse.model.profile import ANGLE, BULB, FLAT_BAR, TEE
from hullcollapse.rules.buckling.criteria import PLATE_BUCKLING, STIFFENER_BUCKLING, Buckling
from hullcollapse.rules.buckling.longitudinals import LongitudinalLayout, Longitudinals
from hullcollapse.rules.buckling.plates import PlateLayout
from hullcollapse.rules.buckling.s11a_plates import PlateLimitState
from hullcollapse.rules.buckling.s11a_stiffeners import LateralPressure, StiffenerLimitStates
from hullcollapse.rules.members.member_criterion import MemberCriterion
from hullcollapse.sections.layout.lines import dot
from hullcollapse.sections.layout.members import Plating, Stiffener
from hullcollapse.sections.parts import DrawnStiffener
from hullcollapse.utilities.arrays import Floats, greatest
from hullcollapse.utilities.units import METRE

# The coefficient c of Annex 2, Table 1.
_EDGE_RESTRAINT = {FLAT_BAR: 0.1, BULB: 0.3, ANGLE: 0.4, TEE: 0.3}

_NO_PRESSURE = FindingType(
    "buckling-without-pressure",
    NOTE,
    "the stiffeners of some panels are checked for buckling without lateral pressure",
    "The stiffeners of {panels} were checked for buckling without lateral pressure. The rule "
    "includes the static pressure: give `pressure` for a panel that bounds a tank or carries "
    "cargo, and `wetted` and the ship's `draught_m` for the shell.",
)


def s11a_buckling(elastic: ElasticSection, capacity_scantlings: str) -> Buckling:
    """Prepare the criteria, with stresses from `elastic` and capacities at the named scantlings."""
    scantlings = elastic.scantlings_named(capacity_scantlings)
    thickness = np.array([scantlings.thickness(edge.plating) for edge in elastic.edges])
    layout = PlateLayout(elastic, thickness[elastic.wall_edge])
    plates, longitudinals = layout.plates, LongitudinalLayout(layout, scantlings)
    stiffeners, findings, omitted = longitudinals.stiffeners, layout.findings, layout.omitted
    table = longitudinals.table(longitudinals.profiles) if stiffeners else None
    f_long = _edge_correction(layout, table) if table else np.ones(len(plates))

    criteria: dict[str, MemberCriterion] = {}
    if plates.is_checked.any():
        criteria[PLATE_BUCKLING] = PlateLimitState(layout, plates.is_checked, f_long)
    if table:
        loaded = [
            _on_base_panel(stiffener, layout.walls[wall].plating)
            for stiffener, wall in zip(stiffeners, table.wall.tolist(), strict=True)
        ]
        pressure = _lateral_pressure(elastic, loaded)
        limit_states = StiffenerLimitStates(table, stiffeners, plates, f_long, pressure)
        criteria[STIFFENER_BUCKLING] = limit_states
        findings += limit_states.findings
        if lacking := [s.panel.name for s in loaded if _pressure_on(s, elastic) is None]:
            findings.append(_NO_PRESSURE(panels=lacking))
        if len(lacking) == len(stiffeners):
            omitted.append("lateral pressure in the buckling of stiffeners")
    return Buckling(criteria, findings, omitted)


def _edge_correction(layout: PlateLayout, table: Longitudinals) -> Floats:
    """Flong of each plate: the mean for its two sides. A side without a stiffener counts as 1."""
    plates = layout.plates
    joints = max(plates.first_joint.max(), plates.last_joint.max(), table.joint.max()) + 1
    c = np.array([_EDGE_RESTRAINT[shape] for shape in table.shape]) * table.is_continuous
    # c min(tw/tp, 1)³, for the stiffener that restrains each joint most.
    most, for_unit_plate = (
        np.maximum(greatest(table.joint, values, joints), 0)
        for values in (c, c * table.web_thickness**3)
    )
    sides = np.array([plates.first_joint, plates.last_joint])
    restraint = np.minimum(most[sides], for_unit_plate[sides] / plates.thickness**3)
    return np.asarray(1 + restraint.mean(axis=0))


def _on_base_panel(stiffener: Stiffener, base: Plating) -> Stiffener:
    """A drawn girder is bent by the pressure on the plating that it stands on, not on its web."""
    if isinstance(stiffener, DrawnStiffener):
        return replace(stiffener, panel=base.panel, path=("panels", base.panel_index))
    return stiffener


def _pressure_on(stiffener: Stiffener, elastic: ElasticSection) -> float | None:
    """The static pressure at a stiffener's root, in MPa, or None if the section gives none."""
    panel, ship = stiffener.panel, elastic.division.section.ship
    if panel.pressure is None and panel.wetted and ship and ship.draught_m:
        return SEA_WATER * max(ship.draught_m * METRE - stiffener.root.imag, 0.0)
    return panel.pressure


def _lateral_pressure(elastic: ElasticSection, stiffeners: Sequence[Stiffener]) -> LateralPressure:
    pressure = np.array([_pressure_on(stiffener, elastic) or 0.0 for stiffener in stiffeners])
    side = np.zeros(len(stiffeners))
    if numbers := [i for i in np.flatnonzero(pressure).tolist() if stiffeners[i].panel.wetted]:
        # The inside is found on the intact hull, because a damage opens it.
        edges, wetted = elastic.division.structure.edges, [stiffeners[i] for i in numbers]
        sides = PressureSides(edges, wetted)
        for number, under in zip(numbers, edges_under(edges, wetted), strict=True):
            edge = edges[under]
            push = sides.sign(edge) * 1j * (edge.end - edge.start)
            side[number] = np.sign(dot(push, stiffeners[number].normal))
    return LateralPressure(pressure, side)
