"""Read a member's corrosion margins: its voluntary addition and its renewal thickness."""

from collections.abc import Iterator
from typing import NamedTuple

from hullcollapse.files.cad.tracing import Keys
from hullcollapse.files.ocx.document import Element, OcxDocument, error_at
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.profile import BULB, Profile

# A renewal thickness below this share of the as-built thickness is probably in the wrong unit.
_MIN_RENEWAL = 0.25

_VOLUNTARY = FindingType(
    "taken-voluntary-addition",
    NOTE,
    "members have a voluntary addition; the value is the largest, mm",
    "Members of {panels:8} have a voluntary addition of up to {value:g} mm. Their thickness was "
    "imported as built. Rule checks, and all net scantlings, deduct the addition.",
)
_RENEWAL = FindingType(
    "taken-renewal-thickness",
    NOTE,
    "corrosion additions were derived from renewal thicknesses; the value is the largest, mm",
    "Members of {panels:8} have a renewal thickness. Their `corrosion`, of up to {value:g} mm, is "
    "the as-built thickness minus the voluntary addition and the renewal thickness. It replaces "
    "any corrosion addition from the compartments.",
)
_IMPLAUSIBLE = FindingType(
    "left-out-renewal-thickness",
    WARNING,
    "a renewal thickness, mm, is implausible; the limit is the as-built thickness without any "
    "voluntary addition",
    "Renewal thicknesses in {panels:8} are implausible, and were not used. The first is {value:g} "
    "mm, for an as-built thickness of {limit:g} mm without any voluntary addition.",
    "The net scantlings of these members may be too thick. Give their `corrosion` in the section.",
)


class _Part(NamedTuple):
    """A plate, web or flange: its as-built thickness and its margins, in mm."""

    thickness: float
    addition: float
    renewal: float | None


class Margins:
    """Converts the margins to keys of the section, and records them for the import log."""

    def __init__(self, document: OcxDocument) -> None:
        self._document = document
        # Each entry starts with the name of its panel.
        self._additions: list[tuple[str, float]] = []
        self._corrosion: list[tuple[str, float]] = []
        self._implausible: list[tuple[str, _Part]] = []

    def of_plate(self, given: Element, thickness: float, panel: str) -> Keys:
        """Return the keys for a strake. `given` is the plate's PlateMaterial."""
        plate = self._part(given, "", thickness)
        return self._keys([plate], panel, thickness - plate.addition)

    def of_stiffener(self, given: Element, profile: Profile, panel: str) -> Keys:
        """Return the keys for a stiffener. `given` is its SectionRef."""
        web = self._part(given, "Web", profile.web_thickness)
        if not profile.flange_width:
            # A flat bar may be the flange of a girder, so the values for a flange apply to it too.
            flange = self._part(given, "Flange", profile.web_thickness)
            flat_bar = _Part(
                web.thickness, web.addition or flange.addition, web.renewal or flange.renewal
            )
            return self._keys([flat_bar], panel, flat_bar.thickness - flat_bar.addition)
        flange = self._part(given, "Flange", profile.flange_thickness)
        bulb = profile.shape == BULB
        if bulb:
            # A bulb flat is modelled as an equivalent angle, whose flange cannot be gauged.
            flange = flange._replace(renewal=None)
        thinnest = profile.without(web.addition, flange.addition).least_thickness
        keys = self._keys([web, flange], panel, thinnest)
        if flange.addition != (0 if bulb else web.addition):
            keys["voluntary_flange_addition"] = flange.addition
        return keys

    def _part(self, given: Element, part: str, thickness: float) -> _Part:
        name = f"Voluntary{part}ThicknessAddition"
        addition = self._document.stated(given, name) or 0.0
        if not 0 <= addition < thickness:
            cause = f"a {name} of {addition:g} mm does not fit a thickness of {thickness:g} mm"
            raise error_at(given, f"{cause}; check its unit")
        # An exporter may write 0 where it has no value.
        renewal = self._document.stated(given, f"{part}RenewalThickness") or None
        return _Part(thickness, addition, renewal)

    def _keys(self, parts: list[_Part], panel: str, thinnest: float) -> Keys:
        """Return the keys. A stiffener gets the larger corrosion addition of its web and flange."""
        keys, corrosion = Keys(), 0.0
        for part in parts:
            if part.addition:
                self._additions.append((panel, part.addition))
            if part.renewal is None:
                continue
            wastage = round(part.thickness - part.addition - part.renewal, 4)
            if 0 < wastage < thinnest and part.renewal > _MIN_RENEWAL * part.thickness:
                corrosion = max(corrosion, wastage)
            else:
                self._implausible.append((panel, part))
        if corrosion:
            keys["corrosion"] = corrosion
            self._corrosion.append((panel, corrosion))
        if parts[0].addition:
            keys["voluntary_addition"] = parts[0].addition
        return keys

    def findings(self) -> Iterator[Finding]:
        for finding_type, found in ((_VOLUNTARY, self._additions), (_RENEWAL, self._corrosion)):
            if found:
                yield finding_type(panels=dict(found), value=max(size for _, size in found))
        if self._implausible:
            part = self._implausible[0][1]
            limit = part.thickness - part.addition
            yield _IMPLAUSIBLE(panels=dict(self._implausible), value=part.renewal, limit=limit)
