"""The result of `life`, as data. `remaining.py` computes it."""

from dataclasses import dataclass, field

from hullcollapse.findings.collection import HasFindings
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.rules.assessment import Assessment
from hullcollapse.rules.checks import Check
from hullcollapse.rules.verdicts.verdict import Verdict
from hullcollapse.studies.life.projection import LifeSettings, Projection
from hullcollapse.studies.life.renewal import MemberLife
from hullcollapse.utilities.arrays import Floats


@dataclass(frozen=True, eq=False)
class LifeCriterion:
    """One criterion against age: a check of the rule, or a survey limit.

    Attributes
    ----------
    name : str
        The name of the check, as in `check`, or of the survey limit.
    kind : str
        The kind of a `Check`, "survey" for a survey limit, or "wastage" for a member that corrodes
        through within the horizon.
    required : bool
        Whether it counts in the verdict and in the life's first failure.
    first_failure_age_years : float or None
        The age at which its utilisation first exceeds 1, to about 0.05 years. It is today's age if
        it already fails, and None if it does not fail within the horizon.
    fails_today : bool
        Whether it already fails at today's age.
    utilisation : numpy.ndarray
        Its utilisation at each of the life's `ages_years`.
    today : Check
        The check at today's age, with its clause, demand and capacity.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> life = hc.life(hc.example("box-girder"), age=10, rate=0.1)
    >>> deck = {criterion.name: criterion for criterion in life.criteria}["deck flange area"]
    >>> round(deck.first_failure_age_years, 1), deck.required
    (17.8, False)
    """

    name: str
    kind: str
    required: bool
    first_failure_age_years: float | None
    fails_today: bool
    utilisation: Floats = field(repr=False)
    today: Check = field(repr=False)


@dataclass(frozen=True, eq=False)
class LifeReliability:
    """The reliability index against age, with scatter on the corrosion rates.

    Each dictionary has the keys "hogging" and "sagging", and a value for each of the life's
    `ages_years`. A value is NaN if the direction has no loads, or the probability is 0 or 1.

    Attributes
    ----------
    rate_cov : float
        The coefficient of variation of the factor on all the corrosion rates.
    samples : int
        The number of samples of the structure at each age.
    years : float or None
        The period of the probability of failure, in years. It is None if the section lists its own
        wave loads, which then set the period.
    integrated_index, integrated_index_error : dict of str to numpy.ndarray
        The reliability index and its standard error, as in `Reliability`.
    integrated_probability : dict of str to numpy.ndarray
        The probability of failure.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> tanker = hc.example("single-hull-tanker")
    >>> life = hc.life(tanker, age=15, horizon=20, step=5, rate_cov=0.4, samples=200)
    >>> life.reliability.integrated_index["sagging"].round(1).tolist()
    [4.3, 3.8]
    """

    rate_cov: float
    samples: int
    years: float | None
    integrated_index: dict[str, Floats]
    integrated_index_error: dict[str, Floats]
    integrated_probability: dict[str, Floats]


@dataclass(frozen=True, eq=False)
class Life(HasFindings):
    """The strength of a section against age, as `life` returns it.

    Attributes
    ----------
    name : str
        The name of the section.
    rule : str or None
        The rule that was applied, as in `check`. It is None if the section has no loads.
    age_years : float
        Today's age, which is that at the gaugings.
    horizon_years : float
        The last age of the projection. It is earlier than was asked for if a member corrodes
        through.
    passed : bool or None
        Whether every required criterion passes today. It is None if none could be judged.
    first_failure_age_years : float or None
        The earliest age at which a required criterion fails. It is today's age if one already
        fails, and None if none fails within the horizon. Read `not_checked` before you rely on it.
    first_failure : str or None
        The name of that criterion.
    first_renewal_age_years : float or None
        The earliest age at which a member is due for renewal, or None if none is due within the
        horizon. A renewal does not count as a failure, and the projection renews nothing.
    not_checked : tuple of str
        The criteria and loading conditions that are left out.
    ages_years : numpy.ndarray
        The ages of the following arrays, from today to the horizon.
    hogging_kNm, sagging_kNm : numpy.ndarray
        The ultimate moments of the intact section, in kNm.
    deck_modulus_m3, keel_modulus_m3 : numpy.ndarray
        The section moduli, in m³, as `Properties` defines them.
    utilisation : numpy.ndarray
        The highest utilisation of the rule's required checks, without the survey limits. It is NaN
        if there are none.
    criteria : tuple of LifeCriterion
        Every check that could be made, and then the survey limits.
    members : tuple of MemberLife
        Each plate, web and flange with its rate, the source of that rate, and its renewal.
    reliability : LifeReliability or None
        The reliability index against age, if `rate_cov` was given.
    method : Method
        The method with which the ultimate moments were computed.
    assessment : Assessment or None
        Today's check against the rule, or None if the section has no loads.
    warnings, notes : tuple of str
        The texts of the findings.
    findings : tuple of Finding
        The warnings and notes as data.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> life = hc.life(hc.example("box-girder"), age=10, horizon=20, step=5, rate=0.1)
    >>> life.ages_years.tolist(), (life.sagging_kNm / 1000).round(1).tolist()
    ([10.0, 15.0, 20.0], [21.5, 20.3, 19.0])
    """

    name: str
    rule: str | None
    age_years: float
    horizon_years: float
    passed: bool | None
    first_failure_age_years: float | None
    first_failure: str | None
    first_renewal_age_years: float | None
    not_checked: tuple[str, ...]
    ages_years: Floats = field(repr=False)
    hogging_kNm: Floats = field(repr=False)
    sagging_kNm: Floats = field(repr=False)
    deck_modulus_m3: Floats = field(repr=False)
    keel_modulus_m3: Floats = field(repr=False)
    utilisation: Floats = field(repr=False)
    criteria: tuple[LifeCriterion, ...] = field(repr=False)
    members: tuple[MemberLife, ...] = field(repr=False)
    method: Method = field(repr=False)
    assessment: Assessment | None = field(repr=False)
    # Today's required criteria, with what they leave out.
    verdict: Verdict = field(repr=False)
    projection: Projection = field(repr=False)
    reliability: LifeReliability | None = field(default=None, repr=False)

    def section_at(self, age: float) -> Section:
        """Return the section with the projected thickness of every member as its gauging.

        Analyse or check it with `scantlings="gauged"`. A strake or a group of stiffeners is split
        where its rate changes.

        Parameters
        ----------
        age : float
            The age in years.

        Returns
        -------
        Section
            The section at that age.

        Raises
        ------
        InputError
            If the age is invalid, or a member has corroded through by then.

        Examples
        --------
        >>> import hullcollapse as hc
        >>> later = hc.life(hc.example("box-girder"), age=10, rate=0.1).section_at(27.5)
        >>> later.panels[0].strakes[0].gauged.thickness
        10.0
        """
        age = LifeSettings(age=age).age
        return self.projection.section_at(age).changed(name=f"{self.name} at {age:g} years"[-500:])
