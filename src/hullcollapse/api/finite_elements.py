"""Verify Smith's method with a shell finite element model."""

from typing import Unpack

from hullcollapse.api.options import lists_options
from hullcollapse.elements.division import Structure
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method, MethodOptions
from hullcollapse.model.section import Section
from hullcollapse.running.runner import Progress, Runner
from hullcollapse.studies.verification import result as verification
from hullcollapse.studies.verification.plan import plan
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

    This requires CalculiX, and takes far longer than `analyse`. Finished runs are cached.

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
        If CalculiX is not installed, the section is an element table, or the section or an argument
        is invalid.

    Examples
    --------
    A small, stocky tube runs in seconds. It reaches its plastic moment.

    >>> import hullcollapse as hc
    >>> wall = hc.Panel(name="wall", points=[(0, 0), (200, 0), (200, 400), (0, 400)], thickness=25)
    >>> tube = hc.Section(panels=[wall], symmetric=True, span=300, material="AH32")
    >>> verification = hc.verify(tube, direction="hogging")
    >>> plastic_moment = hc.properties(tube).plastic_moment_kNm
    >>> print(f"{verification.hogging.ultimate_moment_kNm / plastic_moment:.1f}")
    1.0
    """
    runner = Runner(jobs, scheduler, progress=progress)
    planned = plan(Structure(section), Method(**options), direction, damage, angle, refine, runner)
    return verification.run(planned, runner)
