"""Read a model's materials, and check each yield stress against its grade."""

import re
from contextlib import suppress

from hullcollapse.errors import InputError
from hullcollapse.files.cad.supplied import Materials
from hullcollapse.files.ocx.document import Element, OcxDocument, attribute, child, name_of, tag
from hullcollapse.files.ocx.units import STRESS
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.material import STEEL_MODULUS, Material
from hullcollapse.model.spellings.grades import MILD, grade_yield
from hullcollapse.model.values import as_number

# Plausible ranges, in MPa: of a yield stress, of the modulus of steel, and of that of any metal.
_YIELD, _STEEL, _METAL = (50, 1400), (190e3, 220e3), (40e3, 250e3)
_AGREES = 0.02

_DISAGREES = FindingType(
    "assumed-yield",
    WARNING,
    "the yield stress of the material `name`, MPa, does not match its grade",
    "The material {name!r} has the grade {grade} ({limit:g} MPa), but the model gives it "
    "{stated}. A yield stress of {taken:g} MPa was used.",
    "If that is wrong, give its grade as NAME=GRADE in the import setting `material` (`materials` "
    "in Python).",
)
_MODULUS = FindingType(
    "assumed-modulus",
    NOTE,
    "this Young's modulus, MPa, was used for the material `name`",
    "The material {name!r} has {stated} in the model. A modulus of {value:,.0f} MPa was used.",
)
_WELDED = FindingType(
    "assumed-welded",
    NOTE,
    "the as-welded yield stress, MPa, was used for the alloy `name`",
    "The as-welded yield stress, {value:g} MPa, was used for all material of the alloy {name!r}.",
)


class Catalogue:
    """The materials of a model. `user_defined` collects those that are not a standard grade."""

    def __init__(self, document: OcxDocument, supplied: Materials) -> None:
        self._document, self._supplied = document, supplied
        self._known: dict[Element, str | float] = {}
        self.user_defined: dict[str, Material] = {}
        self.findings: list[Finding] = []

    def of(self, member: Element, panel: str) -> str | float:
        """Return a member's material, as a name or a yield stress in MPa."""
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
        """Return the material as a name or a yield stress, or None if it cannot be identified."""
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
            if welded:
                self.findings.append(_WELDED(name=name, value=stress))
            taken = self._modulus(name, modulus, round(modulus or 0) if known else 70e3)
            # An alloy may have the same name as a steel grade, or as another alloy.
            key = f"{name} (alloy)" if _grade(name) else name
            while key in self.user_defined:
                key += "+"
            self.user_defined[key] = Material(yield_stress=stress, modulus=taken)
            return key
        self._modulus(name, modulus, STEEL_MODULUS)
        grades = list(filter(None, (_grade(attribute(element, "grade") or ""), _grade(name))))
        if not grades:
            return stress
        for grade, nominal in grades:
            if stress and abs(stress / nominal - 1) < _AGREES:
                return grade
        grade, nominal = grades[0]
        # No hull steel is weaker than mild steel. Of two plausible values, the lower is
        # conservative.
        taken = stress if stress and (1 - _AGREES) * MILD <= stress < nominal else nominal
        words = f"a yield stress of {stated:,.0f} MPa" if stated else "no yield stress"
        if unreadable := stated is None and self._unreadable(element):
            words = f"a yield stress that cannot be read ({unreadable})"
        finding = _DISAGREES(
            name=name, value=stated, limit=nominal, grade=grade, stated=words, taken=taken
        )
        self.findings.append(finding if stated or unreadable else finding.as_note())
        return grade if taken == nominal else taken

    def _unreadable(self, material: Element) -> str | None:
        """Return why a stated yield stress cannot be read, or None."""
        given = child(material, "YieldStress")
        # An exporter may write 0 where it has no value.
        if given is not None and as_number(attribute(given, "numericvalue")) != 0:
            try:
                self._document.value(given, STRESS)
            except InputError as error:
                return str(error)
        return None

    def _modulus(self, name: str, stated: float | None, taken: float) -> float:
        """Return the modulus that is `taken`, with a note if the model states another or none."""
        if stated is None or abs(stated - taken) > 1:
            words = f"a Young's modulus of {stated:,.0f} MPa" if stated else "no Young's modulus"
            self.findings.append(_MODULUS(name=name, value=taken, stated=words))
        return taken


def _grade(text: str) -> tuple[str, float] | None:
    """Return the name and yield stress of a known grade, or None. OCX writes AH36 as A36."""
    name = re.sub(r"^([ADEF])(32|36|40|47)$", r"\1H\2", text.strip().upper())
    with suppress(InputError):
        if stress := grade_yield(name):
            return name, stress
    return None
