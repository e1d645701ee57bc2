"""Tables of the elements, with each element's scantlings, slenderness and strength."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from hullcollapse.files.tables.catalogue import ELEMENT_RESULTS, TABLES
from hullcollapse.files.tables.export import Rows
from hullcollapse.files.tables.writing import as_table, element_rows
from hullcollapse.lsc.curves import Curves
from hullcollapse.model.element import Element
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.result import Result
from hullcollapse.sections.parts import Parts

Row = dict[str, Any]


def curve_rows(curves: Curves, parts: Parts) -> list[Row]:
    """Return a row for each element, with its input columns and the results of its curve."""
    table, rows = curves.table, []
    welded = parts[parts.welded & (parts.element >= 0)]
    design_stress = np.full(len(curves.elements), np.inf)
    np.minimum.at(design_stress, welded.element, welded.design_stress)
    for i, (row, curve) in enumerate(zip(element_rows(curves.elements), curves.row, strict=True)):
        if "butt_weld" in row and np.isfinite(design_stress[i]):
            row["design_stress"] = float(design_stress[i])
        beta, lam = (
            None if math.isnan(value) else float(value)
            for value in (table.beta[curve], table.lam[curve])
        )
        peak = (float(curves.peak_stress[i]), float(curves.peak_strain[i]))
        results = (
            beta,
            lam,
            table.formula[curve],
            bool(table.in_range[curve]),
            *peak,
            table.mode[curve],
        )
        rows.append(row | dict(zip(ELEMENT_RESULTS, results, strict=True)))
    return rows


def element_table(result: Result) -> list[Row]:
    """List the elements of an analysed section, with their scantlings and strengths.

    Parameters
    ----------
    result : Result
        The result of `analyse`. If it has a shear force, the peaks are those under that force.

    Returns
    -------
    list of dict
        One dictionary for each element, in the same order as the arrays `failure_step` and
        `failure_mode` of the result. Every dictionary has all the keys below. A value is None
        where it does not apply. None also stands for zero or False in the keys before
        `welded_yield`, except `y` and `z`.

        | Key | Unit | Meaning |
        | --- | --- | --- |
        | `kind` | | "stiffened", "plate" or "hard_corner" |
        | `y`, `z` | mm | Position of the centroid |
        | `panel` | | Name of the panel that contains the element |
        | `breadth`, `thickness` | mm | Size of the plating in the element |
        | `area` | mm² | Area that carries load |
        | `area_differs` | | True if `area` differs by over 1 % from that of the scantlings |
        | `span` | mm | Length between frames |
        | `material` | MPa | Yield stress of the plating, unwelded |
        | `profile` | mm | Profile of the stiffener, as text |
        | `stiffener_material` | MPa | Yield stress of the stiffener, unwelded |
        | `yield_stress` | MPa | Yield stress of the whole element, with its heat-affected zones |
        | `modulus` | MPa | Young's modulus |
        | `bulb` | | True if `profile` is the equivalent angle of a bulb flat |
        | `field_breadth` | mm | Breadth of the plate field between its supports |
        | `outstand` | | True if the plating has a free edge |
        | `pressure` | MPa | Lateral pressure |
        | `shell_radius` | mm | Radius of curved plating |
        | `tube_share` | | For curved plating: from 0 for a bilge to 1 for a tube |
        | `bare_hard` | | Fraction of the force that would be hard corner without the stiffener |
        | `bare_plate` | | Fraction of the force that would be plate without the stiffener |
        | `bare_breadth`, `bare_length` | mm | Size of the plate field without the stiffener |
        | `bare_outstand` | | True if that plate field has a free edge |
        | `doubler` | mm | Thickness of a doubler that adds area but no stiffness |
        | `angle` | degrees | Inclination of the stiffener's web |
        | `flange_offset` | mm | Distance from an inclined web to the middle of its flange |
        | `welded_yield`, `stiffener_welded_yield` | MPa | Proof stress of an alloy beside a weld |
        | `exponent`, `stiffener_exponent` | | Ramberg-Osgood exponent of an alloy |
        | `haz_width`, `web_haz_width` | mm | Width of the heat-affected zone in plating and web |
        | `butt_weld` | | Whether a butt weld across the ship limits the tension in an alloy |
        | `butt_weld_stress` | MPa | Mean tension that the butt weld carries |
        | `design_stress` | MPa | Stress that the checks take as yield in an alloy |
        | `overall_slenderness` | | Slenderness for overall buckling on flexible frames |
        | `beta` | | Plate slenderness β |
        | `lambda` | | Column slenderness λ |
        | `formula` | | Name of the formula or curve that gave the strength |
        | `in_range` | | False if the element is outside the range of the chosen formula |
        | `peak_stress` | | Ultimate compressive stress, as a ratio to the yield stress |
        | `peak_strain` | | Strain at the peak stress, as a ratio to the yield strain |
        | `mode` | | Mode of failure in compression |

    Examples
    --------
    >>> import hullcollapse as hc
    >>> rows = hc.element_table(hc.analyse(hc.example("box-girder")))
    >>> weakest = min(rows, key=lambda row: row["peak_stress"])
    >>> weakest["panel"], weakest["kind"], round(weakest["peak_stress"], 2)
    ('deck', 'stiffened', 0.65)
    """
    columns = [*Element.model_fields, *ELEMENT_RESULTS]
    return [
        {column: row.get(column) for column in columns}
        for row in curve_rows(result.solution.curves, result.solution.parts)
    ]


def exported(rows: Sequence[Row]) -> Rows:
    """Return the rows as an element table, which can be read back and analysed as a section."""
    layout = TABLES["elements"]
    for version, later in ((3, layout.of_format_3), (2, layout.of_format_2)):
        if any(row.get(column) is not None for row in rows for column in later):
            rows, layout = [row | {"format": version} for row in rows], layout.in_format(version)
            break
    return as_table(rows, [*layout.columns, *ELEMENT_RESULTS], with_empty=False)


def scantlings(row: Row) -> str:
    """Describe an element's plating, doubler and stiffener, with sizes in mm."""
    if not row.get("thickness"):
        return ""
    words = [f"{row['breadth']:.0f}x{round(row['thickness'], 2):g}"]
    if row.get("doubler"):
        words[0] += f" + {round(row['doubler'], 2):g}"
    if row.get("profile"):
        profile = parse_profile(row["profile"]).spelled(1)
        words.append(f"bulb as {profile}" if row.get("bulb") else profile)
    if row.get("angle"):
        words[-1] += f" at {row['angle']:.0f}°"
    return ", ".join(words).replace("x", "×")


