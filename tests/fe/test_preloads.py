"""Residual stress and lateral pressure in the meshes. No solver is run."""

from itertools import pairwise

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.fe.hull.section import section_model
from hullcollapse.fe.models import specimens
from hullcollapse.fe.models.cut import Cut, ShellSection
from hullcollapse.fe.models.sizes import Sizes
from hullcollapse.fe.models.stiffeners import ShellStiffener
from hullcollapse.fe.models.welding import TensionBlocks, web_level
from hullcollapse.lsc.preloads import MethodPreloads
from hullcollapse.model.spellings.profiles import parse_profile
from tests.fe.test_sections import HULLS
from tests.helpers import bars, box, plate, section, stiffened_box

SHEET = ShellSection(10, 206_000, 315)


def built(hull, **options):
    structure, method = Structure(hull), hc.Method(**options)
    edges, stiffeners, scantlings, _ = structure.with_damage(method, None)
    preloads = MethodPreloads(structure.divide(method).elements, method)
    sizes = Sizes(method.initial_deflection)
    return section_model(edges, stiffeners, scantlings, 1j, sizes, hull.symmetric, True, preloads)


class Shells:
    """The shells of a cut, as arrays."""

    def __init__(self, cut):
        start, self.middle, end = np.array(cut.points)[[shell.points for shell in cut.shells]].T
        sections = np.array([shell.shell_section for shell in cut.shells])
        self.thickness, _, yield_stress, self.stress, pressure, _ = sections.T
        self.width = abs(end - self.middle) + abs(self.middle - start)
        self.yield_force = self.width * self.thickness * yield_stress
        # The force on a unit area, as y + iz.
        self.push = pressure * 1j * (end - start) / self.width

    @property
    def imbalance(self):
        return abs(self.stress @ self.yield_force) / self.yield_force.sum()


def shells_of(hull, **options):
    return Shells(built(hull, **options).model.cut)


@pytest.mark.parametrize("level", [0.05, 0.15, 0.3, 0.9])
def test_a_plate_has_blocks_at_yield_that_balance_its_compression(level):
    # Published: r = 2 bt/(b − 2 bt), Eq. 1 of Li, Kim and Benson 2021b. An outstand has one block.
    for make, welds in ((specimens.plate, 2), (specimens.outstand, 1)):
        shells = Shells(make(600, 2400, SHEET, Sizes(), level).cut)
        block = shells.width[shells.stress > 0].sum()
        assert welds * block / (600 - welds * block) == pytest.approx(level)
        assert shells.stress[0] == pytest.approx(1) and shells.stress[-1] == pytest.approx(-level)


def test_a_narrow_block_is_spread_over_half_a_thickness():
    # Hand-derived: 5 mm in tension balance 295 mm in compression.
    shells = Shells(specimens.plate(600, 2400, SHEET, Sizes(), 0.001).cut)
    assert shells.width[0] == pytest.approx(5)
    assert shells.stress[:2] == pytest.approx([0.001 * 295 / 5, -0.001])


@pytest.mark.parametrize("level", np.linspace(0.01, 0.9, 40))
def test_blocks_that_cross_strakes_are_balanced_and_leave_no_slivers(level):
    strakes = [SHEET._replace(thickness=20), SHEET, SHEET._replace(yield_stress=235)]
    seams = [0.0, 0.04, 0.9, 1.0]
    blocks, cut = TensionBlocks(level, (True, True), 800, strakes, seams), Cut()
    ends = blocks.shell_ends([0.0, 0.02, 0.04, 0.5, 0.9, 0.95, 1.0])
    for start, end in pairwise(ends):
        strake = strakes[np.searchsorted(seams, (start + end) / 2) - 1]
        cut.line(cut.point(800 * start + 0j), 800 * end + 0j, [0, 1], strake)
    blocks.apply(cut, ends)
    shells = Shells(cut)
    assert set(seams) <= set(ends) and shells.width.min() > 3.9 and shells.imbalance < 1e-12
    assert shells.stress.min() == pytest.approx(-level) and shells.stress.max() <= 1


def test_a_web_has_a_block_of_a_sixth_of_its_height_at_the_average_level():
    # Published: section 3.2.2 of Li, Kim and Benson 2021b.
    profile = parse_profile("T 180x8+60x12")
    stiffener = ShellStiffener(profile, SHEET, 1j, 1j, 0, 2400, 1, web_level(0.15))
    shells = Shells(specimens.stiffened_panel(600, SHEET, stiffener, Sizes()).cut)
    web = shells.thickness == 8
    assert shells.width[web][0] == pytest.approx(profile.web_height / 6)
    assert shells.stress[web] == pytest.approx([1, -0.2, -0.2, -0.2])
    assert not shells.stress[~web].any() and web_level(0.9) < 1


