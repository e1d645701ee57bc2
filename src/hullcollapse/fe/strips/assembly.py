"""Sum the energy of the strips, with its gradient and tangent, over their Fourier series.

The integrals along the ship use the midpoint rule. The product of two terms m and n is a sum of the
terms n − m and n + m. So the tangent at the stations is transformed once, and every entry of the
matrix is then the sum of two of its Fourier coefficients.
"""

from typing import NamedTuple

import numpy as np

from hullcollapse.fe.strips.kinematics import SECTION, VARIABLES, U
from hullcollapse.fe.strips.shell import IS_SINE, MEASURES, STRAINS, respond
from hullcollapse.utilities.arrays import Floats, Integers
from hullcollapse.utilities.compiling import compiled

# Increase this when a change of the code makes the same model give a different history. It is in
# this file so that numba then compiles the loops of `shell.py` and `plasticity.py` again too.
EDITION = 2
OWNER, DISPLACEMENT, ORDER = np.array(VARIABLES).T.copy()
VARIABLE_IS_SINE = (ORDER + ((DISPLACEMENT == U) & (OWNER != SECTION))) % 2


class Group(NamedTuple):
    """Strips that have the same number of terms. Most arrays have a row for each strip."""

    # The first unknown and the number of terms, for each edge and for the section.
    first_unknown: Integers
    terms: Integers
    # For each pair of those three, where its block of the matrix is stored, or −1 if it is below
    # the diagonal; and the length of the rows of each.
    blocks: Integers
    widths: Integers
    measures: Floats
    # These three are the arguments of `respond`.
    initial: Floats
    section: Floats
    plastic: Floats
    # The springs of strip i are `first_spring[i]` to `first_spring[i + 1]`. A comb is the sum of
    # each cosine term over the stations of a spring.
    first_spring: Integers
    spring_rows: Floats
    combs: Floats
    # A bulkhead's springs act on one sum of the terms, whose factors are `at_bulkhead`. Each strip
    # has the same number of rows, which are zero where the bulkhead holds nothing.
    bulkhead_rows: Floats
    at_bulkhead: Floats
    # The factor that makes each term of an unknown a term of a variable.
    derivatives: Floats
    # The cosines and then the sines at each station: of the terms, and of twice as many terms.
    waves: Floats
    double_waves: Floats
    # Outputs: the derivative of the energy by the axial strain at each Gauss point, and the largest
    # slope.
    axial: Floats
    rotation: Floats


@compiled
def _add(target: Floats, factor: float, source: Floats) -> None:
    for i in range(len(target)):
        target[i] += factor * source[i]


@compiled
def add_group(
    group: Group, unknowns: Floats, gradient: Floats, matrix: Floats, exact: float
) -> float:
    """Return the energy of a group. Add to the gradient, and to the matrix unless it is empty."""
    stations, terms = len(group.waves), group.derivatives.shape[1]
    variables, series = np.zeros((len(OWNER), terms)), np.zeros((MEASURES, 2 * terms))
    measures, forces = np.empty((stations, MEASURES)), np.empty((stations, MEASURES))
    amplitudes, reactions = np.empty((MEASURES, terms)), np.empty_like(variables)
    transform, stretch = np.empty_like(series), np.empty(terms)
    tangents = np.empty((stations if len(matrix) else 0, MEASURES, MEASURES))
    energy = 0.0
    for s in range(len(group.terms)):
        for p in range(len(OWNER)):
            count = group.terms[s, OWNER[p]]
            first = group.first_unknown[s, OWNER[p]] + DISPLACEMENT[p] * count
            for m in range(terms):
                variables[p, m] = group.derivatives[p, m] * unknowns[first + m] if m < count else 0
        np.dot(group.measures[s], variables, amplitudes)
        for i in range(MEASURES):
            for m in range(terms):
                series[i, IS_SINE[i] * terms + m] = amplitudes[i, m]
        np.dot(group.waves, series.T, measures)
        energy += respond(
            measures, group.initial[s], group.section[s], group.plastic[s], forces, tangents, exact
        )
        np.dot(forces.T, group.waves, transform)
        for i in range(MEASURES):
            for m in range(terms):
                amplitudes[i, m] = transform[i, IS_SINE[i] * terms + m]
        np.dot(group.measures[s].T, amplitudes, reactions)
        group.axial[s, 0], group.axial[s, 1], rotation = amplitudes[0, 0], amplitudes[1, 0], 0.0
        for x in range(stations):
            for i in range(STRAINS, MEASURES):
                rotation = max(rotation, abs(measures[x, i]))
        group.rotation[s] = rotation
        for spring in range(group.first_spring[s], group.first_spring[s + 1]):
            energy += _spring(
                group.spring_rows[spring], group.combs[spring], variables, reactions, stretch
            )
        for row in group.bulkhead_rows[s]:
            energy += _bulkhead(row, group.at_bulkhead, variables, reactions)
        for p in range(len(OWNER)):
            count = group.terms[s, OWNER[p]]
            first = group.first_unknown[s, OWNER[p]] + DISPLACEMENT[p] * count
            for m in range(count):
                gradient[first + m] += group.derivatives[p, m] * reactions[p, m]
        if len(matrix):
            _add_to_matrix(group, s, _coefficients(group, s, tangents), matrix)
    return energy


