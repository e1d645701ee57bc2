"""The Common Structural Rules for tankers and bulk carriers. Loads are in m and kNm."""

from collections.abc import Iterator

import numpy as np

from hullcollapse.analysis import DIRECTIONS
from hullcollapse.elements.division import Division
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.damage import Damage
from hullcollapse.model.ship import Particulars
from hullcollapse.rules.checks import Check, Step, figure, product
from hullcollapse.rules.conditions import DAMAGED, RESIDUAL, Criterion
from hullcollapse.rules.minimum_properties import least_properties
from hullcollapse.rules.rule import Moments, Rule
from hullcollapse.rules.verdicts.plausibility import LOW_FACTOR
from hullcollapse.rules.verdicts.verdict import STRESS_AND_BUCKLING

_LOADS, _ULTIMATE = "CSR Pt 1 Ch 4 Sec 4", "CSR Pt 1 Ch 5 Sec 2"
# Each is x/L, then the share of the midship moment there.
_WAVE = (0, 0.4, 0.65, 1), (0, 1, 1, 0)
_STILL_WATER = (0, 0.1, 0.3, 0.7, 0.9, 1), (0, 0.15, 1, 1, 0.15, 0)
# In m, for the ultimate and residual strength checks.
_LEAST_LENGTH = 150
# Each with its key in [ship.overrides], and its unconfirmed value.
_DAMAGED_FACTORS = {
    "γSD": ("damaged_still_water_factor", 1.1),
    "γWD": ("damaged_wave_factor", 0.67),
}
# A damage of the user's counts as a grounding if it stays within this share of the depth.
_BOTTOM_DAMAGE = 0.2

_SINGLE_SIDE = FindingType(
    "single-side-assumed",
    WARNING,
    "`double_side` is not given",
    "double_side is not given, so the collision damage is the larger, single-side one.",
)


def _wave_coefficient(length: float) -> Step:
    if length < 300:
        equation, value = "10.75 − ((300 − L)/100)^1.5", 10.75 - ((300 - length) / 100) ** 1.5
    elif length <= 350:
        return Step(_LOADS, "Cw", "10.75 for L from 300 to 350 m", "", 10.75)
    else:
        equation, value = "10.75 − ((L − 350)/150)^1.5", 10.75 - ((length - 350) / 150) ** 1.5
    return Step(_LOADS, "Cw", equation, equation.replace("L", figure(length)), value)


def _moments(ship: Particulars) -> Moments:
    cw, block = _wave_coefficient(ship.length_m), ship.block_coefficient
    size = cw.value * ship.length_m**2 * ship.breadth_m
    fm, fsw = (float(np.interp(ship.position, *shape)) for shape in (_WAVE, _STILL_WATER))
    hogging, sagging = 0.19 * size * block, 0.19 * 0.58 * size * (block + 0.7)
    total, at = 0.171 * size * (block + 0.7), f"at x/L = {ship.position:g}"

    def moment(symbol: str, equation: str, numbers: str, value: float) -> Step:
        return Step(_LOADS, symbol, equation, numbers, value, "kNm")

    sizes = f"{figure(cw.value)} × {figure(ship.length_m)}² × {figure(ship.breadth_m)}"
    full = f"{sizes} × {figure(block + 0.7)}"
    return {
        "wave_hogging": moment(
            "Mwv hogging", "0.19 fm Cw L² B Cb",
            f"{product(0.19, fm)} × {sizes} × {figure(block)}", fm * hogging,
        ),
        "wave_sagging": moment(
            "Mwv sagging", "0.19 × 0.58 fm Cw L² B (Cb + 0.7)",
            f"{product(0.19, 0.58, fm)} × {full}", fm * sagging,
        ),
        "still_water_hogging": moment(
            "Msw hogging", "fsw (M0 − midship Mwv hogging)",
            f"{figure(fsw)} × ({figure(total)} − {figure(hogging)})", fsw * (total - hogging),
        ),
        "still_water_sagging": moment(
            "Msw sagging", "0.85 fsw (M0 − midship Mwv sagging)",
            f"{product(0.85, fsw)} × ({figure(total)} − {figure(sagging)})",
            0.85 * fsw * (total - sagging),
        ),
    }, [
        cw,
        Step(_LOADS, "fm", f"wave distribution {at}", "", fm),
        Step(_LOADS, "fsw", f"still-water distribution {at}", "", fsw),
        moment("M0", "0.171 Cw L² B (Cb + 0.7)", f"0.171 × {full}", total),
    ]  # fmt: skip


