"""The shell models of welded aluminium."""

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.fe.elements import as_ratios, element_model
from hullcollapse.fe.models import specimens
from hullcollapse.fe.models.cut import ShellSection
from hullcollapse.fe.models.sizes import Sizes
from hullcollapse.fe.models.welding import HeatAffectedZone
from hullcollapse.fe.solvers import CALCULIX, FINITE_STRIPS
from hullcollapse.fe.strips.plasticity import FIRST_PLASTIC_STRAIN, metal
from hullcollapse.studies.verification.plan import plan
from tests.elements.test_aluminium import MEAN, box, in_deck


def run(model, solver=FINITE_STRIPS):
    return as_ratios(model, solver.solve(model, 1, lambda history: True))


def cut_of(section, **options):
    method = hc.Method(solver="finite-strip", **options)
    return plan(Structure(section), method, "sagging", None, 0, False).shell_models[0].cut


def deck_model():
    curves, element = in_deck(box())
    return element_model(curves.elements[[element]], 0, Sizes())


def mean_stress(cut, low, high, of=lambda section: section.yield_stress):
    """The mean of a stress over the shells between two heights."""
    shells = [shell for shell in cut.shells if low < cut.points[shell.points[1]].imag < high]
    areas = [cut.area(shell) for shell in shells]
    return np.average([of(shell.shell_section) for shell in shells], weights=areas)


@pytest.mark.parametrize("exponent", [6, 25])
def test_a_stocky_plate_follows_ramberg_and_osgood_up_to_the_proof_stress(exponent):
    sheet = ShellSection(30, 70_000, 215, exponent=exponent)
    strain, stress = run(specimens.plate(60, 60, sheet, Sizes(deflection=0.001)))
    # Hand-derived: the law, as ratios to yield.
    expected = np.linspace(0, 1, 2000)
    at = expected + 0.002 * 70_000 / 215 * expected**exponent
    assert stress == pytest.approx(np.interp(strain, at, expected), abs=0.002)


@pytest.mark.parametrize("before", [FIRST_PLASTIC_STRAIN, 5e-4, 1.9e-3, 3e-3])
def test_an_alloys_stress_and_tangent_are_the_derivatives_of_its_energy(before):
    strain, step = np.array([3.4e-3, -4e-4, 1.5e-3]), 1e-8

    def response(trial):
        return metal(*trial, 3e-3, 14.0, before)

    _, stress, tangent, after = response(strain)
    assert after > before
    pairs = [(response(strain + shift), response(strain - shift)) for shift in step * np.eye(3)]
    assert [(up[0] - down[0]) / 2 / step for up, down in pairs] == pytest.approx(stress, rel=1e-5)
    rates = np.array([np.subtract(up[1], down[1]) / 2 / step for up, down in pairs])
    assert rates[np.triu_indices(3)] == pytest.approx(tangent, abs=1e-4)


def test_an_elements_model_has_the_zones_of_the_element():
    cut = deck_model().cut
    assert {round(shell.shell_section.yield_stress) for shell in cut.shells} == {125, 215}
    assert mean_stress(cut, -1, 100) == pytest.approx(MEAN, rel=1e-4)


@pytest.mark.parametrize("butt_weld", [True, False])
def test_a_sections_model_has_the_zones_and_the_butt_weld_of_its_elements(butt_weld):
    cut = cut_of(box(butt_weld=butt_weld))
    cut.shells[:] = [s for s in cut.shells if abs(cut.points[s.points[1]].real) < 1499]
    # Hand-derived, for a flange without the sides: it has nine stiffeners and two welded edges.
    area = 9 * (300 + 80) * 6 + 2 * 150 * 6
    mean = 215 - 90 * (9 * 60 + 2 * 20) * 6 / area
    assert mean_stress(cut, 1000, 1501) == pytest.approx(mean)
    assert mean_stress(cut, -1, 500) == pytest.approx(125 if butt_weld else mean)


def test_residual_stress_keeps_its_level_and_balances_beside_a_soft_zone():
    cut = cut_of(box(), residual_stress=0.15)
    net = mean_stress(cut, 1499, 1501, lambda s: s.residual_stress * s.yield_stress)
    assert net == pytest.approx(0, abs=1e-9)
    assert min(shell.shell_section.residual_stress for shell in cut.shells) == pytest.approx(-0.15)


def test_calculix_gives_the_strength_of_the_strips(ccx):
    sheet, zone = ShellSection(6, 70_000, 215, exponent=14), HeatAffectedZone(30, 0.4)
    model = specimens.plate(200, 200, sheet, Sizes(), 0.0, zone)
    # Another program. Its bricks have only two points through the thickness.
    assert run(model)[1].max() == pytest.approx(run(model, CALCULIX)[1].max(), rel=0.03)
