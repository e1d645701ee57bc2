"""The diagram of shear stress along the plating of a section."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from hullcollapse.elements.elastic.shear_stresses import ShearStresses
from hullcollapse.report.drawing import shapes
from hullcollapse.report.drawing.shear_diagram import ShearDiagram
from hullcollapse.report.plots import section_plot, style
from hullcollapse.utilities.arrays import Floats, Points
from hullcollapse.utilities.units import METRE

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_shear_flow(shear: ShearStresses, ax: "Axes | None" = None) -> "Axes":
    """Draw the shear stress along the plating, with its peak and the shear centre.

    The stress is drawn at right angles to the plating, and the numbers are in MPa for a vertical
    shear force of 1 MN. Arrows show the direction of the flow for an upward force. The axes are in
    m, with port to the right.

    Parameters
    ----------
    shear : ShearStresses
        The result of `shear_flow`.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, a new pyplot figure is created.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that contain the plot.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> ax = hc.plot_shear_flow(hc.shear_flow(hc.example("container-ship")))
    >>> ax.get_title("left")
    'Shear stress for 1 MN, in MPa (gross)'
    """
    from matplotlib.collections import LineCollection, PolyCollection

    diagram, division = ShearDiagram(shear), shear.solution.division
    ax = style.prepared(ax, diagram.title, "y, to port [m]", "z [m]", section_plot.A4)
    look: dict[str, Any] = {"facecolors": style.SKY + "55", "edgecolors": style.BLUE, "lw": 0.7}
    ax.add_collection(PolyCollection(_xy(diagram.outlines), **look, label="shear stress"))
    ax.add_collection(LineCollection(_xy(diagram.plating), colors=style.INK, lw=1.2))
    if len(division.lost):
        lost, colour = _xy(shapes.lines(division.lost)), section_plot.COLOURS[shapes.LOST]
        ax.add_collection(LineCollection(lost, colors=colour, lw=0.8, label=shapes.LOST))
    ax.add_collection(PolyCollection(_xy(diagram.arrows), facecolors=style.INK, zorder=3))
    ax.plot([], [], "^", color=style.INK, label="flow for an upward force")
    for label in diagram.labels:
        place = label.middle / METRE
        ax.text(place.real, place.imag, label.text, ha="center", va="center", size=9)
    for point, caption, marker in (
        (diagram.peak, diagram.peak_caption, {"marker": "o", "mfc": "none", "mew": 2}),
        (diagram.shear_centre, diagram.centre_caption, {"marker": "P", "mew": 0}),
    ):
        look = {"ls": "", "ms": 11, "color": style.VERMILION, "zorder": 4, **marker}
        ax.plot(point.real / METRE, point.imag / METRE, **look, label=caption)
    ax.grid(False)
    ax.legend(**section_plot.LEGEND)
    low, high = diagram.low / METRE, diagram.high / METRE
    ax.set(xlim=(low.real, high.real), ylim=(low.imag, high.imag), aspect="equal")
    return ax


def _xy(lines: Iterable[Points]) -> list[Floats]:
    return [shapes.xy(line) / METRE for line in lines]
