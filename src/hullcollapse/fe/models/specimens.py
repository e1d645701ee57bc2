"""Models of one stiffened panel, plate or corner, in even compression."""

import cmath
import math
from itertools import accumulate

from hullcollapse.fe.models.bars import Bar, add_bar
from hullcollapse.fe.models.cut import Cut, Guide, Hold, ShellSection
from hullcollapse.fe.models.model import Model
from hullcollapse.fe.models.sizes import Sizes, half_waves, outstand_shape

# Strain ÷ yield strain: the steps are shortest where the peaks lie.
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
    sheet: ShellSection,
    sizes: Sizes,
    sign: int = 1,
) -> list[int]:
    """From a support to the middle of a field of this breadth and length, which is a mirror."""
    breadth, length = field
    ends = sizes.graded(breadth / 2, min(field))
    points = cut.line(edge, cut.points[edge] + along * breadth / 2, ends, sheet)
    crest = sign * 1j * along * sizes.plate(breadth, length, sheet)
    for point in points[1:]:
        share = abs(cut.points[point] - cut.points[edge]) / breadth
        cut.deflect(point, half_waves(length, breadth), crest * math.sin(math.pi * share))
    cut.holds += [Hold(point, 1j * along, 1) for point in points]
    cut.guides.append(Guide(points[-1], along, mirror=True))
    return points


def stiffened_panel(breadth: float, sheet: ShellSection, bar: Bar, sizes: Sizes) -> Model:
    """One stiffener of many, with half a field on each side."""
    cut = Cut()
    root = cut.point(0j)
    for along in (1 + 0j, -1 + 0j):
        _half_field(cut, root, along, (breadth, bar.span), sheet, sizes)
    for point in range(len(cut.points)):
        cut.deflect(point, 1, 1j * sizes.bow(bar.span))
    add_bar(cut, root, bar, -1, sizes)
    return _model(cut, bar.span, sizes)


def plate(breadth: float, length: float, sheet: ShellSection, sizes: Sizes) -> Model:
    """Half a plate, simply supported with straight edges."""
    cut = Cut()
    edge = cut.point(0j)
    _half_field(cut, edge, 1 + 0j, (breadth, length), sheet, sizes)
    cut.guides += [Guide(edge, 1j, fixed=True), Guide(edge, 1 + 0j)]
    return _model(cut, length, sizes)


def outstand(breadth: float, length: float, sheet: ShellSection, sizes: Sizes) -> Model:
    """A plate with one edge simply supported and straight, and the other free."""
    cut = Cut()
    edge = cut.point(0j)
    ends = sizes.graded(breadth, min(1.5 * breadth, length))
    points = cut.line(edge, complex(breadth), ends, sheet)
    tip = 1j * sizes.outstand(breadth, length, sheet)
    for point in points:
        cut.deflect(
            point, 1, tip * outstand_shape(cut.points[point].real / breadth, breadth / length)
        )
    cut.holds += [Hold(point, 1j, 1) for point in points]
    cut.guides += [Guide(edge, 1j, fixed=True), Guide(edge, 1 + 0j)]
    return _model(cut, length, sizes)


def corner(
    breadths: tuple[float, float],
    length: float,
    sheets: tuple[ShellSection, ShellSection],
    turn: float,
    sizes: Sizes,
) -> Model:
    """Two half fields that hold each other, where the plating turns by so many degrees."""
    cut = Cut()
    edge, half = cut.point(0j), cmath.rect(1, math.radians(turn) / 2)
    for along, breadth, sheet in zip((half, -half.conjugate()), breadths, sheets, strict=True):
        _half_field(cut, edge, along, (breadth, length), sheet, sizes)
    return _model(cut, length, sizes)
