"""What the user gives for what a model or a drawing lacks."""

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
    "the material `name` is not known, and the one that you gave was used",
    "The material {name} is not known, so the material {given} that you gave was used.",
    "If it is another, say which with --material NAME=GRADE.",
)


class Supplied(InputModel):
    """The keys of `spans` and `materials` are names, which may hold wildcards."""

    span: Length | None = key("where none is found, mm")
    spans: dict[Label, Length] = key("by panel, in place of what is found", {})
    material: Grade | None = key("where none is found")
    materials: dict[Label, Grade] = key("by the file's name, in place of its own", {})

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
    """Of `span` or `material`: at most one value alone, and any number as NAME=VALUE."""
    alone = [text for text in texts if "=" not in text]
    if len(alone) > 1:
        raise InputError(Problem("is given twice; write NAME=VALUE for all but one", (key,)))
    pairs = (text.rsplit("=", 1) for text in texts if "=" in text)
    named = {name.strip(): value.strip() for name, value in pairs}
    return {key: next(iter(alone), None), f"{key}s": named}


def by_name(given: Mapping[str, Value], name: str) -> Value | None:
    """The last that matches."""
    own = [v for k, v in given.items() if k == name or fnmatchcase(name.casefold(), k.casefold())]
    return own[-1] if own else None


@dataclass
class Materials:
    """Hands out the user's materials, and keeps the account of them."""

    supplied: Supplied
    _used: dict[str, str | float] = field(default_factory=dict)
    _lacking: list[str] = field(default_factory=list)
    _unknown: list[str] = field(default_factory=list)

    def in_place_of(self, name: str) -> str | float | None:
        if (own := by_name(self.supplied.materials, name)) is not None:
            self._used[repr(name)] = own
        return own

    def lacking(self, what: str) -> str | float:
        """With none supplied it gives a stand-in, so that `remarks` can refuse all at once."""
        self._lacking.append(what)
        return self.supplied.material or ""

    def unknown(self, name: str) -> str | float:
        """The same, for a material that is named but not known."""
        self._unknown.append(name)
        return self.supplied.material or ""

    def findings(self) -> Iterator[Finding]:
        usual = self.supplied.material
        if usual is None and (causes := list(self._unanswered())):
            raise InputError(*causes)
        if self._unknown:
            yield _UNKNOWN(name=listed(self._unknown, 8), given=_shown(usual))
        if self._lacking:
            yield _MATERIAL(name=listed(self._lacking, 8), given=_shown(usual))
        elif usual is not None and not self._unknown:
            yield no_effect("material", "every member has its own; NAME=GRADE replaces one")
        for name, own in self._used.items():
            yield _MATERIAL(name=name, given=_shown(own))
        if self.supplied.materials and not self._used:
            yield no_effect("material", "no material of the section has that name")

    def _unanswered(self) -> Iterator[str]:
        if self._unknown:
            yield (
                f"the material {listed(self._unknown, 8)} is no known grade, or may be two; say "
                "which it is with --material NAME=GRADE, or NAME=MPA"
            )
        if self._lacking:
            yield (
                f"no material is given for {listed(self._lacking, 8)}; give one with --material, "
                "as a grade or a yield stress in MPa"
            )


def _shown(material: str | float | None) -> str:
    return material if isinstance(material, str) else f"of {material:g} MPa"
