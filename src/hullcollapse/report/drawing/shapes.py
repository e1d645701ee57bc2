"""The lines that draw a section, for plots and for pages."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from hullcollapse.elements.division import Division
from hullcollapse.elements.elements import KINDS
from hullcollapse.sections.parts import Parts

IDLE, LOST = "carries no load", "lost"
Lines = NDArray[np.complex128]


def lines(parts: Parts) -> Lines:
    return np.stack([parts.start, parts.end], axis=1)


def by_kind(division: Division) -> Iterator[tuple[str, Lines]]:
    parts = division.parts[division.parts.shown]
    kind = division.elements.kind[parts.element]
    groups = {
        name.replace("_", " "): parts[parts.carries & (kind == k)] for k, name in enumerate(KINDS)
    }
    groups |= {IDLE: parts[~parts.carries], LOST: division.lost}
    return ((name, lines(own)) for name, own in groups.items() if len(own))


def bounds(division: Division) -> tuple[complex, complex]:
    """The lower left and upper right corners of all that is drawn."""
    ends = np.concatenate([lines(division.parts), lines(division.lost)])
    return complex(ends.real.min(), ends.imag.min()), complex(ends.real.max(), ends.imag.max())
