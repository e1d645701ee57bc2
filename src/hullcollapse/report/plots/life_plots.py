"""The plots of strength and utilisation against age."""

import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np

from hullcollapse.errors import InputError, unknown
from hullcollapse.report.plots import style
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.tables.life_tables import earliest_first
from hullcollapse.result import DIRECTIONS
from hullcollapse.rules.checks import ULTIMATE
from hullcollapse.studies.life.result import Life, LifeCriterion
from hullcollapse.studies.life.survey_limits import SURVEY

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_QUANTITIES = ("moment", "modulus", "utilisation", "index")
_AGE = "age [years]"


def quantities_of(life: Life) -> tuple[str, ...]:
    """The quantities that a life can plot."""
    return _QUANTITIES if life.reliability else _QUANTITIES[:-1]


def plot_life(life: Life, ax: "Axes | None" = None, quantity: str = "utilisation") -> "Axes":
    """Plot the utilisations, ultimate moments, section moduli or reliability index against age.

    The utilisations are those of the required criterion of each kind that fails first, or of the
    survey limits if none is required. A grey band marks the first failure.

    Parameters
    ----------
    life : Life
        The result of `life`.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, a new pyplot figure is created.
    quantity : str, default "utilisation"
        What to plot: "utilisation", "moment", "modulus", or "index" for the reliability index.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that contain the plot.

    Raises
    ------
    InputError
        If the quantity is unknown, or it is the index and the life has none.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> life = hc.life(hc.example("box-girder"), age=10, rate=0.1)
    >>> ax = hc.plot_life(life, quantity="moment")
    >>> ax.get_ylabel()
    'ultimate moment [MNm]'
    >>> ax.figure.savefig("life.png")
    """
    if quantity not in _QUANTITIES:
        raise InputError(unknown("quantity", quantity, _QUANTITIES))
    if quantity not in quantities_of(life):
        raise InputError("this life has no reliability index; give it a rate_cov")
    ages = life.ages_years
    if quantity == "moment":
        unit = MomentUnit.of(life.hogging_kNm)
        ax = style.prepared(ax, life.name, _AGE, f"ultimate moment [{unit.name}]")
        for direction in DIRECTIONS:
            moments, colour = getattr(life, f"{direction}_kNm"), style.BY_DIRECTION[direction]
            ax.plot(ages, moments / unit.kNm, ".-", color=colour, label=direction)
    elif quantity == "modulus":
        ax = style.prepared(ax, "Section moduli", _AGE, "section modulus [m³]")
        ax.plot(ages, life.deck_modulus_m3, ".-", color=style.GREEN, label="deck")
        ax.plot(ages, life.keel_modulus_m3, ".-", color=style.PURPLE, label="keel")
    elif quantity == "index" and (reliability := life.reliability):
        title = f"Notional reliability index, with a COV of {reliability.rate_cov:g} on the rates"
        ax = style.prepared(ax, title, _AGE, "reliability index β")
        for direction, index in reliability.integrated_index.items():
            if np.isfinite(index).any():
                ax.plot(ages, index, ".-", color=style.BY_DIRECTION[direction], label=direction)
    else:
        ax = style.prepared(ax, "Utilisation", _AGE, "demand ÷ capacity")
        ax.axhline(1, color=style.INK, lw=1)
        for number, criterion in enumerate(_shown(life)):
            label = criterion.name if criterion.required else f"{criterion.name} (not required)"
            label = style.literal(textwrap.fill(label, 32, max_lines=2))
            look: dict[str, Any] = style.series(number)
            ax.plot(ages, criterion.utilisation, marker=".", label=label, **look)
    if (age := life.first_failure_age_years) is not None:
        label = "fails today" if life.passed is False else f"first failure, {age:.1f} years"
        ax.axvline(age, color=style.INK, lw=6, alpha=0.15, label=label)
    ax.legend(**style.BESIDE)
    return ax


def _shown(life: Life) -> list[LifeCriterion]:
    first: dict[tuple[str, str | None], LifeCriterion] = {}
    for criterion in earliest_first(criterion for criterion in life.criteria if criterion.required):
        direction = criterion.today.direction if criterion.kind == ULTIMATE else None
        first.setdefault((criterion.kind, direction), criterion)
    limits = (
        criterion
        for criterion in life.criteria
        if criterion.kind == SURVEY and criterion.today.unit
    )
    return list(first.values()) or list(limits)
