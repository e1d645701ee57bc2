"""Parse several values in one option: separated by commas, or written as FROM:TO:STEP."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.utilities import limits


def values_of(text: str, option: str, max_count: int) -> list[Any]:
    """Return the values that `text` lists. A range may have at most `max_count` values."""
    words = [_number_or_text(word) for word in text.split(":" if ":" in text else ",")]
    if ":" not in text:
        return words
    if len(words) != 3 or any(isinstance(word, str) for word in words):
        raise InputError(f"{option}: write a range as FROM:TO:STEP, as in 14:20:2 (found {text!r})")
    first, last, step = words
    if not step or not 0 <= (last - first) / step < max_count:
        raise InputError(
            f"{option}: the range {text} should reach its end in under {max_count:,} steps"
        )
    count = math.floor((last - first) / step + 1e-9) + 1
    return [round(first + i * step, 10) for i in range(count)]


def varied(texts: Sequence[str]) -> dict[str, list[Any]]:
    """Return the values of each quantity, from the texts of `--vary QUANTITY=VALUES`."""
    grid = dict(map(_quantity_and_values, texts))
    if len(grid) < len(texts):
        raise InputError("--vary: a quantity is given twice; give all its values at once")
    return grid


def _quantity_and_values(text: str) -> tuple[str, list[Any]]:
    quantity, _, values = text.rpartition("=")
    if not quantity.strip() or not all(map(str.strip, values.split(":" if ":" in values else ","))):
        raise InputError(f"--vary: write QUANTITY=VALUES, as in span=3000,3600 (found {text!r})")
    return quantity.strip(), values_of(values, "--vary", limits.SWEEP_CASES)


def _number_or_text(text: str) -> Any:
    with suppress(ValueError, OverflowError):
        return int(float(text)) if float(text) == int(float(text)) else float(text)
    return text.strip()
