"""The columns of each table: their names, other spellings, units and kinds of value."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import ClassVar, get_args

from hullcollapse.errors import listed
from hullcollapse.files.tables.units import is_unit, same_kind
from hullcollapse.model.damage import Damage
from hullcollapse.model.element import Element
from hullcollapse.model.load_case import LOADING_KEYS, LoadCase
from hullcollapse.model.method import CurveOptions, Method
from hullcollapse.model.scatter import Variable
from hullcollapse.model.sea_state import SeaState, TransferFunctionPoint
from hullcollapse.model.ship import RuleOverrides, Ship
from hullcollapse.model.title_block import TitleBlock
from hullcollapse.model.values import FORMAT_2
from hullcollapse.model.wastage import Wastage
from hullcollapse.studies.lengthwise.case_curves import in_case
from hullcollapse.studies.lengthwise.demand import PLACES, SHIP_LOADS
from hullcollapse.studies.specimens.specimen import PanelSpecimen
from hullcollapse.utilities import limits

# Columns that contain text.
TEXTS = {
    "name", "panel", "panels", "profile", "side", "kind", "type", "rule", "curve", "formula",
    "plate_formula", "fallback", "residual_model", "scantlings", "hard_corners", "quantity",
    "distribution", "parameters", "per", "notation", "element", "flange", "note", "solver",
    "deflection_shape", "condition", "damage", "compartment", "member",
    *TitleBlock.model_fields,
}  # fmt: skip
# Columns that contain yes or no.
FLAGS = {
    "symmetric", "wetted", "opening", "continuous", "bulb", "outstand", "bare_outstand",
    "double_side", "alternate_loading", "strict", "fixed_axis", "area_differs", "corrugated",
    "doubler_composite", "check_buckling", "long_crested",
}  # fmt: skip
# Columns that contain either a name, such as a steel grade, or a number.
NAMES_OR_NUMBERS = {
    "material", "stiffener_material", "doubler_material", "residual_stress", "initial_deflection",
    "angle",
}  # fmt: skip
SIZES = ("web_height", "web_thickness", "flange_width", "flange_thickness")
_IN_UNIT = {
    "mm": {
        "y", "z", "y1", "z1", "y2", "z2", "thickness", "span", "frame_spacing", "spacing",
        "corrosion", "radius", "breadth", "field_breadth", "weld_leg", "profile", "shell_radius",
        "bare_breadth", "bare_length", "doubler", "gauged", "gauged_flange_thickness",
        "gauged_loss", "flange_offset", *SIZES, "voluntary_addition", "voluntary_flange_addition",
        "permissible_loss",
        # These are pasted into the editor's tables.
        "width", "first", "at", "at_y", "at_z", "openings", "box", "polygon",
        *(key for key in RuleOverrides.model_fields if key.endswith("_corrosion")),
    },
    "mm2": {"area"},
    "MPa": {
        "material", "stiffener_material", "yield", "yield_stress", "stiffener_yield", "modulus",
        "pressure", "doubler_material",
    },
    "J/mm": {"heat_input"},
}  # fmt: skip
# Other accepted headings, separated by commas. Case, spaces and underscores are ignored.
_SPELLINGS = {
    "panel": "name, panel name, member, structure",
    "thickness": "t, tp, thk, plate thickness, gross thickness",
    "material": "grade, steel, steel grade, mat, plate yield, plate material",
    "stiffener_material": "stiffener yield, stiffener grade",
    "yield": "yield stress, yield strength, reh, fy",
    "yield_stress": "yield, reh, fy",
    "modulus": "e, youngs modulus, young's modulus",
    "span": "web frame spacing",
    "spacing": "b, s, breadth",
    "breadth": "b, s, spacing, width",
    "radius": "r",
    "corrosion": "tc, corrosion addition",
    "voluntary_addition": "voluntary thickness addition, owners extra, owner's extra",
    "profile": "stiffener, section, size",
    "side": "orientation, direction",
    "kind": "type, element type",
    "web_height": "hw",
    "web_thickness": "tw",
    "flange_width": "bf, flange breadth",
    "flange_thickness": "tf",
    "strength_ratio": "measured, strength",
    "strength": "strength ratio",
    "strain": "strain ratio, epsilon, ε",
    "stress": "stress ratio, sigma, σ",
    "beta": "β",
    "lambda": "lam, λ",
    "block_coefficient": "cb",
    "draught_m": "draft",
    "ballast_draught_m": "ballast draft",
    "doubler": "doubler thickness",
    "doubler_material": "doubler grade",
    "gauged": "gauged thickness",
    "gauged_loss": "loss, diminution",
    "angle": "angle deg",
    "note": "notes",
    "moment_kNm": "bm, swbm, sw bm, vbm, ms, msw, bending, bending moment, still water moment, "
    "still water bm, still water bending moment",
    "shear_kN": "sf, swsf, sw sf, vsf, fs, qsw, shear force, shearing force, still water shear, "
    "still water sf, still water shear force",
    "wave_shear_kN": "wave sf, wave shear force",
    "heel_deg": "heel, heel angle, angle of heel, list",
    "hs_m": "significant wave height, wave height",
    "tz_s": "tz, zero crossing period",
    "duration_h": "duration",
    "heading_deg": "heading, wave heading",
    "speed_kn": "speed, ship speed",
    "frequency_rad_s": "frequency, freq, wave frequency, omega, ω",
    "period_s": "period, wave period",
    "project": "project name, project no",
    "frame": "frame no, frame number, fr",
    "revision": "rev, revision no",
    "prepared_by": "prepared, author, made by",
    "checked_by": "checked, checker",
}
_CASE_SPELLINGS = {
    "name": "case, lc, load case, loading condition, load condition, loading case, case name, "
    "load case name, condition name",
    "condition": "type, condition type, case type",
    "wave_hogging_kNm": "wave hog, wave bm hog, wave bm hogging, wave hogging moment",
    "wave_sagging_kNm": "wave sag, wave bm sag, wave bm sagging, wave sagging moment",
}
CASE_CONDITIONS = get_args(LoadCase.model_fields["condition"].annotation)
# Other words for the conditions of a load case, as normalised headings.
_CONDITIONS = {
    "atsea": "sea", "seagoing": "sea", "harbor": "harbour", "port": "harbour", "inport": "harbour",
    "inharbour": "harbour", "inharbor": "harbour", "flooding": "flooded", "damage": "damaged",
}  # fmt: skip
# What a loading computer prints beside the loads: frame numbers, its limits and shares of them.
_SPARE = re.compile(
    r"%|allow|perm|limit|utili[sz]ation|^(?:fr(?:ame)?|#)\W*(?:no|nr|number)?\W*$", re.IGNORECASE
)
_TIMES = ("_s", "_h")
_FROM_AFT = re.compile(
    r"\b(?:from|fwd\.? of|forward of) (?:A\.? ?P\b\.?|aft(?: end| perpendicular)?)", re.IGNORECASE
)
# Units that are not letters, which `normalised_heading` would remove from a heading.
_SIGN = r"""[%‰]|['"′″”]+$"""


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


@dataclass(frozen=True)
class TableLayout:
    """The columns of a table. A `listing` has a key and a value in each row instead of columns."""

    required: tuple[str, ...]
    optional: Iterable[str] = ()
    more_spellings: Mapping[str, str] = field(default_factory=dict)
    listing: bool = False
    # Result columns that we write beside the input. They are skipped without a finding.
    results: tuple[str, ...] = ()
    max_rows: int = limits.TABLE_ROWS
    # Columns that a format added. In an earlier format, such a column is user-defined and not read.
    of_format_2: tuple[str, ...] = ()
    of_format_3: tuple[str, ...] = ()
    # Columns that people write in several units, so that a missing unit gets a warning.
    expects_unit: ClassVar[tuple[str, ...]] = ()

    def in_format(self, version: int) -> "TableLayout":
        """Return the layout with all the columns of the given file format."""
        if version < 2:
            return self
        layout = replace(self, optional=(*self.optional, *self.of_format_2), of_format_2=())
        if version < 3:
            return layout
        return replace(layout, optional=(*layout.optional, *self.of_format_3), of_format_3=())

    @cached_property
    def columns(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*self.required, *self.optional)))

    @cached_property
    def spellings(self) -> dict[str, str]:
        """The column that each accepted heading names, by the normalised heading."""
        found: dict[str, str] = {}
        for column in self.columns:
            others = f"{_SPELLINGS.get(column, '')},{self.more_spellings.get(column, '')}"
            found |= {normalised_heading(other): column for other in others.split(",") if other}
            found[normalised_heading(column.removesuffix(f"_{unit_of(column)}"))] = column
        return found | {normalised_heading(column): column for column in self.columns}

    def recognise(self, cell: object) -> tuple[str, str] | None:
        """Return the column that a heading names and the unit that it gives, or None."""
        if not isinstance(cell, str) or len(cell) > 200:
            return None
        bracketed = re.fullmatch(r"(.*?)\s*[\[(]\s*(?:in )?(.*?)\s*[\])][:*]?", cell)
        if bracketed and (match := self.recognise(bracketed[1])):
            # As in "yield ksi (min)", the unit may be outside or inside the brackets.
            return match[0], f"{match[1]} {bracketed[2]}".strip()
        if (
            not bracketed
            and not re.search(_SIGN, cell)
            and normalised_heading(cell) in self.spellings
        ):
            return self.spellings[normalised_heading(cell)], ""
        for cut in re.finditer(rf" in |[ _,/]+|(?={_SIGN})", cell):
            name, unit = normalised_heading(cell[: cut.start()]), cell[cut.end() :]
            if name in self.spellings and is_unit(unit, unit_of(self.spellings[name])):
                return self.spellings[name], unit
        return None

    def column_in(self, column: str, unit: str) -> str:
        """Return the column that a heading means, once its unit is known."""
        return column

    def plain_unit(self, text: str, column: str = "") -> str:
        """Return a unit of this table in the spelling that every table understands."""
        return text

    def is_spare(self, heading: str) -> bool:
        """Whether a column that is not read is known to be of no use, and so needs no warning."""
        return False

    def subject(self, name: object, above: str) -> str:
        """Return the words that name a row in its errors. `above` named the previous row."""
        return ""


