"""How each profile was understood."""

from collections.abc import Iterable
from typing import Any

from hullcollapse.model.profile import BULB, FLAT_BAR, SHAPES, figures
from hullcollapse.model.spellings.profiles import understand
from hullcollapse.report.results.table import Fixed, Table

TITLE = "Profiles"
_SHAPES = ("flat bar", "tee", "angle", "bulb flat")


def profile_table(texts: Iterable[str]) -> Table:
    found = {text: understand(text) for text in texts}
    rows = [
        [
            text,
            _SHAPES[(p := one.profile).shape],
            one.plain,
            _plate(p.web_height, p.web_thickness),
            None if p.shape == FLAT_BAR else _plate(p.flange_width, p.flange_thickness),
            Fixed(p.area, 0),
        ]
        for text, one in found.items()
    ]
    note = "A web's height is clear of its flange."
    if any(one.profile.shape == BULB for one in found.values()):
        note += " A bulb flat counts as the rules' equivalent angle."
    headings = ["As written", "Type", "Read as", "Web, mm", "Flange, mm", "Area, mm²"]
    return Table(TITLE, headings, rows, note)


def profile_facts(texts: Iterable[str]) -> list[dict[str, Any]]:
    return [
        {"written": text, "read_as": (one := understand(text)).plain}
        | {"shape": SHAPES[one.profile.shape]}
        | {f"{name}_mm": size for name, size in vars(one.profile).items() if name != "shape"}
        for text in texts
    ]


def _plate(width: float, thickness: float) -> str:
    return f"{figures(width, 2)}×{figures(thickness, 2)}"
