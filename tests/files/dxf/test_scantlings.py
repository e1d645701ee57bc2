"""What names and labels say. The expected values are what a draughtsman means by them."""

import pytest

from hullcollapse.files.dxf.scantlings import of_attributes, read


@pytest.mark.parametrize(
    ("text", "meant", "rest"),
    [
        ("PL 14 AH32", "PL 14 AH32", ""),
        ("pl14_ah32", "PL 14 ah32", ""),
        ("S-PL-12.5-DH36", "PL 12.5 DH36", "S"),
        ("DECK PL 14 A", "PL 14 A", "DECK"),
        ("AH36 PL 14", "PL 14 AH36", ""),
        ("PL 14 NV D36", "PL 14 NV D36", ""),
        ("PL 14 355", "PL 14 355", ""),
        ("PL 2400x14,5 (TYP)", "PL 14.5", "TYP"),
        ("t = 9 mm", "PL 9", ""),
        ("12 THK", "PL 12", ""),
        ("14 AH32", "PL 14 AH32", ""),
        ("PL 6 AL 5083", "PL 6 AL 5083", ""),
        ("hull$0$HP 200x10", "HP 200x10", "hull"),
        ("HP200×10 AH36 @ 800", "HP 200x10 AH36", ""),
        ("HP_200x10_A", "HP 200x10 A", ""),
        ("5 x FB 150x12", "FB 150x12", "5 x"),
        ("T 400x11+150x18 AH32", "T 400x11+150x18 AH32", ""),
        ("L 250x90x12x16", "L 234x12+90x16", ""),
        ("RB 50", "RB 50", ""),
        ("AH32", "AH32", ""),
        ("PL 12_5", "", "PL 12 5"),
        ("200x12", "", "200x12"),
        ("FR 120", "", "FR 120"),
        ("T1", "", "T1"),
        ("A", "", "A"),
        ("Ø 600", "", "Ø 600"),
    ],
)
def test_a_text(text, meant, rest):
    assert (str(read(text)), read(text).name) == (meant, rest)


def test_a_bare_number_is_a_guess():
    assert read("14").guessed and not read("PL 14").guessed


@pytest.mark.parametrize(
    ("attributes", "meant"),
    [
        ({"THICKNESS": "14", "GRADE": "A"}, "PL 14 A"),
        ({"NO": "14", "PROFILE": "HP 200x10", "MAT": "AH32"}, "HP 200x10 AH32"),
        ({"SHEET": "2"}, ""),
    ],
)
def test_attributes(attributes, meant):
    assert str(of_attributes(attributes)) == meant
