"""Give plating and stiffeners their corrosion additions, and split strakes where they change."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from hullcollapse.errors import InputError, KeyPath, Problem
from hullcollapse.findings.finding import Finding
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.model.material import STEEL
from hullcollapse.model.section import Section
from hullcollapse.model.ship import Ship
from hullcollapse.sections.corrosion.cells import OUTSIDE
from hullcollapse.sections.corrosion.spaces import Space, Spaces
from hullcollapse.sections.corrosion.table import CorrosionTable, Exposure, Face
from hullcollapse.sections.joining.curvature import KNUCKLE, signed_turn
from hullcollapse.sections.joining.network import Edge, edges_at_nodes, unused_numbers
from hullcollapse.sections.layout.lines import unit
from hullcollapse.sections.layout.members import Plating, Stiffener
from hullcollapse.utilities.units import METRE


@dataclass(frozen=True)
class Addition:
    """A member's corrosion addition tc, in mm, with its calculation in `working`.

    `faces` is empty if the user gave the addition, or if the member is not made of steel.
    """

    tc: float
    working: str
    faces: tuple[Face, ...] = ()

    @property
    def unconfirmed(self) -> bool:
        return any(face.unconfirmed for face in self.faces)


def unused_corrosion_keys(
    section: Section, table: type[CorrosionTable] | None
) -> Iterator[Finding]:
    """Report the compartments and corrosion overrides that have no effect with this table."""
    if not section.compartments:
        reason = "the section has no compartments"
    elif table is None:
        reason = "the rule has no table of corrosion additions"
        yield no_effect("compartments", reason)
    elif not table.takes_overrides:
        reason = f"the corrosion additions are those of {table.title}, which does not use it"
    else:
        return
    for key, value in section.ship.overrides if section.ship else ():
        if value is not None and key.endswith("_corrosion"):
            yield no_effect(key, reason)


class Corrosion:
    """The corrosion additions of a section.

    `edges` and `stiffeners` are copies that have their additions. `members` lists each member with
    its minimum z, its maximum z and its `Addition`.
    """

    def __init__(
        self,
        section: Section,
        table: type[CorrosionTable],
        edges: Sequence[Edge],
        stiffeners: Sequence[Stiffener],
    ) -> None:
        spaces, ship = Spaces(section, edges), section.ship or Ship()
        _, keel, _, top = spaces.cells.plating.bounds
        waterline = ship.draught_m * METRE if ship.draught_m else (keel + top) / 2
        self.spaces, self.hatches = spaces.spaces, spaces.cells.hatches
        self.members: list[tuple[Plating | Stiffener, float, float, Addition]] = []
        self.table, self._new_nodes = table(ship, waterline), unused_numbers(edges)
        face_plates = _face_plates(edges, spaces.beside)
        self.edges = [
            piece
            for index, (edge, cells) in enumerate(zip(edges, spaces.beside, strict=True))
            for piece in self._split_by_addition(edge, cells, index in face_plates)
        ]
        webs = [(s.root + s.web * s.profile.web_height / 2, s.web) for s in stiffeners]
        cells = spaces.cells.at([spaces.cells.beside(*web) for web in webs])
        self.stiffeners = list(map(self._with_addition, stiffeners, cells))
        self.unconfirmed = any(addition.unconfirmed for *_, addition in self.members)
        self.table_findings = list(self.table.findings()) if self.unconfirmed else []
        self.findings = spaces.findings + self.table_findings

    def _space(self, cell: int) -> Space | None:
        return None if cell == OUTSIDE else self.spaces[cell]

    def _addition(self, member: Plating | Stiffener, *exposures: Exposure) -> Addition:
        if member.corrosion is not None:
            return Addition(member.corrosion, "given")
        if member.material.kind != STEEL:
            return Addition(self.table.reserve, "not steel: reserve thickness only")
        faces = tuple(sorted(map(self.table.face, exposures)))
        return Addition(*self.table.total(*faces), faces)

    def _split_by_addition(
        self, edge: Edge, cells: tuple[int, int], face_plate: bool
    ) -> Iterator[Edge]:
        plating, (left, right) = edge.plating, map(self._space, cells)
        low, rise = edge.start.imag, (edge.end - edge.start).imag
        upward, internal = unit(edge.end - edge.start).real, cells[0] == cells[1]
        levels = {*self.table.levels(left), *self.table.levels(right)} if rise else ()
        # A piece shorter than this would be a sliver.
        min_share = plating.length_scale / edge.length
        shares = sorted(
            s for s in ((z - low) / rise for z in levels) if min_share < s < 1 - min_share
        )

        def addition(ends: tuple[float, float]) -> Addition:
            z = low + rise * sum(ends) / 2
            sides = ((left, upward), (right, -upward))
            return self._addition(
                plating, *(Exposure(space, z, up, internal, face_plate) for space, up in sides)
            )

        parts = [(ends, addition(ends)) for ends in pairwise([0.0, *shares, 1.0])]
        node, path = edge.first, ("panels", plating.panel_index)
        for tc, group in groupby(parts, lambda part: part[1].tc):
            same_tc = list(group)
            _check_thickness_remains(tc, plating.rule_thickness, path, plating.panel.name)
            for ends, part_addition in same_tc:
                heights = sorted(low + rise * share for share in ends)
                self.members.append((plating, heights[0], heights[1], part_addition))
            start, end = same_tc[0][0][0], same_tc[-1][0][1]
            last = edge.last if end == 1 else next(self._new_nodes)
            points = edge.point(start), edge.end if end == 1 else edge.point(end)
            yield Edge(*points, node, last, replace(plating, corrosion=tc))
            node = last

    def _with_addition(self, stiffener: Stiffener, cell: int) -> Stiffener:
        z = stiffener.root.imag
        exposure = Exposure(self._space(cell), z, stiffener.normal.imag, internal=True)
        addition = self._addition(stiffener, exposure, exposure)
        thickness = stiffener.rule_profile.least_thickness
        _check_thickness_remains(addition.tc, thickness, stiffener.path, stiffener.panel.name)
        self.members.append((stiffener, z, z, addition))
        return replace(stiffener, corrosion=addition.tc)


def _check_thickness_remains(tc: float, thickness: float, path: KeyPath, panel: str) -> None:
    if tc >= thickness:
        cause = (
            f"its compartments give a corrosion addition of {tc:g} mm, which leaves nothing of a "
            f"thickness of {thickness:.4g} mm; set `corrosion` for this member"
        )
        raise InputError(Problem(cause, path, panel))


def _face_plates(edges: Sequence[Edge], beside: Sequence[tuple[int, int]]) -> set[int]:
    """The indices of the edges that run from a free edge to a web inside a single cell."""
    meeting, face_plates = edges_at_nodes(edges), set[int]()
    for node, (index, *others) in meeting.items():
        run: list[int] = []
        while not others and index not in run:
            run.append(index)
            edge = edges[index].leaving(node)
            node = edge.last
            next_edges = [i for i in meeting[node] if i != index]
            if (
                len(next_edges) != 1
                or abs(signed_turn(edge, edges[next_edges[0]].leaving(node))) > KNUCKLE
            ):
                branches = [
                    edges[i].leaving(node) for i in next_edges if beside[i][0] == beside[i][1]
                ]
                webs = [branch for branch in branches if abs(signed_turn(edge, branch)) > KNUCKLE]
                face_plates.update(run if webs and len(branches) == len(next_edges) else ())
                break
            index = next_edges[0]
    return face_plates
