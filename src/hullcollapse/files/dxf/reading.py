"""Trace a section from a drawing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from hullcollapse.errors import InputError, listed, unknown
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.supplied import Materials, by_name
from hullcollapse.files.cad.tracing import Bar, Strip, Tracing
from hullcollapse.files.cad.wording import place, several
from hullcollapse.files.dxf import placing, scantlings
from hullcollapse.files.dxf.entities import Walk, open_drawing
from hullcollapse.files.dxf.found import Found, Stroke
from hullcollapse.files.dxf.labels import Labelling
from hullcollapse.files.dxf.scantlings import OPENING, Scantling
from hullcollapse.files.dxf.stored import Member, Stored, stored_in
from hullcollapse.files.dxf.webs import Webs
from hullcollapse.model.material import find_material
from hullcollapse.remarks.remark import NOTE, WARNING, Remark, Topic
from hullcollapse.sections.network import Groups, within

# In thicknesses: how closely a panel's line follows our own drawing's.
_EXACT = 0.01
# Shares of the size: lines this near hang together, and the section's sheet reaches this far.
_TOGETHER, _MARGIN = 0.003, 0.1

_MENDED = Topic(
    "assumed-mended",
    WARNING,
    "the drawing is damaged, and was read as far as it could be; `count` faults were found",
    "The drawing is damaged, and was read as far as it could be.",
    "Lines may be missing: see the plot, or save it again.",
)
_PASSED_OVER = Topic(
    "left-out-entities",
    NOTE,
    "`count` entities of the drawing are not the section's steel",
    "Passed over: {which}.",
)
_LOOSE = Topic(
    "left-out-lines",
    WARNING,
    "`count` lines of the section have no scantlings, or are stiffeners on no plating",
    "Left out, {why}: {count:line} of the section, {places}.",
    "If they are longitudinal steel, the result is too low: --plot marks them.",
)
_APART = Topic(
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
) -> Tracing:
    """With `unsized`, a drawing in which no line has a thickness is taken too."""
    document, mended = open_drawing(path)
    walk, stored = Walk(document, layers), stored_in(document)
    found, told = walk.found, [_MENDED(count=mended)] * (mended is not None)
    _refuse_unless_drawn(walk, layers)
    own = _Own(stored, materials)
    for one in found.strokes:
        one.scantling = own.scantling(one)
    told += _passed_over(found)
    # The labels of our own drawing only repeat its layers.
    if not all(one.scantling.sized for one in found.strokes) or not stored:
        told += _drop_apart(found, labelling := Labelling(found))
        told += labelling.remarks()
    lines = [one.points for one in found.strokes if one.scantling.thickness]
    if not lines and unsized:
        lines = [one.points for one in found.strokes]
    if not lines:
        raise InputError(
            f"no line has a thickness, on the layers {listed(sorted(walk.layers), 12)}; name "
            "each plate's layer like PL 14 AH32, or write that beside it; or finish it in "
            "`hullcollapse edit`"
        )
    scale, of_unit = placing.scale(document, lines, units or ("mm" if stored else None))
    origin, of_origin = (
        (origin or 0j, []) if stored or origin is not None else placing.origin(lines)
    )
    strokes = [replace(one, points=(one.points - origin) * scale) for one in found.strokes]
    plating = [own.strip(one) for one in strokes if one.scantling.thickness]
    webs = Webs([one for one in strokes if not one.scantling.thickness], plating, own.bar)
    symbols = [
        Bar(
            (one.root - origin) * scale,
            one.web,
            one.scantling.profile or "",
            own.material(one.scantling),
            flange=one.flange,
        )
        for one in found.symbols
    ]
    told += [*of_unit, *of_origin, *webs.remarks(), *_loose(webs.rest)]
    keys = dict(stored.section) if stored else {"name": path.stem}
    half = bool(keys.pop("symmetric", False)) if stored else None
    loose = [one.points for one in webs.rest]
    return Tracing(plating + webs.face_plates, webs.bars + symbols, [], keys, half, loose, told)


def _refuse_unless_drawn(walk: Walk, layers: Sequence[str]) -> None:
    for name in layers:
        if not any(by_name({name: True}, layer) for layer in walk.layers):
            raise InputError(f"--layers: {unknown('layer', name, sorted(walk.layers))}")
    if not walk.found.strokes:
        passed = listed(sorted(walk.layers), 12)
        others = f", but for those passed over on {passed}; choose them with --layers"
        raise InputError("has no lines in its model space" + others * bool(walk.layers))
    low, high = polylines.extent([one.points for one in walk.found.strokes])
    if walk.relief > min((high - low).real, (high - low).imag):
        raise InputError(
            "is not drawn in the plane of x and y; flatten the section, or choose it with --layers"
        )


class _Own:
    """Makes strips and bars of lines, with the keys that our own drawing holds for them."""

    def __init__(self, stored: Stored | None, materials: Materials) -> None:
        self._stored, self._materials = stored, materials

    def _member(self, stroke: Stroke) -> Member | None:
        return self._stored.member_of(stroke.member) if self._stored else None

    def scantling(self, stroke: Stroke) -> Scantling:
        member = self._member(stroke)
        if member and member.layer.casefold() == stroke.layer.casefold():
            return Scantling(member.thickness, member.profile, member.material)
        return stroke.scantling

    def material(self, scantling: Scantling) -> str | float:
        name, section = scantling.material, self._stored.section if self._stored else {}
        if name is None:
            return section.get("material") or self._materials.lacking(str(scantling))
        text = name if isinstance(name, str) else f"{name:g}"
        if instead := self._materials.in_place_of(text):
            return instead
        try:
            known = {key.casefold() for key in section.get("materials", ())}
            if text.casefold() not in known:
                find_material(name, {})
        except InputError:
            return self._materials.unknown(text)
        return name

    def strip(self, stroke: Stroke) -> Strip:
        size, member = stroke.scantling, self._member(stroke)
        opening = OPENING in scantlings.words_of(stroke.layer.upper())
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

    def bar(self, stroke: Stroke) -> Bar:
        """It is still to be put in its place."""
        bar = Bar(0j, 1j, stroke.scantling.profile or "", self.material(stroke.scantling))
        member = self._member(stroke)
        return (
            replace(bar, owner=member.panel, of_group=member.keys)
            if member and member.profile
            else bar
        )


def _passed_over(found: Found) -> Iterator[Remark]:
    if counts := +found.passed_over:
        which = several(
            (f"{what} ({count:,})" if what.isupper() else what for what, count in counts.items()),
            20,
        )
        yield _PASSED_OVER(count=counts.total(), which=which)


def _drop_apart(found: Found, labelling: Labelling) -> Iterator[Remark]:
    """The section is the piece with the most scantlings. A piece that reaches far beyond it is
    no part of it, unless its own layer or block says that it is steel."""
    strokes, pieces = found.strokes, Groups()
    lines = polylines.shapes([one.points for one in strokes])
    for i, j in within(lines, lines, _TOGETHER * polylines.size([one.points for one in strokes])):
        pieces.join(i, j)
    members = defaultdict(list)
    for i, one in enumerate(strokes):
        members[pieces.find(i)].append(one)

    def sources(own: list[Stroke]) -> int:
        return len({id(labelling.used.get(one, one)) for one in own if one.scantling.sized})

    main = max(members.values(), key=sources)
    stated = [one for one in strokes if one.scantling.sized and one not in labelling.used]
    section = [one.points for one in (*main, *stated)]
    sheet = polylines.shape(np.array(polylines.extent(section))).envelope.buffer(
        _MARGIN * polylines.size(section)
    )
    apart = set[Stroke]()
    for own in members.values():
        if not all(sheet.contains(polylines.shape(one.points)) for one in own):
            apart |= set(own) - set(stated)
    found.strokes = [one for one in strokes if one not in apart]
    labels = [labelling.used.pop(one) for one in apart & labelling.used.keys()]
    if apart:
        told = _APART(count=len(apart), layers=sorted({one.layer for one in apart}))
        yield told if any(not one.scantling.guessed for one in labels) else told.as_note()


def _loose(strokes: Sequence[Stroke]) -> Iterator[Remark]:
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
