"""Read the plating and stiffeners of a section from a DXF drawing."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import shapely

from hullcollapse.errors import InputError, listed, unknown
from hullcollapse.files.cad import crowding, polylines
from hullcollapse.files.cad.plating.overlaps import refuse_too_many
from hullcollapse.files.cad.supplied import Materials, by_name
from hullcollapse.files.cad.tracing import Strip, TracedStiffener, Tracing
from hullcollapse.files.cad.wording import place, several
from hullcollapse.files.dxf import notices, outlines, placing, scantlings
from hullcollapse.files.dxf.display.counting import refuse_if_too_large
from hullcollapse.files.dxf.display.entities import VisibleDrawing, read_shown
from hullcollapse.files.dxf.display.layers import Layers
from hullcollapse.files.dxf.display.opening import open_drawing
from hullcollapse.files.dxf.items import DrawingItems, StiffenerSymbol, Stroke
from hullcollapse.files.dxf.labels import Labelling
from hullcollapse.files.dxf.scantlings import OPENING, Scantling
from hullcollapse.files.dxf.stored import StoredMember, StoredSection, stored_in
from hullcollapse.files.dxf.webs import Webs
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.model.material import find_material
from hullcollapse.model.values import as_number

# The tolerance, in plate thicknesses, for fitting a panel to a line that hullcollapse drew.
_EXACT = 0.01
# As fractions of the overall size: the gap within which lines count as connected, and the margin
# round the section within which other lines may belong to it.
_CONNECTED, _MARGIN = 0.003, 0.1
# Lines that differ in z by less than this share of the size lie in one plane.
_COPLANAR = 0.001

_RECOVERED = FindingType(
    "assumed-mended",
    WARNING,
    "the DXF file is damaged, and was recovered as far as possible; `count` faults were found",
    "The DXF file is damaged, and was recovered as far as possible.",
    "Lines may be missing. Check a plot of the section, or export the drawing again.",
)
_BLOCKS = FindingType(
    "left-out-blocks",
    WARNING,
    "`count` block references in the section have no scantlings",
    "These blocks were left out because they have no scantlings: {which}.",
    "If they are longitudinal stiffeners, give the profile of each block in the setting `blocks`, "
    'in the form "{example}".',
)
_LOOSE = FindingType(
    "left-out-lines",
    WARNING,
    "`count` lines of the section have no scantlings, or are stiffeners that touch no plating",
    "The import left out {count:line} {why}: {places}.",
    "If they are longitudinal steel, the calculated strength is too low. They are marked in the "
    "plot of the import.",
)
_APART = FindingType(
    "left-out-apart",
    WARNING,
    "`count` lines are separate from the section and were left out; a note if none has a label",
    "The import left out {count:line} not connected to the section, such as a border or a "
    "detail, on the layers {layers:8}.",
    "Some of these lines have labels. If they belong to the section, put their scantlings in the "
    "names of their layers.",
)


def trace(
    path: Path,
    materials: Materials,
    layers: Sequence[str],
    units: str | None,
    origin: complex | None,
    unsized: bool = False,
    blocks: Mapping[str, str] | None = None,
) -> Tracing:
    """Return the plating and stiffeners of a drawing, in mm, with the findings of the import.

    A drawing in which no line has a thickness is refused, unless `unsized` is true. `blocks` maps
    block names, which may contain wildcards, to profiles.
    """
    data = path.read_bytes()
    refuse_if_too_large(data, layers)
    document, faults = open_drawing(path, data)
    stored = stored_in(document)
    converter = _Converter(stored, materials)
    shown = read_shown(document, Layers(document, layers, converter.layers), blocks or {})
    found, findings = shown.found, [] if faults is None else [_RECOVERED(count=faults)]
    _refuse_unless_drawn(shown, layers)
    for stroke in found.strokes:
        stroke.scantling = converter.scantling(stroke)
    foreign = (stroke for stroke in found.strokes if stroke.member is None)
    refuse_too_many(sum(bool(stroke.scantling.thickness) for stroke in foreign))
    # In a drawing that hullcollapse wrote, the labels only repeat the names of the layers.
    if not all(stroke.scantling.sized for stroke in found.strokes) or not stored:
        findings += _drop_apart(found, labelling := Labelling(found))
        findings += labelling.findings()
    findings[:0] = _display_findings(shown)
    findings += _unused_profiles(blocks or {}, shown.blocks)
    lines = [stroke.points for stroke in found.strokes if stroke.scantling.thickness]
    if not lines and unsized:
        lines = [stroke.points for stroke in found.strokes]
    if not lines:
        raise InputError(
            f"no line on the layers {listed(sorted(shown.layers), 12)} has a plate thickness. "
            "Give each plate a layer name or a label such as PL 14 AH32, or open the drawing with "
            f"`hullcollapse edit` and enter the scantlings there{_unread(found)}"
        )
    scale, unit_findings = placing.scale(document, lines, units or ("mm" if stored else None))
    origin, origin_findings = (
        (origin or 0j, []) if stored or origin is not None else placing.origin(lines)
    )
    strokes = outlines.middle_lines(
        [
            replace(stroke, points=(stroke.points - origin) * scale, width=stroke.width * scale)
            for stroke in found.strokes
        ]
    )
    plating = [converter.strip(stroke) for stroke in strokes if stroke.scantling.thickness]
    refuse_too_many(sum(not strip.exact for strip in plating))
    webs = Webs(
        [stroke for stroke in strokes if not stroke.scantling.thickness],
        plating,
        converter.stiffener,
    )
    for symbol in found.symbols:
        root, material = (symbol.root - origin) * scale, converter.material(symbol.scantling)
        stiffener = TracedStiffener(
            root, symbol.web, symbol.scantling.profile or "", material, flange=symbol.flange
        )
        webs.add_block(stiffener, symbol.height * scale)
    findings += [
        *unit_findings,
        *origin_findings,
        *webs.findings(),
        *outlines.drawn_widths(strokes),
    ]
    findings += outlines.side_by_side(plating, webs.stiffeners)
    findings += [*_loose(webs.unused), *_unsized_blocks(strokes, webs.unused)]
    keys = dict(stored.section) if stored else {"name": path.stem}
    half = bool(keys.pop("symmetric", False)) if stored else None
    loose = [stroke.points for stroke in webs.unused]
    return Tracing(plating + webs.face_plates, webs.stiffeners, [], keys, half, loose, findings)


def _refuse_unless_drawn(shown: VisibleDrawing, layers: Sequence[str]) -> None:
    for name in layers:
        if not any(by_name({name: True}, layer) for layer in shown.layers):
            raise InputError(f"layers: {unknown('layer', name, sorted(shown.layers))}")
    if not shown.found.strokes:
        cause = "the drawing has no lines in its model space"
        if shown.layers:
            cause += (
                f", except skipped lines on the layers {listed(sorted(shown.layers), 12)}; to "
                "import them, name their layers in the setting `layers`"
            )
        raise InputError(cause + _unread(shown.found))
    low, high = polylines.extent([stroke.points for stroke in shown.found.strokes])
    if shown.z_extent > min((high - low).real, (high - low).imag):
        raise InputError(
            "the section is not drawn in the x-y plane; rotate or flatten it into that plane, or "
            "select only its layers with the setting `layers`"
        )


def _unread(found: DrawingItems) -> str:
    """Return sentences to append to an error, which list the entities that were left out."""
    return "".join(
        f". {finding.text.removesuffix('.')}" for finding in notices.summarise(found.notices, ())
    )


def _display_findings(shown: VisibleDrawing) -> Iterator[Finding]:
    """Report what was hidden or unreadable, and what is ambiguous about the steel."""
    found = shown.found
    steel: list[Stroke | StiffenerSymbol] = [
        stroke for stroke in found.strokes if stroke.scantling.sized
    ]
    steel += found.symbols
    counts = found.notices + Counter(notice for member in steel for notice in member.notices)
    if shown.z_extent > _COPLANAR * polylines.size([stroke.points for stroke in found.strokes]):
        phrase = f"lines up to {shown.z_extent:.4g} units apart in z were projected onto one plane"
        counts[notices.Notice(notices.AMBIGUOUS, phrase)] += 1
    for stroke in found.strokes:
        if stroke.block and scantlings.contradicts_height(stroke.block.name, stroke.scantling):
            counts.setdefault(notices.name_conflict(stroke.block.name, stroke.scantling), 1)
    return notices.summarise(counts, {member.layer for member in steel})


def _unused_profiles(profiles: Mapping[str, str], blocks: set[str]) -> Iterator[Finding]:
    for pattern in profiles:
        if not any(by_name({pattern: True}, name) for name in blocks):
            yield no_effect("blocks", unknown("block", pattern, sorted(blocks)))


def _unsized_blocks(strokes: Sequence[Stroke], loose: Sequence[Stroke]) -> Iterator[Finding]:
    """Report the blocks that were left out entirely, by the names that `blocks` requires."""
    left_out = {stroke for stroke in loose if not stroke.scantling.sized}
    taken = {stroke.block for stroke in strokes if stroke not in left_out}
    uses = dict.fromkeys(stroke.block for stroke in loose if stroke.block not in taken)
    if counts := Counter(use.name for use in uses if use):
        names = [name for name, _ in counts.most_common()]
        which = several((f"{name!r} ({counts[name]:,})" for name in names), 20)
        yield _BLOCKS(count=counts.total(), which=which, example=f"{names[0]}=PROFILE")


class _Converter:
    """Converts lines to plating and stiffeners.

    In a drawing that hullcollapse wrote, it also restores the keys that are stored for each line.
    """

    def __init__(self, stored: StoredSection | None, materials: Materials) -> None:
        self._stored, self._materials = stored, materials
        # The stored member for which each layer was created, by the layer's name in lower case.
        self.layers = dict[str, StoredMember]()
        # The names of the stored materials, in lower case.
        self._known = set[str]()
        if stored:
            self._known.update(name.casefold() for name in stored.section.get("materials", ()))
        for member in stored.members if stored else ():
            self.layers.setdefault(member.layer.casefold(), member)
            self._known.add(str(member.material).casefold())
        self._material_of = cache(self._material)

    def _member(self, stroke: Stroke) -> StoredMember | None:
        return self._stored.member_of(stroke.member) if self._stored else None

    def _layers_member(self, stroke: Stroke) -> StoredMember | None:
        """The stored member that gives the scantlings of this line's layer.

        The name of such a layer is not parsed, because it may include any user-defined material
        name.
        """
        member, layer = self._member(stroke), stroke.layer.casefold()
        return member if member and member.layer.casefold() == layer else self.layers.get(layer)

    def scantling(self, stroke: Stroke) -> Scantling:
        if member := self._layers_member(stroke):
            return Scantling(member.thickness, member.profile, member.material)
        return stroke.scantling

    def material(self, scantling: Scantling) -> str | float:
        return self._material_of(scantling)

    def _material(self, scantling: Scantling) -> str | float:
        name, section = scantling.material, self._stored.section if self._stored else {}
        if name is None:
            return section.get("material") or self._materials.lacking(str(scantling))
        text = name if isinstance(name, str) else f"{name:g}"
        if instead := self._materials.in_place_of(text):
            return instead
        if text.casefold() in self._known:
            return name
        # A plausible yield stress is already a float, so this number may be a plate's width.
        if isinstance(name, str) and as_number(name) is not None:
            return self._materials.unknown(text)
        try:
            find_material(name, {})
        except InputError:
            return self._materials.unknown(text)
        return name

    def strip(self, stroke: Stroke) -> Strip:
        size, member = stroke.scantling, self._member(stroke)
        words = scantlings.words_of(stroke.layer.upper())
        opening = OPENING in (words[:1] if self._layers_member(stroke) else words)
        name = " ".join(word for word in size.name.lower().split() if word != OPENING.lower())
        strip = Strip(
            stroke.points, size.thickness or 0.0, self.material(size), name, opening=opening
        )
        if not (member and self._stored and member.thickness):
            return strip
        panel = self._stored.panels[member.panel]
        return replace(
            strip, name=panel.name, owner=member.panel, of_panel=panel.keys, of_strake=member.keys,
            slack=_EXACT, exact=True,
        )  # fmt: skip

    def stiffener(self, stroke: Stroke) -> TracedStiffener:
        """Return the stiffener of a line. The caller sets its root and direction."""
        stiffener = TracedStiffener(
            0j, 1j, stroke.scantling.profile or "", self.material(stroke.scantling)
        )
        member = self._member(stroke)
        return (
            replace(stiffener, owner=member.panel, of_group=member.keys)
            if member and member.profile
            else stiffener
        )


def _drop_apart(found: DrawingItems, labelling: Labelling) -> Iterator[Finding]:
    """Remove borders, details and other lines that are separate from the section.

    The section is the connected piece with the most scantlings. A piece that extends far beyond it
    is removed, except for lines whose layer or block gives scantlings.
    """
    strokes = found.strokes
    points = [stroke.points for stroke in strokes]
    lines = polylines.shapes(points)
    pieces = crowding.connected(lines, _CONNECTED * polylines.size(points))
    members = defaultdict(list)
    for piece, stroke in zip(pieces.tolist(), strokes, strict=True):
        members[piece].append(stroke)

    def sources(connected: list[Stroke]) -> int:
        return len(
            {
                id(labelling.used.get(stroke, stroke))
                for stroke in connected
                if stroke.scantling.sized
            }
        )

    main = max(members.values(), key=sources)
    stated = [
        stroke for stroke in strokes if stroke.scantling.sized and stroke not in labelling.used
    ]
    section = [stroke.points for stroke in (*main, *stated)]
    surroundings = polylines.shape(np.array(polylines.extent(section))).envelope.buffer(
        _MARGIN * polylines.size(section)
    )
    beyond = set(pieces[~shapely.contains(surroundings, lines)].tolist())
    apart = {stroke for piece in beyond for stroke in members[piece]} - set(stated)
    found.strokes = [stroke for stroke in strokes if stroke not in apart]
    labels = [labelling.used.pop(stroke) for stroke in apart & labelling.used.keys()]
    if apart:
        finding = _APART(count=len(apart), layers=sorted({stroke.layer for stroke in apart}))
        yield finding if any(not label.scantling.guessed for label in labels) else finding.as_note()


def _loose(strokes: Sequence[Stroke]) -> Iterator[Finding]:
    for sized, why in (
        (False, "with no scantlings"),
        (True, "with a profile but not attached to plating"),
    ):
        if matching := [stroke for stroke in strokes if stroke.scantling.sized == sized]:
            places = (
                f"from {place(stroke.points[0])} to {place(stroke.points[-1])} "
                f"on the layer {stroke.layer!r}"
                for stroke in matching
            )
            yield _LOOSE(count=len(matching), why=why, places=several(places, 20))
