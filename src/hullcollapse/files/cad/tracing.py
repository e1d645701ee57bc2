"""What a reader finds in a model or a drawing, before it is made a section. Lengths are in mm."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.polylines import Points
from hullcollapse.findings.finding import Finding
from hullcollapse.model.profile import Profile
from hullcollapse.model.spellings.profiles import parse_profile

# Further keys of the section file.
Keys = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Strip:
    """Plating of one thickness. Strips of one `name` and `owner` may become one panel.

    `slack` is how far the panel's line may depart from the points, in thicknesses. An `exact`
    strip was drawn by this program, so nothing about it is mended.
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
        return replace(self, points=polylines.between(self.points, start, end))

    def reversed(self) -> Self:
        return replace(self, points=self.points[::-1])

    def mirrored(self) -> Self:
        return replace(self, points=-self.points.conjugate())


@dataclass(frozen=True, eq=False)
class TracedStiffener:
    """A longitudinal. `web` and `flange` are directions; the flange's is 0 if it is not known."""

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
        root, web, flange = (-one.conjugate() for one in (self.root, self.web, self.flange))
        return replace(self, root=root, web=web, flange=flange)


@dataclass(frozen=True, eq=False)
class Space:
    """A compartment's outline, as a polygon."""

    name: str
    kind: str
    shape: Any


@dataclass
class Tracing:
    """`half` is True if only one side is given, False if the section is to be written whole, and
    None if that is to be seen from its symmetry. `loose` are lines that have no scantlings."""

    strips: list[Strip] = field(default_factory=list)
    bars: list[TracedStiffener] = field(default_factory=list)
    spaces: list[Space] = field(default_factory=list)
    of_section: Keys = field(default_factory=dict)
    half: bool | None = None
    loose: list[Points] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
