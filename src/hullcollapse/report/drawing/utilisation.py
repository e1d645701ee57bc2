"""The section, coloured by its utilisation in each kind of check. Sizes are in mm."""

from collections.abc import Iterator
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

import numpy as np
import shapely

from hullcollapse.elements.division import Division
from hullcollapse.elements.elastic.section import ElasticSection
from hullcollapse.report.drawing import shapes
from hullcollapse.rules.assessment import Assessment
from hullcollapse.rules.checks import KINDS, MODULUS, ULTIMATE, Check, worst_checks
from hullcollapse.rules.members.utilisations import Envelope, envelope
from hullcollapse.utilities.arrays import first_greatest
from hullcollapse.utilities.units import METRE


class Band(NamedTuple):
    """A range of utilisation. Its width is in thousandths of the drawing's breadth."""

    up_to: float
    label: str
    colour: str
    width: float

    @property
    def fails(self) -> bool:
        return self.up_to > 1


# The bands grow darker and wider, and the last is striped, so that none depends on its hue.
BANDS = (
    Band(0.5, "up to 0.5", "#8fd0bd", 3),
    Band(0.7, "0.5 to 0.7", "#35a7c2", 4.5),
    Band(0.9, "0.7 to 0.9", "#2468b0", 6),
    Band(1.0, "0.9 to 1", "#111c5c", 8),
    Band(np.inf, "above 1: exceeded", "#ff5c33", 12),
)
_LIMITS = [band.up_to for band in BANDS]
_STIFFENER_WIDTH = 0.6
_NO_LINES = np.empty((0, 2), complex)


class Stroke(NamedTuple):
    """The lines of one band that have one width."""

    band: Band
    width: float
    lines: shapes.Lines


class Level(NamedTuple):
    """A height at which the section modulus is checked."""

    check: Check
    band: Band
    z: float


@dataclass(frozen=True, eq=False)
class UtilisationDrawing:
    """One kind of check. `check` has the highest utilisation of that kind.

    The `strokes` are in rising order, so that the highest is drawn last.
    """

    check: Check
    division: Division
    strokes: list[Stroke]
    not_checked: shapes.Lines
    # The line of the member that `check` names. It is None for a check of the whole section.
    governing: shapes.Lines | None = None
    levels: tuple[Level, ...] = ()


def utilisation_drawings(assessment: Assessment) -> Iterator[UtilisationDrawing]:
    """Yield a drawing for each kind of which a check was made."""
    intact = assessment.intact.solution.division
    everything = all_members(assessment) if assessment.member_utilisations else _NO_LINES
    worst = {check.kind: check for check in worst_checks(assessment.checks, attrgetter("kind"))}
    for check in (worst[kind] for kind in KINDS if kind in worst):
        if members := assessment.member_utilisations.get(check.kind):
            yield drawing_of_members(check, envelope(members), intact, everything)
        elif check.kind == MODULUS:
            yield UtilisationDrawing(check, intact, [], _NO_LINES, levels=_levels(assessment))
        else:
            division = _checked_section(assessment, check)
            band, parts = _band_of(check), division.parts
            lines = shapes.lines(parts[parts.shown & parts.plating])
            yield UtilisationDrawing(check, division, [Stroke(band, band.width, lines)], _NO_LINES)


def _band_of(check: Check) -> Band:
    return BANDS[np.searchsorted(_LIMITS, check.utilisation or 0.0)]


def _levels(assessment: Assessment) -> tuple[Level, ...]:
    return tuple(
        Level(check, _band_of(check), check.z_m * METRE)
        for check in assessment.checks
        if check.z_m is not None and check.utilisation is not None
    )


def _checked_section(assessment: Assessment, check: Check) -> Division:
    """The section, intact or damaged, whose strength is in the check's calculation."""
    for casualty in assessment.casualties:
        if casualty.load_case == check.load_case:
            return casualty.result.solution.division
    if check.kind != ULTIMATE:
        return assessment.intact.solution.division
    values = {step.value for step in check.working}
    results = (
        result
        for result in (assessment.intact, *assessment.damaged)
        if result.bendings[check.direction or ""].ultimate_moment_kNm in values
    )
    return next(results, assessment.intact).solution.division


def all_members(assessment: Assessment) -> shapes.Lines:
    """The lines of the plating and of the stiffeners' webs, cut as the criteria cut them."""
    division = assessment.intact.solution.division
    if division.section.elements:
        return shapes.lines(division.parts)
    elastic = ElasticSection(division, assessment.method)
    walls = np.column_stack([elastic.walls.start, elastic.walls.end])
    return np.concatenate([walls, elastic.webs])


def drawing_of_members(
    check: Check, members: Envelope, division: Division, everything: shapes.Lines
) -> UtilisationDrawing:
    """Sort the members into the bands. What else is among `everything` is drawn as not checked."""
    lines = np.column_stack([members.start, members.end])
    number = np.searchsorted(_LIMITS, members.utilisation)
    strokes = [
        Stroke(band, band.width * share, lines[chosen])
        for index, band in enumerate(BANDS)
        for is_stiffener, share in ((True, _STIFFENER_WIDTH), (False, 1.0))
        if (chosen := (number == index) & (members.is_stiffener == is_stiffener)).any()
    ]
    middles = shapely.points(shapes.xy(everything.mean(axis=1)))
    reach = np.abs(everything[:, 1] - everything[:, 0]) / 20
    checked = shapely.STRtree(shapely.linestrings(shapes.xy(lines)))
    is_checked = checked.query(middles, "dwithin", reach)[0]
    not_checked = np.delete(everything, is_checked, axis=0)
    return UtilisationDrawing(
        check, division, strokes, not_checked, lines[first_greatest(members.utilisation)]
    )
