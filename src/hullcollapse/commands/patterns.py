"""Expand file patterns such as `*.toml` on Windows, whose shells leave that to the program.

Click would expand every argument, so that `--layers PL*` could become the name of a file. This
module expands only the arguments that are paths.
"""

import glob
import os
from pathlib import Path
from typing import Any

import click

from hullcollapse.errors import listed

SHELL_EXPANDS = os.name != "nt"


def expand_paths_of(command: click.Command) -> None:
    """Make each path parameter of the command expand file patterns."""
    for parameter in command.params:
        if isinstance(parameter.type, click.Path):
            _expand_before_callback(parameter)


def _expand_before_callback(parameter: click.Parameter) -> None:
    callback = parameter.callback

    def expand(context: click.Context, parameter: click.Parameter, value: Any) -> Any:
        if value and not SHELL_EXPANDS:
            value = _expanded(value)
        return callback(context, parameter, value) if callback else value

    parameter.callback = expand


def _expanded(value: Path | tuple[Path, ...]) -> Path | tuple[Path, ...]:
    if isinstance(value, tuple):
        return tuple(match for path in value for match in _matches(path))
    matches = _matches(value)
    if len(matches) > 1:
        raise click.BadParameter(f"{value} matches {listed(map(str, matches))}; give one of them")
    return matches[0]


def _matches(path: Path) -> list[Path]:
    """Return the paths that match the pattern.

    A pattern that matches nothing is returned itself, so that the command reports it as missing.
    """
    if os.path.lexists(path):
        return [path]
    text = os.path.expandvars(os.path.expanduser(path))  # noqa: PTH111 (Path's may raise)
    # On Windows only * and ? are wildcards, and `ship[1].toml` is an ordinary name.
    matches = glob.glob(text.replace("[", "[[]"), recursive=True)  # noqa: PTH207
    return sorted(map(Path, matches)) or [Path(text)]
