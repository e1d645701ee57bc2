"""Models of one stiffened panel, plate, outstand or corner, in uniform axial compression.

Each model is one span long, with a frame at its middle. A plate field is modelled only from its
support to its centre line, which is a plane of symmetry. These models give the load-shortening
curves of the `fe` curve family, and the data to which the calibrated curves are fitted.

`residual_stress` is the plating's compressive residual stress ÷ its yield stress. The `pressure` of
the plating's shell section pushes it towards the stiffener. `zone` is that of the plating beside
its stiffener or its supported edge.
"""

import cmath
import math
from itertools import accumulate

from hullcollapse.fe.models.cut import Cut, FrameSupport, LineConstraint, ShellSection, Wave
from hullcollapse.fe.models.model import Model
from hullcollapse.fe.models.sizes import Sizes, half_waves, outstand_shape
from hullcollapse.fe.models.stiffeners import ShellStiffener, add_stiffener
from hullcollapse.fe.models.welding import NO_ZONE, HeatAffectedZone, welded_row

# Increments of strain ÷ yield strain. They are smallest in the range where the peak loads occur.
_STEPS = (0.12, 0.1, 0.08, 0.07, *[0.06] * 12, 0.07, 0.09, 0.12, 0.16, 0.21, 0.26, 0.3, 0.34, 0.36)
STRAINS = tuple(round(strain, 6) for strain in accumulate(_STEPS))


def _model(cut: Cut, length: float, sizes: Sizes) -> Model:
    yield_strain = cut.total("yield_stress") / cut.total("modulus")
    return Model(cut, length, sizes, tuple(strain * yield_strain for strain in STRAINS))


def _half_field(
    cut: Cut,
    edge: int,
    along: complex,
    field: tuple[float, float],
    shell_section: ShellSection,
    sizes: Sizes,
    residual_stress: float = 0.0,
    zone: HeatAffectedZone = NO_ZONE,
) -> list[int]:
    """Mesh half a plate field, from the point `edge` to its plane of symmetry.

    `field` is the breadth and length of the whole field. Returns the points.
    """
    breadth, length = field
    ends = sizes.graded(breadth / 2, min(field))
    points = welded_row(cut, edge, along * breadth / 2, ends, shell_section, residual_stress, zone)
    waves = sizes.plate_waves(half_waves(length, breadth))
    crest = 1j * along * sizes.plate(breadth, length, shell_section)
    for point in points[1:]:
        share = abs(cut.points[point] - cut.points[edge]) / breadth
        cut.deflect(point, waves, crest * math.sin(math.pi * share))
    cut.frame_supports += [FrameSupport(point, 1j * along, 1) for point in points]
    cut.line_constraints.append(LineConstraint(points[-1], along, mirror=True))
    return points


def stiffened_panel(
    breadth: float,
    shell_section: ShellSection,
    stiffener: ShellStiffener,
    sizes: Sizes,
    residual_stress: float = 0.0,
    zone: HeatAffectedZone = NO_ZONE,
) -> Model:
    """One stiffener in a row of identical stiffeners, with half a plate field on each side."""
    cut = Cut()
    root = cut.point(0j)
    for along in (1 + 0j, -1 + 0j):
        # The stiffener is to the left of one half, and to the right of the other.
        plating = shell_section._replace(pressure=shell_section.pressure * along.real or 0.0)
        _half_field(
            cut, root, along, (breadth, stiffener.span), plating, sizes, residual_stress, zone
        )
    for point in range(len(cut.points)):
        cut.deflect(point, [Wave(1)], 1j * sizes.bow(stiffener.span))
    add_stiffener(cut, root, stiffener, -1, sizes)
    return _model(cut, stiffener.span, sizes)


def plate(
    breadth: float,
    length: float,
    shell_section: ShellSection,
    sizes: Sizes,
    residual_stress: float = 0.0,
    zone: HeatAffectedZone = NO_ZONE,
) -> Model:
    """Half a plate, simply supported with straight edges."""
    cut = Cut()
    edge = cut.point(0j)
    _half_field(cut, edge, 1 + 0j, (breadth, length), shell_section, sizes, residual_stress, zone)
    cut.line_constraints += [LineConstraint(edge, 1j, fixed=True), LineConstraint(edge, 1 + 0j)]
    return _model(cut, length, sizes)


def outstand(
    breadth: float,
    length: float,
    shell_section: ShellSection,
    sizes: Sizes,
    residual_stress: float = 0.0,
    zone: HeatAffectedZone = NO_ZONE,
) -> Model:
    """A plate with one edge simply supported and straight, and the other free."""
    cut = Cut()
    edge = cut.point(0j)
    ends = sizes.graded(breadth, min(1.5 * breadth, length))
    points = welded_row(cut, edge, complex(breadth), ends, shell_section, residual_stress, zone)
    tip = 1j * sizes.outstand(breadth, length, shell_section)
    for point in points:
        cut.deflect(
            point,
            [Wave(1)],
            tip * outstand_shape(cut.points[point].real / breadth, breadth / length),
        )
    cut.frame_supports += [FrameSupport(point, 1j, 1) for point in points]
    cut.line_constraints += [LineConstraint(edge, 1j, fixed=True), LineConstraint(edge, 1 + 0j)]
    return _model(cut, length, sizes)


def corner(
    breadths: tuple[float, float],
    length: float,
    shell_sections: tuple[ShellSection, ShellSection],
    turn: float,
    sizes: Sizes,
) -> Model:
    """Two half plate fields that support each other at a knuckle of `turn` degrees."""
    cut = Cut()
    edge, half = cut.point(0j), cmath.rect(1, math.radians(turn) / 2)
    for along, breadth, shell_section in zip(
        (half, -half.conjugate()), breadths, shell_sections, strict=True
    ):
        _half_field(cut, edge, along, (breadth, length), shell_section, sizes)
    return _model(cut, length, sizes)
