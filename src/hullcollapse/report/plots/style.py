"""What all plots share. The colours are Okabe and Ito's, which colour-blind readers tell apart."""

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
    return " " * text.startswith("_") + text.replace("$", r"\$")


def series(number: int) -> dict[str, str]:
    turn, colour = divmod(number, len(SERIES))
    return {"color": SERIES[colour], "linestyle": DASHES[turn % len(DASHES)]}


def prepared(
    ax: "Axes | None", title: str, x: str, y: str, size: tuple[float, float] = (8, 5)
) -> "Axes":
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


@contextmanager
def own_settings() -> Iterator[None]:
    """For a picture that is ours. The user's settings may need LaTeX or another backend, and
    would set names as mathematics; only their fonts are kept, for names in other scripts."""
    import matplotlib.style

    fonts = matplotlib.rcParams.find_all(r"^font\.(family|.*serif)$")
    with matplotlib.style.context("default"):
        matplotlib.rcParams.update(fonts)
        yield


def save(
    path: Path, *draws: "Callable[[Axes], object]", size: tuple[float, float] = (8, 5)
) -> list[Finding]:
    """Draw side by side into a PNG, SVG or PDF file, and give any warnings."""
    from matplotlib.figure import Figure

    # matplotlib's PDF writer would hide a full disk behind an error of its own.
    picture = BytesIO()
    with own_settings(), warnings.catch_warnings(record=True) as caught:
        figure = Figure(size, layout="constrained")
        warnings.simplefilter("always", UserWarning)
        for draw, ax in zip(draws, figure.subplots(1, len(draws), squeeze=False)[0], strict=True):
            draw(ax)
        figure.savefig(picture, format=path.suffix[1:].lower(), dpi=130)
    write_bytes(path, picture.getvalue())
    messages = (str(warning.message) for warning in caught)
    return [_FONT() if "Glyph" in message else _OF_PLOT(message=message) for message in messages]