class LoadLayout(TableLayout):
    """A table of load cases, which may have the headings of a loading computer."""

    expects_unit = tuple(key for key in LOADING_KEYS if unit_of(key))

    def recognise(self, cell: object) -> tuple[str, str] | None:
        if not isinstance(cell, str) or len(cell) > 200 or self.is_spare(cell):
            return None
        if not (match := super().recognise(_FROM_AFT.sub("", cell).strip())):
            return None
        column, unit = match
        if column in self.expects_unit and normalised_heading(cell) == normalised_heading(column):
            return column, unit_of(column)
        return self.column_in(column, unit), self.plain_unit(unit, column)

    def column_in(self, column: str, unit: str) -> str:
        return "x_m" if column == "position" and same_kind(unit, "m") else column

    def plain_unit(self, text: str, column: str = "") -> str:
        # In other tables "min" means a minimum, and is passed over.
        return "minutes" if column.endswith(_TIMES) and normalised_heading(text) == "min" else text

    def is_spare(self, heading: str) -> bool:
        return bool(_SPARE.search(heading))

    def subject(self, name: object, above: str) -> str:
        if isinstance(name, str | float):
            return in_case(name)
        # Along the ship, a name may be written only in the first row of its case.
        return "" if "name" in self.required else above


class TransferFunctionLayout(LoadLayout):
    """A table of wave loads for one metre of wave amplitude, whose units may say so: kNm/m."""

    def recognise(self, cell: object) -> tuple[str, str] | None:
        return super().recognise(self.plain_unit(cell) if isinstance(cell, str) else cell)

    def plain_unit(self, text: str, column: str = "") -> str:
        return re.sub(r"(?i)\s*(?:/|per)\s*m\b", "", super().plain_unit(text, column)[:300])


