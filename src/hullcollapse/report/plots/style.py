"""The style that all plots share, and saving a plot.

The colours are Okabe and Ito's, which colour-blind readers can distinguish.
"""

import base64
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hullcollapse.files.output import write_bytes
from hullcollapse.findings.finding import WARNING, Finding, FindingType

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY, INK, GREY = (
    "#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#22303c", "#8896a3",
)  # fmt: skip
SERIES = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, INK)
DASHES = ("-", "--", ":", "-.")
BY_DIRECTION = {"hogging": BLUE, "sagging": VERMILION}
# Places a legend to the right of the axes.
BESIDE: dict[str, Any] = {
    "frameon": False,
    "fontsize": 8,
    "loc": "upper left",
    "bbox_to_anchor": (1, 1),
}

_FONT = FindingType(
    "plot-font",
    WARNING,
    "a name cannot be drawn in full",
    "The plot's font lacks some characters of a name.",
)
_OF_PLOT = FindingType(
    "plot",
    WARNING,
    "matplotlib gave a warning",
    "In the plot: {message}",
)


def literal(text: str) -> str:
    """Keep matplotlib from reading a user's text as mathematics, or as a label to hide."""
    escaped = text.replace("$", r"\$")
    return f" {escaped}" if text.startswith("_") else escaped


def series(number: int) -> dict[str, str]:
    """Return a distinct colour and line style for the series with this index."""
    turn, colour = divmod(number, len(SERIES))
    return {"color": SERIES[colour], "linestyle": DASHES[turn % len(DASHES)]}


def prepared(
    ax: "Axes | None", title: str, x: str, y: str, size: tuple[float, float] = (8, 5)
) -> "Axes":
    """Give the axes a title, labels and a grid. Without `ax`, make a figure of `size` inches."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=size, layout="constrained")[1]
    ax.set_title(
        literal(title if len(title) < 70 else title[:69] + "…"),
        loc="left",
        fontsize=11,
        fontweight="bold",
    )
    ax.set(xlabel=literal(x), ylabel=literal(y), axisbelow=True)
    ax.grid(color="#e4e9ee", linewidth=0.8)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def add_title_line(ax: "Axes", text: str) -> None:
    """Give the title a second line, which a long first line cannot hide."""
    line = literal(text if len(text) < 90 else text[:89] + "…")
    ax.set_title(f"{ax.get_title('left')}\n{line}", loc="left", fontsize=11, fontweight="bold")


@contextmanager
def default_settings() -> Iterator[None]:
    """Use matplotlib's default settings, for a picture that the program itself saves.

    The user's settings may require LaTeX or another backend, and could typeset names as
    mathematics. Only the user's fonts are kept, for names in other scripts.
    """
    import matplotlib.style

    fonts = matplotlib.rcParams.find_all(r"^font\.(family|.*serif)$")
    with matplotlib.style.context("default"):
        matplotlib.rcParams.update(fonts)
        yield


def save(
    path: Path, *draws: "Callable[[Axes], object]", size: tuple[float, float] = (8, 5)
) -> list[Finding]:
    """Draw the plots in a PNG, SVG or PDF file of `size` inches, and return any warnings.

    The plots are side by side, or one above another if the figure is taller than it is wide.
    """
    from matplotlib.figure import Figure

    # Draw into memory, since matplotlib's PDF writer reports a full disk as an unrelated error.
    picture = BytesIO()
    with default_settings(), warnings.catch_warnings(record=True) as caught:
        figure = Figure(size, layout="constrained")
        warnings.simplefilter("always", UserWarning)
        rows, columns = (len(draws), 1) if size[1] > size[0] else (1, len(draws))
        for draw, ax in zip(draws, figure.subplots(rows, columns, squeeze=False).flat, strict=True):
            draw(ax)
        figure.savefig(picture, format=path.suffix[1:].lower(), dpi=130)
    write_bytes(path, picture.getvalue())
    messages = (str(warning.message) for warning in caught)
    return [_FONT() if "Glyph" in message else _OF_PLOT(message=message) for message in messages]


def embedded(
    draw: "Callable[[Axes], object]", size: tuple[float, float], format: str = "png"
) -> str:
    """Draw a plot of `size` inches as "png" or "jpeg", and return it as an HTML image's `src`."""
    from matplotlib.figure import Figure

    picture = BytesIO()
    with default_settings(), warnings.catch_warnings():
        # The page's own text has any name that the plot's font cannot show.
        warnings.filterwarnings("ignore", "Glyph")
        figure = Figure(size, layout="constrained")
        draw(figure.subplots())
        figure.savefig(picture, format=format, dpi=160)
    return f"data:image/{format};base64,{base64.b64encode(picture.getvalue()).decode()}"
