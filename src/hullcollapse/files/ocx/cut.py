"""The steel that carries hull bending at one x of a model."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hullcollapse.arrays import Floats
from hullcollapse.errors import InputError
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.plating import strips
from hullcollapse.files.cad.supplied import Materials
from hullcollapse.files.cad.tracing import Bar, Strip, Tracing
from hullcollapse.files.ocx import account
from hullcollapse.files.ocx.corrugations import is_corrugated
from hullcollapse.files.ocx.document import child, children, direction, fault, needed
from hullcollapse.files.ocx.geometry import holes
from hullcollapse.files.ocx.geometry.curves import crossings, in_section
from hullcollapse.files.ocx.members import Panel, Plate, Stiffener
from hullcollapse.files.ocx.model import Model
from hullcollapse.files.ocx.scantlings.materials import Catalogue
from hullcollapse.model.profile import FLAT_BAR
from hullcollapse.remarks.remark import Remark
from hullcollapse.sections.lines import unit
from hullcollapse.units import METRE

# In thicknesses: how closely a panel's line follows a curved surface.
_SLACK = 0.25
# In mm.
_THICKNESS = (0.1, 1000)
# In breadths of the section: a member shorter than the first takes up little stress, and one
# shorter than the second may not take up all. In a short model, in its lengths.
_SHORT, _DOUBTFUL = (0.5, 0.5), (1.5, 0.6)
_ALONG = math.cos(math.radians(30))


def trace(
    model: Model, at: float | None, materials: Materials, shortest: float | None
) -> tuple[Tracing, float]:
    """And the x at which it was cut. All are in mm."""
    x = model.middle if at is None else model.clear(at)
    if faults := [one.what for one in model.members.faults if one.low <= x <= one.high]:
        raise InputError(*faults)
    cut = _Cut(model, x, Catalogue(model.document, materials), shortest)
    ship, doubts = model.particulars.at(x)
    spaces, unplaced = model.compartments.at(x, ship.get("type"))
    keys = {
        "name": f"{model.name}, x = {x / METRE:g} m",
        "ship": ship,
        "materials": cut.catalogue.own,
    }
    told = [*account.of_place(model, at, x), *cut.remarks(), *doubts, *unplaced]
    plating = model.framing.framed(cut.strips, cut.bars, x)
    return Tracing(plating, cut.bars, spaces, {k: v for k, v in keys.items() if v}, remarks=told), x


class _Cut:
    def __init__(
        self, model: Model, x: float, catalogue: Catalogue, shortest: float | None
    ) -> None:
        self.model, self.x, self.catalogue = model, x, catalogue
        self.strips: list[Strip] = []
        self.bars: list[Bar] = []
        self._taken: list[Stiffener] = []
        met = defaultdict(list)
        for plate in model.plates:
            if plate.contour.meets(x):
                met[plate.panel].append(plate)
        if not (lines := model.members.lines([p for own in met.values() for p in own], x)):
            raise InputError(f"there is no steel at x = {x / METRE:g} m")
        sizes = polylines.size(lines), model.high - model.low
        least, self._enough = (
            float(np.multiply(shares, sizes).min()) for shares in (_SHORT, _DOUBTFUL)
        )
        self.tally = account.Tally(least if shortest is None else shortest)
        self._enough = max(self._enough, self.tally.least)
        self._short = {panel for panel, own in met.items() if not self._take_panel(panel, own)}
        if not self.strips:
            raise InputError(
                f"at x = {x / METRE:g} m, no plating runs {self.tally.least / METRE:.3g} m along "
                "the ship; cut elsewhere, or lower --shortest"
            )
        for one in model.members.stiffeners:
            if one.reach[0] < x < one.reach[1]:
                self._take_stiffener(one)

    def remarks(self) -> Iterator[Remark]:
        area = sum(one.length * one.thickness for one in self.strips if not one.opening)
        area += sum(bar.sizes.area for bar in self.bars)
        yield from self.tally.remarks(area)
        yield from account.of_others(self.model, self.x)
        yield from (*self.catalogue.remarks, *self.model.profiles.remarks(self._taken))

    def _take_panel(self, panel: Panel, plates: list[Plate]) -> bool:
        model, x, tally = self.model, self.x, self.tally
        cuts = [(plate, *cut) for plate in plates for cut in model.members.cut(plate, x)]
        if any(not p.contour.exact and not any(p is own for own, *_ in cuts) for p in plates):
            tally.uncut.append(panel.name)
        if not cuts:
            return True
        length = model.lengths.of_panel(panel, x, self._enough)
        if length < tally.least:
            area = sum(polylines.stations(line)[-1] * self._thickness(p) for p, line, _ in cuts)
            tally.short.append((repr(panel.name), area, length))
            return False
        tally.doubtful += [(panel.name, length)] * (length < self._enough)
        tally.estimated += [panel.name for *_, known in cuts if not known]
        lines, opened = [line for _, line, _ in cuts], defaultdict(list)
        keys = {"corrugated": True} if is_corrugated(panel, x, lines) else {}
        tally.corrugated += [panel.name] * bool(keys)
        bay = model.framing.bay(x) or (x, x)
        for hole in (*panel.holes, *(one for plate in plates for one in plate.holes)):
            if hole.meets(x):
                for index, start, end in holes.stretches(hole, x, lines):
                    opened[index].append((start, end))
            elif hole.low < bay[1] and bay[0] < hole.high:
                tally.holes_beside.append(panel.name)
        for index, (plate, line, _) in enumerate(cuts):
            material = self.catalogue.of(plate.element, panel.name)
            strip = Strip(
                line,
                self._thickness(plate),
                material,
                panel.name,
                panel,
                of_panel=keys,
                slack=_SLACK,
            )
            self.strips += strips.with_openings(strip, opened[index])
        return True

    def _thickness(self, plate: Plate) -> float:
        given = needed(plate.element, "PlateMaterial")
        thickness = self.model.document.length(given, "Thickness")
        if not _THICKNESS[0] <= thickness <= _THICKNESS[1]:
            raise fault(given, f"a thickness of {thickness:g} mm is no plate's; is its unit right?")
        return thickness

    def _take_stiffener(self, one: Stiffener) -> None:
        model, tally, name = self.model, self.tally, one.panel.name
        for chord, root in zip(*crossings(one.trace, self.x), strict=True):
            run = one.trace[chord + 1] - one.trace[chord]
            if abs(run[0]) < _ALONG * np.linalg.norm(run):
                tally.slanting.append(name)
                continue
            profile = model.profiles.spelled(one)
            length = model.lengths.of_stiffener(one, tally.least)
            short = one.panel in self._short or length < tally.least
            if profile is None:
                tally.shapes += [f"{model.profiles.kind(one)} on {name!r}"]
                continue
            web, flange = self._directions(one, root)
            bar = Bar(complex(in_section(root)), web, profile, "", name, flange, one.panel)
            if short and (one.panel in self._short or one.on_edge or not all(one.sniped)):
                tally.short.append(
                    (
                        f"{profile} on {name!r}",
                        bar.sizes.area,
                        0.0 if one.panel in self._short else length,
                    )
                )
                continue
            self._taken.append(one)
            bar = replace(bar, material=self.catalogue.of(one.element, name))
            if plate := self._face_plate(one, bar):
                self.strips.append(plate)
            else:
                self.bars.append(replace(bar, of_group={"continuous": False}) if short else bar)

    def _directions(self, one: Stiffener, root: Floats) -> tuple[complex, complex]:
        """Of the web and the flange, by the nearest inclination."""
        document = self.model.document

        def apart(inclination: object) -> float:
            place = child(inclination, "Position")
            return math.inf if place is None else math.dist(document.point(place), root)

        given = list(children(one.element, "Inclination")) or [needed(one.element, "Inclination")]
        nearest = min(given, key=apart)
        web = complex(in_section(direction(needed(nearest, "WebDirection"))))
        if abs(web) < 0.1:
            raise fault(nearest, "the web of a longitudinal points along the ship")
        try:
            return unit(web), complex(in_section(direction(needed(nearest, "FlangeDirection"))))
        except InputError:
            # A symmetric profile needs none.
            return unit(web), 0j

    def _face_plate(self, one: Stiffener, bar: Bar) -> Strip | None:
        """A flat bar on an edge, or one that lies across its trace, is plating."""
        sizes, document = bar.sizes, self.model.document
        shift = document.optional(needed(one.element, "SectionRef"), "OffsetV") or 0.0
        if sizes.shape != FLAT_BAR or not (one.on_edge or shift < -sizes.web_height / 4):
            return None
        ends = bar.root + bar.web * np.array([shift, shift + sizes.web_height])
        if self.model.profiles.height(one) < sizes.web_height:
            ends = bar.root + 1j * bar.web * sizes.web_height * np.array([-0.5, 0.5])
        return Strip(ends, sizes.web_thickness, bar.material, f"{bar.name} face plate", one.panel)
