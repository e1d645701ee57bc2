"""Choose the corrosion rate, the coating life and the permissible loss of each member."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from hullcollapse.errors import InputError, Problem
from hullcollapse.findings.finding import Finding
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.model.gauging import Gauged
from hullcollapse.model.material import STEEL
from hullcollapse.model.profile import BULB
from hullcollapse.model.wastage import FLANGE, PLATING, WEB, Wastage
from hullcollapse.sections.layout.members import Plating, Stiffener
from hullcollapse.studies.life.places import OPEN_AIR, SEA, Surroundings
from hullcollapse.studies.life.published import COATING_LIFE, CORROSIVE, published_rate

# Where a rate comes from.
GAUGED, NO_LOSS, GIVEN, PUBLISHED, ASSUMED = "gauged", "no loss", "given", "published", "assumed"
# In mm. A smaller loss is a rounding error.
_NO_LOSS = 1e-9


class Corroding(NamedTuple):
    """How a plate, a web or a flange corrodes. Sizes are in mm, and times in years."""

    part: str
    as_built: float
    # The thickness without the voluntary addition.
    rule_thickness: float
    gauged: float | None
    rate: float = 0.0
    source: str = NO_LOSS
    # The row and the column of the published table, if the rate comes from it.
    basis: str = ""
    coating_life: float = COATING_LIFE
    # The loss that the user permits, in place of the corrosion addition.
    permissible_loss: float | None = None
    # The thickness at which it is gone. It is above 0 only for a web whose bulb is gone first.
    gone_at: float = 0.0

    def thickness(self, today: float, age: float, factor: float = 1.0) -> float:
        """The thickness at an age, with the rate multiplied by `factor`. It may be negative.

        A gauging fixes the thickness today, so `factor` then acts only on later years.
        """
        if self.gauged is None:
            return self.as_built - factor * self.rate * max(age - self.coating_life, 0.0)
        if age < today and self.source == GAUGED:
            return min(self.gauged + self.rate * (today - age), self.as_built)
        return self.gauged - factor * self.rate * max(age - max(today, self.coating_life), 0.0)

    def with_share(self, share: float) -> float:
        """The thickness at which this share of the part is left."""
        return self.gone_at + share * (self.as_built - self.gone_at)

    def age_at(self, today: float, thickness: float) -> float:
        """The first age from today at which it is thinner than this. It may be infinite."""
        margin = self.thickness(today, today) - thickness
        if margin < -_NO_LOSS:
            return today
        return max(today, self.coating_life) + margin / self.rate if self.rate else float("inf")


def _parts(member: Plating | Stiffener) -> Iterator[Corroding]:
    """The member's plating, or its web and any flange, with their sizes but as yet no rate."""
    if isinstance(member, Plating):
        yield Corroding(PLATING, member.thickness, member.rule_thickness, member.gauged)
        return
    profiles = member.profile, member.rule_profile, member.gauged
    webs: list[Any] = [profile and profile.web_thickness for profile in profiles]
    flanges: list[Any] = [profile and profile.flange_thickness for profile in profiles]
    if member.profile.shape != BULB:
        yield Corroding(WEB, *webs)
        if member.profile.flange_width:
            yield Corroding(FLANGE, *flanges)
        return
    # A bulb has no gauging of its own. It loses as many mm as its web, or else the same share.
    profile, gauging = member.profile, member.group.gauged
    is_share = gauging and isinstance(gauging.loss, str)
    gone_at = 0.0 if is_share else profile.web_thickness - profile.least_thickness
    yield Corroding(WEB, *webs)._replace(gone_at=gone_at)


