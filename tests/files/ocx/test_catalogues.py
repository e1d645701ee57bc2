"""Materials, profiles, compartments and particulars. Expected values are hand-derived."""

import pytest

import hullcollapse as hc
from hullcollapse.model.material import find_material
from tests.imports import CORNERS, LENGTH, box_model, cut, flat, logged, longitudinal, named
from validation.ocx import element

FLANGED = {"Height": 200, "Width": 100, "WebThickness": 10, "FlangeThickness": 20}


def with_deck(material, version="3.1.0"):
    model = box_model(version, without=["deck"])
    model.panel("deck", [flat(model, *CORNERS[2:], material=material(model))])
    return model


@pytest.mark.parametrize(
    ("name", "grade", "stress", "taken", "warned"),
    [
        ("x", "A36", 355, "AH36", False),
        ("DH32", "A", 315, "DH32", False),
        ("x", "AH", 315, 315, False),
        ("x", "A32", 2304563, "AH32", True),
        ("x", "A36", 235, 235, True),
        ("x", "A", 207, "A", True),
        ("x", "A", 355, "A", True),
    ],
)
def test_a_yield_stress_is_checked_against_its_grade(name, grade, stress, taken, warned, tmp_path):
    section = cut(with_deck(lambda m: m.material(name, stress, grade=grade)), tmp_path)
    assert (named(section, "deck").material or section.material) == taken
    assert bool(logged(section, "assumed-yield")) == warned


def test_an_unknown_material_must_be_given(tmp_path):
    model = with_deck(lambda m: m.material("special", 0))
    with pytest.raises(hc.InputError, match=r"'special' is not a known grade.*setting `material`"):
        cut(model, tmp_path)
    for given in ({"material": "AH36"}, {"materials": {"spec*": "AH36"}}):
        assert named(cut(model, tmp_path, **given), "deck").material == "AH36"


def test_an_alloy_becomes_a_user_defined_material(tmp_path):
    section = cut(with_deck(lambda m: m.alloy("5083", 125), "3.2.0"), tmp_path)
    assert section.materials == {"5083": hc.Material(yield_stress=125, modulus=70000)}
    assert logged(section, "assumed-welded").value == 125


@pytest.mark.parametrize(
    ("material", "taken", "proof_stresses", "warning"),
    [
        (lambda m: m.material("AL_5083_H116", 215, 70e3), "5083-H116", (215, 125), None),
        (lambda m: m.material("x", 125, 70e3, grade="6082 T6"), "6082-T6", (240, 125), None),
        (lambda m: m.material("6082-T6", 200), "6082-T6 (model)", (200, 125), "assumed-yield"),
        (lambda m: m.material("6082-T6", 100), "6082-T6 (model)", (100, 100), "assumed-yield"),
        (lambda m: m.alloy("hull", 125, "5083-H321"), "5083-H321", (215, 125), None),
        (lambda m: m.alloy("5083-H116", 165), "5083-H116 (model)", (215, 165), None),
        (lambda m: m.alloy("5059", 160, UnweldedYieldStrength=270), "5059", (270, 160), None),
        (lambda m: m.alloy("5083-H116", 1.25), "5083-H116", (215, 125), "left-out-alloy-strengths"),
    ],
)
def test_an_alloy_is_welded_if_it_is_built_in_or_has_both_strengths(
    material, taken, proof_stresses, warning, tmp_path
):
    section = cut(with_deck(material, "3.2.0"), tmp_path)
    alloy = find_material(taken, section.materials)
    assert named(section, "deck").material == taken and alloy.modulus == 70_000
    assert (alloy.yield_stress, alloy.welded_yield) == proof_stresses
    warnings = [note.code for note in section.origin.notes if note.level == "warning"]
    assert warnings == ([warning] if warning else [])


