"""Refuse a drawing that is too large by scanning its file, which is faster than loading it."""

import io
import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice

import ezdxf.filemanagement

from hullcollapse.errors import InputError
from hullcollapse.files.cad.plating.overlaps import refuse_too_many
from hullcollapse.files.dxf import scantlings
from hullcollapse.files.dxf.display.layers import Layers
from hullcollapse.files.dxf.display.opening import BINARY, DAMAGED
from hullcollapse.files.dxf.display.texts import decoded
from hullcollapse.files.dxf.stored import APPLICATION
from hullcollapse.utilities import limits

# In a text file, only the group code 0 is a line of "0" that a name can follow.
_TEXT_ENTITY = re.compile(rb"\n *0\r?\n3?[A-Z]")
_BINARY_ENTITY = re.compile(rb"\0(?:LINE|ARC|CIRCLE|LWPOLYLINE|VERTEX|INSERT|M?TEXT|POINT)\0")
_SECTION = re.compile(rb"SECTION\r?\n *2\r?\n(BLOCKS|ENTITIES)\r?\n")
# A line and its first tags, which include its layer and whatever may hide it.
_LINE = re.compile(
    rb"\n *0\r?\n(?:LINE|ARC|CIRCLE|LWPOLYLINE)\r?\n((?: *[1-9]\d*\r?\n.*\n){1,20}?) *10\r?\n"
)


def too_many_entities() -> InputError:
    """Return the error for a drawing that is larger than the limit."""
    return InputError(
        f"the drawing is too large: it has more than {limits.DRAWING_ENTITIES:,} entities when its "
        "blocks are expanded (a curve counts as several); save the section as a separate drawing"
    )


def too_many_lines() -> InputError:
    """Return the error for a drawing with more lines and labels than the limit."""
    return InputError(
        f"the drawing is too large: it has more than {limits.DRAWING_LINES:,} lines and labels "
        "when its blocks are expanded; select the section's layers with the setting `layers`, or "
        "save the section as a separate drawing"
    )


def refuse_if_too_large(data: bytes, chosen: Sequence[str]) -> None:
    """Raise InputError if the file is certainly over a limit. `chosen` are the user's layers."""
    entities = (_BINARY_ENTITY if data.startswith(BINARY) else _TEXT_ENTITY).finditer(data)
    count = sum(1 for _ in islice(entities, limits.DRAWING_ENTITIES + 1))
    if count > limits.DRAWING_ENTITIES:
        raise too_many_entities()
    # Lines that hullcollapse drew do not count, but can be recognised only after loading.
    is_ours = APPLICATION.encode() in data
    if count > min(limits.IMPORTED_PLATE_LINES, limits.DRAWING_LINES) and not is_ours:
        shown = list(islice(_layers_of_lines(data, chosen), limits.DRAWING_LINES + 1))
        if len(shown) > limits.DRAWING_LINES:
            raise too_many_lines()
        sizes = map(scantlings.read, shown)
        refuse_too_many(sum(bool(size.thickness) and not size.guessed for size in sizes))


def _layers_of_lines(data: bytes, chosen: Sequence[str]) -> Iterator[str]:
    """Yield the layer of each line, outside blocks, that is certain to be imported.

    A binary file yields nothing.
    """
    sections = {found[1]: found for found in _SECTION.finditer(data)}
    if b"ENTITIES" not in sections:
        return
    # Latin-1 can read any bytes, and gives a name the same letters in the table and in a line.
    head = data[: min(found.end() for found in sections.values())].decode("latin-1")
    try:
        tables = ezdxf.filemanagement.read(io.StringIO(f"{head}0\nENDSEC\n0\nEOF\n", newline=None))
    except DAMAGED:
        return
    layers = Layers(tables, chosen, ())
    end = data.find(b"\nENDSEC", start := sections[b"ENTITIES"].end() - 1)

    @cache
    def imported_layer(stored: bytes) -> str:
        name = decoded(stored.decode("latin-1"))
        hidden = layers.hides(name) or layers.is_transparent_layer(name)
        return "" if hidden or layers.excludes(name) else name

    for line in _LINE.finditer(data, start, end):
        parts = line[1].splitlines()
        tags = dict(zip(map(int, parts[::2]), parts[1::2], strict=False))
        # These are the flags for invisible and for paper space, a transparency, and a colour.
        flagged = b"1" in tags.get(60, b"") + tags.get(67, b"")
        may_be_hidden = flagged or 440 in tags or b"-" in tags.get(62, b"")
        if not may_be_hidden and (name := imported_layer(tags.get(8, b"0"))):
            yield name
