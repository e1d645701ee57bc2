"""What a collapse shows about how far its moment can be trusted."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from hullcollapse.elements.elements import HARD_CORNER
from hullcollapse.errors import InputError
from hullcollapse.findings.finding import NOTE, SIGNIFICANT_SHARE, WARNING, Finding, FindingType
from hullcollapse.lsc.curves import Curves
from hullcollapse.lsc.registry import find_family
from hullcollapse.model.method import Method
from hullcollapse.solver.smith import Fibres, Path, strain_ratios, stress_ratios
from hullcollapse.utilities.arrays import Floats, Mask
from hullcollapse.utilities.units import KILONEWTON_METRE, METRE

# A change of the moment that is worth a warning.
_NOTABLE = 0.02
# With no clear peak: how much of the moment may come only at large strains.
_LATE = 0.05
# Where hard corners add more than this share of the compression, finite elements give clearly less.
_MOST_ADDED = 0.2
# A damage that adds less than this to the moment is rounding.
_LEAST_GAIN = 0.001
# Another division of the same plating can add this much by itself.
_PLATE_RAISES = 0.01

_HARD_CORNERS = FindingType(
    "hard-corners-carry-much",
    WARNING,
    "hard corners add this share to the compression, beyond the strength of what buckles",
    "In {direction}, the hard corners of {panels:3} carry {at_most}{carried:%} of the "
    "compression, beside plating that buckles.",
    "The result may be too high by a tenth to a half: --curve calibrated lets them buckle, as "
    "does --hard-corners buckling.",
)
_SHAPE_MATTERS = FindingType(
    "extrapolation-matters",
    WARNING,
    "the shape of the nearest fitted curve changes the moment by this share",
    "The {name} curve's shape is extrapolated for {elements}. With that of the nearest fitted "
    "panel, the {direction} moment is {value:%} {way}: compare it with --curve csr.",
)
_GAIN = FindingType(
    "damage-strengthens",
    WARNING,
    "the damage `name` raises the moment by this share",
    "With the damage {name!r}, the {direction} moment is {value:%} higher than intact, since "
    "what is left is divided anew and seems stockier.",
    "That is too high: take the intact moment.",
)
_PLATE_GAIN = FindingType(
    "made-plate-strengthens",
    WARNING,
    "the `element` plate raises the moment by this share",
    'Setting element = "plate" on {panels} raises the {direction} moment by {value:%}.',
    "The result may be too high: remove that setting, unless the member cannot buckle as a column "
    "or trip.",
)
_FIRST_PEAK = FindingType(
    "first-peak",
    WARNING,
    "a first peak, kNm, comes before the ultimate moment, which is the limit",
    "In {direction} the moment has a first peak of {value:kNm}, falls, and then rises to the "
    "ultimate {limit:kNm}.",
    "Part of the section has collapsed by then: if it must not, the result is too high, so take "
    "the first.",
)
_NO_BALANCE = FindingType(
    "balance-lost",
    WARNING,
    "no neutral axis is found beyond this curvature, 1/m",
    "In {direction}, no neutral axis balances the section beyond a curvature of {value:.4g} /m.",
    "The ultimate moment is the highest up to there, and may be too low: try more --steps.",
)
_NO_PEAK = FindingType(
    "no-clear-peak",
    NOTE,
    "the moment does not fall up to this multiple of the curvature of first yield",
    "In {direction} there is no clear peak up to {value:.0f} times the curvature of first yield. "
    "The ultimate moment is the highest reached.",
)
_LATE_PEAK = FindingType(
    "late-strength",
    WARNING,
    "with no clear peak, the moment at moderate strains, kNm, is well below the highest",
    "In {direction} there is no clear peak up to {reach:.0f} times the curvature of first yield. "
    "The ultimate moment is the highest reached. That takes large strains, so it may be too "
    "high: up to a tenth of that curvature, the hull carries {value:kNm}.",
)
_PAST_TABLE = FindingType(
    "past-curve-table",
    WARNING,
    "`count` elements are strained past the end of their curve table",
    "At the {direction} peak, the strain of {count:element} is past the end of the curve table "
    "of {panels}; its last stress was kept, so the result may be too high.",
    "Extend the table.",
)

_PAST_FAMILY = FindingType(
    "past-family-curve",
    WARNING,
    "`count` elements are strained past the last point of a curve of your family `name`",
    "At the {direction} peak, the strain of {elements} is past the last point of the {name} "
    "curve; its last stress was kept, so the result may be too high.",
    "Extend the curve.",
)
_PAST_RUN = FindingType(
    "fe-past-run",
    WARNING,
    "`count` elements are strained past the end of their finite elements' run",
    "At the {direction} peak, the strain of {elements} is past the end of the finite elements' "
    "run; the last stress was kept, so the result may be too high.",
    "Compare it with --curve calibrated.",
)


def moment_shares(fibres: Fibres, path: Path) -> Floats:
    """What each shortened element carries of the ultimate moment, about the neutral axis."""
    strain = strain_ratios(fibres, path.plane[path.peak])
    force = stress_ratios(fibres, strain) * fibres.area * fibres.yield_stress
    moment = force * strain * fibres.yield_stress / fibres.modulus
    return np.asarray(np.where(strain > 0, moment, 0) / moment.sum())


def hard_corner_warnings(curves: Curves, shares: Mapping[str, Floats]) -> Iterator[Finding]:
    e = curves.elements
    # A bend does not count: it is hard only where a shell's formula says so.
    hard = (e.kind == HARD_CORNER) & ~e.buckles_as_plate & (e.shell_radius == 0)
    soft = curves.peak_stress < 1

    def added(own: Floats) -> float:
        """What the corners carry beyond the strength of the elements that buckle."""
        if not own[soft].any():
            return 0.0
        strength = own[soft].sum() / np.sum(own[soft] / curves.peak_stress[soft])
        return float(own[hard].sum() / own.sum() * (1 - strength))

    heavy = {way: own / own.sum() for way, own in shares.items() if added(own) > _MOST_ADDED}
    if not heavy:
        return
    by_panel = np.bincount(e.panel, np.max(list(heavy.values()), axis=0) * hard)
    names = [
        e.panel_names[i]
        for i in np.argsort(-by_panel.round(9), kind="stable")
        if by_panel[i] >= by_panel.max() / 5
    ]
    yield _HARD_CORNERS(
        panels=names,
        value=max(added(shares[way]) for way in heavy),
        limit=_MOST_ADDED,
        direction=" and ".join(heavy) if len(heavy) < 3 else f"{len(heavy)} directions",
        at_most="up to " * (len(heavy) > 1),
        carried=max(float(own[hard].sum()) for own in heavy.values()),
    )


def extrapolation(
    curves: Curves,
    paths: Mapping[str, Path],
    shares: Mapping[str, Floats],
    bent: Callable[[Curves, str], Path],
) -> Iterator[Finding]:
    """Measure what the adaptable curve's shape does to the moment, where it is a guess."""
    guessed = curves.table.extrapolated[curves.row]
    ways = [way for way, own in shares.items() if own[guessed].sum() >= SIGNIFICANT_SHARE]
    if not ways:
        return
    held = replace(curves, table=curves.table.held_to_fit)
    changes = {way: bent(held, way).ultimate / paths[way].ultimate - 1 for way in ways}
    way, change = max(changes.items(), key=lambda pair: abs(pair[1]))
    if abs(change) > _NOTABLE:
        yield _SHAPE_MATTERS(
            **curves.elements.counted(guessed),
            value=change,
            limit=_NOTABLE,
            name=curves.table.family.name,
            direction=way,
            way="higher" if change > 0 else "lower",
        )


