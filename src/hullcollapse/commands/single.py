"""What `panel` and `plate` share."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

from hullcollapse.commands.job import Job, naming_options
from hullcollapse.errors import InputError, Problem
from hullcollapse.model.method import Method
from hullcollapse.report.plots import curve_plots
from hullcollapse.report.tables import specimen_tables
from hullcollapse.running.runner import Runner
from hullcollapse.studies.specimens.single import ElementResult
from hullcollapse.studies.specimens.specimen import PanelSpecimen, PlateSpecimen

Specimen = TypeVar("Specimen", PanelSpecimen, PlateSpecimen)


def run_single(
    job: Job,
    work: Callable[[Specimen, Method, bool, Runner], ElementResult],
    kind: type[Specimen],
    sizes: dict[str, Any],
    needed: Sequence[str],
    fe: bool,
) -> None:
    job.protect()
    with naming_options(), job.running():
        if missing := [
            Problem("missing; give it", (name,)) for name in needed if sizes[name] is None
        ]:
            raise InputError(*missing)
        specimen = kind(**{name: size for name, size in sizes.items() if size is not None})
        result = work(specimen, job.asked, fe, job.runner)
    draws = [
        partial(curve_plots.plot_load_shortening, result),
        partial(curve_plots.plot_strengths, result),
    ]
    rows = specimen_tables.element_curves(result).raw_rows()
    job.deliver(result, specimen_tables.element_blocks(result), rows, draws, (12, 5))
