"""Our times compared with the time that OpenSees takes for the same fibres."""

import random
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import hullcollapse as hc
from benchmarks.timing import Row, fastest, seconds
from hullcollapse.analysis import compressed_side
from hullcollapse.result import DIRECTIONS
from hullcollapse.solver.smith import bend
from validation.opensees_model import OpenSeesModel

# By the name of each measurement: a function that runs it and returns its time in seconds.
Timers = dict[str, Callable[[], float]]
SWEEP_CASES = 128


def _drawn_per_element(section: hc.Section) -> hc.Section:
    variables = [hc.Variable(quantity=name, per="element") for name in ("yield", "thickness")]
    return section.changed(sampling=variables)


def _time_per_sample(section: hc.Section, curve: str) -> float:
    return seconds(partial(hc.sample, section, samples=1000, jobs=1, curve=curve)) / 1000


def _time_per_case(section: hc.Section, quantity: str) -> float:
    """Time a sweep from 0.6 to 1 times the first strake's thickness, with new values each time."""
    first = section.panels[0]
    thickness = first.thickness or first.strakes[0].thickness
    values = thickness * (np.linspace(0.6, 1, SWEEP_CASES) + random.uniform(0, 0.001))
    return seconds(partial(hc.sweep, section, {quantity: values}, jobs=1)) / SWEEP_CASES


def _sample_timers(section: hc.Section, curve: str) -> Timers:
    variants = {
        "default variables": section,
        "yield stress and thickness drawn per element": _drawn_per_element(section),
    }
    return {
        f"`{curve}`: one sample, {variables}": partial(_time_per_sample, variant, curve)
        for variables, variant in variants.items()
    }


def _variant_timers(section: hc.Section) -> Timers:
    of_panel = f"thickness@{section.panels[0].name}"
    analyse = partial(hc.analyse, section)
    return {
        f"one case of a sweep of `{of_panel}`": partial(_time_per_case, section, of_panel),
        "one case of a sweep of every `thickness`": partial(_time_per_case, section, "thickness"),
        "`analyse` from Python, including the section's geometry": partial(seconds, analyse),
    }


def _compared(section: hc.Section, curve: str, other_timers: Timers) -> Iterator[Row]:
    """Check that the two solvers agree, then time ours and `other_timers` against OpenSees."""
    result = hc.analyse(section, curve=curve, fixed_axis=True)
    difference = max(
        abs(OpenSeesModel(result, direction).bend().max() / bending.ultimate_moment_kNm - 1)
        for direction, bending in result.bendings.items()
    )
    if difference > 0.005:
        raise SystemExit(
            f"The solvers differ by {difference:.2%}, so their times cannot be compared."
        )

    def opensees() -> float:
        return sum(seconds(OpenSeesModel(result, direction).bend) for direction in DIRECTIONS)

    def solver() -> float:
        return sum(
            seconds(partial(bend, result.solution.fibres, compressed_side(direction), 100, False))
            for direction in DIRECTIONS
        )

    timers = {f"`{curve}`: solver alone": solver, **other_timers}
    opensees_time, *our_times = fastest(opensees, *timers.values())
    yield f"`{curve}`: ultimate moments, difference from OpenSees", f"{100 * difference:.4f} %"
    for measurement, our_time in zip(timers, our_times, strict=True):
        times = f"{1e3 * our_time:.2f} ms against {1e3 * opensees_time:.0f} ms"
        yield measurement, f"{opensees_time / our_time:.1f} × ({times})"


def opensees_rows(section: hc.Section) -> Iterator[Row]:
    """Measure every row of the comparison with OpenSees."""
    sampling = _sample_timers(section, "adaptable") | _sample_timers(section, "calibrated")
    yield from _compared(section, "adaptable", sampling | _variant_timers(section))
    yield from _compared(section, "csr", _sample_timers(section, "csr"))
