"""Read a drawing's entities block by block, and keep those that a CAD program would show."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

import ezdxf.reorder

from hullcollapse.errors import InputError
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.supplied import by_name
from hullcollapse.files.dxf import notices, scantlings, stored
from hullcollapse.files.dxf.display import blocks, shapes, texts
from hullcollapse.files.dxf.display.clipping import apply_masks
from hullcollapse.files.dxf.display.contents import (
    BlockContents,
    DrawnLabel,
    DrawnLeader,
    DrawnLine,
    DrawnWipeout,
    Placement,
    in_range,
)
from hullcollapse.files.dxf.display.counting import too_many_entities, too_many_lines
from hullcollapse.files.dxf.display.layers import (
    NOT_PLOTTED,
    Layers,
    excluded_by_name,
    is_invisible,
    layer_of,
)
from hullcollapse.files.dxf.display.opening import DAMAGED
from hullcollapse.files.dxf.display.symbols import as_stiffener
from hullcollapse.files.dxf.display.view import view_notices
from hullcollapse.files.dxf.items import DrawingItems
from hullcollapse.files.dxf.notices import AMBIGUOUS, SKIPPED, STYLE_IGNORED, Notice
from hullcollapse.files.dxf.scantlings import OPENING, Scantling, first_of
from hullcollapse.utilities import limits

_LEADERS = ("MULTILEADER", "MLEADER")
_ANNOTATIONS = ("TEXT", "MTEXT", "LEADER", "WIPEOUT", *_LEADERS)
# These cannot be steel, on whatever layer they are.
_NEVER_STEEL = (
    "DIMENSION",
    "ARC_DIMENSION",
    "LARGE_RADIAL_DIMENSION",
    "TOLERANCE",
    "POINT",
    "VIEWPORT",
)
_FILLS = ("HATCH", "SOLID")
_MAX_TEXT_LINES = 20


class VisibleDrawing(NamedTuple):
    """What a drawing shows, its extent in z, and the names of its layers and blocks."""

    found: DrawingItems
    z_extent: float
    layers: set[str]
    blocks: set[str]


class _Inherited(NamedTuple):
    """What entities inherit from the reference to their block. `given` is the user's profile."""

    layer: str = "0"
    scantling: Scantling = Scantling()
    given: Scantling = Scantling()
    transparent: bool = False
    dashed: bool = False
    # Scantlings are equal whatever their names, but a block's name also names its panels.
    panel_name: str = ""


def read_shown(document: Any, layers: Layers, profiles: Mapping[str, str]) -> VisibleDrawing:
    """Return what the drawing's model space shows. `profiles` are the user's, by block name."""
    reader = _Reader(layers, profiles)
    contents = reader.read(document.modelspace(), _Inherited())
    placement = _placement(contents)
    found = placement.found
    found.notices = contents.notices + found.notices
    apply_masks(found)
    found.notices.update(view_notices(document))
    for layout in document.layouts:
        if layout.is_any_paperspace:
            drawn = sum(entity.dxftype() != "VIEWPORT" for entity in layout)
            found.notices += Counter({Notice(SKIPPED, "paper space"): drawn})
    return VisibleDrawing(found, placement.z_extent, reader.layer_names, reader.block_names)


def _placement(contents: BlockContents) -> Placement:
    try:
        return Placement(contents)
    except InputError:
        raise
    except DAMAGED as error:
        raise InputError(
            f"the blocks of the drawing cannot be positioned: {str(error)[:200]}"
        ) from None


