"""A model's bar sections, spelled as a section's file has them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from heapq import nlargest
from statistics import median

from hullcollapse.errors import InputError
from hullcollapse.files.ocx.document import (
    Element,
    child,
    descendants,
    fault,
    name_of,
    needed,
    shape_of,
    tag,
)
from hullcollapse.files.ocx.members import Members, Stiffener
from hullcollapse.files.ocx.units import DENSITY, MASS
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.profile import bulb_flat, figures
from hullcollapse.model.spellings.profiles import parse_profile

_FLANGED = ("Height", "WebThickness", "Width", "FlangeThickness")
# In kg/mm³.
_STEEL = 7.85e-6
_WEIGHED = 25

_TEE = FindingType(
    "assumed-tee-height",
    NOTE,
    "how the heights of `count` tees were understood",
    "The heights of the tees {names:8} were taken as {how}: {why}.",
)
_OVERSHOOT = FindingType(
    "assumed-angle-shape",
    NOTE,
    "`count` welded angles have an overshoot",
    "The welded angles {names:8} were taken as plain ones of the same area, with their overshoot.",
)
_BULB = FindingType(
    "assumed-bulb-shape",
    WARNING,
    "`count` bulb flats are not as wide as the standard ones that they were taken as",
    "The bulb flats {names:8} were taken as standard ones of their height and thickness, though "
    "their FlangeWidth is another.",
    "Their area may be wrong: give each as an angle of its own sizes.",
)
# The share by which the width of a bulb may differ from that of its equivalent angle.
_BULB_WIDTH = 0.25


class Profiles:
    def __init__(self, members: Members) -> None:
        self._members, self._document = members, members.document
        self._known: dict[Element, str | None] = {}

    def _section(self, bar: Stiffener) -> Element:
        return self._document.follow(needed(bar.element, "SectionRef"), "profile")

    def kind(self, bar: Stiffener) -> str:
        return f"{tag(shape_of(section := self._section(bar)))} {name_of(section)!r}"

    def height(self, bar: Stiffener) -> float:
        """Of any shape; a token one if it states none."""
        shape = shape_of(self._section(bar))
        return next(
            filter(None, (self._document.optional(shape, n) for n in ("Height", "Diameter"))), 1.0
        )

    def spelled(self, bar: Stiffener) -> str | None:
        """None for a shape that a section cannot hold."""
        if (section := self._section(bar)) not in self._known:
            text = self._read(section)
            try:
                if text:
                    parse_profile(text)
            except InputError as error:
                raise fault(section, f"its sizes are no stiffener's: {error}") from None
            self._known[section] = text
        return self._known[section]

    def _read(self, section: Element) -> str | None:
        shape, length = shape_of(section), self._document.length
        kind = tag(shape)
        if kind == "FlatBar":
            # It lies the other way if it is wider than high.
            return _text("FB {1}x{0}", *sorted(length(shape, name) for name in ("Height", "Width")))
        if kind == "BulbFlat":
            return _text("HP {}x{}", length(shape, "Height"), length(shape, "WebThickness"))
        if kind in ("RoundBar", "SquareBar"):
            return _text(kind[0] + "B {}", length(shape, "Diameter", "Height"))
        if kind not in ("TBar", "LBar", "LBarOF", "LBarOW", "UBar"):
            return None
        height, web, width, flange = (length(shape, name) for name in _FLANGED)
        if kind == "UBar":
            return _text("C {}x{}x{}x{}", height, width, web, flange)
        height += length(shape, "Overshoot") if kind == "LBarOW" else 0.0
        clear = kind == "TBar" and self._clear_of_flange(section)[0]
        return _text(kind[0] + " {}x{}+{}x{}", height - flange * (not clear), web, width, flange)

    def findings(self, taken: Iterable[Stiffener]) -> Iterator[Finding]:
        tees, angles, bulbs = defaultdict(list), [], []
        for section in dict.fromkeys(map(self._section, taken)):
            if (kind := tag(shape_of(section))) == "TBar":
                tees[self._clear_of_flange(section)].append(name_of(section))
            elif kind in ("LBarOF", "LBarOW"):
                angles.append(name_of(section))
            elif kind == "BulbFlat" and not self._is_standard_bulb(shape_of(section)):
                bulbs.append(name_of(section))
        for (clear, why), names in tees.items():
            how = "clear of the flange" if clear else "over the flange"
            yield _TEE(count=len(names), names=names, how=how, why=why)
        if angles:
            yield _OVERSHOOT(count=len(angles), names=angles)
        if bulbs:
            yield _BULB(count=len(bulbs), names=bulbs)

    def _is_standard_bulb(self, shape: Element) -> bool:
        if not (width := self._document.optional(shape, "FlangeWidth")):
            return True
        usual = bulb_flat(*(self._document.length(shape, n) for n in ("Height", "WebThickness")))
        # The width should include the web, but an exporter may leave that out.
        widths = (width, width + usual.web_thickness)
        return any(abs(given / usual.flange_width - 1) < _BULB_WIDTH for given in widths)

    def _clear_of_flange(self, section: Element) -> tuple[bool, str]:
        """Exporters differ on whether a tee's height holds its flange."""
        if section in self._evidence:
            return self._evidence[section], "their mass shows that"
        if votes := list(self._evidence.values()):
            return 2 * sum(votes) > len(votes), "the mass of the other tees shows that"
        return False, "no mass shows which is meant, and that is the smaller"

    @cached_property
    def _evidence(self) -> dict[Element, bool]:
        bars = defaultdict(list)
        for bar in self._members.stiffeners:
            if (reference := child(bar.element, "SectionRef")) is not None:
                bars[self._document.find(reference, "profile")].append(bar)
        tees = (one for one in bars if one is not None and tag(shape_of(one)) == "TBar")
        # End cuts take the least from the longest.
        longest = {one: nlargest(_WEIGHED, bars[one], lambda bar: bar.length) for one in tees}
        areas = {one: list(filter(None, map(self._area, own))) for one, own in longest.items()}
        found = {}
        for section, own in (pair for pair in areas.items() if pair[1]):
            sizes = (self._document.optional(shape_of(section), name) or 0.0 for name in _FLANGED)
            height, web, width, flange = sizes
            # 0 if the height is clear of the flange, and 1 if it is over all.
            short = (height * web + width * flange - median(own)) / (web * flange or 1e-9)
            if abs(short - 0.5) < 0.9:
                found[section] = short < 0.5
        return found

    def _area(self, bar: Stiffener) -> float | None:
        document, density = self._document, None
        weight = next(descendants(bar.element, "DryWeight", "MouldedDryWeight"), None)
        mass = None if weight is None else document.optional(weight.getparent(), tag(weight), MASS)
        reference = child(bar.element, "MaterialRef")
        if reference is not None and (material := document.find(reference, "material")) is not None:
            density = document.optional(material, "Density", DENSITY)
        return mass / (density or _STEEL) / bar.length if mass and bar.length else None


def _text(form: str, *sizes: float) -> str:
    return form.format(*(figures(size, 2) for size in sizes))
