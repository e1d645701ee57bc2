"""Plate and hard-corner elements: what the stiffeners leave, cut into strips."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from hullcollapse.elements import shells
from hullcollapse.elements.blending import between, ramp
from hullcollapse.elements.drafts import Columns, Draft, mean
from hullcollapse.elements.elements import FLAT_EDGES, HARD_CORNER, IN_FLAT, PLATE
from hullcollapse.elements.plating.chains import Chain
from hullcollapse.elements.plating.fields import CORNER_TAKES, CURVED, HARD, WIDE, Stretch
from hullcollapse.elements.steel import Steel
from hullcollapse.sections.network import Edge
from hullcollapse.sections.parts import Part
from hullcollapse.sections.placed import Plating, Stiffener


def plating_strips(
    chain: Chain, stretch: Stretch, steel: Steel, corners_buckle: bool
) -> Iterator[Draft]:
    def make(piece: Edge) -> tuple[Any, ...]:
        plating, panel = piece.plating, piece.plating.panel
        load = (plating.efficiency, panel.wetted, panel.pressure)
        sizes = (steel.thickness(plating), plating.doubler, plating.length)
        return sizes, plating.material, load, panel.element

    start, whole, in_flat = stretch.start, None, None
    for _, group in groupby(chain.pieces(stretch.start, stretch.end), make):
        run = list(group)
        count = steel.strip_count(run)
        width = sum(piece.length for piece in run) / count
        for i in range(count):
            pieces = chain.pieces(start + i * width, start + (i + 1) * width)
            if not pieces:
                continue
            columns, panel = steel.plating_columns(pieces), run[0].plating.panel
            curved = stretch.kind == CURVED and not panel.element
            shell = shell_columns(pieces, columns) if curved else {}
            stocky = bool(shell) and reaches_yield(columns | shell, pieces[0].plating)
            hard = panel.hard if panel.element else stretch.kind == HARD or stocky
            columns |= {"kind": HARD_CORNER if hard else PLATE, **shell}
            if not (stocky or panel.hard):
                in_flat = in_flat or _in_flat(chain, stretch)
                columns |= in_flat
            if not (stocky or panel.hard) and (corners_buckle or not hard):
                whole = whole or steel.plating_columns(chain.pieces(*stretch.within))
                # A long plate buckles across its whole breadth; a wide one strake by strake.
                long = ramp(stretch.breadth / columns["span"], WIDE, 1) * (not shell)
                for name in ("thickness", "plate_yield"):
                    columns[name] = between(columns[name], whole[name], long)
                columns |= {"field_breadth": stretch.breadth, "outstand": stretch.outstand}
            yield Draft(steel.plate_parts(pieces), columns)
        start += count * width


def _in_flat(chain: Chain, stretch: Stretch) -> Columns:
    ends = [
        (s - stretch.edge) * stretch.onward / stretch.breadth for s in (stretch.start, stretch.end)
    ]
    insets = [max(min(ends), 0.0), max(1 - max(ends), 0.0)]
    # A ring's flat may go round more than once.
    near, far = (insets if stretch.outstand else sorted(insets)) if sum(insets) < 1 else (0.0, 0.0)
    values = (stretch.breadth, stretch.outstand, *stretch.held, near, far)
    edges = [chain.point_at(stretch.edge + k * stretch.onward * stretch.breadth) for k in (0, 1)]
    edges.sort(key=lambda point: round(point.imag + 0.1 * point.real, 3))
    return dict(zip((*IN_FLAT, *FLAT_EDGES), (*values, *edges), strict=True))


def shell_columns(pieces: Sequence[Edge], columns: Columns) -> Columns:
    """The columns of curved plating; none if it is as good as flat."""
    lengths = [piece.length for piece in pieces]
    curvature = mean(pieces, lengths, lambda piece: piece.curvature)
    if curvature * shells.FLATTEST * columns["thickness"] <= 1:
        return {}
    sweep = max(piece.arc.sweep for piece in pieces if piece.arc)
    tube = ramp(math.degrees(sweep), shells.BILGE, shells.TUBE)
    return {"shell_radius": 1 / curvature, "tube_share": tube}


def reaches_yield(columns: Columns, plating: Plating) -> bool:
    strain = columns["plate_yield"] / plating.material.modulus
    lam = shells.shell_slenderness(
        columns["shell_radius"], columns["thickness"], columns["span"], strain
    )
    return bool(shells.shell_strength(lam, columns["tube_share"]) >= 1)


def corner_stiffener(stiffener: Stiffener, plating: Plating, steel: Steel) -> Iterator[Draft]:
    """A stiffener on a corner is hard, but for what of its web lies far from root and flange."""
    web, *flange = steel.stiffener_parts(stiffener, steel.thickness(plating))
    held = min(CORNER_TAKES * web.thickness / web.length, 0.5 if flange else 1)
    tip = 1 - held if flange else 1
    plate = {"kind": PLATE, "field_breadth": web.length, "outstand": not flange}
    runs: list[tuple[Part, Columns]] = [(web.part(0, 1), {})]
    if tip > held and not stiffener.panel.hard:
        runs = [(web.part(0, held), {}), (web.part(held, tip), plate), (web.part(tip, 1), {})]
    for part, own in (*runs, *((part, {}) for part in flange)):
        if part.length > 1e-9 * web.length:
            yield from bar_strips(part, stiffener, steel, own)


def bar_strips(part: Part, stiffener: Stiffener, steel: Steel, own: Columns) -> Iterator[Draft]:
    """A web or a flange as hard corners, unless its `own` columns say otherwise."""
    count = steel.strip_count([part])
    columns = {
        "kind": HARD_CORNER,
        "panel": steel.number(stiffener.panel),
        "span": stiffener.span,
        "breadth": part.length / count,
        "thickness": part.thickness,
        "plate_yield": part.yield_stress,
    }
    for i in range(count):
        yield Draft([part.part(i / count, (i + 1) / count)], columns | own)
