"""The columns that tables may have: their units, kinds of value and written headings."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import get_args

from hullcollapse.errors import listed
from hullcollapse.model.load_case import LoadCase
from hullcollapse.model.ship import RuleOverrides
from hullcollapse.model.title_block import TitleBlock

# Columns that contain text.
TEXTS = {
    "name", "panel", "panels", "profile", "side", "kind", "type", "rule", "curve", "formula",
    "plate_formula", "fallback", "residual_model", "scantlings", "hard_corners", "quantity",
    "distribution", "parameters", "per", "notation", "element", "flange", "note", "solver",
    "deflection_shape", "condition", "damage", "compartment", "member", "frame", "alloy", "source",
    *TitleBlock.model_fields,
}  # fmt: skip
# Columns that contain yes or no.
FLAGS = {
    "symmetric", "wetted", "opening", "continuous", "bulb", "outstand", "bare_outstand",
    "double_side", "alternate_loading", "strict", "fixed_axis", "area_differs", "corrugated",
    "doubler_composite", "check_buckling", "long_crested", "extruded", "butt_weld",
}  # fmt: skip
# Columns that contain either a name, such as a steel grade, or a number.
NAMES_OR_NUMBERS = {
    "material", "stiffener_material", "doubler_material", "residual_stress", "initial_deflection",
    "angle",
}  # fmt: skip
# Columns that contain several numbers, separated by semicolons.
LISTS = {"pillars"}
SIZES = ("web_height", "web_thickness", "flange_width", "flange_thickness")
_IN_UNIT = {
    "mm": {
        "y", "z", "y1", "z1", "y2", "z2", "thickness", "span", "frame_spacing", "spacing",
        "corrosion", "radius", "breadth", "field_breadth", "weld_leg", "profile", "shell_radius",
        "bare_breadth", "bare_length", "doubler", "gauged", "gauged_flange_thickness",
        "gauged_loss", "flange_offset", *SIZES, "voluntary_addition", "voluntary_flange_addition",
        "permissible_loss", "frame", "bulkhead_spacing", "pillars", "haz_width", "web_haz_width",
        # These are pasted into the editor's tables.
        "width", "first", "at", "at_y", "at_z", "openings", "box", "polygon",
        *(key for key in RuleOverrides.model_fields if key.endswith("_corrosion")),
    },
    "mm2": {"area"},
    "mm4": {"frame_inertia"},
    "kg/m3": {"density"},
    "MPa": {
        "material", "stiffener_material", "yield", "yield_stress", "stiffener_yield", "modulus",
        "pressure", "doubler_material", "welded_yield", "ultimate", "welded_ultimate",
        "stiffener_welded_yield", "butt_weld_stress", "design_stress",
    },
    "J/mm": {"heat_input"},
}  # fmt: skip
CASE_CONDITIONS = get_args(LoadCase.model_fields["condition"].annotation)
# Other words for the conditions of a load case, as normalised headings.
_CONDITIONS = {
    "atsea": "sea", "seagoing": "sea", "harbor": "harbour", "port": "harbour", "inport": "harbour",
    "inharbour": "harbour", "inharbor": "harbour", "flooding": "flooded", "damage": "damaged",
}  # fmt: skip


def format_advice(names: Sequence[str], version: int = 2) -> str:
    """Return a sentence that says which format reads these sheets or columns, if there are any."""
    how = f"set format to {version} in the settings table"
    return f" To have {listed(names)} read, {how}." if names else ""


def normalised_heading(text: str) -> str:
    """Reduce a heading to its letters and digits, in lower case, for comparison."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def condition_of(text: str) -> str:
    """Return our word for the condition of a load case. An unknown word is returned as it is."""
    word = normalised_heading(text)
    return word if word in CASE_CONDITIONS else _CONDITIONS.get(word, text)


@lru_cache(maxsize=256)
def unit_of(column: str) -> str:
    """Return the unit in which a column is stored, or an empty string if it has none."""
    suffix = column.rpartition("_")[2]
    units = (unit for unit, columns in _IN_UNIT.items() if column in columns)
    return suffix if suffix in ("m", "mm", "kNm", "kN", "MPa") else next(units, "")


def stated_unit(column: str) -> str:
    """Return the unit to show in a heading. A column that may contain a word shows none."""
    return "" if column in (*TEXTS, *NAMES_OR_NUMBERS) else unit_of(column)


def heading(column: str) -> str:
    """Return the heading that we write: the column's name with its unit."""
    unit = stated_unit(column)
    return f"{column} [{unit}]" if unit and not column.endswith(f"_{unit}") else column
