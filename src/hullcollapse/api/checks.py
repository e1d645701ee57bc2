"""Checks against a class rule or user-defined loads, and the lightest section that passes."""

from collections.abc import Iterable, Mapping
from typing import Any, Unpack

from hullcollapse.api.options import lists_options
from hullcollapse.elements.division import Structure
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method, MethodOptions
from hullcollapse.model.sea_state import SeaState
from hullcollapse.model.section import Section
from hullcollapse.rules import assessment
from hullcollapse.rules.assessment import Assessment
from hullcollapse.rules.casualty.cases import GivenCasualty
from hullcollapse.running.runner import Progress
from hullcollapse.studies.sizing import judging, lightest
from hullcollapse.studies.sizing.lightest import Sizing


@lists_options(Method)
def check(
    section: Section,
    *,
    rule: str | None = None,
    damage: str | Damage | None = None,
    heel_deg: float | None = None,
    sea_state: SeaState | None = None,
    moment_kNm: float | None = None,
    shear_kN: float | None = None,
    load_case: str | None = None,
    **options: Unpack[MethodOptions],
) -> Assessment:
    """Check the hull girder strength against a class rule or against user-defined loads.

    Each load case is checked for the ultimate moment, bending stress, shear stress and buckling, as
    far as the rule has these criteria. A class rule prescribes its load-shortening curves and its
    scantlings. User-defined loads are checked with the section's method.

    Any argument from `damage` to `load_case` describes a casualty. Only that casualty is then
    checked, for its ultimate strength in bending and shear, and gets its limiting wave heights.

    Parameters
    ----------
    section : Section
        The cross-section. It must have a `ship` or `load_cases`, unless a casualty has its loads.
    rule : str, optional
        "csr" for the Common Structural Rules, "s11" for UR S11, "s11a" for UR S11A, or "own" for
        the loads and partial safety factors in the section's `ship`. By default it is the ship's
        `rule`, or else the rule that covers the ship.
    damage : str or Damage, optional
        The damage of a casualty: the name of a damage case of the section, or a `Damage`.
    heel_deg : float, optional
        Its angle of heel in degrees, positive with the starboard side down.
    sea_state : SeaState, optional
        Its sea state. By default it has the design wave loads.
    moment_kNm, shear_kN : float, optional
        Its still-water moment in kNm and shear force in kN, with the signs of a `LoadCase`. By
        default they are those of `load_case`, or else the greatest design loads.
    load_case : str, optional
        The name of the section's load case from which the casualty takes whatever is not given.
    **options
        Method options, which are the fields of `Method`. An option that departs from a class rule
        is used, with a warning.

    Returns
    -------
    Assessment
        The loads, each check with its demand and capacity, whether the section passes, and the
        permissible still-water loads. Its `not_checked` names what the verdict does not cover.

    Raises
    ------
    InputError
        If the section, an option or the rule is invalid, or `ship` lacks a value that the rule
        requires. A check that fails is not an error.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> assessment = hc.check(hc.example("double-hull-tanker"))
    >>> assessment.rule, assessment.passed
    ('csr', True)
    >>> assessment.governing.name, round(assessment.governing.utilisation, 2)
    ('sea, sagging', 0.92)
    """
    casualty = GivenCasualty(damage, heel_deg, sea_state, moment_kNm, shear_kN, load_case)
    only = [casualty.of(section)] if casualty else []
    return assessment.check(Structure(section), Method(**options), rule, only=only)


@lists_options(Method)
def size(
    section: Section,
    vary: Mapping[str, Iterable[Any]],
    *,
    rule: str | None = None,
    hogging_kNm: float | None = None,
    sagging_kNm: float | None = None,
    progress: Progress | None = None,
    **options: Unpack[MethodOptions],
) -> Sizing:
    """Find the lightest combination of thicknesses and profiles that is strong enough.

    The section must pass `check`, or reach the ultimate moments if any is given. Local strength,
    fatigue and minimum thicknesses are not checked.

    Parameters
    ----------
    section : Section
        The cross-section.
    vary : dict[str, list]
        The candidate thicknesses in mm, or profiles, of each variable. The keys are written as for
        `sweep`, such as "thickness@deck" or "profile@bottom".
    rule : str, optional
        The rule to pass, as for `check`. Do not give it together with a moment.
    hogging_kNm, sagging_kNm : float, optional
        The required ultimate moments, as positive numbers in kNm.
    progress : callable, optional
        A function that is called as `progress(done, total)` while the work proceeds.
    **options
        Method options, which are the fields of `Method`. They override those of the section.

    Returns
    -------
    Sizing
        The best combination, the section that has it, and the steel saved. If no combination is
        strong enough, `passed` is False.

    Raises
    ------
    InputError
        If the section, an option or `vary` is invalid, or if there is neither a `ship` to check
        nor a moment to reach.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> box = hc.example("box-girder")
    >>> sizing = hc.size(box, {"thickness@deck": range(6, 15)}, sagging_kNm=25_000)
    >>> sizing.passed, sizing.best.values
    (True, {'thickness@deck': 13.0})
    """
    judge = judging.judge(Method(**options), rule, hogging_kNm, sagging_kNm)
    return lightest.size(Structure(section), vary, judge, progress)
