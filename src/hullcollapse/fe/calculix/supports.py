"""What joins and holds a mesh: its ends, welds, frames and guides, as linear equations."""

import math
from collections import defaultdict

import numpy as np

from hullcollapse.fe.calculix.equations import Equations, Terms
from hullcollapse.fe.calculix.mesh import BACK, FRONT, Mesh
from hullcollapse.fe.models.cut import Guide, Hold
from hullcollapse.fe.models.model import Model, frame_stations
from hullcollapse.sections.joining.network import Groups
from hullcollapse.sections.layout.lines import dot, unit

# Node 1 is no part of the steel. Its freedoms are how far the ends close up, mm: evenly, and more
# at `reach` along the shortened side and across it. A node for each guide follows, and then
# one for each way in which the frames swell.
CONTROL, EVENLY, BENT, ASKEW = 1, 1, 2, 3
# Plating that turns by less than this is held only square to its mean line.
_KNUCKLE = math.cos(math.radians(30.001))


def control_nodes(model: Model) -> range:
    return range(CONTROL, CONTROL + 1 + len(model.cut.guides) + _swell_count(model))


def _swell_count(model: Model) -> int:
    """A half section cannot swell more to one side, and no frame hinders a specimen's swell."""
    return 0 if model.side is None else 3 if model.cut.guides else 4


