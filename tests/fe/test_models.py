"""The meshes of single panels. None of this needs CalculiX."""

import numpy as np
import pytest

from hullcollapse.fe.calculix.constraints import Constraints, control_nodes
from hullcollapse.fe.calculix.equations import Equations
from hullcollapse.fe.calculix.mesh import Mesh
from hullcollapse.fe.models import specimens
from hullcollapse.fe.models.cut import ShellSection
from hullcollapse.fe.models.sizes import Sizes, half_waves
from hullcollapse.fe.models.stiffeners import ShellStiffener
from hullcollapse.model.spellings.profiles import parse_profile

SHEET = ShellSection(10, 206_000, 315)


def panel(profile, sizes=None):
    size = parse_profile(profile)
    stiffener = ShellStiffener(size, SHEET, 1j, 1j, int(size.one_sided), 3000, 1)
    return specimens.stiffened_panel(600, SHEET, stiffener, sizes or Sizes())


@pytest.mark.parametrize(
    ("ratio", "count"), [(0.3, 1), (1.7, 1), (1.8, 3), (3.8, 3), (4, 5), (6, 7)]
)
def test_a_plate_buckles_in_the_odd_number_of_half_waves_with_the_lowest_stress(ratio, count):
    # Hand-derived: m and m + 2 buckle at the same stress at a/b = √(m (m + 2)).
    assert half_waves(ratio * 500, 500) == count


@pytest.mark.parametrize(
    "profile", ["FB 150x12", "T 200x9+90x14", "L 150x90x10", "HP 200x10", "C 200x75x8x11", "RB 50"]
)
def test_a_panel_model_has_the_area_of_its_plating_and_stiffener(profile):
    # Hand-derived.
    area = 600 * 10 + parse_profile(profile).area
    assert panel(profile).cut.total("yield_stress") == pytest.approx(315 * area)


@pytest.mark.parametrize("c", [0.025, 0.1, 0.3])
def test_initial_imperfections_have_the_stated_amplitudes(c):
    # Hand-derived: c β² t in five half-waves, and 0.0015 a × c/0.1 for the bow and for the sway.
    found = panel("FB 150x12", Sizes(c)).cut.deflections.values()
    assert max(abs(amplitudes.get(5, 0)) for amplitudes in found) == pytest.approx(
        c * 60**2 * 315 / 206_000 * 10
    )
    assert max(amplitudes[1].imag for amplitudes in found) == pytest.approx(45 * c)
    assert max(abs(amplitudes[1].real) for amplitudes in found) == pytest.approx(45 * c)


def test_redundant_constraint_equations_are_dropped():
    a, b, c, control = ((node, 1) for node in (2, 3, 4, 1))
    equations = Equations([1])
    for terms in ([(a, 1), (b, -1)], [(b, 2), (c, -2)], [(a, 1), (c, -1)], [(control, 3), (c, 1)]):
        equations.add(terms)
    assert equations.solved == {dof: {control: -3} for dof in (a, b, c)}


@pytest.mark.parametrize("profile", ["T 200x9+90x14", "C 200x75x8x11"])
def test_welds_allow_a_large_rigid_body_rotation(profile, monkeypatch):
    for name in ("_ends", "_line_constraint", "_frame"):
        monkeypatch.setattr(Constraints, name, lambda *arguments: None)
    model = panel(profile, Sizes(1e-12))
    mesh = Mesh(model, control_nodes(model).stop)
    moved = mesh.places[mesh.nodes > 0] * (np.exp(0.7j) - 1)
    value = {
        (node, k): part
        for node, by in zip(mesh.nodes[mesh.nodes > 0].tolist(), moved, strict=True)
        for k, part in enumerate((0, by.real, by.imag), 1)
    }
    solved = Constraints(mesh).equations.solved
    assert len(solved) > 200
    for dof, terms in solved.items():
        assert value[dof] == pytest.approx(
            sum(value[dof] * k for dof, k in terms.items()), abs=1e-6
        )


def along_a_span(amplitudes, x):
    """The deflection at x ÷ span from a frame. The model starts at mid-span."""
    return sum(size * np.cos(count * np.pi * (x - 0.5)) for count, size in amplitudes.items())


def test_the_realistic_shape_is_that_of_the_paper():
    # Published: Eq. 4 to 9 of Li, Kim and Benson 2021a, with the odd numbers m = 5 and i = 21.
    cut, x = panel("FB 150x12", Sizes(shape="realistic")).cut, np.linspace(0, 1, 50)
    middle, tip = cut.points.index(300), cut.points.index(155j)

    def sine(count):
        return np.sin(count * np.pi * x)

    plating = 0.1 * 60**2 * 315 / 206_000 * 10 * (0.8 * sine(1) + 0.2 * sine(5) + 0.01 * sine(7))
    bow, sway = 4.5j * sine(1), 4.5 * (0.8 * sine(1) + 0.2 * sine(21))
    assert along_a_span(cut.deflections[middle], x) == pytest.approx(1j * plating + bow)
    assert along_a_span(cut.deflections[tip], x) == pytest.approx(sway + bow)
    assert (cut.minor_waves[middle], cut.minor_waves[tip]) == ({7}, {21})


def test_a_minor_wave_has_one_shell_element_for_each_half_wave():
    # Hand-derived: 3 × 5 and 21 elements, rounded up to put an edge on the frame.
    models = (panel("FB 150x12", Sizes(shape=shape)) for shape in ("buckling", "realistic"))
    assert [len(model.stations) // 2 for model in models] == [16, 22]
