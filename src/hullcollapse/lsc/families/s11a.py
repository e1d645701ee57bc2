"""The `s11a` curves for container ships: UR S11A, Annex 3."""

from functools import partial

from hullcollapse.lsc.families import csr
from hullcollapse.lsc.family import CurveFamily
from hullcollapse.lsc.recipes.effective_width import rule_panels, rule_plates
from hullcollapse.lsc.recipes.recipe import Recipe

S11A = CurveFamily(
    "s11a",
    "UR S11A Annex 3",
    Recipe(
        "as csr, with a different torsional buckling stress",
        partial(rule_panels, edition="s11a", rule="s11a"),
    ),
    Recipe(csr.PLATES.about, partial(rule_plates, rule="s11a")),
    listing_order=3,
)
