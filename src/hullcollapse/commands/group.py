"""The click group that holds the commands."""

import atexit
import gc
import sys
from typing import Any

import click

from hullcollapse.commands.exits import BAD_INPUT, end, ending
from hullcollapse.commands.patterns import expand_paths_of
from hullcollapse.utilities.garbage import SELDOM

_CLICKS_OWN = (click.ClickException, click.exceptions.Exit)


class Group(click.Group):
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
        # Loading numba and matplotlib makes many lasting objects. Searching them for garbage,
        # as they load and again at the end, would take a quarter of a short run.
        gc.set_threshold(SELDOM)
        atexit.register(gc.freeze)
        keywords["windows_expand_args"] = False
        try:
            return super().main(*arguments, **keywords)
        except OSError:
            # Click could not show a fault of the command line.
            end(BAD_INPUT)

    def make_context(self, *arguments: Any, **keywords: Any) -> click.Context:
        with ending(*_CLICKS_OWN):
            return super().make_context(*arguments, **keywords)

    def invoke(self, ctx: click.Context) -> Any:
        with ending(*_CLICKS_OWN):
            return super().invoke(ctx)
