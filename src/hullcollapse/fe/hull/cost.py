"""Roughly what a model takes to run, from timings of CalculiX 2.20 on one core."""

from hullcollapse.fe.models.model import Model

# Seven nodes to a shell, and three freedoms to a node.
FREEDOMS_TO_SHELL = 22


def seconds(model: Model) -> float:
    return float(0.012 * model.shell_count**1.3)


def gigabytes(model: Model) -> float:
    return float(0.02 + 3e-5 * model.shell_count**1.25)
