"""Read a model's bar sections as profiles, written as in a section file."""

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
    error_at,
    name_of,
    required,
    shape_of,
    tag,
)
from hullcollapse.files.ocx.members import OcxMembers, OcxStiffener
from hullcollapse.files.ocx.units import DENSITY, MASS
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.profile import bulb_flat, figures
from hullcollapse.model.spellings.profiles import parse_profile

_FLANGED = ("Height", "WebThickness", "Width", "FlangeThickness")
# The density of steel, in kg/mm³.
_STEEL = 7.85e-6
# The number of stiffeners of each tee profile whose mass is examined.
_WEIGHED = 25

_TEE = FindingType(
    "assumed-tee-height",
    NOTE,
    "whether the heights of `count` tee profiles were assumed to include the flange",
    "The heights of the tees {names:8} were read as {how}, because {why}.",
)
_OVERSHOOT = FindingType(
    "assumed-angle-shape",
    NOTE,
    "`count` welded angles have an overshoot",
    "The welded angles {names:8} have an overshoot. Each was imported as a plain angle of the "
    "same area, including the overshoot.",
)
_BULB = FindingType(
    "assumed-bulb-shape",
    WARNING,
    "`count` bulb flats differ in width from the standard profiles that replaced them",
    "The bulb flats {names:8} were imported as the standard profiles of their height and "
    "thickness, although their FlangeWidth is not the standard width.",
    "Their area may be wrong. Replace each with an angle of the true dimensions.",
)
# The share by which the width of a bulb may differ from that of its equivalent angle.
_BULB_WIDTH = 0.25


class Profiles:
    """The stiffener profiles of a model."""

    def __init__(self, members: OcxMembers) -> None:
        self._members, self._document = members, members.document
        self._known: dict[Element, str | None] = {}

    def _section(self, stiffener: OcxStiffener) -> Element:
        return self._document.follow(required(stiffener.element, "SectionRef"), "profile")

    def kind(self, stiffener: OcxStiffener) -> str:
        """Return the type and name of the stiffener's bar section, for a message."""
        return f"{tag(shape_of(section := self._section(stiffener)))} {name_of(section)!r}"

    def height(self, stiffener: OcxStiffener) -> float:
        """Return the height of any type of profile in mm, or 1 mm if the model states none."""
        shape = shape_of(self._section(stiffener))
        return next(
            filter(None, (self._document.optional(shape, n) for n in ("Height", "Diameter"))), 1.0
        )

    def text_of(self, stiffener: OcxStiffener) -> str | None:
        """Return the profile as text, such as "HP 200x10", or None if its type is not supported."""
        if (section := self._section(stiffener)) not in self._known:
            text = self._read(section)
            try:
                if text:
                    parse_profile(text)
            except InputError as error:
                raise error_at(
                    section, f"its dimensions are not valid for a stiffener: {error}"
                ) from None
            self._known[section] = text
        return self._known[section]

    def _read(self, section: Element) -> str | None:
        shape, length = shape_of(section), self._document.length
        kind = tag(shape)
        if kind == "FlatBar":
            # The larger dimension is the web's height, whichever name the model gives it.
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
        if not (kind == "TBar" and self._clear_of_flange(section)[0]):
            height -= flange
        return _text(kind[0] + " {}x{}+{}x{}", height, web, width, flange)

    def findings(self, taken: Iterable[OcxStiffener]) -> Iterator[Finding]:
        """Report the assumptions made about the profiles of these stiffeners."""
        tees, angles, bulbs = defaultdict(list), [], []
        for section in dict.fromkeys(map(self._section, taken)):
            if (kind := tag(shape_of(section))) == "TBar":
                tees[self._clear_of_flange(section)].append(name_of(section))
            elif kind in ("LBarOF", "LBarOW"):
                angles.append(name_of(section))
            elif kind == "BulbFlat" and not self._is_standard_bulb(shape_of(section)):
                bulbs.append(name_of(section))
        for (clear, why), names in tees.items():
            how = "excluding the flange" if clear else "including the flange"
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
        """Return whether a tee's height excludes its flange, and why. Exporters differ on this."""
        if section in self._evidence:
            return self._evidence[section], "their mass shows this"
        if votes := list(self._evidence.values()):
            return 2 * sum(votes) > len(votes), "the mass of the other tees shows this"
        return False, "no mass shows which is meant, and this gives the smaller profile"

    @cached_property
    def _evidence(self) -> dict[Element, bool]:
        """For each tee whose mass shows it: whether its height excludes its flange."""
        by_section = defaultdict(list)
        for stiffener in self._members.stiffeners:
            if (reference := child(stiffener.element, "SectionRef")) is not None:
                by_section[self._document.find(reference, "profile")].append(stiffener)
        tees = (
            section
            for section in by_section
            if section is not None and tag(shape_of(section)) == "TBar"
        )
        # Use the longest stiffeners, because end cuts affect their mass least.
        longest = {
            section: nlargest(_WEIGHED, by_section[section], lambda stiffener: stiffener.length)
            for section in tees
        }
        areas = {
            section: list(filter(None, map(self._area, stiffeners)))
            for section, stiffeners in longest.items()
        }
        found = {}
        for section, tee_areas in (pair for pair in areas.items() if pair[1]):
            sizes = (self._document.optional(shape_of(section), name) or 0.0 for name in _FLANGED)
            height, web, width, flange = sizes
            # This is 0 if the height excludes the flange, and 1 if it includes the flange.
            short = (height * web + width * flange - median(tee_areas)) / (web * flange or 1e-9)
            if abs(short - 0.5) < 0.9:
                found[section] = short < 0.5
        return found

    def _area(self, stiffener: OcxStiffener) -> float | None:
        """Return the stiffener's cross-sectional area in mm², from its mass, or None."""
        document, density = self._document, None
        weight = next(descendants(stiffener.element, "DryWeight", "MouldedDryWeight"), None)
        mass = None if weight is None else document.optional(weight.getparent(), tag(weight), MASS)
        reference = child(stiffener.element, "MaterialRef")
        if reference is not None and (material := document.find(reference, "material")) is not None:
            density = document.optional(material, "Density", DENSITY)
        return mass / (density or _STEEL) / stiffener.length if mass and stiffener.length else None


def _text(form: str, *sizes: float) -> str:
    return form.format(*(figures(size, 2) for size in sizes))
