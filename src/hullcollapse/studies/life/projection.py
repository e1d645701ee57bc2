"""The ship at any age, as a section whose every member is gauged."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, Problem
from hullcollapse.model.gauging import Gauged, Loss
from hullcollapse.model.method import Method
from hullcollapse.model.profile import BULB
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.model.values import NUMERIC, InputModel
from hullcollapse.model.wastage import OLDEST, Rate, Years
from hullcollapse.studies.life.places import Places
from hullcollapse.studies.life.rates import Rates
from hullcollapse.studies.life.splitting import Member, split_panels
from hullcollapse.utilities import limits

# In mm. A member that is thinner than this has corroded through.
THINNEST = 1e-3
# A member is not analysed with less than this share of its thickness.
LAST_SHARE = 0.1
_DEFAULTS = ("rate", "coating_life", "permissible_loss")


class LifeSettings(InputModel):
    """The arguments of `life`, which are validated like any other input."""

    age: Years
    horizon: Years | None = None
    step: Annotated[float, Field(ge=0.1, le=OLDEST), NUMERIC] | None = None
    rate: Rate | None = None
    coating_life: Years | None = None
    permissible_loss: Loss | None = None
    rate_cov: Annotated[float, Field(ge=0, le=2), NUMERIC] | None = None
    samples: Annotated[int, Field(ge=2, le=limits.SAMPLES), NUMERIC] | None = None


class Projection:
    """A section's `members` with their rates, and the section and its structure at any age.

    `as_built` is the structure with its strakes and stiffener groups split where their rates
    change. Every later structure has the same edges and stiffeners, in the same order.
    """

    def __init__(self, section: Section, settings: LifeSettings, rule: str | None = None) -> None:
        """The compartments take their corrosion additions from the class `rule`."""
        if section.elements:
            cause = (
                "an element table has no strakes or stiffeners that could be gauged and corroded; "
                "give [[panels]]"
            )
            raise InputError(Problem(cause, ("elements",)))
        self.today, given = settings.age, Structure(section, rule)
        defaults = {key: getattr(settings, key) for key in _DEFAULTS}
        rates = Rates(section.wastage, defaults, self.today)
        of_edges, of_stiffeners = Places(given.divide(Method())).surroundings()
        panels, self.members = split_panels(
            given,
            list(map(rates.of, (edge.plating for edge in given.edges), of_edges)),
            list(map(rates.of, given.stiffeners, of_stiffeners)),
        )
        self.findings = [*given.geometry.layout.warnings, *rates.unused()]
        self.as_built = Structure(section.model_copy(update={"panels": tuple(panels)}), rule)

    def label(self, member: Member) -> str:
        """The member's name in a message, such as "deck, strake 2"."""
        return f"{self.as_built.section.panels[member.panel_index].name}, {member.name}"

    def thicknesses(self, member: Member, age: float, factor: float = 1.0) -> list[float]:
        """The thickness in mm of each of a member's parts. `factor` multiplies the rates."""
        return [part.thickness(self.today, age, factor) for part in member.parts]

    def section_at(self, age: float, factor: float = 1.0, kept: float = 0.0) -> Section:
        """The section at an age. Raises `InputError` if a member has corroded through by then.

        `factor` multiplies the rates. Corrosion stops when the share `kept` of a member is left.
        """
        section = self.as_built.section
        changes = defaultdict[int, dict[str, list[Any]]](dict)
        for member in self.members:
            given = getattr(section.panels[member.panel_index], member.key)
            rows = changes[member.panel_index].setdefault(member.key, list(given))
            gauged = self._gauging(member, given[member.row], age, factor, kept)
            rows[member.row] = given[member.row].model_copy(update={"gauged": gauged})
        panels = (
            panel.model_copy(update={key: tuple(rows) for key, rows in changes[index].items()})
            for index, panel in enumerate(section.panels)
        )
        return section.model_copy(update={"panels": tuple(panels)})

    def structure_at(self, age: float, factor: float = 1.0, kept: float = 0.0) -> Structure:
        """The structure of `section_at`, to be divided or checked with gauged scantlings."""
        structure = self.as_built.replated(self.section_at(age, factor, kept))
        # The spaces and the corrosion additions do not depend on the gaugings.
        structure.geometry = replace(structure.geometry, corrosion=self.as_built.corrosion)
        return structure

    def _gauging(
        self, member: Member, given: Any, age: float, factor: float, kept: float
    ) -> Gauged:
        thicknesses = self.thicknesses(member, age, factor)
        if kept:
            least = (min(part.with_share(kept), part.gauged or math.inf) for part in member.parts)
            thicknesses = list(map(max, thicknesses, least))
        for part, thickness in zip(member.parts, thicknesses, strict=True):
            if thickness < part.gone_at + THINNEST:
                gone = part._replace(rate=factor * part.rate).age_at(0.0, part.gone_at)
                when = f"at an age of {gone:.1f} years" if part.gauged is None else "by then"
                raise InputError(
                    f"{self.label(member)}: there is no {part.part} at an age of {age:g} years, "
                    f"because a rate of {factor * part.rate:.3g} mm a year ({part.source}) "
                    f"corrodes through its {part.as_built:g} mm {when}"
                )
        if member.key == "stiffeners" and parse_profile(given.profile).shape == BULB:
            # The bulb goes on as it was gauged: it loses the web's share, or else the web's mm.
            share = 1 - thicknesses[0] / member.parts[0].as_built
            if given.gauged and isinstance(given.gauged.loss, str):
                return Gauged(loss=f"{100 * share:.10f} %")
        if len(thicknesses) == 1:
            return Gauged(thickness=thicknesses[0])
        return Gauged(thickness=thicknesses[0], flange_thickness=thicknesses[1])
