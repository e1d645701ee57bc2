"""What our own drawing holds besides its lines: the keys that no layer's name can."""

import base64
import json
from typing import Any, Literal

from hullcollapse.errors import InputError
from hullcollapse.files.cad.tracing import Keys
from hullcollapse.model.material import MaterialName
from hullcollapse.model.values import InputModel, Label, Length, Many

APPLICATION = "HULLCOLLAPSE"
_TEXT, _INTEGER, _CHUNK = 1, 1071, 240


class Member(InputModel):
    """Its size and material hold only while it stays on its `layer`."""

    layer: str
    panel: int
    thickness: Length | None = None
    profile: str | None = None
    material: MaterialName
    keys: Keys


class OfPanel(InputModel):
    name: Label
    keys: Keys


class Stored(InputModel):
    """Each line of the drawing has the number of its member."""

    version: Literal[1]
    section: Keys
    panels: Many[OfPanel]
    members: Many[Member]

    def put_in(self, document: Any) -> None:
        # Programs differ on which characters a DXF text may hold.
        text = base64.b64encode(self.model_dump_json().encode()).decode()
        chunks = [(_TEXT, text[start : start + _CHUNK]) for start in range(0, len(text), _CHUNK)]
        document.appids.add(APPLICATION)
        document.rootdict.add_xrecord(APPLICATION).reset(chunks)

    def member_of(self, number: int | None) -> Member | None:
        own = (
            self.members[number]
            if number in range(len(self.members)) and number is not None
            else None
        )
        return own if own and own.panel in range(len(self.panels)) else None


def stored_in(document: Any) -> Stored | None:
    if (record := document.rootdict.get(APPLICATION)) is None:
        return None
    try:
        text = "".join(value for code, value in record.tags if code == _TEXT)
        return Stored(**json.loads(base64.b64decode(text, validate=True)))
    except (AttributeError, RecursionError, TypeError, ValueError):
        raise InputError(
            "holds a section's keys that are damaged, or are a later version's; upgrade "
            "hullcollapse, or copy the lines into a new drawing"
        ) from None


def number(entity: Any, member: int) -> None:
    entity.set_xdata(APPLICATION, [(_INTEGER, member)])


def number_of(entity: Any) -> int | None:
    tags = entity.get_xdata(APPLICATION) if entity.has_xdata(APPLICATION) else ()
    return next((int(value) for code, value in tags if code == _INTEGER), None)
