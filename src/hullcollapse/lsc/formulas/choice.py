"""The formulas that a method selects."""

from dataclasses import dataclass

from hullcollapse.lsc.formulas.formula import Formula
from hullcollapse.model.method import Method


@dataclass(frozen=True, eq=False)
class Choice:
    """A method, with the names of its formulas resolved to `Formula` objects."""

    method: Method
    formula: Formula
    fallback: Formula
    plate_formula: Formula
