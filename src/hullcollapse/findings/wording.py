"""Put the data of a finding into words."""

from string import Formatter
from typing import Any

from hullcollapse.errors import counted, listed


def per_cent(share: float) -> str:
    decimals = 1 if share < 0.0995 else 0
    return f"{100 * share:.{decimals}f} %"


def scientific(value: float) -> str:
    """A large number to three digits, as a user would type it: 1.25e8."""
    digits, exponent = f"{value:.2e}".split("e")
    return f"{digits.rstrip('0').rstrip('.')}e{int(exponent)}"


class Wording(Formatter):
    """`str.format` with further format specifications.

    `{value:%}` writes a share as a percentage, `{value:kNm}` a moment, and `{value:mm4}` an
    inertia. `{count:noun}` writes a number with its noun. `{panels}` and `{panels:3}` list names,
    up to that many. If `measures` is false, shares, moments and inertias are left out.
    """

    def __init__(self, measures: bool = True) -> None:
        self.measures = measures

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec == "%":
            return per_cent(abs(value)) if self.measures else ""
        if format_spec == "kNm":
            return f"{value:,.0f} kNm" if self.measures else ""
        if format_spec == "mm4":
            return f"{scientific(value)} mm⁴" if self.measures else ""
        if isinstance(value, tuple | list):
            return listed(value, int(format_spec or 4))
        if isinstance(value, int) and format_spec[1:].replace(" ", "").isalpha():
            return counted(value, format_spec)
        return format(value, format_spec)


def printable(text: str) -> str:
    """Replace each character that cannot be printed with a space."""
    return "".join(c if c.isprintable() else " " for c in text)
