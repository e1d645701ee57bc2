"""A midship section as the user describes it. The keys are those of the section file."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from hullcollapse import limits
from hullcollapse.errors import InputError, KeyPath, Problem, unknown
from hullcollapse.model.material import Material, MaterialName, find_material
from hullcollapse.model.method import Method
from hullcollapse.model.profile import parse_profile
from hullcollapse.model.scatter import Variable
from hullcollapse.model.ship import Ship
from hullcollapse.model.values import (
    ANY_CASE,
    NUMERIC,
    Coordinate,
    Distance,
    Label,
    Length,
    Many,
    Model,
    Modulus,
    NotNegative,
    Positive,
    YieldStress,
    key,
    required,
)

FORMAT = 1


def _profile(text: str) -> str:
    parse_profile(text)
    return " ".join(text.split())


ProfileText = Annotated[str, Field(max_length=200), AfterValidator(_profile)]
Side = Literal["left", "right", "up", "down", "port", "starboard", "inboard", "outboard"]
Point = Annotated[Many[Coordinate], Field(min_length=2, max_length=3)]
Positions = Annotated[Many[Coordinate], Field(min_length=1, max_length=limits.STIFFENERS)]
Pressure = Annotated[float, Field(ge=0, le=100), NUMERIC]
Share = Annotated[float, Field(ge=0, le=1), NUMERIC]


class Strake(Model):
    """A run of plating of one thickness."""

    thickness: Length = required("mm")
    width: Length | None = key("along the line, mm; the last strake takes the rest")
    material: MaterialName | None = key("else the panel's")
    corrosion: Distance | None = key("total corrosion addition, mm; else the panel's")


class Stiffeners(Model):
    """Longitudinals of one profile. Place them in exactly one way."""

    profile: ProfileText = required("such as T 400x11+150x18")
    side: Annotated[Side, ANY_CASE] = required("the side of the plating that the web stands on")
    at: Positions | None = key("distances along the panel's line from its first point")
    at_y: Positions | None = key("y of each root")
    at_z: Positions | None = key("z of each root")
    first: Distance | None = key("distance of the first along the line")
    spacing: Length | None = key("distance from one to the next")
    count: Annotated[int, Field(ge=1, le=limits.STIFFENERS), NUMERIC] | None = key("how many")
    material: MaterialName | None = key("else the panel's")
    corrosion: Distance | None = key("total corrosion addition, mm; else the panel's")
    continuous: bool = key("false for a sniped stiffener, which carries no force", True)

    @model_validator(mode="after")
    def _placed_in_one_way(self) -> Self:
        row = {"first": self.first, "spacing": self.spacing, "count": self.count}
        in_row = any(value is not None for value in row.values())
        if in_row + sum(way is not None for way in (self.at, self.at_y, self.at_z)) != 1:
            raise InputError("give exactly one of: at; at_y; at_z; first, spacing and count")
        missing = [name for name, value in row.items() if value is None]
        if in_row and missing and (missing, self.count) != (["spacing"], 1):
            raise InputError(f"first, spacing and count go together; give {' and '.join(missing)}")
        return self

    @property
    def number(self) -> int:
        return self.count or len(self.at or self.at_y or self.at_z or ())


class Panel(Model):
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

    @classmethod
    def _placed(cls, problems: Iterator[Problem], given: dict[str, Any]) -> Iterator[Problem]:
        name = given.get("name")
        return (replace(p, panel=name) if isinstance(name, str) else p for p in problems)

    @model_validator(mode="after")
    def _has_plating(self) -> Self:
        if (self.thickness is None) == (not self.strakes):
            raise InputError("give either thickness or strakes")
        for number, strake in enumerate(self.strakes[:-1]):
            if strake.width is None:
                cause = "missing; only the last strake may leave out its width"
                raise InputError(Problem(cause, ("strakes", number, "width")))
        return self


class Damage(Model):
    """A region that is cut out of the section. It is never mirrored."""

    name: Label = required("chosen with --damage")
    box: tuple[tuple[Coordinate, Coordinate], tuple[Coordinate, Coordinate]] | None = key(
        "two opposite corners, [[y, z], [y, z]]"
    )
    polygon: (
        Annotated[
            Many[tuple[Coordinate, Coordinate]],
            Field(min_length=3, max_length=limits.CURVE_POINTS),
        ]
        | None
    ) = key("corners in order, [[y, z], ...]")

    @model_validator(mode="after")
    def _encloses_an_area(self) -> Self:
        import shapely

        if (self.box is None) == (self.polygon is None):
            raise InputError("give either box or polygon")
        if not shapely.Polygon(self.outline).is_valid:
            raise InputError(f"the outline of {self.name!r} crosses itself or encloses no area")
        return self

    @property
    def outline(self) -> Many[tuple[float, float]]:
        if self.box is None:
            return self.polygon or ()
        (y1, z1), (y2, z2) = self.box
        return (y1, z1), (y2, z1), (y2, z2), (y1, z2)


class Element(Model):
    """One row of an element table, for a section that is already divided."""

    kind: Annotated[Literal["stiffened", "plate", "hard_corner"], ANY_CASE] = required(
        "stiffened, plate or hard_corner"
    )
    y: Coordinate = required("centroid, mm")
    z: Coordinate = required("centroid, mm")
    panel: Label = key("a name to group elements by", "elements")
    breadth: Length | None = key("of the plating in the element, mm")
    thickness: Length | None = key("of the plating, mm")
    area: Positive | None = key("that carries load, mm²; else from the scantlings")
    area_differs: bool = key("`area` is meant to differ from what the scantlings give", False)
    span: Length | None = key("length between frames, mm; else the section's")
    material: MaterialName | None = key("of the plating; else the section's")
    profile: ProfileText | None = key("of the stiffener")
    stiffener_material: MaterialName | None = key("else the plating's")
    yield_stress: YieldStress | None = key("of `area`, MPa; else the mean by area")
    modulus: Modulus | None = key("MPa; else the materials'")
    bulb: bool = key("the profile is a bulb flat's equivalent angle", False)
    field_breadth: Length | None = key("between the supports of the plating, mm; else `breadth`")
    outstand: bool = key("the plating has a free edge", False)
    pressure: NotNegative = key("lateral pressure, MPa", 0.0)
    shell_radius: Length | None = key("of plating that is curved, mm")
    tube_share: Share = key("with `shell_radius`: from 0 for a bilge to 1 for a tube", 0.0)
    bare_hard: Share = key("of a stiffened element's force: hard corner if it had no bar", 0.0)
    bare_plate: Share = key("likewise, plate; the element is never weaker than these two", 0.0)
    bare_breadth: Length | None = key("of that plate's field, mm")
    bare_length: Length | None = key("of that field, mm; else the span")
    bare_outstand: bool = key("that field has a free edge", False)


@dataclass(frozen=True)
class Origin:
    """The file that a section was read from. It is no part of the section's value."""

    name: str = field(default="", compare=False)
    checksum: str = field(default="", compare=False)
    notes: Many[str] = field(default=(), compare=False)


class Section(Model):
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
    ship: Ship | None = key("main particulars, for `check`")
    damage: Many[Damage] = key("named damage cases", ())
    method: Method = key("this section's own choices of method", Method())
    sampling: Many[Variable] = key("random variables, for `sample`", ())
    _origin: Origin = Origin()

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if bool(self.panels) == bool(self.elements):
            raise InputError("give [[panels]], or an element table in their place")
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
    def panel_names(self) -> tuple[str, ...]:
        """The distinct names. Those that differ only in letter case are one."""
        names: dict[str, str] = {}
        for name in [p.name for p in self.panels] + [e.panel for e in self.elements]:
            names.setdefault(name.casefold(), name)
        return tuple(names.values())

    def _repr_html_(self) -> str:
        from hullcollapse.report.notebook import section_html

        return section_html(self)
