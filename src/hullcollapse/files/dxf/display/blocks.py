"""The name, size and position of a reference to a block."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from ezdxf.dynblkhelper import get_dynamic_block_definition
from ezdxf.math import Vec3

from hullcollapse.files.dxf import scantlings
from hullcollapse.files.dxf.display import texts
from hullcollapse.files.dxf.display.clipping import clip_of
from hullcollapse.files.dxf.display.contents import Contents, Reference, in_range
from hullcollapse.files.dxf.display.layers import Layers, is_invisible, layer_of
from hullcollapse.files.dxf.display.shapes import as_array
from hullcollapse.files.dxf.notices import (
    CONFLICT,
    DISPLAY_IN_DOUBT,
    PASSED_OVER,
    PROFILE_GIVEN,
    Notice,
)
from hullcollapse.files.dxf.scantlings import Scantling, first_of


def name_of(insert: Any) -> str:
    """Return the name that a CAD program shows. An altered dynamic block is stored as *U1."""
    definition = get_dynamic_block_definition(insert)
    return texts.decoded(insert.dxf.name if definition is None else definition.name)


def reference(insert: Any, name: str, contents: Contents) -> Reference:
    """Return where the insert puts these contents, and how it clips them."""
    dxf = insert.dxf
    # Copies with no distance between them are shown as one.
    columns = max(dxf.column_count, 1) if dxf.column_spacing else 1
    rows = max(dxf.row_count, 1) if dxf.row_spacing else 1
    steps = (Vec3(dxf.column_spacing, 0), Vec3(0, dxf.row_spacing))
    placed_steps = as_array(insert.ocs().to_wcs(step.rotate_deg(dxf.rotation)) for step in steps)
    matrix = in_range(np.array(list(insert.matrix44())).reshape(4, 4))
    return Reference(
        name, contents, matrix, (columns, rows), in_range(placed_steps), clip_of(insert)
    )


def constant_attributes(block: Any) -> list[Any]:
    """Return the attributes that are stored once in the block, and not with each reference."""
    return [definition for definition in block.attdefs() if definition.is_const]


def stated_size(
    name: str, attributes: Sequence[Any], given: Scantling, layer: str, layers: Layers
) -> tuple[Scantling, list[Notice], list[Notice]]:
    """Return the size that a block's attributes or name give, and two lists for the account.

    The second list has the sizes that disagree. `given` is the user's profile for the block, and
    `layer` is that of the reference to it.
    """
    shown, hidden, findings = [], [], []
    for attribute in attributes:
        on = layer_of(attribute, layer)
        if is_invisible(attribute):
            # It belongs to another visibility state of a dynamic block.
            findings.append(Notice(PASSED_OVER, "invisible ATTRIB"))
        elif (
            _is_concealed(attribute)
            or layers.hides(on)
            or layers.is_transparent(attribute, on, False)
        ):
            hidden.append(attribute)
        else:
            shown.append(attribute)
    of_layer, of_name = scantlings.read(layer), scantlings.read(name)
    of_shown, of_hidden = _scantling_of(shown), _scantling_of(hidden)
    taken = first_of(given, of_layer, of_shown, of_name, of_hidden)
    if taken != first_of(given, of_layer, of_shown, of_name):
        findings.append(
            Notice(DISPLAY_IN_DOUBT, f"hidden attributes of the block {name!r} made it {taken}")
        )
    if given.sized:
        findings.append(Notice(PROFILE_GIVEN, f"{given} for the block {name!r}"))
        disagreeing = []
    else:
        sources = {
            "its layer": of_layer,
            "its attributes": of_shown,
            "its name": of_name,
            "its hidden attributes": of_hidden,
        }
        disagreeing = conflicts(name, sources)
    if scantlings.contradicts_height(name, taken):
        disagreeing.append(Notice(CONFLICT, f"{name!r} was taken as {taken}, despite its name"))
    return first_of(of_shown, of_name, of_hidden), findings, disagreeing


def conflicts(name: str, sources: Mapping[str, Scantling]) -> list[Notice]:
    """Return a notice for each source whose size is not that of the first, which is taken."""
    sizes = [
        (source, replace(scantling, material=None))
        for source, scantling in sources.items()
        if scantling.sized and not scantling.guessed
    ]
    return [
        Notice(CONFLICT, f"{name!r} was taken as {taken} by {first}, but is {size} by {source}")
        for first, taken in sizes[:1]
        for source, size in sizes[1:]
        if size != taken
    ]


def _is_concealed(attribute: Any) -> bool:
    """The drawing's $ATTMODE hides all attributes (0), those that are marked (1), or none (2)."""
    mode = attribute.doc.header.get("$ATTMODE", 1)
    return bool(mode == 0 or (mode == 1 and attribute.is_invisible))


def _scantling_of(attributes: Sequence[Any]) -> Scantling:
    return scantlings.of_attributes(
        {texts.decoded(attribute.dxf.tag): texts.words_of(attribute) for attribute in attributes}
    )


def leader_attributes(leader: Any) -> Iterator[tuple[str, str]]:
    """Yield the tag and the words of each attribute of a MULTILEADER whose content is a block."""
    for attribute in leader.block_attribs:
        if (definition := leader.doc.entitydb.get(attribute.handle)) is not None:
            yield texts.decoded(definition.dxf.tag), texts.unformatted(attribute.text)
