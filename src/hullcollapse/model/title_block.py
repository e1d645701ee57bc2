"""The title block of a report."""

import datetime
from typing import Annotated, Any

from pydantic import BeforeValidator

from hullcollapse.model.values import InputModel, Label, key


def date_text(date: datetime.date) -> str:
    """A date as the title block shows it. It keeps any time of day other than midnight."""
    return date.isoformat().removesuffix("T00:00:00")


def _as_text(value: Any) -> Any:
    """A frame or a revision is often written as a number, and a date without quotation marks."""
    if isinstance(value, datetime.date):
        return date_text(value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return str(value).removesuffix(".0")
    return value


Entry = Annotated[Label, BeforeValidator(_as_text, json_schema_input_type=str | float)]


class TitleBlock(InputModel):
    """The entries in the title block of a report. They have no effect on any result.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> block = hc.TitleBlock(project="Hull 412", frame=96, revision="B")
    >>> hc.example("box-girder").changed(title_block=block).title_block.frame
    '96'
    """

    project: Entry | None = key("name or number of the project or ship")
    frame: Entry | None = key("frame at which the section lies")
    revision: Entry | None = key("revision of the calculation")
    date: Entry | None = key("date of this revision")
    prepared_by: Entry | None = key("who prepared the calculation")
    checked_by: Entry | None = key("who checked the calculation")
