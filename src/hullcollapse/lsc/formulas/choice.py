"""The formulas that a method names."""

from dataclasses import dataclass

from hullcollapse.lsc.formulas.formula import Formula
from hullcollapse.model.method import Method


@dataclass(frozen=True, eq=False)
class Choice:
    method: Method
    formula: Formula
    fallback: Formula
    plate_formula: Formula
