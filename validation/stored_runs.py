"""Rerun the models of some hulls, and replace their rows in a table of stored runs."""

import csv
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import click
import numpy as np


def rerun(
    table: Path,
    headings: Sequence[str],
    stored: Iterable[Sequence[Any]],
    hulls: Sequence[str],
    chosen: Sequence[str],
    runs_of: Callable[[str], Iterable[Sequence[Any]]],
) -> None:
    """Rerun the `chosen` hulls, or else all. A row starts with the name of its hull.

    The table is written after each hull, so that an interrupted run keeps what it has done.
    """
    rows = list(stored)
    for name in chosen or hulls:
        rows = [row for row in rows if row[0] != name]
        for row in runs_of(name):
            click.echo(row)
            rows.append(row)
        rows.sort(key=lambda row: hulls.index(row[0]))
        with table.open("w", encoding="ascii", newline="") as file:
            cells = (map(_cell, row) for row in rows)
            csv.writer(file, lineterminator="\n").writerows([headings, *cells])


def _cell(value: Any) -> Any:
    if isinstance(value, bool | np.bool_):
        return int(value)
    return f"{value:.5g}" if isinstance(value, float) else value
