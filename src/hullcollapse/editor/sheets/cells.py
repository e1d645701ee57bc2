"""Convert between a value and a cell's text. Numbers and units are read as in a workbook."""

import json
import re
from typing import Any

from hullcollapse.editor.sheets.columns import Column
from hullcollapse.errors import InputError
from hullcollapse.files.plain import plain
from hullcollapse.files.tables.columns import TEXTS, unit_of
from hullcollapse.files.tables.numbers import parse_number, split_numbers
from hullcollapse.files.tables.records import values
from hullcollapse.files.tables.units import is_blank, is_unit, same_unit
from hullcollapse.model.values import as_number

_LARGE_UNITS = ("mm", "mm2", "mm4", "kg/m3", "MPa", "kNm", "kN", "J/mm")
_SMALL_QUANTITIES = "thickness|corrosion|voluntary|doubler|gauged|_loss|weld_leg|pressure"
_THOUSANDS = re.compile(r"(?<![\d.])[1-9]\d{0,2}\.\d{3}(?![\d.])")


def text_of(value: Any) -> str:
    """The text that a cell shows for a value."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, dict):
        return "; ".join(f"{key} = {text_of(item)}" for key, item in value.items())
    if isinstance(value, list):
        if any(isinstance(item, str) and (";" in item or item[:1] == "[") for item in value):
            return json.dumps(value, ensure_ascii=False)
        numbers = all(isinstance(item, int | float) for item in value)
        return (", " if numbers else "; ").join(map(text_of, value))
    return "" if value is None else str(value)


def value_of(column: Column, text: str, unit: str = "", mark: str | None = None) -> Any:
    """The value of a cell's text. Unreadable text is kept, to be marked as an error."""
    if not (text := text.strip()):
        return None
    try:
        return read(column, text, unit, mark)
    except InputError:
        # Two kinds of text cannot be kept. The model would accept an ambiguous number without an
        # error. A text under a heading with another unit would lose that unit before it is
        # corrected.
        if as_number(text) is not None or has_other_unit(column, unit):
            raise
        return text


def typed_value(column: Column, text: str) -> Any:
    """The value of typed text. A point is a decimal point, unless it may separate thousands."""
    text = text.strip()
    if not _may_be_thousands(column, text):
        return value_of(column, text, mark=None if "," in text else ".")
    # With a unit appended, the model cannot read it as a number, so its cell shows an error.
    return value_of(column, text if as_number(text) is None else f"{text} {_unit(column)}")


def _may_be_thousands(column: Column, text: str) -> bool:
    """Whether a point may separate thousands, as in 16.000 kNm.

    It does not in a thickness, a ratio or a length in metres, which often have three decimals.
    """
    name = column.heading
    if _unit(column) not in _LARGE_UNITS or name in TEXTS or re.search(_SMALL_QUANTITIES, name):
        return False
    return bool(_THOUSANDS.search(text)) and not re.search(r"\d ?(?:m|ft|in|GPa|GNm)\b", text)


def _unit(column: Column) -> str:
    return unit_of(column.heading) or column.unit.strip("°")


def has_other_unit(column: Column, unit: str) -> bool:
    """Whether a pasted heading gives a unit that differs from the column's unit."""
    wanted = _unit(column)
    return is_unit(unit, wanted) and not is_blank(unit) and not same_unit(unit, wanted)


def read(column: Column, text: str, unit: str = "", mark: str | None = None) -> Any:
    """Read a cell's text, or raise `InputError`.

    `unit` is the unit of a pasted heading, and `mark` is the decimal mark, if known.
    """

    def scalar(cell: str | float, mark: str | None = mark) -> Any:
        return plain(values.value(column.heading, cell, unit, _unit(column), mark))

    def numbers(part: str) -> list[Any]:
        # If commas separate the numbers, the decimal mark is the point.
        comma_separates = re.search(r",\s", text) and not re.search(r"\d,\d", text)
        parts = split_numbers(part, mark == "," or has_other_unit(column, unit))
        return [scalar(number.strip(), "." if comma_separates else mark) for number in parts]

    def converted(item: Any) -> Any:
        if isinstance(item, list):
            return list(map(converted, item))
        return scalar(item if isinstance(item, str) else float(item))

    if column.kind == "scalar":
        return scalar(text)
    if text[0] == "[":
        items = _bracketed(text)
        return converted(items) if has_other_unit(column, unit) else items
    parts = [part.strip() for part in re.split("[;\n]", text) if part.strip()]
    if column.kind == "names":
        return parts
    if column.kind == "named":
        pairs = (part.partition("=") for part in parts)
        return {key.strip(): _number(value, mark) for key, _, value in pairs}
    return [numbers(part) for part in parts] if column.kind == "rows" else numbers(text)


def _number(text: str, mark: str | None) -> Any:
    number = parse_number(text.strip(), mark)
    if number is None or number[1]:
        raise InputError(
            f"write the values in the form loc = 1.5; scale = 2 (found {text.strip()[:60]!r})"
        )
    return plain(number[0])


def _bracketed(text: str) -> Any:
    """Read a list in square brackets, as written in a section file."""
    try:
        items = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(f"{text[:60]!r} is not a list") from None
    flat = (value for item in items for value in (item if isinstance(item, list) else [item]))
    if not all(isinstance(item, str | int | float) for item in flat):
        raise InputError(f"{text[:60]!r} is not a list of numbers or names")
    return items
