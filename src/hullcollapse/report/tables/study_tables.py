"""The tables of the studies: comparisons, envelopes, sweeps and samples."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from hullcollapse.best_estimate import NO_BEST
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.summaries import method_line
from hullcollapse.report.results.table import Fixed, Table, significant
from hullcollapse.studies.comparison import WELDED, Comparison
from hullcollapse.studies.envelope import Interaction
from hullcollapse.studies.monte_carlo.sampling import Sampling
from hullcollapse.studies.monte_carlo.statistics import PERCENTILES, Reliability
from hullcollapse.studies.sweeps.grid import Sweep

_MOMENTS = ["Hogging, kNm", "Sagging, kNm"]


def comparison_table(comparison: Comparison) -> Table:
    by_name, rows = {method.name: method for method in comparison.methods}, []
    welded = any(method.residual_stress for method in comparison.methods)
    for one in (method for method in comparison.methods if not method.residual_stress):
        marks = " *" * bool(one.elements_out_of_range) + " ‡" * (not one.fit_for_use)
        row: list[Any] = [one.name + (marks if one.in_spread else " †")]
        row += [
            one.hogging_kNm,
            one.sagging_kNm,
            Fixed(one.hogging_ratio),
            Fixed(one.sagging_ratio),
        ]
        twin = by_name.get(one.name + WELDED)
        ratios = (twin.hogging_ratio, twin.sagging_ratio) if twin else (None, None)
        rows.append(row + [Fixed(ratio) for ratio in ratios] * welded)
    note = (
        f"All have {comparison.methods[0].result.method.scantlings} scantlings, and ratios are to "
        f"csr. Spread of the methods fit for use: {_spread(comparison.spread_fit_for_use)}."
    )
    if comparison.spread != comparison.spread_fit_for_use:
        note += f" With those marked ‡ as well: {_spread(comparison.spread)}."
        note += " ‡: only for comparison, as it ignores plate buckling or the strength after it."
    note += " R: with residual stress." * welded
    if any(" *" in row[0] for row in rows):
        note += " *: some elements lie outside the formula's range."
    if any(row[0].endswith("†") for row in rows):
        note += " †: in no spread, since nothing buckles or the formula serves no element."
    headings = ["Method", *_MOMENTS, "Hog.", "Sag.", *["Hog. R", "Sag. R"] * welded]
    return Table("Comparison of methods", headings, rows, note)


def _spread(spread: dict[str, dict[str, float]]) -> str:
    return "; ".join(
        f"{way} {s['least']:.3f} to {s['greatest']:.3f} (coefficient of variation {s['cov']:.3f})"
        for way, s in spread.items()
    )


def best_estimate(comparison: Comparison) -> str:
    """A sentence that gives it or says why there is none; nothing if it was not compared."""
    best = next((one for one in comparison.methods if one.name == comparison.best_estimate), None)
    if not best:
        return next((one.text for one in comparison.findings if one.finding_type is NO_BEST), "")
    unit = MomentUnit.of(best.result)
    return (
        f"Best estimate: {unit.shown(best.hogging_kNm)} {unit.name} in hogging and "
        f"{unit.shown(best.sagging_kNm)} in sagging, by {best.name}, which agrees best with "
        "finite elements of panels and small hulls."
    )


def comparison_by_family(comparison: Comparison) -> list[Table]:
    """The same in narrower tables, for a terminal."""
    whole, families = comparison_table(comparison), dict[str, list[list[Any]]]()
    for name, *cells in whole.rows:
        family, _, formula = name.rpartition("/")
        families.setdefault(family, []).append([formula, *cells])
    tables = [
        Table(f"{family} curves" if family else whole.title, whole.headings, rows)
        for family, rows in families.items()
    ]
    return [*tables[:-1], replace(tables[-1], note=whole.note)]


def comparison_rows(comparison: Comparison) -> Table:
    keys = [
        "name",
        "hogging_kNm",
        "sagging_kNm",
        "hogging_ratio",
        "sagging_ratio",
        "elements_out_of_range",
        "fit_for_use",
    ]
    rows = [[getattr(one, key) for key in keys] for one in comparison.methods]
    return Table("", keys, rows, comparison_table(comparison).note)


def interaction_table(envelope: Interaction) -> Table:
    columns = (envelope.moment_kNm, envelope.vertical_kNm, envelope.horizontal_kNm)
    angles = (Fixed(angle, 1) for angle in envelope.angle_deg.tolist())
    note = (
        "0° is sagging, 90° shortens the port side, 180° is hogging. "
        f"Best fit of (Mv/Mvu)^α + (Mh/Mhu)^α = 1: α = {envelope.exponent:.2f}, "
        f"within {100 * envelope.fit_error:.1f} %. Method: {method_line(envelope.method)}."
    )
    return Table(
        "Strength envelope",
        ["Angle, °", "Ultimate moment, kNm", "Vertical, kNm", "Horizontal, kNm"],
        [list(row) for row in zip(angles, *(c.tolist() for c in columns), strict=True)],
        note,
    )


def sweep_table(sweep: Sweep) -> Table:
    columns: list[Any] = [
        *sweep.values.values(),
        sweep.hogging_kNm.tolist(),
        sweep.sagging_kNm.tolist(),
    ]
    headings = [*sweep.values, "hogging_kNm", "sagging_kNm"]
    for number, values in enumerate(columns[:-2]):
        if all(type(value) in (int, float) for value in values):
            decimals = max(len(f"{value:.4f}".rstrip("0").partition(".")[2]) for value in values)
            columns[number] = [Fixed(value, decimals) for value in values]
    if sweep.faults:
        columns.append([sweep.faults.get(number, "") for number in range(len(sweep.hogging_kNm))])
        headings.append("fault")
    rows = [list(row) for row in zip(*columns, strict=True)]
    return Table("Sweep", headings, rows, f"Unless varied: {method_line(sweep.method)}.")


def sampling_tables(sampling: Sampling) -> Iterator[Table]:
    drawn = [[name, about] for name, about in sampling.variables.items()]
    yield Table("Random variables", ["Variable", "Distribution"], drawn)
    both = (sampling.hogging, sampling.sagging)

    def row(name: str, *pairs: tuple[Any, Any], unit: str = "kNm") -> list[Any]:
        return [name, *(cell for value, error in pairs for cell in (value, error)), unit]

    def rough(error: float | None) -> Fixed:
        return Fixed(
            error and float(f"{error:.2g}"), len(significant(error or 0, 2).partition(".")[2][:9])
        )

    rows = [
        row("Nominal", *((s.nominal_kNm, "") for s in both)),
        row("Mean", *((s.mean_kNm, rough(s.mean_error_kNm)) for s in both)),
        row(
            "Coefficient of variation",
            *((Fixed(s.cov, 4), Fixed(s.cov_error, 4)) for s in both),
            unit="",
        ),
    ]
    for percent in PERCENTILES:
        pairs = (
            (s.percentiles_kNm[percent], rough(s.percentile_errors_kNm[percent])) for s in both
        )
        rows.append(row(f"Percentile {percent}", *pairs))
    design = "Latin hypercube" if sampling.latin_hypercube else "plain"
    note = f"{sampling.samples:,} {design} samples, seed {sampling.seed}; ± is the standard error."
    note += " Too few samples for the percentiles marked –." * (
        None in both[0].percentiles_kNm.values()
    )
    note += f" Method: {method_line(sampling.method)}."
    yield Table(
        "Ultimate moment", ["Statistic", "Hogging", "±", "Sagging", "±", "Unit"], rows, note
    )
    rows = [
        [n, *(Fixed(s.importance.get(n), 2) for s in both)] for n in sampling.hogging.importance
    ]
    if rows:
        note = "Rank correlation with the moment; its square is about the share of the variance."
        yield Table("What matters most", ["Input", "Hogging", "Sagging"], rows, note)
    ways = zip(("hogging", "sagging"), both, strict=True)
    if rows := [[way, *_reliability(s.reliability)] for way, s in ways if s.reliability]:
        headings = [
            "Direction",
            "Failures",
            "Probability",
            "95 % interval",
            "Index",
            "95 % interval",
        ]
        yield Table("Failure and reliability", headings, rows)


def _reliability(one: Reliability) -> list[Any]:
    probability = "{:.2e} to {:.2e}".format(*one.failure_probability_interval)
    low, high = one.reliability_index_interval
    index = (
        f"over {low:.2f}"
        if high is None
        else f"under {high:.2f}"
        if low is None
        else f"{low:.2f} to {high:.2f}"
    )
    if not one.enough_samples:
        return [one.failures, "too few to tell", probability, None, index]
    return [
        one.failures,
        f"{one.failure_probability:.2e}",
        probability,
        Fixed(one.reliability_index, 2),
        index,
    ]


def sample_rows(sampling: Sampling) -> Iterator[list[Any]]:
    yield ["sample", *sampling.table, "fault"]
    for number, row in enumerate(zip(*sampling.table.values(), strict=True)):
        yield [number + 1, *map(float, row), sampling.faults.get(number)]
