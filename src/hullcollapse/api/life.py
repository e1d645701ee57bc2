"""The remaining life of a ship in service."""

from typing import Unpack

from hullcollapse.api.options import lists_options
from hullcollapse.model.method import Method, MethodOptions
from hullcollapse.model.section import Section
from hullcollapse.studies.life import remaining
from hullcollapse.studies.life.projection import LifeSettings
from hullcollapse.studies.life.result import Life


@lists_options(Method)
def life(
    section: Section,
    age: float,
    *,
    horizon: float | None = None,
    step: float | None = None,
    coating_life: float | None = None,
    rate: float | None = None,
    permissible_loss: float | str | None = None,
    rate_cov: float | None = None,
    samples: int | None = None,
    rule: str | None = None,
    **options: Unpack[MethodOptions],
) -> Life:
    """Project the thicknesses forward, and find the age at which each criterion first fails.

    A gauged member goes on at its own rate, which is its loss ÷ (age − coating life). Any other
    member takes its rate from the section's `wastage`, from `rate`, or else from the published
    means of tankers. The criteria are those of `check` with the projected thicknesses, and the
    survey limits on area and section modulus.

    Parameters
    ----------
    section : Section
        The cross-section, which must have panels. Without loads, only its strength, the survey
        limits and the renewals are given.
    age : float
        The ship's age at the gaugings, in years.
    horizon : float, optional
        The age at which the projection ends, in years. By default it is 25 years after `age`.
    step : float, optional
        The years between the ages of the table. It does not affect the ages of failure.
    coating_life : float, optional
        The age at which corrosion starts, in years. By default it is 7.5.
    rate : float, optional
        The corrosion rate of the members without a gauged loss, in mm a year.
    permissible_loss : float or str, optional
        The loss at which a member is renewed, in mm or as a percentage such as "20 %". By default
        it is the member's corrosion addition. This, `coating_life` and `rate` give way to an entry
        of `wastage` that names a panel, a compartment or a member.
    rate_cov : float, optional
        The coefficient of variation of a lognormal factor on all the rates, such as 0.4. If it is
        given, the result has the reliability index against age. The loads are those in the
        section's `sampling`, or else the rule's loads of `sample`.
    samples : int, optional
        The number of samples at each age for that index. By default it is 500.
    rule : str, optional
        The rule to check against, as for `check`.
    **options
        Method options, which are the fields of `Method`, as for `check`. The scantlings are always
        the projected ones.

    Returns
    -------
    Life
        The strength and the utilisations against age, the age at which each criterion first fails,
        and the rate and the renewal of each member.

    Raises
    ------
    InputError
        If the section or an argument is invalid, if a member has a gauged loss within its coating
        life, or if a member has already corroded through. A criterion that fails is not an error.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> life = hc.life(hc.example("double-hull-tanker"), age=15)
    >>> life.passed, life.first_failure, round(life.first_failure_age_years)
    (True, 'CSR survey limits', 23)
    """
    settings = LifeSettings(
        age=age,
        horizon=horizon,
        step=step,
        coating_life=coating_life,
        rate=rate,
        permissible_loss=permissible_loss,
        rate_cov=rate_cov,
        samples=samples,
    )
    return remaining.life(section, settings, Method(**options), rule)
