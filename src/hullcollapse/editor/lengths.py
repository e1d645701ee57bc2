"""Read the positions and distances that are typed on the drawing, as a table's cell reads them."""

import re

from hullcollapse.editor.sheets.cells import read, typed_value
from hullcollapse.editor.sheets.sheets import sheets
from hullcollapse.errors import InputError

# The largest coordinate that a section may have, in mm.
_LARGEST = 1e7


def length(text: str) -> float:
    """One length in mm. The text may name another unit."""
    column = sheets()["points"].column("y")
    value = typed_value(column, text)
    if isinstance(value, str):
        # A cell keeps a text that it cannot read. Reading that text again gives the cause.
        read(column, value)
    if not isinstance(value, int | float):
        raise InputError(f"{text.strip()[:60]!r} is not a length; write it as 500 or 0.5 m")
    if abs(value) > _LARGEST:
        raise InputError(f"{text.strip()[:60]!r} is too large for a ship's section")
    return float(value)


def lengths(text: str) -> list[float]:
    """Lengths in mm, which are separated by semicolons, commas or spaces."""
    if ";" in text:
        parts = text.split(";")
    elif re.search(r",\s|\D,", text):
        parts = re.split(r",\s|(?<=\D),", text)
    elif "." in text and "," in text:
        # A comma between digits is a decimal mark, unless the text has a decimal point.
        parts = text.split(",")
    elif re.search(r"ft|['′/]", text):
        # Feet and inches have spaces inside one length.
        parts = [text]
    else:
        parts = re.split(r"\s+(?=[-−+]?\d)", text.strip())
    return [length(part) for part in parts]


def position(text: str, with_radius: bool) -> list[float]:
    """The y and z of a point in mm, and the radius of its corner if that may be and is given."""
    numbers = lengths(text)
    if not 2 <= len(numbers) <= 2 + with_radius:
        radius = "; a third number is the radius of the corner" if with_radius else ""
        raise InputError(f"type y and z, as in 5500, 2800 or 5.5 m, 2.8 m{radius}")
    return numbers


def offset(text: str, heading: complex) -> complex:
    """A movement in mm: dy and dz, or one distance along a `heading` that is not 0."""
    numbers = lengths(text)
    if len(numbers) == 1 and heading:
        return numbers[0] * heading / abs(heading)
    if len(numbers) != 2:
        raise InputError("type how far the point moves across and up, as in 0, 500 or 0.2 m, 0")
    return complex(*numbers)
