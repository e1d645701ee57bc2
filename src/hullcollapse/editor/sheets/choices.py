"""The values that a cell offers where the schema does not list any."""

from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.editor.sheets.sheets import panel_labels
from hullcollapse.lsc.registry import FORMULA_KINDS, formulas
from hullcollapse.model.method import DEFLECTION_LEVELS, RESIDUAL_LEVELS
from hullcollapse.model.spellings.alloys import ALLOY_NAMES

_GRADES = ("A", "AH32", "AH36", "AH40", "EH47")


def choices(keys: Keys) -> dict[str, list[str]]:
    """The offered values, by the key of the column."""
    panels = keys.get("panels", ())
    materials = list(dict.fromkeys([*keys.get("materials", ()), *_GRADES, *ALLOY_NAMES]))
    groups = (group for panel in panels for group in panel.get("stiffeners", ()))
    return {
        "panel": panel_labels(keys),
        "damage": [text_of(case["name"]) for case in keys.get("damage", ()) if "name" in case],
        "profile": sorted({text_of(group["profile"]) for group in groups if "profile" in group}),
        **dict.fromkeys(("material", "doubler material", "stiffener_material"), materials),
        **{
            key: [formula.name for formula in formulas(kind)] for key, kind in FORMULA_KINDS.items()
        },
        "alloy": list(ALLOY_NAMES),
        "residual_stress": list(RESIDUAL_LEVELS),
        "initial_deflection": list(DEFLECTION_LEVELS),
    }
