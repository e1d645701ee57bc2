"""Recognise and convert units as people write them.

The units of moment and stress are built from those of force and length.
"""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import product

from hullcollapse.errors import InputError
from hullcollapse.utilities.units import KNOT

_KGF, _LBF = 9.80665, 4.4482216152605
# In mm and N.
_LENGTHS = {"mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1e3, "in": 25.4, "ft": 304.8}
_FORCES = {
    "n": 1.0, "dan": 10.0, "kn": 1e3, "mn": 1e6, "gn": 1e9, "kg": _KGF, "kgf": _KGF, "kp": _KGF,
    "mp": 1e3 * _KGF, "lb": _LBF, "lbf": _LBF, "kip": 1e3 * _LBF, "lt": 2240 * _LBF,
    "ltf": 2240 * _LBF, "st": 2000 * _LBF,
    **dict.fromkeys(("t", "tf", "te", "mt", "tonne", "ton"), 1e3 * _KGF),
}  # fmt: skip
# Combined with feet or inches, these tons may be long, short or metric.
_ANY_TON, _IMPERIAL = ("t", "tf", "ton"), ("in", "ft")
_WORDS = {
    "millimet(?:re|er)s?": "mm", "centimet(?:re|er)s?": "cm", "met(?:re|er)s?|mtrs?": "m",
    "inch(?:es)?|ins": "in", "feet|foot": "ft", r"long[ -]?tons?f?|l\.? ?tons?f?": "lt",
    "short[ -]?tons?f?": "st", "metric[ -]?ton(?:ne)?s?|tonnes?f?": "tonne", "tons?f?": "ton",
    "lbs|pounds?": "lb", "kips": "kip", "kilonewtons?": "kn", "newtons?": "n", "per ?cent": "%",
    "meganewtons?": "mn",
    "force": "", "per": "/", "pieces?|pc|nos|stk|stück": "pcs",
}  # fmt: skip
_CYRILLIC = (("тс", "tf"), ("кгс", "kgf"), ("па", "pa"), ("дж", "j"))
_LETTERS = str.maketrans("мскнтгд–−′’″”", "mckntgd--''\"\"")

# For each kind of quantity, its units and their sizes. None marks an ambiguous unit.
Sizes = dict[str, float | None]
_STRESSES: Sizes = {
    "mpa": 1, "gpa": 1e3, "kpa": 1e-3, "pa": 1e-6, "bar": 0.1, "ksi": 6.894757,
    "psi": 6.894757e-3, "tsi": None,
}  # fmt: skip
# In kg/m³.
_DENSITIES: Sizes = {
    f"{mass}/{length}3": _FORCES[mass] / _KGF * (1e3 / size) ** 3
    for mass, (length, size) in product(("kg", "t", "tonne", "lb"), _LENGTHS.items())
    if not (mass == "t" and length in _IMPERIAL)
}
_DENSITIES["g/cm3"] = 1e3
_MOMENTS: Sizes = {}
for (_force, _newtons), (_length, _mm) in product(_FORCES.items(), _LENGTHS.items()):
    _unambiguous = not (_force in _ANY_TON and _length in _IMPERIAL)
    _STRESSES[f"{_force}/{_length}2"] = _newtons / _mm**2 if _unambiguous else None
    _MOMENTS[_force + _length] = _newtons * _mm / 1e6 if _unambiguous else None
    if _length in _IMPERIAL or (_length == "m" and _force in ("t", "ton", "tonne", "kg", "kp")):
        _MOMENTS[_length + _force] = _MOMENTS[_force + _length]
_FORCE = "kN, MN, t, kgf, LT and kip"
_KINDS: dict[str, Sizes] = {
    # This comes before the moments, so that "mt" is m·t unless a force is wanted.
    _FORCE: {name: newtons / 1e3 for name, newtons in _FORCES.items()},
    "mm, cm, m, in and ft": {**_LENGTHS, '"': 25.4, "''": 25.4, "'": 304.8},
    "mm², cm², m², in² and ft²": {f"{name}2": size**2 for name, size in _LENGTHS.items()},
    "mm⁴, cm⁴, m⁴, in⁴ and ft⁴": {f"{name}4": size**4 for name, size in _LENGTHS.items()},
    "kg/m³, t/m³, g/cm³, lb/ft³ and lb/in³": _DENSITIES,
    "MPa, N/mm², kN/m², kgf/mm², kgf/cm², t/m², ksi and LT/in²": _STRESSES,
    "kNm, MNm, t·m, kgf·m, LT·ft and kip·ft": _MOMENTS,
    "J/mm, kJ/mm and kJ/cm": {"j/mm": 1, "kj/mm": 1e3, "kj/cm": 100},
    "% and ‰": {"": 1, "-": 1, "ratio": 1, "pcs": 1, "%": 0.01, "‰": 0.001},
}
# The units of times, angles, speeds and rates, by the ending of their column's name. They apply
# only to those columns, because elsewhere "s" is a spacing and "kn" a force.
_DEGREES = dict.fromkeys(("deg", "degree", "degrees", "°", "o"), 1.0)
_SECONDS = dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0)
_HOURS = dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 1.0)
_YEARS = ("year", "years", "yr", "yrs", "y", "a")
_COLUMN_UNITS: dict[str, dict[str, float]] = {
    "_rad_s": {"rad/s": 1, "rad/sec": 1, "hz": math.tau},
    "_deg": _DEGREES | {"rad": math.degrees(1)},
    "_s": _SECONDS,
    "_h": _HOURS | {"day": 24, "days": 24, "min": 1 / 60, "minutes": 1 / 60},
    "_kn": dict.fromkeys(("kn", "kt", "kts", "knot", "knots"), 1.0) | {"m/s": 1 / KNOT},
    "rate": {f"mm/{year}": 1.0 for year in _YEARS},
    "coating_life": dict.fromkeys(_YEARS, 1.0),
}
_KIND_OF = {unit: kind for kind, sizes in _KINDS.items() for unit in sizes}


