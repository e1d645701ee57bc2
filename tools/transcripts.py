"""Run the code blocks of a manual page, and write the commands' output into the page.

    python -m tools.transcripts docs/rules.md    update these pages; `python -m tools` updates all

A `console` block has lines that start with `$ hullcollapse `, each followed by what the command
prints. If the last line of that output is `...`, only the first lines are shown, as many as the
page already has. If the first line is `...`, only the last lines are shown.

The commands of an `sh` block and the code of a `python` block are run, but their output is not
shown. A block with a `title` is appended to the file of that name.
"""

import io
import os
import re
import shlex
import subprocess
import sys
import tempfile
import textwrap
from collections.abc import Callable
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any
from unittest import mock

import click

from hullcollapse.cli import main
from hullcollapse.editor.server.serving import Server

FENCE = re.compile(r'^```(\w*)(?: title="(.+)")?\n((?s:.*?))^```', re.MULTILINE)
COLUMNS = 100
_COMMAND_AND_OUTPUT = re.compile(r"^\$ (.+)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
_PROGRESS = re.compile(r".+: \d+ %")
_OMITTED = "..."


class _Terminal(io.StringIO):
    """Captures the output as a terminal would show it. Output to a pipe is not wrapped."""

    def isatty(self) -> bool:
        return True


def run_command(line: str) -> str:
    """Run a command line in the working folder. Return its output, and then its warnings."""
    program, *arguments = shlex.split(line, comments=True)
    if program != "hullcollapse":
        raise ValueError(f"{line!r} is not a hullcollapse command")
    if arguments[0] == "edit":
        arguments.append("--no-browser")
    out, err, status = _Terminal(), io.StringIO(), None
    with (
        # The editor prints its address, and would then run until it is stopped.
        mock.patch.object(Server, "run", lambda server: server.socket.close()),
        mock.patch.dict(os.environ, COLUMNS=str(COLUMNS), LINES="", TERM="xterm"),
        redirect_stdout(out),
        redirect_stderr(err),
    ):
        try:
            main(arguments, prog_name=program)
        except SystemExit as stop:
            status = stop.code
    if status:
        raise RuntimeError(f"{line!r} ended with status {status}:\n{err.getvalue()}")
    messages = [
        textwrap.fill(message, COLUMNS - 1, subsequent_indent="  ", break_on_hyphens=False)
        for message in err.getvalue().splitlines()
        if not _PROGRESS.fullmatch(message)
    ]
    lines = [*click.unstyle(out.getvalue()).splitlines(), *messages]
    # The manual is the same on Windows, where paths are printed with backslashes.
    return "\n".join(line.rstrip() for line in lines).strip("\n").replace(os.sep, "/")


def excerpt(output: str, shown: str) -> str:
    """The part of `output` that takes the place of the text `shown` in a page."""
    lines, old = output.splitlines(), shown.rstrip("\n").splitlines()
    count = len(old) - 1
    if old[-1:] == [_OMITTED] and count < len(lines):
        lines = [*lines[:count], _OMITTED]
    elif old[:1] == [_OMITTED] and count < len(lines):
        lines = [_OMITTED, *lines[-count:]]
    return "".join(f"{line}\n" for line in lines)


def with_current_output(text: str, run: Callable[[str], str] = run_command) -> str:
    """Run a page's code blocks in order in the working folder, and return the updated page."""
    variables: dict[str, Any] = {}

    def transcript(command: re.Match[str]) -> str:
        return f"$ {command[1]}\n{excerpt(run(command[1]), command[2])}"

    def updated(fence: re.Match[str]) -> str:
        language, file, code = fence.groups()
        if file:
            with Path(file).open("a", encoding="utf-8") as stream:
                stream.write(f"\n{code}")
        elif language == "python":
            exec(code, variables)
        elif language == "sh":
            for line in code.splitlines():
                if line.startswith("hullcollapse "):
                    run(line)
        elif language == "console" and code.startswith("$ "):
            return f"```console\n{_COMMAND_AND_OUTPUT.sub(transcript, code)}```"
        else:
            raise ValueError(f"This code block cannot be run:\n{fence[0]}")
        return fence[0]

    return FENCE.sub(updated, text)


def update_output(page: Path) -> None:
    """Rewrite the output that a page shows. A page with no `console` block is left alone."""
    if "```console" not in page.read_text("utf-8"):
        return
    # A page may register formulas, which other pages must not see, so each has its own process.
    code = "import sys, tools.transcripts as t; t._update_in(*sys.argv[1:])"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        command = [sys.executable, "-c", code, str(page.resolve()), folder]
        subprocess.run(command, cwd=Path(__file__).parents[1], check=True)


def _update_in(page: str, folder: str) -> None:
    with chdir(folder), redirect_stdout(io.StringIO()):
        text = with_current_output(Path(page).read_text("utf-8"))
    Path(page).write_text(text, "utf-8")


if __name__ == "__main__":
    for name in sys.argv[1:]:
        update_output(Path(name))
