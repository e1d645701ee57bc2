"""The longitudinals that are checked for buckling, each with the plates on either side of it.

A girder or coaming that was drawn as panels is checked as a longitudinal if the division takes it
for one. Its web and face plate are also checked as plates.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hullcollapse.elements.beam_column import column_section
from hullcollapse.elements.girders.conversion import GirderConversion
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.model.profile import ANGLE, CHANNEL, Profile
from hullcollapse.rules.buckling.plates import PlateLayout
from hullcollapse.rules.members.member_criterion import MemberLines, source_column, stiffener_name
from hullcollapse.sections.joining.curvature import KNUCKLE, turn_at
from hullcollapse.sections.joining.network import edges_at_nodes
from hullcollapse.sections.layout.lines import dot, unit
from hullcollapse.sections.layout.members import Stiffener
from hullcollapse.sections.parts import DrawnStiffener
from hullcollapse.utilities.arrays import Floats, Integers, Mask, Points, Rows

# The spacing ÷ span that stands for plating which gives no restraint, having only free edges.
_UNRESTRAINED = 1e6


@dataclass(frozen=True, eq=False)
class Longitudinals(Rows):
    """A row for each longitudinal. A stress is for 1 kNm of hogging or 1 kN, as in `Plates`."""

    # The number of the stiffener in `LongitudinalLayout.stiffeners`, of its joint, and of the wall
    # on which it stands.
    number: Integers
    joint: Integers
    wall: Integers
    root: Points
    tip: Points
    # A channel is taken as an angle, without its flange against the plating.
    shape: Integers
    web_height: Floats
    web_thickness: Floats
    flange_width: Floats
    flange_thickness: Floats
    # The web's inclination in degrees, and the distance from it to the middle of the flange.
    lean: Floats
    flange_offset: Floats
    span: Floats
    yield_stress: Floats
    modulus: Floats
    is_continuous: Mask
    is_drawn: Mask
    # Whether it, or plating that depends on it, carries any bending stress.
    is_effective: Mask
    # Whether it is on a corner, a junction or a bend, where the plating stops it from bending.
    is_held: Mask
    # In two columns, for its two sides: the number of the plate, the width that is counted for that
    # plate, and the part of this width that goes with the stiffener. A stiffener on the edge of the
    # plating has the same plate twice, and each column has half of the attached width.
    plate: Integers
    plate_width: Floats
    attached_width: Floats
    # The spacing of a regular panel whose plating would restrain its rotation as much.
    restraint_spacing: Floats
    # Whether the plating on both sides reaches another support.
    is_within_panel: Mask
    plate_thickness: Floats
    plate_yield_stress: Floats
    # The bending stress in two columns. Both are at the root, but for a drawn girder the second is
    # at its centroid.
    stress: Floats
    shear: Floats

    @property
    def spacing(self) -> Floats:
        return np.asarray(self.attached_width.sum(axis=1))

    @property
    def area(self) -> Floats:
        return self.web_height * self.web_thickness + self.flange_width * self.flange_thickness

    @property
    def sizes(self) -> dict[str, Floats]:
        """The sizes by the symbols that both rules use."""
        return {
            "hw": self.web_height,
            "tw": self.web_thickness,
            "bf": self.flange_width,
            "tf": self.flange_thickness,
            "tp": self.plate_thickness,
            "s": self.spacing,
            "l": self.span,
        }

    def with_plating(self, width: Floats) -> tuple[Floats, Floats]:
        """The centroid's height over the plate's outer face, and the inertia, with this plating."""
        profile = self.web_height, self.web_thickness, self.flange_width, self.flange_thickness
        return column_section(width, self.plate_thickness, *profile, self.lean, self.flange_offset)


class LongitudinalLayout:
    """The longitudinals of a section, with their profiles at these scantlings."""

    def __init__(self, layout: PlateLayout, scantlings: Scantlings) -> None:
        self.layout, elastic = layout, layout.elastic
        given = [i for i, stiffener in enumerate(elastic.stiffeners) if not stiffener.profile.solid]
        profiles = [elastic.stiffeners[number] for number in given]
        plating, self.stiffeners = GirderConversion(elastic.edges, profiles, scantlings).at(0.5)
        # The plating beside a manhole is not a flat bar: the plating fore and aft of it holds it.
        self.stiffeners = [s for s in self.stiffeners if not _ends_at_opening(s, layout)]
        self.profiles = [scantlings.profile(stiffener) for stiffener in self.stiffeners]

        # The walls at each joint, without those of the drawn girders.
        remaining = set(map(id, plating))
        in_plating = [id(elastic.edges[edge]) in remaining for edge in elastic.wall_edge.tolist()]
        self._walls_at = {
            joint: [wall for wall in walls if in_plating[wall]]
            for joint, walls in edges_at_nodes(layout.walls).items()
        }
        self._joints: list[int] = elastic.stiffener_joint[given].tolist()
        ends = np.concatenate([elastic.walls.start, elastic.walls.end])
        joints = np.concatenate([elastic.walls.first, elastic.walls.last])
        for girder in self.stiffeners[len(given) :]:
            self._joints.append(int(joints[np.abs(ends - girder.root).argmin()]))

    def table(self, profiles: Sequence[Profile]) -> Longitudinals:
        """The longitudinals with these profiles, of which there must be at least one."""
        elastic, plates, walls = self.layout.elastic, self.layout.plates, self.layout.walls
        rows = [
            _own_columns(stiffener, profile) | self._plating_columns(stiffener, joint)
            for stiffener, profile, joint in zip(
                self.stiffeners, profiles, self._joints, strict=True
            )
        ]
        columns = {name: np.array([row[name] for row in rows]) for name in rows[0]}
        wall, joint = columns.pop("wall"), np.array(self._joints)
        plate, one_sided = self.layout.wall_plate[wall], wall[:, 0] == wall[:, 1]

        # The frames carry the plating that is further away than their spacing. A bend carries
        # itself, so it counts for no more than the plate on the other side.
        width = np.minimum(plates.width, plates.length)[plate]
        width = np.where(plates.is_bend[plate], width.min(axis=1, keepdims=True), width)
        is_outstand = plates.free_edges[plate] > 0
        sides = np.where(one_sided, 0.5, 1.0)[:, None]
        supported = sides * ~is_outstand
        count = supported.sum(axis=1)
        restraint = 2 * (supported * width).sum(axis=1) / np.maximum(count, 1) ** 2

        columns["is_held"] |= plates.is_bend[plate].all(axis=1)
        # A sniped stiffener carries no force itself, but may have to hold plating that does.
        of_plating = elastic.efficiency[wall].max(axis=1) * ~columns["is_held"]
        efficiency = np.maximum(columns.pop("efficiency"), of_plating)
        points = np.array([columns["root"], columns.pop("stress_point")])
        at_start = np.array([edge.first for edge in walls])[wall] == joint[:, None]
        shear = np.where(at_start, elastic.shear_stress(0.0)[wall], elastic.shear_stress(1.0)[wall])
        return Longitudinals(
            number=np.arange(len(rows)),
            joint=joint,
            wall=wall[:, 0],
            plate=plate,
            plate_width=width,
            attached_width=width * sides * np.where(is_outstand, 1.0, 0.5),
            restraint_spacing=np.where(count > 0, restraint, _UNRESTRAINED * columns["span"]),
            is_effective=efficiency > 0,
            is_within_panel=count == 2,
            plate_thickness=plates.thickness[plate].mean(axis=1),
            plate_yield_stress=plates.yield_stress[plate].min(axis=1),
            stress=elastic.bending_stress(points, columns["modulus"], efficiency).T,
            shear=np.abs(shear).max(axis=1),
            **columns,
        )

    def _plating_columns(self, stiffener: Stiffener, joint: int) -> dict[str, Any]:
        """The two walls on which the stiffener stands, and whether other plating holds it."""
        walls, meeting = self.layout.walls, self._walls_at[joint]
        base, *others = sorted(
            meeting,
            key=lambda wall: abs(dot(unit(walls[wall].end - walls[wall].start), stiffener.normal)),
        )
        in_line = [wall for wall in others if turn_at(joint, walls[base], walls[wall]) <= KNUCKLE]
        return {
            "wall": [base, in_line[0] if in_line else base],
            "is_held": len(in_line) < len(others),
        }


def _ends_at_opening(stiffener: Stiffener, layout: PlateLayout) -> bool:
    if not isinstance(stiffener, DrawnStiffener):
        return False
    return any(
        layout.is_at_opening(end, part.thickness)
        for part in stiffener.parts
        for end in (part.start, part.end)
    )


def _own_columns(stiffener: Stiffener, profile: Profile) -> dict[str, Any]:
    stress_point, efficiency = stiffener.root, stiffener.efficiency
    if isinstance(stiffener, DrawnStiffener):
        parts = stiffener.parts
        area = sum(part.area for part in parts)
        stress_point = sum(part.area * part.centre for part in parts) / area
        efficiency = max(part.efficiency for part in parts)
    return {
        "root": stiffener.root,
        "tip": stiffener.root + stiffener.web * profile.height,
        "shape": ANGLE if profile.shape == CHANNEL else profile.shape,
        "web_height": profile.web_height,
        "web_thickness": profile.web_thickness,
        "flange_width": profile.flange_width,
        "flange_thickness": profile.flange_thickness,
        "lean": stiffener.lean,
        "flange_offset": -stiffener.flange * profile.flange_offset,
        "span": stiffener.span,
        "yield_stress": stiffener.material.design_stress,
        "modulus": stiffener.material.modulus,
        "is_continuous": stiffener.continuous,
        "is_drawn": isinstance(stiffener, DrawnStiffener),
        "efficiency": efficiency,
        "stress_point": stress_point,
    }


class LongitudinalMembers:
    """The base of a criterion whose members are these longitudinals."""

    def __init__(self, table: Longitudinals, stiffeners: Sequence[Stiffener]) -> None:
        self.table, self.stiffeners = table, [stiffeners[number] for number in table.number]
        count, sources = len(table), source_column(self.stiffeners)
        self.lines = MemberLines(
            table.root, table.tip, np.arange(count), np.ones(count, bool), sources
        )

    def name(self, member: int) -> str:
        return stiffener_name(self.stiffeners[member])
