"""Several values in one option: parted by commas, or FROM:TO:STEP."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.utilities import limits


def values_of(text: str, option: str, most: int) -> list[Any]:
    words = [_word(word) for word in text.split(":" if ":" in text else ",")]
    if ":" not in text:
        return words
    if len(words) != 3 or any(isinstance(word, str) for word in words):
        raise InputError(f"{option}: write a range as FROM:TO:STEP, as in 14:20:2 (found {text!r})")
    first, last, step = words
    if not step or not 0 <= (last - first) / step < most:
        raise InputError(f"{option}: {text} should reach its end in under {most:,} steps")
    count = math.floor((last - first) / step + 1e-9) + 1
    return [round(first + i * step, 10) for i in range(count)]


def varied(texts: Sequence[str]) -> dict[str, list[Any]]:
    """From each --vary QUANTITY=VALUES."""
    grid = dict(map(_axis, texts))
    if len(grid) < len(texts):
        raise InputError("--vary: a quantity is given twice; give all its values at once")
    return grid


def _axis(text: str) -> tuple[str, list[Any]]:
    quantity, _, values = text.rpartition("=")
    if not quantity.strip() or not all(map(str.strip, values.split(":" if ":" in values else ","))):
        raise InputError(f"--vary: write QUANTITY=VALUES, as in span=3000,3600 (found {text!r})")
    return quantity.strip(), values_of(values, "--vary", limits.SWEEP_CASES)


def _word(text: str) -> Any:
    with suppress(ValueError, OverflowError):
        return int(float(text)) if float(text) == int(float(text)) else float(text)
    return text.strip()
