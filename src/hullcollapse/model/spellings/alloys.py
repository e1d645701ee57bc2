"""The built-in aluminium alloys, and the spellings of their names."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from hullcollapse.errors import InputError, listed
from hullcollapse.model.spellings.grades import compact

SOURCE = "Lloyd's Register, Rules for Linkspans, Pt 3 Ch 2, Table 2.1.2"
UNCONFIRMED_SOURCE = "values in common use, unconfirmed"


class Alloy(NamedTuple):
    """An alloy in the tempers that have the same strengths.

    The strengths are the 0.2 % proof stress and the tensile strength, in MPa. The exponents are
    values in common use, which are not in the source.
    """

    number: str
    tempers: tuple[str, ...]
    unwelded: tuple[float, float]
    welded: tuple[float, float]
    exponent: float
    source: str = SOURCE


ALLOYS = (
    Alloy("5083", ("H116", "H321"), (215, 305), (125, 275), 14),
    Alloy("5083", ("O", "H111", "H112"), (125, 275), (125, 275), 6),
    Alloy("5086", ("H116", "H321"), (195, 275), (95, 240), 14),
    Alloy("5383", ("H116", "H321"), (220, 305), (145, 290), 14, UNCONFIRMED_SOURCE),
    Alloy("5754", ("O", "H111"), (80, 190), (80, 190), 6),
    # These are the strengths of an open extrusion.
    Alloy("6005A", ("T5", "T6"), (215, 260), (100, 160), 25),
    Alloy("6061", ("T6",), (240, 260), (125, 160), 25),
    Alloy("6082", ("T6",), (240, 280), (125, 190), 25),
)
ALLOY_NAMES = tuple(f"{alloy.number}-{temper}" for alloy in ALLOYS for temper in alloy.tempers)

# The chemical designations of EN 573, and the older ones of DIN 1725, without their points.
_CHEMICAL = {
    "ALMG45MN07": "5083", "ALMG45MN09": "5383", "ALMG45MN": "5083", "ALMG4MN": "5086",
    "ALMG4": "5086", "ALMG3": "5754", "ALSI1MGMN": "6082", "ALMGSI1": "6082",
    "ALMG1SICU": "6061", "ALSIMG(A)": "6005A", "ALMGSI07": "6005A",
}  # fmt: skip
_PREFIX = r"(?:ALUMINI?UM|ALLOY|ALU|EN|AW|AA|AL|DNV|NV|VL|A){0,4}"
_TEMPER = r"[O0F]|[HT]\d{1,4}"
_NAME = re.compile(
    rf"{_PREFIX}(?P<number>[1-7]\d{{3}}A?|{'|'.join(map(re.escape, _CHEMICAL))})"
    rf"(?P<tempers>(?:{_TEMPER}){{0,2}})"
)
# Stress relief does not change the specified strengths.
_SAME_TEMPER = {"0": "O", "T651": "T6", "T6510": "T6", "T6511": "T6"}
# The longest name, in words, is like EN AW 5083 H116 H321.
_MAX_WORDS = 5


@lru_cache(maxsize=256)
def find_alloy(name: str) -> tuple[str, Alloy] | None:
    """The usual spelling of an alloy's name, and the alloy. None if the name is not an alloy's.

    Raises `InputError` for an alloy or a temper that is not built in. A temper is never guessed,
    because it may halve the strength.
    """
    if not (found := _NAME.fullmatch(compact(name))):
        return None
    number = _CHEMICAL.get(found["number"], found["number"])
    tempers = [_SAME_TEMPER.get(text, text) for text in re.findall(_TEMPER, found["tempers"])]
    for alloy in ALLOYS:
        if alloy.number == number and tempers and set(tempers) <= set(alloy.tempers):
            return f"{number}-{tempers[0]}", alloy
    of_number = [known for known in ALLOY_NAMES if known.startswith(number)]
    if not (of_number or tempers):
        return None
    cause = "is not built in" if tempers else "has no temper, on which its strength depends"
    raise InputError(
        f"the alloy {name!r} {cause}; give one of {listed(of_number or ALLOY_NAMES, 20)}, or "
        "define it in `materials` with `yield` and `welded_yield`"
    )


def alloy_among(words: list[str]) -> tuple[str | None, list[str]]:
    """The usual spelling of a built-in alloy that some of the words name, and the other words."""
    for count in range(min(len(words), _MAX_WORDS), 0, -1):
        for start in range(len(words) - count + 1):
            with suppress(InputError):
                if found := find_alloy(" ".join(words[start : start + count])):
                    return found[0], words[:start] + words[start + count :]
    return None, words
