"""Read the grade of a steel. An unknown name is never corrected to a stronger steel."""

import re
import unicodedata
from collections.abc import Collection
from functools import lru_cache

from hullcollapse.errors import InputError, listed

MILD = 235.0
# The number in a hull steel's name, and its yield stress in MPa. Two digits are kgf/mm².
HULL_LEVELS = {27: 265.0, 32: 315.0, 36: 355.0, 40: 390.0, 47: 460.0}
EXTRA_HIGH = {43: 420.0, 47: 460.0, 51: 500.0, 56: 550.0, 63: 620.0, 70: 690.0}
STRUCTURAL = (235, 275, 315, 345, 355, 390, 420, 460, 500, 550, 620, 690)
OTHERS = {"ASTM A36": 250.0, "St 37": 235.0, "St 44": 275.0, "St 52": 355.0}
# These class societies write AH36 as A36, so their A36 is not ASTM A36.
_DROP_THE_H = ("DNVGL", "DNV", "NV", "VL", "GL", "NKK", "NK", "K", "KR", "R", "CCS", "RS", "PC")
CLASSES = (*_DROP_THE_H, "ABS", "AB", "LR", "BV", "RINA", "IRS", "PRS", "IACS", "ASTM A131")
_CLASS = "|".join(name.replace(" ", "") for name in CLASSES)
_HULL = re.compile(
    rf"(?P<by>(?:{_CLASS}){{0,2}}?)(?:GRADE|GR)?(?P<kind>[ABDE]|[ADEF][HQ]?(?=\d)|HTS?|YP)"
    r"(?P<level>\d{2,3})?(?:(?<=27)S)?(?:Z[23]5|TMCP|TM)*"
)
_MILD = re.compile(rf"(?:{_CLASS})?(?:GRADE|GR)?(MS|NS|MILD|MILDSTEEL)")
_STRUCTURAL = re.compile(
    r"(?:EN10025\d?)?(?:S(\d{3})(?:J[R0O2]|K2|[NMQ][LCH]?[12H]?|G\d{1,2}|H|\+(?:AR|N|M)|Z[23]5)*"
    r"|Q(\d{3})[A-E]?)"
)
_LOOK_ALIKES = str.maketrans("АВЕНРСД", "ABEHPCD")
_KNOWN = (
    "a hull grade (A, B, D, E, AH32 and so on), a structural steel (S235 and so on), an aluminium "
    "alloy (5083-H116 and so on)"
)


def compact(name: str) -> str:
    """The name in capitals, without spaces, points or dashes."""
    words = unicodedata.normalize("NFKC", name).upper().translate(_LOOK_ALIKES)
    return re.sub(r"[\s./_–-]", "", words)


def is_usual(name: str) -> bool:
    """Whether the name is a hull grade as the IACS requirements write it, such as A or DH36."""
    return bool(re.fullmatch("[ABDE]|[ADEF]H(32|36|40|47)", compact(name)))


def structural_yield(name: str) -> float | None:
    """The yield stress in MPa of a structural steel such as S355, or None for another name.

    The name of such a steel gives the yield stress of its thinner plates only.
    """
    key = compact(name)
    if (found := _STRUCTURAL.fullmatch(key)) and int(found[1] or found[2]) in STRUCTURAL:
        return float(found[1] or found[2])
    others = {compact(other): stress for other, stress in OTHERS.items()}
    return others.get(re.sub(r"(?<=^ST\d\d)[23]$", "", key))


@lru_cache(maxsize=1024)
def grade_yield(name: str) -> float | None:
    """The specified minimum yield stress in MPa, or None if the name is not a grade."""
    key = compact(name)
    if _MILD.fullmatch(key):
        return MILD
    if not (found := _HULL.fullmatch(key)):
        return structural_yield(name)
    kind, level = found["kind"], int(found["level"] or 0)
    if not found["level"]:
        return MILD if len(kind) == 1 else None
    if kind == "A" and level in (36, 500) and not found["by"].endswith(_DROP_THE_H):
        astm = "ASTM A36 (250 MPa)" if level == 36 else "an ASTM tube"
        hull = f"AH{level} ({HULL_LEVELS.get(level, level):g} MPa)"
        raise InputError(
            f"the grade {name!r} is ambiguous: it may be {astm} or the hull steel {hull}; "
            "write which, or the yield stress"
        )
    if kind.endswith("Q"):
        return EXTRA_HIGH.get(level)
    # HT50 and HT690 name a tensile strength.
    if level in EXTRA_HIGH.values() and kind[0] in "ADEF":
        return float(level)
    return None if kind == "B" else HULL_LEVELS.get(level)


def unknown_material(name: str, defined: Collection[str]) -> str:
    """The error for an unknown material. It suggests swapping two digits only to a weaker steel."""
    typed, hint = re.fullmatch(r"([ADEF]H)(\d\d)", compact(name)), ""
    if typed and int(swapped := typed[2][::-1]) in HULL_LEVELS and swapped < typed[2]:
        hint = f"did you mean {typed[1] + swapped!r}? If not, "
    yours = f"one of your materials ({listed(defined, 12)}), " if defined else ""
    return f"unknown material {name!r}; {hint}give {yours}{_KNOWN}, or the yield stress in MPa"
