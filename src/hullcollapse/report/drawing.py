"""A section drawn to scale, with each element coloured by its kind."""

from typing import TYPE_CHECKING

import numpy as np

from hullcollapse.analysis import Result
from hullcollapse.elements.division import Division, Structure
from hullcollapse.report import shapes, style
from hullcollapse.sections.model import Section
from hullcollapse.units import METRE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COLOURS = {
    "stiffened": style.BLUE,
    "plate": style.ORANGE,
    "hard corner": style.INK,
    shapes.IDLE: "#c3ccd4",
    shapes.LOST: style.PURPLE,
}


def plot_section(subject: Section | Result, ax: "Axes | None" = None) -> "Axes":
    """Draw a section's elements and neutral axis; for a damaged result, also what it lost."""
    if isinstance(subject, Result):
        return draw_division(subject._division, ax)
    return draw_division(Structure(subject).divide(subject.method), ax)


def draw_division(division: Division, ax: "Axes | None") -> "Axes":
    from matplotlib.collections import LineCollection

    ax = style.prepared(ax, division.name, "y, to port [m]", "z [m]")
    for name, lines in shapes.by_kind(division):
        segments = np.stack([lines.real, lines.imag], axis=-1) / METRE
        width = 2.2 if name == "hard corner" else 1.2
        ax.add_collection(
            LineCollection(list(segments), colors=COLOURS[name], linewidths=width, label=name)
        )
    low, high = (corner / METRE for corner in shapes.bounds(division))
    margin = abs(high - low) / 40
    if division.damage:
        y, z = np.transpose(division.damage.outline) / METRE
        ax.fill(y, z, color=COLOURS[shapes.LOST], alpha=0.15, linewidth=0)
    ax.axhline(
        division.properties.neutral_axis_m, color=style.GREY, ls="-.", lw=1, label="neutral axis"
    )
    ax.set(
        xlim=(low.real - margin, high.real + margin), ylim=(low.imag - margin, high.imag + margin)
    )
    ax.set_aspect("equal")
    ax.grid(False)
    ax.legend(
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        borderaxespad=4,
        ncols=6,
        frameon=False,
        fontsize=9,
    )
    return ax
