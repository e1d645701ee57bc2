"""Verify Smith's method with a shell finite element model."""

import warnings
from typing import Unpack

from hullcollapse.api.options import lists_options
from hullcollapse.elements.division import Structure
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method, MethodOptions
from hullcollapse.model.section import Section
from hullcollapse.running.runner import Progress, Runner
from hullcollapse.studies.verification import forecast
from hullcollapse.studies.verification import result as verification
from hullcollapse.studies.verification.plan import Plan, plan
from hullcollapse.studies.verification.result import Verification


@lists_options(Method)
def verify(
    section: Section,
    *,
    direction: str | None = None,
    refine: bool = False,
    angle: float = 0.0,
    damage: str | Damage | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **options: Unpack[MethodOptions],
) -> Verification:
    """Bend a shell finite element model of the section to collapse, to verify Smith's method.

    The option `solver` is "finite-strip", which is built in and takes from seconds to minutes, or
    "calculix", which takes far longer. The default is CalculiX if it is installed. Only the finite
    strips model residual stress and lateral pressure. Finished runs are cached.

    Parameters
    ----------
    section : Section
        The cross-section. It must consist of panels, not of an element table.
    direction : str, optional
        "hogging" or "sagging". By default both are run.
    refine : bool, default False
        Also run a coarser and a finer mesh, to show whether the result has converged.
    angle : float, default 0.0
        Angle by which the bending moment is turned from vertical bending, in degrees. At 90,
        "sagging" puts the port side in compression.
    damage : str | Damage, optional
        A damage case, or the name of one of the section's cases. By default the section is intact.
    jobs : int, optional
        Number of cores to use. By default all are used.
    scheduler : str, optional
        Address of a Dask scheduler, to run the work on a cluster.
    progress : callable, optional
        A function that is called as `progress(done, total)` while the work proceeds.
    **options
        Method options, which are the fields of `Method`. They override those of the section.

    Returns
    -------
    Verification
        The ultimate moments in kNm and the moment-curvature curves, from the finite element model
        and from Smith's method.

    Raises
    ------
    InputError
        If the section or an argument is invalid, the section is an element table, a run would not
        fit in the memory, or CalculiX is chosen but not installed.

    Warns
    -----
    UserWarning
        Before the runs start, if CalculiX is likely to take more than ten minutes. The warning
        gives the forecast for both solvers.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> box = hc.example("box-girder")
    >>> verification = hc.verify(box, direction="hogging", solver="finite-strip")
    >>> print(f"{verification.hogging.ultimate_moment_kNm / 1000:.0f} MNm")
    29 MNm
    """
    runner = Runner(jobs, scheduler, progress=progress)
    planned = plan(Structure(section), Method(**options), direction, damage, angle, refine, runner)
    return run_with_warning(planned, runner)


def run_with_warning(planned: Plan, runner: Runner, calls_deep: int = 1) -> Verification:
    """Run the plan, after a Python warning if it will be slow. A finding would come too late.

    `calls_deep` is the number of our own functions between the user's code and this one.
    """
    forecast.check_memory(planned, runner)
    if advice := forecast.recommendation(planned, runner):
        warnings.warn(f"{forecast.forecast(planned, runner)} {advice}", stacklevel=calls_deep + 2)
    return verification.run(planned, runner)
