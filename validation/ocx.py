"""Write OCX models, for the tests and the benchmark. Lengths are given in mm."""

from collections.abc import Iterable, Sequence
from itertools import count, pairwise
from pathlib import Path
from xml.sax.saxutils import quoteattr

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.model.material import Material
from hullcollapse.model.profile import ANGLE, BULB, FLAT_BAR, ROUND, TEE
from hullcollapse.sections.layout.lines import Leg
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.layout.panels import mirrored

Point = Sequence[float]
_UNITS = {
    "Um": [("meter", "", 1)],
    "Ukg": [("gram", "k", 1)],
    "UMPa": [("newton", "", 1), ("meter", "m", -2)],
}


def element(name: str, /, *inner: str, **attributes: object) -> str:
    """Return an XML element in the OCX namespace."""
    written = "".join(f" {key}={quoteattr(str(value))}" for key, value in attributes.items())
    return f"<ocx:{name}{written}>{''.join(inner)}</ocx:{name}>\n"


def quantity(name: str, value: float, unit: str = "Um") -> str:
    """Return an element with a value and a unit. A length is converted from mm to m."""
    return element(name, numericvalue=f"{value / 1000 if unit == 'Um' else value:.10g}", unit=unit)


def sized(name: str, **sizes: float) -> str:
    """Return an element that contains one length for each keyword."""
    return element(name, *(quantity(key, size) for key, size in sizes.items()))


def at_x(x: float, point: complex) -> Point:
    """Return the point (x, y, z) for the section's point y + iz."""
    return x, point.real, point.imag


