"""Plating and stiffeners as they are laid out, each with what it inherits from its panel."""

from dataclasses import dataclass

from hullcollapse.errors import KeyPath
from hullcollapse.model.material import Material
from hullcollapse.model.panel import Panel
from hullcollapse.model.profile import Profile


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
    carries: bool
    # The thickness, but small beside the section even if its points were typed in metres.
    gauge: float

    @property
    def length(self) -> float:
        return self.panel.frame_spacing or self.span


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
