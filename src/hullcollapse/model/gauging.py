"""What a survey measured of a strake or a group of stiffeners."""

import re
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import Field, PlainValidator, model_validator

from hullcollapse.errors import InputError, Problem
from hullcollapse.model.profile import Profile
from hullcollapse.model.values import FORMAT_2, InputModel, Length, as_number, key, or_thickness

# Rolling tolerances leave new steel a little over its size, but not by more than this factor.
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
    """What a survey measured: a thickness, or a loss."""

    thickness: Length | None = key("that is left of the plate or the web, mm")
    flange_thickness: Length | None = key("with `thickness`; else the flange has lost as many mm")
    loss: Loss | None = key('of each thickness: in mm, or a share such as `"10 %"`')

    @model_validator(mode="before")
    @classmethod
    def _share_is_no_thickness(cls, given: Any) -> Any:
        if isinstance(given, dict) and "%" in str(given.get("thickness")):
            raise InputError('a thickness is in mm; give a share as a loss, like {loss = "10 %"}')
        return given

    @model_validator(mode="after")
    def _in_one_way(self) -> Self:
        if (self.thickness is None) == (self.loss is None):
            raise InputError("give either thickness or loss")
        if self.flange_thickness and not self.thickness:
            raise InputError(Problem("goes with thickness, not with loss", ("flange_thickness",)))
        return self

    def plate(self, new: float) -> float:
        """What is left of a plate or a web."""
        if isinstance(self.loss, str):
            return new * (1 - float(self.loss[:-1]) / 100)
        return self.thickness or new - (self.loss or 0.0)

    def profile(self, new: Profile) -> Profile:
        left = new.thinned(new.web_thickness - self.plate(new.web_thickness))
        if new.flange_width and isinstance(self.loss, str):
            return replace(left, flange_thickness=self.plate(new.flange_thickness))
        return replace(left, flange_thickness=self.flange_thickness or left.flange_thickness)


Gauging = Annotated[Annotated[Gauged, or_thickness(Gauged)] | None, FORMAT_2]


def refuse_unless_left(left: float, new: float, what: str) -> None:
    if left < 1e-4:
        cause = f"leaves nothing of a {what} of {new:.4g} mm"
    elif left > _THICKEST * new + 1e-9:
        cause = (
            f"{left:.4g} mm is far more than the {what}'s {new:.4g} mm as built; "
            "if it was renewed, change that size"
        )
    else:
        return
    raise InputError(Problem(cause, ("gauged",)))