@pytest.mark.parametrize("name", HULLS)
def test_residual_stress_balances_in_any_section_and_changes_no_area(name):
    plain = shells_of(HULLS[name])
    welded = shells_of(HULLS[name], residual_stress=0.2, residual_model="fe-plate-and-web")
    assert not plain.stress.any() and welded.imbalance < 1e-12
    assert welded.stress.min() <= -0.2 + 1e-9 and welded.stress.max() <= 1
    assert welded.yield_force.sum() == pytest.approx(plain.yield_force.sum(), rel=0.003)


def test_stiffeners_have_no_pressure_and_have_residual_stress_only_on_request():
    drawn = plate("girder", (250, 1000), (250, 880), thickness=8)
    hull = stiffened_box()
    hull = hull.changed(panels=[*hull.panels, drawn])
    for model, stressed in (("fe-plate", False), ("fe-plate-and-web", True)):
        shells = shells_of(hull, residual_stress="average", residual_model=model, draught_m=2)
        webs = shells.thickness == 8
        assert shells.push.any() and not shells.push[webs].any()
        assert np.all((shells.stress[webs] != 0) == stressed)


def test_each_panel_has_its_own_level():
    shells = shells_of(box(), residual_stress=0.1, panels={"DECK": {"heat_input": 3000}})
    deck = shells.middle.imag == 1000
    # Published: Yao's bt = tw/2 + 0.26 Q/(tw + 2 t) = 31 mm, in a field that is 2000 mm wide.
    assert shells.stress[deck].min() == pytest.approx(-62 / 1938)
    assert shells.stress[~deck].min() == pytest.approx(-0.1)


def test_a_level_that_cannot_be_modelled_is_reported():
    def codes(hull, **options):
        return {finding.code for finding in built(hull, **options).findings}

    assert codes(box(), heat_input=3000) == set()
    assert codes(box(deck={"stiffeners": bars(60)}), heat_input=3000) == {
        "fe-residual-stress-capped"
    }
    # Published: Yi's block is −4.7 mm wide for a leg of 1 mm at the side's β of 3.9.
    assert codes(box(), weld_leg=1) == {"fe-no-tension-block"}


@pytest.mark.parametrize("side", ["left", "right"])
def test_the_sea_pushes_inwards_with_its_head_whichever_side_is_stiffened(side):
    wetted = {"wetted": True, "stiffeners": bars(400, side=side, profile="FB 100x8")}
    shells = shells_of(box(wetted, {"wetted": True}), draught_m=0.8)
    plating = shells.thickness == 10
    place, push = shells.middle[plating], shells.push[plating]
    # Hand-derived: ρ g h.
    inward = np.where(place.imag == 0, 1j, -np.sign(place.real))
    assert push == pytest.approx(1025 * 9.81e-9 * np.maximum(800 - place.imag, 0) * inward)


def test_the_sea_pushes_into_each_hull_of_a_catamaran():
    points = (0, 900), (600, 900), (600, 0), (1500, 0), (1500, 1400), (0, 1400)
    hull = section(plate("shell", *points, wetted=True), symmetric=True)
    shells = shells_of(hull, draught_m=0.8)
    assert np.all(shells.push[(shells.middle.real == 600) & (shells.middle.imag < 800)].real > 0)
    assert np.all(shells.push[(shells.middle.real == 1500) & (shells.middle.imag < 800)].real < 0)


@pytest.mark.parametrize(
    ("deck", "push"),
    [
        ({}, -0.1j),
        ({"stiffeners": bars(400, profile="FB 100x8")}, -0.1j),
        ({"stiffeners": bars(400, profile="FB 100x8", side="right")}, 0.1j),
        ({"efficiency": 0.5}, -0.05j),
    ],
)
def test_a_panels_pressure_acts_on_the_face_without_stiffeners_or_else_from_outside(deck, push):
    shells = shells_of(box(deck={"pressure": 0.1, **deck}))
    assert shells.push == pytest.approx(np.where(shells.middle.imag == 1000, push, 0))


@pytest.mark.parametrize("order", [1, -1])
def test_pressure_pushes_unstiffened_internal_plating_down_or_outboard(order):
    flat = plate("flat", *[(-1000, 500), (1000, 500)][::order], pressure=0.1)
    wall = plate("wall", *[(-300, 0), (-300, 500)][::order], pressure=0.2)
    shells = shells_of(box().changed(panels=[*box().panels, flat, wall]))
    assert set(shells.push.round(9)) == {0, -0.1j, -0.2}
