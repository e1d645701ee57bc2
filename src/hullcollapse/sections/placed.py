"""Plating and stiffeners as they are laid out, each with what it inherits from its panel."""

from dataclasses import KW_ONLY, dataclass

from hullcollapse.errors import KeyPath
from hullcollapse.model.material import Material
from hullcollapse.model.panel import Panel
from hullcollapse.model.profile import Profile
from hullcollapse.model.stiffeners import Stiffeners


@dataclass(frozen=True, slots=True)
class Plating:
    """What a run of plating is, apart from where it lies."""

    panel: Panel
    panel_index: int
    thickness: float
    material: Material
    material_name: str | float
    corrosion: float | None
    span: float
    opening: bool
    # The share of its area that takes part in bending. It is 0 in an opening.
    efficiency: float
    # The thickness, but small beside the section even if its points were typed in metres.
    gauge: float

    @property
    def length(self) -> float:
        return self.panel.frame_spacing or self.span

    @property
    def carries(self) -> bool:
        return self.efficiency > 0


@dataclass(frozen=True, slots=True)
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
    # It is 0 if the stiffener is sniped.
    efficiency: float = 1.0

    @property
    def group(self) -> Stiffeners:
        """One that was drawn as plating has none."""
        return self.panel.stiffeners[int(self.path[3])]
