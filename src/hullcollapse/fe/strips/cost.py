"""Estimate the size, run time and memory of a model by finite strips, without building it."""

from functools import lru_cache

import numpy as np

from hullcollapse.fe.models.model import Model
from hullcollapse.fe.strips.mesh import StripMesh
from hullcollapse.utilities.arrays import Integers

# Beyond this number of terms, as in a long compartment, the factorisation takes most of the time.
_MANY_TERMS = 150


@lru_cache(maxsize=8)
def _terms(model: Model) -> Integers:
    """The number of terms of each strip."""
    mesh = StripMesh(model)
    return np.asarray(mesh.terms[mesh.edges].max(axis=1))


def strip_count(model: Model) -> int:
    return len(_terms(model))


def unknowns(model: Model) -> int:
    """About one line for each strip, with four displacements."""
    return int(4 * _terms(model).sum())


def seconds(model: Model) -> float:
    """Fitted to the example ships, on one core. A collapse that snaps may take twice as long."""
    terms = _terms(model)
    return float(6e-5 * (terms**2 * np.maximum(terms / _MANY_TERMS, 1)).sum())


def gigabytes(model: Model) -> float:
    """The program itself, and the factorised tangent: about three blocks for each strip."""
    return float(0.3 + 3 * 8e-9 * ((4 * _terms(model)) ** 2).sum())
