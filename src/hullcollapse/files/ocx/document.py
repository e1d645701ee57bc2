"""An OCX file's elements, references and quantities. Names are matched without namespaces."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from lxml import etree

from hullcollapse.errors import InputError
from hullcollapse.files.ocx.units import LENGTH, Dimension, factor
from hullcollapse.findings.wording import printable
from hullcollapse.utilities.arrays import Floats

Element = Any
OLDEST, NEWEST = (2, 8), (3, 2)
SURFACES = (
    "Plane3D", "NURBSSurface", "ExtrudedSurface", "Cylinder3D", "Cone3D", "Sphere3D",
    "SurfaceCollection",
)  # fmt: skip
# The elements that a reference may lead to.
_TARGETS = {
    "material": ("Material", "Steel", "Aluminium"),
    "profile": ("BarSection",),
    "hole": ("Hole2D",),
    "surface": SURFACES,
    "curve": ("FreeEdgeCurve3D", "Hole2DContour", "InnerContour"),
    "unit": ("Unit",),
}
# Much of a file, and of no use here.
_UNREAD = ("DesignView", "ConnectionConfiguration", "Penetration", "SplitBy", "ContourBounds")
# In mm. No ship is as large, and arithmetic on more would overflow.
_FARTHEST = 1e9
# A short curve can stand for very many points. Reading a model, and each cut of it, may take the
# first number of them, and one more for every so many bytes. A real model has one to 100 bytes.
_FREE_POINTS, _BYTES_TO_A_POINT = 3_000_000, 10
_DOCTYPE = "has a DOCTYPE, which no OCX file needs; remove it, since entities are not resolved"


def tag(element: Element) -> str:
    return _local(element.tag)


@lru_cache(maxsize=4096)
def _local(name: object) -> str:
    return str(name).rpartition("}")[2]


def attribute(element: Element, name: str) -> str | None:
    found: str | None = element.get(name)
    if found is None:
        return next((str(v) for k, v in element.items() if _local(k) == name), None)
    return found


def children(element: Element, *names: str) -> Iterator[Element]:
    # Among a few children, this is quicker than lxml's own matching.
    return (one for one in element if not names or _local(one.tag) in names)


def descendants(element: Element, *names: str) -> Iterator[Element]:
    found: Iterator[Element] = element.iterdescendants(*(f"{{*}}{name}" for name in names))
    return found


def child(element: Element, *names: str) -> Element | None:
    for one in element:
        if _local(one.tag) in names:
            return one
    return None


def shape_of(entry: Element) -> Element:
    """The child that gives a catalogue's entry its shape; the entry itself, if it has none."""
    shapes = (one for one in entry if tag(one) not in ("Description", "CustomProperties"))
    return next(shapes, entry)


def flag(element: Element, name: str) -> bool:
    return (attribute(element, name) or "").strip().lower() in ("true", "1")


def name_of(element: Element) -> str:
    """As a section's file can hold it."""
    own = attribute(element, "name") or attribute(element, "id") or ""
    return " ".join(printable(own).split())[:200]


def fault(element: Element, cause: str) -> InputError:
    """It names the line, and the member that the element is a part of."""
    named = (one for one in (element, *element.iterancestors()) if not tag(one).endswith("Ref"))
    owner = next((one for one in named if attribute(one, "name")), None)
    within = "" if owner is None else f", {tag(owner)} {name_of(owner)!r}"
    return InputError(f"line {element.sourceline}{within}: {cause}")


def needed(element: Element, *names: str) -> Element:
    if (found := child(element, *names)) is None:
        raise fault(element, f"{tag(element)} has no {names[0]}")
    return found


def numbers(element: Element, name: str, count: int | None = None) -> list[float]:
    text = attribute(element, name) or ""
    try:
        found = list(map(float, text.split()))
    except ValueError:
        found = []
    if not found or len(found) != (count or len(found)) or not math.isfinite(sum(found)):
        wanted = {1: "a number", None: "numbers"}.get(count, f"{count} numbers")
        raise fault(
            element, f"the {name} of {tag(element)} should be {wanted} (found {text[:60]!r})"
        )
    return found


def direction(element: Element) -> Floats:
    """Of length 1."""
    if attribute(element, "direction") is not None:
        vector = np.array(numbers(element, "direction", 3))
    else:
        vector = np.array([numbers(element, axis, 1)[0] for axis in "xyz"])
    if not (length := math.hypot(*vector)):
        raise fault(element, f"{tag(element)} is zero, and so has no direction")
    return np.asarray(vector / length)


