"""How fast the members corrode in service, and how much they may lose."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from hullcollapse.errors import InputError
from hullcollapse.model.compartment import Kind, spelled_kind
from hullcollapse.model.gauging import Loss
from hullcollapse.model.values import ANY_CASE, NUMERIC, InputModel, Label, Many, key

PLATING, WEB, FLANGE = "plating", "web", "flange"
# In mm a year. Even bare steel in hot ballast loses far less.
_FASTEST = 5
OLDEST = 200


def _in_mm_a_year(rate: float) -> float:
    if rate > _FASTEST:
        raise ValueError(f"should be in mm a year, and at most {_FASTEST} (found {rate:g})")
    return rate


Rate = Annotated[float, Field(ge=0), NUMERIC, AfterValidator(_in_mm_a_year)]
Years = Annotated[float, Field(ge=0, le=OLDEST), NUMERIC]


class Wastage(InputModel):
    """A corrosion rate, coating life or permissible loss for some members, which `life` uses.

    `panels`, `compartment` and `member` choose the members. Where several entries give the same
    value for a member, the entry with most of those three keys counts, and then the most severe.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> rates = [hc.Wastage(rate=0.05), hc.Wastage(panels=["deck"], member="plating", rate=0.1)]
    >>> members = hc.life(hc.example("box-girder").changed(wastage=rates), age=10).members
    >>> [(member.part, member.rate_mm_per_year) for member in members if member.panel == "deck"]
    [('plating', 0.1), ('web', 0.05)]
    """

    panels: Many[Label] = key("names of the panels; by default all panels", ())
    compartment: Annotated[Kind, BeforeValidator(spelled_kind)] | None = key(
        "kind of compartment that the member faces, on either side; by default any"
    )
    member: Annotated[Literal["plating", "web", "flange"], ANY_CASE] | None = key(
        "plating, or the web or the flange of the stiffeners; by default all three"
    )
    rate: Rate | None = key(
        "loss of thickness from both faces together, mm a year, where no gauging shows a loss"
    )
    coating_life: Years | None = key("age at which corrosion starts, years; by default 7.5")
    permissible_loss: Loss | None = key(
        'loss at which a member is renewed, in mm or as a percentage such as `"20 %"`; by default '
        "its corrosion addition"
    )

    @model_validator(mode="after")
    def _gives_a_value(self) -> Self:
        if (self.rate, self.coating_life, self.permissible_loss) == (None, None, None):
            raise InputError("give rate, coating_life or permissible_loss")
        return self
