"""A sea state, and the transfer functions that give the hull's wave loads in it."""

import math
from collections.abc import Iterator, Sequence
from typing import Annotated, Self

from pydantic import Field, model_validator

from hullcollapse.errors import InputError, Problem
from hullcollapse.model.values import NUMERIC, InputModel, NotNegative, key, required

HEAD_SEA = 180.0

Heading = Annotated[float, Field(ge=0, le=360), NUMERIC]
Speed = Annotated[float, Field(ge=0, le=60), NUMERIC]


class SeaState(InputModel):
    """A sea state, with the ship's heading and speed in it.

    The spectrum is that of IACS Recommendation 34, Rev.1. The wave loads come from the section's
    `transfer_functions`, or else from a closed-form estimate.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> sea = hc.SeaState(hs_m=6, tz_s=9)
    >>> sea.duration_h, sea.heading_deg
    (3.0, 180.0)
    """

    hs_m: Annotated[float, Field(ge=0, le=30), NUMERIC] = required("significant wave height, m")
    tz_s: Annotated[float, Field(ge=1, le=30), NUMERIC] | None = key(
        "mean zero-crossing period, s; by default the period that gives the greatest moment"
    )
    duration_h: Annotated[float, Field(ge=0.25, le=10_000), NUMERIC] = key(
        "time that the ship spends in this sea state, hours", 3.0
    )
    heading_deg: Heading = key(
        "angle between the ship's course and the direction in which the waves travel; 180 is a "
        "head sea, and 90 a beam sea",
        HEAD_SEA,
    )
    speed_kn: Speed = key("speed of the ship, knots", 0.0)
    long_crested: bool = key(
        "whether all waves come from one direction; otherwise they spread as cos² within ±90°",
        False,
    )
    exceedance_probability: Annotated[float, Field(ge=1e-9, le=0.9), NUMERIC] = key(
        "probability that the wave loads are exceeded within the duration; 0.63 gives the most "
        "probable greatest load",
        0.01,
    )
    sagging_factor: Annotated[float, Field(ge=1, le=5), NUMERIC] = key(
        "factor on the linear wave moment in sagging, for bow and stern flare", 1.0
    )


class TransferFunctionPoint(InputModel):
    """The amplitudes of the wave loads at the section, in a regular wave of 1 m amplitude.

    A seakeeping program gives these points, which are also called RAOs. Give either the frequency
    or the period of the wave itself, not that of encounter.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> point = hc.TransferFunctionPoint(period_s=12.0, moment_kNm=310_000)
    >>> point.heading_deg, point.speed_kn
    (180.0, 0.0)
    """

    frequency_rad_s: Annotated[float, Field(ge=0.001, le=30), NUMERIC] | None = key(
        "circular frequency of the wave, rad/s"
    )
    period_s: Annotated[float, Field(ge=0.2, le=6000), NUMERIC] | None = key(
        "period of the wave, s"
    )
    heading_deg: Heading = key("heading; 180 is a head sea", HEAD_SEA)
    speed_kn: Speed = key("speed of the ship, knots", 0.0)
    moment_kNm: NotNegative = required("vertical bending moment for 1 m of wave amplitude")
    shear_kN: NotNegative | None = key("vertical shear force for 1 m of wave amplitude")

    @model_validator(mode="after")
    def _has_one_frequency(self) -> Self:
        frequency, period = self.frequency_rad_s, self.period_s
        if not (frequency or period):
            raise InputError(Problem("missing; give it, or period_s", ("frequency_rad_s",)))
        # Programs print both, with few digits.
        if frequency and period and not math.isclose(frequency * period, math.tau, rel_tol=0.05):
            cause = f"does not match the frequency, whose period is {math.tau / frequency:.4g} s"
            raise InputError(Problem(cause, ("period_s",)))
        return self


def frequency_of(point: TransferFunctionPoint) -> float:
    """The circular frequency of a point's wave, in rad/s."""
    return point.frequency_rad_s or math.tau / (point.period_s or math.inf)


def transfer_function_problems(points: Sequence[TransferFunctionPoint]) -> Iterator[Problem]:
    """Refuse a point that is given twice, and a shear force that only some points give."""
    seen, with_shear = set(), any(point.shear_kN is not None for point in points)
    for row, point in enumerate(points):
        place = point.speed_kn, point.heading_deg, frequency_of(point)
        if place in seen:
            cause = (
                "this frequency is given twice for the same heading and speed; give the table for "
                "one section and one loading condition"
            )
            yield Problem(cause, ("transfer_functions", row))
        seen.add(place)
        if with_shear and point.shear_kN is None:
            cause = "missing; give the shear force in every row, or in none"
            yield Problem(cause, ("transfer_functions", row, "shear_kN"))
