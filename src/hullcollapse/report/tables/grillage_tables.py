"""The table of the grillages, which says whether their frames are stiff enough."""

from hullcollapse.elements.division import Division
from hullcollapse.elements.grillages.findings import DOUBLE_SKIN
from hullcollapse.elements.grillages.frames import EFFECTIVE_BREADTH
from hullcollapse.elements.grillages.grillage import Grillage
from hullcollapse.report.results.table import Fixed, Scientific, Table

_HEADINGS = (
    "Panel",
    "From y, z",
    "To y, z",
    "Inertia, mm⁴",
    "Required, mm⁴",
    "Stiff enough",
    "σE, MPa",
)


def grillage_tables(division: Division) -> list[Table]:
    """Return the table in a list, which is empty unless the section has frames that can bend."""
    section, grillages = division.section, division.grillages
    if not grillages:
        return []
    notes = [
        "Each row is one span of the frames, with its ends in mm. σE is the elastic stress at "
        "which the plating buckles together with its frames. Where the frames are not stiff "
        "enough, the load-shortening curves are reduced. The required inertia is for the panel's "
        "frame if it has its own, and otherwise for the section's. Inertias are as built, and "
        f"include attached plating that is {EFFECTIVE_BREADTH} thicknesses wide."
    ]
    if any(grillage.required_inertia_mm4 is None for grillage in grillages):
        notes.append("Where none is shown, the frames need more support instead.")
    spacing = section.bulkhead_spacing
    notes.append(
        f"The bulkheads are {spacing:,.0f} mm apart." if spacing else "The compartment is long."
    )
    if section.symmetric and not division.damage:
        grillages = tuple(
            grillage for grillage in grillages if grillage.end_mm[0] >= -grillage.start_mm[0] - 1
        )
        notes.append("Mirror images are left out.")
    notes += [finding.text for finding in division.findings if finding.finding_type is DOUBLE_SKIN]
    return [Table("Frames", list(_HEADINGS), list(map(_row, grillages)), " ".join(notes))]


def _row(grillage: Grillage) -> list[object]:
    return [
        ", ".join(grillage.panels) + (" (cantilever)" if grillage.free_edge else ""),
        *(f"{round(y)}, {round(z)}" for y, z in (grillage.start_mm, grillage.end_mm)),
        Scientific(grillage.inertia_mm4),
        Scientific(grillage.required_inertia_mm4),
        grillage.stiff_enough,
        Fixed(grillage.buckling_stress_MPa, 0),
    ]