METHOD_KEYS = tuple(key for key in Method.model_fields if key not in ("chart", "panels"))
SECTION_KEYS = ("format", "name", "symmetric", "span", "material")
ELEMENT_RESULTS = ("beta", "lambda", "formula", "in_range", "peak_stress", "peak_strain", "mode")
_SHIP_KEYS = (
    *(key for key in Ship.model_fields if key != "overrides"),
    *RuleOverrides.model_fields,
)
_MAX_KEYS = 1000

CURVE = TableLayout(("strain", "stress"), max_rows=limits.CURVE_POINTS)
DEMAND = TableLayout((), (*PLACES, *SHIP_LOADS), {"position": "x/L"}, max_rows=limits.CURVE_POINTS)
CASE_DEMAND = LoadLayout(
    (),
    (*PLACES, *LOADING_KEYS),
    _CASE_SPELLINGS
    | {"position": "x/L, x/Lpp, pos", "x_m": "distance, dist, location, x pos, x position"},
    max_rows=limits.LOAD_ROWS,
)
PANEL_TABLE = TableLayout(
    ("span", "spacing", "thickness", "yield_stress"),
    PanelSpecimen.model_fields,
    {"span": "a", "yield_stress": "plate yield", "name": "number, no, id, panel, specimen"},
)
# The tables of a section, by the name of their sheet or file.
TABLES = {
    "plates": TableLayout(
        ("panel", "y1", "z1", "y2", "z2", "thickness"),
        (
            "material",
            "span",
            "frame_spacing",
            "corrosion",
            "wetted",
            "pressure",
            "radius",
            "opening",
        ),
        {"material": "yield, yield stress, reh"},
        max_rows=limits.PANELS,
        of_format_2=(
            *("efficiency", "element", "corrugated"),
            *("doubler", "doubler_material", "doubler_composite"),
            *("gauged", "gauged_loss", "note"),
        ),
        of_format_3=("voluntary_addition",),
    ),
    "stiffeners": TableLayout(
        ("y", "z", "profile", "side"),
        ("panel", "material", "corrosion", "continuous"),
        {"material": "yield, yield stress, reh"},
        max_rows=limits.STIFFENERS,
        of_format_2=(
            *("efficiency", "span", "angle", "flange"),
            *("gauged", "gauged_flange_thickness", "gauged_loss", "note"),
        ),
        of_format_3=("voluntary_addition", "voluntary_flange_addition"),
    ),
    "elements": TableLayout(
        ("kind", "y", "z"),
        (*(key for key in Element.model_fields if key not in Element.keys_of(FORMAT_2)), *SIZES),
        results=ELEMENT_RESULTS,
        # An element table that is a single file has no settings, so a column states its format.
        of_format_2=(*Element.keys_of(FORMAT_2), "format"),
    ),
    "settings": TableLayout((), (*SECTION_KEYS, *METHOD_KEYS), listing=True, max_rows=_MAX_KEYS),
    "ship": TableLayout((), _SHIP_KEYS, listing=True, max_rows=_MAX_KEYS),
    "load_cases": LoadLayout(
        ("name",),
        (*(key for key in LoadCase.model_fields if key != "sea_state"), *SeaState.model_fields),
        _CASE_SPELLINGS | {"damage": "damage case"},
        max_rows=limits.LOAD_CASES,
    ),
    "transfer_functions": TransferFunctionLayout(
        (),
        TransferFunctionPoint.model_fields,
        {
            "moment_kNm": "moment rao, vbm rao, bm rao, vertical bending moment",
            "shear_kN": "shear rao, vsf rao, sf rao, vertical shear force",
        },
        max_rows=limits.LOAD_ROWS,
    ),
    "materials": TableLayout(("name", "yield"), ("modulus",), {"name": "material"}),
    "compartments": TableLayout(
        ("kind", "y", "z"), ("name",), {"name": "compartment, tank"}, max_rows=limits.COMPARTMENTS
    ),
    "damage": TableLayout(
        ("name", "y", "z"), (), {"name": "damage, case"}, of_format_2=Damage.keys_of(FORMAT_2)
    ),
    "options": TableLayout(("panel",), CurveOptions.model_fields),
    "curves": TableLayout(("panel", "strain", "stress")),
    "chart": TableLayout(("beta", "lambda", "strength"), max_rows=limits.CURVE_POINTS),
    "sampling": TableLayout(("quantity",), Variable.model_fields),
    "wastage": TableLayout(
        (),
        Wastage.model_fields,
        {"panels": "panel", "rate": "corrosion rate", "permissible_loss": "allowable loss"},
        max_rows=limits.WASTAGE_ENTRIES,
    ),
    "title_block": TableLayout((), TitleBlock.model_fields, listing=True, max_rows=_MAX_KEYS),
}
# The format that added each table. In an earlier format it is user-defined, and is not read.
LATER_TABLES = {
    "compartments": 2,
    "load_cases": 3,
    "transfer_functions": 3,
    "wastage": 3,
    "title_block": 3,
}
