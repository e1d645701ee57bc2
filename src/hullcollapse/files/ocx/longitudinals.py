"""Find the longitudinal stiffeners and face plates that a cut passes through."""

import math
from collections.abc import Container, Iterator, Mapping
from dataclasses import replace

import numpy as np

from hullcollapse.errors import InputError
from hullcollapse.files.cad.crowding import refuse_piled_stiffeners
from hullcollapse.files.cad.plating import strips
from hullcollapse.files.cad.tracing import Strip, TracedStiffener
from hullcollapse.files.ocx.document import direction, error_at, required
from hullcollapse.files.ocx.geometry.curves import crossings, in_section
from hullcollapse.files.ocx.geometry.holes import stretches
from hullcollapse.files.ocx.import_log import CutRecord
from hullcollapse.files.ocx.members import OcxPanel, OcxStiffener
from hullcollapse.files.ocx.model import OcxModel
from hullcollapse.files.ocx.scantlings.details import Details
from hullcollapse.files.ocx.scantlings.margins import Margins
from hullcollapse.files.ocx.scantlings.materials import Catalogue
from hullcollapse.model.profile import FLAT_BAR
from hullcollapse.sections.layout.lines import unit
from hullcollapse.utilities.arrays import Floats

_ALONG = math.cos(math.radians(30))
# The maximum number of times that one trace line may cross a cut.
_MAX_CROSSINGS = 100


class Longitudinals:
    """Collects the `stiffeners` and `face_plates` at a cut.

    `taken` lists the model's stiffeners from which both were made.
    """

    def __init__(
        self,
        model: OcxModel,
        x: float,
        record: CutRecord,
        catalogue: Catalogue,
        margins: Margins,
        details: Details,
    ) -> None:
        self._model, self._x, self._tally = model, x, record
        self._catalogue, self._margins, self._details = catalogue, margins, details
        self.stiffeners: list[TracedStiffener] = []
        self.face_plates: list[Strip] = []
        self.taken: list[OcxStiffener] = []

    def take(
        self,
        thickest: Mapping[OcxPanel, float],
        short: Container[OcxPanel],
        omitted: Container[OcxPanel],
    ) -> None:
        """Collect the stiffeners and face plates.

        `thickest` gives each panel's maximum thickness at the cut. Stiffeners on `short` panels are
        reported as short. Those on `omitted` panels are reported with their panel.
        """
        met = [pair for pair in self._met() if pair[0].panel not in omitted]
        roots = [complex(in_section(root)) for _, root in met]
        refuse_piled_stiffeners(roots, [stiffener.panel.name for stiffener, _ in met])
        for stiffener, root in met:
            panel = stiffener.panel
            self._take(stiffener, root, thickest.get(panel, 0.0), on_short_panel=panel in short)

    def _met(self) -> Iterator[tuple[OcxStiffener, Floats]]:
        """Yield each longitudinal stiffener at the cut, with the point where it crosses the cut."""
        for stiffener in self._model.members.stiffeners:
            if not stiffener.reach[0] < self._x < stiffener.reach[1]:
                continue
            chords, roots = crossings(stiffener.trace, self._x)
            if len(chords) > _MAX_CROSSINGS:
                cause = f"its trace line crosses the cut {len(chords):,} times; export it again"
                raise error_at(stiffener.element, cause)
            for chord, root in zip(chords, roots, strict=True):
                run = stiffener.trace[chord + 1] - stiffener.trace[chord]
                if abs(run[0]) < _ALONG * np.linalg.norm(run):
                    self._tally.slanting.append(stiffener.panel.name)
                else:
                    yield stiffener, root

    def _take(
        self, stiffener: OcxStiffener, root: Floats, plating: float, on_short_panel: bool
    ) -> None:
        model, record, name = self._model, self._tally, stiffener.panel.name
        if (profile := model.profiles.text_of(stiffener)) is None:
            record.unsupported_profiles.append(f"{model.profiles.kind(stiffener)} on {name!r}")
            return
        length = 0.0 if on_short_panel else model.lengths.of_stiffener(stiffener, record.min_length)
        short = on_short_panel or length < record.min_length
        web, flange = _directions(stiffener, root)
        traced = TracedStiffener(
            complex(in_section(root)), web, profile, "", name, flange, stiffener.panel
        )
        if short and (on_short_panel or stiffener.on_edge or not all(stiffener.sniped)):
            record.short.append((f"{profile} on {name!r}", traced.sizes.area, length))
            return
        self.taken.append(stiffener)
        given = required(stiffener.element, "SectionRef")
        lying = model.profiles.height(stiffener) < traced.sizes.web_height
        traced = replace(
            traced,
            root=traced.root + self._details.sideways_shift(stiffener, traced, lying),
            material=self._catalogue.of(stiffener.element, name),
            of_group=self._margins.of_stiffener(given, traced.sizes, name),
        )
        rise = model.document.stated(given, "OffsetV") or 0.0
        # A flat bar on an edge, or across its trace line, is a face plate and becomes plating.
        is_plating = traced.sizes.shape == FLAT_BAR and (
            stiffener.on_edge or rise < -traced.sizes.web_height / 4
        )
        thickness = max(plating, traced.sizes.web_thickness)
        self._details.note_web_offsets(stiffener, thickness, with_v=lying or not is_plating)
        if not short:
            self._details.note_end_cuts(stiffener, traced)
        if is_plating:
            self._take_face_plate(stiffener, traced, rise, lying)
        elif short:
            self.stiffeners.append(
                replace(traced, of_group=traced.of_group | {"continuous": False})
            )
        elif (share := self._details.share_left(stiffener, traced)) < 1:
            self.stiffeners.append(
                replace(traced, of_group=traced.of_group | {"efficiency": share})
            )
        else:
            self.stiffeners.append(traced)

    def _take_face_plate(
        self, stiffener: OcxStiffener, traced: TracedStiffener, rise: float, lying: bool
    ) -> None:
        width = traced.sizes.web_height
        if lying:
            ends = traced.root + 1j * traced.web * width * np.array([-0.5, 0.5])
        else:
            ends = traced.root + traced.web * np.array([rise, rise + width])
        name, thickness = f"{traced.name} face plate", traced.sizes.web_thickness
        plate = Strip(
            ends, thickness, traced.material, name, stiffener.panel, of_strake=traced.of_group
        )
        holes = stiffener.holes.at(self._x)
        opened = [(start, end) for _, start, end in stretches(holes, self._x, [ends])]
        if not opened:
            self._details.note_holes_beside(stiffener)
        self.face_plates += strips.with_openings(plate, opened)


def _directions(stiffener: OcxStiffener, root: Floats) -> tuple[complex, complex]:
    """Return the directions of the web and the flange, from the nearest Inclination."""
    inclinations, positions = stiffener.inclinations
    nearest = inclinations[int(np.linalg.norm(positions - root, axis=1).argmin())]
    web = complex(in_section(direction(required(nearest, "WebDirection"))))
    if abs(web) < 0.1:
        raise error_at(nearest, "the web of a longitudinal stiffener points along the ship")
    try:
        return unit(web), complex(in_section(direction(required(nearest, "FlangeDirection"))))
    except InputError:
        # A symmetric profile needs no flange direction.
        return unit(web), 0j
