"""A section drawn to scale, with each element coloured by its kind, and its scantlings."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from hullcollapse.elements.division import Division, Structure
from hullcollapse.model.section import Section
from hullcollapse.report.drawing import shapes
from hullcollapse.report.drawing.sheet import FONT_SIZE, DrawingLayout
from hullcollapse.report.plots import style
from hullcollapse.result import Result
from hullcollapse.utilities.units import METRE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COLOURS = {
    "stiffened": style.BLUE,
    "plate": style.ORANGE,
    "hard corner": style.INK,
    shapes.IDLE: "#c3ccd4",
    shapes.LOST: style.PURPLE,
}
TINTS = {
    "ballast": "#d9efe3", "cargo oil": "#f3e6d3", "dry bulk": "#f6efc9",
    "container hold": "#ece4f4", "accommodation": "#fbe9e0", "open air": "#f3f9fd",
    "fuel": "#e6d5cc", "fresh water": "#d9ecfa", "void": "#e9ecef", "dry space": "#f4f1ea",
    "sea": "#cfe1ee", shapes.UNMARKED: "#fbd0d0",
}  # fmt: skip
# In inches.
A4 = (11.69, 8.27)
LEGEND: dict[str, Any] = {
    "loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": 4, "ncols": 7,
    "frameon": False, "fontsize": 9,
}  # fmt: skip


def plot_section(
    subject: Section | Result, ax: "Axes | None" = None, labels: bool = True
) -> "Axes":
    """Draw a section to scale, with its elements and scantlings.

    Each element is coloured by its kind, and a chain line marks the elastic neutral axis. For a
    damaged result, the drawing also shows the lost structure. The axes are in m, with port to the
    right, and the scantlings are in mm.

    Parameters
    ----------
    subject : Section or Result
        A section, or the result of `analyse`.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, a new pyplot figure is created.
    labels : bool, default True
        Whether to label the panels and scantlings, and to shade the compartments.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that contain the plot.

    Raises
    ------
    InputError
        If the section cannot be laid out or divided into elements.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> ax = hc.plot_section(hc.example("box-girder"))
    >>> ax.get_xlabel()
    'y, to port [m]'
    >>> ax.figure.savefig("section.png")
    """
    if isinstance(subject, Result):
        return draw_division(subject.solution.division, ax, labels, subject.method.fixed_axis)
    return draw_division(
        Structure(subject).divide(subject.method), ax, labels, subject.method.fixed_axis
    )


def draw_division(
    division: Division, ax: "Axes | None", labels: bool = True, fixed_axis: bool = False
) -> "Axes":
    """Draw a section that is already divided into elements. See `plot_section`."""
    from matplotlib.collections import LineCollection
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    ax = style.prepared(ax, division.name, "y, to port [m]", "z [m]", A4 if labels else (8, 5))
    for name, rings in shapes.spaces(division) if labels else ():
        paths = (
            Path([(p.real / METRE, p.imag / METRE) for p in ring], closed=True) for ring in rings
        )
        outline = Path.make_compound_path(*paths)
        ax.add_patch(PathPatch(outline, facecolor=TINTS[name], lw=0, zorder=0, label=name))
    for name, lines in shapes.by_kind(division):
        segments = shapes.xy(lines) / METRE
        width = 2.2 if name == "hard corner" else 1.2
        ax.add_collection(
            LineCollection(list(segments), colors=COLOURS[name], linewidths=width, label=name)
        )
    low, high = (corner / METRE for corner in shapes.bounds(division))
    margin = abs(high - low) / 40
    if division.damage:
        y, z = np.transpose(division.damage.outline) / METRE
        ax.fill(y, z, color=COLOURS[shapes.LOST], alpha=0.15, linewidth=0)
    centroid, slope = shapes.neutral_axis(division, fixed_axis)
    through = centroid.real / METRE, centroid.imag / METRE
    ax.axline(through, slope=slope, color=style.GREY, ls="-.", lw=1, label="neutral axis")
    ax.grid(False)
    ax.legend(**LEGEND)
    corners = (
        _label(division, ax) if labels else (low - margin * (1 + 1j), high + margin * (1 + 1j))
    )
    ax.set(xlim=[corner.real for corner in corners], ylim=[corner.imag for corner in corners])
    ax.set_aspect("equal")
    return ax


def _label(division: Division, ax: "Axes") -> tuple[complex, complex]:
    """Write the scantlings, and return the corners of the view that they fit, in m."""
    from matplotlib.collections import LineCollection
    from matplotlib.figure import Figure

    # Lay the figure out first, to find the size of the axes on the page.
    if isinstance(figure := ax.figure.figure, Figure):
        figure.draw_without_rendering()
    share, points = ax.get_position(original=True), 72 / ax.figure.dpi
    frame = (
        share.width * ax.figure.bbox.width * points,
        share.height * ax.figure.bbox.height * points,
    )
    sheet = DrawingLayout(division, complex(*frame))

    def xy(place: complex) -> tuple[float, float]:
        point = sheet.in_section(place) / METRE
        return point.real, point.imag

    def strokes(lines: Iterable[Iterable[complex]], **look: Any) -> None:
        ax.add_collection(LineCollection([list(map(xy, line)) for line in lines], **look))

    strokes(sheet.seams, colors=style.INK, linewidths=0.7)
    strokes(sheet.rows, colors=style.BLUE, linewidths=0.4, linestyles=":")
    strokes(
        ((label.anchor, label.foot) for label in sheet.labels), colors=style.GREY, linewidths=0.5
    )
    dots = np.reshape([xy(label.anchor) for label in sheet.labels], (-1, 2))
    ax.scatter(dots[:, 0], dots[:, 1], s=2, c=style.INK, zorder=3)
    for label in sheet.labels:
        callout = label.callout
        for text, shift, weight in (
            (callout.name, 0, "bold"),
            (callout.figures, label.name_width, "normal"),
        ):
            if text:
                look: dict[str, Any] = {
                    "color": style.BLUE if callout.of_stiffeners else style.INK,
                    "size": FONT_SIZE,
                    "weight": weight,
                }
                ax.text(*xy(label.left + shift), style.literal(text), va="center_baseline", **look)
    ax.text(
        0.005,
        0.005,
        style.literal(sheet.caption),
        size=FONT_SIZE + 1,
        va="bottom",
        transform=ax.transAxes,
    )
    return sheet.in_section(0) / METRE, sheet.in_section(sheet.size) / METRE


def draw_import(division: Division, left_out: Iterable[Any], ax: "Axes") -> None:
    """Draw an imported section, and the lines (in mm) that were left out for lack of scantlings."""
    draw_division(division, ax)
    for number, line in enumerate(left_out):
        look: dict[str, Any] = {
            "color": "#e0002a",
            "lw": 2,
            "ls": "--",
            "marker": "x",
            "markevery": [0, -1],
        }
        ax.plot(line.real / METRE, line.imag / METRE, **look, label=None if number else "left out")
        for coordinates, limits, set_limits in (
            (line.real, ax.get_xlim(), ax.set_xlim),
            (line.imag, ax.get_ylim(), ax.set_ylim),
        ):
            set_limits(
                min(limits[0], coordinates.min() / METRE), max(limits[1], coordinates.max() / METRE)
            )
    ax.legend(**LEGEND)
