"""Input that can be analysed, but is probably not what was meant."""

import pytest

import hullcollapse as hc
from tests.helpers import PANEL, bars, box, mapped, stiffened_box, warned


def slips(hull, **options):
    return [text for text in hc.analyse(hull, **options).warnings if "hard corners" not in text]


def strakes(width):
    return {"thickness": None, "strakes": [{"width": width, "thickness": 12}, {"thickness": 10}]}


def row(**placing):
    return {"stiffeners": [{"profile": "FB 100x10", "side": "left", **placing}]}


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (strakes(1.2), "strake's width of 'deck' is only 1.2: was that meant in metres"),
        ({"openings": [[0.1, 0.7]]}, "opening of 'deck' is only 0.1: was that meant in metres"),
        (row(at=[500, 1.0, 1500]), "position of 'deck' is only 1: was that meant in metres"),
        (row(at_y=[-0.5]), "position of 'deck'"),
        (row(first=0.5, spacing=500, count=3), "position of 'deck'"),
        ({"frame_spacing": 0.6}, "frame spacing of 'deck' is only 0.6: was that meant in metres"),
        ({"span": 79}, "only 79: was that meant in inches"),
        ({"thickness": 0.4}, "thickness of 'deck' is only 0.4: was that meant in inches"),
        ({"corrosion": 0.002}, "corrosion addition of 'deck'"),
        ({"stiffeners": bars(900, profile="T 6x0.3+2.5x0.4")}, "web's thickness of 'deck'"),
        ({"points": [(1000, 1000), (0, 1200, 0.3), (-1000, 1000)]}, "radius of 'deck'"),
        ({"points": [(1000, 1000), (-1000, 1.0)]}, "coordinate of 'deck'"),
        ({"material": 31.5}, "In 'deck', a yield stress of 31.5 MPa"),
        ({"material": 51}, "ksi"),
        ({"material": 3212}, "kgf/cm²"),
        ({"stiffeners": bars(900, material=36)}, "In 'deck', a yield stress of 36 MPa"),
    ],
)
def test_one_value_in_another_unit_is_told(deck, words):
    assert warned(hc.analyse(box(deck=deck)), words)


def test_a_whole_section_in_inches_is_told():
    thin = box(*[{"thickness": 0.5}] * 3, span=79)
    assert warned(hc.analyse(mapped(thin, lambda point: point / 10)), "meant in inches")


def test_a_damage_in_metres_is_told():
    damage = hc.Damage(name="hole", box=[[-1.5, -0.1], [1.5, 1]])
    assert warned(
        hc.analyse(box(), damage=damage), "'hole' measures only 3: was that meant in metres"
    )


@pytest.mark.parametrize("name", ["al", "Alu", "AA6082-T6", "5083 H116", "aluminium", "GRP"])
def test_another_material_with_no_modulus_is_told(name):
    assert warned(hc.analyse(box(material=name, materials={name: {"yield": 215}})), "has steel's")
    assert not slips(box(material=name, materials={name: {"yield": 215, "modulus": 70_000}}))


def test_a_modulus_or_a_panels_steel_in_another_unit_is_told():
    own = {"ours": {"yield": 315, "modulus": 21_000}}
    assert warned(hc.analyse(box(material="ours", materials=own)), "was the modulus meant")
    assert warned(hc.panel(**PANEL | {"yield_stress": 31.5}), "kN/cm²")


def test_what_is_sound_is_not_told():
    steel = {"special S690": {"yield": 690}}
    assert not slips(box(deck=strakes(60), material="special S690", materials=steel))
    assert not slips(stiffened_box())
    assert not slips(hc.example("box-girder"))
