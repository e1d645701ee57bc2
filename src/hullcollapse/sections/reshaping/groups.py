"""A panel's groups of stiffeners, read from keys that may have errors."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from statistics import median_low

from hullcollapse.errors import InputError
from hullcollapse.model.stiffeners import Stiffeners
from hullcollapse.sections.layout.lines import Line
from hullcollapse.sections.layout.stiffener_positions import distances
from hullcollapse.sections.reshaping.wireframe import HORIZONTAL, VERTICAL, Keys


@dataclass(frozen=True)
class Group:
    """A group of stiffeners as it is given, with their distances along the panel."""

    keys: Keys
    model: Stiffeners
    stations: list[float]

    @property
    def axis(self) -> complex | None:
        return HORIZONTAL if self.model.at_y else VERTICAL if self.model.at_z else None

    def spacing(self, supports: Sequence[float] = ()) -> float | None:
        """The usual distance between two of its stiffeners that have no support between them."""
        pairs = pairwise(sorted(set(self.stations)))
        gaps = [b - a for a, b in pairs if not any(a + 1 < at < b - 1 for at in supports)]
        return self.model.spacing or (median_low(gaps) if gaps else None)


def valid_groups(panel: Keys, line: Line, tolerance: float) -> dict[int, Group]:
    """The panel's groups that have no error, by their number."""
    groups = {}
    for number, keys in enumerate(panel.get("stiffeners", ())):
        with suppress(InputError):
            model = Stiffeners(**keys)
            groups[number] = Group(keys, model, distances(model, line, tolerance))
    return groups


def usual_spacing(panel: Keys, line: Line, tolerance: float) -> float | None:
    """The spacing of most of a panel's stiffeners, in mm."""
    groups = valid_groups(panel, line, tolerance).values()
    spacings = [spacing for g in groups if (spacing := g.spacing()) for _ in g.stations]
    return median_low(spacings) if spacings else None
