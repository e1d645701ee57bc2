"""Trace a section from a drawing."""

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
from hullcollapse.files.dxf.display.entities import Shown, read_shown
from hullcollapse.files.dxf.display.layers import Layers
from hullcollapse.files.dxf.display.opening import open_drawing
from hullcollapse.files.dxf.found import Found, Stroke, Symbol
from hullcollapse.files.dxf.labels import Labelling
from hullcollapse.files.dxf.scantlings import OPENING, Scantling
from hullcollapse.files.dxf.stored import Member, Stored, stored_in
from hullcollapse.files.dxf.webs import Webs
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.model.material import find_material
from hullcollapse.model.values import as_number

# In thicknesses: how closely a panel's line follows our own drawing's.
_EXACT = 0.01
# Shares of the size: lines this near hang together, and the section's sheet reaches this far.
_TOGETHER, _MARGIN = 0.003, 0.1
# Lines that differ in z by less than this share of the size lie in one plane.
_FLAT = 0.001

_MENDED = FindingType(
    "assumed-mended",
    WARNING,
    "the drawing is damaged, and was read as far as it could be; `count` faults were found",
    "The drawing is damaged, and was read as far as it could be.",
    "Lines may be missing: see the plot, or save it again.",
)
_BLOCKS = FindingType(
    "left-out-blocks",
    WARNING,
    "`count` uses of blocks in the section have no scantlings",
    "These blocks have no scantlings, and were left out: {which}.",
    "If they are longitudinals, give each one's profile in the setting `blocks`, as in --block "
    '"{example}".',
)
_LOOSE = FindingType(
    "left-out-lines",
    WARNING,
    "`count` lines of the section have no scantlings, or are stiffeners on no plating",
    "Left out, {why}: {count:line} of the section, {places}.",
    "If they are longitudinal steel, the result is too low: --plot marks them.",
)
_APART = FindingType(
    "left-out-apart",
    WARNING,
    "`count` lines lie apart from the section; a note if none has a label",
    "{count:line} apart from the section, such as a border or a detail, on the layers {layers:8}.",
    "Some have labels. If they belong to the section, put their scantlings in their layers' names.",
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
    """With `unsized`, a drawing in which no line has a thickness is taken too.

    `blocks` gives the profiles of blocks by their names, which may hold wildcards.
    """
    data = path.read_bytes()
    refuse_if_too_large(data, layers)
    document, mended = open_drawing(path, data)
    stored = stored_in(document)
    own = _Own(stored, materials)
    shown = read_shown(document, Layers(document, layers, own.layers), blocks or {})
    found, told = shown.found, [] if mended is None else [_MENDED(count=mended)]
    _refuse_unless_drawn(shown, layers)
    for stroke in found.strokes:
        stroke.scantling = own.scantling(stroke)
    foreign = (stroke for stroke in found.strokes if stroke.member is None)
    refuse_too_many(sum(bool(stroke.scantling.thickness) for stroke in foreign))
    # The labels of our own drawing only repeat its layers.
    if not all(one.scantling.sized for one in found.strokes) or not stored:
        told += _drop_apart(found, labelling := Labelling(found))
        told += labelling.findings()
    told[:0] = _account(shown)
    told += _unused_profiles(blocks or {}, shown.blocks)
    lines = [one.points for one in found.strokes if one.scantling.thickness]
    if not lines and unsized:
        lines = [one.points for one in found.strokes]
    if not lines:
        raise InputError(
            f"no line has a thickness, on the layers {listed(sorted(shown.layers), 12)}; name "
            "each plate's layer like PL 14 AH32, or write that beside it; or finish it in "
            f"`hullcollapse edit`{_unread(found)}"
        )
    scale, of_unit = placing.scale(document, lines, units or ("mm" if stored else None))
    origin, of_origin = (
        (origin or 0j, []) if stored or origin is not None else placing.origin(lines)
    )
    strokes = outlines.middle_lines(
        [
            replace(stroke, points=(stroke.points - origin) * scale, width=stroke.width * scale)
            for stroke in found.strokes
        ]
    )
    plating = [own.strip(one) for one in strokes if one.scantling.thickness]
    refuse_too_many(sum(not strip.exact for strip in plating))
    webs = Webs([one for one in strokes if not one.scantling.thickness], plating, own.bar)
    for symbol in found.symbols:
        root, material = (symbol.root - origin) * scale, own.material(symbol.scantling)
        bar = TracedStiffener(
            root, symbol.web, symbol.scantling.profile or "", material, flange=symbol.flange
        )
        webs.add_block(bar, symbol.height * scale)
    told += [*of_unit, *of_origin, *webs.findings(), *outlines.drawn_widths(strokes)]
    told += outlines.side_by_side(plating, webs.bars)
    told += [*_loose(webs.rest), *_unsized_blocks(strokes, webs.rest)]
    keys = dict(stored.section) if stored else {"name": path.stem}
    half = bool(keys.pop("symmetric", False)) if stored else None
    loose = [one.points for one in webs.rest]
    return Tracing(plating + webs.face_plates, webs.bars, [], keys, half, loose, told)


def _refuse_unless_drawn(shown: Shown, layers: Sequence[str]) -> None:
    for name in layers:
        if not any(by_name({name: True}, layer) for layer in shown.layers):
            raise InputError(f"--layers: {unknown('layer', name, sorted(shown.layers))}")
    if not shown.found.strokes:
        cause = "has no lines in its model space"
        if shown.layers:
            passed = listed(sorted(shown.layers), 12)
            cause += f", but for those passed over on {passed}; choose them with --layers"
        raise InputError(cause + _unread(shown.found))
    low, high = polylines.extent([one.points for one in shown.found.strokes])
    if shown.relief > min((high - low).real, (high - low).imag):
        raise InputError(
            "is not drawn in the plane of x and y; flatten the section, or choose it with --layers"
        )


def _unread(found: Found) -> str:
    """Return the end of an error, with all that the reader did not take."""
    return "".join(
        f". {finding.text.removesuffix('.')}" for finding in notices.summarise(found.notices, ())
    )


def _account(shown: Shown) -> Iterator[Finding]:
    """Report what was hidden or could not be read, and what is in doubt about the steel."""
    found = shown.found
    steel: list[Stroke | Symbol] = [stroke for stroke in found.strokes if stroke.scantling.sized]
    steel += found.symbols
    counts = found.notices + Counter(notice for member in steel for notice in member.notices)
    if shown.relief > _FLAT * polylines.size([stroke.points for stroke in found.strokes]):
        doubt = f"lines up to {shown.relief:.4g} units apart in z were taken to lie in one plane"
        counts[notices.Notice(notices.DISPLAY_IN_DOUBT, doubt)] += 1
    for stroke in found.strokes:
        if stroke.block and scantlings.contradicts_height(stroke.block.name, stroke.scantling):
            phrase = f"{stroke.block.name!r} was taken as {stroke.scantling}, despite its name"
            counts.setdefault(notices.Notice(notices.CONFLICT, phrase), 1)
    return notices.summarise(counts, {member.layer for member in steel})


def _unused_profiles(profiles: Mapping[str, str], blocks: set[str]) -> Iterator[Finding]:
    for pattern in profiles:
        if not any(by_name({pattern: True}, name) for name in blocks):
            yield no_effect("blocks", unknown("block", pattern, sorted(blocks)))


def _unsized_blocks(strokes: Sequence[Stroke], loose: Sequence[Stroke]) -> Iterator[Finding]:
    """Name the blocks of which no line was taken, since one setting gives them all a profile."""
    left_out = {stroke for stroke in loose if not stroke.scantling.sized}
    taken = {stroke.block for stroke in strokes if stroke not in left_out}
    uses = dict.fromkeys(stroke.block for stroke in loose if stroke.block not in taken)
    if counts := Counter(use.name for use in uses if use):
        names = [name for name, _ in counts.most_common()]
        which = several((f"{name!r} ({counts[name]:,})" for name in names), 20)
        yield _BLOCKS(count=counts.total(), which=which, example=f"{names[0]}=PROFILE")


class _Own:
    """Makes strips and bars of lines, with the keys that our own drawing holds for them."""

    def __init__(self, stored: Stored | None, materials: Materials) -> None:
        self._stored, self._materials = stored, materials
        # The member that each of our layers was made for, by the layer's name in lower case.
        self.layers = dict[str, Member]()
        # The names of our own drawing's materials, in lower case.
        self._known = set[str]()
        if stored:
            self._known.update(name.casefold() for name in stored.section.get("materials", ()))
        for member in stored.members if stored else ():
            self.layers.setdefault(member.layer.casefold(), member)
            self._known.add(str(member.material).casefold())
        self._material_of = cache(self._material)

    def _member(self, stroke: Stroke) -> Member | None:
        return self._stored.member_of(stroke.member) if self._stored else None

    def _layers_member(self, stroke: Stroke) -> Member | None:
        """Our own layers are not read by their names, which may hold any word of the user's."""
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
        # A believable yield stress has already been made a number, so this may be a plate's width.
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

    def bar(self, stroke: Stroke) -> TracedStiffener:
        """It is still to be put in its place."""
        bar = TracedStiffener(
            0j, 1j, stroke.scantling.profile or "", self.material(stroke.scantling)
        )
        member = self._member(stroke)
        return (
            replace(bar, owner=member.panel, of_group=member.keys)
            if member and member.profile
            else bar
        )


def _drop_apart(found: Found, labelling: Labelling) -> Iterator[Finding]:
    """The section is the piece with the most scantlings. A piece that reaches far beyond it is
    no part of it, unless its own layer or block says that it is steel."""
    strokes = found.strokes
    points = [stroke.points for stroke in strokes]
    lines = polylines.shapes(points)
    pieces = crowding.connected(lines, _TOGETHER * polylines.size(points))
    members = defaultdict(list)
    for piece, stroke in zip(pieces.tolist(), strokes, strict=True):
        members[piece].append(stroke)

    def sources(own: list[Stroke]) -> int:
        return len({id(labelling.used.get(one, one)) for one in own if one.scantling.sized})

    main = max(members.values(), key=sources)
    stated = [one for one in strokes if one.scantling.sized and one not in labelling.used]
    section = [one.points for one in (*main, *stated)]
    sheet = polylines.shape(np.array(polylines.extent(section))).envelope.buffer(
        _MARGIN * polylines.size(section)
    )
    beyond = set(pieces[~shapely.contains(sheet, lines)].tolist())
    apart = {stroke for piece in beyond for stroke in members[piece]} - set(stated)
    found.strokes = [one for one in strokes if one not in apart]
    labels = [labelling.used.pop(one) for one in apart & labelling.used.keys()]
    if apart:
        told = _APART(count=len(apart), layers=sorted({one.layer for one in apart}))
        yield told if any(not one.scantling.guessed for one in labels) else told.as_note()


def _loose(strokes: Sequence[Stroke]) -> Iterator[Finding]:
    for sized, why in (
        (False, "with no scantlings"),
        (True, "with a profile but on no plating"),
    ):
        if own := [one for one in strokes if one.scantling.sized == sized]:
            places = (
                f"from {place(one.points[0])} to {place(one.points[-1])} on {one.layer!r}"
                for one in own
            )
            yield _LOOSE(count=len(own), why=why, places=several(places, 20))
