"""The rules' vertical bending moments, from the main particulars. In m and kNm, as magnitudes."""

import math
from dataclasses import dataclass, field

import numpy as np

from hullcollapse.model.ship import Ship
from hullcollapse.remarks.remark import WARNING, Remark, Topic
from hullcollapse.rules.working import Step, figure, product

CSR_LOADS, S11A = "CSR Pt 1 Ch 4 Sec 4", "UR S11A"
MOMENTS = ("wave_hogging", "wave_sagging", "still_water_hogging", "still_water_sagging")
# Each is x/L, then the share of the midship moment there.
_WAVE = (0, 0.4, 0.65, 1), (0, 1, 1, 0)
_STILL_WATER = (0, 0.1, 0.3, 0.7, 0.9, 1), (0, 0.15, 1, 1, 0.15, 0)
_S11A_WAVE = {
    "hogging": ((0, 0.1, 0.35, 0.55, 0.8, 1), (0, 0.15, 1, 1, 0.25, 0)),
    "sagging": ((0, 0.35, 0.6, 1), (0, 1, 1, 0)),
}

_LOWERED = Topic(
    "load-below-rule",
    WARNING,
    "the moment `name`, kNm, is below the rule's; a note if the file chose a rule for another type",
    "{name} = {own} was used, although it is below the rule's {rule}.",
)


@dataclass(frozen=True)
class Loads:
    """The design moments at the section. None where neither the rule nor the user gives one."""

    wave_hogging_kNm: float | None
    wave_sagging_kNm: float | None
    still_water_hogging_kNm: float | None
    still_water_sagging_kNm: float | None
    working: tuple[Step, ...] = field(repr=False)


def outside_range(ship: Ship, rule: str) -> str | None:
    """Why the rule's formulas do not hold for this ship, if so."""
    limits = {"L": (ship.length_m, 90.0, 500.0)}
    if rule == "s11a":
        limits["L/B"] = (ship.length_m / ship.breadth_m, 5, 9)
        limits["B/T"] = (ship.breadth_m / ship.draught_m, 2, 6)
        limits["Cb"] = (ship.block_coefficient, 0.55, 0.9)
    causes = [
        f"{name} = {value:.4g} is outside the rule's range of {low:g} to {high:g}"
        for name, (value, low, high) in limits.items()
        if not low <= value <= high
    ]
    return "; ".join(causes) or None


def wave_coefficient(length: float) -> Step:
    if length < 300:
        equation, value = "10.75 − ((300 − L)/100)^1.5", 10.75 - ((300 - length) / 100) ** 1.5
    elif length <= 350:
        return Step(CSR_LOADS, "Cw", "10.75 for L from 300 to 350 m", "", 10.75)
    else:
        equation, value = "10.75 − ((L − 350)/150)^1.5", 10.75 - ((length - 350) / 150) ** 1.5
    return Step(CSR_LOADS, "Cw", equation, equation.replace("L", figure(length)), value)


def _csr(ship: Ship) -> tuple[dict[str, Step], list[Step]]:
    cw, block = wave_coefficient(ship.length_m), ship.block_coefficient
    size = cw.value * ship.length_m**2 * ship.breadth_m
    fm, fsw = (float(np.interp(ship.position, *shape)) for shape in (_WAVE, _STILL_WATER))
    hogging, sagging = 0.19 * size * block, 0.19 * 0.58 * size * (block + 0.7)
    total, at = 0.171 * size * (block + 0.7), f"at x/L = {ship.position:g}"

    def moment(symbol: str, equation: str, numbers: str, value: float) -> Step:
        return Step(CSR_LOADS, symbol, equation, numbers, value, "kNm")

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
        Step(CSR_LOADS, "fm", f"wave distribution {at}", "", fm),
        Step(CSR_LOADS, "fsw", f"still-water distribution {at}", "", fsw),
        moment("M0", "0.171 Cw L² B (Cb + 0.7)", f"0.171 × {full}", total),
    ]  # fmt: skip