class Model:
    """A builder of OCX models, whose methods return XML in the form of the given version.

    `panel`, `web_frame`, `pillar`, `compartment` and `particulars` add theirs to the model instead.
    """

    def __init__(self, version: str = "3.1.0") -> None:
        self.version, self._old, self._new = version, version < "3", version >= "3.2"
        self.vessel, self._spaces, self._numbers = list[str](), list[str](), count()
        self._catalogues: dict[str, dict[str, str]] = {
            "Material": {},
            "XSection": {},
            "HoleShape": {},
        }

    def point(self, name: str, point: Point, **more: object) -> str:
        if not self._old:
            return element(
                name, coordinates=" ".join(f"{v / 1000:.10g}" for v in point), unit="Um", **more
            )
        axes = [quantity(axis, value) for axis, value in zip("XYZ", point, strict=True)]
        return element(
            name, *([element("Point3D", *axes)] if name == "ControlPoint" else axes), **more
        )

    def vector(self, name: str, vector: Point) -> str:
        if self._old:
            return element(name, **dict(zip("xyz", vector, strict=True)))
        return element(name, direction=" ".join(map(str, vector)))

    def line(self, start: Point, end: Point) -> str:
        return element("Line3D", self.point("StartPoint", start), self.point("EndPoint", end))

    def arc(self, *points: Point) -> str:
        names = ("StartPoint", "IntermediatePoint", "EndPoint")
        return element("CircumArc3D", *map(self.point, names, points))

    def nurbs(
        self, points: Sequence[Point], weights: Sequence[float], knots: Sequence[float]
    ) -> str:
        controls = (
            self.point("ControlPoint", p, weight=w) for p, w in zip(points, weights, strict=True)
        )
        return element(
            "NURBS3D",
            element("NURBSproperties", degree=len(knots) - len(points) - 1),
            element("KnotVector", value=" ".join(map(str, knots))),
            element("ControlPtList", *controls),
        )

    def polygon(self, *corners: Point) -> str:
        """Return a polygon as NAPA writes it: a cubic spline with a triple knot at each corner."""
        points = [
            [a + (b - a) * third / 3 for a, b in zip(start, end, strict=True)]
            for start, end in pairwise([*corners, corners[0]])
            for third in range(3)
        ]
        knots = [0, *(k for k in range(len(corners) + 1) for _ in range(3)), len(corners)]
        return self.nurbs([*points, corners[0]], [1] * (len(points) + 1), knots)

    def swept(self, legs: Sequence[Leg], aft: float, fore: float) -> str:
        """Return the outline of plating whose cross-section is constant from `aft` to `fore`."""
        start, end = legs[0].start, legs[-1].end
        if len(legs) == 1 and not legs[0].turn:
            return self.polygon(
                at_x(aft, start), at_x(aft, end), at_x(fore, end), at_x(fore, start)
            )
        butts = [
            self.arc(*(at_x(x, leg.point(share)) for share in (0, 0.5, 1)))
            if leg.turn
            else self.line(at_x(x, leg.start), at_x(x, leg.end))
            for leg in legs
            for x in (aft, fore)
        ]
        seams = [self.line(at_x(aft, point), at_x(fore, point)) for point in (start, end)]
        return element("CompositeCurve3D", *butts, *seams)

    def _catalogued(self, catalogue: str, kind: str, *inner: str, **attributes: object) -> str:
        """Add an entry to a catalogue unless it is already there, and return its id."""
        entries, key = self._catalogues[catalogue], repr((inner, attributes))
        if key not in entries:
            entries[key] = element(kind, *inner, id=f"{catalogue}{len(entries)}", **attributes)
        return f"{catalogue}{list(entries).index(key)}"

    def material(
        self, name: str = "A", stress: float = 235, modulus: float = 206e3, **more: str
    ) -> str:
        inner = quantity("YieldStress", stress, "UMPa"), quantity("YoungsModulus", modulus, "UMPa")
        return self._catalogued(
            "Material", "Steel" if self._new else "Material", *inner, name=name, **more
        )

    def alloy(self, name: str, welded: float, designation: str = "", **strengths: float) -> str:
        inner = (
            *(quantity(key, stress, "UMPa") for key, stress in strengths.items()),
            quantity("WeldedYieldStrength", welded, "UMPa"),
            quantity("YoungsModulus", 70e3, "UMPa"),
        )
        return self._catalogued(
            "Material", "Aluminium", *inner, name=name, alloyDesignation=designation
        )

    def profile(self, kind: str, **sizes: float) -> str:
        return self._catalogued(
            "XSection", "BarSection", sized(kind, **sizes), name=f"{kind} {min(sizes.values())}"
        )

    def hole(self, shape: str, origin: Point, first: Point, second: Point) -> str:
        axes = self.vector("PrimaryAxis", first), self.vector("SecondaryAxis", second)
        return element(
            "Hole2DContour",
            element("HoleRef", localRef=self._catalogued("HoleShape", "Hole2D", shape)),
            element("Transformation", self.point("Origin", origin), *axes),
        )

    def plate(self, contour: str, thickness: float, material: str | None = None) -> str:
        steel = element(
            "PlateMaterial", quantity("Thickness", thickness), localRef=material or self.material()
        )
        return element(
            "Plate", element("OuterContour", contour), steel, name=f"P{next(self._numbers)}"
        )

    def stiffener(
        self,
        start: Point,
        end: Point,
        profile: str,
        web: Point,
        *more: str,
        material: str | None = None,
        offset: float = 0.0,
        mass: float | None = None,
        kind: str = "Stiffener",
    ) -> str:
        weight = quantity("MouldedDryWeight" if self._new else "DryWeight", mass or 0, "Ukg")
        properties = element("MassProperties" if self._new else "PhysicalProperties", weight)
        return element(
            kind,
            properties if mass else "",
            element("TraceLine", element("CompositeCurve3D", self.line(start, end))),
            element("MaterialRef", localRef=material or self.material()),
            element("SectionRef", quantity("OffsetV", offset), localRef=profile),
            *more,
            element("Inclination", self.vector("WebDirection", web)),
            name=f"S{next(self._numbers)}",
        )

    def panel(
        self, name: str, plates: Iterable[str], stiffeners: Iterable[str] = (), *more: str
    ) -> None:
        parts = element("ComposedOf", *plates), element("StiffenedBy", *stiffeners)
        self.vessel.append(element("Panel", *parts, *more, name=name))

    def web_frame(self, x: float, *corners: complex) -> None:
        outline = self.polygon(*(at_x(x, corner) for corner in corners))
        self.panel(f"WEB {x:g}", [self.plate(outline, 10)])

    def pillar(self, foot: Point, head: Point) -> None:
        trace = element("TraceLine", element("CompositeCurve3D", self.line(foot, head)))
        self.vessel.append(element("Pillar", trace, name=f"PILLAR {next(self._numbers)}"))

    def compartment(
        self,
        name: str,
        purpose: str,
        corners: Sequence[complex],
        aft: float,
        fore: float,
        *more: str,
    ) -> None:
        outlines = [self.swept([Leg(a, b)], aft, fore) for a, b in pairwise([*corners, corners[0]])]
        outlines += [self.polygon(*(at_x(x, corner) for corner in corners)) for x in (aft, fore)]
        faces = (
            element("CompartmentFace", element("FaceBoundaryCurve", outline))
            for outline in outlines
        )
        self._spaces.append(
            element("Compartment", *faces, *more, name=name, compartmentPurpose=purpose)
        )

    def particulars(self, block: float, ship_type: str = "", **lengths: float) -> None:
        quantities = [quantity(key, length) for key, length in lengths.items()]
        given = element(
            "PrincipalParticulars", *quantities, quantity("BlockCoefficient", block, "U1")
        )
        self.vessel += [
            element("ClassificationData", given),
            element("ShipDesignation", shipType=ship_type),
        ]

    def write(self, path: Path) -> Path:
        units = "".join(
            f'<Unit xml:id="{name}"><RootUnits>'
            + "".join(
                f'<EnumeratedRootUnit unit="{unit}" powerNumerator="{power}"'
                + (f' prefix="{prefix}"' if prefix else "")
                + "/>"
                for unit, prefix, power in roots
            )
            + "</RootUnits></Unit>"
            for name, roots in _UNITS.items()
        )
        catalogues = (
            element(f"{k}Catalogue", *entries.values()) for k, entries in self._catalogues.items()
        )
        path.write_text(
            element(
                "ocxXML",
                element("Vessel", *self.vessel, element("Arrangement", *self._spaces), name="Hull"),
                element("ClassCatalogue", *catalogues),
                f"<UnitsML><UnitSet>{units}</UnitSet></UnitsML>",
                schemaVersion=self.version,
                **{"xmlns:ocx": f"urn:ocx:{self.version}"},
            ),
            encoding="utf-8",
        )
        return path


