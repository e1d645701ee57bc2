"""Find a thickness or a profile, and a grade, in the name of a layer or a block, or in a label."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from hullcollapse.errors import InputError
from hullcollapse.model.spellings.grades import grade_yield
from hullcollapse.model.spellings.profiles import understand
from hullcollapse.remarks.wording import printable

# In a layer's name, it marks plating that carries no load.
OPENING = "OPENING"
_NUMBER = r"(\d{1,5}(?:[.,]\d{1,6})?)"
_PLATE = re.compile(
    rf"(?:PL|PLT|PLATE|PLATING|THK|T ?=)[.:=]? ?(?:T ?= ?)?{_NUMBER}(?: ?[X×] ?{_NUMBER})?(?: ?MM)?"
    rf"|{_NUMBER} ?(?:MM )?(?:THK|PL|PLT)\.?|{_NUMBER} ?MM"
)
# In mm, and in MPa.
_THICKNESS, _YIELD = (0.1, 200), (100, 1400)
_MOST_WORDS = 16
_OF_THICKNESS = ("T", "THK", "THICK", "THICKNESS", "PL", "PLATE")


@dataclass(frozen=True)
class Scantling:
    """Of plating or of a stiffener; or a material alone. `name` is the rest of the text."""

    thickness: float | None = None
    profile: str | None = None
    material: str | float | None = None
    name: str = field(default="", compare=False)
    # A number with nothing to show that it is a thickness.
    guessed: bool = field(default=False, compare=False)

    @property
    def sized(self) -> bool:
        return bool(self.thickness or self.profile)

    def __str__(self) -> str:
        size = self.profile or (f"PL {self.thickness:g}" if self.thickness else "")
        steel = f"{self.material:g}" if isinstance(self.material, float) else self.material
        return " ".join(filter(None, (size, steel)))


def words_of(text: str) -> list[str]:
    """A hyphen between two digits, and a point or comma, is part of a size."""
    text = printable(text[:300]).partition("@")[0]
    return re.sub(r"\$\d\$|[_|;()]|(?<!\d)-|-(?!\d)|,(?!\d)", " ", text).split()


@lru_cache(maxsize=4096)
def read(text: str) -> Scantling:
    words = words_of(text)
    if len(words) > _MOST_WORDS:
        return Scantling()
    for start, end in _windows(words):
        if size := _size(" ".join(words[start:end])):
            before, after = words[:start], words[end:]
            # As in PL 12_5, whose thickness is not 12.
            if after and re.fullmatch(r"\d{1,2}", after[0]):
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


def of_attributes(attributes: Mapping[str, str]) -> Scantling:
    sizes, materials = [], []
    for key, text in attributes.items():
        own = read(text)
        if re.search("MAT|GRADE|STEEL|QUALITY|YIELD", key.upper()):
            materials.append(_material([text.strip()], follows=True)[0] or text.strip())
        elif own.sized and (not own.guessed or key.upper() in _OF_THICKNESS):
            sizes.append(replace(own, guessed=False))
    found = sizes[0] if len(set(sizes)) == 1 else Scantling()
    return replace(found, material=next(filter(None, materials), found.material), name="")


def _windows(words: Sequence[str]) -> Iterator[tuple[int, int]]:
    """The longest first."""
    for count in range(min(len(words), 8), 0, -1):
        yield from ((start, start + count) for start in range(len(words) - count + 1))


def _size(text: str) -> Scantling | None:
    if found := _PLATE.fullmatch(text.upper()):
        # Of breadth × thickness, the smaller.
        return _plate(min(filter(None, found.groups()), key=_number))
    try:
        # One size and a letter or two is more often a mark, or a radius.
        return Scantling(profile=understand(text).plain) if _is_profile(text) else None
    except InputError:
        return None


def _is_profile(text: str) -> bool:
    return bool(re.search(r"\d\D+\d|^(RB|SB|ROUND|SQUARE)", text.upper()))


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _plate(number: str) -> Scantling | None:
    return Scantling(own) if _THICKNESS[0] <= (own := _number(number)) <= _THICKNESS[1] else None


def _is_grade(text: str) -> bool:
    try:
        return grade_yield(text) is not None
    except InputError:
        return True


def _material(words: list[str], follows: bool) -> tuple[str | float | None, list[str]]:
    """And the other words. After a size, a word with a digit is a material, known or not."""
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
