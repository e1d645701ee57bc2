"""The boundary conditions and welds of a mesh, as linear constraint equations."""

import math
from collections import defaultdict

import numpy as np

from hullcollapse.fe.calculix.equations import Equations, Terms
from hullcollapse.fe.calculix.mesh import BACK, FRONT, Mesh
from hullcollapse.fe.models.cut import FrameSupport, LineConstraint
from hullcollapse.fe.models.model import Model, frame_stations
from hullcollapse.sections.joining.network import Groups
from hullcollapse.sections.layout.lines import dot, unit

# Node 1 is a control node, outside the structure. Its degrees of freedom are end shortenings in mm:
# the uniform part, the extra at a distance `reach` towards the side in compression, and the extra
# at right angles to that. Further control nodes follow: one for each line constraint, and one for
# each mode in which the section may expand at the frames.
CONTROL, AXIAL, BENDING, CROSS_BENDING = 1, 1, 2, 3
# At a knuckle of less than this angle, a frame restrains the plating only along the mean normal.
_KNUCKLE = math.cos(math.radians(30.001))


def control_nodes(model: Model) -> range:
    """The numbers of the control nodes, which come before the nodes of the mesh."""
    return range(
        CONTROL, CONTROL + 1 + len(model.cut.line_constraints) + _expansion_mode_count(model)
    )


def _expansion_mode_count(model: Model) -> int:
    """The number of expansion modes.

    A half section has only the symmetric modes. A single panel requires none, because its frames do
    not restrain it in its plane.
    """
    return 0 if model.side is None else 3 if model.cut.line_constraints else 4


