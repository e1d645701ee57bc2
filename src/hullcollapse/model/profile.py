"""Stiffener profiles and their spellings."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Annotated

from pydantic import AfterValidator, Field

from hullcollapse.errors import InputError
from hullcollapse.remarks.remark import WARNING, Topic

SHAPES = ("flat-bar", "tee", "angle", "bulb")
FLAT_BAR, TEE, ANGLE, BULB = range(4)

_SIZE = r"\d{1,7}(?:[.,]\d{1,17})?|\.\d{1,17}"
_SPELLINGS = "FB 200x12, T 400x11+150x18, L 300x11+90x16, L 250x90x12x16 or HP 300x12"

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

    def spelled(self, decimals: int) -> str:
        """As `parse_profile` reads it; a bulb as its equivalent angle."""
        sizes = (self.web_height, self.web_thickness, self.flange_width, self.flange_thickness)
        hw, tw, bf, tf = (f"{size:.{decimals}f}".rstrip("0").rstrip(".") for size in sizes)
        if self.shape == FLAT_BAR:
            return f"FB {hw}x{tw}"
        return f"{'T' if self.shape == TEE else 'L'} {hw}x{tw}+{bf}x{tf}"

    def __str__(self) -> str:
        return "bulb as " * (self.shape == BULB) + self.spelled(2)


def _bulb(height: float, thickness: float) -> Profile:
    """The Common Structural Rules' equivalent angle."""
    flange_thickness = height / 9.2 - 2
    widening = 1.1 + (120 - height) ** 2 / 3000 if height <= 120 else 1.0
    flange_width = widening * (thickness + height / 6.7 - 2)
    return Profile(BULB, height - flange_thickness, thickness, flange_width, flange_thickness)


@lru_cache(maxsize=4096)
def parse_profile(text: str) -> Profile:
    compact = re.sub(r"[×*Х]", "X", "".join(text.split()).upper())
    if re.search(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?!\d)", compact):
        raise InputError(f"in {text!r} a comma may mark decimals or thousands; write a point")
    sizes = [float(size.replace(",", ".")) for size in re.findall(_SIZE, compact)]
    match re.sub(_SIZE, "n", compact):
        case "FBnXn":
            profile = Profile(FLAT_BAR, *sizes)
        case "TnXn+nXn":
            profile = Profile(TEE, *sizes)
        case "LnXn+nXn":
            profile = Profile(ANGLE, *sizes)
        case "LnXnXnXn":
            height, width, web, flange = sizes
            profile = Profile(ANGLE, height - flange, web, width, flange)
        case "HPnXn":
            profile = _bulb(*sizes)
        case _:
            raise InputError(f"cannot read the profile {text!r}; write it like {_SPELLINGS}")
    return checked(profile, text)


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
            f"{text!r} has a web or flange thicker than it is wide; the order is as in {_SPELLINGS}"
        )
    return profile


def _profile(text: str) -> str:
    parse_profile(text)
    return " ".join(text.split())


ProfileText = Annotated[str, Field(max_length=200), AfterValidator(_profile)]
