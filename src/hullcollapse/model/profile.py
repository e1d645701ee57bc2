"""The shape and sizes of a stiffener."""

import math
from dataclasses import dataclass, replace

from hullcollapse.errors import InputError
from hullcollapse.findings.finding import WARNING, FindingType

# Those that a stiffened element can have, and the formulas know.
SHAPES = ("flat-bar", "tee", "angle", "bulb")
EVERY_SHAPE = (*SHAPES, "channel", "round-bar", "square-bar")
FLAT_BAR, TEE, ANGLE, BULB, CHANNEL, ROUND, SQUARE = range(7)

SPELLINGS = "FB 200x12, T 400x11+150x18, L 300x11+90x16, L 250x90x12x16 or HP 300x12"

TAKEN_AS_TEES = FindingType(
    "taken-as-tees",
    WARNING,
    "stiffeners given by their sizes count as tees; a note in a table of panels",
    "Stiffeners given by web and flange sizes were taken as tees.",
)


@dataclass(frozen=True)
class Profile:
    """A web and a flange. The web height is clear of the flange.

    A channel is an angle with a second flange on the plating. A solid bar is as thick as high.
    """

    shape: int
    web_height: float
    web_thickness: float
    flange_width: float = 0.0
    flange_thickness: float = 0.0

    def thinned(self, loss: float) -> "Profile":
        if not loss:
            return self
        if self.solid:
            return Profile(self.shape, self.web_height - loss, self.web_height - loss)
        flange = self.flange_thickness - loss if self.flange_width else 0.0
        web = self.web_thickness - loss
        return Profile(self.shape, self.web_height, web, self.flange_width, flange)

    def without(self, web_addition: float, flange_addition: float | None) -> "Profile":
        """The profile that these additions, in mm, were made to.

        A flange with no addition of its own has the web's. A bulb does not: it is rolled with the
        same bulb on every thickness of web.
        """
        if not web_addition and not flange_addition:
            return self
        if self.shape == BULB:
            thinner = bulb_flat(self.height, self.web_thickness - web_addition)
            flange = thinner.flange_thickness - (flange_addition or 0.0)
            return replace(thinner, flange_thickness=flange)
        thinner = self.thinned(web_addition)
        if flange_addition is None or not self.flange_width:
            return thinner
        return replace(thinner, flange_thickness=self.flange_thickness - flange_addition)

    @property
    def height(self) -> float:
        """Over the flange."""
        return self.web_height + self.flange_thickness

    @property
    def least_thickness(self) -> float:
        return min(self.web_thickness, self.flange_thickness or self.web_thickness)

    @property
    def one_sided(self) -> bool:
        return self.shape in (ANGLE, BULB, CHANNEL)

    @property
    def solid(self) -> bool:
        return self.shape in (ROUND, SQUARE)

    @property
    def of_format_2(self) -> bool:
        return self.shape >= len(SHAPES)

    @property
    def flange_offset(self) -> float:
        """From the web's middle to that of a flange which is flush with its back."""
        return (self.flange_width - self.web_thickness) / 2

    @property
    def web_area(self) -> float:
        return self.web_height * self.web_thickness * (math.pi / 4 if self.shape == ROUND else 1)

    @property
    def toe_width(self) -> float:
        """Of a channel's flange on the plating, clear of the web."""
        return self.flange_width - self.web_thickness if self.shape == CHANNEL else 0.0

    @property
    def area(self) -> float:
        return self.web_area + (self.flange_width + self.toe_width) * self.flange_thickness

    def spelled(self, decimals: int) -> str:
        """As `parse_profile` reads it; a bulb as its equivalent angle."""
        sizes = (self.web_height, self.web_thickness, self.flange_width, self.flange_thickness)
        hw, tw, bf, tf = (figures(size, decimals) for size in sizes)
        if self.solid:
            return f"{'RB' if self.shape == ROUND else 'SB'} {hw}"
        if self.shape == CHANNEL:
            return f"C {figures(sizes[0] + sizes[3], decimals)}x{bf}x{tw}x{tf}"
        if self.shape == FLAT_BAR:
            return f"FB {hw}x{tw}"
        return f"{'T' if self.shape == TEE else 'L'} {hw}x{tw}+{bf}x{tf}"

    def __str__(self) -> str:
        return "bulb as " * (self.shape == BULB) + self.spelled(2)


def figures(size: float, decimals: int) -> str:
    return f"{size:.{decimals}f}".rstrip("0").rstrip(".")


def bulb_flat(height: float, thickness: float) -> Profile:
    """The Common Structural Rules' equivalent angle."""
    flange_thickness = height / 9.2 - 2
    widening = 1.1 + (120 - height) ** 2 / 3000 if height <= 120 else 1.0
    flange_width = widening * (thickness + height / 6.7 - 2)
    return Profile(BULB, height - flange_thickness, thickness, flange_width, flange_thickness)


def checked(profile: Profile, text: str) -> Profile:
    """Refuse sizes that no stiffener has, which mostly are numbers in the wrong order."""
    sizes = [profile.web_height, profile.web_thickness]
    if profile.shape != FLAT_BAR and not profile.solid:
        sizes += [profile.flange_width, profile.flange_thickness]
    if min(sizes) < 1e-4:
        raise InputError(f"{text!r} leaves a web or flange with no size; give each size in mm")
    if profile.web_thickness > profile.web_height or (
        profile.flange_thickness > profile.flange_width
    ):
        raise InputError(
            f"{text!r} has a web or flange thicker than it is wide; the order is as in {SPELLINGS}"
        )
    return profile
