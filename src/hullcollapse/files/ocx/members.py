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
    Element,
    OcxDocument,
    attribute,
    child,
    children,
    descendants,
    error_at,
    is_true,
    name_of,
    required,
    tag,
)
from hullcollapse.files.ocx.geometry.contours import Contour
from hullcollapse.files.ocx.geometry.curves import curves
from hullcollapse.files.ocx.geometry.holes import Holes, outline
from hullcollapse.files.ocx.geometry.surfaces import PlateSurfaces, Surfaces
from hullcollapse.files.ocx.geometry.trimming import Certainty, Clues, plate_lines
from hullcollapse.utilities.arrays import Floats

_NO_STRENGTH = ("Bracket", "Pillar")
# A pillar that leans by more than 30° is a brace.
_UPRIGHT = math.cos(math.radians(30))


@dataclass(eq=False)
class OcxPanel:
    """A panel of the model. A plate or a stiffener that is in no panel forms a panel by itself."""

    element: Element
    document: OcxDocument
    plates: list["OcxPlate"] = field(default_factory=list)

    @cached_property
    def name(self) -> str:
        return name_of(self.element) or f"line {self.element.sourceline}"

    @cached_property
    def holes(self) -> Holes:
        """The openings that cut through all plates of the panel."""
        return Holes(self.document, self.element if tag(self.element) == "Panel" else None)

    @cached_property
    def geometry(self) -> Element | None:
        return child(self.element, "UnboundedGeometry")

    @property
    def is_hatch_cover(self) -> bool:
        return (attribute(self.element, "functionType") or "").upper().startswith("HATCH_COVER")


@dataclass(eq=False)
class OcxPlate:
    """A plate of the model, with its outline."""

    element: Element
    panel: OcxPanel
    contour: Contour

    @cached_property
    def holes(self) -> Holes:
        """The openings of this plate alone, in addition to those of its panel."""
        return Holes(self.panel.document, self.element)


@dataclass(eq=False)
class OcxStiffener:
    """A stiffener or a face plate of the model, along one continuous `trace` line."""

    element: Element
    panel: OcxPanel
    trace: Floats

    def __post_init__(self) -> None:
        points = self.trace.tolist()
        # The aft end, then the fore end.
        self.ends: list[list[float]] = [min(points), max(points)]
        self.reach = self.ends[0][0], self.ends[1][0]
        # `run` is measured along the ship, and `length` along the trace line.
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
        """The Inclination elements and their positions. A missing position is infinite."""
        given = list(children(self.element, "Inclination")) or [
            required(self.element, "Inclination")
        ]
        places = (child(inclination, "Position") for inclination in given)
        point = self.panel.document.point
        return given, np.array([[np.inf] * 3 if p is None else point(p) for p in places])

    @cached_property
    def sniped(self) -> list[bool]:
        """Whether the start and the end of the trace line are sniped."""
        ends = (child(self.element, f"EndCutEnd{number}") for number in (1, 2))
        return [end is not None and is_true(end, "sniped") for end in ends]


class Extent(NamedTuple):
    """A member that is only reported, with its range of x and its name or error message."""

    low: float
    high: float
    label: str


