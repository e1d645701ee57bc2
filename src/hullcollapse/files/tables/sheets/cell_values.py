"""A worksheet cell's value, from what the file stores and the format that shows it."""

import re
from functools import cached_property
from typing import Any

from hullcollapse.files.tables.sheets.cells import Formatted, Unreadable

TRUE = ("1", "true")
_UNCACHED = Unreadable("a formula with no stored result; open the workbook in Excel and save it")
_DATE = Unreadable("a date or time, perhaps made so by Excel; format it as a number and retype it")
# The numbers of built-in formats, from ECMA-376, part 1, 18.8.30.
_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_PER_CENT = (9, 10)
_LITERAL = r'"[^"]*"|\\.'

# The unit that a format shows and the factor on the number; or None for a date.
Look = tuple[str, float] | None


class CellValues:
    """What the sheets of one workbook share."""

    def __init__(self, strings: bytes, styles: Any, uncalculated: bool) -> None:
        self._strings, self._uncalculated = strings, uncalculated
        self._texts, self._looks = dict[int, str](), _looks(styles)

    def value(self, cell: dict[str, str], stored: str | None, formula: bool) -> Any:
        """`cell` holds the attributes of its element."""
        kind = cell.get("t", "n")
        if formula and kind != "s" and (not stored or stored == "0"):
            empty_text = kind == "str" and stored != "0"
            if self._uncalculated or not (stored or empty_text):
                return _UNCACHED
        if not stored:
            return None
        if kind == "n":
            look = self._looks.get(cell.get("s", "0"), ("", 1.0))
            if look is None:
                return _DATE
            return Formatted(float(stored), *look) if look[0] else float(stored)
        if kind == "s":
            return self._text(int(stored))
        if kind == "e":
            return Unreadable(f"the cell shows the error {stored}; mend its formula")
        return stored in TRUE if kind == "b" else _DATE if kind == "d" else _unescaped(stored)

    @cached_property
    def _items(self) -> list[bytes]:
        return re.split(rb"<(?:\w+:)?si(?=[ />])", self._strings)[1:]

    def _text(self, index: int) -> str:
        if index not in self._texts:
            # A Japanese cell also stores how it is pronounced.
            item = re.sub(r"(?s)<(\w+:)?rPh\b.*?rPh>", "", self._items[index].decode())
            runs = re.findall(r"(?s)<(?:\w+:)?t(?: [^>]*)?(?<!/)>(.*?)</(?:\w+:)?t>", item)
            self._texts[index] = _unescaped("".join(map(_parsed, runs)))
        return self._texts[index]


def _parsed(run: str) -> str:
    if "&" not in run and "<" not in run:
        return run
    from defusedxml import ElementTree

    return str(ElementTree.fromstring(f"<t>{run}</t>").text or "")


def _unescaped(text: str) -> str:
    """Excel stores a carriage return as _x000D_, and a user's own _x as _x005F_x."""
    return re.sub(r"_x(00[01][0-9A-F]|005F)_", lambda code: chr(int(code[1], 16)), text)


def _looks(styles: Any) -> dict[str, Look]:
    if styles is None:
        return {}
    known: dict[int, Look] = dict.fromkeys(_DATES) | dict.fromkeys(_PER_CENT, ("%", 100.0))
    for own in styles.iterfind("{*}numFmts/{*}numFmt"):
        known[int(own.get("numFmtId"))] = _look(own.get("formatCode", ""))
    return {
        str(number): known.get(int(style.get("numFmtId", 0)), ("", 1.0))
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    }


def _look(code: str) -> Look:
    """By the format's first part, which is for positive numbers."""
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
