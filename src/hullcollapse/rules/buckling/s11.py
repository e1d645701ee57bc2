"""The buckling criteria of UR S11.5."""

from collections.abc import Callable, Iterator

from hullcollapse.elements.elastic.section import ElasticSection
from hullcollapse.findings.finding import NOTE, Finding, FindingType
from hullcollapse.rules.buckling.criteria import (
    PLATE_BUCKLING,
    SHEAR_BUCKLING,
    STIFFENER_BUCKLING,
    Buckling,
)
from hullcollapse.rules.buckling.deductions import Deductions
from hullcollapse.rules.buckling.longitudinals import LongitudinalLayout
from hullcollapse.rules.buckling.plates import PlateLayout
from hullcollapse.rules.buckling.s11_plates import FLAT_BAR_FRAMES, PlateCompression, PlateShear
from hullcollapse.rules.buckling.s11_stiffeners import StiffenerCompression
from hullcollapse.rules.members.member_criterion import MemberCriterion
from hullcollapse.utilities.arrays import Floats

_BORROWED = FindingType(
    "buckling-beyond-s11",
    NOTE,
    "S11 has no buckling formula for the plating `name`, so that of S11A is used",
    "S11 has no buckling formula for {name}, so that of S11A Annex 2 was used in {panels}.",
)
_FRAMES = FindingType(
    "buckling-frames-assumed",
    NOTE,
    "the transverse frames are taken as flat bars, with S11's factor c",
    "The buckling check takes the transverse frames in {panels} as flat bars, which have the "
    "lowest factor, c = {value:g}.",
)


def s11_buckling(
    elastic: ElasticSection, material_factor: Callable[[Floats], Floats], deduct: bool = True
) -> Buckling:
    """Prepare the criteria for a section at gross scantlings.

    `material_factor` gives k for yield stresses in MPa. If `deduct` is false, the members that have
    a gauged thickness get no standard deduction.
    """
    deductions = Deductions(elastic, deduct)
    layout = PlateLayout(elastic, deductions.wall_thickness())
    plates, longitudinals = layout.plates, LongitudinalLayout(layout, elastic.scantlings)
    criteria: dict[str, MemberCriterion] = {}
    if (compressed := plates.is_checked & plates.is_effective).any():
        criteria[PLATE_BUCKLING] = PlateCompression(layout, compressed, material_factor)
    if stiffeners := longitudinals.stiffeners:
        table = longitudinals.table(deductions.profiles(stiffeners, longitudinals.profiles))
        if (effective := table.is_effective).any():
            criteria[STIFFENER_BUCKLING] = StiffenerCompression(
                table[effective], stiffeners, plates, material_factor
            )
    if plates.is_checked.any():
        criteria[SHEAR_BUCKLING] = PlateShear(layout, plates.is_checked)
    findings = [*deductions.findings, *layout.findings, *_assumptions(layout)]
    return Buckling(criteria, findings, layout.omitted)


def _assumptions(layout: PlateLayout) -> Iterator[Finding]:
    plates = layout.plates
    for name, chosen in (
        ("curved plating", plates.radius > 0),
        ("plating with a free edge", plates.free_edges > 0),
    ):
        if panels := layout.panel_names(chosen & plates.is_checked):
            yield _BORROWED(panels=panels, name=name)
    if panels := layout.panel_names(plates.has_frames & plates.is_transverse & plates.is_checked):
        yield _FRAMES(panels=panels, value=FLAT_BAR_FRAMES)
