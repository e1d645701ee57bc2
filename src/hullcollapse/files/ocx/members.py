"""A model's panels, plates and stiffeners, with the curves that bound them."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import pairwise, starmap
from typing import NamedTuple

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.ocx.document import (
    Document,
    Element,
    attribute,
    child,
    children,
    descendants,
    fault,
    flag,
    name_of,
    needed,
    tag,
)
from hullcollapse.files.ocx.geometry.contours import Contour
from hullcollapse.files.ocx.geometry.curves import curves
from hullcollapse.files.ocx.geometry.holes import Holes, outline
from hullcollapse.files.ocx.geometry.surfaces import Listed, Surfaces
from hullcollapse.files.ocx.geometry.trimming import Basis, Clues, plate_lines
from hullcollapse.utilities.arrays import Floats

_NO_STRENGTH = ("Bracket", "Pillar")


@dataclass(eq=False)
class Panel:
    """A plate or a stiffener that belongs to none is a panel of its own."""

    element: Element
    document: Document
    plates: list["Plate"] = field(default_factory=list)

    @cached_property
    def name(self) -> str:
        return name_of(self.element) or f"line {self.element.sourceline}"

    @cached_property
    def holes(self) -> Holes:
        """Those that cut all of its plates."""
        return Holes(self.document, self.element if tag(self.element) == "Panel" else None)

    @cached_property
    def geometry(self) -> Element | None:
        return child(self.element, "UnboundedGeometry")

    @property
    def is_hatch_cover(self) -> bool:
        return (attribute(self.element, "functionType") or "").upper().startswith("HATCH_COVER")


@dataclass(eq=False)
class Plate:
    element: Element
    panel: Panel
    contour: Contour

    @cached_property
    def holes(self) -> Holes:
        """Its own, besides its panel's."""
        return Holes(self.panel.document, self.element)


@dataclass(eq=False)
class Stiffener:
    """One line of a stiffener or of a face plate."""

    element: Element
    panel: Panel
    trace: Floats

    def __post_init__(self) -> None:
        points = self.trace.tolist()
        # Aft, then fore.
        self.ends: list[list[float]] = [min(points), max(points)]
        self.reach = self.ends[0][0], self.ends[1][0]
        # Along the ship, and along itself.
        self.run = self.reach[1] - self.reach[0]
        self.length = sum(starmap(math.dist, pairwise(points)))

    @property
    def on_edge(self) -> bool:
        return tag(self.element) == "EdgeReinforcement"

    @cached_property
    def holes(self) -> Holes:
        return Holes(self.panel.document, self.element)

    @cached_property
    def inclinations(self) -> tuple[list[Element], Floats]:
        """And their positions. One that states none lies at infinity."""
        given = list(children(self.element, "Inclination")) or [needed(self.element, "Inclination")]
        places = (child(inclination, "Position") for inclination in given)
        point = self.panel.document.point
        return given, np.array([[np.inf] * 3 if p is None else point(p) for p in places])

    @cached_property
    def sniped(self) -> list[bool]:
        ends = (child(self.element, f"EndCutEnd{number}") for number in (1, 2))
        return [end is not None and flag(end, "sniped") for end in ends]


class Extent(NamedTuple):
    """Something that is only told of, and the x that it lies between."""

    low: float
    high: float
    what: str


