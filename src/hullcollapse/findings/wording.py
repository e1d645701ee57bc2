"""Put a remark's data into words."""

from string import Formatter
from typing import Any

from hullcollapse.errors import counted, listed


def per_cent(share: float) -> str:
    return f"{100 * share:.{int(share < 0.0995)}f} %"


class Wording(Formatter):
    """`str.format`, with these too: `{value:%}` for a share and `{value:kNm}` for a moment;
    `{count:noun}`; and `{panels}` or `{panels:3}`, which list at most so many names.

    Without `measures`, the shares and moments are left out.
    """

    def __init__(self, measures: bool = True) -> None:
        self.measures = measures

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec == "%":
            return per_cent(abs(value)) * self.measures
        if format_spec == "kNm":
            return f"{value:,.0f} kNm" * self.measures
        if isinstance(value, tuple | list):
            return listed(value, int(format_spec or 4))
        if isinstance(value, int) and format_spec[1:].replace(" ", "").isalpha():
            return counted(value, format_spec)
        return format(value, format_spec)


def printable(text: str) -> str:
    """With a space for each character that is not."""
    return "".join(c if c.isprintable() else " " for c in text)
