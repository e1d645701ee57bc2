"""What each model of residual stress does to a curve."""

import numpy as np

from hullcollapse.elements.row_findings import Measure, RowFindings
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, FindingType
from hullcollapse.lsc.points import Table, refined
from hullcollapse.lsc.residual import fe_losses
from hullcollapse.lsc.settings import RESIDUAL_MODELS, Settings
from hullcollapse.utilities.arrays import Floats, Mask

EDGE, FE_PLATE, FE_PLATE_AND_WEB, CALIBRATED = range(len(RESIDUAL_MODELS))
CALIBRATION_LIMITS = (1.0, 2.5)

_OFF_TABLE = FindingType(
    "off-residual-table",
    BY_SHARE,
    "a panel lies outside the finite-element table of residual stress",
    "The finite-element table of residual stress covers β 1–4 and λ 0.2–1.2; its nearest edge "
    "serves {elements}.",
    f"{EITHER_WAY}: compare it with --residual-model edge-function.",
)
_UNFIT = FindingType(
    "edge-function-unfit",
    BY_SHARE,
    "a panel is too slender for the edge function",
    "The edge function for residual stress is unfit for β above 1.9 with λ above 0.6, as in "
    "{elements}.",
    f"{EITHER_WAY}: try --residual-model fe-plate.",
)
_AT_LIMIT = FindingType(
    "calibration-at-limit",
    BY_SHARE,
    "the calibrated edge function cannot take the whole loss",
    "The calibrated edge function takes less than the finite-element loss from {elements}, even "
    "at its limit of {limit} yield strains.",
    "The result may be too high: try --residual-model fe-plate.",
)
_IDLE = FindingType(
    "edge-function-idle",
    BY_SHARE,
    "the edge function takes no strength from a curve",
    "The edge function takes no strength from {elements}: it acts only on strains from near "
    "yield to the compressive yield strain, and their curves peak elsewhere.",
    "The result may be too high: try --residual-model fe-plate.",
)


def corrected(
    table: Table,
    level: Floats,
    settings: Settings,
    slenderness: tuple[Floats, Floats],
    flat_topped: Mask,
    row_findings: RowFindings,
) -> Table:
    """The curves with residual stress. λ is NaN for a plate element, which takes the edge function.

    On a `flat_topped` curve the edge function is scaled to the peak, or it would take nothing.
    """
    beta, lam = slenderness
    model = np.where(np.isnan(lam), EDGE, settings.residual_model)
    scale = np.where(flat_topped, table[1].max(axis=1), 1.0)
    end, keep = settings.compressive_yield_strain, np.ones(len(level))
    for own, data in (
        (FE_PLATE, fe_losses.PLATE),
        (FE_PLATE_AND_WEB, fe_losses.PLATE_AND_WEB),
    ):
        rows = (model == own) | ((model == CALIBRATED) & (own == FE_PLATE))
        if rows.any():
            keep[rows] = 1 - fe_losses.reduction(data, beta[rows], lam[rows], level[rows])
    row_findings.add(
        _OFF_TABLE(),
        (model != EDGE) & fe_losses.off_table(beta, lam),
        Measure("beta", beta, *fe_losses.BETAS[[0, -1]]),
        Measure("lam", lam, *fe_losses.LAMBDAS[[0, -1]]),
    )
    by_edge, rows = (model == EDGE) | (model == CALIBRATED), model == CALIBRATED
    unfit = by_edge & (beta > 1.9) & (lam > 0.6)
    row_findings.add(_UNFIT(), unfit, Measure("beta", beta, 0, 1.9), Measure("lam", lam, 0, 0.6))
    if rows.any():
        needed = _calibrate((table[0][rows], table[1][rows]), level[rows], scale[rows], keep[rows])
        most = CALIBRATION_LIMITS[1]
        row_findings.within(rows).add(_AT_LIMIT(limit=most), needed > most)
        end = end.copy()
        end[rows] = np.clip(needed, *CALIBRATION_LIMITS)
    before = table[1].max(axis=1)
    if by_edge.any():
        table = _edge_function(table, np.where(by_edge, level, 0), scale, end)
    keep = np.where(by_edge, 1.0, keep)[:, None]
    strain, stress = table[0] * keep, table[1] * keep
    row_findings.add(_IDLE(), (level > 0) & (stress.max(axis=1) >= before - 1e-9))
    return strain, stress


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
