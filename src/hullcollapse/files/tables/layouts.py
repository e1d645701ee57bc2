"""The layout of a table, which recognises its columns by their headings."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar

from hullcollapse.files.tables.columns import format_advice, normalised_heading, unit_of
from hullcollapse.files.tables.units import is_unit, same_kind
from hullcollapse.model.load_case import LOADING_KEYS
from hullcollapse.studies.lengthwise.case_curves import in_case
from hullcollapse.utilities import limits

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
    "frame_inertia": "frame moment of inertia",
    "bulkhead_spacing": "compartment length",
    "haz_width": "haz",
    "welded_yield": "welded yield stress, welded yield strength, welded proof stress",
    "ultimate": "tensile strength, ultimate strength, uts, rm",
    "welded_ultimate": "welded tensile strength, welded ultimate strength",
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
    "revision": "rev, revision no",
    "prepared_by": "prepared, author, made by",
    "checked_by": "checked, checker",
}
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
    # Required columns that format 3 makes optional.
    optional_in_format_3: tuple[str, ...] = ()
    # Whether every value is free text, to which no unit applies.
    free_text: bool = False
    # Columns that people write in several units, so that a missing unit gets a warning.
    expects_unit: ClassVar[tuple[str, ...]] = ()

    def in_format(self, version: int) -> "TableLayout":
        """Return the layout with all the columns of the given file format."""
        if version < 2:
            return self
        layout = replace(self, optional=(*self.optional, *self.of_format_2), of_format_2=())
        if version < 3:
            return layout
        return replace(
            layout,
            required=tuple(name for name in self.required if name not in self.optional_in_format_3),
            optional=(*self.optional_in_format_3, *layout.optional, *self.of_format_3),
            of_format_3=(),
        )

    def format_hint(self, headings: Iterable[object]) -> str:
        """Say which format to set, if some of these headings belong to a later format."""
        later, versions = self.in_format(3), dict[str, int]()
        for heading in headings:
            column = (later.recognise(heading) or ("",))[0]
            if column in (*self.of_format_2, *self.of_format_3):
                versions[str(heading)] = 3 if column in self.of_format_3 else 2
        return format_advice(list(versions), max(versions.values(), default=2))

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
