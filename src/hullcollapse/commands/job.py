"""The steps that all commands share: parse the options, read the input and deliver the result."""

import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, counted
from hullcollapse.files import output
from hullcollapse.files.section_file import load
from hullcollapse.files.source import Source
from hullcollapse.files.tables import export
from hullcollapse.files.tables.curves_and_panels import read_chart, read_curve
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, FindingType
from hullcollapse.lsc.plugins import load_plugin
from hullcollapse.lsc.registry import choose
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.profiles import PROFILE_READ
from hullcollapse.report.json_form import to_dict
from hullcollapse.report.plots import style
from hullcollapse.report.results import profiles
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.table import Table
from hullcollapse.report.terminal import console
from hullcollapse.report.terminal.text import say
from hullcollapse.running.runner import Runner

if TYPE_CHECKING:
    from hullcollapse.studies.verification.plan import Plan

# The settings whose flags are spelled differently.
_FLAGS = {
    "yield_stress": "yield",
    "draught_m": "draught",
    "panels": "panel",
    "spans": "span",
    "materials": "material",
}

_MAX_DRAUGHT_M = 100
_DRAUGHT = FindingType(
    "draught-unit",
    WARNING,
    "a draught without a unit exceeds the limit in m, so it was read as mm",
    "--draught is in metres, but {value:g} is too large for that and was taken as mm.",
)


