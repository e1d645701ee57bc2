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
    """A member's tc, in mm. One that is given by hand, or is not of steel, has no faces."""

    tc: float
    working: str
    faces: tuple[Face, ...] = ()

    @property
    def unconfirmed(self) -> bool:
        return any(face.unconfirmed for face in self.faces)


def unused_corrosion_keys(
    section: Section, table: type[CorrosionTable] | None
) -> Iterator[Finding]:
    """Report the compartments and corrosion overrides that this table has no use for."""
    if not section.compartments:
        why = "the section has no compartments"
    elif table is None:
        why = "the rule has no table of corrosion additions"
        yield no_effect("compartments", why)
    elif not table.takes_overrides:
        why = f"the corrosion additions are those of {table.title}, which does not use it"
    else:
        return
    for key, value in section.ship.overrides if section.ship else ():
        if value is not None and key.endswith("_corrosion"):
            yield no_effect(key, why)


class Corrosion:
    """`edges` and `stiffeners` have their additions. `members` lists each with its least and
    greatest z."""

    def __init__(
        self,
        section: Section,
        table: type[CorrosionTable],
        edges: Sequence[Edge],
        stiffeners: Sequence[Stiffener],
    ) -> None:
        found, ship = Spaces(section, edges), section.ship or Ship()
        _, keel, _, top = found.cells.plating.bounds
        waterline = ship.draught_m * METRE if ship.draught_m else (keel + top) / 2
        self.spaces, self.hatches = found.spaces, found.cells.hatches
        self.members: list[tuple[Plating | Stiffener, float, float, Addition]] = []
        self.table, self._fresh = table(ship, waterline), unused_numbers(edges)
        face_plates = _face_plates(edges, found.beside)
        self.edges = [
            piece
            for index, (edge, cells) in enumerate(zip(edges, found.beside, strict=True))
            for piece in self._pieces(edge, cells, index in face_plates)
        ]
        webs = [(s.root + s.web * s.profile.web_height / 2, s.web) for s in stiffeners]
        cells = found.cells.at([found.cells.beside(*web) for web in webs])
        self.stiffeners = list(map(self._stiffener, stiffeners, cells))
        self.unconfirmed = any(addition.unconfirmed for *_, addition in self.members)
        self.table_findings = list(self.table.findings()) if self.unconfirmed else []
        self.findings = found.findings + self.table_findings

    def _space(self, cell: int) -> Space | None:
        return None if cell == OUTSIDE else self.spaces[cell]

    def _addition(self, member: Plating | Stiffener, *exposures: Exposure) -> Addition:
        if member.corrosion is not None:
            return Addition(member.corrosion, "given")
        if member.material.kind != STEEL:
            return Addition(self.table.reserve, "not steel: the reserve alone")
        faces = tuple(sorted(map(self.table.face, exposures)))
        return Addition(*self.table.total(*faces), faces)

    def _pieces(self, edge: Edge, cells: tuple[int, int], face_plate: bool) -> Iterator[Edge]:
        plating, (left, right) = edge.plating, map(self._space, cells)
        low, rise = edge.start.imag, (edge.end - edge.start).imag
        upward, internal = unit(edge.end - edge.start).real, cells[0] == cells[1]
        levels = {*self.table.levels(left), *self.table.levels(right)} if rise else ()
        # A piece shorter than this would be a sliver.
        least = plating.gauge / edge.length
        shares = sorted(s for s in ((z - low) / rise for z in levels) if least < s < 1 - least)

        def addition(ends: tuple[float, float]) -> Addition:
            z = low + rise * sum(ends) / 2
            sides = ((left, upward), (right, -upward))
            return self._addition(
                plating, *(Exposure(space, z, up, internal, face_plate) for space, up in sides)
            )

        parts = [(ends, addition(ends)) for ends in pairwise([0.0, *shares, 1.0])]
        node, path = edge.first, ("panels", plating.panel_index)
        for tc, alike in groupby(parts, lambda part: part[1].tc):
            own = list(alike)
            _refuse_eaten(tc, plating.rule_thickness, path, plating.panel.name)
            for ends, one in own:
                heights = sorted(low + rise * share for share in ends)
                self.members.append((plating, heights[0], heights[1], one))
            start, end = own[0][0][0], own[-1][0][1]
            last = edge.last if end == 1 else next(self._fresh)
            points = edge.point(start), edge.end if end == 1 else edge.point(end)
            yield Edge(*points, node, last, replace(plating, corrosion=tc))
            node = last

    def _stiffener(self, stiffener: Stiffener, cell: int) -> Stiffener:
        z = stiffener.root.imag
        exposure = Exposure(self._space(cell), z, stiffener.normal.imag, internal=True)
        addition = self._addition(stiffener, exposure, exposure)
        thickness = stiffener.rule_profile.least_thickness
        _refuse_eaten(addition.tc, thickness, stiffener.path, stiffener.panel.name)
        self.members.append((stiffener, z, z, addition))
        return replace(stiffener, corrosion=addition.tc)


def _refuse_eaten(tc: float, thickness: float, path: KeyPath, panel: str) -> None:
    if tc >= thickness:
        cause = (
            f"its compartments give a corrosion addition of {tc:g} mm, which leaves nothing of a "
            f"thickness of {thickness:.4g} mm; give its own `corrosion`"
        )
        raise InputError(Problem(cause, path, panel))


def _face_plates(edges: Sequence[Edge], beside: Sequence[tuple[int, int]]) -> set[int]:
    """Plating that runs from a free edge to a web, where both lie inside one cell."""
    meeting, found = edges_at_nodes(edges), set[int]()
    for node, (index, *others) in meeting.items():
        run: list[int] = []
        while not others and index not in run:
            run.append(index)
            edge = edges[index].leaving(node)
            node = edge.last
            onward = [i for i in meeting[node] if i != index]
            if len(onward) != 1 or abs(signed_turn(edge, edges[onward[0]].leaving(node))) > KNUCKLE:
                arms = [edges[i].leaving(node) for i in onward if beside[i][0] == beside[i][1]]
                webs = [arm for arm in arms if abs(signed_turn(edge, arm)) > KNUCKLE]
                found.update(run if webs and len(arms) == len(onward) else ())
                break
            index = onward[0]
    return found
