"""The shape and sizes of a stiffener."""

from dataclasses import dataclass, replace

from hullcollapse.errors import InputError
from hullcollapse.remarks.remark import WARNING, Topic

SHAPES = ("flat-bar", "tee", "angle", "bulb")
FLAT_BAR, TEE, ANGLE, BULB = range(4)

SPELLINGS = "FB 200x12, T 400x11+150x18, L 300x11+90x16, L 250x90x12x16 or HP 300x12"

TAKEN_AS_TEES = Topic(
    "taken-as-tees",
    WARNING,
    "stiffeners given by their sizes count as tees; a note in a table of panels",
    "Stiffeners given by web and flange sizes were taken as tees.",
)


@dataclass(frozen=True)
class Profile:
    """A web and a flange. The web height is clear of the flange."""

    shape: int
    web_height: float
    web_thickness: float
    flange_width: float = 0.0
    flange_thickness: float = 0.0

    def thinned(self, loss: float) -> "Profile":
        flange = self.flange_thickness - loss if self.flange_width else 0.0
        return replace(self, web_thickness=self.web_thickness - loss, flange_thickness=flange)

    @property
    def least_thickness(self) -> float:
        return min(self.web_thickness, self.flange_thickness or self.web_thickness)

    @property
    def one_sided(self) -> bool:
        return self.shape in (ANGLE, BULB)

    @property
    def flange_offset(self) -> float:
        """From the web's middle to that of a flange which is flush with its back."""
        return (self.flange_width - self.web_thickness) / 2

    @property
    def area(self) -> float:
        return self.web_height * self.web_thickness + self.flange_width * self.flange_thickness

    def spelled(self, decimals: int) -> str:
        """As `parse_profile` reads it; a bulb as its equivalent angle."""
        sizes = (self.web_height, self.web_thickness, self.flange_width, self.flange_thickness)
        hw, tw, bf, tf = (figures(size, decimals) for size in sizes)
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
    if profile.shape != FLAT_BAR:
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
