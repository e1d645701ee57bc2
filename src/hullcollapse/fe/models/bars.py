"""A stiffener in a cut: the web from the plate's face, and the flange on top of it."""

from typing import NamedTuple

from hullcollapse.fe.models.cut import Cut, Hold, ShellSection
from hullcollapse.fe.models.sizes import LEAST_IN_ROW, UP_WEB, Sizes
from hullcollapse.model.profile import Profile

# A shell of a web or flange is at most this many thicknesses wide.
_WIDEST = 16


class Bar(NamedTuple):
    profile: Profile
    # Its thickness is that of the plating.
    sheet: ShellSection
    normal: complex
    web: complex
    # 1 to the left of the web as seen from its root, −1 to the right, and 0 if centred.
    flange: int
    span: float
    frames: int


def add_bar(cut: Cut, root: int, bar: Bar, sway: int, sizes: Sizes, coarse: bool = False) -> None:
    """It deflects with its root, and sways to the left (1) or right (−1)."""
    size, left, first = bar.profile, 1j * bar.web, len(cut.points)
    foot = cut.point(cut.points[root] + bar.normal * bar.sheet.thickness / 2)
    sheet = bar.sheet._replace(thickness=size.web_area / size.web_height)
    slenderness = size.web_height / sheet.thickness
    count = LEAST_IN_ROW if coarse or size.solid else max(UP_WEB, slenderness / _WIDEST)
    web = cut.line(
        foot, cut.points[foot] + bar.web * size.web_height, sizes.even(count, LEAST_IN_ROW), sheet
    )
    cut.welds.append((foot, root))
    cut.holds += [Hold(point, left, bar.frames, foot) for point in web[1:]]
    sheet = bar.sheet._replace(thickness=size.flange_thickness)
    if size.flange_width:
        heel = cut.point(cut.points[web[-1]] + bar.web * size.flange_thickness / 2)
        cut.welds.append((web[-1], heel))
        for side in (1, -1):
            reach = size.flange_width / 2 + side * bar.flange * size.flange_offset
            count = 1 if coarse else reach / sheet.thickness / _WIDEST * 2
            # The stub behind an angle's web needs no second shell.
            ends = [0.0, 1.0] if reach < size.web_thickness else sizes.even(count)
            cut.line(heel, cut.points[heel] + side * left * reach, ends, sheet)
    if size.toe_width:
        toe = cut.point(cut.points[foot] + bar.web * size.flange_thickness / 2)
        cut.welds.append((toe, foot))
        end = cut.points[toe] + bar.flange * left * size.toe_width
        cut.line(toe, end, sizes.even(1, LEAST_IN_ROW), sheet)
    turn = sway * sizes.bow(bar.span) / (size.web_height + size.flange_thickness / 2)
    # A solid bar is too low to sway.
    turn *= not size.solid
    cut.carry(range(first, len(cut.points)), root, cut.points[foot], bar.frames, turn)
