"""The steel that carries hull bending at one x of a model."""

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
from hullcollapse.files.ocx import account
from hullcollapse.files.ocx.corrugations import is_corrugated
from hullcollapse.files.ocx.document import fault, needed
from hullcollapse.files.ocx.geometry.trimming import Basis
from hullcollapse.files.ocx.longitudinals import Longitudinals
from hullcollapse.files.ocx.members import Panel, Plate
from hullcollapse.files.ocx.model import OcxModel
from hullcollapse.files.ocx.openings import openings, with_inserts
from hullcollapse.files.ocx.scantlings.details import Details
from hullcollapse.files.ocx.scantlings.margins import Margins
from hullcollapse.files.ocx.scantlings.materials import Catalogue
from hullcollapse.findings.finding import Finding
from hullcollapse.utilities.units import METRE

# In thicknesses: how closely a panel's line follows a curved surface.
_SLACK = 0.25
# In mm.
_THICKNESS = (0.1, 1000)
# In breadths of the section: a member shorter than the first takes up little stress, and one
# shorter than the second may not take up all. In a short model, in its lengths.
_SHORT, _DOUBTFUL = (0.5, 0.5), (1.5, 0.6)


def trace(
    model: OcxModel, at: float | None, materials: Materials, shortest: float | None
) -> tuple[Tracing, float]:
    """And the x at which it was cut. All are in mm."""
    x = model.middle if at is None else model.clear(at)
    if faults := [one.what for one in model.members.faults if one.low <= x <= one.high]:
        raise InputError(*faults)
    model.document.restart_count()
    cut = _Cut(model, x, Catalogue(model.document, materials), shortest)
    ship, doubts = model.particulars.at(x)
    spaces, unplaced = model.compartments.at(x, ship.get("type"))
    keys = {
        "name": f"{model.name}, x = {x / METRE:g} m",
        "ship": ship,
        "materials": cut.catalogue.own,
    }
    told = [*account.of_place(model, at, x), *cut.findings(), *doubts, *unplaced]
    plating = model.framing.framed(cut.strips, cut.bars, x)
    # Where a surface or a compartment cannot be read, the cut goes on without it. Not for this.
    model.document.refuse_if_too_detailed()
    return Tracing(
        plating, cut.bars, spaces, {k: v for k, v in keys.items() if v}, findings=told
    ), x


class _Cut:
    def __init__(
        self, model: OcxModel, x: float, catalogue: Catalogue, shortest: float | None
    ) -> None:
        self.model, self.x, self.catalogue = model, x, catalogue
        self._bay = model.framing.bay(x) or (x, x)
        self._margins = Margins(model.document)
        self._details = Details(model.document, x, self._bay)
        self._plating: list[Strip] = []
        self._plates: list[Plate] = []
        met = self._met()
        sizes = self._size(met), model.high - model.low
        least, self._enough = (
            float(np.multiply(shares, sizes).min()) for shares in (_SHORT, _DOUBTFUL)
        )
        self.tally = account.Tally(least if shortest is None else shortest)
        self._enough = max(self._enough, self.tally.least)
        covers = {panel: None for panel in met if panel.is_hatch_cover}
        self.tally.hatch_covers += [panel.name for panel in covers]
        short = {p for p, plates in met.items() if p not in covers and not self._take(p, plates)}
        if not self._plating:
            raise InputError(
                f"at x = {x / METRE:g} m, no plating runs {self.tally.least / METRE:.3g} m along "
                "the ship; cut elsewhere, or lower --shortest"
            )
        thickest = defaultdict[Panel, float](float)
        for plate in self._plates:
            thickest[plate.panel] = max(thickest[plate.panel], self._thickness(plate))
        self._longitudinals = longitudinals = Longitudinals(
            model, x, self.tally, catalogue, self._margins, self._details
        )
        longitudinals.take(thickest, short, covers)
        self.bars = longitudinals.bars
        self.strips, self.tally.inserts = with_inserts(self._plating + longitudinals.face_plates)

    def _met(self) -> dict[Panel, list[Plate]]:
        met = defaultdict(list)
        for plate in self.model.plates:
            if plate.contour.meets(self.x):
                met[plate.panel].append(plate)
        return met

    def _size(self, met: dict[Panel, list[Plate]]) -> float:
        """The breadth or the depth of the cut, whichever is greater."""
        plates = (plate for of_panel in met.values() for plate in of_panel)
        cuts = [(plate, line) for plate in plates for line in plate.contour.cut(self.x)]
        if not cuts:
            raise InputError(f"there is no steel at x = {self.x / METRE:g} m")
        outlined = [Strip(line, self._thickness(p), "", p.panel.name) for p, line in cuts]
        refuse_crowded_plates(outlined)
        return polylines.size([strip.points for strip in outlined])

    def findings(self) -> Iterator[Finding]:
        area = sum(one.length * one.thickness for one in self.strips if not one.opening)
        area += sum(bar.sizes.area for bar in self.bars)
        taken = self._longitudinals.taken
        yield from self.tally.findings(area)
        yield from account.of_others(self.model, self.x)
        yield from account.of_unread(self.model, self.x, self._plates)
        yield from (*self._margins.findings(), *self._details.findings())
        yield from (*self.catalogue.findings, *self.model.profiles.findings(taken))

    def _take(self, panel: Panel, plates: list[Plate]) -> bool:
        """False if the panel is too short."""
        model, x, tally = self.model, self.x, self.tally
        found = {plate: model.members.cut(plate, x) for plate in plates}
        bases = {basis for _, basis in found.values()}
        if Basis.UNKNOWN in bases:
            tally.uncut.append(panel.name)
        if not (cuts := [(plate, line) for plate, (lines, _) in found.items() for line in lines]):
            return True
        length = model.lengths.of_panel(panel, x, self._enough)
        if length < tally.least:
            area = sum(polylines.length(line) * self._thickness(p) for p, line in cuts)
            tally.short.append((repr(panel.name), area, length))
            return False
        if length < self._enough:
            tally.doubtful.append((panel.name, length))
        if Basis.ESTIMATED in bases:
            tally.estimated.append(panel.name)
        keys = {}
        if is_corrugated(panel, x, [line for _, line in cuts]):
            keys["corrugated"] = True
            tally.corrugated.append(panel.name)
        for holes in (panel.holes, *(plate.holes for plate in plates)):
            beside = (hole for hole in holes.between(*self._bay) if not hole.meets(x))
            tally.holes_beside += [panel.name for _ in beside]
        for plate in dict(cuts):
            self._plates.append(plate)
            self._details.note_plate_offset(plate.element, self._thickness(plate), panel.name)
        for (plate, line), opened in zip(cuts, openings(panel, cuts, x), strict=True):
            self._plating += strips.with_openings(self._strip(plate, line, keys), opened)
        return True

    def _strip(self, plate: Plate, line: Points, of_panel: Keys) -> Strip:
        name, thickness = plate.panel.name, self._thickness(plate)
        return Strip(
            line,
            thickness,
            self.catalogue.of(plate.element, name),
            name,
            plate.panel,
            of_panel=of_panel,
            of_strake=self._margins.of_plate(
                needed(plate.element, "PlateMaterial"), thickness, name
            ),
            slack=_SLACK,
        )

    def _thickness(self, plate: Plate) -> float:
        given = needed(plate.element, "PlateMaterial")
        thickness = self.model.document.length(given, "Thickness")
        if not _THICKNESS[0] <= thickness <= _THICKNESS[1]:
            raise fault(given, f"a thickness of {thickness:g} mm is no plate's; is its unit right?")
        return thickness
