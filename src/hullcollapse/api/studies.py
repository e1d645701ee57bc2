"""Parametric sweeps."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, Unpack

from hullcollapse.api.options import lists_options
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method, MethodOptions
from hullcollapse.model.sea_state import SeaState
from hullcollapse.model.section import Section
from hullcollapse.rules.casualty.cases import GivenCasualty
from hullcollapse.running.runner import Progress, Runner
from hullcollapse.studies.sweeps import grid
from hullcollapse.studies.sweeps.result import Sweep


@lists_options(Method)
def sweep(
    section: Section,
    vary: Mapping[str, Iterable[Any]],
    *,
    damage: str | Damage | None = None,
    heel_deg: float | None = None,
    utilisation: bool = False,
    rule: str | None = None,
    sea_state: SeaState | None = None,
    moment_kNm: float | None = None,
    shear_kN: float | None = None,
    load_case: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
    **options: Unpack[MethodOptions],
) -> Sweep:
    """Calculate the ultimate moments for every combination of the given values.

    Parameters
    ----------
    section : Section
        The cross-section.
    vary : dict[str, list]
        The values of each quantity. A quantity is "thickness" (mm), "profile", "span" (mm),
        "yield" (MPa), "pressure" (MPa), "efficiency", "years", "corrosion_rate" (mm a year),
        "coating_life" (years), or a method option other than `chart` and `panels`.
        "thickness@deck" varies only the panel "deck", and "thickness@deck#2" only its second
        strake. The quantities of a casualty are "damage" (its name), "heel" (degrees),
        "damage_breadth" and "damage_height" (mm from the shell), "damage_scale", "hs" (m) and
        "tz" (s).
    damage : str or Damage, optional
        The damage in every case: the name of a damage case of the section, or a `Damage`.
    heel_deg : float, optional
        The angle of heel in degrees, positive with the starboard side down.
    utilisation : bool, default False
        Whether to check each case as `check` does. The moments are then those of the check, which
        has the curves and scantlings of its rule.
    rule : str, optional
        The rule for the utilisation, as for `check`.
    sea_state : SeaState, optional
        The sea state for the utilisation of a casualty. "hs" and "tz" replace its values.
    moment_kNm, shear_kN : float, optional
        The still-water loads for that utilisation, in kNm and kN, as for `check`.
    load_case : str, optional
        The name of the section's load case from which the casualty takes whatever is not given.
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

    Returns
    -------
    Sweep
        The values and the ultimate moments in kNm of each case. The last quantity varies fastest.
        A case that cannot be analysed has NaN for its moments, and its cause is in `faults`.

    Raises
    ------
    InputError
        If the section, `vary` or an option is invalid, or `out` contains the chunks of a different
        study.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> study = hc.sweep(hc.example("box-girder"), {"thickness@deck": [8, 10, 12]})
    >>> for thickness, moment in zip(study.values["thickness@deck"], study.sagging_kNm):
    ...     print(f"{thickness:g} mm: {moment:.0f} kNm")
    8 mm: 19530 kNm
    10 mm: 22177 kNm
    12 mm: 24832 kNm
    """
    casualty = GivenCasualty(damage, heel_deg, sea_state, moment_kNm, shear_kN, load_case)
    runner = Runner(jobs, scheduler, out, progress)
    return grid.sweep(section, Method(**options), runner, vary, casualty, utilisation, rule)
