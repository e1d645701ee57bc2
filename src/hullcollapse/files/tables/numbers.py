"""Parse numbers as people type them: with either decimal mark, thousands separators and a unit."""

import re
from collections.abc import Iterable

from hullcollapse.errors import InputError
from hullcollapse.files.tables.units import is_unit
from hullcollapse.model.spellings.characters import half_width

_NUMBER = re.compile(
    r"([-+]?) ?([0-9.,' ]*[0-9][.,]?)(e[-+]?[0-9]{1,3})? ?((?:[^\W\d]|[%‰'\"′″”(\[]).*)?"
)
# Most cells contain such a number, whose value does not depend on the table's decimal mark.
_PLAIN = re.compile(r"-?\d{1,20}(\.(\d{1,2}|\d{4,20}))?", re.ASCII)
# As in 12'-6", 12 ft 6 in and 1 3/8 in.
_FEET_AND_INCHES = re.compile(
    r"(-?)(?:(\d+) ?(?:['′]|ft\.?) ?-? ?)?(\d+(?:\.\d+)?(?![\d/]))?[ -]?(?:(\d+)[/⁄](\d+))?"
    r" ?(?:[\"″”]|''|in\.?|inch|inches)",
    re.ASCII,
)


def _plain_marks(text: str) -> str:
    return re.sub("[−–]", "-", text.lower()).replace("’", "'")


def _parts(text: str) -> re.Match[str] | None:
    """Split a number into its sign, digits, exponent and unit."""
    text = half_width(_plain_marks(text))
    return _NUMBER.fullmatch(text.lstrip("'")) if len(text) < 60 else None


def _readings(digits: str) -> dict[str, str]:
    """Return the number in plain form, for each decimal mark that it can be read with."""
    found = {}
    for mark, other in (".,", ",."):
        whole, _, fraction = digits.partition(mark)
        grouped = re.fullmatch(rf"[1-9]\d{{0,2}}([{other} '])\d{{3}}(\1\d{{3}})*", whole)
        if (grouped or re.fullmatch(r"\d*", whole)) and re.fullmatch(r"\d*", fraction):
            found[mark] = re.sub(r"\D", "", whole) + "." + fraction
    return found


def decimal_mark(texts: Iterable[str], otherwise: str | None) -> str | None:
    """Return the decimal mark that the unambiguous numbers of a table use.

    Return `otherwise` if there are no such numbers, and None if they disagree.
    """
    readings = (_readings(parts[2]) for text in texts if (parts := _parts(text)))
    marks = {mark for found in readings if len(found) == 1 for mark in found}
    return otherwise if not marks else marks.pop() if len(marks) == 1 else None


def _inches(text: str) -> float | None:
    """Parse feet and inches, or a fraction of an inch, to inches."""
    found = _FEET_AND_INCHES.fullmatch(_plain_marks(text[:60]))
    if not found or not (found[4] or (found[2] and found[3])):
        return None
    feet, inches, numerator, denominator = (float(part or 0) for part in found.groups()[1:])
    if found[4] and numerator >= denominator:
        return None
    return (12 * feet + inches + numerator / (denominator or 1)) * (-1 if found[1] else 1)


def parse_number(text: str, mark: str | None, wanted: str = "") -> tuple[float, str] | None:
    """Return the value and any unit after it, or None if the text is not a number.

    A unit of force is accepted only if the `wanted` unit is a force.
    """
    if _PLAIN.fullmatch(text):
        return float(text), ""
    if (inches := _inches(text)) is not None:
        return inches, "in"
    parts = _parts(text)
    readings = _readings(parts[2]) if parts else {}
    if not parts or not readings or (parts[4] and not is_unit(parts[4], wanted)):
        return None
    sign, exponent = parts[1], parts[3] or ""
    values = {point: float(sign + digits + exponent) for point, digits in readings.items()}
    if len(set(values.values())) > 1 and not exponent:
        if mark is None:
            low, high = sorted(values.values(), key=abs)
            raise InputError(
                f"{text!r} may be {low:g} or {high:g}, and the table does not show which decimal "
                f"mark it uses; write {high:g}, or {low:.4f}"
            )
        return values[mark], parts[4] or ""
    return min(values.values(), key=abs), parts[4] or ""


def split_numbers(text: str, decimal_comma: bool) -> list[str]:
    """Split a list of numbers. A text that may also be a single number is refused."""
    if re.search(r"[;\n]|,\s", text):
        return [part for part in re.split(r"[;\n]|,\s|,$", text) if part.strip()]
    if re.fullmatch(r"-?\d+,\d+( ?[a-z]+)" + ("?" if decimal_comma else ""), text):
        return [text]
    if "," in text:
        raise InputError(
            f"{text[:60]!r} may be one number or several; put a space after each comma that "
            "separates two numbers, and use a point for decimals"
        )
    if re.fullmatch(r"-?[1-9]\d{0,2}(\s\d{3})+(\.\d*)?", text):
        raise InputError(
            f"{text[:60]!r} may be one number or several; remove the space, or replace it with a "
            "semicolon"
        )
    return [text] if re.search("[a-z]{2}|m", text) else text.split()
