"""The tables of a Monte Carlo simulation."""

from collections.abc import Iterator
from typing import Any

from hullcollapse.report.results.summaries import basis, method_line
from hullcollapse.report.results.table import Fixed, Table, significant
from hullcollapse.result import DIRECTIONS
from hullcollapse.rules.rule_choice import TITLES
from hullcollapse.studies.monte_carlo.reliability import Reliability
from hullcollapse.studies.monte_carlo.sampling import Sampling
from hullcollapse.studies.monte_carlo.statistics import PERCENTILES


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
    note += f" Method: {method_line(sampling.method, sampling.findings)}."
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
    reliabilities = {
        direction: scatter.reliability
        for direction, scatter in zip(DIRECTIONS, scatters, strict=True)
        if scatter.reliability
    }
    if reliabilities:
        headings = ["Direction", "Failures", "Probability", "95 % interval"]
        rows = [[direction, *_counted(found)] for direction, found in reliabilities.items()]
        yield Table("Counted failures", [*headings, "Index", "95 % interval"], rows)
        headings = ["Direction", "Index", "±", "Probability", "±", "Effective samples"]
        rows = [[direction, *_integrated(found)] for direction, found in reliabilities.items()]
        yield Table("Reliability", headings, rows, _reliability_note(sampling))


def _integrated(reliability: Reliability) -> list[Any]:
    probability, effective = reliability.integrated_probability, reliability.effective_samples
    return [
        Fixed(reliability.integrated_index, 2),
        Fixed(reliability.integrated_index_error, 3),
        None if probability is None else f"{probability:.2e}",
        None if probability is None else f"{reliability.integrated_probability_error:.1e}",
        Fixed(effective, 0) if reliability.integrated_is_sound else f"{effective:.0f}, too few",
    ]


def _reliability_note(sampling: Sampling) -> str:
    """Say how the probability was found, and to what period and scantlings it refers."""
    sentences = ["The loads are integrated over the sampled strengths; ± is the standard error."]
    years, peaks = sampling.years, sampling.wave_peaks
    if years and peaks:
        period = "one year" if years == 1 else f"{years:g} years"
        sentences.append(f"The probability is for {period}, with {peaks:,.0f} wave peaks.")
    else:
        sentences.append("The probability is for the period that your loads represent.")
    sentences.append(f"Strength: {basis(sampling.method)}.")
    if sampling.rule:
        sentences.append(
            f"Design moments: {TITLES[sampling.rule]}. The model of the loads and uncertainties is "
            "unconfirmed, and the index is notional: use it to compare designs."
        )
    return " ".join(sentences)


def _counted(reliability: Reliability) -> list[Any]:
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
