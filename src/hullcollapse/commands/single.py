"""What `panel` and `plate` share."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from hullcollapse.commands.job import Job, naming_options
from hullcollapse.errors import InputError, Problem
from hullcollapse.report.plots import curve_plots
from hullcollapse.report.results import study_tables
from hullcollapse.studies.specimens.single import ElementResult


def run_single(
    job: Job, work: Callable[..., ElementResult], sizes: dict[str, Any], needed: Sequence[str]
) -> None:
    job.protect()
    with naming_options():
        if missing := [
            Problem("missing; give it", (name,)) for name in needed if sizes[name] is None
        ]:
            raise InputError(*missing)
        result = work(
            **{name: size for name, size in sizes.items() if size is not None}, **job.options
        )
    draws = [
        partial(curve_plots.plot_load_shortening, result),
        partial(curve_plots.plot_strengths, result),
    ]
    rows = study_tables.element_curves(result).raw_rows()
    job.deliver(result, study_tables.element_blocks(result), rows, draws, (12, 5))
