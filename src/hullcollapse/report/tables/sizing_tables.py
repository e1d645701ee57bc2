"""The verdict and tables of the command `size`."""

from operator import attrgetter
from typing import Any

from hullcollapse.errors import counted
from hullcollapse.report.results import verdicts
from hullcollapse.report.results.summaries import method_line
from hullcollapse.report.results.table import Fixed, Table, shown, significant
from hullcollapse.rules.checks import worst_checks
from hullcollapse.studies.sizing.lightest import Sizing


def verdict(sizing: Sizing) -> str:
    """State the outcome, the material that it saves, and what was not checked."""
    found = "" if sizing.proven else " FOUND"
    if sizing.passed:
        word = f"LIGHTEST{found} THAT {verdicts.headline(sizing.verdict)}"
    else:
        word = f"NO COMBINATION{found} PASSES"
    lines = [
        f"{word}: {sizing.name} ({sizing.verdict.title})",
        _saving(sizing) if sizing.passed else "The combination nearest to passing is shown.",
        verdicts.governing_line(sizing.verdict),
        *verdicts.qualifications(sizing.verdict),
    ]
    return "\n".join([*lines, sizing.notice])


def _saving(sizing: Sizing) -> str:
    saved, whole, unit = sizing.saved_kg_per_m, sizing.given.mass_kg_per_m, "kg per metre"
    if saved is None or whole is None:
        saved, whole, unit = sizing.saved_m2, sizing.given.area_m2, "m²"
    if abs(saved) < 1e-9 * whole:
        return "This combination weighs the same as the given section."
    amount = f"{significant(abs(saved), 4)} {unit}, or {100 * abs(saved) / whole:.1f} %"
    verb = "saves" if saved > 0 else "adds"
    return f"This combination {verb} {amount} of the longitudinal material."


def _size(value: Any) -> str:
    return value if isinstance(value, str) else f"{value:g} mm"


def scantlings_table(sizing: Sizing) -> Table:
    """Compare the given scantlings with the chosen scantlings."""
    best, given = sizing.best, sizing.given
    ends = dict.fromkeys(sizing.at_lightest, "the lightest listed")
    ends |= dict.fromkeys(sizing.at_heaviest, "the heaviest listed")
    rows: list[list[Any]] = [
        [text, ", ".join(map(_size, given.values[text])), _size(value), ends.get(text, "")]
        for text, value in best.values.items()
    ]
    rows += [
        [name, *(shown(value) for value in values), ""]
        for name, *values in (
            ("Area, m²", given.area_m2, best.area_m2),
            ("Mass, kg per metre", given.mass_kg_per_m, best.mass_kg_per_m),
            ("Governing check", given.governing, best.governing),
            ("Utilisation", Fixed(given.utilisation), Fixed(best.utilisation)),
        )
    ]
    tried = f"{len(sizing.trials):,} of {counted(sizing.combinations, 'combination')}"
    coverage = "These include every combination that could be better."
    if not sizing.proven:
        coverage = "The search followed trends, so a better combination is unlikely but possible."
    heading = "Lightest" if sizing.passed else "Nearest"
    return Table("Scantlings", ["", "Given", heading, ""], rows, f"Analysed {tried}. {coverage}")


def checks_table(sizing: Sizing) -> Table:
    """Tabulate the checks. Of the named load cases, only the worst of each kind is shown."""
    named = (check for check in sizing.checks if check.load_case)
    worst = worst_checks(named, attrgetter("kind", "condition", "direction"))
    rows: list[list[Any]] = [
        [
            check.name,
            check.demand,
            check.capacity,
            check.unit,
            Fixed(check.utilisation),
            verdicts.outcome(check),
        ]
        for check in sizing.checks
        if not check.load_case or check.reason or check in worst
    ]
    headings = ["Check", "Demand", "Capacity", "Unit", "Utilisation", "Verdict"]
    caveat = (
        "This is not class approval." if sizing.rule else "The moments have no partial factors."
    )
    return Table(
        "Checks of this combination",
        headings,
        rows,
        f"Method of the ultimate moment: {method_line(sizing.method, sizing.findings)}. {caveat}",
    )


def trials_table(sizing: Sizing) -> Table:
    """Tabulate every analysed combination, with the lightest first."""
    keys = ["area_m2", "mass_kg_per_m", "governing", "utilisation", "fault"]
    trials = sorted(sizing.trials, key=lambda trial: trial.mass_kg_per_m or trial.area_m2)
    rows = [[*trial.values.values(), *(getattr(trial, key) for key in keys)] for trial in trials]
    return Table("Combinations", [*sizing.best.values, *keys], rows)
