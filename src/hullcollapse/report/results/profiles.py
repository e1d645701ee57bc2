"""Show how the text of each stiffener profile was read."""

from collections.abc import Iterable
from typing import Any

from hullcollapse.model.profile import BULB, CHANNEL, EVERY_SHAPE, ROUND, SQUARE, figures
from hullcollapse.model.spellings.profiles import understand
from hullcollapse.report.results.table import Fixed, Table

TITLE = "Profiles"
_SHAPES = ("flat bar", "tee", "angle", "bulb flat", "channel", "round bar", "square bar")
_NOTES = {
    (BULB,): "A bulb flat is modelled as the equivalent angle of the class rules.",
    (CHANNEL,): "A channel buckles as an angle. Its flange on the plating adds only area.",
    (ROUND, SQUARE): "A solid bar adds only area, and buckles with the plating under it.",
}


def profile_table(texts: Iterable[str]) -> Table:
    """Tabulate the shape, sizes and area of each profile."""
    found = {text: understand(text) for text in texts}
    rows = [
        [
            text,
            _SHAPES[(profile := reading.profile).shape],
            reading.plain,
            None if profile.solid else _plate(profile.web_height, profile.web_thickness),
            _plate(profile.flange_width, profile.flange_thickness)
            if profile.flange_width
            else None,
            Fixed(profile.area, 0),
        ]
        for text, reading in found.items()
    ]
    note = "The web height excludes the flange."
    shapes = {reading.profile.shape for reading in found.values()}
    note += "".join(f" {more}" for noted, more in _NOTES.items() if shapes.intersection(noted))
    headings = ["As written", "Type", "Read as", "Web, mm", "Flange, mm", "Area, mm²"]
    return Table(TITLE, headings, rows, note)


def profile_facts(texts: Iterable[str]) -> list[dict[str, Any]]:
    """Return the shape and sizes of each profile, for JSON."""
    return [
        {"written": text, "read_as": (reading := understand(text)).plain}
        | {"shape": EVERY_SHAPE[reading.profile.shape]}
        | {f"{name}_mm": size for name, size in vars(reading.profile).items() if name != "shape"}
        for text in texts
    ]


def _plate(width: float, thickness: float) -> str:
    return f"{figures(width, 2)}×{figures(thickness, 2)}"
