"""A variant in a batch is what it is by itself."""

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.analysis import collapse, solve
from hullcollapse.elements.division import Structure
from hullcollapse.lsc.batches import Variant, in_batches
from hullcollapse.studies.sweeps.variations import Quantity, varied_section
from tests.helpers import refused, stiffened_box
from tests.random_hulls import craft, dimensions


def thick(hull, thickness):
    return Structure(varied_section(hull, {Quantity("thickness", None): thickness}))


def assert_as_alone(variants):
    for one in in_batches(variants):
        solution, findings = collapse(one.division(), one.curves(), one.method)
        alone = solve(one.structure.divide(one.method, one.damage), one.method)
        assert len(solution.division.elements) == len(alone.solution.division.elements)
        for way, path in solution.paths.items():
            assert path.ultimate == pytest.approx(alone.solution.paths[way].ultimate, rel=1e-9)
        told, own = ({r.text: r.value or 0 for r in each} for each in (findings, alone.findings))
        assert told == pytest.approx(own, rel=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_random_craft_at_several_thicknesses_and_damaged(seed):
    hull, curve = craft(dimensions(seed)), ("adaptable", "csr", "calibrated")[seed % 3]
    method, usual = hc.Method(curve=curve), hull.panels[0].thickness
    # Two are alike, and must not be taken for one.
    variants = [Variant(thick(hull, usual * factor), method) for factor in (0.7, 1, 1, 1.6)]
    side = max(point[0] for panel in hull.panels for point in panel.points)
    hole = hc.Damage(name="hole", box=((0.3 * side, -1e4), (0.6 * side, 1e5)))
    assert_as_alone([*variants, Variant(Structure(hull), method, hole)])


def test_a_fault_of_one_is_its_own():
    hull, method = stiffened_box(), hc.Method()
    everything = hc.Damage(name="all", box=((-1e4, -1e4), (1e4, 1e4)))
    sound, sunk = in_batches(Variant(Structure(hull), method, one) for one in (None, everything))
    assert np.array_equal(sound.curves().row, hc.analyse(hull).solution.curves.row)
    with refused("leaves nothing"):
        sunk.division()
