"""The tables of a Monte Carlo simulation."""

from collections.abc import Iterator
from typing import Any

from hullcollapse.report.results.summaries import method_line
from hullcollapse.report.results.table import Fixed, Table, significant
from hullcollapse.studies.monte_carlo.sampling import Sampling
from hullcollapse.studies.monte_carlo.statistics import PERCENTILES, Reliability


def sampling_tables(sampling: Sampling) -> Iterator[Table]:
    """Yield the tables of random variables, statistics, sensitivity and reliability."""
    drawn = [[name, about] for name, about in sampling.variables.items()]
    yield Table("Random variables", ["Variable", "Distribution"], drawn)
    scatters = (sampling.hogging, sampling.sagging)

    def row(name: str, *pairs: tuple[Any, Any], unit: str = "kNm") -> list[Any]:
        return [name, *(cell for value, error in pairs for cell in (value, error)), unit]

    def two_digits(error: float | None) -> Fixed:
        return Fixed(
            error and float(f"{error:.2g}"), len(significant(error or 0, 2).partition(".")[2][:9])
        )

    rows = [
        row("Nominal", *((scatter.nominal_kNm, "") for scatter in scatters)),
        row(
            "Mean",
            *((scatter.mean_kNm, two_digits(scatter.mean_error_kNm)) for scatter in scatters),
        ),
        row(
            "Coefficient of variation",
            *((Fixed(scatter.cov, 4), Fixed(scatter.cov_error, 4)) for scatter in scatters),
            unit="",
        ),
    ]
    for percent in PERCENTILES:
        pairs = (
            (scatter.percentiles_kNm[percent], two_digits(scatter.percentile_errors_kNm[percent]))
            for scatter in scatters
        )
        rows.append(row(f"Percentile {percent}", *pairs))
    design = "Latin hypercube" if sampling.latin_hypercube else "random"
    note = f"{sampling.samples:,} {design} samples, seed {sampling.seed}; ± is the standard error."
    if None in scatters[0].percentiles_kNm.values():
        note += " There are too few samples for the percentiles marked –."
    note += f" Method: {method_line(sampling.method)}."
    yield Table(
        "Ultimate moment", ["Statistic", "Hogging", "±", "Sagging", "±", "Unit"], rows, note
    )
    rows = [
        [name, *(Fixed(scatter.importance.get(name), 2) for scatter in scatters)]
        for name in sampling.hogging.importance
    ]
    if rows:
        note = (
            "The values are rank correlations with the ultimate moment. The square of each is "
            "roughly that input's share of the variance."
        )
        yield Table("Sensitivity", ["Input", "Hogging", "Sagging"], rows, note)
    rows = [
        [direction, *_reliability(scatter.reliability)]
        for direction, scatter in zip(("hogging", "sagging"), scatters, strict=True)
        if scatter.reliability
    ]
    if rows:
        headings = [
            "Direction",
            "Failures",
            "Probability",
            "95 % interval",
            "Index",
            "95 % interval",
        ]
        yield Table("Failure and reliability", headings, rows)


def _reliability(reliability: Reliability) -> list[Any]:
    probability = "{:.2e} to {:.2e}".format(*reliability.failure_probability_interval)
    low, high = reliability.reliability_index_interval
    index = (
        f"over {low:.2f}"
        if high is None
        else f"under {high:.2f}"
        if low is None
        else f"{low:.2f} to {high:.2f}"
    )
    if not reliability.enough_samples:
        return [reliability.failures, "too few failures", probability, None, index]
    return [
        reliability.failures,
        f"{reliability.failure_probability:.2e}",
        probability,
        Fixed(reliability.reliability_index, 2),
        index,
    ]


def sample_rows(sampling: Sampling) -> Iterator[list[Any]]:
    """Yield the headings and then every sample, for a CSV file."""
    yield ["sample", *sampling.table, "fault"]
    for number, row in enumerate(zip(*sampling.table.values(), strict=True)):
        yield [number + 1, *map(float, row), sampling.faults.get(number)]