class Rates:
    """The user's entries, with the published rates behind them, for a ship of a given age.

    A plate between two compartments is looked up for each, and takes the more severe values.
    """

    def __init__(self, entries: Sequence[Wastage], defaults: dict[str, Any], today: float) -> None:
        """`defaults` has values of `Wastage` for the members that no entry singles out."""
        self._entries, self._defaults, self._today = entries, defaults, today
        self._used = set[tuple[int | None, str]]()

    def of(self, member: Plating | Stiffener, where: Surroundings) -> tuple[Corroding, ...]:
        """How the plating corrodes, or the stiffener's web and any flange."""
        try:
            return tuple(self._corroding(member, where, part) for part in _parts(member))
        except InputError as error:
            path = member.path if isinstance(member, Stiffener) else ("panels", member.panel_index)
            raise InputError(Problem(str(error), path, member.panel.name)) from None

    def _corroding(
        self, member: Plating | Stiffener, where: Surroundings, part: Corroding
    ) -> Corroding:
        outside = where.spaces & {SEA, OPEN_AIR}
        inside = [frozenset([kind]) for kind in sorted(where.spaces - outside)] or [frozenset()]
        sides = [where._replace(spaces=spaces | outside) for spaces in inside]
        panel, thickness = member.panel.name, part.rule_thickness

        def given(key: str, as_number: Callable[[Any], float] = float) -> list[float | None]:
            return [self._chosen(key, panel, part.part, side, as_number) for side in sides]

        coating_life = min(COATING_LIFE if life is None else life for life in given("coating_life"))
        losses = given(
            "permissible_loss", lambda loss: thickness - Gauged(loss=loss).plate(thickness)
        )
        permissible_loss = min((loss for loss in losses if loss is not None), default=None)
        if permissible_loss is not None and permissible_loss >= thickness:
            raise InputError(
                f"a permissible_loss of {permissible_loss:g} mm leaves nothing of a thickness of "
                f'{thickness:.4g} mm; for a percentage, write "{permissible_loss:g} %"'
            )
        part = part._replace(coating_life=coating_life, permissible_loss=permissible_loss)
        if part.gauged is not None and (loss := part.as_built - part.gauged) > _NO_LOSS:
            if self._today <= coating_life:
                raise InputError(
                    f"its {part.part} has lost {loss:.3g} mm, but the age of {self._today:g} years "
                    f"is not above the coating life of {coating_life:g} years, so it has no rate; "
                    "give a shorter coating_life"
                )
            return part._replace(rate=loss / (self._today - coating_life), source=GAUGED)

        rates = given("rate")
        candidates = [part._replace(rate=rate, source=GIVEN) for rate in rates if rate is not None]
        if part.gauged is None and member.material.kind == STEEL:
            # A rate for the void on one side of a plate says nothing of the tank on its other side.
            lacking = [side for side, rate in zip(sides, rates, strict=True) if rate is None]
            corrosive = [side for side in lacking if side.spaces & CORROSIVE]
            for side in corrosive if candidates else [where]:
                rate, basis, applies = published_rate(side, part.part)
                source = PUBLISHED if applies else ASSUMED
                candidates.append(part._replace(rate=rate, source=source, basis=basis))
        if not candidates and part.gauged is None:
            raise InputError(
                "the published corrosion rates are for steel; give a rate, or gaugings"
            )
        return max(candidates, key=lambda candidate: candidate.rate, default=part)

    def _chosen(
        self, key: str, panel: str, part: str, side: Surroundings, as_number: Callable[[Any], float]
    ) -> float | None:
        """The most severe value of the entries that choose the member most narrowly, or None."""
        # A default ranks above an entry for all members, as an option overrides the file.
        ranked: list[tuple[float, int | None, Any]] = [(0.5, None, self._defaults.get(key))]
        for number, entry in enumerate(self._entries):
            if (
                entry.member in (None, part)
                and entry.compartment in (None, *side.spaces)
                and (not entry.panels or panel.casefold() in map(str.casefold, entry.panels))
            ):
                rank = sum(map(bool, (entry.panels, entry.compartment, entry.member)))
                ranked.append((rank, number, getattr(entry, key)))
        if not (ranked := [row for row in ranked if row[2] is not None]):
            return None
        highest = max(rank for rank, *_ in ranked)
        best = {number: as_number(value) for rank, number, value in ranked if rank == highest}
        self._used |= {(number, key) for number in best}
        return max(best.values()) if key == "rate" else min(best.values())

    def unused(self) -> Iterator[Finding]:
        """Report the values that no member has taken."""
        sources = [(None, self._defaults), *enumerate(map(dict, self._entries))]
        for number, values in sources:
            for key in ("rate", "coating_life", "permissible_loss"):
                if values.get(key) is None or (number, key) in self._used:
                    continue
                others = "a gauged loss or another rate" if key == "rate" else "another value"
                if number is None:
                    yield no_effect(key, f"every member has {others}")
                else:
                    why = f"it matches no member, or only members that have {others}"
                    yield no_effect(key, why, label=f"The {key} of wastage no. {number + 1}")
