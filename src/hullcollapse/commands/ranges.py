"""Several values in one option: parted by commas, or FROM:TO:STEP."""

import math
from contextlib import suppress
from typing import Any

from hullcollapse.errors import InputError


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


def _word(text: str) -> Any:
    with suppress(ValueError, OverflowError):
        return int(float(text)) if float(text) == int(float(text)) else float(text)
    return text.strip()
