"""The rules' strength criteria: which conditions a ship is checked in, and with what factors."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from hullcollapse.analysis import DIRECTIONS
from hullcollapse.model.ship import Ship
from hullcollapse.rules.loads import S11A, Loads, outside_range
from hullcollapse.rules.working import Check, Step, figure, product

ULTIMATE, RESIDUAL = "CSR Pt 1 Ch 5 Sec 2", "CSR Pt 1 Ch 5 Sec 3"
DAMAGED = {"collision": 1.1, "grounding": 1.0}
LEAST_LENGTH = 150.0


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

    def not_made(self, reason: str) -> Check:
        factors = self.on_still_water | self.on_wave | self.on_capacity
        name = f"{self.condition}, {self.direction}"
        return Check(
            name, self.condition, self.direction, self.clause, factors=factors, reason=reason
        )

    def moments(self, ship: Ship, loads: Loads) -> tuple[float | None, float | None]:
        source = loads if hasattr(loads, self.still_water) else ship
        return getattr(source, self.still_water), getattr(loads, f"wave_{self.direction}_kNm")

    def obstacle(self, ship: Ship, rule: str, loads: Loads) -> str | None:
        """Why this check cannot be made, if so."""
        still_water, wave = self.moments(ship, loads)
        if cause := outside_range(ship, rule):
            return cause
        if rule == "csr" and ship.length_m < LEAST_LENGTH:
            return f"the rule applies from L = {LEAST_LENGTH:g} m"
        if still_water is None:
            return f"no still-water moment: give {self.still_water}"
        if wave is None:
            needed = "bow_flare" if ship.waterplane_coefficient else "waterplane_coefficient"
            return f"no wave moment: give {needed} or wave_{self.direction}_kNm"
        return None

    def made(
        self, ship: Ship, loads: Loads, ultimate: Step, before: tuple[Step, ...] = ()
    ) -> Check:
        still_water, wave = (moment or 0.0 for moment in self.moments(ship, loads))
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
        capacity = Step(
            self.clause,
            "capacity",
            f"{ultimate.symbol}/({' '.join(self.on_capacity)})",
            f"{figure(ultimate.value)}/({product(*self.on_capacity.values())})",
            ultimate.value / math.prod(self.on_capacity.values()),
            "kNm",
        )
        doubts = [*self.unconfirmed, *(["extent"] if any(s.unconfirmed for s in before) else [])]
        if any(s.unconfirmed and s.symbol == f"Mwv {self.direction}" for s in loads.working):
            doubts.append("fM")
        return replace(
            self.not_made(""),
            reason=None,
            demand=demand.value,
            capacity=capacity.value,
            unconfirmed=tuple(doubts),
            working=(*before, ultimate, demand, capacity),
        )


def criteria(ship: Ship, rule: str) -> Iterator[Criterion]:
    if rule == "s11a":
        for way, bottom in zip(DIRECTIONS, (1.15, 1.0), strict=True):
            on_capacity = {"γM": 1.05, "γDB": bottom}
            yield Criterion(
                "sea", way, S11A, f"still_water_{way}_kNm", {}, {"γW": 1.2}, on_capacity
            )
        return
    empty_hold = ship.alternate_loading and ship.type == "bulk-carrier"

    def intact(condition: str, way: str, key: str, on_wave: dict[str, float]) -> Criterion:
        loaded = way == "hogging" and condition != "flooded"
        on_capacity = {"γM": 1.1, "γDB": (1.25 if empty_hold else 1.1) if loaded else 1.0}
        return Criterion(condition, way, ULTIMATE, f"{key}_{way}_kNm", {}, on_wave, on_capacity)

    yield from (intact("sea", way, "still_water", {"γW": 1.2, "fβ": 1.05}) for way in DIRECTIONS)
    if ship.type == "tanker":
        yield intact("full load", "sagging", "full_load", {"γW": 1.3, "fβ": 1.05})
    yield from (intact("harbour", way, "harbour", {"γW": 1.2, "fw": 0.4}) for way in DIRECTIONS)
    if ship.type == "bulk-carrier":
        yield from (intact("flooded", way, "flooded", {"γW": 1.2, "fw": 0.8}) for way in DIRECTIONS)
    own = {
        "γSD": ship.overrides.damaged_still_water_factor,
        "γWD": ship.overrides.damaged_wave_factor,
    }
    factors = {"γSD": own["γSD"] or 1.1}, {"γWD": own["γWD"] or 0.67}
    doubts = tuple(symbol for symbol, value in own.items() if value is None)
    for condition, turning in DAMAGED.items():
        for way in DIRECTIONS:
            key = f"damaged_{way}_kNm"
            key = f"still_water_{way}_kNm" if getattr(ship, key) is None else key
            yield Criterion(condition, way, RESIDUAL, key, *factors, {"CNA": turning}, doubts)