class OcxMembers:
    """All members of a model.

    `left_out` lists the brackets, pillars and panels without plates, by kind. `unreadable` lists
    the members that could not be read. `pillar_heads` has the upper end of each upright pillar.
    """

    def __init__(self, document: OcxDocument) -> None:
        self.document, self._surfaces = document, Surfaces(document)
        self.plates: list[OcxPlate] = []
        self.stiffeners: list[OcxStiffener] = []
        self.unreadable: list[Extent] = []
        self.pillar_heads: list[list[float]] = []
        self.left_out: dict[str, list[Extent]] = {kind: [] for kind in (*_NO_STRENGTH, "Panel")}
        vessels = list(children(document.root, "Vessel"))
        if len(vessels) != 1:
            raise InputError(f"contains {len(vessels) or 'no'} vessels; export exactly one")
        self.vessel = vessels[0]
        for element in children(self.vessel, "Panel", "Plate", "Stiffener", *_NO_STRENGTH):
            self._add(element)

    def _add(self, element: Element) -> None:
        panel = OcxPanel(element, self.document)
        groups = children(element, "ComposedOf", "StiffenedBy")
        parts = (
            [part for group in groups for part in children(group)]
            if tag(element) == "Panel"
            else [element]
        )
        if tag(element) == "Panel" and not any(tag(part) == "Plate" for part in parts):
            self._pass_over(element)
        for part in parts:
            if tag(part) == "Plate":
                self._read(part, partial(self._plate, part, panel))
            elif tag(part) in ("Stiffener", "EdgeReinforcement"):
                self._read(part, partial(self._stiffener, part, panel))
            elif tag(part) in _NO_STRENGTH:
                self._pass_over(part)
                if tag(part) == "Pillar":
                    self._pillar(part)

    def _read(self, element: Element, read: Callable[[], None]) -> None:
        """Read a member. An error is stored, because it matters only to a cut that meets it."""
        try:
            read()
        except InputError as error:
            self.document.refuse_if_too_detailed()
            self.unreadable.append(Extent(*self._x_range(element), str(error)))

    def _plate(self, element: Element, panel: OcxPanel) -> None:
        contours = list(children(element, "OuterContour")) or [required(element, "OuterContour")]
        lines = [line for contour in contours for line in curves(self.document, contour)]
        if any(_is_open(line) for line in lines):
            raise error_at(contours[0], "its outline does not close")
        self.plates.append(plate := OcxPlate(element, panel, Contour(lines)))
        panel.plates.append(plate)

    def _stiffener(self, element: Element, panel: OcxPanel) -> None:
        lines = [
            line
            for trace in children(element, "TraceLine")
            for line in curves(self.document, trace)
        ]
        if not lines:
            edges = children(element, "EdgeCurveRef", "HoleContourRef")
            found = (self.document.follow(reference, "curve") for reference in edges)
            lines = [line for curve in found for line in outline(self.document, curve)]
        if not lines:
            raise error_at(element, f"{tag(element)} has no TraceLine")
        self.stiffeners += [OcxStiffener(element, panel, line) for line in lines]

    def _pillar(self, element: Element) -> None:
        # A pillar that cannot be read supports nothing, which is conservative.
        with suppress(InputError):
            for line in curves(self.document, required(element, "TraceLine")):
                foot, head = sorted((line[0].tolist(), line[-1].tolist()), key=lambda end: end[2])
                if head[2] - foot[2] > _UPRIGHT * math.dist(foot, head):
                    self.pillar_heads.append(head)

    def _pass_over(self, element: Element) -> None:
        self.left_out[tag(element)].append(Extent(*self._x_range(element), name_of(element)))

    def _x_range(self, element: Element) -> tuple[float, float]:
        """Return a member's range of x from its points. It is unlimited if one cannot be read."""
        xs = []
        for part in children(element, "OuterContour", "TraceLine"):
            for point in descendants(part, "StartPoint", "EndPoint", "ControlPoint", "Point3D"):
                try:
                    xs.append(self.document.point(point)[0])
                except InputError:
                    return -np.inf, np.inf
        return (min(xs), max(xs)) if len(xs) > 1 else (-np.inf, np.inf)

    def cut(self, plate: OcxPlate, x: float) -> tuple[list[Points], Certainty]:
        """Return the lines in which the plate meets the cut at x, and how well they are known."""
        contour, clues = plate.contour, partial(self._clues, plate)
        surfaces, complete, shifted, lost = self._surfaces_of(plate)
        flat = all(tag(surface) == "Plane3D" for surface in surfaces)
        outline_suffices = not surfaces or (contour.exact and (flat or not complete))
        if outline_suffices and not lost:
            return plate_lines(contour, None, x, clues)
        if not (outline_suffices or shifted):
            with suppress(InputError):
                return plate_lines(contour, self._surfaces.trace(surfaces, x), x, clues)
        # The surface cannot be used, so the outline replaces it. The import log reports this.
        lines, certainty = plate_lines(contour, None, x, clues)
        return lines, Certainty.ESTIMATED if lines else certainty

    def _surfaces_of(self, plate: OcxPlate) -> PlateSurfaces:
        geometry = child(plate.element, "UnboundedGeometry")
        geometry = plate.panel.geometry if geometry is None else geometry
        return PlateSurfaces() if geometry is None else self._surfaces.of(geometry)

    def _clues(self, plate: OcxPlate) -> Clues:
        on_plate = child(plate.element, "PointOnSurface")
        if on_plate is None and len(plate.panel.plates) == 1:
            on_plate = child(plate.panel.element, "PointOnSurface")
        centre = next(descendants(plate.element, "CenterOfGravity", "MouldedCenterOfGravity"), None)
        points = (on_plate, centre)
        return Clues(*(None if p is None else np.array(self.document.point(p)) for p in points))

    @cached_property
    def _domed(self) -> list[OcxPlate]:
        """The plates that may reach farther along the ship than their outlines do."""
        kinds = (
            (plate, list(map(tag, self._surfaces_of(plate).surfaces))) for plate in self.plates
        )
        return [plate for plate, found in kinds if found in (["Sphere3D"], ["Cone3D"])]

    def domes_beyond_outline(self, x: float) -> list[OcxPlate]:
        """Return the plates that meet x although their outlines do not, as a dished end may."""
        return [p for p in self._domed if not p.contour.meets(x) and self.cut(p, x)[0]]

    def lines(self, plates: list[OcxPlate], x: float) -> list[Points]:
        """Return the lines in which the longitudinal plates meet x, from their outlines alone."""
        met = (plate.contour for plate in plates if plate.contour.meets(x))
        return [line for contour in met if not contour.is_transverse for line in contour.cut(x)]


def _is_open(line: Floats) -> bool:
    """Return whether an outline fails to close. A small gap is a rounding error, and is bridged."""
    gap = math.dist(line[0], line[-1])
    return gap > 10 and gap > 0.02 * math.hypot(*np.ptp(line, axis=0))