class Supports:
    def __init__(self, mesh: Mesh) -> None:
        self.mesh, self.model, self.cut = mesh, mesh.model, mesh.model.cut
        points = np.array(self.cut.points)
        self.reach = float(abs(points - points.mean()).max())
        self._middle = 1j * points.mean().imag if self.cut.guides else points.mean()
        controls = control_nodes(self.model)
        self.swells = controls[len(controls) - _swell_count(self.model) :]
        self.equations = Equations(controls)
        self._ends()
        for number, guide in enumerate(self.cut.guides, CONTROL + 1):
            self._guide(guide, number)
        for fibres in mesh.at.values():
            for fibre in fibres[1:]:
                self._weld(fibre, fibres[0])
        for point, to in self.cut.welds:
            self._weld(mesh.at[point][0], mesh.at[to][0])
        for hold in self._holds():
            self._frame(hold)

    def _gradients(self) -> dict[int, complex]:
        """By freedom of the control node: the direction in which its shortening grows."""
        side = self.model.side
        if side is None:
            return {}
        return {BENT: side / self.reach} | (
            {ASKEW: 1j * side / self.reach} if self.model.free_axis else {}
        )

    def _ends(self) -> None:
        mesh, gradients = self.mesh, self._gradients()
        for station, half in ((0, -0.5), (-1, 0.5)):
            exists = mesh.nodes[:, station] > 0
            nodes, places = mesh.nodes[:, station][exists], mesh.places[:, station][exists]
            for node, place in zip(nodes.tolist(), places.tolist(), strict=True):
                turned = [((CONTROL, k), half * dot(g, place)) for k, g in gradients.items()]
                self.equations.add([((node, 1), 1.0), ((CONTROL, EVENLY), half), *turned])

    def _moved(self, fibre: int, station: int, direction: complex, offset: complex = 0j) -> Terms:
        """How far a point that is fixed to a fibre moves in a direction. It holds for any turn."""
        own, nodes = self.mesh.fibres[fibre], self.mesh.nodes[fibre, station].tolist()
        arm, terms = offset / own.normal / own.thickness, []
        for face, weight in ((FRONT, 0.5 + arm), (BACK, 0.5 - arm)):
            seen = direction * weight.conjugate()
            terms += [((nodes[face], 2), seen.real), ((nodes[face], 3), seen.imag)]
        return terms

    def _turned(self, fibre: int, station: int) -> Terms:
        """The sine of its turn about the ship's length."""
        own, nodes = self.mesh.fibres[fibre], self.mesh.nodes[fibre, station].tolist()
        along = 1j * own.normal / own.thickness
        return [
            ((nodes[face], freedom), sign * part)
            for face, sign in ((FRONT, 1), (BACK, -1))
            for freedom, part in ((2, along.real), (3, along.imag))
        ]

    def _weld(self, fibre: int, to: int) -> None:
        mesh, add = self.mesh, self.equations.add
        base = mesh.fibres[to]
        offset = self.cut.points[mesh.fibres[fibre].point] - self.cut.points[base.point]
        arm = dot(offset, base.normal) / base.thickness
        for station in range(len(mesh.x)):
            own, other = mesh.nodes[fibre, station].tolist(), mesh.nodes[to, station].tolist()
            shares = (
                (own[FRONT], 0.5),
                (own[BACK], 0.5),
                (other[FRONT], -0.5 - arm),
                (other[BACK], arm - 0.5),
            )
            add(((node, 1), share) for node, share in shares)
            for direction in (1 + 0j, 1j):
                add(
                    self._moved(fibre, station, direction)
                    + _less(self._moved(to, station, direction, offset))
                )
            add(self._turned(fibre, station) + _less(self._turned(to, station)))

    def _guide(self, guide: Guide, node: int) -> None:
        fibre, way = self.mesh.at[guide.point][0], guide.direction
        line: Terms = [] if guide.fixed else [((node, 1), -1.0)]
        for station in range(len(self.mesh.x)):
            if not guide.mirror:
                self.equations.add(self._moved(fibre, station, way) + line)
                continue
            for own in self.mesh.nodes[fibre, station].tolist():
                if own:
                    self.equations.add([((own, 2), way.real), ((own, 3), way.imag), *line])

    def _holds(self) -> list[Hold]:
        """The cut's, with one for plating that barely turns, and one against sliding if needed."""
        at_points = defaultdict(list)
        for hold in self.cut.holds:
            at_points[hold.point, hold.frames, hold.root].append(hold)
        holds = []
        for own in at_points.values():
            ways = [
                one.direction * math.copysign(1, dot(one.direction, own[0].direction))
                for one in own
            ]
            smooth = all(dot(way, ways[0]) > _KNUCKLE for way in ways)
            holds += [own[0]._replace(direction=unit(sum(ways)))] if smooth else own
        return holds + self._against_sliding(holds)

    def _against_sliding(self, holds: list[Hold]) -> list[Hold]:
        """Frames do not keep flat plating from moving in its own plane."""
        pieces = Groups()
        for start, middle, end in (shell.points for shell in self.cut.shells):
            pieces.join(middle, start)
            pieces.join(end, start)
        own = defaultdict(list)
        for hold in (one for one in holds if one.root is None):
            own[pieces.find(hold.point)].append(hold)
        fixed = defaultdict(list)
        for guide in (one for one in self.cut.guides if one.fixed):
            fixed[pieces.find(guide.point)].append(guide.direction)
        return [
            first._replace(direction=1j * first.direction)
            for piece, (first, *rest) in own.items()
            if all(
                abs(dot(way, 1j * first.direction)) < 0.05
                for way in (*(one.direction for one in rest), *fixed[piece])
            )
        ]

    def _swell(self, point: int, direction: complex) -> Terms:
        """How far a frame lets a point move: the section may grow broader and deeper, and more so
        on one side than the other, as Poisson's ratio asks of a bent beam."""
        place = (self.cut.points[point] - self._middle) / self.reach
        fields = [place.real + 0j, 1j * place.imag, -0.5j * place**2, 0.5 * place**2]
        return [
            ((node, 1), dot(moved, direction))
            for node, moved in zip(self.swells, fields, strict=False)
        ]

    def _frame(self, hold: Hold) -> None:
        def beyond_swell(point: int, station: int) -> Terms:
            moved = self._moved(self.mesh.at[point][0], station, hold.direction)
            return moved + _less(self._swell(point, hold.direction))

        for share in frame_stations(hold.frames):
            station = int(abs(self.model.stations - share).argmin())
            root = [] if hold.root is None else _less(beyond_swell(hold.root, station))
            self.equations.add(beyond_swell(hold.point, station) + root)


def _less(terms: Terms) -> Terms:
    return [(freedom, -factor) for freedom, factor in terms]