class Members:
    """`passed_over` holds the brackets, pillars and panels without plates, by kind; and `faults`
    the members that could not be read."""

    def __init__(self, document: Document) -> None:
        self.document, self._surfaces = document, Surfaces(document)
        self.plates: list[Plate] = []
        self.stiffeners: list[Stiffener] = []
        self.faults: list[Extent] = []
        self.passed_over: dict[str, list[Extent]] = {kind: [] for kind in (*_NO_STRENGTH, "Panel")}
        vessels = list(children(document.root, "Vessel"))
        if len(vessels) != 1:
            raise InputError(f"holds {len(vessels) or 'no'} vessels; export the structure of one")
        self.vessel = vessels[0]
        for element in children(self.vessel, "Panel", "Plate", "Stiffener", *_NO_STRENGTH):
            self._add(element)

    def _add(self, element: Element) -> None:
        panel = Panel(element, self.document)
        groups = children(element, "ComposedOf", "StiffenedBy")
        parts = (
            [one for own in groups for one in children(own)]
            if tag(element) == "Panel"
            else [element]
        )
        if tag(element) == "Panel" and not any(tag(one) == "Plate" for one in parts):
            self._pass_over(element)
        for part in parts:
            if tag(part) == "Plate":
                self._read(part, partial(self._plate, part, panel))
            elif tag(part) in ("Stiffener", "EdgeReinforcement"):
                self._read(part, partial(self._stiffener, part, panel))
            elif tag(part) in _NO_STRENGTH:
                self._pass_over(part)

    def _read(self, element: Element, read: Callable[[], None]) -> None:
        """A fault matters only to a cut that may meet the member."""
        try:
            read()
        except InputError as error:
            self.document.refuse_if_too_detailed()
            self.faults.append(Extent(*self._roughly(element), str(error)))

    def _plate(self, element: Element, panel: Panel) -> None:
        contours = list(children(element, "OuterContour")) or [needed(element, "OuterContour")]
        lines = [line for one in contours for line in curves(self.document, one)]
        if any(_is_open(line) for line in lines):
            raise fault(contours[0], "its outline does not close")
        self.plates.append(plate := Plate(element, panel, Contour(lines)))
        panel.plates.append(plate)

    def _stiffener(self, element: Element, panel: Panel) -> None:
        lines = [
            line for one in children(element, "TraceLine") for line in curves(self.document, one)
        ]
        if not lines:
            edges = children(element, "EdgeCurveRef", "HoleContourRef")
            found = (self.document.follow(one, "curve") for one in edges)
            lines = [line for one in found for line in outline(self.document, one)]
        if not lines:
            raise fault(element, f"{tag(element)} has no TraceLine")
        self.stiffeners += [Stiffener(element, panel, line) for line in lines]

    def _pass_over(self, element: Element) -> None:
        self.passed_over[tag(element)].append(Extent(*self._roughly(element), name_of(element)))

    def _roughly(self, element: Element) -> tuple[float, float]:
        """By its points. If one cannot be read, it may lie anywhere."""
        xs = []
        for part in children(element, "OuterContour", "TraceLine"):
            for point in descendants(part, "StartPoint", "EndPoint", "ControlPoint", "Point3D"):
                try:
                    xs.append(self.document.point(point)[0])
                except InputError:
                    return -np.inf, np.inf
        return (min(xs), max(xs)) if len(xs) > 1 else (-np.inf, np.inf)

    def cut(self, plate: Plate, x: float) -> tuple[list[Points], Basis]:
        """The lines in which the plate meets x, and what their shape rests on."""
        contour, clues = plate.contour, partial(self._clues, plate)
        surfaces, complete, shifted, lost = self._surfaces_of(plate)
        flat = all(tag(surface) == "Plane3D" for surface in surfaces)
        outline_suffices = not surfaces or (contour.exact and (flat or not complete))
        if outline_suffices and not lost:
            return plate_lines(contour, None, x, clues)
        if not (outline_suffices or shifted):
            with suppress(InputError):
                return plate_lines(contour, self._surfaces.trace(surfaces, x), x, clues)
        # The outline stands in for a surface that cannot be followed, and the account says so.
        lines, basis = plate_lines(contour, None, x, clues)
        return lines, Basis.ESTIMATED if lines else basis

    def _surfaces_of(self, plate: Plate) -> Listed:
        geometry = child(plate.element, "UnboundedGeometry")
        geometry = plate.panel.geometry if geometry is None else geometry
        return Listed() if geometry is None else self._surfaces.of(geometry)

    def _clues(self, plate: Plate) -> Clues:
        on_plate = child(plate.element, "PointOnSurface")
        if on_plate is None and len(plate.panel.plates) == 1:
            on_plate = child(plate.panel.element, "PointOnSurface")
        centre = next(descendants(plate.element, "CenterOfGravity", "MouldedCenterOfGravity"), None)
        points = (on_plate, centre)
        return Clues(*(None if p is None else np.array(self.document.point(p)) for p in points))

    @cached_property
    def _domed(self) -> list[Plate]:
        """The plates that may reach farther along the ship than their outlines do."""
        kinds = (
            (plate, list(map(tag, self._surfaces_of(plate).surfaces))) for plate in self.plates
        )
        return [plate for plate, found in kinds if found in (["Sphere3D"], ["Cone3D"])]

    def domes_beyond_outline(self, x: float) -> list[Plate]:
        """Those that meet x although their outlines do not, as the dished end of a tank may."""
        return [p for p in self._domed if not p.contour.meets(x) and self.cut(p, x)[0]]

    def lines(self, plates: list[Plate], x: float) -> list[Points]:
        """Of those that run along the ship, by their outlines alone."""
        met = (one.contour for one in plates if one.contour.meets(x))
        return [line for own in met if not own.across for line in own.cut(x)]


def _is_open(line: Floats) -> bool:
    """A small gap is a slip of rounding, and is bridged."""
    gap = math.dist(line[0], line[-1])
    return gap > 10 and gap > 0.02 * math.hypot(*np.ptp(line, axis=0))
