"""Names for the array types, and tables that are held as columns."""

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
    """Several runs of numbers, end to end: which run each number is of, and the number."""
    run = np.arange(len(count)).repeat(count)
    return run, np.arange(len(run)) + (first + count - count.cumsum())[run]


def matches(wanted: Integers, rising: Integers) -> tuple[Integers, Integers]:
    """Each pair of places at which the two hold the same number."""
    first = rising.searchsorted(wanted)
    return ranges(first, rising.searchsorted(wanted, "right") - first)


def distinct(keys: Sequence[Hashable], items: Sequence[Item]) -> tuple[list[Item], Integers]:
    """An item for each distinct key, and each key's place among those."""
    samples = dict(zip(keys, items, strict=True))
    places = {key: place for place, key in enumerate(samples)}
    return list(samples.values()), np.array([places[key] for key in keys], int)


def in_order(group: Integers, values: Floats) -> Points:
    """Keys that numpy sorts and searches by group, and then by value."""
    return group + 1j * values


def firsts(*columns: NDArray[Any]) -> Mask:
    """Where a row differs from the one before it."""
    new = np.zeros(len(columns[0]), bool)
    new[:1] = True
    for column in columns:
        new[1:] |= column[1:] != column[:-1]
    return new


def rolled(values: NDArray[Any], shift: int) -> NDArray[Any]:
    """As numpy's `roll`, which takes ten times as long on a short row."""
    return np.concatenate([values[-shift:], values[:-shift]])


def totals(group: Integers, values: NDArray[Any], count: int = 0) -> Any:
    """By group, for at least so many."""
    if values.dtype.kind == "c":
        return totals(group, values.real, count) + 1j * totals(group, values.imag, count)
    return np.bincount(group, values, count).astype(float, copy=False)


def greatest(group: Integers, values: Floats, count: int) -> Floats:
    """By group; −∞ for an empty one."""
    found = np.full(count, -np.inf)
    np.maximum.at(found, group, values)
    return found


def ratio(above: Any, below: Any) -> Floats:
    """0 where there is nothing to divide by."""
    return np.asarray(above / np.where(below == 0, np.inf, below))


def as_keys(table: NDArray[Any]) -> NDArray[np.void]:
    """Each row as one value, equal for equal rows. NaN equals NaN."""
    # Adding zero makes −0 into 0.
    plain = np.ascontiguousarray(np.where(np.isnan(table), np.inf, table) + 0)
    return plain.view((np.void, plain.itemsize * plain.shape[1])).ravel()
