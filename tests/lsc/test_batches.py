"""A variant gives the same result in a batch as it does alone."""

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.analysis import collapse, solve
from hullcollapse.elements.division import Structure
from hullcollapse.lsc.batches import Variant, in_batches
from hullcollapse.studies.sweeps.variations import Quantity, varied_section
from tests.helpers import refused, stiffened_box
from tests.random_hulls import craft, dimensions


def with_thickness(hull, thickness):
    return Structure(varied_section(hull, {Quantity("thickness", None): thickness}))


def assert_same_as_alone(variants):
    for variant in in_batches(variants):
        solution, findings = collapse(variant.division(), variant.curves(), variant.method)
        alone = solve(variant.structure.divide(variant.method, variant.damage), variant.method)
        assert len(solution.division.elements) == len(alone.solution.division.elements)
        for direction, path in solution.paths.items():
            assert path.ultimate == pytest.approx(
                alone.solution.paths[direction].ultimate, rel=1e-9
            )
        in_batch = {finding.text: finding.value or 0 for finding in findings}
        expected = {finding.text: finding.value or 0 for finding in alone.findings}
        assert in_batch == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_batches_do_not_change_the_results_of_random_craft(seed):
    hull, curve = craft(dimensions(seed)), ("adaptable", "csr", "calibrated")[seed % 3]
    method, usual = hc.Method(curve=curve), hull.panels[0].thickness
    # Two variants are identical, and must not be merged into one.
    variants = [
        Variant(with_thickness(hull, usual * factor), method) for factor in (0.7, 1, 1, 1.6)
    ]
    side = max(point[0] for panel in hull.panels for point in panel.points)
    hole = hc.Damage(name="hole", box=((0.3 * side, -1e4), (0.6 * side, 1e5)))
    assert_same_as_alone([*variants, Variant(Structure(hull), method, hole)])


def test_an_error_in_one_variant_does_not_affect_the_others():
    hull, method = stiffened_box(), hc.Method()
    everything = hc.Damage(name="all", box=((-1e4, -1e4), (1e4, 1e4)))
    intact, destroyed = in_batches(
        Variant(Structure(hull), method, damage) for damage in (None, everything)
    )
    assert np.array_equal(intact.curves().row, hc.analyse(hull).solution.curves.row)
    with refused("leaves nothing"):
        destroyed.division()
