"""Build the model of a whole section, which is bent until it collapses.

The model includes all the plating and stiffeners that carry longitudinal stress. Transverse frames
are not meshed, but are boundary conditions. The initial imperfections are a deflection of each
plate field, and a bow and a sway of each stiffener.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullcollapse.elements.girders.conversion import GirderConversion
from hullcollapse.elements.plating.chains import FREE, STIFFENER
from hullcollapse.elements.plating.supports import edges_under
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.errors import InputError
from hullcollapse.fe.hull.alloys import SectionMetals
from hullcollapse.fe.hull.compartment import CompartmentModel, FlexibleFrames
from hullcollapse.fe.hull.fields import HELD, MIRROR, FieldEnd, PlateField, plate_fields
from hullcollapse.fe.hull.framing import Framing
from hullcollapse.fe.hull.half import has_plain_centreline, port_half
from hullcollapse.fe.hull.plating import COARSE, FINE, MEDIUM, PlatingMesh, rotation_signs
from hullcollapse.fe.hull.preloads import Preloads, SectionPreloads
from hullcollapse.fe.models.cut import FrameSupport, Wave
from hullcollapse.fe.models.model import CURVATURES, Model
from hullcollapse.fe.models.sizes import Sizes
from hullcollapse.fe.models.stiffeners import ShellStiffener, add_stiffener
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, FindingType
from hullcollapse.sections.joining.network import Edge, Groups
from hullcollapse.sections.joining.welds import Welds
from hullcollapse.sections.layout.lines import dot
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.parts import DrawnStiffener

_LEFT_OUT = FindingType(
    "fe-steel-left-out",
    WARNING,
    "the shell finite element model omits steel that carries no bending stress",
    "The shell finite element model omits the openings, sniped stiffeners and other steel of "
    "{panels} that carry no bending stress, so they do not support the adjacent plating either.",
    "The model's moment may be too low.",
)


@dataclass(frozen=True, eq=False)
class SectionModel:
    """The model of a section.

    `halves` multiplies the model's moment: 2 for the port half alone, and otherwise 1.
    """

    model: Model
    halves: int
    findings: Findings


def section_model(
    edges: Sequence[Edge],
    stiffeners: Sequence[Stiffener],
    scantlings: Scantlings,
    side: complex,
    sizes: Sizes,
    symmetric: bool,
    free_axis: bool,
    preloads: Preloads | None = None,
    frames: FlexibleFrames | None = None,
) -> SectionModel:
    """Mesh a section for bending.

    `side` is the unit direction towards the side in compression. `symmetric` means that both the
    section and the moment are symmetric about the centreline. `free_axis` lets the neutral axis
    rotate. `preloads` add residual stress and pressure, and `frames` make the model a compartment
    whose frames bend. Only the finite strips model those two.
    """
    loads = SectionPreloads(preloads, edges, stiffeners, scantlings)
    has_alloy = any(edge.plating.welding for edge in edges)
    welds = Welds(edges, stiffeners) if has_alloy else None
    edges, stiffeners, findings = _carrying(edges, stiffeners)
    framing = Framing(edges, stiffeners)
    strain = _Strain(edges, stiffeners, scantlings, side)
    compartment = CompartmentModel(frames, framing, strain.shortening) if frames else None
    half = symmetric and has_plain_centreline(edges, stiffeners)
    half = half and (not compartment or compartment.is_symmetric)
    plating, members = GirderConversion(edges, stiffeners, scantlings).at(0.5)
    kept = set(map(id, plating))
    drawn = [edge for edge in edges if id(edge) not in kept]
    nodes: dict[int, FieldEnd] = {}
    if half:
        (plating, mirrors), drawn = port_half(plating), port_half(drawn)[0]
        members = [stiffener for stiffener in members if stiffener.root.real > 0]
        nodes = {node: FieldEnd(place, MIRROR, [], 1j) for node, place in mirrors.items()}
    fields = plate_fields(plating, members, nodes)
    metals = SectionMetals(welds, scantlings, lambda place: strain.shortening(place) < 0)
    mesh = PlatingMesh(scantlings, sizes, strain.across, framing.frames, loads.pressure, metals)
    girders = _drawn_girders(drawn, fields)
    all_fields = [*fields, *(field for girder in girders.values() for field in girder)]
    for field in fields:
        mesh.add(field, loads.of_plating(field))
    for root, girder in girders.items():
        for field in girder:
            mesh.add(field, loads.of_girder(field, root))
    signs = rotation_signs(all_fields, strain.shortening)
    _bow(mesh, fields, framing)
    if compartment:
        compartment.bow(mesh.cut, _points_of(mesh, fields), sizes)
    for end in list(mesh.points):
        _stiffen(mesh, end, girders.get(end, ()), signs[end], framing, strain, loads)
    # A flat bar or flange that is drawn as a panel only sways, like that of a profile.
    webs = [
        field for field in all_fields[len(fields) :] if all(end.kind != FREE for end in field.ends)
    ]
    mesh.deflect([*fields, *webs], signs)
    if compartment:
        roots = {
            point: mesh.points[end]
            for end, girder in girders.items()
            for point in _points_of(mesh, girder)
            if point != mesh.points[end]
        }
        findings += compartment.bend_frames(mesh.cut, roots)
    steps = tuple(strain.first_yield * curvature for curvature in CURVATURES)
    model = Model(mesh.cut, framing.length, sizes, steps, side, free_axis and not half)
    return SectionModel(model, 2 if half else 1, findings + framing.findings + loads.findings)


def _points_of(mesh: PlatingMesh, fields: Sequence[PlateField]) -> list[int]:
    return sorted({point for field in fields for point, _ in mesh.rows[field]})


def _carrying(
    edges: Sequence[Edge], stiffeners: Sequence[Stiffener]
) -> tuple[list[Edge], list[Stiffener], Findings]:
    """The plating and stiffeners that carry bending stress, and a finding on any others."""
    omitted = [edge.plating.panel.name for edge in edges if not edge.plating.carries]
    effective = []
    for stiffener, index in zip(stiffeners, edges_under(edges, stiffeners), strict=True):
        if stiffener.efficiency and edges[index].plating.carries:
            effective.append(stiffener)
        else:
            omitted.append(stiffener.panel.name)
    carrying = [edge for edge in edges if edge.plating.carries]
    if not carrying:
        raise InputError("none of the plating carries load, so there is nothing to model")
    return carrying, effective, Findings([_LEFT_OUT(panels=omitted)] if omitted else [])


class _Strain:
    """The elastic strain distribution, which decides where the mesh must be fine."""

    def __init__(
        self,
        edges: Sequence[Edge],
        stiffeners: Sequence[Stiffener],
        scantlings: Scantlings,
        side: complex,
    ) -> None:
        parts = scantlings.plate_parts(edges)
        parts += [
            part for stiffener in stiffeners for part in scantlings.stiffener_parts(stiffener, 0.0)
        ]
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
        """The distance from the elastic neutral axis in mm, positive in compression."""
        return dot(self._side, place - self._centroid)

    def across(self, place: complex) -> int:
        """The number of elements across a plate field at this position."""
        arm = self.shortening(place)
        return FINE if arm > 0.25 * self._near else MEDIUM if arm > -0.5 * self._far else COARSE


def _drawn_girders(
    drawn: Sequence[Edge], fields: Sequence[PlateField]
) -> dict[FieldEnd, list[PlateField]]:
    """The plate fields of the girders that are drawn as panels, by the end that each is on."""
    if not drawn:
        return {}
    places = {
        node: place
        for edge in drawn
        for node, place in ((edge.first, edge.start), (edge.last, edge.end))
    }
    roots: dict[int, FieldEnd] = {}
    for end in dict.fromkeys(end for field in fields for end in field.ends):
        for stiffener in end.stiffeners:
            if isinstance(stiffener, DrawnStiffener):
                roots[min(places, key=lambda node: abs(places[node] - stiffener.root))] = end
    pieces, girders = Groups(), dict[FieldEnd, list[PlateField]]()
    for edge in drawn:
        pieces.join(edge.first, edge.last)
    for root, end in roots.items():
        girder = [edge for edge in drawn if pieces.find(edge.first) == pieces.find(root)]
        # Webs on both faces would form one chain through the root, so each gets a separate node.
        spare, nodes = min(places) - 1, {root: end}
        for i, edge in enumerate(girder):
            if root in (edge.first, edge.last):
                nodes[spare - i], away = end, edge.leaving(root)
                girder[i] = away.moved(away.start, away.end, spare - i, away.last)
        girders[end] = plate_fields(girder, [], nodes)
    return girders


def _bow(mesh: PlatingMesh, fields: Sequence[PlateField], framing: Framing) -> None:
    """Bow all the stiffeners of a panel in one direction, with the plating between them."""

    def bow_at(end: FieldEnd) -> dict[int, complex]:
        span = min((stiffener.span for stiffener in end.stiffeners), default=0)
        bows = end.kind == STIFFENER
        return {framing.frames(span): mesh.sizes.bow(span) * end.normal} if bows else {}

    done = set[int]()
    for field in fields:
        first, last = field.ends
        near = bow_at(last if first.kind in (FREE, MIRROR) else first)
        far = bow_at(first if last.kind in (FREE, MIRROR) else last)
        for point, share in mesh.rows[field]:
            if point in done:
                continue
            for frames in sorted(near | far):
                amplitude = (1 - share) * near.get(frames, 0) + share * far.get(frames, 0)
                mesh.cut.deflect(point, [Wave(frames)], amplitude)
            done.add(point)


def _stiffen(
    mesh: PlatingMesh,
    end: FieldEnd,
    girder: Sequence[PlateField],
    sway: int,
    framing: Framing,
    strain: _Strain,
    loads: SectionPreloads,
) -> None:
    """Add the stiffeners at one end of a plate field, and the sway of a drawn girder there."""
    cut, root = mesh.cut, mesh.points[end]
    for stiffener in end.stiffeners:
        frames = framing.frames(stiffener.span)
        if end.kind != HELD:
            cut.frame_supports.append(FrameSupport(root, end.normal, frames))
        if not isinstance(stiffener, DrawnStiffener):
            shell_section, zone = mesh.metals.of_stiffener(stiffener, mesh.thickness[end])
            about = (stiffener.normal, stiffener.web, stiffener.flange, stiffener.span, frames)
            meshed = ShellStiffener(
                mesh.scantlings.profile(stiffener),
                shell_section,
                *about,
                loads.of_web(end, stiffener.panel),
                zone,
            )
            add_stiffener(cut, root, meshed, sway, mesh.sizes, strain.across(end.place) == COARSE)
    if girder:
        points = [point for point in _points_of(mesh, girder) if point != root]
        stiffener = next(
            stiffener for stiffener in end.stiffeners if isinstance(stiffener, DrawnStiffener)
        )
        height = max(abs(dot(cut.points[point] - end.place, end.normal)) for point in points)
        turn = sway * mesh.sizes.bow(stiffener.span) / height
        waves = mesh.sizes.sway_waves(stiffener.span, height, framing.frames(stiffener.span))
        cut.carry(points, root, end.place, waves, turn)
