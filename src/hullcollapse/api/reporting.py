"""Write the report of a section."""

import os
from pathlib import Path
from typing import Unpack

from hullcollapse.api.finite_elements import run_with_warning
from hullcollapse.api.options import lists_options
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.files.output import check_outputs
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method, MethodOptions
from hullcollapse.model.section import Section
from hullcollapse.report.contents import gather
from hullcollapse.report.writing import report_format, write_contents
from hullcollapse.result import Result
from hullcollapse.running.runner import Progress, Runner
from hullcollapse.studies.verification.plan import plan
from hullcollapse.studies.verification.result import Verification


@lists_options(Method)
def write_report(
    section: Section,
    path: str | os.PathLike[str],
    *,
    damage: str | Damage | None = None,
    rule: str | None = None,
    verify: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **options: Unpack[MethodOptions],
) -> Result:
    """Analyse and check a section, and write the report as a web page or a workbook.

    The report's verdict is that of `check` with the same `rule` and options.

    Parameters
    ----------
    section : Section
        The cross-section.
    path : str | PathLike
        The file to write. Its name must end in .html or .xlsx.
    damage : str | Damage, optional
        A damage case, or the name of one of the section's cases. By default the section is intact.
    rule : str, optional
        The rule to check against, as for `check`.
    verify : bool, default False
        Also run the shell finite element models of `verify` in both directions, and add their
        moments, curves and findings to the report. A web page also shows the collapsed shapes.
    jobs : int, optional
        Number of cores to use for `verify`. By default all are used.
    scheduler : str, optional
        Address of a Dask scheduler, to run the models of `verify` on a cluster.
    progress : callable, optional
        A function that is called as `progress(done, total)` while the models of `verify` run.
    **options
        Method options, which are the fields of `Method`. They override those of the section.

    Returns
    -------
    Result
        The main analysis of the report.

    Raises
    ------
    InputError
        If the section or an option is invalid, the file cannot be written, or the models of
        `verify` cannot be run.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> result = hc.write_report(hc.example("box-girder"), "box.xlsx")
    >>> round(result.sagging.ultimate_moment_kNm)
    22177
    """
    report_format(Path(path))
    check_outputs([Path(path)], [])
    if not verify and (jobs or scheduler):
        raise InputError("`jobs` and `scheduler` are for `verify`; set it, or leave them out")
    structure, overrides = Structure(section), Method(**options)
    runner = Runner(jobs, scheduler, progress=progress)

    def run_shells() -> Verification:
        planned = plan(structure, overrides, None, damage, 0.0, False, runner)
        return run_with_warning(planned, runner, calls_deep=3)

    contents = gather(structure, overrides, damage, rule, run_shells if verify else None)
    write_contents(contents, Path(path))
    return contents.result
