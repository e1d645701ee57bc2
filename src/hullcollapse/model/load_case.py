"""A loading condition, with its still-water loads at the section."""

from collections.abc import Iterator
from dataclasses import replace
from numbers import Real
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from hullcollapse.errors import InputError, Problem
from hullcollapse.model.sea_state import SeaState
from hullcollapse.model.ship import Metres, Moment, WaveShear
from hullcollapse.model.values import ANY_CASE, NUMERIC, InputModel, Label, Number, key, required

WAVE_LOADS = ("wave_hogging_kNm", "wave_sagging_kNm", "wave_shear_kN")
# The keys that describe the loading condition itself, and have a value at each place along a ship.
LOADING_KEYS = ("name", "condition", "moment_kNm", "shear_kN", *WAVE_LOADS)


def checked_heel(value: object, name: str = "heel_deg") -> float:
    """Return an angle of heel in degrees, or raise `InputError` that calls it `name`."""
    if isinstance(value, bool) or not isinstance(value, Real) or not abs(float(value)) <= 180:
        raise InputError(f"{name} should be from -180 to 180 degrees (found {value!r})")
    return float(value)


class LoadCase(InputModel):
    """A loading condition, with its still-water bending moment and shear force at the section.

    The still-water loads are signed. A hogging moment is positive. A shear force is positive if the
    resultant of the loads aft of the section acts downwards, as in UR S11. The wave loads are
    magnitudes.

    A case with `damage` or `heel_deg` is a casualty. It is checked for the ultimate strength of the
    damaged, heeled section, and gets its limiting wave heights. A casualty that has no still-water
    moment takes that of its damage case or of the ship.

    Attributes
    ----------
    is_casualty : bool
        Whether the case has a damage or a heel.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> ballast = hc.LoadCase(name="Ballast", moment_kNm=2_400_000, shear_kN=-30_000)
    >>> ship = hc.example("double-hull-tanker").changed(load_cases=[ballast])
    >>> ship.load_cases[0].condition
    'sea'
    """

    name: Label = required("name of the loading condition, which is shown on its checks")
    condition: Annotated[Literal["sea", "harbour", "flooded", "damaged"], ANY_CASE] = key(
        "sea, harbour, flooded or damaged", "sea"
    )
    moment_kNm: Number | None = key("still-water bending moment; positive in hogging")
    shear_kN: Number | None = key(
        "still-water shear force; positive if the net load aft of the section acts downwards"
    )
    wave_hogging_kNm: Moment | None = key(
        "wave hogging moment in this case; by default that of the ship or the rule"
    )
    wave_sagging_kNm: Moment | None = key(
        "wave sagging moment in this case, as a magnitude; by default that of the ship or the rule"
    )
    wave_shear_kN: WaveShear | None = key(
        "wave shear force in this case, in either direction; by default that of the ship or the "
        "rule"
    )
    damage: Label | None = key("name of the damage case that the ship has in this condition")
    heel_deg: Annotated[float, Field(ge=-180, le=180), NUMERIC] | None = key(
        "angle of heel; positive with the starboard side down"
    )
    sea_state: SeaState | None = key("sea state that gives the wave loads in this case")
    draught_m: Metres | None = key(
        "draught for the estimate of the wave loads in a sea state, m; by default the method's "
        "draught, or else the scantling draught"
    )

    @property
    def is_casualty(self) -> bool:
        return self.damage is not None or self.heel_deg is not None

    @model_validator(mode="after")
    def _has_a_load(self) -> Self:
        if self.sea_state and (waves := [k for k in WAVE_LOADS if getattr(self, k) is not None]):
            cause = "the sea state gives the wave loads; give either this key or sea_state"
            raise InputError(Problem(cause, (waves[0],)))
        if self.moment_kNm is None and self.shear_kN is None and not self.is_casualty:
            cause = "missing; give the still-water moment, the shear force shear_kN, or both"
            raise InputError(Problem(cause, ("moment_kNm",)))
        return self

    @classmethod
    def _with_context(cls, problems: Iterator[Problem], given: dict[str, Any]) -> Iterator[Problem]:
        name = given.get("name")
        for problem in problems:
            if isinstance(name, str) and problem.path != ("name",):
                problem = replace(
                    problem, cause=f"in the load case {name[:100]!r}: {problem.cause}"
                )
            yield problem
