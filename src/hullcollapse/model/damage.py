"""A damage case."""

from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import Field, model_validator

from hullcollapse.errors import InputError, unknown
from hullcollapse.model.ship import Moment
from hullcollapse.model.values import (
    FORMAT_2,
    Coordinate,
    InputModel,
    Label,
    Many,
    as_number,
    key,
    required,
)
from hullcollapse.utilities import limits

CaseMoment = Annotated[Moment | None, FORMAT_2]


class Damage(InputModel):
    """A damage case: a region that is removed from the section. It is never mirrored.

    Give either `box` or `polygon`.

    Attributes
    ----------
    moments : dict[str, float]
        The moments that are given for this case, in kNm, by field name.
    outline : tuple[tuple[float, float], ...]
        The corners (y, z) of the region, in mm.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> hole = hc.Damage(name="grounding", box=((-900, -100), (900, 300)))
    >>> result = hc.analyse(hc.example("box-girder"), damage=hole)
    >>> round(result.hogging.ultimate_moment_kNm / result.intact.hogging.ultimate_moment_kNm, 2)
    0.66
    """

    name: Label = required("name by which the damage case is selected")
    box: tuple[tuple[Coordinate, Coordinate], tuple[Coordinate, Coordinate]] | None = key(
        "two opposite corners of a damaged rectangle, [[y, z], [y, z]], mm"
    )
    polygon: (
        Annotated[
            Many[tuple[Coordinate, Coordinate]],
            Field(min_length=3, max_length=limits.CURVE_POINTS),
        ]
        | None
    ) = key("corners of the damaged region in order, [[y, z], ...], mm")
    still_water_hogging_kNm: CaseMoment = key(
        "still-water hogging moment in this case; by default the ship's moment in the damaged "
        "condition"
    )
    still_water_sagging_kNm: CaseMoment = key(
        "still-water sagging moment in this case; by default the ship's moment in the damaged "
        "condition"
    )
    wave_hogging_kNm: CaseMoment = key(
        "wave hogging moment in this case; by default that of the ship"
    )
    wave_sagging_kNm: CaseMoment = key(
        "wave sagging moment in this case; by default that of the ship"
    )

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
        """The moments that are given for this case, in kNm, by field name."""
        return {name: value for name, value in self if name.endswith("_kNm") and value is not None}

    @property
    def outline(self) -> Many[tuple[float, float]]:
        if self.box is None:
            return self.polygon or ()
        (y1, z1), (y2, z2) = self.box
        return (y1, z1), (y2, z1), (y2, z2), (y1, z2)


def named_damage(cases: Sequence[Damage], text: str) -> Damage:
    """Find the first case of this name, or else make one from corners, as in "y1,z1,y2,z2"."""
    for case in cases:
        if case.name.casefold() == text.strip().casefold():
            return case
    if given := damage_from_corners(text):
        return given
    cause = unknown("damage case", text, (case.name for case in cases))
    if not cause.endswith("?"):
        cause += ". Or give two opposite corners of the damage in mm, as y1,z1,y2,z2"
    raise InputError(cause)


def damage_from_corners(text: str) -> Damage | None:
    """Read "y1,z1,y2,z2" as a box, or more corners as a polygon. Return None for any other text."""
    numbers = [as_number(part) for part in text.replace(";", ",").split(",")]
    if len(numbers) < 4 or len(numbers) % 2 or None in numbers:
        return None
    corners = list(zip(numbers[::2], numbers[1::2], strict=True))
    shape = "box" if len(corners) == 2 else "polygon"
    name = "box " + ",".join(f"{number:.10g}" for number in numbers)
    try:
        return Damage(**{"name": name if shape == "box" else shape, shape: corners})  # type: ignore[arg-type]
    except InputError:
        raise InputError(
            f"the corners {text[:100]!r} of the damage do not enclose an area; give them in mm"
        ) from None