class Document:
    def __init__(self, path: Path) -> None:
        with path.open("rb") as stream:
            self.root = _parsed(stream)
        self._points = 0
        self._most_points = _FREE_POINTS + path.stat().st_size // _BYTES_TO_A_POINT
        self.version = _version(self.root)
        self._factors: dict[tuple[str | None, Dimension], float] = {}
        self._lengths: dict[str | None, float] = {}
        self._targets = defaultdict[str, dict[str, Element]](dict)
        kinds = {name: kind for kind, names in _TARGETS.items() for name in names}
        for element in descendants(self.root, *kinds):
            for key in (attribute(element, "id"), _guid(element)):
                if key:
                    self._targets[kinds[tag(element)]].setdefault(key, element)

    def restart_count(self) -> None:
        self._points = 0

    def count_points(self, count: int) -> None:
        """Called before a curve or a surface is turned into so many points."""
        self._points += count
        self.refuse_if_too_detailed()

    def refuse_if_too_detailed(self) -> None:
        if self._points > self._most_points:
            raise InputError(
                f"its curves and surfaces need over {self._most_points:,} points, far more than a "
                "hull's model of this size does; export a part of the ship, and no copies"
            )

    def find(self, reference: Element, kind: str) -> Element | None:
        known = self._targets[kind]
        found = known.get(attribute(reference, "localRef") or "")
        return known.get(_guid(reference)) if found is None else found

    def follow(self, reference: Element, kind: str) -> Element:
        if (found := self.find(reference, kind)) is None:
            key = attribute(reference, "localRef") or attribute(reference, "GUIDRef") or ""
            cause = f"{tag(reference)} refers to the {kind} {key[:60]!r}, which the file lacks"
            raise fault(reference, f"{cause}; export it again, with its catalogues")
        return found

    def _factor(self, element: Element, dimension: Dimension) -> float:
        key = attribute(element, "unit"), dimension
        if key not in self._factors:
            if (unit := self._targets["unit"].get(key[0] or "")) is None:
                raise fault(
                    element, f"{tag(element)} has the unit {key[0]!r}, which the file lacks"
                )
            roots = [
                [attribute(root, name) for name in ("unit", "prefix", "powerNumerator")]
                for root in descendants(unit, "EnumeratedRootUnit", "ExternalRootUnit")
            ]
            if (found := factor(roots, dimension)) is None:
                cause = (
                    f"the unit {key[0]!r} of {tag(element)} is no known unit of {dimension.name}"
                )
                raise fault(element, cause)
            self._factors[key] = found
            if dimension is LENGTH:
                self._lengths[key[0]] = found
        return self._factors[key]

    def value(self, element: Element, dimension: Dimension = LENGTH) -> float:
        """In mm, MPa and kg."""
        return numbers(element, "numericvalue", 1)[0] * self._factor(element, dimension)

    def length(self, parent: Element, *names: str) -> float:
        """Rounded, since metres seldom hold a whole number of mm exactly."""
        return round(self.value(needed(parent, *names)), 4)

    def stated(self, parent: Element, name: str) -> float | None:
        """A length that may be left out, but that must be readable if it is given."""
        return None if child(parent, name) is None else self.length(parent, name)

    def optional(self, parent: Element, name: str, dimension: Dimension = LENGTH) -> float | None:
        """None also where it cannot be read: the caller must be able to do without it."""
        try:
            return self.value(needed(parent, name), dimension)
        except InputError:
            return None

    def point(self, element: Element) -> list[float]:
        """A model has very many, so the usual forms are tried first, without a word on faults."""
        try:
            if text := element.get("coordinates"):
                scale = self._lengths[element.get("unit")]
                x, y, z = (float(word) * scale for word in text.split())
            else:
                axes = list(element[0] if len(element) == 1 else element)
                x, y, z = (
                    float(one.get("numericvalue")) * self._lengths[one.get("unit")]
                    for one, axis in zip(axes, "XYZ", strict=True)
                    if one.tag[-1] == axis
                )
            if abs(x) + abs(y) + abs(z) < _FARTHEST:
                return [x, y, z]
        except (KeyError, TypeError, ValueError):
            pass
        return self._any_point(element)

    def _any_point(self, element: Element) -> list[float]:
        if not len(element) or child(element, "X", "Point3D") is None:
            scale = self._factor(element, LENGTH)
            found = [value * scale for value in numbers(element, "coordinates", 3)]
        elif (inner := child(element, "Point3D")) is not None:
            return self.point(inner)
        else:
            found = [self.value(needed(element, axis)) for axis in "XYZ"]
        if max(map(abs, found)) > _FARTHEST:
            raise fault(element, f"{tag(element)} lies over {_FARTHEST / 1e6:,.0f} km away")
        return found


def _guid(element: Element) -> str:
    return (attribute(element, "GUIDRef") or "").strip("{} ").lower()


class _NothingElse(etree.Resolver):  # type: ignore[misc]
    """Whatever the parser's settings, it is given no other file or address."""

    def resolve(self, url: str, public: str, context: object) -> object:
        return self.resolve_string("", context)


def _parsed(stream: BinaryIO) -> Element:
    # Unlike iterparse, this parser lets an id be given twice.
    parser = etree.XMLPullParser(
        events=("start", "end"),
        tag=[f"{{*}}{name}" for name in ("ocxXML", *_UNREAD)],
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        collect_ids=False,
        remove_comments=True,
        remove_pis=True,
        remove_blank_text=True,
    )
    parser.resolvers.add(_NothingElse())
    try:
        while chunk := stream.read(2**16):
            parser.feed(chunk)
            for event, element in parser.read_events():
                if tag(element) != "ocxXML" and event == "end":
                    slot = child(element, "SlotParameters") is not None
                    element.clear()
                    if slot:
                        # The account says that there are slots, so it needs this much.
                        element.set("slot", "true")
                elif tag(element) == "ocxXML" and element.getroottree().docinfo.doctype:
                    raise InputError(_DOCTYPE)
        root = parser.close()
    except etree.XMLSyntaxError as error:
        raise InputError(f"is not an OCX model, or a damaged one: {error.msg}") from None
    if tag(root) != "ocxXML":
        raise InputError(
            f"is XML, but not an OCX model: it starts with <{tag(root)}>, not <ocxXML>"
        )
    return root


def _version(root: Element) -> str:
    version = (attribute(root, "schemaVersion") or "").strip()
    found = re.match(r"[vV]?(\d{1,4})\.(\d{1,4})", version)
    if not found or not OLDEST <= (int(found[1]), int(found[2])) <= NEWEST:
        stated = f"has the OCX version {version[:20]!r}" if version else "states no OCX version"
        known = "{}.{} to {}.{}".format(*OLDEST, *NEWEST)
        raise InputError(f"{stated}; versions {known} are read, so export it as one of those")
    return version
