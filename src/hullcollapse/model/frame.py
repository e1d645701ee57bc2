"""The transverse frames of a section or a panel."""

from typing import Annotated, Any

from pydantic import Field, PlainValidator

from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.model.values import FORMAT_3, NUMERIC, InputModel, required

RIGID = "rigid"


class Frame(InputModel):
    """A transverse frame that is given by its moment of inertia, instead of by its profile.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> box = hc.example("box-girder").changed(frame=hc.Frame(inertia=3e7), bulkhead_spacing=12_000)
    >>> box.frame.inertia
    30000000.0
    """

    # The lower bound rejects a value in m⁴, and most values in cm⁴.
    inertia: Annotated[float, Field(ge=1e3, le=1e15), NUMERIC] = required(
        "moment of inertia of one frame with its attached plating, mm⁴"
    )


def _frame(value: Any) -> str | Frame:
    if isinstance(value, Frame):
        return value
    if isinstance(value, dict):
        return Frame(**{str(name): entry for name, entry in value.items()})
    if not isinstance(value, str):
        raise ValueError(
            f'should be a profile such as "T 200x6+80x8", {{inertia = 3e7}} in mm⁴, or "{RIGID}" '
            f"(found {repr(value)[:60]})"
        )
    if (text := " ".join(value.split())).lower() == RIGID:
        return RIGID
    parse_profile(text)
    return text


FrameChoice = Annotated[
    Annotated[str | Frame, PlainValidator(_frame, json_schema_input_type=str | Frame)] | None,
    FORMAT_3,
]
