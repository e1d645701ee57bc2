"""Decode a worksheet cell from its stored value and its number format."""

import re
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from typing import Any

from hullcollapse.files.tables.sheets.cells import Formatted, Unreadable
from hullcollapse.files.tables.sheets.safe_xml import parse_xml

TRUE = ("1", "true")
_UNCACHED = Unreadable("a formula with no stored result; open the workbook in Excel and save it")
_DATE = Unreadable(
    "a date or time, which Excel may have made from a number; format the cell as a number "
    "and type the value again"
)
# The numbers of built-in formats, from ECMA-376, part 1, 18.8.30.
_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_PER_CENT = (9, 10)
_LITERAL = r'"[^"]*"|\\.'

# The unit that a number format shows, and the factor by which it scales the number. None is a date.
NumberFormat = tuple[str, float] | None


class CellDecoder:
    """Decodes cells with the shared strings and number formats of one workbook."""

    def __init__(self, strings: bytes, styles: Any, uncalculated: bool, from_1904: bool) -> None:
        self._day_zero = date(1904, 1, 1) if from_1904 else date(1899, 12, 30)
        self._strings, self._uncalculated = strings, uncalculated
        self._texts, self._formats = dict[int, str](), _number_formats(styles)

    def value(self, cell: dict[str, str], stored: str | None, formula: bool) -> Any:
        """Return a cell's value. `cell` contains the attributes of its XML element."""
        kind = cell.get("t", "n")
        if formula and kind != "s" and (not stored or stored == "0"):
            empty_text = kind == "str" and stored != "0"
            if self._uncalculated or not (stored or empty_text):
                return _UNCACHED
        if not stored:
            return None
        if kind == "n":
            number_format = self._formats.get(cell.get("s", "0"), ("", 1.0))
            if number_format is None:
                return self._date(float(stored))
            unit, scale = number_format
            return Formatted(float(stored), unit, scale) if unit else float(stored)
        if kind == "s":
            return self._text(int(stored))
        if kind == "e":
            return Unreadable(f"the cell shows the error {stored}; correct its formula")
        if kind == "b":
            return stored in TRUE
        return replace(_DATE, date=stored[:10]) if kind == "d" else _unescaped(stored)

    def _date(self, days: float) -> Unreadable:
        # A smaller number is a time of day, or a number that has a date's format by accident.
        if not 10_000 < days < 100_000:
            return _DATE
        return replace(_DATE, date=(self._day_zero + timedelta(int(days))).isoformat())

    @cached_property
    def _string_markup(self) -> list[bytes]:
        """The XML of each shared string, not yet parsed.

        Splitting is eight times as fast as parsing, and a wrong file is refused after a few
        strings.
        """
        return re.split(rb"<(?:\w+:)?si(?=[ />])", self._strings)[1:]

    def _text(self, index: int) -> str:
        if index not in self._texts:
            # A Japanese cell also stores how it is pronounced.
            markup = re.sub(r"(?s)<(\w+:)?rPh\b.*?rPh>", "", self._string_markup[index].decode())
            runs = re.findall(r"(?s)<(?:\w+:)?t(?: [^>]*)?(?<!/)>(.*?)</(?:\w+:)?t>", markup)
            self._texts[index] = _unescaped("".join(map(_parsed, runs)))
        return self._texts[index]


def _parsed(run: str) -> str:
    """Decode the character references and CDATA in a run of text."""
    if "&" not in run and "<" not in run:
        return run
    return str(parse_xml(f"<t>{run}</t>".encode()).text or "")


def _unescaped(text: str) -> str:
    """Undo Excel's escapes: a carriage return is _x000D_, and a literal _x is _x005F_x."""
    return re.sub(r"_x(00[01][0-9A-F]|005F)_", lambda code: chr(int(code[1], 16)), text)


def _number_formats(styles: Any) -> dict[str, NumberFormat]:
    """Return the number format of each cell style, by the index of the style."""
    if styles is None:
        return {}
    known: dict[int, NumberFormat] = dict.fromkeys(_DATES) | dict.fromkeys(_PER_CENT, ("%", 100.0))
    for custom in styles.iterfind("{*}numFmts/{*}numFmt"):
        known[int(custom.get("numFmtId"))] = _parse_format(custom.get("formatCode", ""))
    return {
        str(number): known.get(int(style.get("numFmtId", 0)), ("", 1.0))
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    }


def _parse_format(code: str) -> NumberFormat:
    """Interpret the first section of a format code, which applies to positive numbers."""
    code = re.sub(r"(?i)general", "0", code)
    tokens = re.findall(rf"{_LITERAL}|\[[^\]]*\]|[_*].|[Ee][+-]|.", code)
    tokens = tokens[: tokens.index(";")] if ";" in tokens else tokens
    if any(re.fullmatch(r"(?i)[dmhys]|\[(h+|m+|s+)\]", token) for token in tokens):
        return None
    if "%" in tokens:
        return "%", 100.0
    digits = [index for index, token in enumerate(tokens) if token in ("0", "#", "?")]
    after = [t for t in tokens[digits[-1] + 1 :] if t[0] not in "[_*"] if digits else []
    # Each comma after the last digit shows the number in thousands.
    thousands = next((index for index, token in enumerate(after) if token != ","), len(after))
    unit = "".join(t[1:-1] if t[0] == '"' else t[-1] for t in after[thousands:]).strip(" .()")
    return unit if re.search(r"""[^\W\d]|[%‰'"]""", unit) else "", 1000.0**-thousands
