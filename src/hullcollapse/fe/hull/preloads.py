"""What acts on a section before it is bent: welding residual stress and lateral pressure."""

from typing import NamedTuple, Protocol

from hullcollapse.model.panel import Panel


class WeldedPlate(NamedTuple):
    """The sizes of a plate field that decide its residual stress, in mm, and its slenderness β."""

    breadth: float
    thickness: float
    # The thickness of the webs that are welded to it.
    web_thickness: float
    beta: float


class Preloads(Protocol):
    """The levels of residual stress and pressure, as the method's options give them."""

    def residual_stress(self, panel: Panel, plate: WeldedPlate) -> float:
        """The compressive residual stress of a plate field ÷ its yield stress, without limits."""

    def in_webs(self, panel: Panel) -> bool:
        """Whether the webs of the panel's stiffeners have residual stress too."""

    def pressure(self, panel: Panel, z: float) -> float:
        """The size of the lateral pressure on a panel at the height z, in MPa."""