def listing(rows: Sequence[Row]) -> Table:
    """Return a table with one row for each element."""
    cells = [
        [
            number, row["panel"], row["kind"].replace("_", " "), Fixed(row["y"], 0),
            Fixed(row["z"], 0), Fixed(row["area"], 0), scantlings(row),
            Fixed(row["yield_stress"], 0), Fixed(row["beta"], 2), Fixed(row["lambda"], 2),
            Fixed(row["peak_stress"]), row["mode"],
        ]
        for number, row in enumerate(rows, 1)
    ]  # fmt: skip
    headings = [
        "No.",
        "Panel",
        "Kind",
        "y, mm",
        "z, mm",
        "Area, mm²",
        "Scantlings, mm",
        "Yield, MPa",
    ]
    return Table(
        "Elements", [*headings, "β", "λ", "Peak ÷ yield", "Fails in compression by"], cells
    )


def by_panel(rows: Sequence[Row]) -> Table:
    """Return a table with the element counts, area and lowest strength of each panel."""
    panels: dict[str, list[Row]] = {}
    for row in rows:
        panels.setdefault(row["panel"], []).append(row)
    cells = [
        [
            name,
            *(
                sum(row["kind"] == kind for row in elements)
                for kind in ("stiffened", "plate", "hard_corner")
            ),
            Fixed(sum(row["area"] for row in elements) / 1e6, 4),
            Fixed(min(row["peak_stress"] for row in elements)),
        ]
        for name, elements in panels.items()
    ]
    headings = ["Panel", "Stiffened", "Plate", "Hard corner", "Area, m²", "Min. peak ÷ yield"]
    return Table("Elements by panel", headings, cells)
