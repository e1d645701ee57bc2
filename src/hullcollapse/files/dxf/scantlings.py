"""Find a thickness or a profile, and a grade, in the name of a layer or a block, or in a label."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from hullcollapse.errors import InputError
from hullcollapse.findings.wording import printable
from hullcollapse.model.spellings.alloys import alloy_among
from hullcollapse.model.spellings.grades import grade_yield
from hullcollapse.model.spellings.profiles import parse_profile, understand

# In a layer's name, it marks plating that carries no load.
OPENING = "OPENING"
_NUMBER = r"(\d{1,5}(?:[.,]\d{1,6})?)"
_PLATE = re.compile(
    rf"(?:PL|PLT|PLATE|PLATING|THK|T ?=)[.:=]? ?(?:T ?= ?)?{_NUMBER}(?: ?[X×] ?{_NUMBER})?(?: ?MM)?"
    rf"|{_NUMBER} ?(?:MM )?(?:THK|PL|PLT)\.?|{_NUMBER} ?MM"
)
# The plausible ranges of a thickness in mm, and of a yield stress in MPa.
_THICKNESS, _YIELD = (0.1, 200), (100, 1400)
_MAX_WORDS = 16
# The maximum plausible height ÷ thickness of a flat bar or bulb flat.
_MAX_SLENDERNESS = 32
_PLATE_WORD = r"(?:PL|PLT|PLATE|PLATING|THK|T ?=)[.:=]? ?"
_FRACTION = (
    r"(?:(?P<whole>\d{1,3})[ -]+)?(?P<over>\d{1,2}) ?/ ?(?P<under>2|4|8|16|32|64)(?![\d/.,])"
)
_INCH = r"""(?:"|''|″|”|INCH(?:ES)?\b|IN\b\.?(?! WAY))"""
_SIZE_WITH_UNIT = re.compile(
    rf"(?<![\d.,/X×])(?<![X×] )(?:{_FRACTION}|(?P<decimal>\d{{0,3}}[.,]?\d{{1,6}}))"
    rf" ?(?P<unit>{_INCH}|CM\b)(?! ?[X×])",
    re.IGNORECASE,
)
_MIXED_NUMBER = re.compile(
    rf"(?P<before>{_PLATE_WORD}|[X×] ?|^|(?<=[ _]))(?=\d+[ -]+\d){_FRACTION}", re.IGNORECASE
)
_TYPE_AND_HEIGHT = re.compile(
    r"(?<![A-Z])(?:HP|BF|BP|FB|FL|BULB)[ _-]?(\d{2,3})(?!\d)", re.IGNORECASE
)
# The word after a size in PL 12_5, PL 12 1/3 or PL 12 LBS, whose thickness is not 12 mm.
_CHANGES_THE_SIZE = re.compile(r"[.,]?\d{1,2}([.,]\d+)?|\d+/\d+\S*|LBS|PSF|GAUGE", re.IGNORECASE)
# An alloy that is not built in. It must not be given the material of the members that have none.
_OTHER_ALLOY = re.compile(r"[56]\d{3}A? ?(?:H\d{2,3}|T\d)", re.IGNORECASE)
_OF_THICKNESS = ("T", "THK", "THICK", "THICKNESS", "PL", "PLATE")


@dataclass(frozen=True)
class Scantling:
    """A plate thickness in mm or a profile, and a material, as far as a text gives them.

    `name` is the remainder of the text.
    """

    thickness: float | None = None
    profile: str | None = None
    material: str | float | None = None
    name: str = field(default="", compare=False)
    # Whether the thickness is a bare number, with nothing to show that it is a thickness.
    guessed: bool = field(default=False, compare=False)

    @property
    def sized(self) -> bool:
        return bool(self.thickness or self.profile)

    def __str__(self) -> str:
        size = self.profile or (f"PL {self.thickness:g}" if self.thickness else "")
        steel = f"{self.material:g}" if isinstance(self.material, float) else self.material
        return " ".join(filter(None, (size, steel)))


def words_of(text: str) -> list[str]:
    """Split a text into words. A hyphen, point or comma within a size does not split it."""
    text = printable(text[:300]).partition("@")[0]
    return re.sub(r"\$\d\$|[_|;()]|(?<!\d)-|-(?!\d)|,(?!\d)", " ", text).split()


@lru_cache(maxsize=4096)
def read(text: str) -> Scantling:
    """Return the scantlings that a name or label gives, such as PL 14 AH32 or HP 200x10."""
    words = words_of(_in_decimal_mm(text[:300]))
    if len(words) > _MAX_WORDS:
        return Scantling()
    # An alloy is taken out first, because its number and its temper could be read as sizes.
    alloy, words = alloy_among(words)
    found = _read_words(words)
    return replace(found, material=alloy, guessed=False) if alloy else found


def _read_words(words: list[str]) -> Scantling:
    for start, end in _windows(words):
        if size := _size(" ".join(words[start:end])):
            before, after = words[:start], words[end:]
            if after and _CHANGES_THE_SIZE.fullmatch(after[0]):
                continue
            material, after = _material(after, follows=True)
            material, before = (material, before) if material else _material(before, follows=False)
            return replace(size, material=material, name=" ".join([*before, *after]))
    if words and re.fullmatch(_NUMBER, words[0]) and (size := _plate(words[0])):
        material, rest = _material(words[1:], follows=True)
        known = isinstance(material, str) and _is_grade(material)
        if len(words) == 1 or (known and not rest):
            return replace(size, material=material, guessed=not known)
    material, rest = _material(words, follows=False)
    return Scantling(material=material, name=" ".join(rest))


def first_of(*sources: Scantling) -> Scantling:
    """Return the first size and the first material. A bare number in a name gives no size."""
    size = next((source for source in sources if source.sized and not source.guessed), Scantling())
    material = next((source.material for source in sources if source.material), None)
    return size if material == size.material else replace(size, material=material)


@lru_cache(maxsize=4096)
def height_in(name: str) -> float | None:
    """Return the height in a name that gives a profile's type and height, as HP240-BA-3 does."""
    found = _TYPE_AND_HEIGHT.search(name)
    return float(found[1]) if found else None


def contradicts_height(name: str, scantling: Scantling) -> bool:
    """Return whether a name that gives only a profile's height disagrees with the scantling."""
    height = height_in(name)
    if not (height and scantling.sized) or read(name).sized:
        return False
    return not scantling.profile or abs(parse_profile(scantling.profile).height / height - 1) > 0.05


def of_attributes(attributes: Mapping[str, str]) -> Scantling:
    """Return the scantlings that a block's attributes give. Conflicting sizes give no size."""
    sizes, materials = [], []
    for key, text in attributes.items():
        scantling = read(text)
        if re.search("MAT|GRADE|STEEL|ALLOY|QUALITY|YIELD", key.upper()):
            materials.append(_material([text.strip()], follows=True)[0] or text.strip())
        elif scantling.sized and (not scantling.guessed or key.upper() in _OF_THICKNESS):
            sizes.append(replace(scantling, guessed=False))
    found = sizes[0] if len(set(sizes)) == 1 else Scantling()
    return replace(found, material=next(filter(None, materials), found.material), name="")


def _in_decimal_mm(text: str) -> str:
    """Write 14 1/2 and 14½ as 14.5, and a thickness in inches or cm in mm."""
    text = re.sub("[¼-¾⅐-⅞]", lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text)
    text = " ".join(text.replace("\N{FRACTION SLASH}", "/").split())
    return _MIXED_NUMBER.sub(_mixed_number, _SIZE_WITH_UNIT.sub(_converted, text))


def _fraction(found: re.Match[str]) -> float:
    return int(found["whole"] or 0) + int(found["over"]) / int(found["under"])


def _mixed_number(found: re.Match[str]) -> str:
    # In a profile, 9/16 is the thickness of its web and of its flange.
    of_plate = re.fullmatch(_PLATE_WORD, found["before"].upper())
    if int(found["over"]) >= int(found["under"]) or not (of_plate or int(found["under"]) <= 4):
        return found[0]
    return f"{found['before']}{_fraction(found):g}"


def _converted(found: re.Match[str]) -> str:
    """Convert a size in inches or cm to mm, but only if it is next to a word for plate."""
    before, after = found.string[: found.start()].upper(), found.string[found.end() :].upper()
    if not (re.search(f"{_PLATE_WORD}[_-]?$", before) or re.match(r" ?(THK|PLT?|PLATE)\b", after)):
        return found[0]
    size = _number(found["decimal"]) if found["decimal"] else _fraction(found)
    unit = found["unit"].upper()
    if unit == "IN" and size > 3:
        # As in PL 6 IN TANKS.
        return found[0]
    return f"{size * (10 if unit == 'CM' else 25.4):g} "


def _windows(words: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Yield the start and end of each run of up to eight words, the longest first."""
    for count in range(min(len(words), 8), 0, -1):
        yield from ((start, start + count) for start in range(len(words) - count + 1))


def _size(text: str) -> Scantling | None:
    if found := _PLATE.fullmatch(text.upper()):
        # In breadth × thickness, the smaller number is the thickness.
        return _plate(min(filter(None, found.groups()), key=_number))
    try:
        # One number with a letter or two is more often a piece mark or a radius than a profile.
        understood = understand(text) if _is_profile(text) else None
    except InputError:
        return None
    if understood is None:
        return None
    # In FB100-1 the last number is a piece mark, since no web is that slender.
    sizes = understood.profile
    if re.fullmatch(r"\D+\d+-\d+", text) and sizes.height > _MAX_SLENDERNESS * sizes.web_thickness:
        return None
    return Scantling(profile=understood.plain)


def _is_profile(text: str) -> bool:
    return bool(re.search(r"\d\D+\d|^(RB|SB|ROUND|SQUARE)", text.upper()))


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _plate(number: str) -> Scantling | None:
    thickness = _number(number)
    return Scantling(thickness) if _THICKNESS[0] <= thickness <= _THICKNESS[1] else None


def _is_grade(text: str) -> bool:
    try:
        return grade_yield(text) is not None or bool(_OTHER_ALLOY.fullmatch(text))
    except InputError:
        return True


def _material(words: list[str], follows: bool) -> tuple[str | float | None, list[str]]:
    """Return the material among these words, and the remaining words.

    If the words follow a size, a word with a digit is a material even if it is not a known grade.
    """
    for start, end in _windows(words):
        text = " ".join(words[start:end])
        if (len(text) > 2 or (follows and not start)) and _is_grade(text):
            return text, words[:start] + words[end:]
    if not follows or not any(c.isdigit() for c in "".join(words[:2])):
        return None, words
    stress = re.fullmatch(r"(\d{3,4}(?:\.\d+)?) ?(MPA)?", " ".join(words).upper())
    if stress and _YIELD[0] <= float(stress[1]) <= _YIELD[1]:
        return float(stress[1]), []
    return " ".join(words), []