def _criteria(ship: Particulars) -> Iterator[Criterion]:
    empty_hold = ship.alternate_loading and ship.type == "bulk-carrier"

    def intact(condition: str, way: str, key: str, on_wave: dict[str, float]) -> Criterion:
        loaded = way == "hogging" and condition != "flooded"
        on_capacity = {"γM": 1.1, "γDB": (1.25 if empty_hold else 1.1) if loaded else 1.0}
        return Criterion(condition, way, _ULTIMATE, f"{key}_{way}_kNm", {}, on_wave, on_capacity)

    yield from (intact("sea", way, "still_water", {"γW": 1.2, "fβ": 1.05}) for way in DIRECTIONS)
    if ship.type == "tanker":
        yield intact("full load", "sagging", "full_load", {"γW": 1.3, "fβ": 1.05})
    yield from (intact("harbour", way, "harbour", {"γW": 1.2, "fw": 0.4}) for way in DIRECTIONS)
    if ship.type == "bulk-carrier":
        yield from (intact("flooded", way, "flooded", {"γW": 1.2, "fw": 0.8}) for way in DIRECTIONS)
    for condition, free_neutral_axis in DAMAGED.items():
        yield from _residual_strength(ship, condition, free_neutral_axis)


def _residual_strength(
    ship: Particulars, condition: str, free_neutral_axis: float, case: Damage | None = None
) -> Iterator[Criterion]:
    given = {symbol: getattr(ship.overrides, key) for symbol, (key, _) in _DAMAGED_FACTORS.items()}
    on_still_water, on_wave = ({s: given[s] or usual} for s, (_, usual) in _DAMAGED_FACTORS.items())
    doubts = tuple(symbol for symbol, value in given.items() if value is None)
    for way in DIRECTIONS:
        key = f"damaged_{way}_kNm"
        key = f"still_water_{way}_kNm" if getattr(ship, key) is None else key
        yield Criterion(
            condition,
            way,
            RESIDUAL,
            key,
            on_still_water,
            on_wave,
            {"CNA": free_neutral_axis},
            doubts,
            case,
        )


def _damage_criteria(ship: Particulars, case: Damage, top: float) -> Iterator[Criterion]:
    """The rule has a CNA only for its own two kinds of damage, so the case is taken as one."""
    kind = "grounding" if top <= _BOTTOM_DAMAGE * ship.depth_m else "collision"
    return _residual_strength(ship, f"damage: {case.name}", DAMAGED[kind], case)


def _why_not_required(ship: Particulars) -> str | None:
    if ship.length_m < _LEAST_LENGTH:
        return f"the rule requires ultimate strength checks only from L = {_LEAST_LENGTH} m"
    return None


def _least_properties(ship: Particulars, division: Division) -> Iterator[Check]:
    obstacle = CSR.outside_range(ship)
    return least_properties(ship, division, obstacle or _wave_coefficient(ship.length_m))


def _findings(ship: Particulars) -> Iterator[Finding]:
    for key, usual in _DAMAGED_FACTORS.values():
        if (given := getattr(ship.overrides, key)) and given < (least := min(usual, 1.0)):
            yield LOW_FACTOR(name=key, value=given, limit=least, effect="lowers the demand")
    if ship.double_side is None and not ship.overrides.collision_height_m:
        yield _SINGLE_SIDE()


CSR: Rule = Rule(
    "csr",
    "Common Structural Rules",
    curve="csr",
    ship_types=("tanker", "bulk-carrier"),
    ranges=lambda ship: {"L": (ship.length_m, 90, 500)},
    moments=_moments,
    criteria=_criteria,
    omitted=lambda ship: STRESS_AND_BUCKLING,
    greatest_waves=_WAVE[0][1:3],
    why_not_required=_why_not_required,
    least_length_m=_LEAST_LENGTH,
    damage_criteria=_damage_criteria,
    section_checks=_least_properties,
    findings=_findings,
)