@pytest.mark.parametrize(
    ("kind", "sizes", "spelled"),
    [
        ("FlatBar", {"Height": 150, "Width": 12}, "FB 150x12"),
        ("BulbFlat", {"Height": 220, "WebThickness": 11.5}, "HP 220x11.5"),
        ("LBar", FLANGED, "L 180x10+100x20"),
        ("LBarOF", FLANGED | {"Overshoot": 15}, "L 180x10+100x20"),
        ("LBarOW", FLANGED | {"Overshoot": 15}, "L 195x10+100x20"),
        ("UBar", FLANGED, "C 200x100x10x20"),
        ("RoundBar", {"Diameter": 50}, "RB 50"),
    ],
)
def test_each_type_of_bar_section_becomes_a_profile(kind, sizes, spelled, tmp_path):
    model = box_model(bottom=lambda m: [longitudinal(m, 0, m.profile(kind, **sizes))])
    assert list(cut(model, tmp_path).profiles) == [spelled]


@pytest.mark.parametrize("version", ["2.8.6", "3.2.0"])
@pytest.mark.parametrize(("area", "web"), [(4000, 200), (3800, 180), (0, 180)])
def test_a_tees_mass_shows_whether_its_height_includes_the_flange(area, web, version, tmp_path):
    def tee(model):
        return [
            longitudinal(model, 0, model.profile("TBar", **FLANGED), mass=area * LENGTH * 7.85e-6)
        ]

    section = cut(box_model(version, bottom=tee), tmp_path)
    assert list(section.profiles) == [f"T {web}x10+100x20"]
    assert ("no mass shows" in logged(section, "assumed-tee-height").text) == (not area)


@pytest.mark.parametrize(("width", "warned"), [(38, False), (28, False), (80, True)])
def test_a_bulb_that_is_not_standard_is_reported(width, warned, tmp_path):
    # Published, EN 10067: the bulb of HP 200x10 stands 28 mm out from its web.
    sizes = {"Height": 200, "WebThickness": 10, "FlangeWidth": width}
    model = box_model(bottom=lambda m: [longitudinal(m, 0, m.profile("BulbFlat", **sizes))])
    assert bool(logged(cut(model, tmp_path), "assumed-bulb-shape")) == warned


def test_an_unsupported_profile_is_reported(tmp_path):
    model = box_model(
        bottom=lambda m: [longitudinal(m, y, m.profile("IBar", **FLANGED)) for y in (0, 500)]
    )
    left = logged(cut(model, tmp_path), "left-out-profiles")
    assert left.level == "warning" and "2 × IBar 'IBar 10' on 'bottom'" in left.text


def tanks(version, wing, centre, *cargo, without=()):
    model = box_model(version, without=without)
    for side in (1, -1):
        inner, outer = side * 1200, side * 2000
        model.panel("bulkhead", [flat(model, inner, inner + 2000j)])
        model.panel("top", [flat(model, inner + 2000j, outer + 2000j)] if without else [])
        model.panel("stringer", [flat(model, inner + 1000j, outer + 1000j)])
        corners = [inner, outer, outer + 2000j, inner + 2000j]
        model.compartment(f"WB {side}", wing, corners, 0, LENGTH)
    corners = [-1200, 1200, 1200 + 2000j, -1200 + 2000j]
    model.compartment("hold", centre, corners, 4000, LENGTH, *cargo)
    model.compartment("aft", "Void", corners, 0, 4000)
    model.vessel = [part for part in model.vessel if "<ocx:Plate" in part]
    return model


@pytest.mark.parametrize(
    ("version", "wing", "centre", "cargo", "kind"),
    [
        ("2.8.6", "Ballast", "Fuel", "", "fuel"),
        ("3.0.1", "Ballast", "Cargo", element("BulkCargo"), "dry-bulk"),
        (
            "3.2.0",
            "ballast_tank",
            "cargo_compartment",
            element("LiquidCargo", liquidCargoType="crude oil"),
            "cargo-oil",
        ),
        ("3.2.0", "wing_tank", "main_engine_room", "", "dry-space"),
    ],
)
def test_compartments_mark_every_cell(version, wing, centre, cargo, kind, tmp_path):
    model = tanks(version, wing, centre, cargo)
    section = cut(model, tmp_path)
    assert section.symmetric
    assert sorted((space.kind, space.at) for space in section.compartments) == [
        ("ballast", (1600, 500)), ("ballast", (1600, 1500)), (kind, (590, 1000)),
    ]  # fmt: skip
    assert bool(logged(section, "assumed-contents")) == (wing == "wing_tank")
    assert "space-not-marked" not in {
        finding.code for finding in hc.analyse(section, scantlings="net50").findings
    }
    assert "void" in {space.kind for space in cut(model, tmp_path, at=3).compartments}


