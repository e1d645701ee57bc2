"""Parse the text of a profile. Sizes that could mean two real profiles are an error."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated

from pydantic import AfterValidator, Field

from hullcollapse.errors import InputError
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.profile import (
    ANGLE,
    BULB,
    CHANNEL,
    FLAT_BAR,
    ROUND,
    SPELLINGS,
    SQUARE,
    TEE,
    Profile,
    bulb_flat,
    checked,
    figures,
)
from hullcollapse.model.spellings.characters import half_width

# The names of each shape. Letter case, spaces, full stops and hyphens are ignored.
TYPES = {
    FLAT_BAR: ("FB", "FL", "flat", "flat bar", "slab"),
    BULB: (
        "HP", "BF", "BP", "BPL", "OBP", "P", "bulb", "bulb flat", "bulb plate", "bulb bar",
        "bulb profile", "HP bulb", "offset bulb", "offset bulb plate", "Holland profile",
    ),
    ANGLE: (
        "L", "∠", "∟", "A", "IA", "EA", "UA", "RSA", "L2", "L3", "L bar", "angle", "angle bar",
        "equal angle", "unequal angle", "inv angle", "inverted angle",
    ),
    TEE: ("T", "⊥", "⊤", "tee", "T bar", "tee bar"),
    CHANNEL: ("C", "U", "[", "CH", "UNP", "UPN", "UPE", "PFC", "RSC", "channel", "channel bar"),
    ROUND: ("RB", "Ø", "⌀", "round", "round bar"),
    SQUARE: ("SB", "SQ", "□", "square", "square bar"),
}  # fmt: skip
_SHAPE_OF = {name.upper().replace(" ", ""): shape for shape in TYPES for name in TYPES[shape]}
_WEB, _FLANGE = "WEB|W", "FLANGE|FLG|FACE|FL|FB|FF|F"
_SIZE = r"((?<!\d)\d{1,7}(?:[.,]\d{1,17})?(?!\d)|(?<![\dA-WYZ])\.\d{1,17})"
_MARKS = str.maketrans("×*Х✕⨯·∙−–—_Т″”", 'XXXXXXX----T""')
# The forms that the file format defines. The order of their sizes is never treated as ambiguous.
_DEFINED = re.compile(r"(FB|HP)nXn|[TL]nXn\+nXn|LnXnXnXn")
# The range of depth ÷ thickness of rolled equal angles.
_EQUAL_ANGLES = (4, 17)
# A rolled section with a smaller depth must be in inches, where 3/8 is a single thickness.
_MINIMUM_DEPTH_MM = 30

PROFILE_READ = FindingType(
    "profile-read",
    NOTE,
    "the profile `name` is not in the standard form, and was interpreted",
    "The profile {name!r} was read as {plain}.",
)
_ODD = FindingType(
    "profile-odd",
    WARNING,
    "the sizes of the profile `name` may be in another order",
    "The profile {name!r} was read as {plain}, whose flange is {how}.",
    "If you meant {other}, write that instead.",
)
_AS_ANGLE = FindingType(
    "channel-as-angle",
    NOTE,
    "the profile `name` is a channel",
    "The channel {name!r} is attached by one flange, which adds area only. The rest of the "
    "channel buckles as an angle.",
)
_AREA_ONLY = FindingType(
    "solid-bar",
    NOTE,
    "the profile `name` is a solid bar",
    "The solid bar {name!r} adds area only: it buckles with the member that it is attached to, "
    "and does not support that member.",
)


@dataclass(frozen=True)
class ProfileReading:
    """How the text of a profile was read.

    `plain` is the standard form: web + flange, or the height and thickness of a bulb flat.
    `other` is a second profile that the text could have meant.
    """

    profile: Profile
    plain: str
    other: Profile | None = None


def parse_profile(text: str) -> Profile:
    return understand(text).profile


@lru_cache(maxsize=4096)
def understand(text: str) -> ProfileReading:
    """Parse a profile, or raise `InputError` if the text is unreadable or ambiguous."""
    form, sizes, shape, joints = _tokenise(text)
    if shape in (ROUND, SQUARE):
        return _solid(text, shape, sizes)
    if shape == CHANNEL:
        return _channel(text, sizes, joints)
    if len(sizes) < 2:
        raise _unreadable(text)
    defined = bool(_DEFINED.fullmatch(form))
    if shape is None:
        shapes = (FLAT_BAR, BULB) if len(sizes) == 2 else (ANGLE, TEE)
        raise _ambiguous(
            text, "names no type", [_read(text, guess, sizes, joints) for guess in shapes]
        )
    if shape in (ANGLE, TEE) and len(sizes) == 2:
        # In "200x12 A", the letter may be the grade of a flat bar.
        stocky = _EQUAL_ANGLES[0] * sizes[1] <= sizes[0] <= _EQUAL_ANGLES[1] * sizes[1]
        if shape == TEE or not stocky or not re.match("L|∠|∟|EA|EQUAL|RSA|ANGLE", form):
            raise _unreadable(text, "it has no flange width")
        sizes, joints = [sizes[0], *sizes], "XX"
    found = _read(text, shape, sizes, joints)
    if found.other and not defined:
        raise _ambiguous(text, "has two readings", [found, _reading(found.other)])
    return found


def _tokenise(text: str) -> tuple[str, list[float], int | None, str]:
    """Return the text with n for each size, the sizes, the shape, and the separators."""
    words = " ".join(half_width(text).upper().translate(_MARKS).split())
    if re.search(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?!\d)", words):
        raise InputError(
            f"in {text!r} a comma may mark decimals or thousands; write a decimal point, and no "
            "thousands separator"
        )
    if re.search(r'[\d ([](CM|M|IN|INCH|INCHES|FT)(?![A-WYZ])|\d ?["\']', words):
        raise _unreadable(text, "give its sizes in mm")
    words = re.sub(r"\(MM\)|\[MM\]|(?<![A-Z])MM", "", words).strip()
    words = re.sub(r"^L[23](?=[ -]\d)|(?<=[\d (])L[23](?=\)?$)", "L", words)
    words = re.sub(r"(?<=\d) ?([.,]) (?=\d\D|\d$)|(?<=\d) ([.,])(?=\d)", ".", words)
    words = re.sub(r"(?<![\d.,])([1-9]) (?=\d{3} ?X)", r"\1", words)
    words = re.sub(r"^\[(?=[^\]A-WYZ]*$)", "C", words)
    words = re.sub(r"(?<=[A-Z]) ?[Ø⌀]", " ", words)
    parts = re.split(_SIZE, words)
    sizes = [float(size.replace(",", ".")) for size in parts[1::2]]
    gaps = [gap.replace(" ", "") for gap in parts[::2]]
    if not 1 <= len(sizes) <= 4 or re.search(r"(^| )-\d", words):
        raise _unreadable(text)
    form = "n".join(gaps)
    # A full stop after a letter ends an abbreviation.
    before, *between, after = (re.sub(r"[()\[\]:]|(?<=[A-WYZ])\.", "", gap) for gap in gaps)
    if len(sizes) == 4:
        before, between[1], after = _without_labels(before, between[1], after)
    joints, name = "".join(gap or " " for gap in between), (before + after).replace("-", "")
    regular = re.fullmatch(r"([X/ -])(\1{0,2}|[X/ +;,&-]\1|\1[/-]|/)|", joints)
    if not regular or len(joints) != len(between) or (name and name not in _SHAPE_OF):
        raise _unreadable(text)
    return form, sizes, _SHAPE_OF.get(name), joints


def _without_labels(before: str, middle: str, after: str) -> tuple[str, str, str]:
    """Remove the labels of the web and the flange, as in 400x12 W + 150x20 F."""
    marked = re.fullmatch(f"(?:{_WEB})?([+/&,;]?)(?:{_FLANGE})?", middle)
    before, after = re.sub(f"({_WEB})$", "", before), re.sub(f"^({_FLANGE})(?=.|$)", "", after)
    if marked and middle:
        middle = marked[1] or "+"
    return before, middle, after


def _read(text: str, shape: int, sizes: list[float], joints: str) -> ProfileReading:
    if shape in (FLAT_BAR, BULB):
        if len(sizes) != 2:
            raise _unreadable(text, "a flat bar or bulb flat has two sizes")
        profile = bulb_flat(*sizes) if shape == BULB else Profile(FLAT_BAR, *sizes)
        plain = f"{TYPES[shape][0]} {figures(sizes[0], 9)}x{figures(sizes[1], 9)}"
        return ProfileReading(checked(profile, text), plain)
    if len(sizes) == 3:
        depth, thickness, width = sizes[0], min(sizes[1:]), max(sizes[1:])
        if min(depth, width) < 3 * thickness:
            raise _unreadable(text, "a leg is hardly longer than it is thick")
        return _rolled(text, shape, depth, width, thickness, thickness)
    if joints == "XX/" and sizes[0] < _MINIMUM_DEPTH_MM:
        raise _unreadable(text, "give its sizes in mm")
    first, second, third, fourth = sizes
    if joints[1] not in "+&" and first > fourth and second >= third > 0 and first >= third:
        return _rolled(text, shape, *sizes)
    if first < second and third < fourth:
        # Chinese and Russian drawings put each thickness first.
        first, second, third, fourth = second, first, fourth, third
    profile = checked(Profile(shape, first, second, third, fourth), text)
    if third < second and first > fourth:
        return _reading(profile, Profile(shape, first - fourth, third, second, fourth))
    if third > first and fourth < second:
        return _reading(profile, Profile(shape, third, fourth, first, second))
    return _reading(profile)


def _solid(text: str, shape: int, sizes: list[float]) -> ProfileReading:
    if len(sizes) > 1 and not (shape == SQUARE and sizes[1:] == sizes[:1]):
        raise InputError(f"cannot read the profile {text!r}: a solid bar has one size, as in RB 50")
    return _reading(checked(Profile(shape, sizes[0], sizes[0]), text))


def _channel(text: str, sizes: list[float], joints: str) -> ProfileReading:
    if len(sizes) > 2 and not set(joints) & set("+&"):
        depth, width, web, flange = (*sizes, sizes[2])[:4]
        if depth >= max(width, _MINIMUM_DEPTH_MM) and width > 2 * max(web, flange):
            return _rolled(text, CHANNEL, depth, width, web, flange)
    raise InputError(
        f"cannot read the profile {text!r}: give a channel's depth, flange width, and web and "
        "flange thickness in mm, as in C 200x75x8.5x11.5"
    )


def _rolled(
    text: str, shape: int, depth: float, width: float, web: float, flange: float
) -> ProfileReading:
    """Read the sizes of a rolled section, whose depth includes the flange, as in a catalogue."""
    profile = checked(Profile(shape, depth - flange, web, width, flange), text)
    turned = Profile(shape, width - flange, web, depth, flange)
    return _reading(profile, turned if width > depth else None)


def _reading(profile: Profile, other: Profile | None = None) -> ProfileReading:
    return ProfileReading(profile, profile.spelled(9), other)


def _unreadable(text: str, cause: str = "") -> InputError:
    reason = f": {cause}" if cause else ""
    return InputError(f"cannot read the profile {text!r}{reason}; write it like {SPELLINGS}")


def _ambiguous(text: str, cause: str, readings: list[ProfileReading]) -> InputError:
    both = " or ".join(reading.plain for reading in readings)
    return InputError(f"the profile {text!r} {cause}, and is ambiguous; write {both}")


def profile_findings(panels: Mapping[str, Iterable[str]]) -> Iterator[Finding]:
    """Yield findings on how profiles were read, given the names of the panels that use each.

    The standard form of a flat bar, tee, angle or bulb flat gives no finding.
    """
    for text, names in panels.items():
        found = understand(text)
        if found.other:
            narrow = found.profile.flange_width < found.profile.web_thickness
            how = "narrower than the web is thick" if narrow else "wider than the web is high"
            other = found.other.spelled(9)
            yield _ODD(panels=names, name=text, plain=found.plain, how=how, other=other)
        elif _compact(text) != _compact(found.plain):
            yield PROFILE_READ(panels=names, name=text, plain=found.plain)
        if found.profile.of_format_2:
            yield (_AREA_ONLY if found.profile.solid else _AS_ANGLE)(panels=names, name=text)


def _compact(text: str) -> str:
    return text.upper().translate(_MARKS).replace(" ", "")


def _profile(text: str) -> str:
    understand(text)
    return " ".join(text.split())


ProfileText = Annotated[str, Field(max_length=200), AfterValidator(_profile)]


def _stiffening(text: str) -> str:
    if parse_profile(text).solid:
        raise InputError(f"{text!r} is a solid bar, which adds area only and stiffens nothing")
    return text


StiffeningProfile = Annotated[ProfileText, AfterValidator(_stiffening)]
