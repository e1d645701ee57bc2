"""The result of a sweep, as data. `grid.py` computes it."""

from dataclasses import dataclass, field
from typing import Any

from hullcollapse.findings.collection import HasFindings
from hullcollapse.model.method import Method
from hullcollapse.rules.verdicts.verdict import Verdict
from hullcollapse.utilities.arrays import Floats


@dataclass(frozen=True, eq=False)
class Sweep(HasFindings):
    """The ultimate moments for every combination of the varied values, as returned by `sweep`.

    Each combination is a case. The cases are ordered so that the last quantity varies fastest.
    The attributes from `rule` to `limiting_wave_height_m` are None unless the utilisation was
    requested. The moments and the method are then those of the check.

    Attributes
    ----------
    name : str
        The name of the section.
    values : dict[str, tuple]
        For each varied quantity, its value in each case, in the unit in which it was given.
    hogging_kNm, sagging_kNm : numpy.ndarray
        The ultimate moments of each case, in kNm. They are NaN for the cases in `faults`.
    faults : dict[int, str]
        Why a case could not be analysed, by the index of the case, counted from 0.
    method : Method
        The options that were used, except where the sweep varies them.
    damage : str | None
        The name of the damage, unless there is none or it is varied.
    heel_deg : float | None
        The angle of heel in degrees, unless there is no casualty or the heel is varied.
    rule : str | None
        The rule that was applied, as in an `Assessment`.
    utilisation : numpy.ndarray | None
        The utilisation in the governing check of each case. It is NaN if a case has no verdict.
    governing : tuple[str | None, ...] | None
        The name of that check.
    passed : tuple[bool | None, ...] | None
        Whether each case passes every required check that was made.
    not_checked : tuple[tuple[str, ...], ...] | None
        For each case, the criteria and loading conditions that `passed` leaves out.
    caveats : tuple[tuple[str, ...], ...] | None
        For each case, the sentences that qualify its verdict.
    limiting_wave_height_m : numpy.ndarray | None
        The lowest limiting wave height of each case at any period, in m. It is NaN if a case has
        neither a casualty nor a sea state.
    warnings, notes : tuple[str, ...]
        The texts of the warnings and of the notes.
    findings : tuple[Finding, ...]
        The warnings and notes as data.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> sweep = hc.sweep(hc.example("box-girder"), {"thickness@deck": [8, 12]}, jobs=1)
    >>> for thickness, moment in zip(sweep.values["thickness@deck"], sweep.sagging_kNm):
    ...     print(f"{thickness} mm: {moment / 1000:.0f} MNm")
    8 mm: 20 MNm
    12 mm: 25 MNm
    """

    name: str
    values: dict[str, tuple[Any, ...]]
    hogging_kNm: Floats
    sagging_kNm: Floats
    faults: dict[int, str]
    method: Method
    damage: str | None = None
    heel_deg: float | None = None
    rule: str | None = None
    utilisation: Floats | None = None
    governing: tuple[str | None, ...] | None = None
    passed: tuple[bool | None, ...] | None = None
    not_checked: tuple[tuple[str, ...], ...] | None = None
    caveats: tuple[tuple[str, ...], ...] | None = None
    limiting_wave_height_m: Floats | None = None
    # By the index of each case that was checked.
    verdicts: dict[int, Verdict] = field(default_factory=dict, repr=False)
