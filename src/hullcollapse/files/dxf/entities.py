"""A drawing's lines, labels and stiffeners' blocks, wherever their blocks put them."""

import io
import logging
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import ezdxf.filemanagement
import ezdxf.recover
import numpy as np
from ezdxf.lldxf.const import DXFError
from ezdxf.math import Matrix44, Vec3

from hullcollapse import limits
from hullcollapse.errors import InputError
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.cad.supplied import by_name
from hullcollapse.files.dxf import scantlings, shapes, stored
from hullcollapse.files.dxf.found import Found, Label, Stroke
from hullcollapse.files.dxf.scantlings import Scantling
from hullcollapse.files.dxf.symbols import is_one_bar, symbol

# The names of layers and blocks that hold no longitudinal steel. Only the second kind is passed
# over if its name gives scantlings too.
_NOT_STEEL = re.compile(
    r"DIM\w*|HATCH(ING)?|TITLE\w*|BORDER|DEFPOINTS|TE?XT|NOTES?|ANNO\w*|LABELS?|LEADERS?|GRID|"
    r"CENT(ER|RE)(LINES?)?|CL|BASELINE|WATERLINE|VIEWPORTS?|LOGO"
)
_TRANSVERSE = re.compile(r"(WEB)?FRAMES?|FLOORS?|BRACKETS?|BKTS?|PILLARS?|TRANSVERSES?")
# What ezdxf raises on a file that it cannot make sense of.
_DAMAGED = (
    DXFError,
    ArithmeticError,
    AttributeError,
    LookupError,
    StopIteration,
    TypeError,
    ValueError,
)
_FARTHEST = 1e12


class _Within(NamedTuple):
    """What a block's entities take from the reference to it."""

    matrix: Matrix44
    layer: str
    scantling: Scantling
    blocks: tuple[str, ...]


def open_drawing(path: Path) -> tuple[Any, int | None]:
    """And, if it was damaged, the number of faults that were mended or dropped."""
    logging.getLogger("ezdxf").addHandler(logging.NullHandler())
    try:
        return ezdxf.filemanagement.readfile(path), None
    except (OSError, *_DAMAGED):
        pass
    try:
        document, auditor = ezdxf.recover.read(
            io.BytesIO(re.sub(rb"(?<![ \t])[ \t]++(?=\r?\n)", b"", path.read_bytes()))
        )
    except _DAMAGED as error:
        cause = " ".join(str(error)[:200].split())
    else:
        if len(document.modelspace()):
            return document, len(auditor.errors) + len(auditor.fixes)
        cause = "nothing can be read from it"
    raise InputError(f"is not a DXF drawing, or a damaged one: {cause}")


