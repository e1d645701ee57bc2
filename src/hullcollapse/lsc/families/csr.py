"""The `csr` curves: Common Structural Rules, Pt 1 Ch 5 App 2."""

from functools import partial

from hullcollapse.lsc.family import CurveFamily
from hullcollapse.lsc.recipes.effective_width import rule_panels, rule_plates
from hullcollapse.lsc.recipes.recipe import Recipe

PANELS = Recipe(
    "the lowest of beam-column, torsional and web buckling", partial(rule_panels, rule="csr")
)
PLATES = Recipe("Frankland's effective width at β√ε", partial(rule_plates, rule="csr"))
CSR = CurveFamily("csr", "CSR Pt 1 Ch 5 App 2", PANELS, PLATES, listing_order=2)
