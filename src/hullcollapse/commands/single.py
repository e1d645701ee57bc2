"""The code that the commands `panel` and `plate` share."""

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
_UNLESS = {"yield_stress": ", unless a material is given"}


def run_single(
    job: Job,
    analyse: Callable[[Specimen, Method, bool, Runner], ElementResult],
    kind: type[Specimen],
    sizes: dict[str, Any],
    required: Sequence[str],
    fe: bool,
) -> None:
    """Analyse one panel or plate with the given sizes, and deliver the result."""
    job.protect()
    if sizes["material"] is None:
        required = (*required, "yield_stress")
    with naming_options(), job.running():
        if missing := [
            Problem(f"missing; this option is required{_UNLESS.get(name, '')}", (name,))
            for name in required
            if sizes[name] is None
        ]:
            raise InputError(*missing)
        specimen = kind(**{name: size for name, size in sizes.items() if size is not None})
        result = analyse(specimen, job.overrides, fe, job.runner)
    draws = [
        partial(curve_plots.plot_load_shortening, result),
        partial(curve_plots.plot_strengths, result),
    ]
    rows = specimen_tables.element_curves(result).raw_rows()
    job.deliver(result, specimen_tables.element_blocks(result), rows, draws, (12, 5))
