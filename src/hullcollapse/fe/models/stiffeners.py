"""Add the shells of one stiffener to a cut.

The web starts at the face of the plating and the flange lies on top of the web, so no steel is
counted twice. Rigid links (`Cut.welds`) bridge the gaps between the mid-surfaces. The frames
support the web against tripping. The initial imperfection is that of the plating at the root, plus
a sideways sway.
"""

from typing import NamedTuple

from hullcollapse.fe.models.cut import Cut, FrameSupport, ShellSection, Wave
from hullcollapse.fe.models.sizes import MIN_IN_ROW, UP_WEB, Sizes
from hullcollapse.fe.models.welding import NO_ZONE, HeatAffectedZone, welded_row
from hullcollapse.model.profile import Profile

# The maximum width ÷ thickness of a web element. A flange element is at most half as slender.
_MAX_SLENDERNESS = 16


class ShellStiffener(NamedTuple):
    """A stiffener to be meshed.

    `normal` is the unit normal of the plating on the stiffener's side, and `web` is the unit
    direction of the web. `span` is in mm, and `frames` is the number of frames in the model's
    length.
    """

    profile: Profile
    # The material of the stiffener, with the thickness of the plating that it is welded to.
    shell_section: ShellSection
    normal: complex
    web: complex
    # The side of the flange, as seen from the root: 1 for left, −1 for right and 0 for centred.
    flange: int
    span: float
    frames: int
    # The compressive residual stress in the web ÷ its yield stress.
    residual_stress: float = 0.0
    zone: HeatAffectedZone = NO_ZONE


def add_stiffener(
    cut: Cut, root: int, stiffener: ShellStiffener, sway: int, sizes: Sizes, coarse: bool = False
) -> None:
    """Mesh a stiffener at the point `root`, after the plating there has been deflected.

    The stiffener follows the deflection of its root, and sways to the left (`sway` = 1) or right
    (−1). `coarse` uses the minimum number of elements.
    """
    profile, left, first = stiffener.profile, 1j * stiffener.web, len(cut.points)
    foot = cut.point(cut.points[root] + stiffener.normal * stiffener.shell_section.thickness / 2)
    shell_section = stiffener.shell_section._replace(
        thickness=profile.web_area / profile.web_height
    )
    slenderness = profile.web_height / shell_section.thickness
    count = MIN_IN_ROW if coarse or profile.solid else max(UP_WEB, slenderness / _MAX_SLENDERNESS)
    up_web, ends = stiffener.web * profile.web_height, sizes.even(count, MIN_IN_ROW)
    web = welded_row(
        cut, foot, up_web, ends, shell_section, stiffener.residual_stress, stiffener.zone
    )
    cut.welds.append((foot, root))
    cut.frame_supports += [FrameSupport(point, left, stiffener.frames, foot) for point in web[1:]]
    shell_section = stiffener.shell_section._replace(thickness=profile.flange_thickness)
    if profile.flange_width:
        heel = cut.point(cut.points[web[-1]] + stiffener.web * profile.flange_thickness / 2)
        cut.welds.append((web[-1], heel))
        for side in (1, -1):
            reach = profile.flange_width / 2 + side * stiffener.flange * profile.flange_offset
            count = 1 if coarse else reach / shell_section.thickness / _MAX_SLENDERNESS * 2
            # One element is enough for the stub of flange behind the web of an angle.
            ends = [0.0, 1.0] if reach < profile.web_thickness else sizes.even(count)
            cut.line(heel, cut.points[heel] + side * left * reach, ends, shell_section)
    if profile.toe_width:
        toe = cut.point(cut.points[foot] + stiffener.web * profile.flange_thickness / 2)
        cut.welds.append((toe, foot))
        end = cut.points[toe] + stiffener.flange * left * profile.toe_width
        cut.line(toe, end, sizes.even(1, MIN_IN_ROW), shell_section)
    turn = sway * sizes.bow(stiffener.span) / (profile.web_height + profile.flange_thickness / 2)
    if profile.solid:
        # A solid bar is too low to sway.
        turn = 0.0
    waves = sizes.sway_waves(stiffener.span, profile.web_height, stiffener.frames)
    if coarse or profile.solid:
        # Short waves would only cost time in a web that is in tension, or does not sway.
        waves = [Wave(stiffener.frames)]
    cut.carry(range(first, len(cut.points)), root, cut.points[foot], waves, turn)
