"""The Common Structural Rules for tankers and bulk carriers. Loads are in m and kNm."""

from collections.abc import Iterator

import numpy as np

from hullcollapse.elements.division import Division
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.loads.distributions import WAVE_MOMENT
from hullcollapse.loads.load_cases import DAMAGED, FLOODED, FULL_LOAD, HARBOUR, SEA
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.model.ship import Particulars
from hullcollapse.result import DIRECTIONS
from hullcollapse.rules.checks import CalculationStep, Check, format_number, format_product
from hullcollapse.rules.class_rules.csr import damage
from hullcollapse.rules.class_rules.csr.corrosion import CsrCorrosion
from hullcollapse.rules.class_rules.csr.stress import YIELDING, add_stress_criteria, wave_shear
from hullcollapse.rules.class_rules.minimum_properties import Minima, minimum_properties
from hullcollapse.rules.class_rules.waves import wave_coefficient
from hullcollapse.rules.criteria import Criterion, PrescribedDamage
from hullcollapse.rules.elastic_criteria import ElasticCriteria
from hullcollapse.rules.rule import Rule, RuleLoads
from hullcollapse.rules.verdicts.plausibility import LOW_FACTOR

_LOADS, _ULTIMATE = "CSR Pt 1 Ch 4 Sec 4", "CSR Pt 1 Ch 5 Sec 2"
# The distribution along the length: values of x/L, then the share of the midship moment at each.
_STILL_WATER = (0, 0.1, 0.3, 0.7, 0.9, 1), (0, 0.15, 1, 1, 0.15, 0)
# In m, for the ultimate and residual strength checks.
_MINIMUM_LENGTH = 150
# Each with its key in [ship.overrides], and its unconfirmed value.
_DAMAGED_FACTORS = {
    "γSD": ("damaged_still_water_factor", 1.1),
    "γWD": ("damaged_wave_factor", 0.67),
}
# CNA allows for the rotation of the neutral axis, which the rule's method keeps horizontal.
_NEUTRAL_AXIS_FACTORS = {"collision": 1.1, "grounding": 1.0}
# A user-defined damage counts as a grounding if it reaches no higher than this share of the depth.
_BOTTOM_DAMAGE = 0.2

_SINGLE_SIDE = FindingType(
    "single-side-assumed",
    WARNING,
    "`double_side` is not given",
    "double_side is not given, so a single side was assumed, which has the larger collision "
    "damage.",
)


def _moments(ship: Particulars) -> RuleLoads:
    cw, block = wave_coefficient(ship.length_m, _LOADS, "Cw"), ship.block_coefficient
    size = cw.value * ship.length_m**2 * ship.breadth_m
    fm, fsw = (float(np.interp(ship.position, *shape)) for shape in (WAVE_MOMENT, _STILL_WATER))
    hogging, sagging = 0.19 * size * block, 0.19 * 0.58 * size * (block + 0.7)
    total, at = 0.171 * size * (block + 0.7), f"at x/L = {ship.position:g}"

    def moment(symbol: str, equation: str, numbers: str, value: float) -> CalculationStep:
        return CalculationStep(_LOADS, symbol, equation, numbers, value, "kNm")

    sizes = f"{format_product(cw.value, ship.length_m)}² × {format_number(ship.breadth_m)}"
    full = f"{sizes} × {format_number(block + 0.7)}"
    return {
        "wave_hogging": moment(
            "Mwv hogging", "0.19 fm Cw L² B Cb",
            f"{format_product(0.19, fm)} × {sizes} × {format_number(block)}", fm * hogging,
        ),
        "wave_sagging": moment(
            "Mwv sagging", "0.19 × 0.58 fm Cw L² B (Cb + 0.7)",
            f"{format_product(0.19, 0.58, fm)} × {full}", fm * sagging,
        ),
        "still_water_hogging": moment(
            "Msw hogging", "fsw (M0 − midship Mwv hogging)",
            f"{format_number(fsw)} × ({format_number(total)} − {format_number(hogging)})",
            fsw * (total - hogging),
        ),
        "still_water_sagging": moment(
            "Msw sagging", "0.85 fsw (M0 − midship Mwv sagging)",
            f"{format_product(0.85, fsw)} × ({format_number(total)} − {format_number(sagging)})",
            0.85 * fsw * (total - sagging),
        ),
    }, [
        cw,
        CalculationStep(_LOADS, "fm", f"wave distribution {at}", "", fm),
        CalculationStep(_LOADS, "fsw", f"still-water distribution {at}", "", fsw),
        moment("M0", "0.171 Cw L² B (Cb + 0.7)", f"0.171 × {full}", total),
    ]  # fmt: skip


def _loads(ship: Particulars) -> RuleLoads:
    moments, steps = _moments(ship)
    forces, shear_steps = wave_shear(ship, steps[0])
    return moments | forces, steps + shear_steps


