"""Estimate the run time and memory of a model from its number of shell elements.

The formulas are fitted to runs of CalculiX 2.20 on one core, and do not apply to another solver.
"""

from hullcollapse.fe.models.model import Model

# A shell element adds about seven nodes, each with three degrees of freedom.
FREEDOMS_TO_SHELL = 22


def seconds(model: Model) -> float:
    return float(0.012 * model.shell_count**1.3)


def gigabytes(model: Model) -> float:
    return float(0.02 + 3e-5 * model.shell_count**1.25)
