"""The corrosion additions of the Common Structural Rules, in mm."""

import math
from collections.abc import Iterator

from hullcollapse.findings.finding import NOTE, Finding, FindingType
from hullcollapse.sections.corrosion.spaces import Space
from hullcollapse.sections.corrosion.table import CorrosionTable, Exposure, Face
from hullcollapse.utilities.units import METRE

# For one face, from CSR-BC and CSR-OT. With "_corrosion", each name is a key of [ship.overrides].
_ADDITIONS = {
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
# The holds of BC-A and BC-B ships from this length have greater additions.
_HEAVY_BULK = {"hold": 2.0, "hold_top": 1.8, "hold_bottom": 3.7}
_HEAVY_FROM_M = 150
_NEAR_TOP = 3 * METRE
# The smallest upward component of a face's normal that counts as a deck, and as a hopper.
_DECK, _SLOPE = math.sqrt(0.5), 0.25

_UNCONFIRMED = FindingType(
    "corrosion-unconfirmed",
    NOTE,
    "the corrosion additions use unconfirmed values of the CSR",
    "The corrosion additions from the compartments are those of the CSR, which is written for "
    "tankers and bulk carriers. These values are unconfirmed, and you can replace them in "
    "[ship.overrides].",
)
_BALLAST_DRAUGHT = FindingType(
    "ballast-draught-assumed",
    NOTE,
    "the ballast draught, in m, was estimated; or no draught is given",
    "The CSR gives the shell a greater corrosion addition between the ballast and scantling "
    "waterlines. {assumption}",
)


class CsrCorrosion(CorrosionTable):
    """The CSR's table of corrosion additions, with any values from [ship.overrides]."""

    title = "the CSR"
    formula = "tc = (tc1 + tc2, rounded up to the next 0.5 mm) + 0.5"
    reserve = 0.5
    takes_overrides = True

    @property
    def ballast_waterline(self) -> float:
        """The height above which the shell has a greater addition, up to the scantling waterline.

        Unless it is given, it is MARPOL's minimum for a tanker in ballast (Annex I, regulation
        18), but no more than half of the scantling draught: a low estimate is conservative.
        """
        ship = self.ship
        if not ship.draught_m:
            return self.waterline
        marpol = 2 + 0.02 * ship.length_m if ship.length_m else math.inf
        return METRE * (ship.ballast_draught_m or min(marpol, ship.draught_m / 2))

    def levels(self, space: Space | None) -> tuple[float, ...]:
        if space is None:
            return self.ballast_waterline, self.waterline
        height = space.ceiling - space.floor
        return space.top - _NEAR_TOP, space.floor + height / 2, space.ceiling - height / 3

    def face(self, exposure: Exposure) -> Face:
        row = self._row(exposure)
        about, value = _ADDITIONS[row]
        given = getattr(self.ship.overrides, f"{row}_corrosion")
        if given is None and row == "waterline":
            given = self.ship.overrides.sea_corrosion
        if given is not None:
            return Face(f"{about}, given", given)
        short = self.ship.length_m is not None and self.ship.length_m < _HEAVY_FROM_M
        if row in _HEAVY_BULK and self.ship.notation != "bc-c" and not short:
            about, value = about.replace("bulk", "BC-A/B"), _HEAVY_BULK[row]
        return Face(about, value, unconfirmed=True)

    def _row(self, exposure: Exposure) -> str:
        """The name of the row of `_ADDITIONS` that applies to a face."""
        space, z, upward, internal, face_plate = exposure
        kind = self.kind_of(exposure)
        if kind == "open-air" and upward > _DECK:
            return "weather_deck"
        if kind == "sea" and z > self.ballast_waterline:
            return "waterline"
        if space is None or kind not in ("ballast", "cargo-oil", "dry-bulk"):
            return "dry_space" if kind == "accommodation" else kind.replace("-", "_")
        near_top, middle, upper_part = self.levels(space)
        # Only a boundary in the lower half of a compartment can be its bottom.
        faces_up = 0.0 if internal or z > middle else upward
        if kind == "dry-bulk":
            if faces_up > _SLOPE:
                return "hold_bottom"
            return "hold_top" if z > upper_part else "hold"
        if kind == "cargo-oil":
            if faces_up > _DECK:
                return "oil_bottom"
            return "oil_top" if z >= near_top else "oil"
        row = "face_plate" if face_plate else "ballast"
        return f"{row}_top" if z >= near_top else row

    def total(self, first: Face, second: Face) -> tuple[float, str]:
        rounded = math.ceil(2 * (first.value + second.value) - 1e-9) / 2
        calculation = f"({first.value:.3g} + {second.value:.3g} → {rounded:g}) + {self.reserve}"
        return rounded + self.reserve, calculation

    def findings(self) -> Iterator[Finding]:
        yield _UNCONFIRMED()
        if not self.ship.draught_m:
            yield _BALLAST_DRAUGHT(
                assumption="That addition was left out: give draught_m in [ship]."
            )
        elif not self.ship.ballast_draught_m:
            draught = self.ballast_waterline / METRE
            assumption = (
                f"The ballast draught was taken as {draught:.3g} m: give ballast_draught_m."
            )
            yield _BALLAST_DRAUGHT(value=draught, assumption=assumption)
