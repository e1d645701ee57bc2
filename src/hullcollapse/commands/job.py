"""What every command does around its work: take the options, read the input, deliver the result."""

import json
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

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

_FLAGS = {
    "yield_stress": "yield",
    "draught_m": "draught",
    "panels": "panel",
    "spans": "span",
    "materials": "material",
}

_DRAUGHT = FindingType(
    "draught-unit",
    WARNING,
    "a draught over the limit, m, was taken as mm",
    "--draught is in metres; {value:g} was taken as mm.",
)


class Job:
    """`asked` is the method as far as the command line gives it."""

    def __init__(
        self,
        as_json: bool = False,
        verbose: bool = False,
        plot: Path | None = None,
        csv: Path | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
        **given: Any,
    ) -> None:
        self.as_json, self.verbose, self.plot, self.csv = as_json, verbose, plot, csv
        self.source, self.runner = Source(Path()), Runner(jobs, scheduler)
        for path in given.pop("plugin", ()):
            self.source.read_bytes(path)
            load_plugin(path)
        options = {name: value for name, value in given.items() if value not in (None, ())}
        if "chart" in options:
            options["chart"] = read_chart(options["chart"], self.source)
        if "panel" in options:
            options["panels"] = self._panels(options.pop("panel"))
        if "draught" in options:
            options["draught_m"] = self._draught(options.pop("draught"))
        with naming_options():
            self.asked = Method(**options)
            choose(self.asked)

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
            raise InputError(f"--draught: give metres, as in 12.5 (found {text!r})")
        value = float(parts[1])
        if not parts[2] and value > 100:
            self.source.notes.append(_DRAUGHT(value=value, limit=100))
        return value / 1000 if parts[2] == "mm" or (not parts[2] and value > 100) else value

    def protect(self, *more: Path | None) -> None:
        output.check_outputs([self.plot, self.csv, *more], self.source.files)

    def protect_run(self, out: Path | None) -> None:
        """The folder itself is checked as the run starts."""
        for path in filter(None, (self.plot, self.csv)):
            if out and os.path.realpath(path) == os.path.realpath(out):
                raise InputError(f"{path}: is given for two outputs; give each its own name")

    @contextmanager
    def section(self, file: Path, *outputs: Path | None) -> Iterator[Section]:
        """The section; a fault that shows while it is in use is given its place in the file."""
        section, source = load(file)
        self.source.files |= source.files
        self.protect(*outputs)
        with source.placing(), self.running():
            yield section

    @contextmanager
    def running(self) -> Iterator[None]:
        """Let `runner` show a progress bar, if the work turns out to need finite elements."""
        with ExitStack() as stack:
            bar = cache(lambda: stack.enter_context(console.progress("Finite elements")))
            self.runner = replace(self.runner, progress=lambda done, total: bar()(done, total))
            yield

    @contextmanager
    def structure(self, file: Path, *outputs: Path | None) -> Iterator[Structure]:
        """The same, laid out."""
        with self.section(file, *outputs) as section:
            yield Structure(section)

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
        """Files come first, so that a closed pipe does not lose them."""
        own = result.get("findings", ()) if isinstance(result, dict) else result.findings
        findings = Findings([*self.source.notes, *own])
        if self.csv:
            export.write_table(self.csv, rows, "results")
        if self.plot:
            findings += Findings(style.save(self.plot, *draws, size=size))
        if self.as_json:
            told = {
                "warnings": findings.warnings,
                "notes": findings.notes,
                "findings": findings.items,
            }
            say(json.dumps(to_dict(result) | to_dict(told), allow_nan=False))
        else:
            blocks = [unit.table(b) if unit and isinstance(b, Table) else b for b in blocks]
            console.show(*_with_profiles(blocks, findings, profiles_at), columns=columns)
        console.warn(findings.warnings)
        if self.verbose:
            console.note(findings.notes)
        elif findings.notes and not self.as_json:
            say(f"--verbose shows {counted(len(findings.notes), 'note')}.")


def _with_profiles(blocks: list[Table | str], findings: Findings, at: int) -> list[Table | str]:
    """A profile that is not written plainly is always shown as it was understood."""
    texts = [one.name for one in findings if one.finding_type is PROFILE_READ and one.name]
    shown = any(isinstance(block, Table) and block.title == profiles.TITLE for block in blocks)
    if shown or not texts:
        return blocks
    return [*blocks[:at], profiles.profile_table(texts), *blocks[at:]]


@contextmanager
def naming_options() -> Iterator[None]:
    """Name a faulty value by its flag."""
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
