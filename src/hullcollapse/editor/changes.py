"""The changes that the page can request. Each is applied to a copy of the section's keys."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from hullcollapse.editor import centreline, gestures, lengths, moves
from hullcollapse.editor.pasting.paste import paste
from hullcollapse.editor.sheets import editing
from hullcollapse.editor.sheets.cells import typed_value
from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.editor.sheets.sheets import EditorSheet, sheets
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
    """The keys that a change modifies, and what the page shows the user afterwards."""

    keys: Keys
    # Returns the structure before the change, or None if the section had an error.
    structure: Callable[[], Structure | None]
    select: KeyPath | None = None
    # The old and the new number of a row that moved because its panel was changed.
    moved: tuple[int, int] | None = None
    notices: list[str] = field(default_factory=list)


class RequestModel(BaseModel):
    """Base class of the JSON bodies that the page sends."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def typed(sheet: str, key: str, text: str) -> object:
    """Convert the text typed into the column `key` to a value. An error names the column."""
    try:
        return typed_value(sheets()[sheet].column(key), text)
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


class TypedPosition(RequestModel):
    """A position that is typed on the drawing. It changes nothing, and only needs to be read."""

    text: str
    with_radius: bool = False

    def read(self) -> list[float]:
        return lengths.position(self.text, self.with_radius)


class _RowChange(RequestModel):
    sheet: str
    row: Row

    @property
    def table(self) -> EditorSheet:
        if self.sheet not in sheets():
            raise InputError(unknown("table", self.sheet, sheets()))
        return sheets()[self.sheet]

    def joint_following(self, edit: Edit, column: str) -> AbstractContextManager[None]:
        """Inside this block, a value that is written to an existing point moves its joint."""
        is_of_line = self.sheet == "points" and column in ("y", "z", "radius")
        if not is_of_line or self.row >= len(rows := self.table.rows(edit.keys)):
            return nullcontext()
        return moves.joint_following(edit.keys, rows[self.row], edit.notices)


class SetCell(_RowChange):
    """Type a text into one cell."""

    do: Literal["cell"]
    column: str
    text: str

    def apply(self, edit: Edit) -> None:
        values = {self.table.column(self.column): typed(self.sheet, self.column, self.text)}
        entries = editing.by_position(edit.keys, self.table, self.row, [values])
        with self.joint_following(edit, self.column):
            paths = editing.write_rows(edit.keys, self.table, entries, edit.notices)
        gestures.finish_lines(edit.keys)
        places = self.table.rows(edit.keys)
        if self.table.form == "of panels" and paths and places.index(paths[0]) != self.row:
            edit.moved = (self.row, places.index(paths[0]))


class Paste(_RowChange):
    """Paste text from the given cell on. `copied_here` is true if it came from the editor."""

    do: Literal["paste"]
    column: str
    text: str
    size: tuple[Row, Annotated[int, Field(ge=1, le=limits.TABLE_COLUMNS)]] = (1, 1)
    copied_here: bool = False

    def apply(self, edit: Edit) -> None:
        cell = self.row, self.table.column(self.column)
        # Clearing a point's cells is a step in typing it. A pasted point moves by itself.
        clears_row = not self.text and self.size[0] == 1
        with self.joint_following(edit, self.column) if clears_row else nullcontext():
            edit.notices += paste(
                edit.keys, self.table, cell, self.text, self.size, self.copied_here, edit.structure
            )
        gestures.finish_lines(edit.keys)


class InsertRow(_RowChange):
    """Insert a row below the given row."""

    do: Literal["insert"]

    def apply(self, edit: Edit) -> None:
        edit.select = editing.insert_row(edit.keys, self.table, self.row)


class DeleteRows(_RowChange):
    """Delete the rows from `row` to `last`, inclusive."""

    do: Literal["delete"]
    last: Row

    def apply(self, edit: Edit) -> None:
        editing.delete_rows(edit.keys, self.table, self.row, self.last, edit.notices)


class RemoveKey(RequestModel):
    """Remove an unknown key, which no cell shows."""

    do: Literal["remove"]
    path: KeyPath

    def apply(self, edit: Edit) -> None:
        editing.remove(edit.keys, self.path)


class DeleteDrawn(RequestModel):
    """Delete the row that is selected on the drawing."""

    do: Literal["erase"]
    path: KeyPath

    def apply(self, edit: Edit) -> None:
        editing.delete_drawn(edit.keys, self.path, edit.notices)


