"""The findings that show only when a section is bent, on how far its moment can be trusted."""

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

# A change of the moment that deserves a warning.
_NOTABLE = 0.02
# Where there is no clear peak: the share of the moment that may be reached only at large strains.
_LATE = 0.05
# Where hard corners add more than this share of the compression, finite elements give clearly less.
_MAXIMUM_ADDED = 0.2
# A damage that adds less than this share to the moment shows only rounding.
_ROUNDING = 0.001
# Another division of the same plating can add this share to the moment by itself.
_DIVISION_NOISE = 0.01

_HARD_CORNERS = FindingType(
    "hard-corners-carry-much",
    WARNING,
    "hard corners add this share to the compressive force, above the strength of the elements "
    "that buckle",
    "In {direction}, the hard corners of {panels:3} carry {at_most}{carried:%} of the "
    "compression, although the plating beside them buckles.",
    "The result may be 10 to 50 % too high, and more if the plating is very slender. To let the "
    'corners buckle, set curve = "calibrated" or hard_corners = "buckling".',
)
_SHAPE_MATTERS = FindingType(
    "extrapolation-matters",
    WARNING,
    "the curve shape of the nearest fitted panel changes the moment by this share",
    "The shape of the {name} curve is extrapolated for {elements}. With the shape of the nearest "
    "fitted panel, the {direction} moment is {value:%} {change}. "
    'Compare the result with that of curve = "csr".',
)
_GAIN = FindingType(
    "damage-strengthens",
    WARNING,
    "the damage `name` raises the moment by this share",
    "With the damage {name!r}, the {direction} moment is {value:%} higher than intact, because "
    "the remaining structure is divided into different elements, which appear stockier.",
    "The damaged moment is too high: use the intact moment.",
)
_PLATE_GAIN = FindingType(
    "made-plate-strengthens",
    WARNING,
    'setting `element = "plate"` raises the moment by this share',
    'Setting element = "plate" on {panels} raises the {direction} moment by {value:%}.',
    "The result may be too high: remove that setting, unless the member cannot buckle as a column "
    "or trip.",
)
_FIRST_PEAK = FindingType(
    "first-peak",
    WARNING,
    "a first peak, in kNm, comes before the ultimate moment, which is the limit",
    "In {direction} the moment has a first peak of {value:kNm}, falls, and then rises to the "
    "ultimate moment of {limit:kNm}.",
    "Part of the section has collapsed before the ultimate moment. If that is not acceptable, the "
    "result is too high: use the first peak.",
)
_NO_BALANCE = FindingType(
    "balance-lost",
    WARNING,
    "no neutral axis is found beyond this curvature, in 1/m",
    "In {direction}, no neutral axis balances the section beyond a curvature of {value:.4g} /m.",
    "The ultimate moment is the highest moment up to that curvature, and may be too low: "
    "increase `steps`.",
)
_NO_PEAK = FindingType(
    "no-clear-peak",
    NOTE,
    "the moment does not fall up to this multiple of the curvature at first yield",
    "In {direction} there is no clear peak up to {value:.0f} times the curvature at first yield. "
    "The ultimate moment is the highest moment reached.",
)
_LATE_PEAK = FindingType(
    "late-strength",
    WARNING,
    "there is no clear peak, and the moment at moderate strains, in kNm, is well below the highest",
    "In {direction} there is no clear peak up to {reach:.0f} times the curvature at first yield. "
    "The ultimate moment is the highest moment reached. It requires large strains, so it may be "
    "too high: up to a tenth of that curvature, the hull carries {value:kNm}.",
)
_PAST_TABLE = FindingType(
    "past-curve-table",
    WARNING,
    "`count` elements are strained past the end of their curve table",
    "At the {direction} peak, the strain of {count:element} is past the end of the curve table "
    "of {panels}. The last stress of the table was used, so the result may be too high.",
    "Extend the table.",
)
_PAST_FAMILY = FindingType(
    "past-family-curve",
    WARNING,
    "`count` elements are strained past the last point of a curve of the user's family `name`",
    "At the {direction} peak, the strain of {elements} is past the last point of the {name} "
    "curve. The last stress of the curve was used, so the result may be too high.",
    "Extend the curve.",
)
_PAST_RUN = FindingType(
    "fe-past-run",
    WARNING,
    "`count` elements are strained past the end of their finite element run",
    "At the {direction} peak, the strain of {elements} is past the end of the finite element "
    "run. The last stress of the run was used, so the result may be too high.",
    'Compare the result with that of curve = "calibrated".',
)


def moment_shares(fibres: Fibres, path: Path) -> Floats:
    """Each element's share of the ultimate moment about the neutral axis; 0 in tension."""
    strain = strain_ratios(fibres, path.plane[path.peak])
    force = stress_ratios(fibres, strain) * fibres.area * fibres.yield_stress
    moment = force * strain * fibres.yield_stress / fibres.modulus
    return np.asarray(np.where(strain > 0, moment, 0) / moment.sum())


