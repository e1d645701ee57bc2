"""Convert a cell to the value of its column. A unit is converted or refused, never ignored."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.files.tables.columns import (
    FLAGS,
    LISTS,
    NAMES_OR_NUMBERS,
    TEXTS,
    condition_of,
    normalised_heading,
    unit_of,
)
from hullcollapse.files.tables.numbers import parse_number, split_numbers
from hullcollapse.files.tables.sheets.cells import Formatted, Unreadable
from hullcollapse.files.tables.units import (
    column_unit_factor,
    column_units,
    declared_units,
    is_blank,
    is_column_unit,
    is_unit,
    named_units,
    same_kind,
    same_unit,
    unit_factor,
)

_YES = ("true", "yes", "y", "x", "1", "ja", "wahr", "oui", "vrai", "si", "sí", "verdadero", "да")
_NO = ("false", "no", "n", "0", "nein", "nee", "nei", "falsch", "non", "faux", "falso", "нет")
UNIT_HEADINGS = ("unit", "units", "uom", "dim", "dimension", "einheit", "unité", "unidad")
# These words may appear in place of a unit, but do not affect the value.
PLAIN_WORDS = re.compile(
    r"\b(?:grades?|names?|yield|stress|steel|material|level|number|value|or|optional|gross|min"
    r"|max|nominal|reh|approx|est|estimated|assumed|given|tbc|ok|rule|design|moulded|scantling)\b",
    re.IGNORECASE,
)
_DEGREES = re.compile(r"(?:[°º]|deg(?:rees?)?\.?)$", re.IGNORECASE)
# Text columns that contain dimensions, which are not converted.
_SIZED_TEXTS = ("profile", "frame", "parameters")
# These columns have the unit of the row's random quantity.
_OF_QUANTITY = ("mean", "parameters")


def has_size(column: str) -> bool:
    """Whether a unit can apply to the column."""
    return column in _SIZED_TEXTS or not (column in TEXTS or column in FLAGS)


def wanted_unit(column: str, row: Mapping[str, tuple[Any, str]]) -> str:
    """Return the unit that a column of this row is converted to."""
    return unit_of(
        str(row["quantity"][0]) if column in _OF_QUANTITY and "quantity" in row else column
    )


def check_unit(column: str, unit: str) -> None:
    """Refuse a heading's unit that does not suit its column, unless that depends on the row."""
    if column not in (*_OF_QUANTITY, *NAMES_OR_NUMBERS) and not _is_percentage_loss(column, unit):
        _factor(column, unit, unit_of(column))


def _is_percentage_loss(column: str, unit: str) -> bool:
    return column.endswith("_loss") and same_unit(unit, "%")


def combined_unit(first: str, second: str) -> str:
    """Return the unit of a value whose unit may be written in two places. The two must agree."""
    stated = [unit for unit in (_unit_alone(first), _unit_alone(second)) if unit]
    if len(stated) == 2 and not same_unit(*stated):
        raise InputError(f"its unit is given as both {first!r} and {second!r}; keep one")
    return stated[0] if stated else ""


def title_problems(
    place: str, cells: Iterable[Any], units: Iterable[tuple[str, str]]
) -> Iterator[str]:
    """Yield a problem if a title declares a unit that would otherwise be ignored.

    A title does not show which values its unit applies to. `units` gives the name and stated unit
    of each column or key.
    """
    sized = [(unit_of(name), stated) for name, stated in units if has_size(name)]
    for text in (cell for cell in cells if isinstance(cell, str)):
        declared = declared_units(text, *(wanted for wanted, _ in sized))
        if unit := next((unit for unit in declared if _is_dropped(unit, sized)), None):
            yield (
                f"{place}: {text[:60]!r} gives the unit {unit!r}, but not which values are in it; "
                f"write [{unit}] in each heading or key that it is for, or remove it here"
            )
            return


def _is_dropped(unit: str, sized: Sequence[tuple[str, str]]) -> bool:
    """Whether a title's unit would be ignored. `sized` pairs the wanted and stated units."""
    matching = [(wanted, stated) for wanted, stated in sized if wanted and same_kind(unit, wanted)]
    confirmed = any(same_unit(unit, stated) for _, stated in matching)
    return not confirmed and any(
        not stated and not same_unit(unit, wanted) for wanted, stated in matching
    )


