"""The coloured layers of the drawing: plating, stiffeners and compartments."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from hullcollapse.editor.outcome.evaluation import Evaluation
from hullcollapse.editor.outcome.members import DrawnMember, Segment, members
from hullcollapse.editor.outcome.sketch import flat
from hullcollapse.editor.outcome.utilisation import MEMBER_KINDS
from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.editor.sheets.sheets import panel_labels
from hullcollapse.elements.division import Division
from hullcollapse.report.drawing import shapes
from hullcollapse.report.plots import style
from hullcollapse.report.plots.section_plot import COLOURS, TINTS
from hullcollapse.result import Result

Colouring = Literal[
    "thickness",
    "grade",
    "kind",
    "corrosion",
    "hogging",
    "sagging",
    "bending-stress",
    "shear-stress",
    "buckling",
]
# Colours from low to high values. Each contrasts with white, and they also differ in lightness.
_RAMP = ("#3b2a8c", "#1f6fc4", "#13a3a0", "#63b23a", "#e0a800", "#e2621b", "#b3122e")
_MAX_COLOURS = 12
# Limits of the bands in which elements fail, as fractions of the ultimate moment.
_BANDS = (0.7, 0.8, 0.9, 0.95)
_NOT_GIVEN, _STIFFENERS = "not given", "stiffeners"


def _layer(name: str, colour: str, segments: Any) -> Keys:
    return {"name": name, "colour": colour, "segments": flat(segments)}


def _ramp(count: int) -> list[str]:
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in _RAMP])
    places = np.linspace(0, len(_RAMP) - 1, count) if count > 2 else (1, 5)[:count]
    channels = (np.interp(places, range(len(_RAMP)), channel) for channel in stops.T)
    return ["#" + bytes(map(round, rgb)).hex() for rgb in zip(*channels, strict=True)]


def picture(evaluation: Evaluation, colouring: Colouring) -> Keys:
    """The drawing of an evaluation, with its legend, for the chosen colouring."""
    division, result, steel = evaluation.division, evaluation.result, members(evaluation)
    labels, legend = panel_labels(evaluation.keys), ""
    if colouring in ("hogging", "sagging") and result:
        layers = list(_by_failure(result, colouring))
        legend = "Moment at failure, in % of the ultimate moment"
    elif division and colouring == "kind":
        layers = [_layer(name, COLOURS[name], lines) for name, lines in shapes.by_kind(division)]
        legend = "Kind of element"
    elif colouring in ("thickness", "grade", "corrosion"):
        layers = list(_by_scantlings(steel, colouring))
        legend = {"thickness": "Plate thickness, mm", "grade": "Grade or alloy"}.get(
            colouring, "Corrosion addition, mm"
        )
    else:
        # The colours of a utilisation come later, with the rule check, and are drawn over these.
        name = "not checked" if result else "no result yet"
        layers = [_layer(name, style.GREY, [s for lines in steel.values() for s in lines])]
    axis = None
    # Members are checked in the intact section, so a damage has no part in their picture.
    if division and not (division.damage and colouring in MEMBER_KINDS):
        centroid, slope = shapes.neutral_axis(division, division.section.method.fixed_axis)
        axis = {"at": [centroid.real, centroid.imag], "slope": slope}
        if len(division.lost) and not any(layer["name"] == shapes.LOST for layer in layers):
            layers.append(_layer(shapes.LOST, COLOURS[shapes.LOST], shapes.lines(division.lost)))
    return {
        "colouring": colouring,
        "legend": legend,
        "dots": bool(evaluation.keys.get("elements")),
        "layers": layers,
        "members": [
            {"path": member.path, "about": _description(member, labels), "segments": flat(lines)}
            for member, lines in steel.items()
        ],
        "spaces": list(_spaces(division)) if division and colouring not in MEMBER_KINDS else [],
        "axis": axis,
    }


def _description(member: DrawnMember, labels: Sequence[str]) -> str:
    size = member.profile or (f"{member.thickness:g} mm" if member.thickness else "no plating")
    number = int(member.path[1])
    name = labels[number] if member.path[0] == "panels" else f"element {number + 1}"
    addition = "" if member.corrosion is None else f"; corrosion {member.corrosion:g} mm"
    return f"{name}: {size}; {member.grade}{addition}"


def _spaces(division: Division) -> Iterator[Keys]:
    for name, rings in shapes.spaces(division):
        yield {"name": name, "colour": TINTS[name], "rings": list(map(flat, rings))}


def _by_scantlings(steel: dict[DrawnMember, list[Segment]], key: str) -> Iterator[Keys]:
    groups: dict[Any, list[Segment]] = defaultdict(list)
    for member, segments in steel.items():
        groups[None if key == "thickness" and member.profile else getattr(member, key)] += segments
    if rest := groups.pop(None, None):
        has_stiffeners = key == "thickness" and any(member.profile for member in steel)
        yield _layer(_STIFFENERS if has_stiffeners else _NOT_GIVEN, style.GREY, rest)
    values = sorted(groups)
    bands = np.array_split(values, min(len(values), _MAX_COLOURS)) if values else []
    for band, colour in zip(bands, _ramp(len(bands)), strict=True):
        in_band = band.tolist()
        name = ", ".join(in_band) if key == "grade" else _range(in_band)
        yield _layer(name, colour, [segment for value in in_band for segment in groups[value]])


def _range(values: Sequence[float]) -> str:
    return "–".join(dict.fromkeys(f"{value:.4g}" for value in (values[0], values[-1])))


def _by_failure(result: Result, direction: str) -> Iterable[Keys]:
    bending, parts = result.bendings[direction], result.solution.parts
    parts = parts[parts.shown]
    step = bending.failure_step[parts.element]
    share = bending.moment_kNm[step] / bending.ultimate_moment_kNm
    band = np.where(step > bending.peak_step, len(_BANDS) + 1, np.searchsorted(_BANDS, share))
    band = np.where(parts.carries, np.where(step < 0, len(_BANDS) + 2, band), len(_BANDS) + 3)
    names = [f"{100 * low:.0f}–{100 * high:.0f} %" for low, high in pairwise((0, *_BANDS, 1))]
    names += ["after the peak", "does not fail", shapes.IDLE]
    colours = [*_RAMP[:1:-1], _RAMP[1], style.GREY, COLOURS[shapes.IDLE]]
    for number, (name, colour) in enumerate(zip(names, colours, strict=True)):
        if (in_band := band == number).any():
            yield _layer(name, colour, shapes.lines(parts[in_band]))
