"""A model's compartments at a cut, and the kind of space that each is."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

import shapely

from hullcollapse.errors import InputError
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.tracing import Space
from hullcollapse.files.ocx.document import (
    Document,
    Element,
    attribute,
    child,
    children,
    descendants,
    name_of,
    needed,
)
from hullcollapse.files.ocx.geometry.contours import Contour
from hullcollapse.files.ocx.geometry.curves import curves
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType

# Each is sought in the compartment's purpose, as 2.8 and 3.1 write it. The first that fits counts.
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
# The purposes that say whether oil is a cargo or is the ship's own.
_OF_OILS = (("cargo", "cargo-oil"), ("fuel|lube|settling", "fuel"))
_CARGO = {"tanker": "cargo-oil", "bulk-carrier": "dry-bulk", "container": "container-hold"}
# In mm: faces this near close an outline.
_APART = 30.0

_GUESSED = FindingType(
    "assumed-contents",
    NOTE,
    "`count` compartments do not say what they hold, and were taken as of the kind `name`",
    "The compartments {names:8} name no contents that we know, and were taken as {name}.",
)
_BUNKERS = FindingType(
    "assumed-bunkers",
    NOTE,
    "`count` tanks of a tanker hold fuel or lubricating oil, and were not taken as cargo tanks",
    "The tanks {names:8} hold fuel or lubricating oil, and are not called cargo tanks, so they "
    "were taken as fuel. If that oil is a cargo, make their kind cargo-oil.",
)
_UNKNOWN = FindingType(
    "left-out-compartments",
    WARNING,
    "`count` compartments could not be placed, or have no known purpose",
    "The compartments {names:8} {why}.",
    "Mark those that the cut meets in `compartments`, or their corrosion additions are missing.",
)


class Compartments:
    def __init__(self, document: Document, vessel: Element) -> None:
        self._document = document
        groups = children(vessel, "Arrangement")
        self._all = [
            one for own in groups for one in descendants(own, "Compartment", "PhysicalSpace")
        ]

    @cached_property
    def _faces(self) -> dict[Element, list[Contour]]:
        """Of those whose faces can be read."""
        found = {}
        for one in self._all:
            bounds = (
                needed(face, "FaceBoundaryCurve") for face in children(one, "CompartmentFace")
            )
            with suppress(InputError):
                found[one] = [Contour(curves(self._document, own)) for own in bounds]
        return {one: faces for one, faces in found.items() if faces}

    def at(self, x: float, ship_type: str | None) -> tuple[list[Space], list[Finding]]:
        spaces, guessed, bunkers = [], dict[str, list[str]](), []
        lost = {
            "have no faces that can be read": [
                name_of(c) for c in self._all if c not in self._faces
            ]
        }
        for one, faces in self._faces.items():
            lines = [line for face in faces if face.meets(x) for line in face.cut(x)]
            if not lines:
                continue
            name, (kind, stated) = name_of(one) or "compartment", _kind(one, ship_type)
            shapes = list(_enclosed(lines))
            if not shapes or not kind:
                why = "have no known purpose" if shapes else "have faces that do not close"
                lost.setdefault(why, []).append(name)
                continue
            spaces += [Space(name, kind, shape) for shape in shapes]
            if not stated:
                guessed.setdefault(kind, []).append(name)
            elif kind == "fuel" and ship_type == "tanker" and not _first(_OF_OILS, _purpose(one)):
                bunkers.append(name)
        told = [_UNKNOWN(count=len(own), names=own, why=why) for why, own in lost.items() if own]
        if bunkers:
            told.append(_BUNKERS(count=len(bunkers), names=bunkers))
        return spaces, told + [_GUESSED(count=len(v), names=v, name=k) for k, v in guessed.items()]


def _enclosed(lines: list[polylines.Points]) -> Iterator[shapely.Polygon]:
    for band in shapely.get_parts(
        shapely.union_all(shapely.buffer(polylines.shapes(lines), _APART))
    ):
        if len(band.interiors):
            yield shapely.Polygon(band.exterior).buffer(-_APART)


def _purpose(compartment: Element) -> str:
    return (attribute(compartment, "compartmentPurpose") or "").lower()


def _kind(compartment: Element, ship_type: str | None) -> tuple[str | None, bool]:
    """And whether the model states it."""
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
