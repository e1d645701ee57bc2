"""The longitudinals and face plates that a cut meets."""

import math
from collections.abc import Container, Iterator, Mapping
from dataclasses import replace

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.files.cad.crowding import refuse_piled_stiffeners
from hullcollapse.files.cad.plating import strips
from hullcollapse.files.cad.tracing import Strip, TracedStiffener
from hullcollapse.files.ocx.account import Tally
from hullcollapse.files.ocx.document import direction, fault, needed
from hullcollapse.files.ocx.geometry.curves import crossings, in_section
from hullcollapse.files.ocx.geometry.holes import stretches
from hullcollapse.files.ocx.members import Panel, Stiffener
from hullcollapse.files.ocx.model import OcxModel
from hullcollapse.files.ocx.scantlings.details import Details
from hullcollapse.files.ocx.scantlings.margins import Margins
from hullcollapse.files.ocx.scantlings.materials import Catalogue
from hullcollapse.model.profile import FLAT_BAR
from hullcollapse.sections.layout.lines import unit
from hullcollapse.utilities.arrays import Floats

_ALONG = math.cos(math.radians(30))
# The most times that one trace line may pass a cut.
_MOST_CROSSINGS = 100


class Longitudinals:
    """After `take`, it holds the `bars`, the `face_plates`, and the stiffeners `taken` for them."""

    def __init__(
        self,
        model: OcxModel,
        x: float,
        tally: Tally,
        catalogue: Catalogue,
        margins: Margins,
        details: Details,
    ) -> None:
        self._model, self._x, self._tally = model, x, tally
        self._catalogue, self._margins, self._details = catalogue, margins, details
        self.bars: list[TracedStiffener] = []
        self.face_plates: list[Strip] = []
        self.taken: list[Stiffener] = []

    def take(
        self, thickest: Mapping[Panel, float], short: Container[Panel], omitted: Container[Panel]
    ) -> None:
        """`thickest` gives each panel's greatest thickness at the cut. The stiffeners of `short`
        panels are listed as short; those of `omitted` ones are accounted for with their panel."""
        met = [pair for pair in self._met() if pair[0].panel not in omitted]
        roots = [complex(in_section(root)) for _, root in met]
        refuse_piled_stiffeners(roots, [stiffener.panel.name for stiffener, _ in met])
        for stiffener, root in met:
            panel = stiffener.panel
            self._take(stiffener, root, thickest.get(panel, 0.0), on_short_panel=panel in short)

    def _met(self) -> Iterator[tuple[Stiffener, Floats]]:
        for stiffener in self._model.members.stiffeners:
            if not stiffener.reach[0] < self._x < stiffener.reach[1]:
                continue
            chords, roots = crossings(stiffener.trace, self._x)
            if len(chords) > _MOST_CROSSINGS:
                cause = f"its trace line passes the cut {len(chords):,} times; export it again"
                raise fault(stiffener.element, cause)
            for chord, root in zip(chords, roots, strict=True):
                run = stiffener.trace[chord + 1] - stiffener.trace[chord]
                if abs(run[0]) < _ALONG * np.linalg.norm(run):
                    self._tally.slanting.append(stiffener.panel.name)
                else:
                    yield stiffener, root

    def _take(
        self, stiffener: Stiffener, root: Floats, plating: float, on_short_panel: bool
    ) -> None:
        model, tally, name = self._model, self._tally, stiffener.panel.name
        if (profile := model.profiles.spelled(stiffener)) is None:
            tally.shapes.append(f"{model.profiles.kind(stiffener)} on {name!r}")
            return
        length = 0.0 if on_short_panel else model.lengths.of_stiffener(stiffener, tally.least)
        short = on_short_panel or length < tally.least
        web, flange = _directions(stiffener, root)
        bar = TracedStiffener(
            complex(in_section(root)), web, profile, "", name, flange, stiffener.panel
        )
        if short and (on_short_panel or stiffener.on_edge or not all(stiffener.sniped)):
            tally.short.append((f"{profile} on {name!r}", bar.sizes.area, length))
            return
        self.taken.append(stiffener)
        given = needed(stiffener.element, "SectionRef")
        lying = model.profiles.height(stiffener) < bar.sizes.web_height
        bar = replace(
            bar,
            root=bar.root + self._details.sideways_shift(stiffener, bar, lying),
            material=self._catalogue.of(stiffener.element, name),
            of_group=self._margins.of_stiffener(given, bar.sizes, name),
        )
        rise = model.document.stated(given, "OffsetV") or 0.0
        # A flat bar on an edge, or one that lies across its trace, is plating.
        is_plating = bar.sizes.shape == FLAT_BAR and (
            stiffener.on_edge or rise < -bar.sizes.web_height / 4
        )
        thickness = max(plating, bar.sizes.web_thickness)
        self._details.note_web_offsets(stiffener, thickness, with_v=lying or not is_plating)
        if not short:
            self._details.note_end_cuts(stiffener, bar)
        if is_plating:
            self._take_face_plate(stiffener, bar, rise, lying)
        elif short:
            self.bars.append(replace(bar, of_group=bar.of_group | {"continuous": False}))
        elif (share := self._details.share_left(stiffener, bar)) < 1:
            self.bars.append(replace(bar, of_group=bar.of_group | {"efficiency": share}))
        else:
            self.bars.append(bar)

    def _take_face_plate(
        self, stiffener: Stiffener, bar: TracedStiffener, rise: float, lying: bool
    ) -> None:
        width = bar.sizes.web_height
        if lying:
            ends = bar.root + 1j * bar.web * width * np.array([-0.5, 0.5])
        else:
            ends = bar.root + bar.web * np.array([rise, rise + width])
        name, thickness = f"{bar.name} face plate", bar.sizes.web_thickness
        plate = Strip(ends, thickness, bar.material, name, stiffener.panel, of_strake=bar.of_group)
        holes = stiffener.holes.at(self._x)
        opened = [(start, end) for _, start, end in stretches(holes, self._x, [ends])]
        if not opened:
            self._details.note_holes_beside(stiffener)
        self.face_plates += strips.with_openings(plate, opened)


def _directions(stiffener: Stiffener, root: Floats) -> tuple[complex, complex]:
    """Of the web and the flange, by the nearest inclination."""
    inclinations, positions = stiffener.inclinations
    nearest = inclinations[int(np.linalg.norm(positions - root, axis=1).argmin())]
    web = complex(in_section(direction(needed(nearest, "WebDirection"))))
    if abs(web) < 0.1:
        raise fault(nearest, "the web of a longitudinal points along the ship")
    try:
        return unit(web), complex(in_section(direction(needed(nearest, "FlangeDirection"))))
    except InputError:
        # A symmetric profile needs none.
        return unit(web), 0j
