"""Grades. The yield stresses are published: IACS UR W11 and W16, EN 10025 and ASTM A36."""

import re

import pytest

import hullcollapse as hc
from hullcollapse.model.material import find_material
from tests.helpers import box, noted, refused, warned

GRADES = {
    235: "a|E|MS|Grade A|gr. D|mild steel|NV A|VL-B|KA|LR A|AB/A|ABS Grade A|S235JR|St 37-2|Q235B",
    250: "ASTM A36|astm a-36",
    265: "AH27|DH27S|NV A27S",
    315: "AH32|A32|HT32|KA32|RD32|РС А32|YP32",
    355: "dh 36|HT36|NV-D36|D36|NV A36|DNV GL A36|KA36|LR AH36|EH36-Z35|S355|S355J2+N|St52-3"
    "|ASTM A131 AH36",
    390: "EH40|VL E40",
    460: "FH47|S460ML|NV E460",
    690: "EQ70|S690QL|EH690",
}


@pytest.mark.parametrize(
    ("name", "stress"), [(n, stress) for stress, names in GRADES.items() for n in names.split("|")]
)
def test_each_grade_has_its_published_yield_stress(name, stress):
    assert find_material(name, {}).yield_stress == stress


@pytest.mark.parametrize("name", ["A36", "a 36", "Grade A36", "ABS A36"])
def test_a36_is_ambiguous(name):
    with refused(r"ambiguous.*ASTM A36 \(250 MPa\).*AH36 \(355 MPa\)"):
        find_material(name, {})
    assert find_material(name, {name: hc.Material(yield_stress=248)}).yield_stress == 248


@pytest.mark.parametrize("name", ["AH", "HT", "HT50", "B36", "S356", "AH3", "AH23", "AH04", "F"])
def test_no_hint_leads_to_a_stronger_steel(name):
    with pytest.raises(hc.InputError, match="unknown material") as caught:
        find_material(name, {f"{name}0": hc.Material(yield_stress=690)})
    assert not re.search("did you mean|36\\b.*'", str(caught.value).partition(";")[2])


def test_an_unusual_grade_is_noted_and_thick_structural_steel_gives_a_warning():
    assert noted(hc.analyse(box(material="HT36")), "'HT36' was read as 355 MPa")
    assert not noted(hc.analyse(box(material="AH36")), "was read as")
    thin, thick = (hc.analyse(box(deck={"thickness": t}, material="S355")) for t in (40, 41))
    assert not warned(thin, "S355") and warned(thick, "In 'deck', S355 is 41 mm thick")
