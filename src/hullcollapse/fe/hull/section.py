"""A section, from one mid-span to the next, bent until it collapses."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from hullcollapse.elements.girders.members import Members
from hullcollapse.elements.plating.chains import FREE, STIFFENER
from hullcollapse.elements.plating.supports import footings
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.errors import InputError
from hullcollapse.fe.hull.flats import HELD, MIRROR, End, Flat, flats_of
from hullcollapse.fe.hull.framing import Framing
from hullcollapse.fe.hull.half import has_plain_centreline, port_half
from hullcollapse.fe.hull.plating import COARSE, FINE, MEDIUM, PlatingMesh, turning_signs
from hullcollapse.fe.models.bars import Bar, add_bar
from hullcollapse.fe.models.cut import Hold, ShellSection
from hullcollapse.fe.models.model import Model
from hullcollapse.fe.models.sizes import Sizes
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, FindingType
from hullcollapse.sections.joining.network import Edge, Groups
from hullcollapse.sections.layout.lines import dot
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.parts import DrawnStiffener

# Curvature ÷ that of first yield. The run ends soon after its peak.
_STEPS = (0.16, 0.14, 0.12, 0.1, *[0.08] * 9, *(0.09 * 1.13**i for i in range(23)))
CURVATURES = tuple(accumulate(_STEPS))

_LEFT_OUT = FindingType(
    "fe-steel-left-out",
    WARNING,
    "the shell model lacks steel that carries no bending",
    "The shell model lacks the openings, sniped stiffeners and other steel of {panels} that carry "
    "no bending, so these hold nothing either.",
    "Its moment may be too low.",
)


@dataclass(frozen=True, eq=False)
class SectionModel:
    """`halves` is 2 if the model is only the port half."""

    model: Model
    halves: int
    findings: Findings


def section_model(
    edges: Sequence[Edge],
    stiffeners: Sequence[Stiffener],
    steel: Scantlings,
    side: complex,
    sizes: Sizes,
    symmetric: bool,
    free_axis: bool,
) -> SectionModel:
    """`side` shortens. `symmetric` says that both the section and the moment are."""
    edges, stiffeners, findings = _carrying(edges, stiffeners)
    framing = Framing(edges, stiffeners)
    half = symmetric and has_plain_centreline(edges, stiffeners)
    strain = _Strain(edges, stiffeners, steel, side)
    plating, members = Members(edges, stiffeners, steel).at(0.5)
    kept = set(map(id, plating))
    drawn = [edge for edge in edges if id(edge) not in kept]
    nodes: dict[int, End] = {}
    if half:
        (plating, mirrors), drawn = port_half(plating), port_half(drawn)[0]
        members = [one for one in members if one.root.real > 0]
        nodes = {node: End(place, MIRROR, [], 1j) for node, place in mirrors.items()}
    flats = flats_of(plating, members, nodes)
    mesh = PlatingMesh(steel, sizes, strain.across, framing.frames)
    limbs = _limbs(drawn, flats)
    every = [*flats, *(flat for own in limbs.values() for flat in own)]
    for flat in every:
        mesh.add(flat)
    signs = turning_signs(every, strain.shortening)
    _bow(mesh, flats, framing)
    for end in list(mesh.points):
        _stiffen(mesh, end, limbs.get(end, ()), signs[end], framing, strain)
    # A drawn flat bar or flange only sways, as a given one does.
    webs = [flat for flat in every[len(flats) :] if all(end.kind != FREE for end in flat.ends)]
    mesh.deflect([*flats, *webs], signs)
    steps = tuple(strain.first_yield * curvature for curvature in CURVATURES)
    model = Model(mesh.cut, framing.length, sizes, steps, side, free_axis and not half)
    return SectionModel(model, 1 + half, findings + framing.findings)


def _carrying(
    edges: Sequence[Edge], stiffeners: Sequence[Stiffener]
) -> tuple[list[Edge], list[Stiffener], Findings]:
    idle = [edge.plating.panel.name for edge in edges if not edge.plating.carries]
    bars = []
    for one, index in zip(stiffeners, footings(edges, stiffeners), strict=True):
        if one.efficiency and edges[index].plating.carries:
            bars.append(one)
        else:
            idle.append(one.panel.name)
    carrying = [edge for edge in edges if edge.plating.carries]
    if not carrying:
        raise InputError("none of the plating carries load, so there is nothing to model")
    return carrying, bars, Findings([_LEFT_OUT(panels=idle)] * bool(idle))


class _Strain:
    """Where the section shortens while it is elastic, which is where the mesh must be fine."""

    def __init__(
        self,
        edges: Sequence[Edge],
        stiffeners: Sequence[Stiffener],
        steel: Scantlings,
        side: complex,
    ) -> None:
        parts = steel.plate_parts(edges)
        parts += [part for one in stiffeners for part in steel.stiffener_parts(one, 0.0)]
        weights = [part.effective_area * part.modulus for part in parts]
        self._side = side
        self._centroid = complex(np.average([part.centre for part in parts], weights=weights))
        arms = np.array(
            [[self.shortening(part.start), self.shortening(part.end)] for part in parts]
        )
        self._near, self._far = float(arms.max()), float(-arms.min())
        yields = np.array([part.yield_stress / part.modulus for part in parts])
        self.first_yield = float(1 / (abs(arms).max(axis=1) / yields).max())

    def shortening(self, place: complex) -> float:
        return dot(self._side, place - self._centroid)

    def across(self, place: complex) -> int:
        arm = self.shortening(place)
        return FINE if arm > 0.25 * self._near else MEDIUM if arm > -0.5 * self._far else COARSE


def _limbs(drawn: Sequence[Edge], flats: Sequence[Flat]) -> dict[End, list[Flat]]:
    """The flats of the girders that are drawn as panels, by the end that each stands on."""
    if not drawn:
        return {}
    places = {node: place for e in drawn for node, place in ((e.first, e.start), (e.last, e.end))}
    roots: dict[int, End] = {}
    for end in dict.fromkeys(end for flat in flats for end in flat.ends):
        for one in (one for one in end.stiffeners if isinstance(one, DrawnStiffener)):
            roots[min(places, key=lambda node: abs(places[node] - one.root))] = end
    pieces, limbs = Groups(), dict[End, list[Flat]]()
    for edge in drawn:
        pieces.join(edge.first, edge.last)
    for root, end in roots.items():
        own = [edge for edge in drawn if pieces.find(edge.first) == pieces.find(root)]
        # Webs on both faces would make one chain through their root, so each has its own node.
        spare, nodes = min(places) - 1, {root: end}
        for i, edge in enumerate(own):
            if root in (edge.first, edge.last):
                nodes[spare - i], away = end, edge.leaving(root)
                own[i] = away.moved(away.start, away.end, spare - i, away.last)
        limbs[end] = flats_of(own, [], nodes)
    return limbs


def _bow(mesh: PlatingMesh, flats: Sequence[Flat], framing: Framing) -> None:
    """All the stiffeners of a panel bow one way, and take the plating between them along."""

    def own(end: End) -> dict[int, complex]:
        span = min((one.span for one in end.stiffeners), default=0)
        bows = end.kind == STIFFENER
        return {framing.frames(span): mesh.sizes.bow(span) * end.normal} if bows else {}

    done = set[int]()
    for flat in flats:
        first, last = flat.ends
        near = own(last if first.kind in (FREE, MIRROR) else first)
        far = own(first if last.kind in (FREE, MIRROR) else last)
        for point, share in mesh.rows[flat]:
            for frames in sorted(near | far) if point not in done else ():
                by = (1 - share) * near.get(frames, 0) + share * far.get(frames, 0)
                mesh.cut.deflect(point, frames, by)
            done.add(point)


def _stiffen(
    mesh: PlatingMesh, end: End, limb: Sequence[Flat], sway: int, framing: Framing, strain: _Strain
) -> None:
    cut, root = mesh.cut, mesh.points[end]
    for one in end.stiffeners:
        frames = framing.frames(one.span)
        if end.kind != HELD:
            cut.holds.append(Hold(root, end.normal, frames))
        if not isinstance(one, DrawnStiffener):
            sheet = ShellSection(
                mesh.thickness[end], one.material.modulus, one.material.yield_stress
            )
            about = (one.normal, one.web, one.flange, one.span, frames)
            bar = Bar(mesh.steel.profile(one), sheet.scaled(one.efficiency), *about)
            add_bar(cut, root, bar, sway, mesh.sizes, strain.across(end.place) == COARSE)
    if limb:
        points = sorted({point for flat in limb for point, _ in mesh.rows[flat]} - {root})
        one = next(one for one in end.stiffeners if isinstance(one, DrawnStiffener))
        height = max(abs(dot(cut.points[point] - end.place, end.normal)) for point in points)
        turn = sway * mesh.sizes.bow(one.span) / height
        cut.carry(points, root, end.place, framing.frames(one.span), turn)
