"""Each member's rate and the age at which it is due for renewal, and the findings on them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.studies.life.projection import Projection
from hullcollapse.studies.life.rates import (
    ASSUMED,
    GAUGED,
    NO_LOSS,
    PUBLISHED,
    Corroding,
)
from hullcollapse.studies.life.splitting import Member
from hullcollapse.utilities.units import METRE

RENEW, SUBSTANTIAL, ACCEPTABLE = "renew", "substantial corrosion", "acceptable"
# UR Z10.4 defines substantial corrosion in two ways: as the last mm before the renewal thickness of
# a CSR ship, and for other ships as a share of the permissible loss.
_SUBSTANTIAL_MM, _SUBSTANTIAL_SHARE = 0.5, 0.75
# In mm a year: about twice the highest published mean.
_HIGH_RATE = 0.5
# In years. Over a shorter time, an error of 0.1 mm in a gauging is as large as a usual rate.
_SHORT_EXPOSURE = 2.5

_PUBLISHED = FindingType(
    "rates-published",
    WARNING,
    "members without a gauging or a given rate take the published mean rates of tankers",
    "Some members of {panels} have no gaugings, so they take the mean corrosion rates of tankers "
    "from Paik et al. (2003). These values are unconfirmed.",
    "A single ship may corrode much faster than the mean: give gaugings, or rates in `wastage`.",
    caveat="Some corrosion rates are unconfirmed published means, and not this ship's own.",
)
_ASSUMED = FindingType(
    "rates-assumed",
    WARNING,
    "no corrosion rate is published for the spaces beside some members, so that in ballast is used",
    "Some members of {panels} have no gauging and no given rate, and {cause}. They were assumed "
    "to corrode like those of a tanker's ballast tanks.",
    "The life may be far too short for a dry space, and too long for a bulk hold: give gaugings, "
    "or rates in `wastage`.",
    caveat="Some corrosion rates are only assumed, as those of a tanker's ballast tanks.",
)
_NO_LOSS = FindingType(
    "rate-zero",
    WARNING,
    "some members are gauged at or above their as-built thickness, so their rate is zero",
    "Some members of {panels} are gauged at or above their as-built thickness, as after a "
    "renewal. Their rate is zero, so they keep their gauged thickness.",
    "If they will corrode, the life is too long: give them a rate in `wastage`.",
    caveat="Members that are gauged without a loss are assumed never to corrode.",
)
_COATED = FindingType(
    "age-within-coating-life",
    WARNING,
    "the age is not above the coating life, which is the limit, in years",
    "The age of {value:g} years is not above the coating life of {limit:g} years, so members of "
    "{panels} have lost nothing yet, and start to corrode only then.",
    "If the coating has already failed, the life is too long: give a shorter coating_life.",
)
_SHORT = FindingType(
    "rate-from-short-exposure",
    WARNING,
    "the rates of gauged members come from only this many years after the coating life",
    "The rates of gauged members of {panels} come from only {value:.2g} years of corrosion after "
    "the coating life.",
    "They depend strongly on the coating life, and may be far too high: check coating_life.",
)
_HIGH = FindingType(
    "rate-very-high",
    WARNING,
    "a corrosion rate, in mm a year, is far above the published means",
    "The rate in {panels} reaches {value:.3g} mm a year, in {name}. That is far above the "
    "published means.",
    "Check the gaugings, the rates, the age and the coating life.",
)
_DOUBLER = FindingType(
    "doubler-not-corroded",
    WARNING,
    "a doubler keeps its thickness at every age",
    "The doublers of {panels} keep their thickness at every age. Only the plates under them "
    "corrode.",
    "If the doublers corrode too, the life is too long: give them a smaller thickness.",
)
_NO_LIMIT = FindingType(
    "renewal-not-judged",
    WARNING,
    "some members have neither a corrosion addition nor a permissible loss",
    "Some members of {panels} have no corrosion addition, so their renewal was not judged.",
    "Give `compartments`, `corrosion` or a permissible_loss.",
)
_BY_ADDITION = FindingType(
    "renewal-by-addition",
    NOTE,
    "the renewal thickness is found from the corrosion addition, as in the CSR",
    "The renewal thickness is the as-built thickness less the corrosion addition and any voluntary "
    "addition, as in the CSR (unconfirmed). For a ship that was built to other rules, give its "
    "class society's permissible_loss.",
)


@dataclass(frozen=True)
class MemberLife:
    """The corrosion of one plate, web or flange, and when it is due for renewal.

    A strake or a group of stiffeners has several entries if its rate changes along it.

    Attributes
    ----------
    panel : str
        The name of its panel.
    member : str
        The strake or the group of stiffeners, counted from 1 in its panel, such as "strake 2".
    part : str
        "plating", "web" or "flange". A bulb corrodes with its web.
    y_m, z_m : tuple of float
        The coordinates of its two ends, or of its first and last stiffener, in m.
    as_built_mm, thickness_mm : float
        Its thickness as built, and today: as gauged, or else as estimated from its rate.
    rate_mm_per_year : float
        Its corrosion rate, for both faces together.
    source : str
        Where the rate comes from: "gauged" for its own loss, "no loss" if it was gauged at or above
        its as-built thickness, "given" for the user's rate, "published", or "assumed" if nothing is
        published for its compartments.
    basis : str or None
        The row and the column of the published table, for a published or assumed rate.
    coating_life_years : float
        The age at which it starts to corrode.
    renewal_mm : float or None
        The thickness below which it is renewed. It is None if it has neither a corrosion addition
        nor a permissible loss.
    state : str or None
        Today's state: "acceptable", "substantial corrosion" or "renew". It is None if there is no
        renewal thickness.
    renewal_age_years : float or None
        The age at which it is due for renewal, which is today's if it is overdue. It is None if
        that lies beyond the horizon, or if there is no renewal thickness.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> life = hc.life(hc.example("box-girder"), age=10, rate=0.2, permissible_loss="25 %")
    >>> bottom = life.members[0]
    >>> bottom.thickness_mm, bottom.renewal_mm, bottom.renewal_age_years
    (11.5, 9.0, 22.5)
    """

    panel: str
    member: str
    part: str
    y_m: tuple[float, float]
    z_m: tuple[float, float]
    as_built_mm: float
    thickness_mm: float
    rate_mm_per_year: float
    source: str
    basis: str | None
    coating_life_years: float
    renewal_mm: float | None
    state: str | None
    renewal_age_years: float | None


def member_lives(projection: Projection, horizon: float) -> list[MemberLife]:
    return [
        _member_life(projection, member, part, horizon)
        for member in projection.members
        for part in member.parts
    ]


def _member_life(
    projection: Projection, member: Member, part: Corroding, horizon: float
) -> MemberLife:
    today, (first, last) = projection.today, (end / METRE for end in member.ends)
    thickness, renewal, state, due = part.thickness(today, today), None, None, None
    loss, band = member.corrosion, _SUBSTANTIAL_MM
    if part.permissible_loss is not None:
        loss, band = part.permissible_loss, (1 - _SUBSTANTIAL_SHARE) * part.permissible_loss
    if loss is not None:
        renewal = part.rule_thickness - loss
        margin, has_loss = round(thickness - renewal, 9), thickness < part.as_built
        state = RENEW if margin < 0 else SUBSTANTIAL if margin < band and has_loss else ACCEPTABLE
        due = age if (age := part.age_at(today, renewal)) <= horizon else None
    return MemberLife(
        projection.as_built.section.panels[member.panel_index].name,
        member.name,
        part.part,
        (round(first.real, 6) + 0.0, round(last.real, 6) + 0.0),
        (round(first.imag, 6) + 0.0, round(last.imag, 6) + 0.0),
        part.as_built,
        thickness,
        part.rate,
        part.source,
        part.basis or None,
        part.coating_life,
        renewal,
        state,
        due,
    )


def member_findings(projection: Projection, lives: Sequence[MemberLife]) -> Iterator[Finding]:
    """Say how far the rates and the renewal thicknesses can be trusted."""
    section, today = projection.as_built.section, projection.today

    def panels(source: str) -> list[str]:
        return [life.panel for life in lives if life.source == source]

    if assumed := panels(ASSUMED):
        cause = "the section has no compartments"
        if section.compartments:
            cause = "no rate is published for the spaces that they face"
        yield _ASSUMED(panels=assumed, cause=cause)
    if published := panels(PUBLISHED):
        yield _PUBLISHED(panels=published)
    if unworn := panels(NO_LOSS):
        yield _NO_LOSS(panels=unworn)
    if coated := [life for life in lives if life.coating_life_years >= today]:
        longest = max(life.coating_life_years for life in coated)
        yield _COATED(panels=[life.panel for life in coated], value=today, limit=longest)
    gauged = [(today - life.coating_life_years, life) for life in lives if life.source == GAUGED]
    if short := [(years, life.panel) for years, life in gauged if years < _SHORT_EXPOSURE]:
        yield _SHORT(panels=[name for _, name in short], value=min(short)[0], limit=_SHORT_EXPOSURE)
    if fast := [life for life in lives if life.rate_mm_per_year > _HIGH_RATE]:
        worst = max(fast, key=lambda life: life.rate_mm_per_year)
        yield _HIGH(
            panels=[life.panel for life in fast],
            value=worst.rate_mm_per_year,
            limit=_HIGH_RATE,
            name=f"{worst.panel}, {worst.member}",
        )
    if doubled := [p.name for p in section.panels if any(s.doubler for s in p.strakes)]:
        yield _DOUBLER(panels=doubled)
    if unjudged := [life.panel for life in lives if life.renewal_mm is None]:
        yield _NO_LIMIT(panels=unjudged)
    if any(
        member.corrosion is not None and part.permissible_loss is None
        for member in projection.members
        for part in member.parts
    ):
        yield _BY_ADDITION()