def _s11a(ship: Ship) -> tuple[dict[str, Step], list[Step]]:
    length, block, plane = ship.length_m, ship.block_coefficient, ship.waterplane_coefficient
    if plane is None:
        return {}, []
    reference = 315 * plane**-1.3
    root = math.sqrt(length / reference)
    if root <= 1:
        equation, c = "1 − 1.50 (1 − √(L/Lref))^2.2", 1 - 1.5 * (1 - root) ** 2.2
    else:
        equation, c = "1 − 0.45 (√(L/Lref) − 1)^1.7", 1 - 0.45 * (root - 1) ** 1.7
    steps = [
        Step(S11A, "Lref", "315 CW^−1.3", f"315 × {figure(plane)}^−1.3", reference, "m"),
        Step(S11A, "C", equation, equation.replace("√(L/Lref)", figure(root)), c),
    ]
    nonlinear = {
        "hogging": (
            "min(1.1, 0.3 (Cb/CW) √T)",
            f"min(1.1, 0.3 × ({block:g}/{plane:g}) × √{ship.draught_m:g})",
            min(1.1, 0.3 * block / plane * math.sqrt(ship.draught_m)),
        )
    }
    if ship.bow_flare is not None:
        nonlinear["sagging"] = (
            "max(1, 4.5 (1 + 0.2 fBow)/(CW √Cb L^0.3))",
            f"max(1, 4.5 × (1 + 0.2 × {ship.bow_flare:g})"
            f"/({plane:g} × √{block:g} × {length:g}^0.3))",
            max(1.0, 4.5 * (1 + 0.2 * ship.bow_flare) / (plane * math.sqrt(block) * length**0.3)),
        )
    moments = {}
    for direction, (equation, numbers, factor) in nonlinear.items():
        own = getattr(ship.overrides, f"{direction}_distribution")
        share = own or float(np.interp(ship.position, *_S11A_WAVE[direction]))
        unconfirmed = own is None and share < 1
        source = "given" if own else f"distribution at x/L = {ship.position:g}"
        steps += [
            Step(S11A, f"fNL {direction}", equation, numbers, factor),
            Step(S11A, f"fM {direction}", source, "", share, unconfirmed=unconfirmed),
        ]
        slender = (ship.breadth_m / length) ** 0.8
        moments[f"wave_{direction}"] = Step(
            S11A,
            f"Mwv {direction}",
            "1.5 × 0.85 L³ C CW (B/L)^0.8 fNL fM",
            f"1.5 × 0.85 × {length:g}³ × {product(c, plane, slender, factor, share)}",
            1.5 * 0.85 * length**3 * c * plane * slender * factor * share,
            "kNm",
            unconfirmed,
        )
    return moments, steps


def design_loads(ship: Ship, rule: str) -> tuple[Loads, list[Remark]]:
    """The rule's moments, or the user's in their place; and warnings."""
    moments, steps = (
        ({}, []) if outside_range(ship, rule) else (_csr if rule == "csr" else _s11a)(ship)
    )
    warnings = []
    for name in MOMENTS:
        own = getattr(ship, f"{name}_kNm")
        if own is None:
            continue
        if name in moments and own < 0.999 * moments[name].value:
            least = moments[name].value
            warnings.append(
                _LOWERED(
                    name=f"{name}_kNm", value=own, limit=least, own=figure(own), rule=figure(least)
                )
            )
        symbol = f"{'Mwv' if name.startswith('wave') else 'Msw'} {name[-7:]}"
        moments[name] = Step("[ship]", symbol, "given", "", own, "kNm")
    values = {f"{name}_kNm": moments[name].value if name in moments else None for name in MOMENTS}
    working = (*steps, *(moments[name] for name in MOMENTS if name in moments))
    return Loads(**values, working=working), warnings
