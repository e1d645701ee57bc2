"""Tables, messages and progress in the terminal."""

import os
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TextIO

from hullcollapse.report.results.table import Table, shown
from hullcollapse.report.terminal.text import legible, say
from hullcollapse.utilities.stopping import if_stopped

_ERASE_LINE_AND_SHOW_CURSOR = b"\r\x1b[2K\x1b[?25h"


def _width() -> int:
    """Return the width of the terminal, or a generous width for a file or a pipe."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else 200


def _wrapped(text: str, stream: TextIO, indent: str = "", columns: int | None = None) -> str:
    if not stream.isatty() and not columns:
        return text
    width = min(_width() - 1, columns or 110)
    return "\n".join(
        textwrap.fill(
            legible(line, stream), width, subsequent_indent=indent, break_on_hyphens=False
        )
        for line in text.split("\n")
    )


def warn(warnings: Iterable[str]) -> None:
    """Print warnings to standard error."""
    for warning in warnings:
        say(_wrapped(f"Warning: {warning}", sys.stderr, "  "), sys.stderr)


def note(notes: Iterable[str]) -> None:
    """Print notes to standard error."""
    for text in notes:
        say(_wrapped(f"Note: {text}", sys.stderr, "  "), sys.stderr)


def show(*blocks: Table | str, columns: int | None = None) -> None:
    """Print tables and paragraphs, at most `columns` wide. Cells are never read as markup."""
    import rich.box
    import rich.table
    from rich.console import Console
    from rich.text import Text

    out = sys.stdout
    console = Console(file=out, width=min(_width(), columns or _width()), highlight=False)

    def text(words: str, style: str = "") -> Text:
        return Text(legible(words, out), style)

    for block in blocks:
        if isinstance(block, str):
            say(_wrapped(block, out, columns=columns) + "\n")
            continue
        grid = rich.table.Table(
            box=rich.box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True
        )
        for column, heading in enumerate(block.headings):
            # A line may break between words, but never within a name or a number.
            words = (
                word for row in block.rows for word in legible(shown(row[column]), out).split()
            )
            grid.add_column(
                text(heading),
                justify="right" if block.numeric(column) else "left",
                overflow="fold",
                min_width=min(max(map(len, words), default=0), 40),
            )
        for row in block.rows:
            grid.add_row(
                *(text(shown(cell), "bold red" if cell == "FAILS" else "") for cell in row)
            )
        # Capture the output, since on a closed pipe rich would exit with the wrong status.
        with console.capture() as captured:
            console.print(text(block.title, "bold"))
            console.print(grid, crop=False)
        out.write("".join(line.rstrip() + "\n" for line in captured.get().splitlines()))
        say(_wrapped(block.note, out, columns=columns) + "\n" if block.note else "")


@contextmanager
def progress(label: str) -> Iterator[Callable[[int, int], None]]:
    """Yield a function `(done, total)` that shows progress.

    A terminal shows a progress bar. A log gets one line for each tenth of the work.
    """
    if not sys.stderr.isatty():
        tenths: set[int] = set()

        def line(done: int, total: int) -> None:
            if done and total > 1 and 10 * done // total not in tenths:
                tenths.add(10 * done // total)
                say(f"{label}: {100 * done // total} %", sys.stderr)

        yield line
        return
    from rich.console import Console
    from rich.progress import Progress

    restore = partial(os.write, sys.stderr.fileno(), _ERASE_LINE_AND_SHOW_CURSOR)
    with if_stopped(restore), Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
