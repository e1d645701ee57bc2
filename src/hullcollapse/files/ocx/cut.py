"""Find the steel that carries hull girder bending at one x of a model."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.crowding import refuse_crowded_plates
from hullcollapse.files.cad.plating import strips
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.cad.supplied import Materials
from hullcollapse.files.cad.tracing import Keys, Strip, Tracing
from hullcollapse.files.ocx import import_log
from hullcollapse.files.ocx.corrugations import is_corrugated
from hullcollapse.files.ocx.document import error_at, required
from hullcollapse.files.ocx.geometry.trimming import Certainty
from hullcollapse.files.ocx.longitudinals import Longitudinals
from hullcollapse.files.ocx.members import OcxPanel, OcxPlate
from hullcollapse.files.ocx.model import OcxModel
from hullcollapse.files.ocx.openings import openings, with_inserts
from hullcollapse.files.ocx.scantlings.details import Details
from hullcollapse.files.ocx.scantlings.margins import Margins
from hullcollapse.files.ocx.scantlings.materials import Catalogue
from hullcollapse.files.ocx.transverse.pillars import pillar_rows
from hullcollapse.files.ocx.transverse.supports import TransverseSupports
from hullcollapse.findings.finding import Finding
from hullcollapse.utilities.units import METRE

# How closely a panel's line follows a curved surface, in thicknesses.
_SLACK = 0.25
# The range of plausible plate thicknesses, in mm.
_THICKNESS = (0.1, 1000)
# A member shorter than _SHORT carries little stress, and one shorter than _FULLY_EFFECTIVE may not
# carry the full stress. Each is a multiple of the section's size and a multiple of the model's
# length, of which the smaller applies.
_SHORT, _FULLY_EFFECTIVE = (0.5, 0.5), (1.5, 0.6)


def trace(
    model: OcxModel, at: float | None, materials: Materials, shortest: float | None
) -> tuple[Tracing, float]:
    """Return the section at or near `at`, and the x at which the model was cut.

    `shortest` is the minimum length of a member, or None for the default. All lengths are in mm.
    """
    x = model.middle if at is None else model.clear(at)
    if errors := [
        member.label for member in model.members.unreadable if member.low <= x <= member.high
    ]:
        raise InputError(*errors)
    model.document.restart_count()
    cut = _Cut(model, x, Catalogue(model.document, materials), shortest)
    ship, ship_findings = model.particulars.at(x)
    spaces, compartment_findings = model.compartments.at(x, ship.get("type"))
    keys = {
        "name": f"{model.name}, x = {x / METRE:g} m",
        "ship": ship,
        "materials": cut.catalogue.user_defined,
    }
    findings = [
        *import_log.on_position(model, at, x),
        *cut.findings(),
        *ship_findings,
        *compartment_findings,
    ]
    supports = TransverseSupports(model, model.framing.fields(cut.strips, cut.stiffeners, x), x)
    pillars, pillar_findings = pillar_rows(model, supports, cut.stiffeners, x)
    # A surface or a compartment that cannot be read is skipped, but exceeding the limit on points
    # must stop the cut.
    model.document.refuse_if_too_detailed()
    return Tracing(
        supports.strips,
        cut.stiffeners,
        spaces,
        {key: value for key, value in keys.items() if value} | supports.of_section,
        findings=[*findings, *supports.findings(), *pillar_findings],
        pillars=pillars,
    ), x


class _Cut:
    """The plating (`strips`) and the `stiffeners` at one x, and the findings on them."""

    def __init__(
        self, model: OcxModel, x: float, catalogue: Catalogue, shortest: float | None
    ) -> None:
        self.model, self.x, self.catalogue = model, x, catalogue
        self._bay = model.framing.bay(x) or (x, x)
        self._margins = Margins(model.document)
        self._details = Details(model.document, x, self._bay)
        self._plating: list[Strip] = []
        self._plates: list[OcxPlate] = []
        met = self._met()
        sizes = self._size(met), model.high - model.low
        min_length, self._effective_length = (
            float(np.multiply(shares, sizes).min()) for shares in (_SHORT, _FULLY_EFFECTIVE)
        )
        self.record = import_log.CutRecord(min_length if shortest is None else shortest)
        self._effective_length = max(self._effective_length, self.record.min_length)
        covers = {panel: None for panel in met if panel.is_hatch_cover}
        self.record.hatch_covers += [panel.name for panel in covers]
        short = {p for p, plates in met.items() if p not in covers and not self._take(p, plates)}
        if not self._plating:
            raise InputError(
                f"at x = {x / METRE:g} m, no plating runs {self.record.min_length / METRE:.3g} m "
                "along the ship; cut elsewhere, or reduce the import setting `shortest`"
            )
        thickest = defaultdict[OcxPanel, float](float)
        for plate in self._plates:
            thickest[plate.panel] = max(thickest[plate.panel], self._thickness(plate))
        self._longitudinals = longitudinals = Longitudinals(
            model, x, self.record, catalogue, self._margins, self._details
        )
        longitudinals.take(thickest, short, covers)
        self.stiffeners = longitudinals.stiffeners
        self.strips, self.record.inserts = with_inserts(self._plating + longitudinals.face_plates)

    def _met(self) -> dict[OcxPanel, list[OcxPlate]]:
        """Return the plates that the cut passes through, by panel."""
        met = defaultdict(list)
        for plate in self.model.plates:
            if plate.contour.meets(self.x):
                met[plate.panel].append(plate)
        return met

    def _size(self, met: dict[OcxPanel, list[OcxPlate]]) -> float:
        """Return the breadth or the depth of the cut, whichever is greater."""
        plates = (plate for of_panel in met.values() for plate in of_panel)
        cuts = [(plate, line) for plate in plates for line in plate.contour.cut(self.x)]
        if not cuts:
            raise InputError(f"there is no steel at x = {self.x / METRE:g} m")
        outlined = [Strip(line, self._thickness(p), "", p.panel.name) for p, line in cuts]
        refuse_crowded_plates(outlined)
        return polylines.size([strip.points for strip in outlined])

    def findings(self) -> Iterator[Finding]:
        area = sum(strip.length * strip.thickness for strip in self.strips if not strip.opening)
        area += sum(stiffener.sizes.area for stiffener in self.stiffeners)
        taken = self._longitudinals.taken
        yield from self.record.findings(area)
        yield from import_log.on_other_members(self.model, self.x)
        yield from import_log.on_unread_details(self.model, self.x, self._plates)
        yield from (*self._margins.findings(), *self._details.findings())
        yield from (*self.catalogue.findings, *self.model.profiles.findings(taken))

    def _take(self, panel: OcxPanel, plates: list[OcxPlate]) -> bool:
        """Add the panel's plating to the cut. Return False if the panel is too short."""
        model, x, record = self.model, self.x, self.record
        found = {plate: model.members.cut(plate, x) for plate in plates}
        certainties = {certainty for _, certainty in found.values()}
        if Certainty.UNKNOWN in certainties:
            record.not_located.append(panel.name)
        if not (cuts := [(plate, line) for plate, (lines, _) in found.items() for line in lines]):
            return True
        length = model.lengths.of_panel(panel, x, self._effective_length)
        if length < record.min_length:
            area = sum(polylines.length(line) * self._thickness(p) for p, line in cuts)
            record.short.append((repr(panel.name), area, length))
            return False
        if length < self._effective_length:
            record.barely_long_enough.append((panel.name, length))
        if Certainty.ESTIMATED in certainties:
            record.estimated.append(panel.name)
        keys = {}
        if is_corrugated(panel, x, [line for _, line in cuts]):
            keys["corrugated"] = True
            record.corrugated.append(panel.name)
        for holes in (panel.holes, *(plate.holes for plate in plates)):
            beside = (hole for hole in holes.between(*self._bay) if not hole.meets(x))
            record.holes_beside += [panel.name for _ in beside]
        for plate in dict(cuts):
            self._plates.append(plate)
            self._details.note_plate_offset(plate.element, self._thickness(plate), panel.name)
        for (plate, line), opened in zip(cuts, openings(panel, cuts, x), strict=True):
            self._plating += strips.with_openings(self._strip(plate, line, keys), opened)
        return True

    def _strip(self, plate: OcxPlate, line: Points, of_panel: Keys) -> Strip:
        name, thickness = plate.panel.name, self._thickness(plate)
        return Strip(
            line,
            thickness,
            self.catalogue.of(plate.element, name),
            name,
            plate.panel,
            of_panel=of_panel,
            of_strake=self._margins.of_plate(
                required(plate.element, "PlateMaterial"), thickness, name
            ),
            slack=_SLACK,
        )

    def _thickness(self, plate: OcxPlate) -> float:
        given = required(plate.element, "PlateMaterial")
        thickness = self.model.document.length(given, "Thickness")
        if not _THICKNESS[0] <= thickness <= _THICKNESS[1]:
            raise error_at(given, f"a thickness of {thickness:g} mm is implausible; check its unit")
        return thickness