class Walk:
    """With `layers`, only lines on those count, whatever their names and states."""

    def __init__(self, document: Any, layers: Sequence[str]) -> None:
        self._chosen = dict.fromkeys(layers, True)
        self._hidden = {
            one.dxf.name.casefold() for one in document.layers if one.is_off() or one.is_frozen()
        }
        self._count, self._heights = 0, (np.inf, -np.inf)
        self.found, self.layers = Found(), set[str]()
        self._walk(document.modelspace(), _Within(Matrix44(), "0", Scantling(), ()), self.found)

    @property
    def relief(self) -> float:
        """How far its lines stand out of one plane of x and y."""
        return max(self._heights[1] - self._heights[0], 0.0)

    def _walk(self, entities: Iterable[Any], within: _Within, found: Found) -> None:
        for entity in entities:
            self._spend()
            try:
                self._add(entity, within, found)
            except InputError:
                raise
            except _DAMAGED as error:
                which = f"the {entity.dxftype()} with the handle {entity.dxf.handle}"
                raise InputError(f"{which} cannot be read: {str(error)[:200]}") from None

    def _spend(self, entities: int = 1) -> None:
        self._count += entities
        if self._count > limits.DRAWING_ENTITIES:
            raise InputError(
                f"has more than {limits.DRAWING_ENTITIES:,} entities with its blocks opened, the "
                "limit; save the section as a drawing of its own"
            )

    def _add(self, entity: Any, within: _Within, found: Found) -> None:
        kind = entity.dxftype()
        layer = entity.dxf.layer if entity.dxf.is_supported("layer") else "0"
        layer = within.layer if layer == "0" else layer
        if kind == "INSERT":
            self._spend(entity.mcount - 1)
            for one in entity.multi_insert() if entity.mcount > 1 else [entity]:
                self._insert(one, within._replace(layer=layer), found)
        elif kind in shapes.TEXTS and layer.casefold() not in self._hidden:
            self._label(entity, within, found)
        elif kind == "LEADER" and len(entity.vertices) > 1:
            found.leaders.append(_placed([entity.vertices[0], entity.vertices[-1]], within.matrix))
        elif kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline):
            found.passed_over["MESH"] += 1
        elif kind not in shapes.LINES:
            found.passed_over[kind] += kind not in ("ATTDEF", *shapes.TEXTS)
        elif self._takes(layer, found):
            own, key = _first(scantlings.read(layer), within.scantling), object()
            for leg in shapes.legs(entity):
                self._spend(len(leg) // 50)
                points = _placed(leg, within.matrix)
                points = points[np.abs(np.diff(points, prepend=np.inf)) > 0]
                zs = [within.matrix.transform(point).z for point in (leg[0], leg[-1])]
                self._heights = min(self._heights[0], *zs), max(self._heights[1], *zs)
                if len(points) > 1:
                    found.strokes.append(Stroke(points, layer, key, own, stored.number_of(entity)))

    def _takes(self, layer: str, found: Found) -> bool:
        self.layers.add(layer)
        if self._chosen:
            why = "" if by_name(self._chosen, layer) else "not chosen"
        else:
            why = "off or frozen" if layer.casefold() in self._hidden else _by_its_name(layer)
        found.passed_over[f"lines of the layer {layer!r} ({why})"] += bool(why)
        return not why

    def _label(self, entity: Any, within: _Within, found: Found) -> None:
        text, points, height = shapes.text_of(entity)
        height = within.matrix.transform_direction(Vec3(0, height)).magnitude
        for line in text.split("\n")[:20] if points else ():
            if str(own := scantlings.read(line)):
                found.labels.append(
                    Label(replace(own, name=""), _placed(points, within.matrix), height)
                )

    def _insert(self, entity: Any, within: _Within, found: Found) -> None:
        name, block = entity.dxf.name, entity.block()
        if block is None or name in within.blocks or len(within.blocks) >= limits.NESTING:
            cause = "is not defined" if block is None else "holds itself, or is nested too deeply"
            raise InputError(f"the block {name!r} {cause}")
        if block.block.is_xref:
            found.passed_over[f"the external reference {name!r} (bind it first)"] += 1
            return
        texts = {one.dxf.tag: shapes.text_of(one)[0] for one in entity.attribs}
        own = _first(scantlings.of_attributes(texts), scantlings.read(name))
        if why := _by_its_name(name):
            found.passed_over[f"the block {name!r} ({why})"] += 1
            return
        matrix, blocks = entity.matrix44() * within.matrix, (*within.blocks, name)
        inner = _Within(matrix, within.layer, _first(own, within.scantling), blocks)
        self._walk(block, inner, held := Found())
        base, scantling = block.block.dxf.base_point, _first(scantlings.read(within.layer), own)
        root, *axes = _placed([base, base + Vec3(0, 1), base + Vec3(1, 0)], matrix).tolist()
        lines = [one.points for one in held.strokes]
        height = max((one.dxf.height for one in entity.attribs), default=0.0)
        if scantling.profile and not held.symbols and is_one_bar(lines, root):
            if self._takes(within.layer, found):
                found.symbols.append(symbol(scantling, root, [axis - root for axis in axes], lines))
        elif own.thickness and height and (not lines or polylines.size(lines) < 10 * height):
            found.labels.append(Label(own, np.full(3, root), height))
        else:
            found.extend(held)


def _by_its_name(name: str) -> str:
    words = [word.rstrip("0123456789") for word in scantlings.words_of(name.upper())]
    if any(map(_TRANSVERSE.fullmatch, words)):
        return "a frame or the like, by its name"
    idle = any(map(_NOT_STEEL.fullmatch, words)) and not {"GIRDER", "COAMING", "BULKHEAD"} & {
        *words
    }
    own = scantlings.read(name)
    return "no steel, by its name" if idle and (own.guessed or not own.sized) else ""


def _first(*sources: Scantling) -> Scantling:
    """The first size that a name gives, and the first material. A bare number names no size."""
    size = next((one for one in sources if one.sized and not one.guessed), Scantling())
    return replace(size, material=next((one.material for one in sources if one.material), None))


def _placed(points: Sequence[Any], matrix: Matrix44) -> Points:
    placed = np.array([complex(p.x, p.y) for p in matrix.transform_vertices(points)])
    if not np.abs(placed).max() < _FARTHEST:
        raise ValueError("a coordinate is not a number, or is far too large")
    return placed
