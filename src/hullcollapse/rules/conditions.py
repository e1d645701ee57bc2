"""A strength criterion: one condition that a ship is checked in, with its factors."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from hullcollapse.analysis import Result
from hullcollapse.findings.collection import Findings
from hullcollapse.lsc.registry import find_family
from hullcollapse.model.damage import Damage
from hullcollapse.model.ship import Ship
from hullcollapse.rules.checks import Check, Loads, Step, figure, product

RESIDUAL = "CSR Pt 1 Ch 5 Sec 3"
# CNA, for the turning of the neutral axis, which the rule's method holds level.
DAMAGED = {"collision": 1.1, "grounding": 1.0}


@dataclass
class Checked:
    """The checks of one section, with the results that they rest on."""

    loads: Loads
    checks: list[Check]
    intact: Result
    damaged: list[Result]
    findings: Findings
    title: str
    # The criteria and conditions that have no check here.
    omitted: list[str]


@dataclass(frozen=True)
class Criterion:
    """Factored still-water moment + factored wave moment ≤ ultimate moment ÷ its factors."""

    condition: str
    direction: str
    clause: str
    # The key of [ship] that gives the still-water moment.
    still_water: str
    on_still_water: dict[str, float]
    on_wave: dict[str, float]
    on_capacity: dict[str, float]
    unconfirmed: tuple[str, ...] = ()
    # The user's damage case, whose own moments come before the ship's.
    case: Damage | None = None

    def not_made(self, reason: str) -> Check:
        factors = self.on_still_water | self.on_wave | self.on_capacity
        name = f"{self.condition}, {self.direction}"
        return Check(
            name, self.condition, self.direction, self.clause, factors=factors, reason=reason
        )

    def moments(self, ship: Ship, loads: Loads) -> tuple[float | None, float | None]:
        source = loads if hasattr(loads, self.still_water) else ship
        given, wave = self.case.moments if self.case else {}, f"wave_{self.direction}_kNm"
        return (
            given.get(f"still_water_{self.direction}_kNm", getattr(source, self.still_water)),
            given.get(wave, getattr(loads, wave)),
        )

    def obstacle(self, ship: Ship, loads: Loads, outside_range: str | None) -> str | None:
        """Why this check cannot be made, if so. `outside_range` says why the rule has no loads."""
        still_water, wave = self.moments(ship, loads)
        if wave is None and outside_range:
            return f"{outside_range} for its wave moments: give wave_{self.direction}_kNm"
        if still_water is None:
            return f"no still-water moment: give {self.still_water}"
        if wave is None:
            needed = "bow_flare" if ship.waterplane_coefficient else "waterplane_coefficient"
            return f"no wave moment: give {needed} or wave_{self.direction}_kNm"
        return None

    def made(
        self, moments: Sequence[float | None], result: Result, before: tuple[Step, ...] = ()
    ) -> Check:
        """`moments` are those in still water and in waves."""
        still_water, wave = (moment or 0.0 for moment in moments)
        method, moment = result.method, result.bendings[self.direction].ultimate_moment_kNm
        how = f"Smith's method, {find_family(method.curve).name} curves, {method.scantlings}"
        how += f"; {result.damage}" if result.damage else ""
        ultimate = Step(self.clause, "MUD" if result.damage else "MU", how, "", moment, "kNm")
        terms = ((self.on_still_water, "Msw", still_water), (self.on_wave, "Mwv", wave))
        demand = Step(
            self.clause,
            "demand",
            " + ".join(" ".join([*factors, symbol]) for factors, symbol, _ in terms),
            " + ".join(product(*factors.values(), value) for factors, _, value in terms),
            sum(math.prod(factors.values()) * value for factors, _, value in terms),
            "kNm",
            bool(self.unconfirmed),
        )
        over = "{}/({})" if len(self.on_capacity) > 1 else "{}/{}"
        capacity = Step(
            self.clause,
            "capacity",
            over.format(ultimate.symbol, " ".join(self.on_capacity)),
            over.format(figure(ultimate.value), product(*self.on_capacity.values())),
            ultimate.value / math.prod(self.on_capacity.values()),
            "kNm",
        )
        doubts = [*self.unconfirmed, *(["extent"] if any(s.unconfirmed for s in before) else [])]
        return replace(
            self.not_made(""),
            reason=None,
            demand=demand.value,
            capacity=capacity.value,
            unconfirmed=tuple(doubts),
            working=(*before, ultimate, demand, capacity),
            # fw is no safety factor: it gives the smaller waves of the condition.
            unfactored_kNm=still_water + self.on_wave.get("fw", 1.0) * wave,
        )
