"""Read the XML elements, references and quantities of an OCX file, ignoring namespaces."""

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
# These elements make up much of a file and are not used, so their contents are discarded.
_UNREAD = ("DesignView", "ConnectionConfiguration", "Penetration", "SplitBy", "ContourBounds")
# The largest coordinate, in mm. No ship is as large, and larger values could overflow.
_FARTHEST = 1e9
# A short description of a curve can expand to very many points. Reading a model, and each cut
# through it, may use a fixed number of points, plus one for every few bytes of the file. A real
# model needs about one point for every 100 bytes.
_BASE_POINTS, _BYTES_PER_POINT = 3_000_000, 10
_DOCTYPE = "has a DOCTYPE, which no OCX file needs; remove it, since entities are not resolved"


def tag(element: Element) -> str:
    """Return the element's name without its namespace."""
    return _local(element.tag)


@lru_cache(maxsize=4096)
def _local(name: object) -> str:
    return str(name).rpartition("}")[2]


def attribute(element: Element, name: str) -> str | None:
    """Return an attribute in any namespace, or None."""
    found: str | None = element.get(name)
    if found is None:
        return next((str(v) for k, v in element.items() if _local(k) == name), None)
    return found


def children(element: Element, *names: str) -> Iterator[Element]:
    """Yield the children with any of these names, or all children if no name is given."""
    # Among a few children, this is quicker than lxml's own matching.
    return (node for node in element if not names or _local(node.tag) in names)


def descendants(element: Element, *names: str) -> Iterator[Element]:
    found: Iterator[Element] = element.iterdescendants(*(f"{{*}}{name}" for name in names))
    return found


def child(element: Element, *names: str) -> Element | None:
    """Return the first child with any of these names, or None."""
    for node in element:
        if _local(node.tag) in names:
            return node
    return None


def shape_of(entry: Element) -> Element:
    """Return the child that defines a catalogue entry's shape, or the entry if there is none."""
    shapes = (node for node in entry if tag(node) not in ("Description", "CustomProperties"))
    return next(shapes, entry)


def is_true(element: Element, name: str) -> bool:
    """Return whether a boolean attribute is present and true."""
    return (attribute(element, name) or "").strip().lower() in ("true", "1")


def name_of(element: Element) -> str:
    """Return the element's name or id, in a form that a section file can store."""
    name = attribute(element, "name") or attribute(element, "id") or ""
    return " ".join(printable(name).split())[:200]


def error_at(element: Element, cause: str) -> InputError:
    """Return an error that names the element's line and the member that it belongs to."""
    named = (node for node in (element, *element.iterancestors()) if not tag(node).endswith("Ref"))
    owner = next((node for node in named if attribute(node, "name")), None)
    within = "" if owner is None else f", {tag(owner)} {name_of(owner)!r}"
    return InputError(f"line {element.sourceline}{within}: {cause}")


def required(element: Element, *names: str) -> Element:
    """Return the first child with any of these names. Raise InputError if there is none."""
    if (found := child(element, *names)) is None:
        raise error_at(element, f"{tag(element)} has no {names[0]}")
    return found


def numbers(element: Element, name: str, count: int | None = None) -> list[float]:
    """Return the finite numbers in an attribute. `count` is how many there must be."""
    text = attribute(element, name) or ""
    try:
        found = list(map(float, text.split()))
    except ValueError:
        found = []
    if not found or len(found) != (count or len(found)) or not math.isfinite(sum(found)):
        wanted = {1: "a number", None: "numbers"}.get(count, f"{count} numbers")
        raise error_at(
            element, f"the {name} of {tag(element)} should be {wanted} (found {text[:60]!r})"
        )
    return found


def direction(element: Element) -> Floats:
    """Return the element's vector, scaled to unit length."""
    if attribute(element, "direction") is not None:
        vector = np.array(numbers(element, "direction", 3))
    else:
        vector = np.array([numbers(element, axis, 1)[0] for axis in "xyz"])
    if not (length := math.hypot(*vector)):
        raise error_at(element, f"{tag(element)} is zero, so it has no direction")
    return np.asarray(vector / length)


