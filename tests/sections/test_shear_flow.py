"""Shear flow, against closed forms for thin walls. `validation/cases.py` has ships."""

import math

import numpy as np
import pytest
from hypothesis import given, settings

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.elements.elastic.section import ElasticSection
from tests.helpers import bars, box, half_hulls, plate, section, tube


def elastic(subject, damage=None, **options):
    method = hc.Method(**options)
    return ElasticSection(Structure(subject).divide(method, damage), method)


def peak(beam):
    """The greatest shear stress in MPa for 1 MN."""
    return 1000 * np.abs(beam.shear_stress(beam.flow.peak_share)).max()


def resultant(beam):
    """The force y + iz of the flows, by Simpson's rule, which is exact for them."""
    mean = (beam.flow.at(0) + 4 * beam.flow.at(0.5) + beam.flow.at(1)) / 6
    return mean @ (beam.walls.end - beam.walls.start)


def test_a_box():
    # Hand-derived. I = 2 × 20,000 × 500² + 2 × 10 × 1000³/12. One web takes the first moment of
    # half a flange and half the web. Bredt: J = 4 A²/Σ(l/t), plus Σ l t³/3.
    beam, inertia = elastic(box()), 1e10 + 2e10 / 12
    assert peak(beam) == pytest.approx(1e6 * (10_000 * 500 + 5000 * 250) / inertia / 10)
    assert beam.flow.shear_centre == pytest.approx(500j)
    assert beam.flow.torsion_constant == pytest.approx(4 * 2e6**2 / 600 + 6000 * 1000 / 3)


def test_a_tube():
    # Published for a thin tube: τ = 2 F/A, the shear area is A/2, and J = 2π r³ t.
    beam, area = elastic(tube(360)), 2 * math.pi * 2000 * 4
    assert peak(beam) == pytest.approx(2e6 / area, rel=1e-3)
    assert beam.flow.shear_area == pytest.approx(area / 2, rel=1e-3)
    assert beam.flow.torsion_constant == pytest.approx(area * 2000**2, rel=1e-3)


def test_an_open_hull_has_its_shear_centre_below_the_keel():
    # Published for a channel with flanges b and web h: e = 3 b²/(6 b + h), and J = Σ l t³/3.
    beam = elastic(section(plate("hull", (-1000, 800), (-1000, 0), (1000, 0), (1000, 800))))
    assert beam.flow.shear_centre == pytest.approx(-3j * 800**2 / (6 * 800 + 2000))
    assert beam.flow.torsion_constant == pytest.approx(3600 * 1000 / 3)


def test_an_unsymmetric_section_takes_a_purely_vertical_force_through_its_shear_centre():
    # Published: the shear centre of an angle is at its heel.
    beam = elastic(section(plate("angle", (1500, 200), (300, 200), (300, 2000))))
    assert beam.flow.shear_centre == pytest.approx(300 + 200j)
    assert resultant(beam) == pytest.approx(1j)


def test_two_cells_share_the_force_so_that_neither_twists():
    # Hand-derived: the shear strain Σ q l/t round a cell is zero. With webs of 10, 20 and 10 mm,
    # that leaves one unknown, the flow q0 at the top of an outer web, in a flange 1000 mm wide.
    middle = plate("bulkhead", (0, 0), (0, 1000), thickness=20)
    beam = elastic(box().changed(panels=[*box().panels, middle]))
    inertia, flange, web = 1e10 + 4e10 / 12, 10 * 1000 * 500, 10 * 1000**2 / 12
    # Outer web: (q0 + web) × 100. Two flanges: (q0 − flange/2) × 200.
    # Middle web, the other way: (2 (flange − q0) + 2 web) × 50.
    q0 = (100 * flange + 100 * flange) / 400
    assert (q0 + web) * 100 + (q0 - flange / 2) * 200 == (2 * (flange - q0) + 2 * web) * 50
    assert peak(beam) == pytest.approx(1e6 * (q0 + 10 * 500 * 250) / inertia / 10)


def test_a_stiffener_is_an_area_at_its_root():
    # Hand-derived: the box with two bars of 1000 mm² on each flange.
    stiffened = {"stiffeners": bars(500, 1500)}
    inertia = 1e10 + 2e10 / 12 + 4000 * 500**2
    expected = 1e6 * (11_000 * 500 + 5000 * 250) / inertia / 10
    assert peak(elastic(box(bottom=stiffened, deck=stiffened))) == pytest.approx(expected)


def test_an_opening_carries_no_shear_and_opens_the_cell():
    # Hand-derived: J = Σ l t³/3 over the 5000 mm of plating that remain.
    beam = elastic(box(deck={"openings": [(500, 1500)]}))
    assert beam.flow.torsion_constant == pytest.approx(5000 * 1000 / 3)


def test_a_piece_that_is_cut_loose_takes_only_its_own_share():
    # Hand-derived: two cuts leave a flat piece of deck, which has no depth to carry vertical shear.
    # The rest is the channel of the test above, with lips.
    cut = elastic(box(deck={"openings": [(200, 300), (1700, 1800)]}))
    without = elastic(box(deck={"openings": [(200, 1800)]}))
    assert len(set(cut.flow.piece)) == 2
    assert peak(cut) == pytest.approx(peak(without))
    assert resultant(cut) == pytest.approx(1j)


def test_a_damaged_side_leaves_the_force_to_the_other_side():
    beam = elastic(box(), hc.Damage(name="hole", box=((900, 100), (1100, 900))))
    # Hand-derived bound: nearly the whole force passes through one web of 10,000 mm².
    assert 100 < peak(beam) < 150
    assert resultant(beam) == pytest.approx(1j)
    assert beam.flow.shear_centre.real < -1000


@settings(max_examples=25)
@given(half_hulls())
def test_the_flows_balance_at_every_joint_without_a_stiffener(hull):
    beam = elastic(hull)
    arriving = np.zeros(max(beam.walls.first.max(), beam.walls.last.max()) + 1)
    np.add.at(arriving, beam.walls.last, beam.flow.at(1))
    np.add.at(arriving, beam.walls.first, -beam.flow.at(0))
    arriving[beam.stiffener_joint] = 0
    assert np.abs(arriving).max() < 1e-6 * np.abs(beam.flow.at(0.5)).max()
    assert resultant(beam) == pytest.approx(1j)