def _criteria(ship: Particulars) -> Iterator[Criterion]:
    empty_hold = ship.alternate_loading and ship.type == "bulk-carrier"

    def intact(condition: str, direction: str, on_wave: dict[str, float]) -> Criterion:
        double_bottom = 1.0
        if direction == "hogging" and condition != FLOODED:
            double_bottom = 1.25 if empty_hold else 1.1
        on_capacity = {"γM": 1.1, "γDB": double_bottom}
        return Criterion(condition, direction, _ULTIMATE, {}, on_wave, on_capacity, (condition,))

    for direction in DIRECTIONS:
        yield intact(SEA, direction, {"γW": 1.2, "fβ": 1.05})
    if ship.type == "tanker":
        yield intact(FULL_LOAD, "sagging", {"γW": 1.3, "fβ": 1.05})
    for direction in DIRECTIONS:
        yield intact(HARBOUR, direction, {"γW": 1.2, "fw": 0.4})
    if ship.type == "bulk-carrier":
        for direction in DIRECTIONS:
            yield intact(FLOODED, direction, {"γW": 1.2, "fw": 0.8})
    for kind, prescribed in (("collision", damage.COLLISION), ("grounding", damage.GROUNDING)):
        yield from _residual_strength(ship, kind, kind, prescribed=prescribed)


def _residual_strength(
    ship: Particulars,
    condition: str,
    kind: str,
    prescribed: PrescribedDamage | None = None,
    case: Damage | None = None,
) -> Iterator[Criterion]:
    """The criteria for a damage of this `kind`, which is "collision" or "grounding"."""
    given = {symbol: getattr(ship.overrides, key) for symbol, (key, _) in _DAMAGED_FACTORS.items()}
    on_still_water, on_wave = (
        {symbol: given[symbol] or default} for symbol, (_, default) in _DAMAGED_FACTORS.items()
    )
    for direction in DIRECTIONS:
        yield Criterion(
            condition,
            direction,
            damage.CLAUSE,
            on_still_water,
            on_wave,
            {"CNA": _NEUTRAL_AXIS_FACTORS[kind]},
            load_conditions=(DAMAGED, SEA),
            unconfirmed=tuple(symbol for symbol, value in given.items() if value is None),
            prescribed_damage=prescribed,
            damage_case=case,
        )


def _damage_criteria(ship: Particulars, case: Damage, top: float) -> Iterator[Criterion]:
    """The rule gives CNA only for a collision and a grounding, so the case counts as either."""
    kind = "grounding" if top <= _BOTTOM_DAMAGE * ship.depth_m else "collision"
    return _residual_strength(ship, f"damage: {case.name}", kind, case=case)


def _why_not_required(ship: Particulars) -> str | None:
    if ship.length_m < _MINIMUM_LENGTH:
        return f"the rule requires ultimate strength checks only for L ≥ {_MINIMUM_LENGTH} m"
    return None


def _add_stress_criteria(ship: Particulars, criteria: ElasticCriteria) -> None:
    # Only the ultimate check asks for the moment in full load, so a short tanker need not give it.
    is_wanted = ship.full_load_sagging_kNm is not None or not _why_not_required(ship)
    add_stress_criteria(ship, criteria, has_full_load=ship.type == "tanker" and is_wanted)


def _minimum_properties(ship: Particulars, division: Division, scantlings: str) -> Iterator[Check]:
    wave = CSR.outside_range(ship) or wave_coefficient(ship.length_m, _LOADS, "Cw")
    minima = Minima(YIELDING, 0.9, YIELDING, 2.7, wave, ship.block_coefficient)
    return minimum_properties(ship, division, scantlings, minima)


def _findings(ship: Particulars) -> Iterator[Finding]:
    for key, default in _DAMAGED_FACTORS.values():
        if (given := getattr(ship.overrides, key)) and given < (minimum := min(default, 1.0)):
            yield LOW_FACTOR(name=key, value=given, limit=minimum, effect="lowers the demand")
    if ship.double_side is None and not ship.overrides.collision_height_m:
        yield _SINGLE_SIDE()


CSR: Rule = Rule(
    name="csr",
    title="Common Structural Rules",
    ship_types=("tanker", "bulk-carrier"),
    method=Method(curve="csr", scantlings="net50", fixed_axis=True),
    corrosion_table=CsrCorrosion,
    ranges=lambda ship: {"L": (ship.length_m, 90, 500)},
    loads=_loads,
    criteria=_criteria,
    omitted=lambda ship: ("buckling", "the correction of shear at transverse bulkheads"),
    greatest_waves=WAVE_MOMENT[0][1:3],
    why_not_required=_why_not_required,
    minimum_length_m=_MINIMUM_LENGTH,
    damage_criteria=_damage_criteria,
    section_checks=_minimum_properties,
    elastic_criteria=_add_stress_criteria,
    findings=_findings,
)
