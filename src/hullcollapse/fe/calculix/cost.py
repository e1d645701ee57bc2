"""Estimate the size, run time and memory of a model in CalculiX from its number of shell elements.

The formulas are fitted to runs of CalculiX 2.20 on one core.
"""

from hullcollapse.fe.models.model import Model

# A shell element adds about seven nodes, each with three degrees of freedom.
_UNKNOWNS_PER_SHELL = 22


def unknowns(model: Model) -> int:
    return _UNKNOWNS_PER_SHELL * model.shell_count


def seconds(model: Model) -> float:
    return float(0.012 * model.shell_count**1.3)


def gigabytes(model: Model) -> float:
    return float(0.02 + 3e-5 * model.shell_count**1.25)
