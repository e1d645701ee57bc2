"""Single panels and plates of a welded alloy. The expected values are hand-derived."""

from pathlib import Path

import pytest

import hullcollapse as hc
from tests.helpers import bars, noted, plate, refused, section, stiffened_box, warned

SIZES = {"span": 1000, "spacing": 300, "thickness": 6, "profile": "FB 80x6"}
PLATE = {"length": 900, "breadth": 300, "thickness": 6}
COMMAND = "panel --span 1000 --spacing 300 --thickness 6 --profile FB80x6"


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"material": "5083-H116"}, 215 - 90 * 60 / 380),
        ({"material": "EN AW-5083 H321", "haz_width": 40}, 215 - 90 * 120 / 380),
        ({"material": "5083-H116", "welded_yield": 165}, 215 - 50 * 60 / 380),
        ({"yield_stress": 215, "welded_yield": 165}, 215 - 50 * 60 / 380),
        ({"material": "6082-T6", "extruded": True}, 240),
        (
            {"material": "5083-H116", "stiffener_material": "6082-T6"},
            (260 * 215 + 60 * 125 + 60 * 240) / 380,
        ),
        ({"material": "A", "stiffener_material": "AH36"}, (300 * 235 + 80 * 355) / 380),
    ],
)
def test_a_panel_has_the_mean_proof_stress_of_its_materials(keys, expected):
    result = hc.panel(**SIZES, **keys)
    assert result.yield_stress_MPa == pytest.approx(expected) and not result.warnings


def test_a_panel_has_the_strength_of_the_same_stiffener_in_a_section():
    group = bars(*range(0, 1500, 300), profile="FB 80x6", side="down")
    deck = plate("deck", (0, 1500), (1500, 1500), thickness=6, stiffeners=group)
    shell = plate("shell", (0, 0), (1500, 0), (1500, 1500), thickness=6)
    hull = section(shell, deck, symmetric=True, span=1000, material="5083-H116")
    curves = hc.analyse(hull).solution.curves
    middle = (curves.elements.y == 0) & (curves.elements.web_height > 0)
    alone = hc.panel(**SIZES, material="5083-H116")
    assert curves.peak_stress[middle] == pytest.approx([alone.strength["kim-2017"]])
    assert noted(alone, "Lloyd's Register") and noted(alone, "20 mm to each side")


def test_a_plate_is_welded_along_both_edges_and_its_least_thickness_passes():
    result = hc.plate(**PLATE, material="5083-H116", stress=130)
    assert result.yield_stress_MPa == pytest.approx(215 - 90 * 40 / 300)
    carried = result.strength["membrane-stress"] * result.yield_stress_MPa
    assert result.design.safety_factor == pytest.approx(carried / 130)
    least = result.design.least_thickness_mm
    thinner, enough = (
        hc.plate(**PLATE | {"thickness": size}, material="5083-H116", stress=130).design
        for size in (least - 0.1, least)
    )
    assert least > 6.5 and thinner.safety_factor < 1 <= enough.safety_factor


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "give the yield stress in MPa, or a material"),
        ({"material": "5083"}, "material: the alloy '5083' has no temper"),
        ({"material": True}, "should be a steel grade"),
        ({"material": "AH36", "welded_yield": 100}, "welded_yield: applies only to aluminium"),
        ({"material": "5083-H116", "modulus": 206_000}, "modulus: 206,000 MPa is not"),
        ({"material": "A", "stiffener_material": "6082-T6"}, "give one kind of metal"),
        ({"material": "5083-H116", "stiffener_yield": 260}, "give the stiffener's material"),
        ({"material": "5083-O", "stiffener_material": "6082-T6", "extruded": True}, "one alloy"),
        ({"material": "5083-H116", "haz_width": 0.02}, "haz_width: should be in mm"),
    ],
)
def test_an_invalid_material_is_refused(keys, words):
    with refused(words):
        hc.panel(**SIZES, **keys)


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ({"material": "A", "haz_width": 0}, "haz_width"),
        ({"material": "A", "extruded": True}, "extruded"),
        ({"material": "6082-T6", "extruded": True, "haz_width": 20}, "haz_width"),
        ({"material": "mild steel", "yield_stress": 250}, "material"),
    ],
)
def test_a_key_without_effect_is_reported(keys, name):
    assert warned(hc.panel(**SIZES, **keys), f"{name} has no effect")


def test_the_commands_take_an_alloy(run):
    found = run(f"{COMMAND} --material 6082-T6 --extruded --json").json
    assert found["strength"] == pytest.approx(
        hc.panel(**SIZES, material="6082-T6", extruded=True).strength
    )
    sizes = "--length 900 --breadth 300 --thickness 6"
    assert (
        "191.0 MPa, which is the mean"
        in run(f"plate {sizes} --material 5083-H116 --haz-width 40").out
    )


def test_a_table_of_panels_may_mix_alloys_and_steels(run):
    Path("panels.csv").write_text(
        "span,spacing,thickness,profile,material,stiffener material,haz width\n"
        "1000,300,6,FB 80x6,5083-H116,6082-T6,25\n"
        "1000,300,6,FB 80x6,AH36,,\n"
    )
    found = run("panel --table panels.csv --json").json["strength"]
    alloy = hc.panel(**SIZES, material="5083-H116", stiffener_material="6082-T6", haz_width=25)
    steel = hc.panel(**SIZES, yield_stress=355)
    for name in ("kim-2017", "calibrated", "csr"):
        assert found[name] == pytest.approx([alloy.strength[name], steel.strength[name]])
    assert found["paik-duran-2004"][1] is None


def test_a_comparison_has_the_formulas_for_aluminium_only_if_there_is_some():
    def names(**keys):
        return {row.name.partition("/")[2] for row in hc.compare(stiffened_box(**keys)).methods}

    assert names(material="5083-H116") - names() >= {"paik-duran-2004", "eurocode-9"}
