"""The HTML templates, and a section as SVG paths. Every value in a template is escaped."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

import jinja2

from hullcollapse.elements.division import Division
from hullcollapse.report.drawing import shapes
from hullcollapse.report.drawing.sheet import FONT_SIZE, DrawingLayout
from hullcollapse.report.plots.section_plot import COLOURS, TINTS
from hullcollapse.report.results.table import shown
from hullcollapse.utilities.units import METRE

# The longer side of a drawing, in SVG units.
_SIZE = 1000


@cache
def templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("hullcollapse.report.page"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"shown": shown, "css_text": _css_text}
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment


class Canvas:
    """Maps the section (in mm, with z upwards) to an SVG drawing (with y downwards)."""

    def __init__(self, division: Division, view: tuple[complex, complex] | None = None) -> None:
        """`view` gives the lower left and upper right corners. By default, the section fills it."""
        self.division = division
        self.low, self.high = view or shapes.bounds(division)
        extent = self.high - self.low
        self.scale = _SIZE / max(extent.real, 1.4 * extent.imag)
        self.width, self.height = (
            round(extent.real * self.scale, 1),
            round(extent.imag * self.scale, 1),
        )
        self.breadth_m, self.depth_m = extent.real / METRE, extent.imag / METRE

    def point(self, point: complex) -> tuple[float, float]:
        x, y = point.real - self.low.real, self.high.imag - point.imag
        return round(x * self.scale, 1), round(y * self.scale, 1)

    def level(self, z: float) -> float:
        return self.point(1j * z)[1]

    def path(self, lines: Iterable[shapes.Lines]) -> str:
        return _path(self.point, (line.tolist() for line in lines))

    @property
    def by_kind(self) -> list[dict[str, Any]]:
        kinds = shapes.by_kind(self.division)
        return [
            {"name": name, "colour": COLOURS[name], "path": self.path(lines)}
            for name, lines in kinds
        ]

    @property
    def damage(self) -> str:
        outline = self.division.damage.outline if self.division.damage else ()
        return " ".join("{:g},{:g}".format(*self.point(complex(y, z))) for y, z in outline)


class ScantlingsDrawing:
    """The section with its scantlings, in points on an A4 sheet, with y downwards."""

    size, font_size = complex(750, 440), FONT_SIZE

    def __init__(self, division: Division) -> None:
        self.sheet = sheet = DrawingLayout(division, self.size)
        self.by_kind = [
            {
                "name": name,
                "colour": COLOURS[name],
                "path": self.path(sheet.on_sheet(lines).tolist()),
            }
            for name, lines in shapes.by_kind(division)
        ]
        self.spaces = [
            {
                "name": name,
                "colour": TINTS[name],
                "path": self.path(map(sheet.on_sheet, ring) for ring in rings),
            }
            for name, rings in shapes.spaces(division)
        ]

    def point(self, place: complex) -> tuple[float, float]:
        return round(float(place.real), 1), round(float(self.size.imag - place.imag), 1)

    def path(self, lines: Iterable[Iterable[complex]]) -> str:
        return _path(self.point, lines)


def _path(
    point: Callable[[complex], tuple[float, float]], lines: Iterable[Iterable[complex]]
) -> str:
    return "".join(
        "M" + "L".join("{:g} {:g}".format(*point(place)) for place in line) for line in lines
    )


def _css_text(text: str) -> str:
    """Escape the contents of a CSS string, so that no text can end it or the style sheet."""
    return "".join(c if c.isascii() and c.isalnum() else f"\\{ord(c):06x}" for c in text)
