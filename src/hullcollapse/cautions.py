"""What a collapse shows about how far its moment can be trusted."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from hullcollapse.arrays import Floats
from hullcollapse.elements.elements import HARD_CORNER
from hullcollapse.errors import InputError, counted, listed
from hullcollapse.lsc.curves import Curves
from hullcollapse.model.method import Method
from hullcollapse.remarks.gathering import Remarks
from hullcollapse.remarks.remark import MATTERS
from hullcollapse.remarks.wording import per_cent
from hullcollapse.solver.smith import Fibres, Path, strain_ratios, stress_ratios
from hullcollapse.units import KILONEWTON_METRE, METRE

# A change of the moment that is worth a warning.
_NOTABLE = 0.02
# With no clear peak: how much of the moment may come only at large strains.
_LATE = 0.05
# Where hard corners add more than this share of the compression, finite elements give clearly less.
_MOST_ADDED = 0.2


def moment_shares(fibres: Fibres, path: Path) -> Floats:
    """What each shortened element carries of the ultimate moment, about the neutral axis."""
    strain = strain_ratios(fibres, path.plane[path.peak])
    force = stress_ratios(fibres, strain) * fibres.area * fibres.yield_stress
    moment = force * strain * fibres.yield_stress / fibres.modulus
    return np.asarray(np.where(strain > 0, moment, 0) / moment.sum())


def hard_corner_warnings(curves: Curves, shares: Mapping[str, Floats]) -> Iterator[str]:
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
    names = [e.panel_names[i] for i in np.argsort(-by_panel) if by_panel[i] >= by_panel.max() / 5]
    most = "up to " * (len(heavy) > 1) + per_cent(max(own[hard].sum() for own in heavy.values()))
    ways = " and ".join(heavy) if len(heavy) < 3 else f"{len(heavy)} directions"
    yield (
        f"In {ways}, the hard corners of {listed(names, 3)} carry {most} of the compression, "
        "beside plating that buckles. The result may be too high by a tenth or more: "
        "--hard-corners buckling gives a cautious one."
    )


def extrapolation(
    curves: Curves,
    paths: Mapping[str, Path],
    shares: Mapping[str, Floats],
    bent: Callable[[Curves, str], Path],
) -> Iterator[str]:
    """Measure what the adaptable curve's shape does to the moment, where it is a guess."""
    guessed = curves.table.extrapolated[curves.row]
    ways = [way for way, own in shares.items() if own[guessed].sum() >= MATTERS]
    if not ways:
        return
    held = replace(curves, table=curves.table.held_to_fit())
    changes = {way: bent(held, way).ultimate / paths[way].ultimate - 1 for way in ways}
    way, change = max(changes.items(), key=lambda pair: abs(pair[1]))
    if abs(change) > _NOTABLE:
        yield (
            f"The adaptable curve's shape is extrapolated for {curves.elements.named(guessed)}. "
            f"With that of the nearest fitted panel, the {way} moment is {per_cent(abs(change))} "
            f"{'higher' if change > 0 else 'lower'}: compare it with --curve csr."
        )


def gains(damaged: Mapping[str, Path], intact: Mapping[str, Path], name: str) -> Iterator[str]:
    for way, path in damaged.items():
        if (gain := path.ultimate / intact[way].ultimate - 1) > 0.001:
            yield (
                f"With the damage {name!r}, the {way} moment is {per_cent(gain)} higher than "
                "intact, since what is left is divided anew and seems stockier. That is too high: "
                "take the intact moment."
            )


def path_remarks(path: Path, direction: str, method: Method) -> Remarks:
    return Remarks(_first_peak(path, direction)) + _end(path, direction, method)


def _first_peak(path: Path, direction: str) -> Iterator[str]:
    first, highest = path.moment[[path.first_peak, path.peak]] / KILONEWTON_METRE
    if first < highest:
        yield (
            f"In {direction} the moment has a first peak of {first:,.0f} kNm, falls, and then "
            f"rises to the ultimate {highest:,.0f} kNm. Part of the section has collapsed by then: "
            "if it must not, the result is too high, so take the first."
        )


def _end(path: Path, direction: str, method: Method) -> Remarks:
    if path.passed_peak:
        return Remarks()
    if path.lost_balance:
        if path.peak == 0:
            raise InputError(f"no neutral axis balances the section in {direction}")
        lost = (
            f"In {direction}, no neutral axis balances the section beyond a curvature of "
            f"{path.curvature[-1] * METRE:.4g} /m. The ultimate moment is the highest up to there, "
            "and may be too low: try more --steps."
        )
        return Remarks([lost])
    flat = (
        f"In {direction} there is no clear peak up to {path.reach:.0f} times the curvature of "
        "first yield. The ultimate moment is the highest reached."
    )
    early = path.moment[path.curvature <= path.curvature[-1] / 10].max()
    if method.curve == "elastic-plastic" or early > (1 - _LATE) * path.ultimate:
        return Remarks(notes=[flat])
    advice = (
        "That takes large strains, so it may be too high: up to a tenth of that "
        f"curvature, the hull carries {early / KILONEWTON_METRE:,.0f} kNm."
    )
    return Remarks([f"{flat} {advice}"])


def past_tables(
    path: Path, fibres: Fibres, curves: Curves, method: Method, direction: str
) -> Iterator[str]:
    strain = strain_ratios(fibres, path.plane[path.peak])
    tabulated = curves.table.formula[curves.row] == "curve table"
    beyond = {
        name: int(np.sum(tabulated & curves.elements.on_panels(name) & (strain > table[-1][0])))
        for name, options in method.panels.items()
        if (table := options.curve_table)
    }
    if panels := [name for name, some in beyond.items() if some]:
        yield (
            f"At the {direction} peak, the strain of {counted(sum(beyond.values()), 'element')} is "
            f"past the end of the curve table of {listed(panels)}; its last stress was kept, so "
            "the result may be too high. Extend the table."
        )