@pytest.mark.parametrize(
    ("purpose", "contents", "kind", "assumed"),
    [
        ("cargo_compartment", "fuel oil", "cargo-oil", None),
        ("Cargo", "lubricating oil", "cargo-oil", None),
        ("cargo_compartment", "salt water ballast", "ballast", None),
        ("fuel_tank", "diesel oil", "fuel", None),
        ("wing_tank", "fuel oil", "fuel", "assumed-bunkers"),
        ("wing_tank", "acid", "cargo-oil", "assumed-contents"),
    ],
)
def test_the_purpose_says_whether_oil_is_cargo(purpose, contents, kind, assumed, tmp_path):
    model = box_model()
    model.particulars(0.9, "Oil Tanker", **GIVEN)
    liquid = element("LiquidCargo", liquidCargoType=contents)
    model.compartment("tank", purpose, CORNERS, 0, LENGTH, liquid)
    section = cut(model, tmp_path)
    assert [space.kind for space in section.compartments] == [kind]
    for code in ("assumed-bunkers", "assumed-contents"):
        assert bool(logged(section, code)) == (code == assumed)


def test_a_hold_that_is_open_at_the_hatch_is_marked(tmp_path):
    boxes = element("UnitCargo", unitCargoType="container")
    section = cut(
        tanks("3.1.0", "ballast_tank", "cargo_compartment", boxes, without=["deck"]), tmp_path
    )
    assert [space.name for space in section.compartments if space.kind == "container-hold"] == [
        "hold"
    ]


def test_a_compartment_of_no_known_purpose_is_reported(tmp_path):
    section = cut(tanks("3.1.0", "ballast_tank", "user_defined"), tmp_path)
    assert "'hold' have no known purpose" in logged(section, "left-out-compartments").text


def test_different_tanks_make_the_section_unsymmetric(tmp_path):
    path = tanks("3.1.0", "Ballast", "Void").write(tmp_path / "hull.3docx")
    path.write_text(path.read_text().replace('"Ballast"', '"Fuel"', 1))
    section = hc.import_section(path)
    assert not section.symmetric
    assert {space.kind for space in section.compartments if space.at[0] > 1200} == {"fuel"}


GIVEN = {"Lpp": 12000, "MouldedBreadth": 4000, "MouldedDepth": 2000, "ScantlingDraught": 1200}


def test_plausible_particulars_are_imported(tmp_path):
    (model := box_model()).particulars(0.9, "Oil Tanker", **GIVEN, AP_Pos=1000)
    assert cut(model, tmp_path, at=7).ship == hc.Ship(
        type="tanker", length_m=12, breadth_m=4, depth_m=2, draught_m=1.2, block_coefficient=0.9,
        position=0.5,
    )  # fmt: skip


@pytest.mark.parametrize(
    ("block", "change", "lost"),
    [
        (0, {}, "block_coefficient"),
        (0.9, {"MouldedDepth": float("nan")}, "depth_m"),
        (0.9, {"MouldedDepth": 1880}, "depth_m"),
        (0.9, {"ScantlingDraught": 25000}, "draught_m"),
        (0.9, {"Lpp": 460000}, "length_m"),
    ],
)
def test_implausible_particulars_are_left_out(block, change, lost, tmp_path):
    (model := box_model()).particulars(block, **GIVEN | change)
    section = cut(model, tmp_path)
    assert getattr(section.ship, lost) is None and section.ship.breadth_m == 4
    doubted = logged(section, "left-out-particulars")
    assert doubted.count == 1 and lost in doubted.text


def test_the_position_of_a_partial_model_near_the_origin_is_reported(tmp_path):
    (model := box_model()).particulars(0.9, **GIVEN | {"Lpp": 70000})
    assert logged(cut(model, tmp_path), "assumed-position").value == 0.1
