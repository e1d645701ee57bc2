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
from hullcollapse.files.dxf.display.contents import BlockContents, BlockReference, in_range
from hullcollapse.files.dxf.display.layers import Layers, is_invisible, layer_of
from hullcollapse.files.dxf.display.shapes import as_array
from hullcollapse.files.dxf.notices import (
    AMBIGUOUS,
    CONFLICT,
    PROFILE_GIVEN,
    SKIPPED,
    Notice,
    name_conflict,
)
from hullcollapse.files.dxf.scantlings import Scantling, first_of


def name_of(insert: Any) -> str:
    """Return the name that a CAD program shows. An altered dynamic block is stored as *U1."""
    definition = get_dynamic_block_definition(insert)
    return texts.decoded(insert.dxf.name if definition is None else definition.name)


def reference(insert: Any, name: str, contents: BlockContents) -> BlockReference:
    """Return where the insert puts these contents, and how it clips them."""
    dxf = insert.dxf
    # Copies with no distance between them are shown as one.
    columns = max(dxf.column_count, 1) if dxf.column_spacing else 1
    rows = max(dxf.row_count, 1) if dxf.row_spacing else 1
    steps = (Vec3(dxf.column_spacing, 0), Vec3(0, dxf.row_spacing))
    placed_steps = as_array(insert.ocs().to_wcs(step.rotate_deg(dxf.rotation)) for step in steps)
    matrix = in_range(np.array(list(insert.matrix44())).reshape(4, 4))
    return BlockReference(
        name, contents, matrix, (columns, rows), in_range(placed_steps), clip_of(insert)
    )


def constant_attributes(block: Any) -> list[Any]:
    """Return the attributes that are stored once in the block, and not with each reference."""
    return [definition for definition in block.attdefs() if definition.is_const]


def stated_size(
    name: str, attributes: Sequence[Any], given: Scantling, layer: str, layers: Layers
) -> tuple[Scantling, list[Notice], list[Notice]]:
    """Return the size that a block's attributes or name give, and two lists of notices.

    The second list reports sizes that disagree, and the first has the other notices. `given` is the
    user's profile for the block, and `layer` is the layer of the block reference.
    """
    shown, hidden, notices = [], [], []
    for attribute in attributes:
        attribute_layer = layer_of(attribute, layer)
        if is_invisible(attribute):
            # It belongs to another visibility state of a dynamic block.
            notices.append(Notice(SKIPPED, "invisible ATTRIB"))
        elif (
            _is_concealed(attribute)
            or layers.hides(attribute_layer)
            or layers.is_transparent(attribute, attribute_layer, False)
        ):
            hidden.append(attribute)
        else:
            shown.append(attribute)
    of_layer, of_name = scantlings.read(layer), scantlings.read(name)
    of_shown, of_hidden = _scantling_of(shown), _scantling_of(hidden)
    used = first_of(given, of_layer, of_shown, of_name, of_hidden)
    if used != first_of(given, of_layer, of_shown, of_name):
        notices.append(
            Notice(AMBIGUOUS, f"the block {name!r} was read as {used} from hidden attributes")
        )
    if given.sized:
        notices.append(Notice(PROFILE_GIVEN, f"{given} for the block {name!r}"))
        disagreeing = []
    else:
        sources = {
            "its layer": of_layer,
            "its attributes": of_shown,
            "its name": of_name,
            "its hidden attributes": of_hidden,
        }
        disagreeing = conflicts(name, sources)
    if scantlings.contradicts_height(name, used):
        disagreeing.append(name_conflict(name, used))
    return first_of(of_shown, of_name, of_hidden), notices, disagreeing


def conflicts(name: str, sources: Mapping[str, Scantling]) -> list[Notice]:
    """Return a notice for each source that disagrees with the first, whose size is used."""
    sizes = [
        (source, replace(scantling, material=None))
        for source, scantling in sources.items()
        if scantling.sized and not scantling.guessed
    ]
    return [
        Notice(CONFLICT, f"{name!r} was read as {used} from {first}, not as {size} from {source}")
        for first, used in sizes[:1]
        for source, size in sizes[1:]
        if size != used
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
