"""Find a model's compartments at a cut, and the kind of space that each one is."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

import shapely

from hullcollapse.errors import InputError
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.tracing import TracedCompartment
from hullcollapse.files.ocx.document import (
    Element,
    OcxDocument,
    attribute,
    child,
    children,
    descendants,
    name_of,
    required,
)
from hullcollapse.files.ocx.geometry.contours import Contour
from hullcollapse.files.ocx.geometry.curves import curves
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType

# Patterns that are searched for in a compartment's purpose, as OCX 2.8 and 3.1 write it. The first
# match gives the kind of space.
_PURPOSES = (
    ("ballast|heeling|trimming|stability", "ballast"),
    ("fresh", "fresh-water"),
    ("fuel|lube|settling", "fuel"),
    ("void|cofferdam|duct_keel|stool", "void"),
    ("cabin|berthing|habitable|lounge|medical|wheelhouse|control", "accommodation"),
    ("machinery|room|passage|access|trunk|tunnel|forecastle|poop|locker", "dry-space"),
)
_LIQUIDS = (
    ("ballast|salt", "ballast"),
    ("fresh", "fresh-water"),
    ("fuel|lubric|sludge", "fuel"),
    ("oil|asphalt", "cargo-oil"),
)
# The purposes that show whether oil is cargo or is for the ship's use.
_OF_OILS = (("cargo", "cargo-oil"), ("fuel|lube|settling", "fuel"))
_CARGO = {"tanker": "cargo-oil", "bulk-carrier": "dry-bulk", "container": "container-hold"}
# Faces within this distance of each other, in mm, close an outline.
_APART = 30.0

_GUESSED = FindingType(
    "assumed-contents",
    NOTE,
    "the contents of `count` compartments are not known, and the kind `name` was assumed",
    "The model gives no recognised contents for the compartments {names:8}, so the kind {name} "
    "was assumed.",
)
_BUNKERS = FindingType(
    "assumed-bunkers",
    NOTE,
    "`count` tanks of a tanker contain fuel or lubricating oil, and were assumed not to be cargo "
    "tanks",
    "The tanks {names:8} contain fuel or lubricating oil and are not marked as cargo tanks, so "
    "they were given the kind fuel. If that oil is cargo, change their kind to cargo-oil.",
)
_UNKNOWN = FindingType(
    "left-out-compartments",
    WARNING,
    "`count` compartments could not be located, or have no known purpose",
    "The compartments {names:8} {why}, so they were left out.",
    "If the cut passes through them, their corrosion additions are missing. Add them to the "
    "section's `compartments`.",
)


class Compartments:
    def __init__(self, document: OcxDocument, vessel: Element) -> None:
        self._document = document
        groups = children(vessel, "Arrangement")
        self._all = [
            compartment
            for group in groups
            for compartment in descendants(group, "Compartment", "PhysicalSpace")
        ]

    @cached_property
    def _faces(self) -> dict[Element, list[Contour]]:
        """The faces of each compartment whose faces can be read."""
        found = {}
        for compartment in self._all:
            bounds = (
                required(face, "FaceBoundaryCurve")
                for face in children(compartment, "CompartmentFace")
            )
            with suppress(InputError):
                found[compartment] = [
                    Contour(curves(self._document, boundary)) for boundary in bounds
                ]
        return {compartment: faces for compartment, faces in found.items() if faces}

    def at(self, x: float, ship_type: str | None) -> tuple[list[TracedCompartment], list[Finding]]:
        """Return the compartments that the cut at x passes through, and the findings on them."""
        spaces, guessed, bunkers = [], dict[str, list[str]](), []
        lost = {
            "have no faces that can be read": [
                name_of(compartment) for compartment in self._all if compartment not in self._faces
            ]
        }
        for compartment, faces in self._faces.items():
            lines = [line for face in faces if face.meets(x) for line in face.cut(x)]
            if not lines:
                continue
            name, (kind, stated) = (
                name_of(compartment) or "compartment",
                _kind(compartment, ship_type),
            )
            shapes = list(_enclosed(lines))
            if not shapes or not kind:
                why = "have no known purpose" if shapes else "have faces that do not close"
                lost.setdefault(why, []).append(name)
                continue
            spaces += [TracedCompartment(name, kind, shape) for shape in shapes]
            if not stated:
                guessed.setdefault(kind, []).append(name)
            elif (
                kind == "fuel"
                and ship_type == "tanker"
                and not _first(_OF_OILS, _purpose(compartment))
            ):
                bunkers.append(name)
        findings = [
            _UNKNOWN(count=len(names), names=names, why=why) for why, names in lost.items() if names
        ]
        if bunkers:
            findings.append(_BUNKERS(count=len(bunkers), names=bunkers))
        return spaces, findings + [
            _GUESSED(count=len(names), names=names, name=kind) for kind, names in guessed.items()
        ]


def _enclosed(lines: list[polylines.Points]) -> Iterator[shapely.Polygon]:
    """Yield the areas that the lines enclose, bridging small gaps between them."""
    for band in shapely.get_parts(
        shapely.union_all(shapely.buffer(polylines.shapes(lines), _APART))
    ):
        if len(band.interiors):
            yield shapely.Polygon(band.exterior).buffer(-_APART)


def _purpose(compartment: Element) -> str:
    return (attribute(compartment, "compartmentPurpose") or "").lower()


def _kind(compartment: Element, ship_type: str | None) -> tuple[str | None, bool]:
    """Return the kind of space, or None if it is unknown, and whether the model states it."""
    purpose = _purpose(compartment)
    liquid, unit = (child(compartment, f"{name}Cargo") for name in ("Liquid", "Unit"))
    contents = "" if liquid is None else attribute(liquid, "liquidCargoType") or ""
    if kind := _first(_LIQUIDS, contents):
        is_oil = kind in ("fuel", "cargo-oil")
        return (is_oil and _first(_OF_OILS, purpose)) or kind, True
    if kind := _first(_PURPOSES, purpose):
        return kind, True
    if child(compartment, "BulkCargo") is not None:
        return "dry-bulk", True
    if unit is not None:
        boxes = attribute(unit, "unitCargoType") == "container"
        return "container-hold" if boxes else "dry-space", True
    if "cargo" in purpose:
        return "cargo-oil" if liquid is not None else _CARGO.get(ship_type or ""), False
    if contents not in ("", "unspecified", "sullage"):
        # The schema's other liquids, from acid to wine, are all cargoes.
        return "cargo-oil", False
    return "ballast" if "tank" in purpose else None, False


def _first(kinds: tuple[tuple[str, str], ...], text: str | None) -> str | None:
    return next((kind for words, kind in kinds if re.search(words, (text or "").lower())), None)
