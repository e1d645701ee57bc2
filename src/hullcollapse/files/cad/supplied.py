"""The spans and materials that the user supplies where a model or a drawing lacks them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Annotated, Any, Self, TypeVar

from pydantic import AfterValidator, model_validator

from hullcollapse.errors import InputError, Problem, listed
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.model.material import MaterialName, find_material
from hullcollapse.model.values import InputModel, Label, Length, as_number, key

Value = TypeVar("Value")
# A yield stress from the command line is text.
Grade = Annotated[MaterialName, AfterValidator(lambda name: as_number(name) or name)]

_MATERIAL = FindingType(
    "assumed-material",
    NOTE,
    "the material that you gave was used for `name`",
    "The material {given} that you gave was used for {name}.",
)
_UNKNOWN = FindingType(
    "assumed-material-unknown",
    WARNING,
    "the material `name` is not a known grade, and the material that you gave was used",
    "The material {name} is not a known grade, so the material {given} that you gave was used.",
    "If that is wrong, give its grade as NAME=GRADE in the import setting `material` (`materials` "
    "in Python).",
)


class Supplied(InputModel):
    """The user's spans and materials. The names in `spans` and `materials` may have wildcards."""

    span: Length | None = key("the span of panels for which none is found, mm")
    spans: dict[Label, Length] = key("spans by panel name, which replace those found, mm", {})
    material: Grade | None = key("the material of members for which none is found")
    materials: dict[Label, Grade] = key("grades that replace materials of the file, by name", {})

    @model_validator(mode="after")
    def _materials_are_known(self) -> Self:
        for name in (self.material, *self.materials.values()):
            try:
                if name is not None:
                    find_material(name, {})
            except InputError as error:
                raise InputError(Problem(str(error), ("material",))) from None
        return self


def from_texts(key: str, texts: Sequence[str]) -> dict[str, Any]:
    """Return the settings for `key`, which is "span" or "material", from texts.

    At most one text is a plain value. Any number have the form NAME=VALUE.
    """
    alone = [text for text in texts if "=" not in text]
    if len(alone) > 1:
        raise InputError(Problem("is given twice; write NAME=VALUE for all but one", (key,)))
    pairs = (text.rsplit("=", 1) for text in texts if "=" in text)
    named = {name.strip(): value.strip() for name, value in pairs}
    return {key: next(iter(alone), None), f"{key}s": named}


def by_name(given: Mapping[str, Value], name: str) -> Value | None:
    """Return the value of the last pattern that matches the name, or None."""
    matches = [
        value
        for pattern, value in given.items()
        if pattern == name or fnmatchcase(name.casefold(), pattern.casefold())
    ]
    return matches[-1] if matches else None


@dataclass
class Materials:
    """Provides the user's materials to a reader, and records where they were used."""

    supplied: Supplied
    _used: dict[str, str | float] = field(default_factory=dict)
    _lacking: list[str] = field(default_factory=list)
    _unknown: list[str] = field(default_factory=list)

    def in_place_of(self, name: str) -> str | float | None:
        """Return the material that the user gave for this name, or None."""
        if (material := by_name(self.supplied.materials, name)) is not None:
            self._used[repr(name)] = material
        return material

    def lacking(self, what: str) -> str | float:
        """Return the material for a member that has none.

        If the user gave none, return a placeholder. `findings` then reports all such members in one
        error.
        """
        self._lacking.append(what)
        return self.supplied.material or ""

    def unknown(self, name: str) -> str | float:
        """Return the material for a name that is not a known grade, as `lacking` does."""
        self._unknown.append(name)
        return self.supplied.material or ""

    def findings(self) -> Iterator[Finding]:
        """Yield the findings on materials. Raise InputError if a required material is missing."""
        default = self.supplied.material
        if default is None and (causes := list(self._errors())):
            raise InputError(*causes)
        if self._unknown:
            yield _UNKNOWN(name=listed(self._unknown, 8), given=_shown(default))
        if self._lacking:
            yield _MATERIAL(name=listed(self._lacking, 8), given=_shown(default))
        elif default is not None and not self._unknown:
            yield no_effect(
                "material",
                "every member already has a material. To replace a material, give it by name, "
                "as NAME=GRADE (`materials` in Python)",
            )
        for name, material in self._used.items():
            yield _MATERIAL(name=name, given=_shown(material))
        if self.supplied.materials and not self._used:
            yield no_effect("material", "no material of the section has that name")

    def _errors(self) -> Iterator[str]:
        if self._unknown:
            yield (
                f"the material {listed(self._unknown, 8)} is not a known grade, or is ambiguous; "
                "give it as NAME=GRADE or NAME=MPA in the import setting `material` (`materials` "
                "in Python)"
            )
        if self._lacking:
            yield (
                f"no material is given for {listed(self._lacking, 8)}; give a grade or a yield "
                "stress in MPa with the import setting `material`"
            )


def _shown(material: str | float | None) -> str:
    return material if isinstance(material, str) else f"of {material:g} MPa"
