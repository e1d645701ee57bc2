"""Plating and stiffeners as they are laid out, with the values inherited from their panel.

Treat them as immutable. They are not frozen only because frozen dataclasses are slow to create.
"""

import cmath
import math
from dataclasses import KW_ONLY, dataclass, replace
from typing import NamedTuple

from hullcollapse.errors import KeyPath
from hullcollapse.model.material import Material
from hullcollapse.model.panel import Panel, Strake
from hullcollapse.model.profile import Profile
from hullcollapse.model.stiffeners import WEB_AXES, Stiffeners
from hullcollapse.model.welding import Welding
from hullcollapse.sections.layout.lines import dot


class DoublerPlate(NamedTuple):
    thickness: float
    material: Material
    composite: bool
    welding: Welding | None = None


@dataclass(slots=True, unsafe_hash=True)
class Plating:
    """The properties of a piece of plating, without its position."""

    panel: Panel
    panel_index: int
    thickness: float
    material: Material
    material_name: str | float
    corrosion: float | None
    span: float
    opening: bool
    # The fraction of the area that is effective in bending. It is 0 in an opening.
    efficiency: float
    # The length scale for geometric tolerances. It is the thickness, but at most 1 % of the
    # section's size, so that it stays small even if the points were entered in metres.
    length_scale: float
    strake: Strake
    doubler: DoublerPlate | None = None
    # The thickness measured in a survey.
    gauged: float | None = None
    # The thickness lost in service, in mm, where a study gives one.
    loss: float | None = None
    welding: Welding | None = None

    @property
    def strake_number(self) -> int:
        """The index of the strake in its panel, from 0."""
        return next((i for i, strake in enumerate(self.panel.strakes) if strake is self.strake), 0)

    @property
    def has_voluntary_addition(self) -> bool:
        return bool(self.strake.voluntary_addition)

    @property
    def rule_thickness(self) -> float:
        """The thickness without the voluntary addition, in mm."""
        return self.thickness - (self.strake.voluntary_addition or 0.0)

    @property
    def length(self) -> float:
        return self.panel.frame_spacing or self.span

    @property
    def loose_doubler(self) -> float:
        """The thickness of a doubler that is not composite: it adds area, but no stiffness."""
        return self.doubler.thickness if self.doubler and not self.doubler.composite else 0.0

    @property
    def carries(self) -> bool:
        return self.efficiency > 0


@dataclass(slots=True, unsafe_hash=True)
class Stiffener:
    """One stiffener, with its root on the mid-thickness line."""

    root: complex
    normal: complex
    profile: Profile
    material: Material
    material_name: str | float
    corrosion: float | None
    span: float
    spelling: str
    continuous: bool
    panel: Panel
    path: KeyPath
    _: KW_ONLY
    # The fraction of the area that is effective in bending. It is 0 if the stiffener is sniped.
    efficiency: float = 1.0
    # The web's angle from the stiffener group. A numerical angle changes sign in a mirror image.
    angle: str | float = 0.0
    # The flange's side: 1 is left of the web as seen from the root, −1 is right, and 0 is centred.
    flange: int = 0
    gauged: Profile | None = None
    # The profile without its voluntary additions, if it has any.
    without_addition: Profile | None = None
    # The thickness that web and flange have lost in service, in mm, where a study gives one.
    loss: float | None = None
    welding: Welding | None = None

    @property
    def has_voluntary_addition(self) -> bool:
        return self.without_addition is not None

    @property
    def rule_profile(self) -> Profile:
        return self.without_addition or self.profile

    @property
    def web(self) -> complex:
        """The direction from root to tip."""
        if isinstance(self.angle, str):
            axis = WEB_AXES[self.angle]
            return axis if dot(axis, self.normal) > 0 else -axis
        return self.normal * cmath.rect(1, math.radians(self.angle))

    @property
    def lean(self) -> float:
        """The web's inclination, in degrees anticlockwise from the normal to the plating."""
        if isinstance(self.angle, str):
            return round(math.degrees(cmath.phase(self.web / self.normal)), 6)
        return self.angle

    def mirrored(self) -> "Stiffener":
        angle = self.angle if isinstance(self.angle, str) else -self.angle
        root, normal = -self.root.conjugate(), -self.normal.conjugate()
        return replace(self, root=root, normal=normal, angle=angle, flange=-self.flange)

    @property
    def group(self) -> Stiffeners:
        """The stiffener's group in the input. A stiffener that was drawn as plating has none."""
        return self.panel.stiffeners[int(self.path[3])]
