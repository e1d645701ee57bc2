"""Published formulas for a stiffened panel's ultimate stress ÷ its equivalent yield stress.

`panel_strength` caps each formula at 1 and at the Euler stress 1/λ². Each docstring is copied whole
into a cell of the manual's table, so keep it to one line and put other details in comments.
"""

from typing import Any

import numpy as np

from hullcollapse.lsc.formulas import chart as charts
from hullcollapse.lsc.formulas import kim_refined as refined
from hullcollapse.lsc.formulas.formula import PANEL, built_in
from hullcollapse.utilities.arrays import Floats


@built_in(
    PANEL,
    "euler",
    "Euler's column",
    note="no plate buckling, no imperfection",
    only_for_comparison=True,
)
def euler(lam: Floats) -> Floats:
    """1/λ²"""
    return 1 / lam**2


@built_in(
    PANEL,
    "johnson-ostenfeld",
    "Johnson and Ostenfeld's column",
    note="no plate buckling",
    only_for_comparison=True,
)
def johnson_ostenfeld(lam: Floats) -> Floats:
    """1 − λ²/4 for λ² < 2, else 1/λ²"""
    return np.where(lam**2 < 2, 1 - lam**2 / 4, 1 / lam**2)


@built_in(
    PANEL,
    "perry-robertson",
    "Perry and Robertson's column",
    note="no plate buckling",
    only_for_comparison=True,
)
def perry_robertson(
    lam: Floats, span: Floats, face_distance: Floats, gyration_radius: Floats
) -> Floats:
    """k − √(k² − 1/λ²), k = (1 + (1 + η)/λ²)/2, η = 0.0015 a zc/r²"""
    # 0.0015 a is the initial bow, and zc is `face_distance`.
    eta = 0.0015 * span * face_distance / gyration_radius**2
    k = (1 + (1 + eta) / lam**2) / 2
    # This form equals k − √(k² − 1/λ²), but does not lose precision for a stocky column.
    return np.asarray(1 / (lam**2 * (k + np.sqrt(k**2 - 1 / lam**2))))


@built_in(PANEL, "lin-1985", "Lin 1985", fitted_to_tests=True)
def lin_1985(beta: Floats, lam: Floats) -> Floats:
    """(0.960 + 0.765λ² + 0.176β² + 0.131λ²β² + 1.046λ⁴)^−½"""
    bracket = 0.960 + 0.765 * lam**2 + 0.176 * beta**2 + 0.131 * (lam * beta) ** 2 + 1.046 * lam**4
    return bracket**-0.5


@built_in(PANEL, "paik-thayamballi-1997", "Paik and Thayamballi 1997", fitted_to_tests=True)
def paik_thayamballi_1997(beta: Floats, lam: Floats) -> Floats:
    """(0.995 + 0.936λ² + 0.170β² + 0.188λ²β² − 0.067λ⁴)^−½, or 1/λ² where that is not real"""
    # Some papers misprint 0.995 as 0.095, or 0.170 as 0.176: see docs/validation.md.
    bracket = 0.995 + 0.936 * lam**2 + 0.170 * beta**2 + 0.188 * (lam * beta) ** 2 - 0.067 * lam**4
    return np.where(bracket > 0, bracket, lam**4) ** -0.5


@built_in(PANEL, "zhang-khan-2009", "Zhang and Khan 2009", ranges={"lam": (0, 2**0.5)})
def zhang_khan_2009(beta: Floats, lam: Floats) -> Floats:
    """max(β, 1)^−0.28 (1 + λ^3.2)^−½"""
    # As quoted by Li, Kim and Benson 2021a, Eq. 2.
    return np.asarray(np.maximum(beta, 1) ** -0.28 / np.sqrt(1 + lam**3.2))


@built_in(PANEL, "kim-2017", "Kim et al. 2017")
def kim_2017(beta: Floats, lam: Floats) -> Floats:
    """1/(0.8884 + exp λ²) + 1/(0.4121 + exp √β)"""
    # As quoted by Li, Kim and Benson 2021a, Eq. 3.
    return np.asarray(1 / (0.8884 + np.exp(lam**2)) + 1 / (0.4121 + np.exp(np.sqrt(beta))))


@built_in(
    PANEL,
    "xu-2018",
    "Xu et al. 2018",
    profiles=("flat-bar",),
    ranges={"beta": (0.72, 3.42), "lam": (0.15, 1.6)},
    condition="a positive polynomial",
    note="the range is our choice, not the paper's",
)
def xu_2018(beta: Floats, lam: Floats) -> Floats:
    """A polynomial of eleven terms in β and λ, to the power −½"""
    product = lam * beta
    column = 1.127 - 4.915 * lam + 10.075 * lam**2 - 7.089 * lam**3 + 1.564 * lam**4
    plate = 0.49 * beta - 0.109 * beta**2 + 0.04 * beta**3
    bracket = column + plate + 0.773 * product - 0.14 * product**2 + 0.01 * product**3
    return np.where(bracket > 0, bracket, np.nan) ** -0.5


@built_in(
    PANEL,
    "kim-refined",
    "Kim et al. 2020 (flat bars) and 2019 (tees)",
    condition=refined.CONDITION,
    unfitted_profiles=("angle", "bulb"),
    note="three misprints corrected; the fit for tees is also used for angles and bulbs",
)
def kim_refined(
    beta: Floats,
    lam: Floats,
    spacing: Floats,
    thickness: Floats,
    web_height: Floats,
    web_thickness: Floats,
    flange_width: Floats,
    flange_thickness: Floats,
) -> Floats:
    """A quadratic in √λ, 1/β, h = hw/tw and q = √(t b³/(hw tw³ + tf bf³))"""
    sizes = (spacing, thickness, web_height, web_thickness, flange_width, flange_thickness)
    return refined.strength(refined.variables(beta, lam, *sizes), flange_width == 0)


@built_in(PANEL, "chart", "a user-defined design chart", condition="a point within the chart")
def chart(beta: Floats, lam: Floats, chart: Any) -> Floats:
    """Linear interpolation in your table of β, λ and strength"""
    return np.asarray(charts.interpolator(chart)(np.stack([beta, lam], axis=-1)))
