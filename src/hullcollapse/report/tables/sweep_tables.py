"""The table of a sweep, with the verdicts on its cases if they were checked."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from hullcollapse.report.results import verdicts
from hullcollapse.report.results.summaries import method_line
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.report.tables.casualty_tables import shown_height
from hullcollapse.report.tables.study_tables import casualty_title
from hullcollapse.rules.verdicts.verdict import Verdict
from hullcollapse.studies.sweeps.damage_extent import ANCHOR
from hullcollapse.studies.sweeps.result import Sweep

_MAX_ROWS_SHOWN = 200
# The terminal's headings, by those of a file.
_MOMENTS = {"hogging_kNm": "Hogging, kNm", "sagging_kNm": "Sagging, kNm"}
_OF_CHECKS = {
    "governing_check": "Governing check",
    "utilisation": "Utilisation",
    "limiting_hs_m": "Hs limit, m",
    "Verdict": "Verdict",
}


def sweep_table(sweep: Sweep) -> Table:
    """Tabulate every case. Each row has the qualifications of its own verdict."""
    columns = dict[str, Any](sweep.values)
    for name, values in sweep.values.items():
        if all(type(value) in (int, float) for value in values):
            decimals = max(len(f"{value:.4f}".rstrip("0").partition(".")[2]) for value in values)
            columns[name] = [Fixed(value, decimals) for value in values]
    columns["hogging_kNm"] = sweep.hogging_kNm.tolist()
    columns["sagging_kNm"] = sweep.sagging_kNm.tolist()
    columns |= _check_columns(sweep)
    if sweep.faults:
        columns["fault"] = [sweep.faults.get(case, "") for case in range(len(sweep.hogging_kNm))]
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    notes = [f"Method, unless varied: {method_line(sweep.method, sweep.findings)}."]
    if sweep.verdicts:
        notes.append("The moments are those of the check, without its partial safety factors.")
    notes += [finding.text for finding in sweep.findings if finding.finding_type is ANCHOR]
    return Table("Sweep", list(columns), rows, " ".join(notes))


def _check_columns(sweep: Sweep) -> dict[str, Any]:
    if sweep.utilisation is None or sweep.limiting_wave_height_m is None:
        return {}
    cases = [sweep.verdicts.get(case) for case in range(len(sweep.utilisation))]
    columns: dict[str, Any] = {
        "utilisation": list(map(Fixed, sweep.utilisation.tolist())),
        "verdict": [verdicts.headline(verdict) if verdict else "no result" for verdict in cases],
    }
    if not all(map(math.isnan, heights := sweep.limiting_wave_height_m.tolist())):
        columns["limiting_hs_m"] = list(map(shown_height, heights))
    return columns | {
        "governing_check": sweep.governing,
        "passed": sweep.passed,
        "qualifications": [
            verdict and " ".join(verdicts.qualifications(verdict)) for verdict in cases
        ],
    }


def shown_sweep(sweep: Sweep) -> Iterator[Table | str]:
    """Yield the title, and the terminal's tables of any verdicts and of the moments."""
    yield "\n".join([casualty_title(sweep), *verdict_summary(sweep)])
    table = sweep_table(sweep)
    if (count := len(table.rows)) > _MAX_ROWS_SHOWN:
        note = f"These are the first {_MAX_ROWS_SHOWN} of {count:,} cases; --csv writes all."
        table = replace(table, rows=table.rows[:_MAX_ROWS_SHOWN], note=f"{note} {table.note}")
    if not sweep.verdicts:
        yield table.renamed(_MOMENTS)
        return
    # The summary refers to the cases by their numbers, and says "where checked" for all of them.
    rows = [
        [case + 1, *row, _outcome(sweep.verdicts.get(case))] for case, row in enumerate(table.rows)
    ]
    table = replace(table, headings=["Case", *table.headings, "Verdict"], rows=rows)

    def part(*keys: str) -> Table:
        shown = table.only("Case", *sweep.values, *(key for key in keys if key in table.headings))
        return shown.renamed(_MOMENTS | _OF_CHECKS)

    note = (
        "The limit on Hs is that at the worst period." if "limiting_hs_m" in table.headings else ""
    )
    yield replace(part(*_OF_CHECKS), title="Utilisation", note=note)
    yield replace(part(*_MOMENTS, "fault"), title="Ultimate moments")


def _outcome(verdict: Verdict | None) -> str:
    if verdict is None or verdict.passed is None:
        return "none"
    bases = " and ".join(verdicts.failures_otherwise(verdict)) if verdict.passed else ""
    return verdicts.OUTCOMES[verdict.passed] + (f", but FAILS {bases}" if bases else "")


def verdict_summary(sweep: Sweep) -> Iterator[str]:
    """Count the cases that pass, and give each qualification of their verdicts once."""
    if not (sweep.verdicts and sweep.passed):
        return
    title = next(iter(sweep.verdicts.values())).title
    scope = " where checked" if any(sweep.not_checked or ()) else ""
    counts = [
        f"{sweep.passed.count(True):,} passed{scope}",
        f"{sweep.passed.count(False):,} failed",
    ]
    if without := sweep.passed.count(None):
        counts.append(f"{without:,} without a verdict")
    yield f"Cases ({title}): {', '.join(counts)}."
    # Lines that differ only in their numbers are one qualification.
    groups = defaultdict[str, dict[int, str]](dict)
    for case, verdict in sweep.verdicts.items():
        for line in verdicts.qualifications(verdict):
            groups[re.sub(r"-?\d[\d.,]*", "", line)].setdefault(case, line)
    for lines in groups.values():
        case, line = next(iter(lines.items()))
        if len(lines) == len(sweep.verdicts) and set(lines.values()) == {line}:
            yield line
        else:
            others = f", and likewise in {len(lines) - 1:,} more" if len(lines) > 1 else ""
            yield f"In case {case + 1}{others}: {line}"
