"""How each profile was understood."""

from collections.abc import Iterable
from typing import Any

from hullcollapse.model.profile import BULB, CHANNEL, EVERY_SHAPE, ROUND, SQUARE, figures
from hullcollapse.model.spellings.profiles import understand
from hullcollapse.report.results.table import Fixed, Table

TITLE = "Profiles"
_SHAPES = ("flat bar", "tee", "angle", "bulb flat", "channel", "round bar", "square bar")
_NOTES = {
    (BULB,): "A bulb flat counts as the rules' equivalent angle.",
    (CHANNEL,): "A channel buckles as an angle; its other flange lies on the plating, as area.",
    (ROUND, SQUARE): "A solid bar is area only, and buckles with what it stands on.",
}


def profile_table(texts: Iterable[str]) -> Table:
    found = {text: understand(text) for text in texts}
    rows = [
        [
            text,
            _SHAPES[(p := one.profile).shape],
            one.plain,
            None if p.solid else _plate(p.web_height, p.web_thickness),
            _plate(p.flange_width, p.flange_thickness) if p.flange_width else None,
            Fixed(p.area, 0),
        ]
        for text, one in found.items()
    ]
    note = "A web's height is clear of its flange."
    shapes = {one.profile.shape for one in found.values()}
    note += "".join(f" {more}" for own, more in _NOTES.items() if shapes.intersection(own))
    headings = ["As written", "Type", "Read as", "Web, mm", "Flange, mm", "Area, mm²"]
    return Table(TITLE, headings, rows, note)


def profile_facts(texts: Iterable[str]) -> list[dict[str, Any]]:
    return [
        {"written": text, "read_as": (one := understand(text)).plain}
        | {"shape": EVERY_SHAPE[one.profile.shape]}
        | {f"{name}_mm": size for name, size in vars(one.profile).items() if name != "shape"}
        for text in texts
    ]


def _plate(width: float, thickness: float) -> str:
    return f"{figures(width, 2)}×{figures(thickness, 2)}"