class Constraints:
    """The constraint `equations` of a mesh: its ends, line constraints, welds and frames."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh, self.model, self.cut = mesh, mesh.model, mesh.model.cut
        points = np.array(self.cut.points)
        self.reach = float(abs(points - points.mean()).max())
        self._middle = 1j * points.mean().imag if self.cut.line_constraints else points.mean()
        controls = control_nodes(self.model)
        self.expansion_nodes = controls[len(controls) - _expansion_mode_count(self.model) :]
        self.equations = Equations(range(CONTROL, mesh.first_node))
        self._ends()
        for number, constraint in enumerate(self.cut.line_constraints, CONTROL + 1):
            self._line_constraint(constraint, number)
        for fibres in mesh.at.values():
            for fibre in fibres[1:]:
                self._weld(fibre, fibres[0])
        for point, to in self.cut.welds:
            self._weld(mesh.at[point][0], mesh.at[to][0])
        for support in self._frame_supports():
            self._frame(support)

    def _gradients(self) -> dict[int, complex]:
        """The direction in which the shortening grows, for each rotation of the end planes."""
        side = self.model.side
        if side is None:
            return {}
        return {BENDING: side / self.reach} | (
            {CROSS_BENDING: 1j * side / self.reach} if self.model.free_axis else {}
        )

    def _ends(self) -> None:
        """Keep both ends plane, and tie them to the control node."""
        mesh, gradients = self.mesh, self._gradients()
        for station, half in ((0, -0.5), (-1, 0.5)):
            exists = mesh.nodes[:, station] > 0
            nodes, places = mesh.nodes[:, station][exists], mesh.places[:, station][exists]
            for node, place in zip(nodes.tolist(), places.tolist(), strict=True):
                turned = [((CONTROL, k), half * dot(g, place)) for k, g in gradients.items()]
                self.equations.add([((node, 1), 1.0), ((CONTROL, AXIAL), half), *turned])

    def _displacement(
        self, fibre: int, station: int, direction: complex, offset: complex = 0j
    ) -> Terms:
        """The displacement in a direction of a point that is rigidly offset from a fibre.

        The expression is exact for any rotation about the ship's length.
        """
        through, nodes = self.mesh.fibres[fibre], self.mesh.nodes[fibre, station].tolist()
        arm, terms = offset / through.normal / through.thickness, []
        for face, weight in ((FRONT, 0.5 + arm), (BACK, 0.5 - arm)):
            projected = direction * weight.conjugate()
            terms += [((nodes[face], 2), projected.real), ((nodes[face], 3), projected.imag)]
        return terms

    def _rotation(self, fibre: int, station: int) -> Terms:
        """The sine of the rotation of a fibre about the ship's length."""
        through, nodes = self.mesh.fibres[fibre], self.mesh.nodes[fibre, station].tolist()
        along = 1j * through.normal / through.thickness
        return [
            ((nodes[face], dof), sign * part)
            for face, sign in ((FRONT, 1), (BACK, -1))
            for dof, part in ((2, along.real), (3, along.imag))
        ]

    def _weld(self, fibre: int, to: int) -> None:
        mesh, add = self.mesh, self.equations.add
        base = mesh.fibres[to]
        offset = self.cut.points[mesh.fibres[fibre].point] - self.cut.points[base.point]
        arm = dot(offset, base.normal) / base.thickness
        for station in range(len(mesh.x)):
            welded, other = mesh.nodes[fibre, station].tolist(), mesh.nodes[to, station].tolist()
            shares = (
                (welded[FRONT], 0.5),
                (welded[BACK], 0.5),
                (other[FRONT], -0.5 - arm),
                (other[BACK], arm - 0.5),
            )
            add(((node, 1), share) for node, share in shares)
            for direction in (1 + 0j, 1j):
                add(
                    self._displacement(fibre, station, direction)
                    + _negated(self._displacement(to, station, direction, offset))
                )
            add(self._rotation(fibre, station) + _negated(self._rotation(to, station)))

    def _line_constraint(self, constraint: LineConstraint, node: int) -> None:
        fibre, direction = self.mesh.at[constraint.point][0], constraint.direction
        line: Terms = [] if constraint.fixed else [((node, 1), -1.0)]
        for station in range(len(self.mesh.x)):
            if not constraint.mirror:
                self.equations.add(self._displacement(fibre, station, direction) + line)
                continue
            for mesh_node in self.mesh.nodes[fibre, station].tolist():
                if mesh_node:
                    self.equations.add(
                        [((mesh_node, 2), direction.real), ((mesh_node, 3), direction.imag), *line]
                    )

    def _frame_supports(self) -> list[FrameSupport]:
        """The frame supports to apply.

        Supports at one point with nearly the same direction are merged, and one is added wherever
        plating could slide.
        """
        at_points = defaultdict(list)
        for support in self.cut.frame_supports:
            at_points[support.point, support.frames, support.root].append(support)
        frame_supports = []
        for coincident in at_points.values():
            directions = [
                support.direction
                * math.copysign(1, dot(support.direction, coincident[0].direction))
                for support in coincident
            ]
            smooth = all(dot(direction, directions[0]) > _KNUCKLE for direction in directions)
            frame_supports += (
                [coincident[0]._replace(direction=unit(sum(directions)))] if smooth else coincident
            )
        return frame_supports + self._against_sliding(frame_supports)

    def _against_sliding(self, frame_supports: list[FrameSupport]) -> list[FrameSupport]:
        """Extra supports for flat plating, which the frames do not restrain in its plane."""
        pieces = Groups()
        for start, middle, end in (shell.points for shell in self.cut.shells):
            pieces.join(middle, start)
            pieces.join(end, start)
        by_piece = defaultdict(list)
        for support in frame_supports:
            if support.root is None:
                by_piece[pieces.find(support.point)].append(support)
        fixed = defaultdict(list)
        for constraint in self.cut.line_constraints:
            if constraint.fixed:
                fixed[pieces.find(constraint.point)].append(constraint.direction)
        return [
            first._replace(direction=1j * first.direction)
            for piece, (first, *rest) in by_piece.items()
            if all(
                abs(dot(direction, 1j * first.direction)) < 0.05
                for direction in (*(other.direction for other in rest), *fixed[piece])
            )
        ]

    def _expansion(self, point: int, direction: complex, station: int) -> Terms:
        """The displacement that the frame at a station allows at a point.

        The section may become broader and deeper, and more so on one side than on the other. This
        is the Poisson effect in a bent beam.
        """
        place = (self.cut.points[point] - self._middle) / self.reach
        fields = [place.real + 0j, 1j * place.imag, -0.5j * place**2, 0.5 * place**2]
        return [
            ((node, 1), dot(moved, direction))
            for node, moved in zip(self.expansion_nodes, fields, strict=False)
        ]

    def _frame(self, support: FrameSupport) -> None:
        def beyond_expansion(point: int, station: int) -> Terms:
            moved = self._displacement(self.mesh.at[point][0], station, support.direction)
            return moved + _negated(self._expansion(point, support.direction, station))

        for share in frame_stations(support.frames):
            station = int(abs(self.model.stations - share).argmin())
            root = [] if support.root is None else _negated(beyond_expansion(support.root, station))
            self.equations.add(beyond_expansion(support.point, station) + root)


def _negated(terms: Terms) -> Terms:
    return [(dof, -factor) for dof, factor in terms]
