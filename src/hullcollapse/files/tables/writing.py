"""Convert a section to tables, for a workbook or a folder of CSV files."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from hullcollapse.elements.division import Structure
from hullcollapse.elements.elements import KINDS, STIFFENED, Elements
from hullcollapse.files.plain import format_needed, plain
from hullcollapse.files.tables.catalogue import (
    LATER_TABLES,
    SECTION_KEYS,
    SECTION_KEYS_OF_FORMAT_3,
    TABLES,
)
from hullcollapse.files.tables.columns import heading
from hullcollapse.files.tables.export import Rows
from hullcollapse.files.tables.nested_keys import flattened, frame_cells, list_cell, loss_cell
from hullcollapse.model.profile import BULB
from hullcollapse.sections.geometry import Geometry
from hullcollapse.sections.layout.lines import dot
from hullcollapse.sections.layout.panels import SAME_POINT
from hullcollapse.sections.layout.stiffener_positions import DIRECTIONS

Row = dict[str, Any]
# A workbook includes these sheets even when they are empty, to show the user what can be filled in.
_ALWAYS = ("settings", "ship", "load_cases", "materials", "damage")
_OF_PANELS = ("span", "frame_spacing", "pressure", "element", "note", "haz_width", "butt_weld")
_OF_GROUPS = (
    "span", "angle", "flange", "note", "voluntary_addition", "voluntary_flange_addition",
    "extruded",
)  # fmt: skip
# The columns of an element that go into its row as they are.
_NUMBERS = (
    "y", "z", "area", "yield_stress", "modulus", "breadth", "thickness", "span", "field_breadth",
    "pressure", "shell_radius", "tube_share", "bare_hard", "bare_plate", "bare_breadth",
    "bare_length", "doubler", "angle", "flange_offset",
)  # fmt: skip


def section_tables(structure: Structure, with_empty: bool) -> dict[str, Rows]:
    """Return the rows of each table, by name. `with_empty` keeps unused columns and sheets."""
    section = structure.section
    version = format_needed(section)
    data = plain(section) | {"format": version}
    method, ship = data.get("method", {}), data.get("ship", {})
    options, chart = method.pop("panels", {}), method.pop("chart", [])
    curves = {name: panel_options.pop("curve_table", []) for name, panel_options in options.items()}
    settings = {"format": version, "name": section.name, "symmetric": section.symmetric}
    data.pop("frame", None)
    settings |= {
        key: data[key] for key in (*SECTION_KEYS, *SECTION_KEYS_OF_FORMAT_3) if key in data
    }
    settings |= frame_cells(section.frame) | method
    overrides = ship.pop("overrides", {})
    rows: dict[str, Sequence[Row]] = (
        _plates_and_stiffeners(structure.geometry)
        if section.panels
        else {"elements": data["elements"]}
    )
    rows |= {
        "materials": [
            {"name": name} | material for name, material in data.get("materials", {}).items()
        ],
        "compartments": [
            compartment | {"y": compartment["at"][0], "z": compartment["at"][1]}
            for compartment in data.get("compartments", ())
        ],
        "load_cases": [case | case.get("sea_state", {}) for case in data.get("load_cases", ())],
        "transfer_functions": data.get("transfer_functions", ()),
        "damage": [
            ({} if corner else case) | {"name": case["name"], "y": y, "z": z}
            for case in data.get("damage", ())
            for corner, (y, z) in enumerate(case.get("box") or case["polygon"])
        ],
        "options": [
            {"panel": name} | panel_options
            for name, panel_options in options.items()
            if panel_options
        ],
        "curves": [
            {"panel": name, "strain": strain, "stress": stress}
            for name, points in curves.items()
            for strain, stress in points
        ],
        "chart": [dict(zip(TABLES["chart"].required, row, strict=True)) for row in chart],
        "sampling": [_variable(variable) for variable in data.get("sampling", ())],
        "wastage": [_wastage(entry) for entry in data.get("wastage", ())],
    }
    blanks = dict.fromkeys(TABLES["ship"].columns[:16] if with_empty else ())
    tables = {
        name: as_table(table_rows, _columns(name, version), with_empty)
        for name, table_rows in rows.items()
    }
    entries = dict.fromkeys(TABLES["title_block"].columns if with_empty and version >= 3 else ())
    listings = {
        "settings": settings,
        "ship": blanks | ship | overrides,
        "title_block": entries | data.get("title_block", {}),
    }
    for name, keys in listings.items():
        tables[name] = [["key", "value"], *([heading(key), value] for key, value in keys.items())]
    always = (name for name in _ALWAYS if LATER_TABLES.get(name, 1) <= version)
    kept = ("stiffeners", *(always if with_empty else ()))
    return {n: tables[n] for n in TABLES if n in tables and (len(tables[n]) > 1 or n in kept)}


def _columns(table: str, version: int) -> list[str]:
    """Return the columns to write. The format is stated in the settings, so it needs no column."""
    return [column for column in TABLES[table].in_format(version).columns if column != "format"]


def as_table(rows: Sequence[Mapping[str, Any]], columns: Sequence[str], with_empty: bool) -> Rows:
    """Return a header row followed by the values. `with_empty` keeps unused columns."""
    order = sorted(columns, key=lambda column: column != "panel")
    used = [
        c for c in order if with_empty or not rows or any(row.get(c) is not None for row in rows)
    ]
    return [[heading(column) for column in used], *([row.get(c) for c in used] for row in rows)]


def _plates_and_stiffeners(geometry: Geometry) -> dict[str, Sequence[Row]]:
    layout, plates, stiffeners = geometry.layout, [], []
    additions = {
        (stiffener.path, stiffener.root): stiffener.corrosion for stiffener in geometry.stiffeners
    }
    for leg, plating in layout.plating:
        panel, strake_efficiency = plating.panel, plating.strake.efficiency
        if leg.length <= 1.01 * SAME_POINT * plating.length_scale:
            # The ends of such a sliver are one point when the plating is joined.
            continue
        ends = {"y1": leg.start.real, "z1": leg.start.imag, "y2": leg.end.real, "z2": leg.end.imag}
        plates.append(
            {name: round(value, 6) + 0.0 for name, value in ends.items()}
            | {name: getattr(panel, name) for name in _OF_PANELS}
            | flattened(plating.strake)
            | frame_cells(panel.frame)
            | {
                "panel": panel.name,
                "thickness": plating.thickness,
                "material": plating.material_name,
                "corrosion": plating.corrosion,
                "voluntary_addition": plating.strake.voluntary_addition,
                "wetted": panel.wetted or None,
                "radius": round(leg.radius, 6) if leg.turn else None,
                "opening": plating.opening or None,
                "efficiency": panel.efficiency if strake_efficiency is None else strake_efficiency,
                "corrugated": panel.corrugated or None,
                "extruded": panel.extruded or None,
                "pillars": list_cell(panel.pillars),
            }
        )
    efficiencies = defaultdict(set)
    for row in plates:
        efficiencies[str(row["panel"]).casefold()].add(row["efficiency"])
    for stiffener in layout.stiffeners:
        group, panel = stiffener.group, stiffener.panel
        follows = group.efficiency is None and efficiencies[panel.name.casefold()] == {
            panel.efficiency
        }
        # In a table, a stiffener without a corrosion addition would inherit that of its plate.
        inherits = any(strake.corrosion is not None for strake in stiffener.panel.strakes)
        stiffeners.append(
            {
                "panel": stiffener.panel.name,
                "y": round(stiffener.root.real, 6) + 0.0,
                "z": round(stiffener.root.imag, 6) + 0.0,
                "profile": stiffener.spelling,
                "side": max(DIRECTIONS, key=lambda side: dot(DIRECTIONS[side], stiffener.normal)),
                "material": stiffener.material_name,
                "corrosion": additions.get((stiffener.path, stiffener.root)) or 0.0
                if inherits and stiffener.corrosion is None
                else stiffener.corrosion,
                "continuous": None if stiffener.continuous else False,
                "efficiency": stiffener.efficiency if group.continuous and not follows else None,
            }
            | {name: getattr(group, name) for name in _OF_GROUPS}
            | flattened(group)
        )
    return {"plates": plates, "stiffeners": stiffeners}


def _with_panel_names(row: Row) -> Row:
    names = row.get("panels") or ()
    unambiguous = not any(";" in name or name[0] == "[" for name in names)
    text = "; ".join(names) if unambiguous else json.dumps(names, ensure_ascii=False)
    return row | {"panels": text or None}


def _wastage(entry: Row) -> Row:
    return _with_panel_names(entry) | {"permissible_loss": loss_cell(entry.get("permissible_loss"))}


def _variable(variable: Row) -> Row:
    variable = _with_panel_names(variable)
    if "parameters" in variable:
        variable["parameters"] = "; ".join(f"{k} = {v}" for k, v in variable["parameters"].items())
    return variable


def element_rows(elements: Elements) -> Iterator[Row]:
    """Yield the rows of an element table that gives the same curves and moments as `elements`."""
    differs = (
        abs(elements.plate_area + elements.stiffener_area - elements.area) > 0.01 * elements.area
    )
    for i in range(len(elements)):
        row: Row = {name: float(getattr(elements, name)[i]) + 0.0 for name in _NUMBERS}
        row = {name: value for name, value in row.items() if value or name in ("y", "z")}
        row |= {"kind": KINDS[elements.kind[i]], "panel": elements.panel_names[elements.panel[i]]}
        row |= {
            "material": round(float(elements.plate_yield[i]), 9),
            "outstand": bool(elements.outstand[i]) or None,
            "area_differs": bool(differs[i]) or None,
            "bare_outstand": bool(elements.bare_outstand[i]) or None,
        }
        if elements.kind[i] == STIFFENED:
            row["profile"] = elements.profile(i).spelled(6)
            row["stiffener_material"] = round(float(elements.stiffener_yield[i]), 9)
            row["bulb"] = bool(elements.shape[i] == BULB) or None
        if slenderness := round(float(elements.overall_slenderness[i]), 9):
            row["overall_slenderness"] = slenderness
        yield row | _weld_cells(elements, i)


def _weld_cells(elements: Elements, index: int) -> Row:
    """Return the cells that make an element's metals welded alloys, with no table of materials."""
    cells: Row = {}
    for member, prefix, width_key in (
        ("plate", "", "haz_width"),
        ("stiffener", "stiffener_", "web_haz_width"),
    ):
        stress, softening, exponent, width = (
            float(getattr(elements, f"{member}_{name}")[index])
            for name in ("yield", "softening", "exponent", "haz_width")
        )
        if exponent:
            cells[f"{prefix}welded_yield"] = round(stress * (1 - softening), 9)
            cells |= {f"{prefix}exponent": exponent, width_key: width}
    if not cells:
        return cells
    tension = float(elements.butt_weld_limit[index] * elements.yield_stress[index])
    return cells | {"butt_weld": bool(tension), "butt_weld_stress": round(tension, 9) or None}
