"""A midship section as the user describes it. The keys are those of the section file."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Annotated, Self

from pydantic import Field, model_validator

from hullcollapse.errors import InputError, KeyPath, Problem, unknown
from hullcollapse.findings.finding import Finding
from hullcollapse.model.compartment import Compartment
from hullcollapse.model.damage import Damage
from hullcollapse.model.element import Element
from hullcollapse.model.frame import FrameChoice
from hullcollapse.model.load_case import LoadCase
from hullcollapse.model.material import Material, MaterialName, find_material, names_built_in_alloy
from hullcollapse.model.method import Method
from hullcollapse.model.panel import Panel
from hullcollapse.model.scatter import Variable
from hullcollapse.model.sea_state import TransferFunctionPoint, transfer_function_problems
from hullcollapse.model.ship import Ship
from hullcollapse.model.title_block import TitleBlock
from hullcollapse.model.values import (
    FORMAT_2,
    FORMAT_3,
    NUMERIC,
    HazWidth,
    InputModel,
    Label,
    Length,
    Many,
    key,
)
from hullcollapse.model.wastage import Wastage
from hullcollapse.utilities import limits
from hullcollapse.utilities.hooks import Hooks, ShownInNotebooks

# The latest version of the file format that can be read.
FORMAT = 3
# The lists whose entries name some panels in their key `panels`.
WITH_PANEL_NAMES = ("sampling", "wastage")


@dataclass(frozen=True)
class Origin:
    """The file from which a section was read. It is ignored when sections are compared.

    Attributes
    ----------
    name : str
        Name of the file. It is empty for a section that was built in Python.
    checksum : str
        SHA-256 checksum of the input.
    notes : tuple[Finding, ...]
        Findings from reading the file. For an imported section they are the import log.
    imported : bool
        Whether the section was imported from an OCX model or a DXF drawing.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> origin = hc.example("box-girder").origin
    >>> origin.name, origin.imported
    ('box-girder.toml', False)
    """

    name: str = field(default="", compare=False)
    checksum: str = field(default="", compare=False)
    notes: Many[Finding] = field(default=(), compare=False)
    imported: bool = field(default=False, compare=False)


class Section(InputModel, ShownInNotebooks):
    """A hull cross-section, in mm and MPa. The y axis points to port and the z axis upwards.

    Give either `panels` or `elements`.

    Attributes
    ----------
    origin : Origin
        The file from which the section was read.
    has_loads : bool
        Whether the section has a ship or load cases, which `check` requires.
    panel_names : tuple[str, ...]
        The distinct names of the panels.
    profiles : dict[str, list[str]]
        Each profile as it is written, with the names of the panels that use it.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> corners = [(0, 0), (2000, 0), (2000, 2000), (0, 2000)]
    >>> shell = hc.Panel(name="shell", points=corners, thickness=10)
    >>> box = hc.Section(name="Box", symmetric=True, span=2400, material="AH32", panels=[shell])
    >>> round(hc.properties(box).area_m2, 3)
    0.12
    """

    format: Annotated[int, Field(ge=1, le=FORMAT), NUMERIC] = key("version of the file format", 1)
    name: Label = key("name of the section, which is shown on results", "Section")
    symmetric: bool = key(
        "only the half with y ≥ 0 is given, and it is mirrored; structure on y = 0 is counted once",
        False,
    )
    span: Length | None = key("distance between web frames, mm")
    frame: FrameChoice = key(
        "the web frames: their profile, or {inertia = …} in mm⁴ with the plating; by default they "
        "are taken as rigid"
    )
    bulkhead_spacing: Annotated[Length | None, FORMAT_3] = key(
        "length of the compartment between transverse bulkheads, mm; used with `frame`"
    )
    material: MaterialName | None = key(
        "default material: a steel grade, an aluminium alloy, a name from `materials`, or a yield "
        "stress in MPa"
    )
    haz_width: HazWidth = key(
        "width of aluminium's heat-affected zone on each side of a weld, mm; by default from the "
        "thickness"
    )
    butt_weld: Annotated[bool | None, FORMAT_3] = key(
        "whether a butt weld across the ship limits the tension in aluminium; by default one is "
        "assumed"
    )
    materials: dict[Label, Material] = key("user-defined materials, by name", {})
    panels: Annotated[Many[Panel], Field(max_length=limits.PANELS)] = key(
        "the plating, with its stiffeners", ()
    )
    elements: Annotated[Many[Element], Field(max_length=limits.TABLE_ROWS)] = key(
        "an element table, which is given instead of `panels`", ()
    )
    compartments: Annotated[Many[Compartment], Field(max_length=limits.COMPARTMENTS), FORMAT_2] = (
        key("the tanks, holds and other spaces, from which corrosion additions are derived", ())
    )
    ship: Ship | None = key("main particulars and design moments, which `check` uses")
    load_cases: Annotated[Many[LoadCase], Field(max_length=limits.LOAD_CASES), FORMAT_3] = key(
        "loading conditions with their still-water loads, which `check` uses", ()
    )
    transfer_functions: Annotated[
        Many[TransferFunctionPoint], Field(max_length=limits.LOAD_ROWS), FORMAT_3
    ] = key("wave loads at the section in regular waves, for the sea states of the load cases", ())
    damage: Many[Damage] = key("damage cases, each with a name", ())
    method: Method = key("method options for this section", Method())
    sampling: Many[Variable] = key("random variables, which `sample` uses", ())
    wastage: Annotated[Many[Wastage], Field(max_length=limits.WASTAGE_ENTRIES), FORMAT_3] = key(
        "corrosion rates, coating lives and permissible losses, which `life` uses", ()
    )
    title_block: Annotated[TitleBlock | None, FORMAT_3] = key("the title block of the report")
    _origin: Origin = Origin()

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if bool(self.panels) == bool(self.elements):
            raise InputError("give [[panels]], or an element table instead")
        if self.compartments and self.elements:
            cause = (
                "an element table encloses no spaces; give [[panels]], or remove the compartments"
            )
            raise InputError(Problem(cause, ("compartments",)))
        number = sum(group.number for panel in self.panels for group in panel.stiffeners)
        if number > limits.STIFFENERS:
            raise InputError(f"{number:,} stiffeners; the limit is {limits.STIFFENERS:,}")
        problems = [*self._unknown_materials(), *self._bad_names(), *self._short_compartment()]
        problems += transfer_function_problems(self.transfer_functions)
        if problems:
            raise InputError(*problems)
        return self

    def _material_uses(self) -> list[tuple[str | float | None, KeyPath, str]]:
        """Each key that may name a material: its value, its path and its panel's name."""
        uses: list[tuple[str | float | None, KeyPath, str]] = [(self.material, ("material",), "")]
        for i, panel in enumerate(self.panels):
            uses.append((panel.material, ("panels", i, "material"), panel.name))
            for kind in ("strakes", "stiffeners"):
                for j, part in enumerate(getattr(panel, kind)):
                    uses.append((part.material, ("panels", i, kind, j, "material"), panel.name))
            for j, strake in enumerate(panel.strakes):
                if strake.doubler:
                    place = ("panels", i, "strakes", j, "doubler", "material")
                    uses.append((strake.doubler.material, place, panel.name))
        for i, element in enumerate(self.elements):
            for kind in ("material", "stiffener_material"):
                uses.append((getattr(element, kind), ("elements", i, kind), ""))
        return uses

    def _unknown_materials(self) -> Iterator[Problem]:
        for name, path, panel_name in self._material_uses():
            try:
                if name is not None:
                    find_material(name, self.materials)
            except InputError as error:
                yield Problem(str(error), path, panel_name)

    def _short_compartment(self) -> Iterator[Problem]:
        spans = [panel.span or self.span or 0.0 for panel in self.panels]
        if self.bulkhead_spacing and self.bulkhead_spacing < (span := max(spans, default=0.0)):
            cause = (
                f"{self.bulkhead_spacing:g} mm is less than the span of {span:g} mm between "
                "frames; give it in mm"
            )
            yield Problem(cause, ("bulkhead_spacing",))

    def _bad_names(self) -> Iterator[Problem]:
        names = self.panel_names
        references: list[tuple[str, KeyPath]] = [
            (name, ("method", "panels", name)) for name in self.method.panels
        ]
        for kind in WITH_PANEL_NAMES:
            for i, entry in enumerate(getattr(self, kind)):
                references += [(name, (kind, i, "panels")) for name in entry.panels]
        known = {name.casefold() for name in names}
        for name, path in references:
            if name.casefold() not in known:
                yield Problem(unknown("panel", name, names), path)
        for kind, labels in (
            ("damage", [case.name for case in self.damage]),
            ("materials", self.materials),
        ):
            if len({name.casefold() for name in labels}) < len(labels):
                yield Problem("two entries have the same name; rename one of them", (kind,))
        seen, damages = set[str](), [case.name for case in self.damage]
        for i, case in enumerate(self.load_cases):
            if case.name.casefold() in seen:
                cause = f"two load cases have the name {case.name!r}; rename one of them"
                yield Problem(cause, ("load_cases", i, "name"))
            seen.add(case.name.casefold())
            if case.damage and case.damage.casefold() not in map(str.casefold, damages):
                cause = unknown("damage case", case.damage, damages)
                yield Problem(cause, ("load_cases", i, "damage"))

    @property
    def has_format_3_value(self) -> bool:
        names = {name for name, _, _ in self._material_uses()}
        return any(names_built_in_alloy(name, self.materials) for name in names)

    @property
    def origin(self) -> Origin:
        return self._origin

    def read_from(self, origin: Origin) -> Self:
        """Return a copy that records the file from which it was read."""
        copy = self.model_copy()
        copy._origin = origin
        return copy

    def resized(self, *, breadth: float | None = None, depth: float | None = None) -> "Section":
        """Return a copy with another breadth or depth, in which every joint still holds.

        The copy keeps the scantlings, the height of the double bottom, the width of the double
        side, the bilge radius and the stiffener spacing. Rows gain or lose stiffeners to fill their
        plating. The ship's `breadth_m` and `depth_m` follow, but its loads and draught do not.

        Parameters
        ----------
        breadth : float, optional
            The breadth between the lines of the two sides, in mm. By default it is unchanged.
        depth : float, optional
            The height of the deck at side above the bottom, in mm. By default it is unchanged.

        Returns
        -------
        Section
            The copy. Its `origin.notes` say what was added, removed or moved, and are also among
            the findings of its results.

        Raises
        ------
        InputError
            If the section is an element table, or the parts that keep their size do not fit.

        Examples
        --------
        >>> import hullcollapse as hc
        >>> box = hc.example("box-girder").resized(depth=3000)
        >>> box.panels[1].points, box.panels[1].stiffeners[0].count
        (((1800.0, 0.0), (1800.0, 3000.0)), 4)
        >>> box.origin.notes[0].text
        "Added 1 stiffener to keep the spacing: 1 × L 125x75x7x10 on 'side'."
        """
        resized: Section = Hooks.resized(self, breadth, depth)
        return resized

    @property
    def has_loads(self) -> bool:
        """Whether there is a ship or a load case to check the section against."""
        return bool(self.ship or self.load_cases)

    @property
    def profiles(self) -> dict[str, list[str]]:
        """Each profile as it is written, with the names of the panels that use it."""
        uses = [(group.profile, panel.name) for panel in self.panels for group in panel.stiffeners]
        found: dict[str, list[str]] = {}
        for text, name in uses + [(row.profile, row.panel) for row in self.elements if row.profile]:
            found.setdefault(text, []).append(name)
        return found

    @property
    def panel_names(self) -> tuple[str, ...]:
        """The distinct names of the panels. Names that differ only in letter case count once."""
        names: dict[str, str] = {}
        for name in [panel.name for panel in self.panels] + [row.panel for row in self.elements]:
            names.setdefault(name.casefold(), name)
        return tuple(names.values())