class OcxDocument:
    """A parsed OCX file, with its units and the targets of its references."""

    def __init__(self, path: Path) -> None:
        with path.open("rb") as stream:
            self.root = _parsed(stream)
        self._points = 0
        self._max_points = _BASE_POINTS + path.stat().st_size // _BYTES_PER_POINT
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
        """Reset the count of points, so that each cut has the full allowance."""
        self._points = 0

    def count_points(self, count: int) -> None:
        """Count the points that a curve or a surface is about to be divided into."""
        self._points += count
        self.refuse_if_too_detailed()

    def refuse_if_too_detailed(self) -> None:
        if self._points > self._max_points:
            raise InputError(
                f"its curves and surfaces need over {self._max_points:,} points, far more than a "
                "hull model of this size needs; remove any copies, or export a part of the ship"
            )

    def find(self, reference: Element, kind: str) -> Element | None:
        """Return the element that a reference points to, or None."""
        known = self._targets[kind]
        found = known.get(attribute(reference, "localRef") or "")
        return known.get(_guid(reference)) if found is None else found

    def follow(self, reference: Element, kind: str) -> Element:
        """Return the element that a reference points to. Raise InputError if it is missing."""
        if (found := self.find(reference, kind)) is None:
            key = attribute(reference, "localRef") or attribute(reference, "GUIDRef") or ""
            cause = f"{tag(reference)} refers to the {kind} {key[:60]!r}, which the file lacks"
            raise error_at(reference, f"{cause}; export it again, with its catalogues")
        return found

    def _factor(self, element: Element, dimension: Dimension) -> float:
        key = attribute(element, "unit"), dimension
        if key not in self._factors:
            if (unit := self._targets["unit"].get(key[0] or "")) is None:
                raise error_at(
                    element, f"{tag(element)} has the unit {key[0]!r}, which the file lacks"
                )
            roots = [
                [attribute(root, name) for name in ("unit", "prefix", "powerNumerator")]
                for root in descendants(unit, "EnumeratedRootUnit", "ExternalRootUnit")
            ]
            if (found := factor(roots, dimension)) is None:
                cause = (
                    f"the unit {key[0]!r} of {tag(element)} is not a known unit of {dimension.name}"
                )
                raise error_at(element, cause)
            self._factors[key] = found
            if dimension is LENGTH:
                self._lengths[key[0]] = found
        return self._factors[key]

    def value(self, element: Element, dimension: Dimension = LENGTH) -> float:
        """Return a quantity in mm, MPa or kg."""
        return numbers(element, "numericvalue", 1)[0] * self._factor(element, dimension)

    def length(self, parent: Element, *names: str) -> float:
        """Return a length in mm, rounded to remove the error of converting it from metres."""
        return round(self.value(required(parent, *names)), 4)

    def stated(self, parent: Element, name: str) -> float | None:
        """Return a length in mm, or None if it is absent. An unreadable length is an error."""
        return None if child(parent, name) is None else self.length(parent, name)

    def optional(self, parent: Element, name: str, dimension: Dimension = LENGTH) -> float | None:
        """Return a quantity, or None if it is absent or cannot be read."""
        try:
            return self.value(required(parent, name), dimension)
        except InputError:
            return None

    def point(self, element: Element) -> list[float]:
        """Return x, y and z in mm.

        A model has very many points, so the usual forms are tried first, without error messages.
        """
        try:
            if text := element.get("coordinates"):
                scale = self._lengths[element.get("unit")]
                x, y, z = (float(word) * scale for word in text.split())
            else:
                axes = list(element[0] if len(element) == 1 else element)
                x, y, z = (
                    float(coordinate.get("numericvalue")) * self._lengths[coordinate.get("unit")]
                    for coordinate, axis in zip(axes, "XYZ", strict=True)
                    if coordinate.tag[-1] == axis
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
            found = [self.value(required(element, axis)) for axis in "XYZ"]
        if max(map(abs, found)) > _FARTHEST:
            raise error_at(element, f"{tag(element)} lies over {_FARTHEST / 1e6:,.0f} km away")
        return found


def _guid(element: Element) -> str:
    return (attribute(element, "GUIDRef") or "").strip("{} ").lower()


class _NoExternalFiles(etree.Resolver):  # type: ignore[misc]
    """Prevents the parser from opening any other file or address, whatever its settings."""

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
    parser.resolvers.add(_NoExternalFiles())
    try:
        while chunk := stream.read(2**16):
            parser.feed(chunk)
            for event, element in parser.read_events():
                if tag(element) != "ocxXML" and event == "end":
                    slot = child(element, "SlotParameters") is not None
                    element.clear()
                    if slot:
                        # The import log mentions slots, so keep a marker for this one.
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
        raise InputError(f"{stated}; versions {known} are read, so export it in one of those")
    return version
