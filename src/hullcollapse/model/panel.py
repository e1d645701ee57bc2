"""A panel, which is plating along one line, and its strakes."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from hullcollapse.errors import InputError, KeyPath, Problem
from hullcollapse.model.frame import FrameChoice
from hullcollapse.model.gauging import Gauging, check_remaining
from hullcollapse.model.material import MaterialName
from hullcollapse.model.stiffeners import Stiffeners
from hullcollapse.model.values import (
    FORMAT_2,
    FORMAT_3,
    Coordinate,
    Distance,
    Efficiency,
    HazWidth,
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
ElementKind = Literal["hard_corner", "plate"]
_STRAKE_KEYS = ("doubler", "gauged", "voluntary_addition")


def _kind(value: Any) -> Any:
    return re.sub("[ -]", "_", value.strip().lower()) if isinstance(value, str) else value


class Doubler(InputModel):
    """A doubling plate that covers the whole width of a strake.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> strake = hc.Strake(thickness=14, doubler=hc.Doubler(thickness=10, material="AH36"))
    >>> strake.doubler.composite
    False
    """

    thickness: Length = required("thickness of the doubler, mm")
    material: MaterialName | None = key("material of the doubler; by default that of the strake")
    composite: bool = key(
        "the doubler is joined to the strake so that the two buckle as one plate", False
    )


class Strake(InputModel):
    """A part of a panel's plating that has one thickness and one material.

    Attributes
    ----------
    rule_thickness : float
        The thickness without the voluntary addition, in mm.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> strakes = [hc.Strake(thickness=14, width=3000), hc.Strake(thickness=18, material="DH36")]
    >>> side = hc.Panel(name="side", points=[(6000, 0), (6000, 4200)], strakes=strakes)
    >>> [strake.thickness for strake in side.strakes]
    [14.0, 18.0]
    """

    thickness: Length = required("plate thickness, mm")
    width: Length | None = key(
        "width along the panel's line, mm; the last strake extends to the end of the panel"
    )
    material: MaterialName | None = key("material of the strake; by default that of the panel")
    corrosion: Distance | None = key("total corrosion addition, mm; by default that of the panel")
    voluntary_addition: VoluntaryAddition = key(
        "owner's extra thickness, mm, which `thickness` includes; net scantlings deduct all of it"
    )
    efficiency: Efficiency = key(
        "share of the area that is effective in bending, 0 to 1; by default that of the panel"
    )
    doubler: Annotated[Annotated[Doubler, or_thickness(Doubler)] | None, FORMAT_2] = key(
        "a doubling plate, or only its thickness in mm"
    )
    gauged: Gauging = key("thickness measured at a survey, mm, or the loss of thickness")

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
            check_remaining(self.gauged.plate(self.thickness), self.thickness, "plate")
        return self


class Panel(InputModel):
    """Plating along one line of the cross-section, with its stiffeners.

    Give either `thickness` or `strakes`.

    Attributes
    ----------
    hard : bool
        Whether `element` makes the whole panel a hard corner.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> deck = hc.Panel(
    ...     name="deck",
    ...     points=[(0, 2400), (1800, 2400)],
    ...     thickness=10,
    ...     stiffeners=[hc.Stiffeners(profile="FB 140x12", side="down", at_y=[600, 1200])],
    ... )
    >>> deck.changed(thickness=12).thickness
    12.0
    """

    name: Label = required(
        "name of the panel in messages and options; several panels may have the same name"
    )
    points: Annotated[Many[Point], Field(min_length=2, max_length=limits.PLATE_SEGMENTS)] = (
        required("points [y, z] of the mid-thickness line, mm; a third number is a corner radius")
    )
    thickness: Length | None = key("plate thickness, mm, if the panel has only one strake")
    strakes: Many[Strake] = key("the strakes, in order from the first point", ())
    stiffeners: Many[Stiffeners] = key("groups of longitudinal stiffeners", ())
    material: MaterialName | None = key("material of the panel; by default that of the section")
    span: Length | None = key("distance between web frames, mm; by default that of the section")
    frame_spacing: Length | None = key(
        "distance between transverse frames, mm, if the panel is transversely framed"
    )
    corrosion: Distance | None = key("total corrosion addition, mm")
    openings: Many[tuple[Distance, Distance]] = key(
        "openings, which carry no load, each as [from, to] along the panel's line, mm", ()
    )
    wetted: bool = key("sea pressure acts on the panel when a draught is given", False)
    pressure: Pressure | None = key("lateral pressure, MPa, which replaces the sea pressure")
    efficiency: Efficiency = key(
        "share of the area that is effective in bending, 0 to 1; by default 1"
    )
    element: Annotated[Annotated[ElementKind, BeforeValidator(_kind)] | None, FORMAT_2] = key(
        "kind of element for the plating, instead of the automatic choice"
    )
    corrugated: Annotated[bool, FORMAT_2] = key(
        "the panel is a vertically corrugated bulkhead, which supports adjacent plating but "
        "carries no longitudinal force",
        False,
    )
    extruded: Annotated[bool, FORMAT_3] = key(
        "aluminium plating and stiffeners are extruded as planks, with no weld between them",
        False,
    )
    haz_width: HazWidth = key(
        "width of aluminium's heat-affected zone on each side of a weld, mm; by default that of "
        "the section"
    )
    butt_weld: Annotated[bool | None, FORMAT_3] = key(
        "whether a butt weld across the ship limits the tension in this panel's aluminium; by "
        "default as for the section"
    )
    frame: FrameChoice = key(
        "the transverse frames: their profile, {inertia = …} in mm⁴ with the plating, or rigid; by "
        "default those of the section"
    )
    pillars: Annotated[Many[Coordinate], Field(max_length=limits.PILLAR_ROWS), FORMAT_3] = key(
        "y of each row of pillars that supports the frames of this panel, mm", ()
    )
    note: Note = key("free text, which `convert` keeps and the report shows")

    @property
    def hard(self) -> bool:
        return self.element == "hard_corner"

    @classmethod
    def _with_context(cls, problems: Iterator[Problem], given: dict[str, Any]) -> Iterator[Problem]:
        name = given.get("name")
        for problem in problems:
            if (
                len(path := problem.path) == 1
                and (misplaced := str(path[0]).lower()) in _STRAKE_KEYS
            ):
                example = 1 if misplaced == "voluntary_addition" else 10
                strake = f"{{thickness = 12, {misplaced} = {example}}}"
                cause = f"belongs to a strake, as in strakes = [{strake}]"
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
    def _corrugated_keys_apply(self) -> Self:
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
        cause = "cannot apply to a corrugated panel, which carries no force; remove this key"
        if problems := [Problem(cause, path) for path, value in given.items() if value is not None]:
            raise InputError(*problems)
        return self