@compiled
def _spring(
    row: Floats, comb: Floats, variables: Floats, reactions: Floats, stretch: Floats
) -> float:
    """Return the energy of a spring, and add its reactions on the variables."""
    terms = len(stretch)
    force, stretch[:] = np.zeros(terms), 0
    for p in range(len(row)):
        if row[p]:
            _add(stretch, row[p], variables[p])
    for j in range(2 * terms - 1):
        if comb[j]:
            for m in range(max(j - terms + 1, 0), min(j + 1, terms)):
                force[m] += comb[j] / 2 * stretch[j - m]
            for m in range(terms - j):
                force[m] += comb[j] / 2 * stretch[m + j]
                force[m + j] += comb[j] / 2 * stretch[m] if j else 0
    for p in range(len(row)):
        if row[p]:
            _add(reactions[p], row[p], force)
    energy = 0.0
    for m in range(terms):
        energy += force[m] * stretch[m] / 2
    return energy


@compiled
def _bulkhead(row: Floats, factors: Floats, variables: Floats, reactions: Floats) -> float:
    """Return the energy of a spring at the bulkhead, and add its reactions on the variables."""
    stretch = 0.0
    for p in range(len(row)):
        if row[p]:
            stretch += row[p] * np.dot(factors, variables[p])
    for p in range(len(row)):
        if row[p]:
            _add(reactions[p], row[p] * stretch, factors)
    return stretch * stretch / 2


@compiled
def _coefficients(group: Group, s: int, tangents: Floats) -> Floats:
    """The Fourier coefficients of a strip's tangent, for each pair of its variables."""
    count, factors = group.double_waves.shape[1] // 2, group.measures[s]
    both = np.dot(tangents.reshape(len(tangents), -1).T, group.double_waves)
    by_measures = np.empty((MEASURES, MEASURES * count))
    for i in range(MEASURES):
        for k in range(MEASURES):
            first = (IS_SINE[i] ^ IS_SINE[k]) * count
            for j in range(count):
                by_measures[i, k * count + j] = both[i * MEASURES + k, first + j]
    mixed = np.dot(factors.T, by_measures).reshape(len(OWNER), MEASURES, count)
    found = np.empty((len(OWNER), len(OWNER), count))
    for p in range(len(OWNER)):
        np.dot(factors.T, mixed[p], found[p])
    for spring in range(group.first_spring[s], group.first_spring[s + 1]):
        row = group.spring_rows[spring]
        for p in range(len(row)):
            if row[p]:
                for q in range(len(row)):
                    if row[q]:
                        _add(found[p, q], row[p] * row[q], group.combs[spring])
    return found


@compiled
def _add_to_matrix(group: Group, s: int, coefficients: Floats, matrix: Floats) -> None:
    terms = group.derivatives.shape[1]
    differences, sums = np.empty(2 * terms - 1), np.empty(2 * terms - 1)
    for p in range(len(OWNER)):
        rows, width = group.terms[s, OWNER[p]], group.widths[s, OWNER[p]]
        for q in range(len(OWNER)):
            block, columns = group.blocks[s, OWNER[p], OWNER[q]], group.terms[s, OWNER[q]]
            if block < 0 or (OWNER[p] == OWNER[q] and DISPLACEMENT[q] < DISPLACEMENT[p]):
                continue
            # The signs of cos cos, cos sin, sin cos and sin sin as sums of single terms.
            p_sine, q_sine = VARIABLE_IS_SINE[p], VARIABLE_IS_SINE[q]
            of_difference = -0.5 if p_sine and not q_sine else 0.5
            of_sum = -0.5 if p_sine and q_sine else 0.5
            mirrored = of_difference if p_sine == q_sine else -of_difference
            used = False
            for j in range(2 * terms - 1):
                sums[j] = of_sum * coefficients[p, q, j]
                used |= sums[j] != 0
            held = 0.0
            for row in group.bulkhead_rows[s]:
                held += row[p] * row[q]
            if not (used or held):
                continue
            for j in range(terms):
                differences[terms - 1 - j] = mirrored * coefficients[p, q, j]
                differences[terms - 1 + j] = of_difference * coefficients[p, q, j]
            block += DISPLACEMENT[p] * rows * width + DISPLACEMENT[q] * columns
            for m in range(rows):
                # Unsigned indices let the compiler vectorise the inner loop.
                factor, first = group.derivatives[p, m], np.uintp(block + m * width)
                below, above = np.uintp(terms - 1 - m), np.uintp(m)
                for n in range(np.uintp(columns)):
                    matrix[first + n] += (
                        factor
                        * group.derivatives[q, n]
                        * (differences[below + n] + sums[above + n])
                    )
                if held:
                    # These variables are not derivatives, so they are the unknowns themselves.
                    for n in range(np.uintp(columns)):
                        matrix[first + n] += held * group.at_bulkhead[m] * group.at_bulkhead[n]
