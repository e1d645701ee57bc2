"""Decode the texts, attributes and names of a drawing, and find the positions of the texts."""

import re
from functools import lru_cache
from typing import Any

from ezdxf.lldxf.encoding import decode_mif_to_unicode
from ezdxf.math import Vec3
from ezdxf.tools.text import plain_mtext, plain_text

from hullcollapse.files.dxf.display.shapes import as_array
from hullcollapse.utilities.arrays import Floats

# The approximate width ÷ height of a letter.
_LETTER = 0.8
_STACKED = re.compile(r"(?<!\\)\\S([^;\\]{0,40});")


@lru_cache(maxsize=4096)
def decoded(text: str) -> str:
    r"""Return the text with the escapes of older files, such as \U+041F, turned into letters."""
    text = re.sub(r"\\[Uu]\+([0-9A-Fa-f]{4})", lambda code: chr(int(code[1], 16)), text)
    return str(decode_mif_to_unicode(text))


def unformatted(mtext: str) -> str:
    """Return the words of an MTEXT's content."""
    # Without a space, 14 and a stacked half would run together as 141/2.
    spaced = _STACKED.sub(lambda stack: " " + stack[1].replace("#", "/"), decoded(mtext))
    return str(plain_mtext(spaced))


def words_of(entity: Any) -> str:
    """Return the words of a TEXT, an MTEXT or an attribute."""
    if entity.dxftype() == "MTEXT":
        return unformatted(entity.text)
    if getattr(entity, "has_embedded_mtext_entity", False):
        return unformatted(entity.virtual_mtext_entity().text)
    # A TEXT may give a character by its number, as %%189 gives a half.
    numbered = re.sub(r"%%(\d{3})", lambda code: chr(int(code[1])), entity.dxf.text)
    return decoded(plain_text(numbered))


def place_of(entity: Any, words: str) -> tuple[Floats, float]:
    """Return the insertion point and the two estimated ends of a text, and its height."""
    dxf = entity.dxf
    if entity.dxftype() == "MTEXT":
        point, height, across = dxf.insert, dxf.char_height, (dxf.attachment_point - 1) % 3 / 2
        along = Vec3.from_deg_angle(entity.get_rotation())
    else:
        aligned = (
            (dxf.halign or dxf.valign) and dxf.hasattr("align_point") and dxf.halign not in (3, 5)
        )
        point, height = entity.ocs().to_wcs(dxf.align_point if aligned else dxf.insert), dxf.height
        across = {1: 0.5, 2: 1.0, 4: 0.5}.get(dxf.halign, 0.0)
        along = entity.ocs().to_wcs(Vec3.from_deg_angle(dxf.rotation))
    line = along * _LETTER * height * max(map(len, words.split("\n")))
    return as_array([point, point - line * across, point + line * (1 - across)]), height
