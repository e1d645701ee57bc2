"""Monte Carlo sampling."""

import os
from typing import Unpack

from hullcollapse.api.options import lists_options
from hullcollapse.elements.division import Structure
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method, MethodOptions
from hullcollapse.model.section import Section
from hullcollapse.running.runner import Progress, Runner
from hullcollapse.studies.monte_carlo import sampling
from hullcollapse.studies.monte_carlo.sampling import Sampling


@lists_options(Method)
def sample(
    section: Section,
    *,
    samples: int = 1000,
    seed: int = 0,
    latin_hypercube: bool = False,
    rule_loads: bool = False,
    years: float | None = None,
    damage: str | Damage | None = None,
    heel_deg: float = 0.0,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
    **options: Unpack[MethodOptions],
) -> Sampling:
    """Estimate the scatter of the ultimate moments, and the reliability index, by Monte Carlo.

    The random variables are those in the section's `sampling`. If it has none, the yield stress,
    Young's modulus, the thickness and the model uncertainty vary. A reliability index requires
    loads, which are either among those variables or made by `rule_loads`.

    Parameters
    ----------
    section : Section
        The cross-section.
    samples : int, default 1000
        Number of samples, at least 2.
    seed : int, default 0
        Seed of the random numbers. A seed gives the same samples on any number of cores.
    latin_hypercube : bool, default False
        Draw each hundred samples as a Latin hypercube.
    rule_loads : bool, default False
        Make the loads and the model uncertainties from the ship's design moments, by an unconfirmed
        model. A variable in the section's `sampling` replaces the one that would be made. The
        curves and scantlings are then those of `check`, unless they are set.
    years : float, optional
        The period of the rule's loads, to which the probability of failure refers. By default it
        is the period that the section gives, or else one year.
    damage : str or Damage, optional
        A damage case, or the name of one of the section's. By default the section is intact.
    heel_deg : float, default 0
        The angle of heel in degrees, positive with the starboard side down. It is the `angle` of
        `analyse`.
    jobs : int, optional
        Number of cores to use. By default all are used.
    scheduler : str, optional
        Address of a Dask scheduler, to run the work on a cluster.
    out : str | PathLike, optional
        Folder in which finished chunks are kept. The same call resumes from that folder.
    progress : callable, optional
        A function that is called as `progress(done, total)` while the work proceeds.
    **options
        Method options, which are the fields of `Method`. They override those of the section.
        A sample uses 10 `steps` unless that option is given.

    Returns
    -------
    Sampling
        The statistics in hogging and in sagging, and a table of all samples.

    Raises
    ------
    InputError
        If the section, a random variable or an argument is invalid, or `out` contains the chunks of
        a different study.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> study = hc.sample(hc.example("box-girder"), samples=100, seed=1, jobs=1)
    >>> print(f"mean {study.sagging.mean_kNm / 1000:.0f} MNm, COV {study.sagging.cov:.2f}")
    mean 22 MNm, COV 0.07
    >>> study = hc.sample(hc.example("double-hull-tanker"), rule_loads=True)
    >>> print(f"{study.sagging.reliability.integrated_index:.1f} in {study.years:g} year")
    3.3 in 1 year
    """
    overrides, runner = Method(**options), Runner(jobs, scheduler, out, progress)
    return sampling.sample(
        Structure(section),
        overrides,
        runner,
        samples,
        seed,
        latin_hypercube,
        damage=damage,
        heel_deg=heel_deg,
        rule_loads=rule_loads,
        years=years,
    )