class _Reader:
    def __init__(self, layers: Layers, profiles: Mapping[str, str]) -> None:
        self._layers, self._profiles = layers, profiles
        self.layer_names, self.block_names = set[str](), set[str]()
        self._open_blocks = list[str]()
        self._entities_read = 0
        # Each of these is done once for a block, however often it is used.
        self._contents_of = cache(self.read)
        self._expanded = cache(self._expand)
        self._as_stiffener = cache(self._stiffener)
        self._constant_attributes = cache(blocks.constant_attributes)
        self._stated_size = cache(blocks.stated_size)

    def read(self, block: Any, inherited: _Inherited) -> BlockContents:
        contents, entities = BlockContents(), list(block)
        self._count(len(entities))
        if draw_order := dict(block.get_redraw_order()):
            entities = list(ezdxf.reorder.ascending(entities, draw_order))
        leaders = (entity for entity in entities if entity.dxftype() == "LEADER")
        leader_of = {leader.dxf.annotation_handle: leader for leader in leaders}
        for entity in entities:
            try:
                self._add(entity, inherited, contents, leader_of.get(entity.dxf.handle))
            except InputError:
                raise
            except DAMAGED as error:
                which = f"the {entity.dxftype()} with the handle {entity.dxf.handle}"
                raise InputError(f"{which} cannot be read: {str(error)[:200]}") from None
        return contents

    def _count(self, entities: int) -> None:
        """Count entities towards the limit. A block is read once for each layer and size."""
        self._entities_read += entities
        if self._entities_read > limits.DRAWING_ENTITIES:
            raise too_many_entities()

    def _add(
        self, entity: Any, inherited: _Inherited, contents: BlockContents, leader: Any
    ) -> None:
        kind = shapes.kind_of(entity)
        if kind == "ATTDEF":
            return
        layer = layer_of(entity, inherited.layer)
        is_line = shapes.is_line(kind)
        if is_line:
            self.layer_names.add(layer)
        if hidden := self._hidden(entity, kind, layer, inherited):
            contents.notices[hidden] += 1
            contents.hides_lines |= kind not in _ANNOTATIONS
            return
        if entity.xdata and _is_annotative(entity):
            contents.notices[
                Notice(STYLE_IGNORED, "the alternative scales of annotative entities")
            ] += 1
        if kind == "INSERT":
            transparent = self._layers.is_transparent(entity, layer, inherited.transparent)
            dashed = self._layers.is_dashed(entity, layer, inherited.dashed)
            inherited = inherited._replace(layer=layer, transparent=transparent, dashed=dashed)
            self._insert(entity, inherited, contents, leader)
        elif kind in _ANNOTATIONS:
            self._annotation(entity, kind, inherited._replace(layer=layer), contents)
        elif not is_line:
            contents.notices[self._unread(kind, layer, inherited)] += 1
        elif why := self._layers.excludes(layer):
            contents.notices[Notice(SKIPPED, f"lines on the layer {layer!r}, {why}")] += 1
        else:
            contents.add(self._line(entity, layer, inherited))

    def _hidden(self, entity: Any, kind: str, layer: str, inherited: _Inherited) -> Notice | None:
        is_block = kind == "INSERT"
        what = "blocks" if is_block else "lines" if shapes.is_line(kind) else kind
        if is_invisible(entity):
            return Notice(SKIPPED, f"invisible {what}")
        if state := self._layers.hides(layer, whole_block=is_block):
            # A layer that is only not plotted is on the screen, so the user may expect its steel.
            names = (layer, blocks.name_of(entity)) if is_block else (layer,)
            sized = first_of(*map(scantlings.read, names), inherited.scantling).sized
            steel = (sized or self._layers.names_steel(layer)) and not self._layers.excludes(layer)
            expected = state == NOT_PLOTTED and steel
            finding_type = notices.CONCEALED if expected and kind not in _ANNOTATIONS else SKIPPED
            return Notice(finding_type, f"{what} on the layer {layer!r}, which is {state}")
        if not is_block and self._layers.is_transparent(entity, layer, inherited.transparent):
            return Notice(SKIPPED, f"fully transparent {what}")
        return None

    def _unread(self, kind: str, layer: str, inherited: _Inherited) -> Notice:
        if kind in _NEVER_STEEL or self._layers.excludes(layer):
            return Notice(SKIPPED, kind)
        fills_a_profile = kind in _FILLS and inherited.scantling.profile
        if self._layers.names_steel(layer) or (inherited.scantling.sized and not fills_a_profile):
            return Notice(notices.UNREAD, f"{kind} on the layer {layer!r}")
        # Where labels give the scantlings, only they can show that the layer has steel.
        return Notice(SKIPPED, kind, None if kind == "HATCH" or fills_a_profile else layer)

    def _line(self, entity: Any, layer: str, inherited: _Inherited) -> DrawnLine:
        phrases = []
        if state := self._layers.state(layer):
            phrases.append(f"the layer {layer!r} is {state}, but was imported because you named it")
        if self._layers.is_dashed(entity, layer, inherited.dashed) and OPENING not in layer.upper():
            phrases.append(f"dashed lines on the layer {layer!r} were imported as steel")
        if shapes.has_breaks(entity):
            phrases.append(f"an MLINE with breaks on the layer {layer!r} was read as continuous")
        findings = [Notice(AMBIGUOUS, phrase) for phrase in phrases]
        if entity.dxf.is_supported("thickness") and entity.dxf.thickness:
            findings.append(
                Notice(STYLE_IGNORED, "the Thickness property of lines, which is a height in z")
            )
        if self._layers.has_lineweight(entity, layer):
            findings.append(Notice(STYLE_IGNORED, "lineweights, which are pen widths"))
        legs = [in_range(leg) for leg in islice(shapes.legs(entity), limits.DRAWING_LINES + 1)]
        if len(legs) > limits.DRAWING_LINES:
            raise too_many_lines()
        scantling = first_of(inherited.given, scantlings.read(layer), inherited.scantling)
        width = shapes.width_of(entity)
        return DrawnLine(legs, layer, scantling, stored.number_of(entity), width, tuple(findings))

    def _annotation(
        self, entity: Any, kind: str, inherited: _Inherited, contents: BlockContents
    ) -> None:
        if kind == "WIPEOUT":
            contents.notices[Notice(SKIPPED, kind)] += 1
            contents.add(DrawnWipeout(in_range(shapes.as_array(entity.boundary_path_wcs()))))
        elif kind == "LEADER":
            if len(entity.vertices) > 1:
                contents.add(DrawnLeader(in_range(shapes.as_array(entity.vertices)[[0, -1]])))
        elif kind in _LEADERS:
            lines = [line for leader in entity.context.leaders for line in leader.lines]
            for scantling in self._leader_content(entity, inherited):
                for arrow in (line.vertices[0] for line in lines if line.vertices):
                    contents.add(_label_at(arrow, scantling, entity.context.char_height))
        else:
            if kind == "MTEXT" and entity.dxf.bg_fill:
                contents.notices[Notice(STYLE_IGNORED, "the background masks of texts")] += 1
            words = texts.words_of(entity)
            for scantling in _scantlings_in(words):
                points, height = texts.place_of(entity, words)
                contents.add(DrawnLabel(scantling, in_range(points), height))

    def _leader_content(self, leader: Any, inherited: _Inherited) -> list[Scantling]:
        context = leader.context
        if context.mtext:
            return list(_scantlings_in(texts.unformatted(context.mtext.default_content)))
        record = context.block and leader.doc.entitydb.get(context.block.block_record_handle)
        if not record:
            return []
        attributes = scantlings.of_attributes(dict(blocks.leader_attributes(leader)))
        name = texts.decoded(record.dxf.name)
        stated = first_of(attributes, scantlings.read(name))
        return self._callout(stated, self._block_contents(record.block_layout, name, inherited))

    def _callout(self, stated: Scantling, contents: BlockContents) -> list[Scantling]:
        """Return what a block at the tail of a leader says, by its attributes or by its texts."""
        if stated.sized:
            return [stated]
        written = [label.scantling for label in self._expanded(contents).labels]
        return [*written, stated] if stated.material else written

    def _block_contents(self, block: Any, name: str, inherited: _Inherited) -> BlockContents:
        too_deep = InputError(f"the block {name!r} contains itself, or is nested too deeply")
        if block.name in self._open_blocks or len(self._open_blocks) >= limits.NESTING:
            raise too_deep
        self._open_blocks.append(block.name)
        contents = self._contents_of(block, inherited)
        self._open_blocks.pop()
        if len(self._open_blocks) + contents.depth >= limits.NESTING:
            raise too_deep
        return contents

    def _expand(self, contents: BlockContents) -> DrawingItems:
        self._count(contents.entities)
        return _placement(contents).found

    def _insert(
        self, insert: Any, inherited: _Inherited, contents: BlockContents, leader: Any
    ) -> None:
        block = insert.block()
        if block is None:
            raise InputError(f"the block {texts.decoded(insert.dxf.name)!r} is not defined")
        name = blocks.name_of(insert)
        self.block_names.add(name)
        given = scantlings.read(by_name(self._profiles, name) or "")
        if not given.sized and (why := excluded_by_name(name)):
            contents.notices[Notice(SKIPPED, f"the block {name!r}, {why}")] += 1
            return
        if block.block.is_xref or block.block.is_xref_overlay:
            finding_type = SKIPPED if self._layers.excludes(inherited.layer) else notices.UNREAD
            contents.notices[Notice(finding_type, f"the external reference {name!r}")] += 1
            return
        attributes = (*self._constant_attributes(block), *insert.attribs)
        self._count(len(attributes))
        stated, findings, conflicts = self._stated_size(
            name, attributes, given, inherited.layer, self._layers
        )
        passed_on = first_of(given, stated, inherited.scantling)
        inner = inherited._replace(
            scantling=passed_on, given=first_of(given, inherited.given), panel_name=passed_on.name
        )
        inner_contents = self._block_contents(block, name, inner)
        height = max((attribute.dxf.height for attribute in attributes), default=0.0)
        base = block.block.dxf.base_point
        scantling = first_of(given, scantlings.read(inherited.layer), stated)
        is_callout = leader is not None and leader.vertices and not given.sized
        if is_callout and (callouts := self._callout(stated, inner_contents)):
            contents.notices.update(findings)
            for callout in callouts:
                contents.add(_label_at(leader.vertices[0], callout, height))
            return
        root = complex(*in_range(shapes.as_array([base]))[0, :2])
        if scantling.profile and (
            stiffener := self._as_stiffener(inner_contents, name, root, scantling, inherited.layer)
        ):
            self.layer_names.add(inherited.layer)
            inner_contents = stiffener
        elif stated.thickness and height and self._is_tag(inner_contents, height):
            # A label is compared with the line that it describes, not with the label's layer.
            inner_contents, conflicts = BlockContents(), []
            inner_contents.add(_label_at(base, stated, height))
        elif scantlings.height_in(name) and not (
            inner_contents.pieces or inner_contents.hides_lines
        ):
            finding_type = SKIPPED if self._layers.excludes(inherited.layer) else notices.UNREAD
            contents.notices[
                Notice(finding_type, f"the block {name!r}, which has no line that can be imported")
            ] += 1
        reference = blocks.reference(insert, name, inner_contents)
        clip_notices = [
            Notice(AMBIGUOUS, f"the clip boundary of the block {name!r} {ambiguity}")
            for ambiguity in (reference.clip.ambiguities if reference.clip else ())
        ]
        for finding in findings + conflicts + clip_notices:
            contents.notices[finding] += reference.counts[0] * reference.counts[1]
        contents.add(reference)

    def _stiffener(
        self,
        inner_contents: BlockContents,
        name: str,
        root: complex,
        scantling: Scantling,
        layer: str,
    ) -> BlockContents | None:
        return as_stiffener(
            inner_contents,
            self._expanded(inner_contents),
            name,
            root,
            scantling,
            layer,
            self._layers,
        )

    def _is_tag(self, inner_contents: BlockContents, height: float) -> bool:
        """Return whether a block is no more than a frame round its attributes."""
        lines = [stroke.points for stroke in self._expanded(inner_contents).strokes]
        return not lines or polylines.size(lines) < 10 * height


def _is_annotative(entity: Any) -> bool:
    """The last number of the extended data is 1 if the entity is annotative, and else 0."""
    tags = entity.get_xdata("AcadAnnotative") if entity.has_xdata("AcadAnnotative") else ()
    return [value for code, value in tags if code == 1070][-1:] == [1]


def _scantlings_in(words: str) -> Iterator[Scantling]:
    for line in words.split("\n")[:_MAX_TEXT_LINES]:
        if str(scantling := scantlings.read(line)):
            yield replace(scantling, name="")
        if not scantling.sized and scantlings.height_in(line[:100]):
            # A text such as HP240 gives no size, but it may contradict one.
            yield Scantling(name=line[:100].strip())


def _label_at(point: Any, scantling: Scantling, height: float) -> DrawnLabel:
    return DrawnLabel(scantling, in_range(shapes.as_array([point] * 3)), height)
