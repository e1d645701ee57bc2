"""Aluminium alloys, and the keys of welds and frames.

The strengths are published: Lloyd's Register, Rules for Linkspans, Pt 3 Ch 2, Table 2.1.2.
"""

import pytest

import hullcollapse as hc
from hullcollapse.model.material import find_material
from hullcollapse.model.welding import Welding


@pytest.mark.parametrize(
    "name",
    [
        "5083-H116", "5083 H116", "5083h116", "AA5083-H321", "EN AW-5083 H116", "AW 5083 H116/H321",
        "Al 5083-H116", "AlMg4.5Mn0.7 H116", "NV-5083 H116", "Aluminium 5083–H116",
    ],
)  # fmt: skip
def test_the_usual_spellings_of_an_alloy(name):
    alloy = find_material(name, {})
    assert (alloy.yield_stress, alloy.ultimate) == (215, 305)
    assert (alloy.welded_yield, alloy.welded_ultimate) == (125, 275)
    assert (alloy.kind, alloy.modulus, alloy.density) == ("aluminium", 70_000, 2700)
    assert "Lloyd's Register" in alloy.source


@pytest.mark.parametrize(
    ("name", "unwelded", "design"),
    # Hand-derived: the design stress of 6061 is 0.7 × 160 MPa, which is below its proof stress.
    [("5083-0", 125, 125), ("6082 T651", 240, 125), ("6061-T6", 240, 112), ("6005A-T5", 215, 100)],
)
def test_the_design_stress_is_the_lesser_of_proof_and_most_of_ultimate(name, unwelded, design):
    alloy = find_material(name, {})
    assert (alloy.yield_stress, alloy.design_stress) == (unwelded, pytest.approx(design))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        (5083.0, "has no temper.*'5083-H116'"),
        ("EN AW-6082", "has no temper.*'6082-T6'"),
        ("6082-T4", "is not built in; give one of '6082-T6'"),
        ("7075-T6", "is not built in"),
        ("5083-H116/H111", "is not built in"),
    ],
)
def test_a_temper_is_never_guessed(name, cause):
    with pytest.raises(hc.InputError, match=cause):
        find_material(name, {})


def test_a_users_material_takes_the_place_of_the_alloy_of_its_name():
    mine = hc.Material(yield_stress=200, modulus=70_000)
    assert find_material("5083-h116", {"5083-H116": mine}) is mine
    assert (mine.kind, mine.welded_yield, mine.design_stress) == ("aluminium", None, 200)


def test_changed_strengths_are_no_longer_credited_to_the_source():
    mine = hc.Material(alloy="5083-H116", welded_yield=165)
    assert (mine.yield_stress, mine.welded_yield, mine.source) == (215, 165, None)
    assert mine.given() == {"alloy": "5083-H116", "welded_yield": 165}
    assert hc.Material(alloy="5083-H116", exponent=10).source


def test_a_material_states_its_kind_and_density():
    assert hc.Material(yield_stress=200, kind="Aluminum").modulus == 70_000
    assert hc.Material(yield_stress=200, welded_yield=100).kind == "aluminium"
    assert hc.Material(yield_stress=800, modulus=110_000).density is None
    assert hc.Material(yield_stress=800, modulus=110_000, density=4430).density == 4430


def test_another_yield_stress_keeps_the_softening():
    scaled = find_material("5083-H116", {}).with_yield(107.5)
    assert (scaled.welded_yield, scaled.exponent, scaled.source) == (pytest.approx(62.5), 14, None)


@pytest.mark.parametrize(
    ("keys", "place", "cause"),
    [
        ({}, "yield", "missing"),
        ({"alloy": "AH36"}, "alloy", "unknown alloy"),
        ({"yield": 200, "welded_yield": 210}, "welded_yield", "should not exceed `yield`"),
        ({"alloy": "6082-T6", "yield": 300}, "yield", "should not exceed `ultimate`"),
        ({"alloy": "6082-T6", "yield": 100}, "yield", "`welded_yield` .* should not exceed"),
        ({"yield": 200, "exponent": 10}, "exponent", "give `welded_yield` too"),
        ({"yield": 200, "welded_yield": 99, "exponent": 1}, "exponent", "greater than"),
        ({"yield": 355, "welded_yield": 300, "modulus": 206e3}, "welded_yield", "only to alumin"),
        ({"yield": 200, "kind": "steel", "modulus": 70e3}, "modulus", "not a Young's modulus"),
        ({"yield": 200, "density": 2.7}, "density", "greater than or equal to 500"),
    ],
)
def test_an_impossible_material_is_an_error_at_its_key(keys, place, cause):
    with pytest.raises(hc.InputError, match=cause) as raised:
        hc.Material(**keys)
    assert raised.value.problems[0].path == (place,)


@pytest.mark.parametrize(
    ("keys", "path", "cause"),
    [
        ({"haz_width": 0.025}, ("haz_width",), "should be in mm"),
        ({"haz_width": 500}, ("haz_width",), "less than or equal to 200"),
        ({"frame": 3e7}, ("frame",), "should be a profile"),
        ({"frame": "T 200"}, ("frame",), "T 200"),
        ({"frame": {"inertia": 3e-5}}, ("frame", "inertia"), "greater than or equal to 1000"),
        ({"frame": {"inertai": 3e7}}, ("frame", "inertia"), "missing"),
        ({"bulkhead_spacing": 12}, ("bulkhead_spacing",), "less than the span of 2000 mm"),
    ],
)
def test_a_weld_or_frame_out_of_range_is_an_error_at_its_key(keys, path, cause):
    with pytest.raises(hc.InputError, match=cause) as raised:
        hc.example("box-girder").changed(**keys)
    assert raised.value.problems[0].path == path


@pytest.mark.parametrize(("thickness", "width"), [(3, 20), (6, 20), (7, 30), (12, 30), (30, 40)])
def test_the_zone_widens_with_the_thickness(thickness, width):
    # Published: EN 1999-1-1, for MIG welds.
    assert Welding.of(find_material("6082-T6", {}), thickness, None, None).haz_width == width
