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
    own = "".join(f" {key}={quoteattr(str(value))}" for key, value in attributes.items())
    return f"<ocx:{name}{own}>{''.join(inner)}</ocx:{name}>\n"


def quantity(name: str, value: float, unit: str = "Um") -> str:
    return element(name, numericvalue=f"{value / 1000 if unit == 'Um' else value:.10g}", unit=unit)


def sized(name: str, **sizes: float) -> str:
    return element(name, *(quantity(key, size) for key, size in sizes.items()))


def at_x(x: float, point: complex) -> Point:
    return x, point.real, point.imag


class Model:
    """Its methods give XML as the version has it; `panel` and `compartment` also keep theirs."""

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
        """As NAPA writes one: a cubic, with a triple knot at each corner."""
        points = [
            [a + (b - a) * third / 3 for a, b in zip(start, end, strict=True)]
            for start, end in pairwise([*corners, corners[0]])
            for third in range(3)
        ]
        knots = [0, *(k for k in range(len(corners) + 1) for _ in range(3)), len(corners)]
        return self.nurbs([*points, corners[0]], [1] * (len(points) + 1), knots)

    def swept(self, legs: Sequence[Leg], aft: float, fore: float) -> str:
        """The outline of plating that has one shape from aft to fore."""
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

    def _kept(self, catalogue: str, kind: str, *inner: str, **attributes: object) -> str:
        """Gives its id."""
        own, key = self._catalogues[catalogue], repr((inner, attributes))
        if key not in own:
            own[key] = element(kind, *inner, id=f"{catalogue}{len(own)}", **attributes)
        return f"{catalogue}{list(own).index(key)}"

    def material(
        self, name: str = "A", stress: float = 235, modulus: float = 206e3, **more: str
    ) -> str:
        inner = quantity("YieldStress", stress, "UMPa"), quantity("YoungsModulus", modulus, "UMPa")
        return self._kept(
            "Material", "Steel" if self._new else "Material", *inner, name=name, **more
        )

    def alloy(self, name: str, welded: float) -> str:
        inner = (
            quantity("WeldedYieldStrength", welded, "UMPa"),
            quantity("YoungsModulus", 70e3, "UMPa"),
        )
        return self._kept("Material", "Aluminium", *inner, name=name)

    def profile(self, kind: str, **sizes: float) -> str:
        return self._kept(
            "XSection", "BarSection", sized(kind, **sizes), name=f"{kind} {min(sizes.values())}"
        )

    def hole(self, shape: str, origin: Point, first: Point, second: Point) -> str:
        axes = self.vector("PrimaryAxis", first), self.vector("SecondaryAxis", second)
        return element(
            "Hole2DContour",
            element("HoleRef", localRef=self._kept("HoleShape", "Hole2D", shape)),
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
        return element(
            kind,
            element("MassProperties" if self._new else "PhysicalProperties", weight) * bool(mass),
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
        faces = (element("CompartmentFace", element("FaceBoundaryCurve", one)) for one in outlines)
        self._spaces.append(
            element("Compartment", *faces, *more, name=name, compartmentPurpose=purpose)
        )

    def particulars(self, block: float, ship_type: str = "", **lengths: float) -> None:
        own = [quantity(key, length) for key, length in lengths.items()]
        given = element("PrincipalParticulars", *own, quantity("BlockCoefficient", block, "U1"))
        self.vessel += [
            element("ClassificationData", given),
            element("ShipDesignation", shipType=ship_type),
        ]

    def write(self, path: Path) -> Path:
        units = "".join(
            f'<Unit xml:id="{name}"><RootUnits>'
            + "".join(
                f'<EnumeratedRootUnit unit="{unit}" powerNumerator="{power}"'
                + f' prefix="{prefix}"' * bool(prefix)
                + "/>"
                for unit, prefix, power in roots
            )
            + "</RootUnits></Unit>"
            for name, roots in _UNITS.items()
        )
        catalogues = (
            element(f"{k}Catalogue", *own.values()) for k, own in self._catalogues.items()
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
    """The section drawn out from x = 0, with a web frame at each of its spans. Each block of so
    many bays has panels of its own."""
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
                    one.thickness,
                    steel(one.material_name, one.material),
                )
                for leg, one in layout.plating
                if one.panel is panel and not one.opening
            ]
            bars = [
                model.stiffener(
                    at_x(aft, one.root),
                    at_x(fore, one.root),
                    _profile(model, one),
                    at_x(0, one.web),
                    material=steel(one.material_name, one.material),
                )
                for one in layout.stiffeners
                if one.panel is panel and one.continuous
            ]
            model.panel(panel.name, plates, bars)
    return model


def _profile(model: Model, bar: Stiffener) -> str:
    own = bar.profile
    height = own.height
    if own.shape == FLAT_BAR:
        return model.profile("FlatBar", Height=height, Width=own.web_thickness)
    if own.shape == BULB:
        return model.profile("BulbFlat", Height=height, WebThickness=own.web_thickness)
    if own.solid:
        return model.profile("RoundBar" if own.shape == ROUND else "SquareBar", Height=height)
    return model.profile(
        {TEE: "TBar", ANGLE: "LBar"}.get(own.shape, "UBar"),
        Height=height,
        Width=own.flange_width,
        WebThickness=own.web_thickness,
        FlangeThickness=own.flange_thickness,
    )
