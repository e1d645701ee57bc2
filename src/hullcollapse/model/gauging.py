"""The thickness of a strake or a group of stiffeners, as measured at a survey."""

import re
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import Field, PlainValidator, model_validator

from hullcollapse.errors import InputError, Problem
from hullcollapse.model.profile import Profile
from hullcollapse.model.values import FORMAT_2, InputModel, Length, as_number, key, or_thickness

# Rolling tolerances can make new steel thicker than its nominal size, by at most this factor.
_THICKEST = 1.1
_PER_CENT = r"^\s*(\d{1,2}(?:\.\d{1,17})?)\s*%\s*$"


def _loss(value: Any) -> str | float:
    if isinstance(value, str) and (found := re.match(_PER_CENT, value)):
        return f"{float(found[1]):.12g} %"
    if (number := as_number(value)) is not None and 0 <= number < 1e7:
        return number
    raise ValueError(
        f'should be 0 or more mm, or under 100 % and written like "10 %" (found {repr(value)[:60]})'
    )


Loss = Annotated[
    str | float,
    PlainValidator(
        _loss,
        json_schema_input_type=Annotated[float, Field(ge=0)]
        | Annotated[str, Field(pattern=_PER_CENT)],
    ),
]


class Gauged(InputModel):
    """A thickness measurement from a survey: either the remaining thickness or the loss.

    It is used when the method option `scantlings` is "gauged".

    Examples
    --------
    >>> import hullcollapse as hc
    >>> hc.Strake(thickness=14, gauged=hc.Gauged(loss="10%")).gauged.loss
    '10 %'
    >>> hc.Strake(thickness=14, gauged=12.8).gauged.thickness
    12.8
    """

    thickness: Length | None = key("remaining thickness of the plate or the web, mm")
    flange_thickness: Length | None = key(
        "remaining thickness of the flange, mm, given with `thickness`; by default the flange has "
        "lost as many mm as the web"
    )
    loss: Loss | None = key('loss of each thickness, in mm or as a percentage such as `"10 %"`')

    @model_validator(mode="before")
    @classmethod
    def _thickness_is_not_a_percentage(cls, given: Any) -> Any:
        if isinstance(given, dict) and "%" in str(given.get("thickness")):
            raise InputError(
                'a thickness is in mm; give a percentage as a loss, like {loss = "10 %"}'
            )
        return given

    @model_validator(mode="after")
    def _has_thickness_or_loss(self) -> Self:
        if (self.thickness is None) == (self.loss is None):
            raise InputError("give either thickness or loss")
        if self.flange_thickness and not self.thickness:
            raise InputError(Problem("goes with thickness, not with loss", ("flange_thickness",)))
        return self

    def plate(self, built: float) -> float:
        """Return the remaining thickness of a plate or web from its as-built thickness, in mm."""
        if isinstance(self.loss, str):
            return built * (1 - float(self.loss[:-1]) / 100)
        return self.thickness or built - (self.loss or 0.0)

    def profile(self, built: Profile) -> Profile:
        """Return the as-built profile with its thicknesses reduced to the gauged values."""
        remaining = built.thinned(built.web_thickness - self.plate(built.web_thickness))
        if built.flange_width and isinstance(self.loss, str):
            return replace(remaining, flange_thickness=self.plate(built.flange_thickness))
        return replace(
            remaining, flange_thickness=self.flange_thickness or remaining.flange_thickness
        )


Gauging = Annotated[Annotated[Gauged, or_thickness(Gauged)] | None, FORMAT_2]


def check_remaining(remaining: float, built: float, what: str) -> None:
    """Raise `InputError` if a gauged thickness is zero or well above the as-built one, in mm."""
    if remaining < 1e-4:
        cause = f"leaves nothing of a {what} of {built:.4g} mm"
    elif remaining > _THICKEST * built + 1e-9:
        cause = (
            f"{remaining:.4g} mm is far more than the {what}'s {built:.4g} mm as built; "
            "if it was renewed, change the as-built size"
        )
    else:
        return
    raise InputError(Problem(cause, ("gauged",)))
