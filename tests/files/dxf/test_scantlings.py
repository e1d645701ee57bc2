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
        ("DECK_PL_6_5083_H116", "PL 6 5083-H116", "DECK"),
        ("6 5754-0", "PL 6 5754-O", ""),
        ("EN AW-6082 T6 T 100x5+50x6", "T 100x5+50x6 6082-T6", ""),
        ("5083-H32 PL 8", "PL 8 5083 H32", ""),
        ("hull$0$HP 200x10", "HP 200x10", "hull"),
        ("HP200×10 AH36 @ 800", "HP 200x10 AH36", ""),
        ("HP_200x10_A", "HP 200x10 A", ""),
        ("5 x FB 150x12", "FB 150x12", "5 x"),
        ("T 400x11+150x18 AH32", "T 400x11+150x18 AH32", ""),
        ("L 250x90x12x16", "L 234x12+90x16", ""),
        ("RB 50", "RB 50", ""),
        ("AH32", "AH32", ""),
        ("PL 14 1/2 AH32", "PL 14.5 AH32", ""),
        ("PL14-1/2", "PL 14.5", ""),
        ("t = 14½", "PL 14.5", ""),
        ("PL 2400x12 3/4", "PL 12.75", ""),
        ("14 1/2 AH32", "PL 14.5 AH32", ""),
        ("FB 150x12 1/2", "FB 150x12.5", ""),
        ("L 250x90x9/16", "L 234x9+90x16", ""),
        ('PL 1/2" AH36', "PL 12.7 AH36", ""),
        ('1 1/4" PL', "PL 31.75", ""),
        ("PL 0.5 IN", "PL 12.7", ""),
        ("PL 1.2 cm", "PL 12", ""),
        ("PL 6 IN TANKS", "PL 6", "IN TANKS"),
        ("PL 14 1/3", "", "PL 14 1/3"),
        ("PL 14 (12.5)", "", "PL 14 12.5"),
        ("PL 10.2 LBS", "", "PL 10.2 LBS"),
        ("PL 12_5", "", "PL 12 5"),
        ("HP200-10", "HP 200x10", ""),
        ("FB100-1", "", "FB100-1"),
        ("200x12", "", "200x12"),
        ("FR 120", "", "FR 120"),
        ("T1", "", "T1"),
        ("A", "", "A"),
        ("Ø 600", "", "Ø 600"),
    ],
)
def test_a_text_gives_the_scantlings_that_it_means(text, meant, rest):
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
def test_block_attributes_give_scantlings(attributes, meant):
    assert str(of_attributes(attributes)) == meant