def extruded(section: hc.Section, bays: int, version: str = "3.1.0", block: int = 2) -> Model:
    """Extrude a section from x = 0, with a web frame at every span.

    Each group of `block` bays has separate panels.
    """
    model, layout, span = Model(version), Structure(section).geometry.layout, section.span or 0.0
    layout = mirrored(layout) if section.symmetric else layout
    ends = [point for leg, _ in layout.plating for point in (leg.start, leg.end)]
    reach = 2 * max(map(abs, ends))
    for bay in range(bays + 1):
        model.web_frame(
            bay * span, *(reach * corner for corner in (1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j))
        )

    def steel(name: str | float, material: Material) -> str:
        return model.material(str(name), material.yield_stress, material.modulus)

    for aft in (bay * span for bay in range(0, bays, block)):
        fore = min(aft + block * span, bays * span)
        for panel in section.panels:
            plates = [
                model.plate(
                    model.swept([leg], aft, fore),
                    plating.thickness,
                    steel(plating.material_name, plating.material),
                )
                for leg, plating in layout.plating
                if plating.panel is panel and not plating.opening
            ]
            stiffeners = [
                model.stiffener(
                    at_x(aft, stiffener.root),
                    at_x(fore, stiffener.root),
                    _profile(model, stiffener),
                    at_x(0, stiffener.web),
                    material=steel(stiffener.material_name, stiffener.material),
                )
                for stiffener in layout.stiffeners
                if stiffener.panel is panel and stiffener.continuous
            ]
            model.panel(panel.name, plates, stiffeners)
    return model


def _profile(model: Model, stiffener: Stiffener) -> str:
    profile = stiffener.profile
    height = profile.height
    if profile.shape == FLAT_BAR:
        return model.profile("FlatBar", Height=height, Width=profile.web_thickness)
    if profile.shape == BULB:
        return model.profile("BulbFlat", Height=height, WebThickness=profile.web_thickness)
    if profile.solid:
        return model.profile("RoundBar" if profile.shape == ROUND else "SquareBar", Height=height)
    return model.profile(
        {TEE: "TBar", ANGLE: "LBar"}.get(profile.shape, "UBar"),
        Height=height,
        Width=profile.flange_width,
        WebThickness=profile.web_thickness,
        FlangeThickness=profile.flange_thickness,
    )