@lru_cache(maxsize=1024)
def _key(text: str) -> str:
    """Normalise the spelling of a unit to the form used in `_KINDS`."""
    key = unicodedata.normalize("NFKC", text[:100].translate(_LETTERS)).casefold()
    key = key.strip("[](){}<> ")
    for russian, symbol in _CYRILLIC:
        key = key.replace(russian.translate(_LETTERS), symbol)
    key = key.translate(_LETTERS)
    for words, symbol in _WORDS.items():
        key = re.sub(rf"(?<![a-z])(?:{words})(?![a-z])", symbol, key)
    key = re.sub(r"sq(?:uare)?[. ]*([a-z]+)", r"\g<1>2", key)
    return re.sub(r"[\s.·⋅∙•*×^_]|(?<=[a-z ])[-x](?= ?[a-z])", "", key).rstrip("-") or key[:1]


def is_unit(text: str, *wanted: str) -> bool:
    """Whether the text is a unit. A force counts only if one of the `wanted` units is a force.

    Elsewhere, "t" is a thickness and "N" means no, or is part of a steel grade.
    """
    kind = _KIND_OF.get(_key(text))
    return any(_key(unit) in _FORCES for unit in wanted) if kind == _FORCE else kind is not None


def is_blank(text: str) -> bool:
    """Whether the text states no unit: it is empty or a dash."""
    return _key(text) in ("", "-")


def same_kind(given: str, wanted: str) -> bool:
    """Whether two units measure the same kind of quantity."""
    return _key(given) in _KINDS[_KIND_OF[_key(wanted)]]


def same_unit(first: str, second: str) -> bool:
    """Whether two spellings mean the same unit."""
    first, second = _key(first), _key(second)
    return first == second or any(
        sizes.get(first) and sizes[first] == sizes.get(second) for sizes in _KINDS.values()
    )


def unit_factor(given: str, wanted: str) -> float:
    """Return the factor that converts a value from the `given` unit to the `wanted` unit."""
    kind = _KIND_OF[_key(wanted)]
    if not same_kind(given, wanted):
        raise InputError(
            f"cannot convert {given[:60]!r} to {wanted or 'a ratio'}; the units include {kind}"
        )
    size, wanted_size = _KINDS[kind][_key(given)], _KINDS[kind][_key(wanted)]
    if size is None or wanted_size is None:
        raise InputError(
            f"in {given!r} the ton may be long, short or metric; write LT, ST or tonne instead"
        )
    return size / wanted_size


def column_units(column: str) -> dict[str, float]:
    """Return the units of a column of times, angles, speeds, frequencies or rates."""
    return next((units for ending, units in _COLUMN_UNITS.items() if column.endswith(ending)), {})


def is_column_unit(text: str, columns: Iterable[str]) -> bool:
    """Whether the text is among the `column_units` of one of these columns."""
    return any(_key(text) in column_units(column) for column in columns)


def column_unit_factor(column: str, given: str) -> float:
    """Return the factor that converts a value of such a column from the `given` unit."""
    units = column_units(column)
    if _key(given) not in units:
        raise InputError(f"give {column} in {next(iter(units))}, not in {given[:60]!r}")
    return units[_key(given)]


def _phrases(text: str, *wanted: str) -> Iterator[str]:
    """Yield each unit in the text, as the longest run of up to three words that is a unit."""
    words, start = re.findall(r"[^\s,;:=()\[\]]+", text[:300]), 0
    while start < len(words):
        runs = (words[start : start + count] for count in (3, 2, 1))
        found = next((run for run in runs if is_unit(" ".join(run), *wanted)), [])
        if found and not is_blank(phrase := " ".join(found)):
            yield phrase
        start += len(found) or 1


def named_units(text: str) -> list[str]:
    """Return the units named anywhere in a comment. A force alone may mean a moment or a stress."""
    named = [phrase for phrase in _phrases(text) if phrase.lower() != "in"]
    return named or [word for word in re.findall(r"[^\W\d]+", text[:300]) if _key(word) in _FORCES]


def declared_units(text: str, *wanted: str) -> list[str]:
    """Return the units that a title declares: "Moments in t·m" or "Plates (m)", not "180 m"."""
    leads = re.finditer(r"[(\[]|\b(?:in|units?\b(?: are| is)?[:=]?) ", text[:300], re.IGNORECASE)
    rests = [text[lead.end() :].lstrip() for lead in leads]
    found = [
        unit
        for rest in rests
        for unit in _phrases(rest, *wanted)
        if rest.startswith(unit.split()[0])
    ]
    found = [unit for unit in found if unit.lower() != "in" or "(in)" in text or "[in]" in text]
    return [text] if is_unit(text, *wanted) and not is_blank(text) else found
