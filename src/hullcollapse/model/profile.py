"""The shape and sizes of a stiffener."""

import math
from dataclasses import dataclass, replace

from hullcollapse.errors import InputError
from hullcollapse.findings.finding import WARNING, FindingType

# The shapes that a stiffened element can have, and that the strength formulas cover.
SHAPES = ("flat-bar", "tee", "angle", "bulb")
EVERY_SHAPE = (*SHAPES, "channel", "round-bar", "square-bar")
FLAT_BAR, TEE, ANGLE, BULB, CHANNEL, ROUND, SQUARE = range(7)

SPELLINGS = "FB 200x12, T 400x11+150x18, L 300x11+90x16, L 250x90x12x16 or HP 300x12"

TAKEN_AS_TEES = FindingType(
    "taken-as-tees",
    WARNING,
    "stiffeners given by their sizes are treated as tees; for a table of panels this is a note",
    "Stiffeners given by web and flange sizes were taken as tees.",
)


@dataclass(frozen=True)
class Profile:
    """The shape and sizes of a stiffener, in mm. The web height excludes the flange.

    A channel is an angle with a second flange against the plating. For a solid bar, the web
    thickness equals the web height.
    """

    shape: int
    web_height: float
    web_thickness: float
    flange_width: float = 0.0
    flange_thickness: float = 0.0

    def thinned(self, loss: float) -> "Profile":
        """Return the profile with each thickness reduced by `loss`, in mm."""
        if not loss:
            return self
        if self.solid:
            return Profile(self.shape, self.web_height - loss, self.web_height - loss)
        flange = self.flange_thickness - loss if self.flange_width else 0.0
        web = self.web_thickness - loss
        return Profile(self.shape, self.web_height, web, self.flange_width, flange)

    def without(self, web_addition: float, flange_addition: float | None) -> "Profile":
        """Return the profile without these thickness additions, in mm.

        If `flange_addition` is None, the flange has the addition of the web. A bulb does not,
        because the same bulb is rolled on every thickness of web.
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
        """Total height, including the flange, in mm."""
        return self.web_height + self.flange_thickness

    @property
    def least_thickness(self) -> float:
        return min(self.web_thickness, self.flange_thickness or self.web_thickness)

    @property
    def one_sided(self) -> bool:
        """Whether the flange projects to only one side of the web."""
        return self.shape in (ANGLE, BULB, CHANNEL)

    @property
    def solid(self) -> bool:
        return self.shape in (ROUND, SQUARE)

    @property
    def of_format_2(self) -> bool:
        """Whether the shape was introduced in format 2 of the section file."""
        return self.shape >= len(SHAPES)

    @property
    def flange_offset(self) -> float:
        """Distance from the middle of the web to the middle of a one-sided flange, in mm."""
        return (self.flange_width - self.web_thickness) / 2

    @property
    def web_area(self) -> float:
        return self.web_height * self.web_thickness * (math.pi / 4 if self.shape == ROUND else 1)

    @property
    def toe_width(self) -> float:
        """Width of a channel's flange against the plating, excluding the web, in mm."""
        return self.flange_width - self.web_thickness if self.shape == CHANNEL else 0.0

    @property
    def area(self) -> float:
        return self.web_area + (self.flange_width + self.toe_width) * self.flange_thickness

    def spelled(self, decimals: int) -> str:
        """Return text that `parse_profile` reads. A bulb is written as its equivalent angle."""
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
        return f"bulb as {self.spelled(2)}" if self.shape == BULB else self.spelled(2)


def figures(size: float, decimals: int) -> str:
    """Format a size with at most this many decimals, without trailing zeros."""
    return f"{size:.{decimals}f}".rstrip("0").rstrip(".")


def bulb_flat(height: float, thickness: float) -> Profile:
    """Return the angle that is equivalent to a bulb flat in the Common Structural Rules."""
    flange_thickness = height / 9.2 - 2
    widening = 1.1 + (120 - height) ** 2 / 3000 if height <= 120 else 1.0
    flange_width = widening * (thickness + height / 6.7 - 2)
    return Profile(BULB, height - flange_thickness, thickness, flange_width, flange_thickness)


def checked(profile: Profile, text: str) -> Profile:
    """Return the profile, or raise `InputError` if its sizes are impossible.

    The usual cause is that the numbers are in the wrong order.
    """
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
