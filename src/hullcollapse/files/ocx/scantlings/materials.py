"""A model's materials, with each yield stress held against its grade."""

import re
from contextlib import suppress

from hullcollapse.errors import InputError
from hullcollapse.files.cad.supplied import Materials
from hullcollapse.files.ocx.document import Document, Element, attribute, child, name_of, tag
from hullcollapse.files.ocx.units import STRESS
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.material import STEEL_MODULUS, Material
from hullcollapse.model.spellings.grades import MILD, grade_yield
from hullcollapse.model.values import as_number

# In MPa.
_YIELD, _STEEL, _METAL = (50, 1400), (190e3, 220e3), (40e3, 250e3)
_AGREES = 0.02

_DISAGREES = FindingType(
    "assumed-yield",
    WARNING,
    "the yield stress of the material `name`, MPa, is not its grade's",
    "The material {name!r} has the grade {grade}, of {limit:g} MPa, but {stated}. {taken:g} MPa "
    "was taken.",
    "If that is wrong, give the grade with --material NAME=GRADE.",
)
_MODULUS = FindingType(
    "assumed-modulus",
    NOTE,
    "the material `name` took this Young's modulus, MPa",
    "The material {name!r} has {stated}; {value:,.0f} MPa was taken.",
)
_WELDED = FindingType(
    "assumed-welded",
    NOTE,
    "the alloy `name` took its welded yield stress, MPa",
    "The alloy {name!r} has its yield stress as welded, {value:g} MPa, throughout.",
)


class Catalogue:
    """`own` collects the materials that no grade stands for."""

    def __init__(self, document: Document, supplied: Materials) -> None:
        self._document, self._supplied = document, supplied
        self._known: dict[Element, str | float] = {}
        self.own: dict[str, Material] = {}
        self.findings: list[Finding] = []

    def of(self, member: Element, panel: str) -> str | float:
        reference = child(member, "PlateMaterial", "MaterialRef")
        if reference is None or not any(attribute(reference, k) for k in ("localRef", "GUIDRef")):
            return self._supplied.lacking(panel)
        element = self._document.follow(reference, "material")
        if element not in self._known:
            name = name_of(element)
            found = self._supplied.in_place_of(name) or self._read(element, name)
            self._known[element] = found or self._supplied.unknown(name)
        return self._known[element]

    def _read(self, element: Element, name: str) -> str | float | None:
        stated, modulus, welded = (
            self._document.optional(element, key, STRESS)
            for key in ("YieldStress", "YoungsModulus", "WeldedYieldStrength")
        )
        stated = stated or welded
        stress = round(stated, 1) if stated and _YIELD[0] <= stated <= _YIELD[1] else None
        known = modulus is not None and _METAL[0] <= modulus <= _METAL[1]
        if tag(element) == "Aluminium" or (known and not _STEEL[0] <= (modulus or 0) <= _STEEL[1]):
            if stress is None:
                return None
            self.findings += [_WELDED(name=name, value=stress)] * bool(welded)
            taken = self._modulus(name, modulus, round(modulus or 0) if known else 70e3)
            # An alloy may be named like a steel's grade, or like another alloy.
            key = name + " (alloy)" * bool(_grade(name))
            while key in self.own:
                key += "+"
            self.own[key] = Material(yield_stress=stress, modulus=taken)
            return key
        self._modulus(name, modulus, STEEL_MODULUS)
        grades = [
            own for text in (attribute(element, "grade"), name) if (own := _grade(text or ""))
        ]
        agreeing = (text for text, own in grades if stress and abs(stress / own - 1) < _AGREES)
        if not grades or (found := next(agreeing, None)):
            return found if grades else stress
        grade, nominal = grades[0]
        # No hull steel is weaker than mild steel. Of two that could be so, the lower is safe.
        taken = stress if stress and (1 - _AGREES) * MILD <= stress < nominal else nominal
        words = f"a yield stress of {stated:,.0f} MPa" if stated else "no yield stress"
        if unreadable := stated is None and self._unreadable(element):
            words = f"a yield stress that cannot be read ({unreadable})"
        told = _DISAGREES(
            name=name, value=stated, limit=nominal, grade=grade, stated=words, taken=taken
        )
        self.findings.append(told if stated or unreadable else told.as_note())
        return grade if taken == nominal else taken

    def _unreadable(self, material: Element) -> str | None:
        """Why its yield stress cannot be read, if it states one."""
        given = child(material, "YieldStress")
        # An exporter may write 0 where it has no value.
        if given is not None and as_number(attribute(given, "numericvalue")) != 0:
            try:
                self._document.value(given, STRESS)
            except InputError as error:
                return str(error)
        return None

    def _modulus(self, name: str, stated: float | None, taken: float) -> float:
        if stated is None or abs(stated - taken) > 1:
            words = f"a Young's modulus of {stated:,.0f} MPa" if stated else "no Young's modulus"
            self.findings.append(_MODULUS(name=name, value=taken, stated=words))
        return taken


def _grade(text: str) -> tuple[str, float] | None:
    """OCX writes AH36 as A36."""
    name = re.sub(r"^([ADEF])(32|36|40|47)$", r"\1H\2", text.strip().upper())
    with suppress(InputError):
        if stress := grade_yield(name):
            return name, stress
    return None