def hard_corner_warnings(curves: Curves, shares: Mapping[str, Floats]) -> Iterator[Finding]:
    """Warn if the hard corners carry much of the moment while the plating beside them buckles."""
    elements = curves.elements
    # Curved plating does not count: it is a hard corner only where a shell formula says so.
    hard = (
        (elements.kind == HARD_CORNER) & ~elements.buckles_as_plate & (elements.shell_radius == 0)
    )
    buckles = curves.peak_stress < 1

    def added(share: Floats) -> float:
        """The share that the corners carry above the strength of the elements that buckle."""
        if not share[buckles].any():
            return 0.0
        strength = share[buckles].sum() / np.sum(share[buckles] / curves.peak_stress[buckles])
        return float(share[hard].sum() / share.sum() * (1 - strength))

    affected = {
        direction: share / share.sum()
        for direction, share in shares.items()
        if added(share) > _MAXIMUM_ADDED
    }
    if not affected:
        return
    by_panel = np.bincount(elements.panel, np.max(list(affected.values()), axis=0) * hard)
    names = [
        elements.panel_names[panel]
        for panel in np.argsort(-by_panel.round(9), kind="stable")
        if by_panel[panel] >= by_panel.max() / 5
    ]
    yield _HARD_CORNERS(
        panels=names,
        value=max(added(shares[direction]) for direction in affected),
        limit=_MAXIMUM_ADDED,
        direction=" and ".join(affected) if len(affected) < 3 else f"{len(affected)} directions",
        at_most="up to " if len(affected) > 1 else "",
        carried=max(float(share[hard].sum()) for share in affected.values()),
    )


def extrapolation(
    curves: Curves,
    paths: Mapping[str, Path],
    shares: Mapping[str, Floats],
    bent: Callable[[Curves, str], Path],
) -> Iterator[Finding]:
    """Measure how much the moment depends on the shape of curves that are extrapolated."""
    extrapolated = curves.table.extrapolated[curves.row]
    directions = [
        direction
        for direction, share in shares.items()
        if share[extrapolated].sum() >= SIGNIFICANT_SHARE
    ]
    if not directions:
        return
    nearest_fit = replace(curves, table=curves.table.with_nearest_fit)
    changes = {
        direction: bent(nearest_fit, direction).ultimate / paths[direction].ultimate - 1
        for direction in directions
    }
    direction, change = max(changes.items(), key=lambda pair: abs(pair[1]))
    if abs(change) > _NOTABLE:
        yield _SHAPE_MATTERS(
            **curves.elements.counted(extrapolated),
            value=change,
            limit=_NOTABLE,
            name=curves.table.family.name,
            direction=direction,
            change="higher" if change > 0 else "lower",
        )


def gains(damaged: Mapping[str, Path], intact: Mapping[str, Path], name: str) -> Iterator[Finding]:
    """Warn if the damage of this name makes the section stronger."""
    for direction, path in damaged.items():
        if (gain := path.ultimate / intact[direction].ultimate - 1) > _ROUNDING:
            yield _GAIN(value=gain, limit=_ROUNDING, name=name, direction=direction)


def plate_gains(
    as_plates: Mapping[str, Path], by_default: Mapping[str, Path], panels: Sequence[str]
) -> Iterator[Finding]:
    """Warn if setting `element = "plate"` on these panels makes the section stronger."""
    for direction, path in as_plates.items():
        if (gain := path.ultimate / by_default[direction].ultimate - 1) > _DIVISION_NOISE:
            yield _PLATE_GAIN(panels=panels, value=gain, limit=_DIVISION_NOISE, direction=direction)


def path_findings(path: Path, direction: str, method: Method) -> Iterator[Finding]:
    """Report a moment-curvature curve that has an earlier peak, no peak, or ends early."""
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
    """Warn of elements whose strain at the ultimate moment is past the end of their curve."""
    strain = strain_ratios(fibres, path.plane[path.peak])
    elements, last = curves.elements, curves.table.last_strain[curves.row]
    past, tabulated = strain > last, curves.table.formula[curves.row] == "curve table"

    def farthest(chosen: Mask) -> dict[str, Any]:
        worst = np.argmax(strain / last * chosen)
        return {"value": strain[worst], "limit": last[worst], "direction": direction}

    if (chosen := past & tabulated).any():
        tables = (name for name, options in method.panels.items() if options.curve_table)
        panels = [name for name in tables if np.any(chosen & elements.on_panels(name))]
        yield _PAST_TABLE(panels=panels, count=chosen.sum(), **farthest(chosen))
    if (chosen := past & ~tabulated).any():
        family = curves.table.family
        finding_type = _PAST_RUN if family.slow else _PAST_FAMILY
        yield finding_type(**elements.counted(chosen), name=family.name, **farthest(chosen))
