"""Welding residual stress as a correction of finished curves (Li, Kim and Benson 2021)."""

import numpy as np

from hullcollapse.arrays import Floats, Mask
from hullcollapse.elements.elements import STIFFENED, Elements
from hullcollapse.elements.flags import Flags
from hullcollapse.errors import InputError
from hullcollapse.lsc import residual_data
from hullcollapse.lsc.settings import RESIDUAL_MODELS, Settings
from hullcollapse.lsc.tables import Table, refined
from hullcollapse.model.method import HIGHEST_RESIDUAL_STRESS
from hullcollapse.remarks import EITHER_WAY

EDGE, FE_PLATE, FE_PLATE_AND_WEB, CALIBRATED = range(len(RESIDUAL_MODELS))
CALIBRATION_LIMITS = (1.0, 2.5)


def residual_level(e: Elements, settings: Settings, beta: Floats, flags: Flags) -> Floats:
    """Compressive residual stress ÷ yield, from the width of the tension block where not given."""
    from_weld = np.isnan(settings.residual_stress)
    if not from_weld.any():
        return settings.residual_stress
    stiffened = e.kind == STIFFENED
    # A plate element is welded to its neighbours, taken to be as thick as itself.
    web = np.where(stiffened, e.web_thickness, e.thickness)
    breadth = e.spacing
    yao = web / 2 + 0.26 * settings.heat_input / (web + 2 * e.thickness)
    yi = np.polyval([-0.6212, 5.9145, -3.3894], beta) * settings.weld_leg
    yi += np.polyval([1.9505, -16.234, 18.711], beta)
    block = np.where(np.isnan(yao), yi, yao)
    flags.add(
        "Yi's fit gives no tension block for {elements}, so no residual stress.",
        block <= 0,
        "The result may be too high: give --residual-stress instead.",
    )
    widest = breadth / 2 * HIGHEST_RESIDUAL_STRESS / (1 + HIGHEST_RESIDUAL_STRESS)
    flags.add(
        f"The weld gives {{elements}} a residual stress above {HIGHEST_RESIDUAL_STRESS} of yield; "
        "that level was used.",
        block > widest,
        "The result may be too high: check heat_input or weld_leg.",
    )
    if np.all(block > widest):
        raise InputError(
            "the weld's tension block takes up most of the plating; "
            "give heat_input in J/mm and weld_leg in mm"
        )
    block = np.clip(block, 0, widest)
    return np.where(from_weld, 2 * block / (breadth - 2 * block), settings.residual_stress)


def corrected(
    table: Table,
    level: Floats,
    settings: Settings,
    slenderness: tuple[Floats, Floats],
    flat_topped: Mask,
    flags: Flags,
) -> Table:
    """The curves with residual stress. λ is NaN for a plate element, which takes the edge function.

    On a `flat_topped` curve the edge function is scaled to the peak, or it would take nothing.
    """
    beta, lam = slenderness
    model = np.where(np.isnan(lam), EDGE, settings.residual_model)
    scale = np.where(flat_topped, table[1].max(axis=1), 1.0)
    end, keep = settings.compressive_yield_strain, np.ones(len(level))
    for own, data in (
        (FE_PLATE, residual_data.PLATE),
        (FE_PLATE_AND_WEB, residual_data.PLATE_AND_WEB),
    ):
        rows = (model == own) | ((model == CALIBRATED) & (own == FE_PLATE))
        if rows.any():
            keep[rows] = 1 - residual_data.reduction(data, beta[rows], lam[rows], level[rows])
    flags.add(
        "The finite-element table of residual stress covers β 1–4 and λ 0.2–1.2; "
        "its nearest edge serves {elements}.",
        (model != EDGE) & residual_data.off_table(beta, lam),
        f"{EITHER_WAY}: compare it with --residual-model edge-function.",
    )
    by_edge, rows = (model == EDGE) | (model == CALIBRATED), model == CALIBRATED
    flags.add(
        "The edge function for residual stress is unfit for β above 1.9 with λ above 0.6, "
        "as in {elements}.",
        by_edge & (beta > 1.9) & (lam > 0.6),
        f"{EITHER_WAY}: try --residual-model fe-plate.",
    )
    if rows.any():
        needed = _calibrate((table[0][rows], table[1][rows]), level[rows], scale[rows], keep[rows])
        flags.within(rows).add(
            "The calibrated edge function takes less than the finite-element loss from "
            f"{{elements}}, even at its limit of {CALIBRATION_LIMITS[1]} yield strains.",
            needed > CALIBRATION_LIMITS[1],
            "The result may be too high: try --residual-model fe-plate.",
        )
        end = end.copy()
        end[rows] = np.clip(needed, *CALIBRATION_LIMITS)
    if by_edge.any():
        table = _edge_function(table, np.where(by_edge, level, 0), scale, end)
    keep = np.where(by_edge, 1.0, keep)[:, None]
    return table[0] * keep, table[1] * keep


def _knots(level: Floats, scale: Floats, end: Floats) -> Floats:
    """The edge function's corners, and enough points between them to follow the product."""
    before, after = np.linspace(1 - level, 1, 3, endpoint=False), np.linspace(1, end, 9)
    return np.asarray((np.concatenate([before, after]) * scale).T)


def _edge_function(table: Table, level: Floats, scale: Floats, end: Floats) -> Table:
    strain, stress = refined(table, _knots(level, scale, end))
    x, start = strain / scale[:, None], 1 - level[:, None]
    slope = (level / np.maximum(end - 1 + level, 1e-12))[:, None]
    x = np.maximum(x, start)
    return strain, stress * np.minimum(start + slope * (x - start), 1) / np.minimum(x, 1)


def _calibrate(table: Table, level: Floats, scale: Floats, keep: Floats) -> Floats:
    """The least compressive yield strain that brings every point down to the reduced peak."""
    strain, stress = refined(
        table, _knots(level, scale, np.full_like(level, CALIBRATION_LIMITS[1]))
    )
    x, start = strain / scale[:, None], 1 - level[:, None]
    target = keep[:, None] * stress.max(axis=1, keepdims=True)
    room = np.minimum(x, 1) * target / np.maximum(stress, 1e-12) - start
    needed = np.where(room > 0, start + (1 - start) * (x - start) / np.maximum(room, 1e-12), np.inf)
    above = stress > target
    # Beyond that strain the curve is unchanged, so it must have fallen to the target by then.
    falls = above[:, :-1] & ~above[:, 1:]
    share = (stress - target)[:, :-1] / np.where(falls, -np.diff(stress), np.inf)
    crossing = np.where(falls, x[:, :-1] + share * np.diff(x), 0).max(axis=1)
    return np.asarray(np.maximum(np.where(above, needed, 0).max(axis=1), crossing))
