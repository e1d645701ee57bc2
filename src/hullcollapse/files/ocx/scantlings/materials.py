"""Read a model's materials, and check each yield stress against its grade."""

import re
from contextlib import suppress
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.files.cad.supplied import Materials
from hullcollapse.files.ocx.document import Element, OcxDocument, attribute, child, name_of, tag
from hullcollapse.files.ocx.units import STRESS
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.material import ALUMINIUM_MODULUS, STEEL_MODULUS, Material
from hullcollapse.model.spellings.alloys import alloy_among
from hullcollapse.model.spellings.grades import MILD, grade_yield
from hullcollapse.model.values import as_number

# Plausible ranges, in MPa: of a yield stress, of the modulus of steel, and of that of any metal.
_YIELD, _STEEL, _METAL = (50, 1400), (190e3, 220e3), (40e3, 250e3)
_AGREES = 0.02
# The strengths of an alloy in OCX 3.2, by their keys in a material.
_STRENGTHS = {
    "yield_stress": "UnweldedYieldStrength",
    "welded_yield": "WeldedYieldStrength",
    "ultimate": "UnweldedTensileStrength",
    "welded_ultimate": "WeldedTensileStrength",
}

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
_ALLOY = FindingType(
    "taken-alloy",
    NOTE,
    "the material `name` was imported as a welded alloy",
    "The material {name!r} was imported as {how}.",
)
_INCONSISTENT = FindingType(
    "left-out-alloy-strengths",
    WARNING,
    "the model's strengths of the alloy `name` are not consistent",
    "The model's strengths of the alloy {name!r} were not used together: {cause}.",
    "Check the material, and state its strengths in `materials`.",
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
        known = modulus is not None and _METAL[0] <= modulus <= _METAL[1]
        is_alloy = tag(element) == "Aluminium" or (
            known and not _STEEL[0] <= (modulus or 0) <= _STEEL[1]
        )
        if alloy := self._welded_alloy(element, name, modulus if known and is_alloy else None):
            return alloy
        stated = stated or welded
        stress = round(stated, 1) if stated and _YIELD[0] <= stated <= _YIELD[1] else None
        if is_alloy:
            if stress is None:
                return None
            if welded:
                self.findings.append(_WELDED(name=name, value=stress))
            taken = self._modulus(
                name, modulus, round(modulus or 0) if known else ALUMINIUM_MODULUS
            )
            return self._defined(name, Material(yield_stress=stress, modulus=taken))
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

    def _defined(self, name: str, material: Material) -> str:
        """Add a user-defined material, and return its name in the section."""
        # It may have the same name as a steel grade, a built-in alloy or another material.
        key = f"{name} (alloy)" if _grade(name) else name
        key = f"{name} (model)" if alloy_among([name])[0] else key
        while key in self.user_defined:
            key += "+"
        self.user_defined[key] = material
        return key

    def _welded_alloy(self, element: Element, name: str, modulus: float | None) -> str | None:
        """Return the name of the welded alloy, or None if its two proof stresses are not known.

        They are known if the model states both, or names a built-in alloy.
        """
        texts = [attribute(element, key) or "" for key in ("alloyDesignation", "grade")]
        named = (alloy_among(re.split(r"[\s_,;()]+", text[:200]))[0] for text in (*texts, name))
        alloy = next(filter(None, named), None)
        stated = {
            key: round(stress, 1)
            for key, quantity in _STRENGTHS.items()
            if (stress := self._document.optional(element, quantity, STRESS))
        }
        keys: dict[str, Any] = {"alloy": alloy} if alloy else {}
        if alloy and not stated:
            stated = self._below_alloy(element, name, alloy)
        elif not alloy and not {"yield_stress", "welded_yield"} <= stated.keys():
            return None
        if modulus and abs(modulus / ALUMINIUM_MODULUS - 1) > _AGREES:
            keys["modulus"] = round(modulus)
        keys |= stated
        try:
            material = Material(**keys)
        except InputError as error:
            self.findings.append(_INCONSISTENT(name=name, cause=error))
            if not alloy:
                return None
            material = Material(alloy=alloy)
        self._modulus(
            name, self._document.optional(element, "YoungsModulus", STRESS), material.modulus
        )
        if alloy and all(
            getattr(material, key) == getattr(Material(alloy=alloy), key)
            for key in (*_STRENGTHS, "modulus")
        ):
            self.findings.append(_ALLOY(name=name, how=f"the built-in alloy {alloy}"))
            return alloy
        of_alloy = f", and otherwise those of {alloy}" if alloy else ""
        self.findings.append(_ALLOY(name=name, how=f"an alloy with the model's values{of_alloy}"))
        if stated:
            material = material.changed(source=f"the values of the OCX model{of_alloy}")
        return self._defined(name, material)

    def _below_alloy(self, element: Element, name: str, alloy: str) -> dict[str, float]:
        """Return the strengths that a single `YieldStress` lowers. It may be welded or unwelded."""
        stated, built_in = (
            self._document.optional(element, "YieldStress", STRESS),
            Material(alloy=alloy),
        )
        proof = {
            "yield_stress": built_in.yield_stress,
            "welded_yield": built_in.welded_yield or 0.0,
        }
        if not stated or any(abs(stated / stress - 1) < _AGREES for stress in proof.values()):
            return {}
        lowered = {
            key: round(stated, 1) for key, stress in proof.items() if _YIELD[0] <= stated < stress
        }
        words = f"a yield stress of {stated:,.0f} MPa"
        taken = lowered.get("yield_stress", built_in.yield_stress)
        self.findings.append(
            _DISAGREES(
                name=name,
                value=stated,
                limit=built_in.yield_stress,
                grade=alloy,
                stated=words,
                taken=taken,
            )
        )
        return lowered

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
