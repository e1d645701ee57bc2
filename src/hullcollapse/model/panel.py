"""A panel: plating along one line, in strakes."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from hullcollapse.errors import InputError, KeyPath, Problem
from hullcollapse.model.gauging import Gauging, refuse_unless_left
from hullcollapse.model.material import MaterialName
from hullcollapse.model.stiffeners import Stiffeners
from hullcollapse.model.values import (
    FORMAT_2,
    Coordinate,
    Distance,
    Efficiency,
    InputModel,
    Label,
    Length,
    Many,
    Note,
    Pressure,
    VoluntaryAddition,
    key,
    or_thickness,
    required,
)
from hullcollapse.utilities import limits

Point = Annotated[Many[Coordinate], Field(min_length=2, max_length=3)]
Overrule = Literal["hard_corner", "plate"]
_OF_STRAKES = ("doubler", "gauged", "voluntary_addition")


def _kind(value: Any) -> Any:
    return re.sub("[ -]", "_", value.strip().lower()) if isinstance(value, str) else value


class Doubler(InputModel):
    """A doubling plate over the whole of a strake."""

    thickness: Length = required("mm")
    material: MaterialName | None = key("else the strake's")
    composite: bool = key("it is so joined to the strake that the two buckle as one plate", False)


class Strake(InputModel):
    """A run of plating of one thickness."""

    thickness: Length = required("mm")
    width: Length | None = key("along the line, mm; the last strake takes the rest")
    material: MaterialName | None = key("else the panel's")
    corrosion: Distance | None = key("total corrosion addition, mm; else the panel's")
    voluntary_addition: VoluntaryAddition = key(
        "the owner's extra within `thickness`, mm; net scantlings deduct all of it"
    )
    efficiency: Efficiency = key("share of its area that takes part in bending; else the panel's")
    doubler: Annotated[Annotated[Doubler, or_thickness(Doubler)] | None, FORMAT_2] = key(
        "a doubling plate, or its thickness"
    )
    gauged: Gauging = key("its thickness at a survey, mm, or its loss")

    @property
    def rule_thickness(self) -> float:
        """The thickness without the voluntary addition, in mm."""
        return self.thickness - (self.voluntary_addition or 0.0)

    @model_validator(mode="after")
    def _voluntary_addition_fits(self) -> Self:
        if self.rule_thickness <= 0:
            cause = f"leaves nothing of a thickness of {self.thickness:.4g} mm"
            raise InputError(Problem(cause, ("voluntary_addition",)))
        return self

    @model_validator(mode="after")
    def _gauged_fits(self) -> Self:
        if self.gauged and self.gauged.flange_thickness:
            cause = "cannot apply to a strake, which has no flange; remove it"
            raise InputError(Problem(cause, ("gauged", "flange_thickness")))
        if self.gauged:
            refuse_unless_left(self.gauged.plate(self.thickness), self.thickness, "plate")
        return self


class Panel(InputModel):
    """Plating along one line, with its stiffeners."""

    name: Label = required("used in messages and options; panels may share one")
    points: Annotated[Many[Point], Field(min_length=2, max_length=limits.PLATE_SEGMENTS)] = (
        required("[y, z] along the mid-thickness line; a third number rounds that corner")
    )
    thickness: Length | None = key("mm; short for one strake")
    strakes: Many[Strake] = key("in order from the first point", ())
    stiffeners: Many[Stiffeners] = key("groups of longitudinals", ())
    material: MaterialName | None = key("else the section's")
    span: Length | None = key("between web frames, mm; else the section's")
    frame_spacing: Length | None = key("between transverse frames, mm, if so framed")
    corrosion: Distance | None = key("total corrosion addition, mm")
    openings: Many[tuple[Distance, Distance]] = key(
        "[from, to] along the line; these carry no load", ()
    )
    wetted: bool = key("takes sea pressure when a draught is given", False)
    pressure: Pressure | None = key("lateral pressure, MPa; replaces the sea's")
    efficiency: Efficiency = key("share of its area that takes part in bending, 0 to 1; else 1")
    element: Annotated[Annotated[Overrule, BeforeValidator(_kind)] | None, FORMAT_2] = key(
        "overrules the division"
    )
    corrugated: Annotated[bool, FORMAT_2] = key(
        "a vertically corrugated bulkhead: it supports its neighbours and carries no force", False
    )
    note: Note = key("your own text, which `convert` keeps and the report shows")

    @property
    def hard(self) -> bool:
        return self.element == "hard_corner"

    @classmethod
    def _placed(cls, problems: Iterator[Problem], given: dict[str, Any]) -> Iterator[Problem]:
        name = given.get("name")
        for problem in problems:
            if len(path := problem.path) == 1 and (own := str(path[0]).lower()) in _OF_STRAKES:
                example = 1 if own == "voluntary_addition" else 10
                cause = (
                    f"belongs to a strake, as in strakes = [{{thickness = 12, {own} = {example}}}]"
                )
                problem = replace(problem, cause=cause)
            yield replace(problem, panel=name) if isinstance(name, str) else problem

    @model_validator(mode="after")
    def _has_plating(self) -> Self:
        if (self.thickness is None) == (not self.strakes):
            raise InputError("give either thickness or strakes")
        for number, strake in enumerate(self.strakes[:-1]):
            if strake.width is None:
                cause = "missing; only the last strake may leave out its width"
                raise InputError(Problem(cause, ("strakes", number, "width")))
        return self

    @model_validator(mode="after")
    def _corrugated_is_bare(self) -> Self:
        if not self.corrugated:
            return self
        given: dict[KeyPath, Any] = {
            ("stiffeners",): self.stiffeners or None,
            ("efficiency",): self.efficiency,
            ("element",): self.element,
        }
        for number, strake in enumerate(self.strakes):
            given["strakes", number, "efficiency"] = strake.efficiency
            given["strakes", number, "doubler"] = strake.doubler
        cause = "cannot apply to a corrugated panel, which carries no force; remove one of the two"
        if problems := [Problem(cause, path) for path, own in given.items() if own is not None]:
            raise InputError(*problems)
        return self
