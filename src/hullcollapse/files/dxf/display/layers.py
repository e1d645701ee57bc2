"""Decide whether an entity is shown, and whether its layer may contain the section's steel."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import Any

from ezdxf.lldxf.const import LINEWEIGHT_BYLAYER, TRANSPARENCY_BYBLOCK

from hullcollapse.files.cad.supplied import by_name
from hullcollapse.files.dxf import scantlings
from hullcollapse.files.dxf.display.texts import decoded

OFF, NOT_PLOTTED = "off or frozen", "not plotted"
# The names of layers and blocks without longitudinal steel. A transverse member is skipped even if
# its name gives scantlings, but a name that matches _NOT_STEEL is then accepted.
_NOT_STEEL = re.compile(
    r"DIM\w*|HATCH(ING)?|TITLE\w*|BORDER|DEFPOINTS|TE?XT|NOTES?|ANNO\w*|LABELS?|LEADERS?|GRID|"
    r"CENT(ER|RE)(LINES?)?|CL|BASELINE|WATERLINE|VIEWPORTS?|LOGO"
)
_TRANSVERSE = re.compile(r"(WEB)?FRAMES?|FLOORS?|BRACKETS?|BKTS?|PILLARS?|TRANSVERSES?")
_STEEL = re.compile(
    r"STEEL|PL|PLATES?|PLATING|SHELL|DECKS?|BOTTOM|GIRDERS?|STRINGERS?|BULKHEADS?|COAMINGS?|"
    r"STIFFENERS?|LONGITUDINALS?|PROFILES?"
)
_BROKEN_LINETYPE = re.compile("HIDDEN|DASH|DOT|CENTER|PHANTOM|DIVIDE|ACAD_ISO")
# The flag of a transparency that gives an explicit opacity in its lowest byte.
_BY_VALUE = 0x02000000
# The group code of one dash in a linetype's pattern. A negative length is a gap.
_DASH = 49


class Layers:
    """The states of a drawing's layers, and the user's choice among them.

    Only lines on the `chosen` layers count, if any are chosen. `of_members` are the layers on
    which hullcollapse drew steel, in lower case. They are never excluded by their names.
    """

    def __init__(self, document: Any, chosen: Sequence[str], of_members: Collection[str]) -> None:
        self._table = {decoded(layer.dxf.name).casefold(): layer for layer in document.layers}
        self._chosen, self._of_members = dict.fromkeys(chosen, True), of_members
        self._named = {name.casefold() for name in chosen}
        self._broken_linetypes = {
            linetype.dxf.name.upper()
            for linetype in document.linetypes
            if any(code == _DASH and length < 0 for code, length in linetype.pattern_tags.tags)
        }

    def state(self, name: str, whole_block: bool = False) -> str:
        """Return why the layer hides what is on it, or "" if it does not.

        With `whole_block`, return why it hides a block whose contents are on other layers. A layer
        that is only switched off does not do that, and neither does Defpoints.
        """
        layer = self._table.get(name.casefold())
        if layer is not None and (layer.is_frozen() or (layer.is_off() and not whole_block)):
            return OFF
        if name.casefold() == "defpoints":
            return "" if whole_block else NOT_PLOTTED
        return NOT_PLOTTED if layer is not None and not layer.dxf.plot else ""

    def hides(self, name: str, whole_block: bool = False) -> str:
        """As `state`, but a layer that the user chose by its full name hides nothing."""
        return "" if name.casefold() in self._named else self.state(name, whole_block)

    def excludes(self, name: str) -> str:
        """Return why the layer is skipped, or "" if it may contain steel of the section."""
        if self._chosen:
            return "" if by_name(self._chosen, name) else "which is not in the setting `layers`"
        return "" if name.casefold() in self._of_members else excluded_by_name(name)

    def names_steel(self, name: str) -> bool:
        """Return whether the layer's name, or the user's choice of it, indicates steel."""
        scantling = scantlings.read(name)
        stated = (scantling.sized and not scantling.guessed) or scantling.material
        return bool(self._chosen or stated or any(map(_STEEL.fullmatch, _words(name))))

    def is_transparent(self, entity: Any, name: str, block_is_transparent: bool) -> bool:
        """Return whether an entity on this layer is fully transparent."""
        value = graphic(entity, "transparency") or 0
        if value & _BY_VALUE:
            return not value & 0xFF
        if value == TRANSPARENCY_BYBLOCK:
            return block_is_transparent
        return self.is_transparent_layer(name)

    def is_transparent_layer(self, name: str) -> bool:
        """Return whether the layer itself is fully transparent."""
        layer = self._table.get(name.casefold())
        return layer is not None and layer.xdata is not None and bool(layer.transparency == 1)

    def is_dashed(self, entity: Any, name: str, block_is_dashed: bool) -> bool:
        """Return whether a line is dashed, as structure beyond the section is usually drawn."""
        linetype, layer = entity.dxf.linetype.upper(), self._table.get(name.casefold())
        if linetype == "BYBLOCK":
            return block_is_dashed
        if linetype == "BYLAYER" and layer is not None:
            linetype = layer.dxf.linetype.upper()
        return linetype in self._broken_linetypes or bool(_BROKEN_LINETYPE.search(linetype))

    def has_lineweight(self, entity: Any, name: str) -> bool:
        """Return whether a line on this layer has a lineweight other than the default."""
        weight, layer = entity.dxf.lineweight, self._table.get(name.casefold())
        if weight == LINEWEIGHT_BYLAYER and layer is not None:
            weight = layer.dxf.lineweight
        return bool(weight > 0)


def is_invisible(entity: Any) -> bool:
    """Return whether the entity itself is hidden. A negative colour marks it as switched off."""
    return bool(graphic(entity, "invisible") or (graphic(entity, "color") or 0) < 0)


def graphic(entity: Any, name: str) -> Any:
    """Return a property that every entity may have, even one of a type that ezdxf does not know."""
    if entity.dxf.is_supported(name):
        return entity.dxf.get(name)
    return entity.graphic_properties().get(name) if hasattr(entity, "graphic_properties") else None


def layer_of(entity: Any, of_block: str) -> str:
    """Return the entity's layer. An entity on layer 0 inherits that of its block reference."""
    layer = graphic(entity, "layer") or "0"
    return of_block if layer == "0" else decoded(layer)


@lru_cache(maxsize=4096)
def excluded_by_name(name: str) -> str:
    """Return why a layer or block of this name is skipped, or "" if it may contain steel."""
    words = _words(name)
    if any(map(_TRANSVERSE.fullmatch, words)):
        return "whose name indicates a transverse member"
    if {"GIRDER", "COAMING", "BULKHEAD"} & set(words) or not any(map(_NOT_STEEL.fullmatch, words)):
        return ""
    scantling = scantlings.read(name)
    return "whose name indicates an annotation" if scantling.guessed or not scantling.sized else ""


def _words(name: str) -> list[str]:
    return [word.rstrip("0123456789") for word in scantlings.words_of(name.upper())]