class DrawPanel(RequestModel):
    """Add a panel. In a symmetric section, it may be drawn on both sides."""

    do: Literal["panel"]
    points: Annotated[list[Point], Field(min_length=2)]
    name: str
    thickness: str

    def apply(self, edit: Edit) -> None:
        name, thickness = self.name.strip(), typed("panels", "thickness", self.thickness)
        half, across = edit.keys.get("symmetric") is True, [point[0] for point in self.points]
        lines = centreline.port_lines(self.points) if half else [plain(self.points)]
        panels = [{"name": name, "points": points, "thickness": thickness} for points in lines]
        edit.select = editing.add_panels(edit.keys, panels)
        if half and min(across) < 0 < max(across):
            parts = f" That gives {len(lines)} panels." if len(lines) > 1 else ""
            edit.notices.append(
                "The section is symmetric, so the panel was cut at the centreline and "
                f"mirrored.{parts}"
            )


class MovePoint(RequestModel):
    """Move a panel's point. Other points at the same joint move too, unless `alone` is true."""

    do: Literal["move"]
    path: KeyPath
    to: Place
    alone: bool = False

    def apply(self, edit: Edit) -> None:
        vertex, _ = moves.vertex_at(edit.keys, self.path)
        with moves.explained_refusal():
            edit.notices += moves.move_point(edit.keys, vertex, complex(*self.to), self.alone)
        edit.select = self.path


class ShiftPoint(RequestModel):
    """Move a point by the typed dy and dz, or by one typed distance along a drag's `heading`."""

    do: Literal["shift"]
    path: KeyPath
    by: str
    heading: Place | None = None
    alone: bool = False

    def apply(self, edit: Edit) -> None:
        vertex, start = moves.vertex_at(edit.keys, self.path)
        to = start + lengths.offset(self.by, complex(*self.heading or (0, 0)))
        with moves.explained_refusal():
            edit.notices += moves.move_point(edit.keys, vertex, to, self.alone)


class MovePlating(RequestModel):
    """Move the whole deck, side or bulkhead that has this leg of a panel, by a typed distance."""

    do: Literal["plating"]
    panel: Row
    leg: Row
    distance: str
    reverse: bool = False

    def apply(self, edit: Edit) -> None:
        distance = lengths.length(self.distance) * (-1 if self.reverse else 1)
        with moves.explained_refusal():
            edit.notices += moves.move_plating(edit.keys, self.panel, self.leg, distance)


class Resize(RequestModel):
    """Give the section the typed breadth or depth."""

    do: Literal["resize"]
    breadth: str | None = None
    depth: str | None = None

    def apply(self, edit: Edit) -> None:
        texts = {"breadth": self.breadth, "depth": self.depth}
        sizes = {name: lengths.length(text) for name, text in texts.items() if text is not None}
        edit.notices += moves.resize(edit.keys, sizes)


class AddStiffeners(RequestModel):
    do: Literal["stiffeners"]
    at: Place
    profile: str
    spacing: str

    def apply(self, edit: Edit) -> None:
        spacing = as_number(typed("stiffeners", "spacing", self.spacing))
        if not (self.profile.strip() and spacing and 1e-4 < spacing < 1e7):
            raise InputError(
                "enter the stiffener profile and the spacing, in mm, above the drawing"
            )
        point, profile = complex(*self.at), self.profile.strip()
        edit.select = gestures.add_stiffeners(edit.keys, point, profile, spacing)


class AddDamage(RequestModel):
    do: Literal["damage"]
    corners: tuple[Place, Place]

    def apply(self, edit: Edit) -> None:
        edit.select = gestures.add_damage(edit.keys, *(complex(*p) for p in self.corners))


class MarkSpace(RequestModel):
    """Mark the space at a point as a compartment of the given kind."""

    do: Literal["compartment"]
    at: Place
    kind: str

    def apply(self, edit: Edit) -> None:
        geometry = structure.geometry if (structure := edit.structure()) else None
        edit.select = gestures.mark_space(edit.keys, complex(*self.at), self.kind, geometry)


_TableChange = SetCell | Paste | InsertRow | DeleteRows | RemoveKey
_DrawingChange = DeleteDrawn | DrawPanel | AddStiffeners | AddDamage | MarkSpace
_Reshaping = MovePoint | ShiftPoint | MovePlating | Resize
Change = Annotated[_TableChange | _DrawingChange | _Reshaping, Field(discriminator="do")]
