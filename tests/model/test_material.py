"""A material's kind and density. The densities are the usual handbook values."""

import pytest

import hullcollapse as hc


@pytest.mark.parametrize(
    ("modulus", "kind", "density"),
    [
        (206_000, "steel", 7850),
        (70_000, "aluminium", 2700),
        (160_000, "steel", None),
        (110_000, "aluminium", None),
    ],
)
def test_a_material_knows_its_kind_and_only_a_usual_one_its_density(modulus, kind, density):
    material = hc.Material(yield_stress=235, modulus=modulus)
    assert (material.kind, material.density) == (kind, density)
