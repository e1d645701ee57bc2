"""The tables of the shear flow: the shear properties of a section, and its strakes' stresses."""

from collections.abc import Iterable
from typing import Any

from hullcollapse.elements.elastic.shear_stresses import ShearStresses, StrakeShear
from hullcollapse.report.results.table import Fixed, Table, significant


def shear_table(shear: ShearStresses) -> Table:
    rows: list[list[Any]] = [
        ["Greatest shear stress for 1 MN", shear.max_stress_MPa_per_MN, "MPa"],
        ["Shear area", shear.shear_area_m2, "m²"],
        ["Shear centre above the baseline", Fixed(shear.shear_centre_z_m), "m"],
    ]
    if shear.shear_centre_y_m:
        rows.append(["Shear centre to port of the centreline", Fixed(shear.shear_centre_y_m), "m"])
    rows.append(["Torsion constant", shear.torsion_constant_m4, "m⁴"])
    note = (
        f"With {shear.scantlings} scantlings. The greatest stress is in {shear.max_stress_panel}, "
        f"at y = {shear.max_stress_y_m:.3f} m, z = {shear.max_stress_z_m:.3f} m."
    )
    return Table("Shear flow", ["Property", "Value", "Unit"], rows, note)


def strakes_table(shear: ShearStresses) -> Table:
    return _listed("Greatest shear stress in each strake", shear.strakes, shear)


def panels_table(shear: ShearStresses) -> Table:
    """List only the most highly stressed strake of each panel."""
    worst: dict[str, StrakeShear] = {}
    for strake in shear.strakes:
        worst[strake.panel] = max(
            worst.get(strake.panel, strake), strake, key=lambda row: row.max_stress_MPa_per_MN
        )
    return _listed("Greatest shear stress in each panel", worst.values(), shear)


def _listed(title: str, strakes: Iterable[StrakeShear], shear: ShearStresses) -> Table:
    # Every stress has as many decimals as give the greatest one four digits.
    decimals = len(significant(shear.max_stress_MPa_per_MN, 4).partition(".")[2])
    rows = [
        [
            strake.panel,
            strake.number,
            Fixed(strake.thickness_mm, 2),
            Fixed(strake.max_stress_MPa_per_MN, decimals),
            Fixed(strake.y_m),
            Fixed(strake.z_m),
        ]
        for strake in strakes
    ]
    headings = ["Panel", "Strake", "Thickness, mm", "MPa for 1 MN", "y, m", "z, m"]
    return Table(title, headings, rows)