def is_unit_heading(cell: Any) -> bool:
    return isinstance(cell, str) and normalised_heading(cell) in UNIT_HEADINGS


def is_degrees(text: str) -> bool:
    return bool(_DEGREES.fullmatch(text.strip("[]() ")))


def _unit_alone(unit: str) -> str:
    if not is_unit(unit):
        unit = PLAIN_WORDS.sub("", unit).strip(" ,;/.")
    return "" if is_blank(unit) else unit


@lru_cache(maxsize=1024)
def _factor(column: str, unit: str, wanted: str) -> float:
    if column_units(column) and not is_blank(unit):
        return column_unit_factor(column, unit)
    if not has_size(column) or not (unit := _unit_alone(unit)):
        return 1.0
    if column == "angle" and is_degrees(unit):
        return 1.0
    if column == "angle":
        raise InputError(f"give the angle in degrees, not in {unit[:60]}")
    if column not in _SIZED_TEXTS:
        return unit_factor(unit, wanted)
    if any(
        not same_unit(named, wanted) for named in ([unit] if is_unit(unit) else named_units(unit))
    ):
        raise InputError(
            f"give {column} {f'in {wanted}' if wanted else 'as ratios'}, not in {unit}"
        )
    return 1.0


def cell_value(column: str, cell: Any, unit: str, wanted: str, mark: str | None) -> Any:
    """Convert a cell as `value` does, but to a list if its column may have several numbers."""
    if column not in LISTS:
        return value(column, cell, unit, wanted, mark)
    if not isinstance(cell, str):
        return [value(column, cell, unit, wanted, mark)]
    numbers = split_numbers(cell, decimal_comma=mark == "," or same_unit(unit, "m"))
    return [value(column, number.strip(), unit, wanted, mark) for number in numbers]


def value(column: str, cell: Any, unit: str, wanted: str, mark: str | None) -> Any:
    """Convert a cell from `unit` to `wanted`. `mark` is the table's decimal mark, if known."""
    if isinstance(cell, Unreadable):
        if column == "date" and cell.date:
            return cell.date
        raise InputError(cell.cause)
    if column == "condition":
        return condition_of(_text(cell))
    if column in TEXTS:
        _factor(column, unit, wanted)
        return _text(cell)
    if column in FLAGS:
        if (word := _text(cell).casefold()) not in (*_YES, *_NO):
            raise InputError(f"{_text(cell)[:60]!r} is neither yes nor no")
        return word in _YES
    if column == "angle" and isinstance(cell, str):
        cell = _DEGREES.sub("", cell).strip()
    if isinstance(cell, str) and (ending := re.fullmatch(r"(.*\d)\s*(\D+)", cell[:100])):
        cell, unit = ending.groups() if is_column_unit(ending[2], [column]) else (cell, unit)
    # A thickness survey may be given in per cent.
    of_survey = column.startswith("gauged") or column.endswith("_loss")
    number = _number(cell, "" if of_survey else wanted, mark)
    if number is None and column in NAMES_OR_NUMBERS:
        return _text(cell)
    if number is None or not math.isfinite(number[0]):
        raise InputError(f"{_text(cell)[:60]!r} is not a number")
    if _is_percentage_loss(column, number[1] or unit):
        return f"{number[0]:.10g} %"
    factor = _factor(column, number[1] or unit, wanted)
    # Fifteen digits, so that 0.0125 m is exactly 12.5 mm.
    return number[0] if factor == 1 else float(f"{number[0] * factor:.15g}")


def _text(cell: Any) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _number(cell: Any, wanted: str, mark: str | None) -> tuple[float, str] | None:
    if isinstance(cell, float):
        return cell, ""
    if not isinstance(cell, Formatted):
        return parse_number(str(cell), mark, wanted)
    # A length that is shown in per cent has that format by accident.
    accident = cell.unit == "%" and wanted
    return (cell.value, "") if accident else (cell.value * cell.scale, cell.unit)
