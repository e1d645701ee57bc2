"""A member's margins against corrosion: its voluntary addition and its renewal thickness."""

from collections.abc import Iterator
from typing import NamedTuple

from hullcollapse.files.cad.tracing import Keys
from hullcollapse.files.ocx.document import Document, Element, fault
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.profile import BULB, Profile

# A renewal thickness under this share of the thickness as built is likely in the wrong unit.
_LEAST_RENEWAL = 0.25

_VOLUNTARY = FindingType(
    "taken-voluntary-addition",
    NOTE,
    "members have a voluntary addition; the value is the greatest, mm",
    "Members of {panels:8} have a voluntary addition of up to {value:g} mm. Their thickness is as "
    "built. Rule checks, and all net scantlings, deduct the addition.",
)
_RENEWAL = FindingType(
    "taken-renewal-thickness",
    NOTE,
    "renewal thicknesses gave corrosion additions; the value is the greatest, mm",
    "Members of {panels:8} have a renewal thickness. It gave their `corrosion`, of up to "
    "{value:g} mm, in place of any from the compartments: the thickness as built, less the "
    "voluntary addition and the renewal thickness.",
)
_UNBELIEVABLE = FindingType(
    "left-out-renewal-thickness",
    WARNING,
    "a renewal thickness, mm, cannot be right; the limit is the thickness without any voluntary "
    "addition",
    "Renewal thicknesses in {panels:8} cannot be right, and were not used. The first is "
    "{value:g} mm, where {limit:g} mm is built without any voluntary addition.",
    "Net scantlings may be too thick there: give these members their `corrosion`.",
)


class _Part(NamedTuple):
    """A plate, a web or a flange, in mm."""

    thickness: float
    addition: float
    renewal: float | None


class Margins:
    """Gives members their keys for the section, and keeps the account of them."""

    def __init__(self, document: Document) -> None:
        self._document = document
        # Each with the name of its panel.
        self._additions: list[tuple[str, float]] = []
        self._corrosion: list[tuple[str, float]] = []
        self._unbelievable: list[tuple[str, _Part]] = []

    def of_plate(self, given: Element, thickness: float, panel: str) -> Keys:
        """`given` is the plate's PlateMaterial."""
        plate = self._part(given, "", thickness)
        return self._keys([plate], panel, thickness - plate.addition)

    def of_stiffener(self, given: Element, profile: Profile, panel: str) -> Keys:
        """`given` is the stiffener's SectionRef."""
        web = self._part(given, "Web", profile.web_thickness)
        if not profile.flange_width:
            # A flat bar is the flange of a girder as often as it is a web.
            flange = self._part(given, "Flange", profile.web_thickness)
            bar = _Part(
                web.thickness, web.addition or flange.addition, web.renewal or flange.renewal
            )
            return self._keys([bar], panel, bar.thickness - bar.addition)
        flange = self._part(given, "Flange", profile.flange_thickness)
        bulb = profile.shape == BULB
        if bulb:
            # The flange of its equivalent angle is not what a survey measures.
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
            raise fault(given, f"{cause}; is its unit right?")
        # An exporter may write 0 where it has no value.
        renewal = self._document.stated(given, f"{part}RenewalThickness") or None
        return _Part(thickness, addition, renewal)

    def _keys(self, parts: list[_Part], panel: str, thinnest: float) -> Keys:
        """A stiffener has one corrosion addition, so it takes the greater of web and flange."""
        keys, corrosion = Keys(), 0.0
        for part in parts:
            if part.addition:
                self._additions.append((panel, part.addition))
            if part.renewal is None:
                continue
            wastage = round(part.thickness - part.addition - part.renewal, 4)
            if 0 < wastage < thinnest and part.renewal > _LEAST_RENEWAL * part.thickness:
                corrosion = max(corrosion, wastage)
            else:
                self._unbelievable.append((panel, part))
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
        if self._unbelievable:
            part = self._unbelievable[0][1]
            limit = part.thickness - part.addition
            yield _UNBELIEVABLE(panels=dict(self._unbelievable), value=part.renewal, limit=limit)
