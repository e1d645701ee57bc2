"""A loading condition, with its still-water loads at the section."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from hullcollapse.errors import InputError, Problem
from hullcollapse.model.ship import Moment, WaveShear
from hullcollapse.model.values import ANY_CASE, InputModel, Label, Number, key, required


class LoadCase(InputModel):
    """A loading condition, with its still-water bending moment and shear force at the section.

    The still-water loads are signed. A hogging moment is positive. A shear force is positive if the
    resultant of the loads aft of the section acts downwards, as in UR S11. The wave loads are
    magnitudes.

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

    @model_validator(mode="after")
    def _has_a_load(self) -> Self:
        if self.moment_kNm is None and self.shear_kN is None:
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
