"""A damage case."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from hullcollapse.errors import InputError
from hullcollapse.model.ship import Moment
from hullcollapse.model.values import (
    FORMAT_2,
    Coordinate,
    InputModel,
    Label,
    Many,
    key,
    required,
)
from hullcollapse.utilities import limits

CaseMoment = Annotated[Moment | None, FORMAT_2]


class Damage(InputModel):
    """A region that is cut out of the section. It is never mirrored."""

    name: Label = required("chosen with --damage")
    box: tuple[tuple[Coordinate, Coordinate], tuple[Coordinate, Coordinate]] | None = key(
        "two opposite corners, [[y, z], [y, z]]"
    )
    polygon: (
        Annotated[
            Many[tuple[Coordinate, Coordinate]],
            Field(min_length=3, max_length=limits.CURVE_POINTS),
        ]
        | None
    ) = key("corners in order, [[y, z], ...]")
    still_water_hogging_kNm: CaseMoment = key("in this case; else the ship's damaged one")
    still_water_sagging_kNm: CaseMoment = key("the same in sagging")
    wave_hogging_kNm: CaseMoment = key("in this case; else the ship's")
    wave_sagging_kNm: CaseMoment = key("the same in sagging")

    @model_validator(mode="after")
    def _encloses_an_area(self) -> Self:
        import shapely

        if (self.box is None) == (self.polygon is None):
            raise InputError("give either box or polygon")
        if not shapely.Polygon(self.outline).is_valid:
            raise InputError(f"the outline of {self.name!r} crosses itself or encloses no area")
        return self

    @property
    def moments(self) -> dict[str, float]:
        """Those that are given."""
        return {name: value for name, value in self if name.endswith("_kNm") and value is not None}

    @property
    def outline(self) -> Many[tuple[float, float]]:
        if self.box is None:
            return self.polygon or ()
        (y1, z1), (y2, z2) = self.box
        return (y1, z1), (y2, z1), (y2, z2), (y1, z2)
