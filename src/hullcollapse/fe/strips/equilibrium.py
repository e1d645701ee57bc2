"""Find the equilibrium of one load step, by minimising its energy.

The energy is the elastic energy plus the step's plastic dissipation. Minimising it passes a
snap-through with no special handling. A factorised tangent serves several iterations, during which
the BFGS method corrects it.
"""

from collections.abc import Callable

import numpy as np

from hullcollapse.fe.strips import cholesky
from hullcollapse.fe.strips.structure import StripStructure
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.compiling import call

# A step has converged when the energy can fall by no more than this share of the energy at yield.
TOLERANCE = 1e-7
MAX_ITERATIONS = 600
# The number of iterations after which the tangent is renewed. One renewal costs about as much.
RENEWAL = 8
# The multiple of `StripStructure.damping` that is always added, for rigid-body motions, and the
# first that is tried when the tangent is not positive definite.
_MIN_DAMPING, _FIRST_DAMPING = 1e-7, 4e-3
# From this multiple on, the tangent ignores shear and transverse compression. Between iterations
# they are high in a few narrow strips, and enough damping for those would slow the whole section.
_SLIGHT_DAMPING = 0.02
_MAX_DAMPING, _SHORTEST_MOVE = 1e3, 1e-5


class Equilibrium:
    """Solves the load steps of a structure in turn. `between` is called at each iteration."""

    def __init__(self, structure: StripStructure, between: Callable[[], None]) -> None:
        self.structure, self._between = structure, between
        self._factor, self._diagonal = (
            np.empty(structure.pattern.length),
            structure.pattern.diagonal(),
        )
        self._damping, self._multiple = structure.damping(), 0.0
        self._whole, self._age = np.zeros(6, np.int32), RENEWAL

    def solve(self, unknowns: Floats, driven: bool = True) -> tuple[Floats, float] | None:
        """Return the unknowns at equilibrium and the load, or None if they do not converge.

        `unknowns` is the first guess. If `driven`, the driven unknown keeps its value.
        """
        structure, pairs = self.structure, list[tuple[Floats, Floats]]()
        free = np.ones(structure.size)
        free[structure.driven] = not driven
        energy, gradient = structure.energy(unknowns)
        for _ in range(MAX_ITERATIONS):
            self._between()
            if self._age >= RENEWAL:
                less = self._multiple / 3 if self._multiple > _FIRST_DAMPING / 10 else 0.0
                if not self._factorise(unknowns, driven, less):
                    return None
                pairs.clear()
            self._age += 1
            move = -self._inverse(gradient * free, pairs) * free
            slope = float(gradient @ move)
            # Damping shortens the move, so it hides some of the energy that is left.
            if -slope * (1 + self._multiple / _SLIGHT_DAMPING) < TOLERANCE * structure.yield_energy:
                if not driven:
                    self._age = RENEWAL
                return unknowns, gradient[structure.driven] / structure.model.length
            found = self._search(unknowns, move, energy, slope)
            if found is None:
                # The tangent is nearly singular, as where a member has yielded right through.
                if not self._factorise(unknowns, driven, max(4 * self._multiple, _FIRST_DAMPING)):
                    return None
                pairs.clear()
                continue
            share, energy, after = found
            unknowns, change, gradient = unknowns + share * move, (after - gradient) * free, after
            if change @ move > 0:
                pairs.append((share * move, change))
        return None

    def _search(
        self, unknowns: Floats, move: Floats, energy: float, slope: float
    ) -> tuple[float, float, Floats] | None:
        """A share of the move that lowers the energy, with the energy and gradient there."""
        share, growing = 1.0, True
        while share > _SHORTEST_MOVE:
            after, gradient = self.structure.energy(unknowns + share * move)
            if not after <= energy + 1e-4 * share * slope:
                # The minimum of a parabola, within safe limits.
                best = -slope * share / (2 * (after - energy - slope * share))
                share, growing = share * (min(best, 0.5) if best > 0.1 else 0.1), False
            elif growing and gradient @ move < 0.8 * slope:
                share *= 3
            else:
                return share, after, gradient
        return None

    def _factorise(self, unknowns: Floats, driven: bool, multiple: float) -> bool:
        """Factorise the tangent with this multiple of the damping, or more if it is required."""
        structure, self._multiple, self._age = self.structure, multiple, RENEWAL
        while self._multiple < _MAX_DAMPING:
            self._between()
            structure.energy(unknowns, self._factor, max(1 - self._multiple / _SLIGHT_DAMPING, 0.0))
            self._factor[self._diagonal] += (self._multiple + _MIN_DAMPING) * self._damping
            if driven:
                self._factor[self._diagonal[structure.driven]] *= 1e20
            if call(cholesky.factorise, structure.pattern, self._factor, self._whole) < 0:
                self._age = 0
                return True
            self._multiple = max(4 * self._multiple, _FIRST_DAMPING)
        self._multiple = 0.0
        return False

    def _inverse(self, vector: Floats, pairs: list[tuple[Floats, Floats]]) -> Floats:
        """Apply the inverse tangent, corrected by pairs of a move and its change of gradient."""
        weights = []
        for move, change in reversed(pairs):
            weights.append(move @ vector / (move @ change))
            vector -= weights[-1] * change
        call(cholesky.substitute, self.structure.pattern, self._factor, vector, self._whole)
        for (move, change), weight in zip(pairs, reversed(weights), strict=True):
            vector += (weight - change @ vector / (move @ change)) * move
        return vector
