"""What one face of a member loses to the space that it looks into, by each rule. In mm."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from hullcollapse.model.ship import Ship
from hullcollapse.sections.corrosion.spaces import Space
from hullcollapse.utilities.units import METRE

CSR, S11A, RESERVE = "csr", "s11a", 0.5
# By its key in [ship.overrides], less "_corrosion". From CSR-BC and CSR-OT.
_CSR = {
    "ballast": ("ballast", 1.2),
    "ballast_top": ("ballast, top 3 m", 1.7),
    "face_plate": ("ballast, face plate", 1.5),
    "face_plate_top": ("ballast, face plate, top 3 m", 2.0),
    "oil": ("cargo oil", 1.0),
    "oil_top": ("cargo oil, top 3 m", 1.7),
    "oil_bottom": ("cargo oil, bottom", 2.1),
    "hold": ("bulk hold", 1.2),
    "hold_top": ("bulk hold, upper part", 1.0),
    "hold_bottom": ("bulk hold, bottom or hopper", 2.4),
    "container_hold": ("container hold", 1.0),
    "weather_deck": ("weather deck", 1.7),
    "open_air": ("open air", 1.0),
    "sea": ("sea", 1.0),
    "waterline": ("sea, between the waterlines", 1.5),
    "fuel": ("fuel", 0.7),
    "fresh_water": ("fresh water", 0.7),
    "void": ("void", 0.7),
    "dry_space": ("dry space", 0.5),
}
_HEAVY_BULK = {"hold": 2.0, "hold_top": 1.8, "hold_bottom": 3.7}
_HEAVY_FROM_M = 150
_S11A = {"sea": 1.0, "open-air": 1.0, "ballast": 1.0, "container-hold": 1.0, "accommodation": 0.0}
_NEAR_TOP = 3 * METRE
# The least upward share of a face's normal: on a deck, and on a hopper.
_DECK, _SLOPE = math.sqrt(0.5), 0.25


class Face(NamedTuple):
    about: str
    value: float
    unconfirmed: bool = False


class Exposure(NamedTuple):
    """`upward` is that part of the face's normal. A member is `internal` to one cell."""

    space: Space | None
    z: float
    upward: float
    internal: bool
    face_plate: bool = False


@dataclass(frozen=True)
class Faces:
    """Outside the hull, the sea reaches up to `waterline`."""

    rule: str
    ship: Ship
    waterline: float

    @property
    def ballast_waterline(self) -> float:
        """Above it, the CSR gives the shell a greater addition, up to the scantling waterline.

        Unless it is given, it is MARPOL's minimum for a tanker in ballast (Annex I, regulation
        18), but no more than half of the scantling draught: a low estimate is conservative.
        """
        ship = self.ship
        if self.rule != CSR or not ship.draught_m:
            return self.waterline
        marpol = 2 + 0.02 * ship.length_m if ship.length_m else math.inf
        return METRE * (ship.ballast_draught_m or min(marpol, ship.draught_m / 2))

    def levels(self, space: Space | None) -> tuple[float, ...]:
        """The heights at which a face's value may change."""
        if space is None:
            return self.ballast_waterline, self.waterline
        height = space.ceiling - space.floor
        return space.top - _NEAR_TOP, space.floor + height / 2, space.ceiling - height / 3

    def face(self, exposure: Exposure) -> Face:
        outside = "sea" if exposure.z < self.waterline else "open-air"
        kind = exposure.space.kind if exposure.space else outside
        if self.rule == S11A:
            return Face(kind.replace("-", " "), _S11A.get(kind, 0.5))
        row = self._row(kind, exposure)
        about, value = _CSR[row]
        own = getattr(self.ship.overrides, f"{row}_corrosion")
        if own is None and row == "waterline":
            own = self.ship.overrides.sea_corrosion
        if own is not None:
            return Face(f"{about}, given", own)
        short = self.ship.length_m is not None and self.ship.length_m < _HEAVY_FROM_M
        if row in _HEAVY_BULK and self.ship.notation != "bc-c" and not short:
            about, value = about.replace("bulk", "BC-A/B"), _HEAVY_BULK[row]
        return Face(about, value, unconfirmed=True)

    def _row(self, kind: str, exposure: Exposure) -> str:
        space, z, upward, internal, face_plate = exposure
        if kind == "open-air" and upward > _DECK:
            return "weather_deck"
        if kind == "sea" and z > self.ballast_waterline:
            return "waterline"
        if space is None or kind not in ("ballast", "cargo-oil", "dry-bulk"):
            return "dry_space" if kind == "accommodation" else kind.replace("-", "_")
        near_top, middle, upper_part = self.levels(space)
        floor = 0.0 if internal or z > middle else upward
        if kind == "dry-bulk":
            return "hold_bottom" if floor > _SLOPE else "hold" + "_top" * (z > upper_part)
        if kind == "cargo-oil":
            return "oil_bottom" if floor > _DECK else "oil" + "_top" * (z >= near_top)
        return ("face_plate" if face_plate else "ballast") + "_top" * (z >= near_top)

    def total(self, one: Face, other: Face) -> tuple[float, str]:
        """A member's addition, and its working."""
        both, numbers = one.value + other.value, f"{one.value:.3g} + {other.value:.3g}"
        if self.rule == S11A:
            return both + RESERVE, f"{numbers} + {RESERVE}"
        rounded = math.ceil(2 * both - 1e-9) / 2
        return rounded + RESERVE, f"({numbers} → {rounded:g}) + {RESERVE}"
