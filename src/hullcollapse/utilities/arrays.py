"""Names for the array types, and operations on tables that are held as columns."""

from collections.abc import Hashable, Sequence
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]
Points = NDArray[np.complex128]
Item = TypeVar("Item")


class Rows:
    """The base of a dataclass whose fields are the columns of one table."""

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def __getitem__(self, chosen: Any) -> Self:
        return type(self)(*[column[chosen] for column in vars(self).values()])

    def changed(self, **columns: Any) -> Self:
        return type(self)(**vars(self) | columns)

    @classmethod
    def joined(cls, tables: Sequence[Self]) -> Self:
        columns = zip(*(vars(table).values() for table in tables), strict=True)
        return cls(*map(np.concatenate, columns))


def ranges(first: Integers | int, count: Integers) -> tuple[Integers, Integers]:
    """Concatenate ranges of `count` integers from `first`. Return the range of each, and its value.

    For first [5, 0] and count [2, 1], the result is [0, 0, 1] and [5, 6, 0].
    """
    run = np.arange(len(count)).repeat(count)
    return run, np.arange(len(run)) + (first + count - count.cumsum())[run]


def matches(wanted: Integers, rising: Integers) -> tuple[Integers, Integers]:
    """All pairs of indices (i, j) with `wanted[i] == rising[j]`. `rising` must be sorted."""
    first = rising.searchsorted(wanted)
    return ranges(first, rising.searchsorted(wanted, "right") - first)


def distinct(keys: Sequence[Hashable], items: Sequence[Item]) -> tuple[list[Item], Integers]:
    """One item for each distinct key, and for each key the index of its item in that list."""
    samples = dict(zip(keys, items, strict=True))
    places = {key: place for place, key in enumerate(samples)}
    return list(samples.values()), np.array([places[key] for key in keys], int)


def in_order(group: Integers, values: Floats) -> Points:
    """Keys that numpy sorts and searches by group, and then by value."""
    return group + 1j * values


def firsts(*columns: NDArray[Any]) -> Mask:
    """True for the first row, and for each row that differs from the row before it."""
    new = np.zeros(len(columns[0]), bool)
    new[:1] = True
    for column in columns:
        new[1:] |= column[1:] != column[:-1]
    return new


def rolled(values: NDArray[Any], shift: int) -> NDArray[Any]:
    """The same as `np.roll`, which takes ten times as long on a short array."""
    return np.concatenate([values[-shift:], values[:-shift]])


def totals(group: Integers, values: NDArray[Any], count: int = 0) -> Any:
    """The sum of the values in each group, for at least `count` groups."""
    if values.dtype.kind == "c":
        return totals(group, values.real, count) + 1j * totals(group, values.imag, count)
    return np.bincount(group, values, count).astype(float, copy=False)


def greatest(group: Integers, values: Floats, count: int) -> Floats:
    """The maximum of the values in each group, or −∞ for an empty group."""
    found = np.full(count, -np.inf)
    np.maximum.at(found, group, values)
    return found


def first_greatest(values: Floats, tolerance: float = 1e-12) -> int:
    """The index of the first value within this share of the greatest. None may be negative.

    So rounding does not decide between a member and its mirror image.
    """
    return int(np.argmax(values >= values.max() * (1 - tolerance)))


def ratio(above: Any, below: Any) -> Floats:
    """`above` ÷ `below`, or 0 where `below` is 0."""
    return np.asarray(above / np.where(below == 0, np.inf, below))


def as_keys(table: NDArray[Any]) -> NDArray[np.void]:
    """Each row as a single value, so that `np.unique` can compare rows. NaN equals NaN."""
    # Adding zero makes −0 into 0.
    plain = np.ascontiguousarray(np.where(np.isnan(table), np.inf, table) + 0)
    return plain.view((np.void, plain.itemsize * plain.shape[1])).ravel()
