"""Report aluminium, whose loss of strength beside welds is not modelled."""

from collections.abc import Iterator

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.material import is_aluminium
from hullcollapse.sections.parts import Parts

_WELD_SOFTENING = FindingType(
    "weld-softening-not-modelled",
    WARNING,
    "`count` elements are taken to be aluminium, from their Young's modulus, MPa",
    "With a Young's modulus of {value:,.0f} MPa, the material of {elements} is taken to be "
    "aluminium. Its softening beside welds (the heat-affected zone) is not modelled.",
    "If it is welded, and you gave the unwelded proof stress, the result may be too high by half "
    "or more. For a conservative result, give the welded proof stress as the yield stress.",
    caveat="Weld softening of aluminium is not modelled, so the capacity may be much too high.",
)


def weld_softening(elements: Elements, parts: Parts | None = None) -> Iterator[Finding]:
    """Warn of aluminium elements. With `parts`, also find aluminium in a mostly steel element."""
    modulus = elements.modulus
    if parts is not None and is_aluminium(parts.modulus).any():
        modulus, loaded = modulus.copy(), parts[parts.carries & (parts.element >= 0)]
        np.minimum.at(modulus, loaded.element, loaded.modulus)
    if (aluminium := is_aluminium(modulus)).any():
        yield _WELD_SOFTENING(**elements.counted(aluminium), value=modulus.min())
