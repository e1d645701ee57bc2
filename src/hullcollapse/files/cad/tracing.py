"""What a reader finds in a model or a drawing, before it becomes a section. Lengths are in mm."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.findings.finding import Finding
from hullcollapse.model.profile import Profile
from hullcollapse.model.spellings.profiles import parse_profile

# Keys and their values, as in a section file.
Keys = dict[str, Any]
# A key of `Strip.of_strake` that keeps equal strakes apart, because their seam softens aluminium.
STRAKE_NUMBER = "strake number"


@dataclass(frozen=True, eq=False)
class Strip:
    """Plating of one thickness. Strips with the same `name` and `owner` may become one panel.

    `owner` identifies the panel in the source file. `of_panel` and `of_strake` are further keys for
    the panel and the strake. `slack` is how far the panel's line may depart from the points, in
    thicknesses. An `exact` strip was drawn by hullcollapse, so it is never corrected.
    """

    points: Points
    thickness: float
    material: str | float
    name: str = ""
    owner: object = None
    opening: bool = False
    of_panel: Keys = field(default_factory=dict)
    of_strake: Keys = field(default_factory=dict)
    slack: float = 0.05
    exact: bool = False

    @cached_property
    def length(self) -> float:
        return polylines.length(self.points)

    @cached_property
    def shape(self) -> Any:
        return polylines.shape(self.points)

    @property
    def middle(self) -> complex:
        return complex(polylines.at(self.points, self.length / 2))

    def part(self, start: float, end: float) -> Self:
        """Return the part between two distances along the strip."""
        return replace(self, points=polylines.between(self.points, start, end))

    def reversed(self) -> Self:
        return replace(self, points=self.points[::-1])

    def mirrored(self) -> Self:
        return replace(self, points=-self.points.conjugate())


@dataclass(frozen=True, eq=False)
class TracedStiffener:
    """A longitudinal stiffener, with its `root` on the plating.

    `web` and `flange` are directions, and `flange` is 0 if it is not known. `owner` identifies the
    panel in the source file. `of_group` has further keys for the stiffener's group.
    """

    root: complex
    web: complex
    profile: str
    material: str | float
    name: str = ""
    flange: complex = 0j
    owner: object = None
    of_group: Keys = field(default_factory=dict)

    @property
    def sizes(self) -> Profile:
        return parse_profile(self.profile)

    def mirrored(self) -> Self:
        root, web, flange = (-vector.conjugate() for vector in (self.root, self.web, self.flange))
        return replace(self, root=root, web=web, flange=flange)


@dataclass(frozen=True, eq=False)
class TracedCompartment:
    """A compartment at the cut. `shape` is its outline, as a shapely polygon."""

    name: str
    kind: str
    shape: Any


@dataclass
class Tracing:
    """Everything that a reader found at one section.

    `half` is True if only one side is given, False if both sides are to be kept, and None if the
    symmetry of the section decides. `of_section` has further keys for the section. `loose` lists
    the lines that were left out, such as those without scantlings. `pillars` has the point of the
    plating above each row of pillars.
    """

    strips: list[Strip] = field(default_factory=list)
    stiffeners: list[TracedStiffener] = field(default_factory=list)
    spaces: list[TracedCompartment] = field(default_factory=list)
    of_section: Keys = field(default_factory=dict)
    half: bool | None = None
    loose: list[Points] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    pillars: list[complex] = field(default_factory=list)
