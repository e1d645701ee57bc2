"""Published formulas for welded aluminium. Neither has been checked against its source.

Each docstring is copied whole into a cell of the manual's table, so keep it to one line.
"""

import numpy as np

from hullcollapse.lsc.formulas.formula import PANEL, PLATE, built_in
from hullcollapse.lsc.formulas.plate_formulas import OUTSTAND
from hullcollapse.model.material import ALUMINIUM_MODULUS
from hullcollapse.utilities.arrays import Floats, Mask

_UNCONFIRMED = "its coefficients are unconfirmed: they were not checked against the {}"
# The limit of x, C1 and C2, for a plate with both edges held and then for an outstand. The rows are
# class A unwelded; class A welded or class B unwelded; and class B welded.
_EUROCODE_9 = np.array(
    [
        [(22, 32, 220), (18, 29, 198), (15, 25, 150)],
        [(6, 10, 24), (5, 9, 20), (4, 8, 16)],
    ]
)


@built_in(
    PANEL,
    "paik-duran-2004",
    "Paik and Duran 2004",
    note="fitted to 5383-H116; β and λ use the proof stresses averaged over the zones",
    caution=_UNCONFIRMED.format("paper"),
    for_alloys=True,
)
def paik_duran_2004(beta: Floats, lam: Floats) -> Floats:
    """(1.038 + 1.099λ² + 0.093β² − 0.047λ²β² + 1.648λ⁴)^−½"""
    bracket = 1.038 + 1.099 * lam**2 + 0.093 * beta**2 - 0.047 * (lam * beta) ** 2 + 1.648 * lam**4
    return np.where(bracket > 0, bracket, np.nan) ** -0.5


@built_in(
    PLATE,
    "eurocode-9",
    "the effective thickness of Eurocode 9",
    note="an exponent of 20 or more counts as class A; a zone carries at most its welded strength",
    caution=_UNCONFIRMED.format("standard"),
    for_alloys=True,
)
def eurocode_9(
    beta: Floats,
    heat_treated: Mask | bool = True,
    welded: Mask | bool = True,
    outstand: Mask | bool = False,
    zone_share: Floats | float = 0.0,
    softening: Floats | float = 0.0,
) -> Floats:
    """C1/x − C2/x² of the unwelded proof stress, with x = (b/t) √(σY/250)"""
    x = beta / np.where(outstand, OUTSTAND, 1) * np.sqrt(ALUMINIUM_MODULUS / 250)
    row = np.where(heat_treated, 0, 1) + np.where(welded, 1, 0)
    limit, first, second = np.moveaxis(_EUROCODE_9[np.where(outstand, 1, 0), row], -1, 0)
    rho = np.where(x > limit, np.minimum(first / x - second / x**2, 1), 1)
    carried = rho * (1 - zone_share) + np.minimum(rho, 1 - softening) * zone_share
    # The result is a ratio to the mean proof stress, like that of every formula.
    return np.asarray(carried / (1 - softening * zone_share))
