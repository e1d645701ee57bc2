"""Show the strengths and the welds that were used for each aluminium member."""

from hullcollapse.elements.aluminium_findings import welded_members
from hullcollapse.elements.division import Structure
from hullcollapse.report.results.table import Fixed, Table

_HEADINGS = ["Panel", "Alloy", "Unwelded", "Welded", "Design", "HAZ, mm", "Extruded", "Butt weld"]
_NOTE = (
    "The proof stresses and the design stress are in MPa. A heat-affected zone (HAZ) has this "
    "width on each side of a weld. A butt weld limits the tension to the design stress. A panel "
    "has a row for each alloy and each width of zone among its plates and stiffeners."
)
_BUTT_WELD = {True: "yes", False: "no", None: "assumed"}


def alloy_tables(structure: Structure) -> list[Table]:
    """Return the table of welded alloys in a list, which is empty if the section has none."""
    names = [name.casefold() for name in structure.section.panel_names]
    members = dict.fromkeys(welded_members(structure.section, structure.geometry))
    rows = [
        [
            panel,
            name,
            Fixed(welding.material.yield_stress, 0),
            Fixed(welding.material.welded_yield, 0),
            Fixed(welding.material.design_stress, 0),
            Fixed(welding.haz_width, 0),
            "yes" if welding.extruded else "no",
            _BUTT_WELD[welding.butt_weld],
        ]
        for panel, name, welding in sorted(
            members, key=lambda member: names.index(member[0].casefold())
        )
    ]
    return [Table("Aluminium", _HEADINGS, rows, _NOTE)] if rows else []