def gains(damaged: Mapping[str, Path], intact: Mapping[str, Path], name: str) -> Iterator[Finding]:
    for way, path in damaged.items():
        if (gain := path.ultimate / intact[way].ultimate - 1) > _LEAST_GAIN:
            yield _GAIN(value=gain, limit=_LEAST_GAIN, name=name, direction=way)


def plate_gains(
    overruled: Mapping[str, Path], usual: Mapping[str, Path], panels: Sequence[str]
) -> Iterator[Finding]:
    for way, path in overruled.items():
        if (gain := path.ultimate / usual[way].ultimate - 1) > _PLATE_RAISES:
            yield _PLATE_GAIN(panels=panels, value=gain, limit=_PLATE_RAISES, direction=way)


def path_findings(path: Path, direction: str, method: Method) -> Iterator[Finding]:
    first, highest = path.moment[[path.first_peak, path.peak]] / KILONEWTON_METRE
    if first < highest:
        yield _FIRST_PEAK(value=first, limit=highest, direction=direction)
    if path.passed_peak:
        return
    if path.lost_balance:
        if path.peak == 0:
            raise InputError(f"no neutral axis balances the section in {direction}")
        yield _NO_BALANCE(value=path.curvature[-1] * METRE, direction=direction)
        return
    early = path.moment[path.curvature <= path.curvature[-1] / 10].max() / KILONEWTON_METRE
    enough = (1 - _LATE) * highest
    if not find_family(method.curve).buckles or early > enough:
        yield _NO_PEAK(value=path.reach, direction=direction)
    else:
        yield _LATE_PEAK(value=early, limit=enough, direction=direction, reach=path.reach)


def past_tables(
    path: Path, fibres: Fibres, curves: Curves, method: Method, direction: str
) -> Iterator[Finding]:
    strain = strain_ratios(fibres, path.plane[path.peak])
    e, last = curves.elements, curves.table.last_strain[curves.row]
    past, tabulated = strain > last, curves.table.formula[curves.row] == "curve table"

    def farthest(chosen: Mask) -> dict[str, Any]:
        worst = np.argmax(strain / last * chosen)
        return {"value": strain[worst], "limit": last[worst], "direction": direction}

    if (own := past & tabulated).any():
        tables = (name for name, options in method.panels.items() if options.curve_table)
        panels = [name for name in tables if np.any(own & e.on_panels(name))]
        yield _PAST_TABLE(panels=panels, count=own.sum(), **farthest(own))
    if (own := past & ~tabulated).any():
        finding_type = _PAST_RUN if curves.table.family.slow else _PAST_FAMILY
        yield finding_type(**e.counted(own), name=curves.table.family.name, **farthest(own))
