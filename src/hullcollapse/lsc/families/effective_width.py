"""The `effective-width` curves: the CSR curves, with a choice of plate formula."""

from hullcollapse.lsc.family import CurveFamily
from hullcollapse.lsc.recipes.effective_width import rule_panels, rule_plates
from hullcollapse.lsc.recipes.recipe import Recipe

EFFECTIVE_WIDTH = CurveFamily(
    "effective-width",
    "the CSR curves, with a choice of plate formula",
    Recipe(
        "as csr, with the plate formula at β√ε for the plating", rule_panels, ("plate_formula",)
    ),
    Recipe("the plate formula at β√ε", rule_plates, ("plate_formula",)),
    listing_order=4,
)
