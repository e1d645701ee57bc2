"""The elements, one row each: what they are, their curves, and when they fail."""

import math
from collections.abc import Sequence
from typing import Any

from hullcollapse.analysis import Result
from hullcollapse.files.tables.columns import ELEMENT_RESULTS, TABLES
from hullcollapse.files.tables.export import Rows
from hullcollapse.files.tables.writing import as_table, element_rows
from hullcollapse.lsc.curves import Curves
from hullcollapse.model.element import Element
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.report.results.table import Fixed, Table

Row = dict[str, Any]


def curve_rows(curves: Curves) -> list[Row]:
    table, rows = curves.table, []
    for i, (row, own) in enumerate(zip(element_rows(curves.elements), curves.row, strict=True)):
        beta, lam = (None if math.isnan(v) else float(v) for v in (table.beta[own], table.lam[own]))
        peak = (float(curves.peak_stress[i]), float(curves.peak_strain[i]))
        results = (beta, lam, table.formula[own], bool(table.in_range[own]), *peak, table.mode[own])
        rows.append(row | dict(zip(ELEMENT_RESULTS, results, strict=True)))
    return rows


def element_table(result: Result) -> list[Row]:
    """A dictionary for each element, in the order of `failure_step` and `failure_mode`.

    The keys are an element table's columns, and beta, lambda, formula, in_range, peak_stress,
    peak_strain (both as ratios to yield) and mode (of failure in compression).
    """
    columns = [*Element.model_fields, *ELEMENT_RESULTS]
    return [
        {column: row.get(column) for column in columns}
        for row in curve_rows(result.solution.curves)
    ]


def exported(rows: Sequence[Row]) -> Rows:
    """The rows as a table that can be analysed in its turn."""
    layout = TABLES["elements"]
    if any(row.get(column) for row in rows for column in layout.of_format_2):
        rows, layout = [row | {"format": 2} for row in rows], layout.in_format(2)
    return as_table(rows, [*layout.columns, *ELEMENT_RESULTS], with_empty=False)


def scantlings(row: Row) -> str:
    if not row.get("thickness"):
        return ""
    words = [f"{row['breadth']:.0f}x{round(row['thickness'], 2):g}"]
    if row.get("doubler"):
        words[0] += f" + {round(row['doubler'], 2):g}"
    if row.get("profile"):
        words.append("bulb as " * bool(row.get("bulb")) + parse_profile(row["profile"]).spelled(1))
    if row.get("angle"):
        words[-1] += f" at {row['angle']:.0f}°"
    return ", ".join(words).replace("x", "×")


def listing(rows: Sequence[Row]) -> Table:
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
    panels: dict[str, list[Row]] = {}
    for row in rows:
        panels.setdefault(row["panel"], []).append(row)
    cells = [
        [
            name,
            *(
                sum(row["kind"] == kind for row in own)
                for kind in ("stiffened", "plate", "hard_corner")
            ),
            Fixed(sum(row["area"] for row in own) / 1e6, 4),
            Fixed(min(row["peak_stress"] for row in own)),
        ]
        for name, own in panels.items()
    ]
    headings = ["Panel", "Stiffened", "Plate", "Hard corner", "Area, m²", "Least peak ÷ yield"]
    return Table("Elements by panel", headings, cells)
