"""Each change that the page can ask for. It is made to a copy of the keys."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from hullcollapse.editor import gestures
from hullcollapse.editor.pasting.paste import paste
from hullcollapse.editor.sheets import editing
from hullcollapse.editor.sheets.cells import typed_value
from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.editor.sheets.sheets import Sheet, sheets
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, KeyPath, unknown
from hullcollapse.files.plain import plain
from hullcollapse.model.panel import Point
from hullcollapse.model.values import Coordinate, as_number
from hullcollapse.utilities import limits

Place = tuple[Coordinate, Coordinate]
Row = Annotated[int, Field(ge=0, le=limits.TABLE_ROWS)]


@dataclass
class Edit:
    """The keys that are changed, and what the user is to be shown of it."""

    keys: Keys
    # The section before the change, if it has no error.
    structure: Callable[[], Structure | None]
    select: KeyPath | None = None
    # A row whose panel is changed goes to another place in its table.
    moved: tuple[int, int] | None = None
    notices: list[str] = field(default_factory=list)


class Asked(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def typed(sheet: str, key: str, text: str) -> object:
    try:
        return typed_value(sheets()[sheet].column(key), text)
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


class _OfRow(Asked):
    sheet: str
    row: Row

    @property
    def table(self) -> Sheet:
        if self.sheet not in sheets():
            raise InputError(unknown("table", self.sheet, sheets()))
        return sheets()[self.sheet]


class Cell(_OfRow):
    do: Literal["cell"]
    column: str
    text: str

    def make(self, edit: Edit) -> None:
        values = {self.table.column(self.column): typed(self.sheet, self.column, self.text)}
        entries = editing.by_position(edit.keys, self.table, self.row, [values])
        paths = editing.write_rows(edit.keys, self.table, entries, edit.notices)
        gestures.finish_lines(edit.keys)
        places = self.table.rows(edit.keys)
        if self.table.form == "of panels" and paths and places.index(paths[0]) != self.row:
            edit.moved = (self.row, places.index(paths[0]))


class Paste(_OfRow):
    do: Literal["paste"]
    column: str
    text: str
    size: tuple[Row, Annotated[int, Field(ge=1, le=limits.TABLE_COLUMNS)]] = (1, 1)
    own: bool = False

    def make(self, edit: Edit) -> None:
        cell = self.row, self.table.column(self.column)
        edit.notices += paste(
            edit.keys, self.table, cell, self.text, self.size, self.own, edit.structure
        )
        gestures.finish_lines(edit.keys)


class Insert(_OfRow):
    do: Literal["insert"]

    def make(self, edit: Edit) -> None:
        edit.select = editing.insert_row(edit.keys, self.table, self.row)


class Delete(_OfRow):
    do: Literal["delete"]
    last: Row

    def make(self, edit: Edit) -> None:
        editing.delete_rows(edit.keys, self.table, self.row, self.last, edit.notices)


class Remove(Asked):
    """Of a key that no cell shows."""

    do: Literal["remove"]
    path: KeyPath

    def make(self, edit: Edit) -> None:
        editing.remove(edit.keys, self.path)


class DrawPanel(Asked):
    do: Literal["panel"]
    points: Annotated[list[Point], Field(min_length=2)]
    name: str
    thickness: str

    def make(self, edit: Edit) -> None:
        panel = {
            "name": self.name.strip(),
            "points": plain(self.points),
            "thickness": typed("panels", "thickness", self.thickness),
        }
        edit.select = editing.add_panels(edit.keys, [panel])


class MovePoint(Asked):
    do: Literal["move"]
    path: KeyPath
    to: Place
    alone: bool = False

    def make(self, edit: Edit) -> None:
        gestures.move_point(edit.keys, self.path, complex(*self.to), self.alone)
        edit.select = self.path


class AddStiffeners(Asked):
    do: Literal["stiffeners"]
    at: Place
    profile: str
    spacing: str

    def make(self, edit: Edit) -> None:
        spacing = as_number(typed("stiffeners", "spacing", self.spacing))
        if not (self.profile.strip() and spacing and 1e-4 < spacing < 1e7):
            raise InputError("give the stiffeners' profile, and their spacing in mm")
        point, profile = complex(*self.at), self.profile.strip()
        edit.select = gestures.add_stiffeners(edit.keys, point, profile, spacing)


class AddDamage(Asked):
    do: Literal["damage"]
    corners: tuple[Place, Place]

    def make(self, edit: Edit) -> None:
        edit.select = gestures.add_damage(edit.keys, *(complex(*p) for p in self.corners))


class MarkSpace(Asked):
    do: Literal["compartment"]
    at: Place
    kind: str

    def make(self, edit: Edit) -> None:
        geometry = structure.geometry if (structure := edit.structure()) else None
        edit.select = gestures.mark_space(edit.keys, complex(*self.at), self.kind, geometry)


_OfTables = Cell | Paste | Insert | Delete | Remove
_OfDrawing = DrawPanel | MovePoint | AddStiffeners | AddDamage | MarkSpace
Change = Annotated[_OfTables | _OfDrawing, Field(discriminator="do")]
