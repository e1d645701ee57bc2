"""The mechanics of the finite strip solver: buckling, its derivatives, and its linear algebra."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import eigh

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.fe.elements import as_ratios
from hullcollapse.fe.history import Stopped
from hullcollapse.fe.models import specimens
from hullcollapse.fe.models.cut import ShellSection
from hullcollapse.fe.models.sizes import Sizes
from hullcollapse.fe.models.stiffeners import ShellStiffener
from hullcollapse.fe.strips import cholesky, equilibrium
from hullcollapse.fe.strips.equilibrium import Equilibrium
from hullcollapse.fe.strips.solver import solve
from hullcollapse.fe.strips.structure import StripStructure
from hullcollapse.model.profile import ANGLE, FLAT_BAR, Profile
from hullcollapse.studies.verification.plan import plan
from hullcollapse.utilities.compiling import call
from tests.helpers import box
from validation import shells
from validation.calibration.hulls import HULLS
from validation.calibration.ships import ships

E, POISSON, YIELD = 206_000, 0.3, 315
PERFECT = Sizes(deflection=0)


def steel(thickness, **more):
    return ShellSection(thickness, E, YIELD, **more)


def panel(spacing, thickness, profile, span, sizes=PERFECT):
    stiffener = ShellStiffener(profile, steel(thickness), 1j, 1j, int(profile.one_sided), span, 1)
    return specimens.stiffened_panel(spacing, steel(thickness), stiffener, sizes)


def upper_blocks(pattern):
    """Yield the rows, the columns and the storage of each block of a matrix."""
    for node, width in enumerate(pattern.widths):
        rows = np.arange(*pattern.first_unknown[node : node + 2])
        for block in range(*pattern.first_block[node : node + 2]):
            other = pattern.nodes[block]
            columns = np.arange(*pattern.first_unknown[other : other + 2])
            stored = np.add.outer(width * (rows - rows[0]), columns - columns[0])
            yield rows, columns, pattern.starts[block] + stored


def tangent(structure, unknowns):
    values, matrix = np.empty(structure.pattern.length), np.zeros((structure.size,) * 2)
    structure.energy(unknowns, values)
    for rows, columns, stored in upper_blocks(structure.pattern):
        matrix[np.ix_(rows, columns)] = values[stored]
    return np.triu(matrix) + np.triu(matrix, 1).T


def buckling_stress(model):
    """Return the mean stress in MPa at which the tangent of a perfect model becomes singular."""
    structure, strain = StripStructure(model), 1e-5
    start = np.zeros(structure.size)
    unloaded = tangent(structure, start)
    start[structure.driven] = strain
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(equilibrium, "TOLERANCE", 1e-16)
        unknowns, force = Equilibrium(structure, lambda: None).solve(start)
    free = np.ix_(*[np.arange(structure.size) != structure.driven] * 2)
    # The damping holds the rigid-body motions.
    stiffness = unloaded + 1e-7 * np.diag(structure.damping())
    loss = eigh((unloaded - tangent(structure, unknowns))[free], stiffness[free], eigvals_only=True)
    return force / structure.mesh.areas.sum() / loss.max()


def plate_stress(coefficient, breadth, thickness):
    return coefficient * math.pi**2 * E / (12 * (1 - POISSON**2)) * (thickness / breadth) ** 2


@pytest.mark.parametrize(("length", "half_waves"), [(2400, 3), (4000, 5), (400, 1), (2000, 3)])
def test_a_plate_buckles_at_its_classical_stress(length, half_waves):
    # Published: Bryan's k = (m b/a + a/(m b))² for a simply supported plate.
    ratio = half_waves * 800 / length
    expected = plate_stress((ratio + 1 / ratio) ** 2, 800, 10)
    model = specimens.plate(800, length, steel(10), PERFECT)
    assert buckling_stress(model) == pytest.approx(expected, rel=0.002)


def test_an_outstand_buckles_at_its_classical_stress():
    # Published: k = 6 (1 − ν)/π² + (b/a)² for a long plate with one free edge.
    expected = plate_stress(6 * (1 - POISSON) / math.pi**2 + 0.1**2, 300, 10)
    model = specimens.outstand(300, 3000, steel(10), PERFECT)
    assert buckling_stress(model) == pytest.approx(expected, rel=0.002)


def column(sizes):
    """A row of flat bars 100 × 20 on plating 200 × 20, with a span of 6 m."""
    return panel(200, 20, Profile(FLAT_BAR, 100, 20, 0, 0), 6000, sizes)


# Hand-derived. The plating's edges stay straight, so in bending its modulus is E/(1 − ν²). The
# centroid is then 28.76 mm from its outer face, and the inertia is 6.762e6 mm⁴.
EULER_FORCE = math.pi**2 * E * 6.762e6 / 6000**2


def test_a_column_buckles_at_the_euler_stress():
    stress = buckling_stress(column(replace(PERFECT, fineness=0.5)))
    assert stress == pytest.approx(EULER_FORCE / 6000, rel=0.005)


def bent_model():
    """An unsymmetric section under pressure, with residual stress and a free neutral axis."""
    method = hc.Method(solver="finite-strip", residual_stress="average")
    hull = Structure(box(deck={"pressure": 0.02}))
    models = plan(hull, method, "sagging", None, 20, False).shell_models
    return replace(models[0], sizes=Sizes(fineness=0.3))


@pytest.mark.parametrize(
    "model",
    [lambda: panel(600, 9, Profile(ANGLE, 150, 8, 60, 10), 1800, Sizes(fineness=0.5)), bent_model],
    ids=["panel", "section"],
)
def test_the_gradient_and_the_tangent_agree_with_finite_differences(model):
    # Hand-derived: central differences of the energy and of its gradient.
    structure, random = StripStructure(model()), np.random.default_rng(0)
    scale = np.sqrt(1 / np.diag(tangent(structure, np.zeros(structure.size))).clip(1))
    scale *= math.sqrt(structure.yield_energy / structure.size)
    # After a first step the steel has plastic strains, and in the second it yields and unloads.
    structure.energy(3 * scale * random.normal(size=structure.size))
    structure.accept()
    unknowns = 3 * scale * random.normal(size=structure.size)
    gradient, matrix = structure.energy(unknowns)[1], tangent(structure, unknowns)
    elastic = tangent(StripStructure(structure.model), 0 * unknowns)
    assert (
        np.abs(scale * (matrix - elastic) * scale[:, None]).max()
        > 0.1 * (scale**2 * np.diag(elastic)).max()
    )
    for _ in range(3):
        move = 1e-6 * scale * random.normal(size=structure.size)
        ahead, behind = structure.energy(unknowns + move), structure.energy(unknowns - move)
        assert (ahead[0] - behind[0]) / 2 == pytest.approx(gradient @ move, rel=1e-5)
        error = (ahead[1] - behind[1]) / 2 - matrix @ move
        assert np.linalg.norm(scale * error) < 1e-5 * np.linalg.norm(scale * (matrix @ move))


@pytest.mark.parametrize("shift", [30, -1], ids=["positive definite", "indefinite"])
def test_the_block_cholesky_factor_solves_a_ring_with_branches(shift):
    # Another program: NumPy's dense solver.
    random = np.random.default_rng(1)
    pairs = [*((i, (i + 1) % 8) for i in range(8)), (0, 4), (2, 8), (8, 9), (9, 9)]
    _, pattern = cholesky.ordered(random.integers(1, 7, 11), pairs)
    size, whole = pattern.first_unknown[-1], np.zeros(6, np.int32)
    values, matrix = random.normal(size=pattern.length), np.zeros((size, size))
    values[pattern.diagonal()] += shift
    for rows, columns, stored in upper_blocks(pattern):
        matrix[np.ix_(rows, columns)] = values[stored]
    assert (call(cholesky.factorise, pattern, values, whole) < 0) == (shift > 0)
    if shift > 0:
        load = random.normal(size=size)
        expected = np.linalg.solve(np.triu(matrix) + np.triu(matrix, 1).T, load)
        call(cholesky.substitute, pattern, values, load, whole)
        assert load == pytest.approx(expected, rel=1e-10)


def test_the_factor_of_a_ring_grows_in_proportion_to_its_strips():
    # Hand-derived: each node of a ring is coupled to itself, two others and the section.
    for count in (100, 1000):
        ring = [(i, (i + 1) % count) for i in range(count)]
        assert cholesky.ordered(np.ones(count + 1, int), ring)[1].length == 4 * count - 2


def test_a_stocky_perfect_plate_follows_the_stress_strain_curve():
    # Hand-derived: elastic-perfectly plastic. The 3e-4 of elastic steel adds 0.06 % by the end.
    model = specimens.plate(300, 900, steel(60), PERFECT)
    strain, stress = as_ratios(model, solve(model))
    assert strain[-1] == pytest.approx(3)
    assert stress == pytest.approx(np.minimum(strain, 1), abs=1e-3)


def test_a_run_that_does_not_converge_keeps_only_its_converged_steps(monkeypatch):
    model = specimens.plate(800, 2400, steel(10), Sizes())
    whole, solve_step = solve(model), Equilibrium.solve

    def gives_up(self, unknowns):
        too_far = unknowns[self.structure.driven] > 1.0001 * model.steps[3]
        return None if too_far else solve_step(self, unknowns)

    monkeypatch.setattr(Equilibrium, "solve", gives_up)
    history = solve(model)
    assert whole.finished
    assert not history.finished
    assert not history.peak_passed
    assert history.load == pytest.approx(whole.load[:5])


def test_a_step_that_needs_too_many_iterations_has_not_converged(monkeypatch):
    monkeypatch.setattr(equilibrium, "MAX_ITERATIONS", 1)
    assert not solve(specimens.plate(800, 2400, steel(10), Sizes())).finished


def test_a_failed_line_search_is_repeated_with_more_damping(monkeypatch):
    model = specimens.plate(800, 2400, steel(10), Sizes())
    expected, search = solve(model), Equilibrium._search
    monkeypatch.setattr(
        Equilibrium, "_search", lambda self, *move: search(self, *move) if self._multiple else None
    )
    history = solve(model)
    assert history.finished
    assert history.load.max() == pytest.approx(expected.load.max(), rel=1e-3)


def test_a_run_can_be_stopped_between_iterations():
    with pytest.raises(Stopped):
        solve(specimens.plate(800, 2400, steel(10), Sizes()), lambda history: False)


def test_the_rotation_is_the_slope_of_a_bowed_column():
    # Hand-derived: an elastic column with a bow w0 of 9 mm deflects by a further w0 P/(Pe − P), and
    # its slope at the frame is π/a times that.
    history = solve(replace(column(Sizes(fineness=0.5)), steps=(1e-4, 2e-4)))
    force = history.load[-1]
    slope = math.pi / 6000 * 9 * force / (EULER_FORCE - force)
    assert history.rotation == pytest.approx(slope, rel=0.02)


@pytest.mark.parametrize("name", ["tees", "angles", "bulbs", "deck bars", "plain coaming"])
def test_a_small_hull_collapses_as_it_does_in_calculix(name):
    # Another program: the stored run of the same model in CalculiX.
    hull, expected = HULLS[name], shells.strengths(shells.SMALL_HULLS, "calculix")[name]
    found = hc.verify(hull.section, direction=hull.direction, solver="finite-strip")
    assert found.bendings[hull.direction].ultimate_moment_kNm == pytest.approx(expected, rel=0.03)


def test_a_run_continues_after_a_light_upper_deck_collapses():
    ship = ships(49)["naval ship 48"].section
    moment = hc.verify(ship, direction="sagging", solver="finite-strip").sagging.moment_kNm
    first_peak = np.flatnonzero(np.diff(moment) < 0)[0]
    assert moment[first_peak + 1] < 0.96 * moment[first_peak]
    assert moment.max() > 1.1 * moment[first_peak]
