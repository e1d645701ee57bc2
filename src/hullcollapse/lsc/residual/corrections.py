"""Correct load-shortening curves for residual stress, by the models of Li, Kim and Benson 2021b.

For a compressive residual stress r, as a ratio to yield:

- The edge function (the paper's Figure 3) multiplies the stress by Φr(ε)/min(ε, 1). Φr equals ε
  up to 1 − r, and then rises linearly to 1 at the compressive yield strain.
- The finite element models scale both strain and stress by 1 − the loss in `fe_losses`.
- The calibrated edge function uses the compressive yield strain that matches the `fe-plate` loss.
"""

import numpy as np

from hullcollapse.elements.row_findings import Measure, RowFindings
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, FindingType
from hullcollapse.lsc.points import Table, refined
from hullcollapse.lsc.residual import fe_losses
from hullcollapse.lsc.settings import RESIDUAL_MODELS, Settings
from hullcollapse.utilities.arrays import Floats, Mask

EDGE, FE_PLATE, FE_PLATE_AND_WEB, CALIBRATED = range(len(RESIDUAL_MODELS))
# The range of the calibrated compressive yield strain ÷ yield strain.
CALIBRATION_LIMITS = (1.0, 2.5)

_OFF_TABLE = FindingType(
    "off-residual-table",
    BY_SHARE,
    "a panel is outside the table of finite element losses from residual stress",
    "The table of finite element losses from residual stress covers β 1–4 and λ 0.2–1.2; the "
    "nearest value in the table was used for {elements}.",
    f'{EITHER_WAY}: compare it with `residual_model = "edge-function"`.',
)
_UNSUITABLE = FindingType(
    "edge-function-unfit",
    BY_SHARE,
    "a panel is too slender for the edge function",
    "The edge function for residual stress is unsuitable for β above 1.9 with λ above 0.6, as in "
    "{elements}.",
    f'{EITHER_WAY}: try `residual_model = "fe-plate"`.',
)
_AT_LIMIT = FindingType(
    "calibration-at-limit",
    BY_SHARE,
    "the calibrated edge function cannot match the finite element loss",
    "Even at its limit of {limit} times yield strain, the calibrated edge function gives less than "
    "the finite element loss of strength for {elements}.",
    'The result may be too high: try `residual_model = "fe-plate"`.',
)
_NO_LOSS = FindingType(
    "edge-function-idle",
    BY_SHARE,
    "the edge function does not lower the peak of a curve",
    "The edge function does not reduce the strength of {elements}. It acts only between a strain "
    "near yield and the compressive yield strain, and the peak stress lies outside that range.",
    'The result may be too high: try `residual_model = "fe-plate"`.',
)


def corrected(
    table: Table,
    level: Floats,
    settings: Settings,
    slenderness: tuple[Floats, Floats],
    flat_topped: Mask,
    row_findings: RowFindings,
) -> Table:
    """Return the curves with residual stress. `level` is the residual stress ÷ yield stress.

    `slenderness` is (β, λ). λ is NaN for a plate element, which always uses the edge function. For
    a `flat_topped` curve, the strains of the edge function are scaled by the peak stress, because
    the peak might otherwise not be reduced. That scaling is our extension.
    """
    beta, lam = slenderness
    model = np.where(np.isnan(lam), EDGE, settings.residual_model)
    scale = np.where(flat_topped, table[1].max(axis=1), 1.0)
    yield_strain, retained = settings.compressive_yield_strain, np.ones(len(level))
    for fe_model, losses in (
        (FE_PLATE, fe_losses.PLATE),
        (FE_PLATE_AND_WEB, fe_losses.PLATE_AND_WEB),
    ):
        rows = (model == fe_model) | ((model == CALIBRATED) & (fe_model == FE_PLATE))
        if rows.any():
            retained[rows] = 1 - fe_losses.reduction(losses, beta[rows], lam[rows], level[rows])
    row_findings.add(
        _OFF_TABLE(),
        (model != EDGE) & fe_losses.off_table(beta, lam),
        Measure("beta", beta, *fe_losses.BETAS[[0, -1]]),
        Measure("lam", lam, *fe_losses.LAMBDAS[[0, -1]]),
    )
    by_edge, rows = (model == EDGE) | (model == CALIBRATED), model == CALIBRATED
    unsuitable = by_edge & (beta > 1.9) & (lam > 0.6)
    row_findings.add(
        _UNSUITABLE(), unsuitable, Measure("beta", beta, 0, 1.9), Measure("lam", lam, 0, 0.6)
    )
    if rows.any():
        required = _calibrate(
            (table[0][rows], table[1][rows]), level[rows], scale[rows], retained[rows]
        )
        limit = CALIBRATION_LIMITS[1]
        row_findings.within(rows).add(_AT_LIMIT(limit=limit), required > limit)
        yield_strain = yield_strain.copy()
        yield_strain[rows] = np.clip(required, *CALIBRATION_LIMITS)
    original_peak = table[1].max(axis=1)
    if by_edge.any():
        table = _edge_function(table, np.where(by_edge, level, 0), scale, yield_strain)
    retained = np.where(by_edge, 1.0, retained)[:, None]
    strain, stress = table[0] * retained, table[1] * retained
    row_findings.add(_NO_LOSS(), (level > 0) & (stress.max(axis=1) >= original_peak - 1e-9))
    return strain, stress


def _edge_strains(level: Floats, scale: Floats, yield_strain: Floats) -> Floats:
    """Return the strains at the edge function's kinks, and enough between to follow the curve."""
    before, after = np.linspace(1 - level, 1, 3, endpoint=False), np.linspace(1, yield_strain, 9)
    return np.asarray((np.concatenate([before, after]) * scale).T)


def _edge_function(table: Table, level: Floats, scale: Floats, yield_strain: Floats) -> Table:
    """Multiply each curve by Φr(x)/min(x, 1), where x = ε/`scale`."""
    strain, stress = refined(table, _edge_strains(level, scale, yield_strain))
    x, start = strain / scale[:, None], 1 - level[:, None]
    slope = (level / np.maximum(yield_strain - 1 + level, 1e-12))[:, None]
    x = np.maximum(x, start)
    return strain, stress * np.minimum(start + slope * (x - start), 1) / np.minimum(x, 1)


def _calibrate(table: Table, level: Floats, scale: Floats, retained: Floats) -> Floats:
    """Return the lowest compressive yield strain that keeps a curve below `retained` × its peak."""
    strain, stress = refined(
        table, _edge_strains(level, scale, np.full_like(level, CALIBRATION_LIMITS[1]))
    )
    x, start = strain / scale[:, None], 1 - level[:, None]
    target = retained[:, None] * stress.max(axis=1, keepdims=True)
    allowed_rise = np.minimum(x, 1) * target / np.maximum(stress, 1e-12) - start
    required = np.where(
        allowed_rise > 0,
        start + (1 - start) * (x - start) / np.maximum(allowed_rise, 1e-12),
        np.inf,
    )
    above = stress > target
    # The curve is unchanged beyond the compressive yield strain, so it must have fallen to the
    # target by then.
    falls = above[:, :-1] & ~above[:, 1:]
    share = (stress - target)[:, :-1] / np.where(falls, -np.diff(stress), np.inf)
    crossing = np.where(falls, x[:, :-1] + share * np.diff(x), 0).max(axis=1)
    return np.asarray(np.maximum(np.where(above, required, 0).max(axis=1), crossing))
