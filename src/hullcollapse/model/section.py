"""A midship section as the user describes it. The keys are those of the section file."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Annotated, Self

from pydantic import Field, model_validator

from hullcollapse.errors import InputError, KeyPath, Problem, unknown
from hullcollapse.findings.finding import Finding
from hullcollapse.model.compartment import Compartment
from hullcollapse.model.damage import Damage
from hullcollapse.model.element import Element
from hullcollapse.model.material import Material, MaterialName, find_material
from hullcollapse.model.method import Method
from hullcollapse.model.panel import Panel
from hullcollapse.model.scatter import Variable
from hullcollapse.model.ship import Ship
from hullcollapse.model.values import (
    FORMAT_2,
    NUMERIC,
    InputModel,
    Label,
    Length,
    Many,
    key,
)
from hullcollapse.utilities import limits
from hullcollapse.utilities.hooks import ShownInNotebooks

# The latest that is read.
FORMAT = 3


@dataclass(frozen=True)
class Origin:
    """The file that a section was read from. It is no part of the section's value."""

    name: str = field(default="", compare=False)
    checksum: str = field(default="", compare=False)
    notes: Many[Finding] = field(default=(), compare=False)
    # From a model or a drawing. Its notes are then the account of that.
    imported: bool = field(default=False, compare=False)


class Section(InputModel, ShownInNotebooks):
    """A hull cross-section, in mm and MPa; y runs to port and z up."""

    format: Annotated[int, Field(ge=1, le=FORMAT), NUMERIC] = key("version of the file format", 1)
    name: Label = key("shown on results", "Section")
    symmetric: bool = key("only y ≥ 0 is given; what stands on y = 0 counts once", False)
    span: Length | None = key("between web frames, mm")
    material: MaterialName | None = key("a grade, a name from `materials`, or a yield stress")
    materials: dict[Label, Material] = key("your own materials, by name", {})
    panels: Annotated[Many[Panel], Field(max_length=limits.PANELS)] = key("the plating", ())
    elements: Annotated[Many[Element], Field(max_length=limits.TABLE_ROWS)] = key(
        "an element table, in place of `panels`", ()
    )
    compartments: Annotated[Many[Compartment], Field(max_length=limits.COMPARTMENTS), FORMAT_2] = (
        key("the spaces, which give corrosion additions", ())
    )
    ship: Ship | None = key("main particulars and moments, for `check`")
    damage: Many[Damage] = key("named damage cases", ())
    method: Method = key("this section's own choices of method", Method())
    sampling: Many[Variable] = key("random variables, for `sample`", ())
    _origin: Origin = Origin()

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if bool(self.panels) == bool(self.elements):
            raise InputError("give [[panels]], or an element table in their place")
        if self.compartments and self.elements:
            cause = "an element table encloses no spaces; give [[panels]], or remove these"
            raise InputError(Problem(cause, ("compartments",)))
        number = sum(group.number for panel in self.panels for group in panel.stiffeners)
        if number > limits.STIFFENERS:
            raise InputError(f"{number:,} stiffeners; the limit is {limits.STIFFENERS:,}")
        problems = [*self._unknown_materials(), *self._bad_names()]
        if problems:
            raise InputError(*problems)
        return self

    def _unknown_materials(self) -> Iterator[Problem]:
        uses: list[tuple[str | float | None, KeyPath, str]] = [(self.material, ("material",), "")]
        for i, panel in enumerate(self.panels):
            uses.append((panel.material, ("panels", i, "material"), panel.name))
            for kind in ("strakes", "stiffeners"):
                for j, part in enumerate(getattr(panel, kind)):
                    uses.append((part.material, ("panels", i, kind, j, "material"), panel.name))
            for j, strake in enumerate(panel.strakes):
                if strake.doubler:
                    place = ("panels", i, "strakes", j, "doubler", "material")
                    uses.append((strake.doubler.material, place, panel.name))
        for i, element in enumerate(self.elements):
            for kind in ("material", "stiffener_material"):
                uses.append((getattr(element, kind), ("elements", i, kind), ""))
        for name, path, panel_name in uses:
            try:
                if name is not None:
                    find_material(name, self.materials)
            except InputError as error:
                yield Problem(str(error), path, panel_name)

    def _bad_names(self) -> Iterator[Problem]:
        names = self.panel_names
        asked: list[tuple[str, KeyPath]] = [
            (name, ("method", "panels", name)) for name in self.method.panels
        ]
        for i, variable in enumerate(self.sampling):
            asked += [(name, ("sampling", i, "panels")) for name in variable.panels]
        known = {name.casefold() for name in names}
        for name, path in asked:
            if name.casefold() not in known:
                yield Problem(unknown("panel", name, names), path)
        for kind, own in (("damage", [d.name for d in self.damage]), ("materials", self.materials)):
            if len({name.casefold() for name in own}) < len(own):
                yield Problem("two have the same name; rename one", (kind,))

    @property
    def origin(self) -> Origin:
        return self._origin

    def read_from(self, origin: Origin) -> Self:
        copy = self.model_copy()
        copy._origin = origin
        return copy

    @property
    def profiles(self) -> dict[str, list[str]]:
        """Each profile as it is written, with the panels that have it."""
        uses = [(group.profile, panel.name) for panel in self.panels for group in panel.stiffeners]
        found: dict[str, list[str]] = {}
        for text, name in uses + [(e.profile, e.panel) for e in self.elements if e.profile]:
            found.setdefault(text, []).append(name)
        return found

    @property
    def panel_names(self) -> tuple[str, ...]:
        """The distinct names. Those that differ only in letter case are one."""
        names: dict[str, str] = {}
        for name in [p.name for p in self.panels] + [e.panel for e in self.elements]:
            names.setdefault(name.casefold(), name)
        return tuple(names.values())