class Job:
    """One run of a command, with its input files, output files and shared options.

    `overrides` is a `Method` that has only the options given on the command line.
    """

    def __init__(
        self,
        as_json: bool = False,
        verbose: bool = False,
        plot: Path | None = None,
        csv: Path | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
        gaugings: Path | None = None,
        frame: str | None = None,
        **given: Any,
    ) -> None:
        self.as_json, self.verbose, self.plot, self.csv = as_json, verbose, plot, csv
        self.source, self.runner = Source(Path()), Runner(jobs, scheduler)
        self.gaugings, self.frame = gaugings, frame
        if frame is not None and not gaugings:
            raise InputError(
                "--frame chooses among the readings of --gaugings; give that table too"
            )
        for path in given.pop("plugin", ()):
            self.source.read_bytes(path)
            load_plugin(path)
        options = {name: value for name, value in given.items() if value not in (None, ())}
        if gaugings:
            # A class rule ignores the section's method, so the scantlings must be an override.
            options.setdefault("scantlings", "gauged")
        if "chart" in options:
            options["chart"] = read_chart(options["chart"], self.source)
        if "panel" in options:
            options["panels"] = self._panels(options.pop("panel"))
        if "draught" in options:
            options["draught_m"] = self._draught(options.pop("draught"))
        with naming_options():
            self.overrides = Method(**options)
            choose(self.overrides)

    def _panels(self, texts: Sequence[str]) -> dict[str, dict[str, Any]]:
        panels: dict[str, dict[str, Any]] = {}
        for text in texts:
            parts = re.fullmatch(r"(.+?):\s*([\w-]+)\s*=(.+)", text)
            if not parts:
                raise InputError(
                    f"--panel: write PANEL:KEY=VALUE, as in deck:decay=0.6 (found {text!r})"
                )
            key = parts[2].lower().replace("-", "_")
            value = (
                read_curve(Path(parts[3].strip()), self.source)
                if key == "curve_table"
                else parts[3]
            )
            panels.setdefault(parts[1].strip(), {})[key] = value
        return panels

    def _draught(self, text: str) -> float:
        parts = re.fullmatch(r"\s*(\d+\.?\d*|\.\d+)\s*(mm|m)?\s*", text.lower())
        if not parts:
            raise InputError(f"--draught: give the draught in metres, as in 12.5 (found {text!r})")
        value, unit = float(parts[1]), parts[2]
        if not unit and value > _MAX_DRAUGHT_M:
            self.source.notes.append(_DRAUGHT(value=value, limit=_MAX_DRAUGHT_M))
            unit = "mm"
        return value / 1000 if unit == "mm" else value

    def protect(self, *more: Path | None) -> None:
        """Refuse an output file that cannot be written, or that would replace an input."""
        output.check_outputs([self.plot, self.csv, *more], self.source.files)

    def protect_run(self, out: Path | None) -> None:
        """Refuse a plot or table with the same path as `out`, which is checked separately."""
        for path in filter(None, (self.plot, self.csv)):
            if out and os.path.realpath(path) == os.path.realpath(out):
                raise InputError(f"{path}: is given for two outputs; give each a different name")

    @contextmanager
    def section(self, file: Path, *outputs: Path | None) -> Iterator[Section]:
        """Read the section. An input error raised in the block is given its place in the file."""
        section, source = load(file)
        self.source.files |= source.files
        section = self.gauged(section, source)
        self.protect(*outputs)
        with source.locating_problems(), self.running():
            yield section

    def gauged(self, section: Section, source: Source) -> Section:
        """Apply the readings of `--gaugings`, if any, to a section that was read from `source`."""
        if not self.gaugings:
            return section
        from hullcollapse.files.gaugings.survey_table import gauged_section

        # The readings may add panels and groups, so the section's own problems are located first.
        with source.locating_problems():
            structure = Structure(section)
        table = Source(self.gaugings)
        section = gauged_section(structure, table, self.frame, self.overrides.scantlings)
        self.source.files |= table.files
        return section

    @contextmanager
    def running(self) -> Iterator[None]:
        """Let `runner` show a progress bar, if the work turns out to need finite elements."""
        with ExitStack() as stack:
            bar = cache(lambda: stack.enter_context(console.progress("Finite elements")))
            self.runner = replace(self.runner, progress=lambda done, total: bar()(done, total))
            yield

    @contextmanager
    def structure(self, file: Path, *outputs: Path | None) -> Iterator[Structure]:
        """Read the section as `section` does, and lay it out."""
        with self.section(file, *outputs) as section:
            yield Structure(section)

    def announce(self, plan: "Plan", here: bool = True) -> None:
        """Print the forecast of a verification. One that runs `here` must fit in the memory."""
        from hullcollapse.studies.verification import forecast

        say(forecast.forecast(plan, self.runner), sys.stderr)
        if here:
            forecast.check_memory(plan, self.runner)
        if advice := forecast.recommendation(plan, self.runner):
            say(advice, sys.stderr)

    def deliver(
        self,
        result: Any,
        blocks: Iterable[Table | str],
        rows: Iterable[Sequence[Any]] = (),
        draws: Sequence[Callable[[Any], object]] = (),
        size: tuple[float, float] = (8, 5),
        *,
        unit: MomentUnit | None = None,
        profiles_at: int = 1,
        columns: int | None = None,
    ) -> None:
        """Write the requested files, then print the result and its findings.

        `blocks` are the tables and paragraphs for the terminal, which show moments in `unit` and
        fit within `columns` characters. `rows` go to `--csv`. Each of `draws` draws one axes of
        `--plot`, whose `size` is in inches. A table of profiles, if needed, is inserted at
        `profiles_at`.

        The files are written first, so that a closed pipe does not prevent them.
        """
        of_result = result.get("findings", ()) if isinstance(result, dict) else result.findings
        findings = Findings([*self.source.notes, *of_result])
        if self.csv:
            export.write_table(self.csv, rows, "results")
        if self.plot:
            findings += Findings(style.save(self.plot, *draws, size=size))
        if self.as_json:
            messages = {
                "warnings": findings.warnings,
                "notes": findings.notes,
                "findings": findings.items,
            }
            say(json.dumps(to_dict(result) | to_dict(messages), allow_nan=False))
        else:
            blocks = [
                unit.table(block) if unit and isinstance(block, Table) else block
                for block in blocks
            ]
            console.show(*_with_profiles(blocks, findings, profiles_at), columns=columns)
        console.warn(findings.warnings)
        if self.verbose:
            console.note(findings.notes)
        elif findings.notes and not self.as_json:
            say(f"--verbose shows {counted(len(findings.notes), 'note')}.")


def _with_profiles(blocks: list[Table | str], findings: Findings, at: int) -> list[Table | str]:
    """Insert a table that shows how each profile in a non-standard notation was read."""
    texts = [
        finding.name
        for finding in findings
        if finding.finding_type is PROFILE_READ and finding.name
    ]
    shown = any(isinstance(block, Table) and block.title == profiles.TITLE for block in blocks)
    if shown or not texts:
        return blocks
    return [*blocks[:at], profiles.profile_table(texts), *blocks[at:]]


@contextmanager
def naming_options() -> Iterator[None]:
    """Replace the name of the setting in each input error by its command-line flag."""
    try:
        yield
    except InputError as error:
        named = []
        for problem in error.problems:
            keys = [str(key) for key in problem.path if key != "method"]
            flag = "--" + _FLAGS.get(keys[0], keys[0]).replace("_", "-") if keys else ""
            named.append(
                f"{' '.join([flag, *keys[1:]])}: {problem.cause}" if keys else problem.cause
            )
        raise InputError(*named) from None
