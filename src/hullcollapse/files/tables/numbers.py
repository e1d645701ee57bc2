"""Numbers and units as people type them."""

import re
import unicodedata
from collections.abc import Iterable

from hullcollapse.errors import InputError

# For each kind of quantity, its units and their sizes.
_UNITS: tuple[dict[str, float], ...] = (
    {"mm": 1, "cm": 10, "dm": 100, "m": 1e3, "in": 25.4, "inch": 25.4, "ft": 304.8},
    {"mm2": 1, "cm2": 100, "m2": 1e6, "in2": 645.16},
    {
        "mpa": 1, "n/mm2": 1, "gpa": 1e3, "kn/mm2": 1e3, "kpa": 1e-3, "kn/m2": 1e-3, "pa": 1e-6,
        "n/m2": 1e-6, "bar": 0.1, "ksi": 6.894757, "psi": 6.894757e-3,
    },
    {"knm": 1, "mnm": 1e3, "gnm": 1e6, "nm": 1e-3, "nmm": 1e-6, "tm": 9.80665},
    {"j/mm": 1, "kj/mm": 1e3, "kj/cm": 100},
    {"": 1, "-": 1, "ratio": 1, "%": 0.01},
)  # fmt: skip
_NUMBER = re.compile(
    r"([-+]?) ?([\d.,' ]*\d[.,]?)(e[-+]?\d{1,3})? ?([a-z%][a-z/^2 .·*-]*)?", re.ASCII
)


def unit_key(text: str) -> str:
    key = unicodedata.normalize("NFKC", text).casefold().strip("[]() ")
    key = re.sub(r"[\s.·*^]|(?<=n)-(?=m)", "", key).replace("–", "-").replace("м", "m")
    return re.sub(r"^(milli)?met(re|er)s?$", lambda word: "mm" if word[1] else "m", key)


def is_unit(text: str) -> bool:
    return any(unit_key(text) in units for units in _UNITS)


def unit_factor(given: str, wanted: str) -> float:
    units = next(units for units in _UNITS if unit_key(wanted) in units)
    if unit_key(given) not in units:
        known = ", ".join(filter(None, units))
        raise InputError(
            f"cannot convert {given!r} to {wanted or 'a ratio'}; the units are {known}"
        )
    return units[unit_key(given)] / units[unit_key(wanted)]


def _parts(text: str) -> re.Match[str] | None:
    text = re.sub("[−–]", "-", text.lower()).replace("’", "'").replace("mm²", "mm2")
    # Only full-width digits may be folded: 10² is not 102.
    text = re.sub("[！-～]", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
    return _NUMBER.fullmatch(text.lstrip("'")) if len(text) < 60 else None


def _readings(digits: str) -> dict[str, str]:
    """The number in plain form, for each decimal mark that it can be read with."""
    found = {}
    for mark, other in (".,", ",."):
        whole, _, fraction = digits.partition(mark)
        grouped = re.fullmatch(rf"[1-9]\d{{0,2}}([{other} '])\d{{3}}(\1\d{{3}})*", whole)
        if (grouped or re.fullmatch(r"\d*", whole)) and re.fullmatch(r"\d*", fraction):
            found[mark] = re.sub(r"\D", "", whole) + "." + fraction
    return found


def decimal_mark(texts: Iterable[str], otherwise: str | None) -> str | None:
    """The mark that all the clear cases in a table agree on."""
    readings = (_readings(parts[2]) for text in texts if (parts := _parts(text)))
    marks = {mark for found in readings if len(found) == 1 for mark in found}
    return otherwise if not marks else marks.pop() if len(marks) == 1 else None


def parse_number(text: str, mark: str | None) -> tuple[float, str] | None:
    """The value, and any unit after it; None if the text is no number."""
    parts = _parts(text)
    readings = _readings(parts[2]) if parts else {}
    if not parts or not readings or (parts[4] and not is_unit(parts[4])):
        return None
    values = {m: float(parts[1] + digits + (parts[3] or "")) for m, digits in readings.items()}
    if len(set(values.values())) > 1 and not parts[3]:
        if mark is None:
            low, high = sorted(values.values(), key=abs)
            raise InputError(
                f"{text!r} may be {low:g} or {high:g}, and the table does not show which mark is "
                f"its decimal one; write {high:g}, or {low:.4f}"
            )
        return values[mark], parts[4] or ""
    return min(values.values(), key=abs), parts[4] or ""
