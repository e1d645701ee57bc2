"""The section data that hullcollapse stores in a drawing, in addition to its lines.

These are the keys that a layer name cannot express, such as corrosion additions. The field names
are part of the stored format, and must not change.
"""

import base64
import json
from typing import Any, Literal

from hullcollapse.errors import InputError
from hullcollapse.files.cad.tracing import Keys
from hullcollapse.model.material import MaterialName
from hullcollapse.model.values import InputModel, Label, Length, Many

APPLICATION = "HULLCOLLAPSE"
_TEXT, _INTEGER, _CHUNK = 1, 1071, 240


class StoredMember(InputModel):
    """A strake or a group of stiffeners. Its scantlings apply only to lines on its `layer`."""

    layer: str
    panel: int
    thickness: Length | None = None
    profile: str | None = None
    material: MaterialName
    keys: Keys


class StoredPanel(InputModel):
    """The name of a panel, and those of its keys that are not drawn."""

    name: Label
    keys: Keys


class StoredSection(InputModel):
    """All the stored data. Each line of the drawing is tagged with an index into `members`."""

    version: Literal[1]
    section: Keys
    panels: Many[StoredPanel]
    members: Many[StoredMember]

    def put_in(self, document: Any) -> None:
        """Store the data in an ezdxf document."""
        # Programs differ on which characters a DXF text may contain, so it is encoded.
        text = base64.b64encode(self.model_dump_json().encode()).decode()
        chunks = [(_TEXT, text[start : start + _CHUNK]) for start in range(0, len(text), _CHUNK)]
        document.appids.add(APPLICATION)
        document.rootdict.add_xrecord(APPLICATION).reset(chunks)

    def member_of(self, number: int | None) -> StoredMember | None:
        """Return the member with this index, or None if the index or its panel is invalid."""
        if number is None or number not in range(len(self.members)):
            return None
        member = self.members[number]
        return member if member.panel in range(len(self.panels)) else None


def stored_in(document: Any) -> StoredSection | None:
    """Return the stored data, or None if hullcollapse did not write the drawing."""
    if (record := document.rootdict.get(APPLICATION)) is None:
        return None
    try:
        text = "".join(value for code, value in record.tags if code == _TEXT)
        return StoredSection(**json.loads(base64.b64decode(text, validate=True)))
    except (AttributeError, RecursionError, TypeError, ValueError):
        raise InputError(
            "the section data stored in the drawing is damaged, or is from a later version; "
            "upgrade hullcollapse, or copy the lines into a new drawing"
        ) from None


def number(entity: Any, member: int) -> None:
    """Tag a line with the index of its member."""
    entity.set_xdata(APPLICATION, [(_INTEGER, member)])


def number_of(entity: Any) -> int | None:
    """Return the member index with which a line is tagged, if any."""
    tags = entity.get_xdata(APPLICATION) if entity.has_xdata(APPLICATION) else ()
    return next((int(value) for code, value in tags if code == _INTEGER), None)
