"""The click group that contains the commands."""

import atexit
import gc
import sys
from typing import Any

import click

from hullcollapse.commands.exits import BAD_INPUT, exit_on_error, exit_with
from hullcollapse.commands.patterns import expand_paths_of
from hullcollapse.utilities.garbage import SELDOM

_HANDLED_BY_CLICK = (click.ClickException, click.exceptions.Exit)


class CommandGroup(click.Group):
    """Lists the commands in the order given, and gives each error its exit status."""

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        for command in self.commands.values():
            expand_paths_of(command)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def main(self, *arguments: Any, **keywords: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if hasattr(stream, "reconfigure"):
                stream.reconfigure(errors="backslashreplace")
        # Loading numba and matplotlib creates many long-lived objects. Garbage collection,
        # during loading and again on exit, would take a quarter of a short run.
        gc.set_threshold(SELDOM)
        atexit.register(gc.freeze)
        keywords["windows_expand_args"] = False
        try:
            return super().main(*arguments, **keywords)
        except OSError:
            # Click failed to write its message about an invalid command line.
            exit_with(BAD_INPUT)

    def make_context(self, *arguments: Any, **keywords: Any) -> click.Context:
        with exit_on_error(*_HANDLED_BY_CLICK):
            return super().make_context(*arguments, **keywords)

    def invoke(self, ctx: click.Context) -> Any:
        with exit_on_error(*_HANDLED_BY_CLICK):
            return super().invoke(ctx)
