"""A problem in a TOML text is reported with its line."""

import re

import pytest

import hullcollapse as hc
from tests.helpers import TOML, refused, warned


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("thickness = 9", "thickness = -9", "panel 'side', thickness"),
        ("thickness = 9", "thickness = 9,5", "decimal point"),
        ("thickness = 10", "thicknes = 10", "did you mean 'thickness'"),
        ("count = 3", "count = 30", "off the panel"),
        ("count = 3", "count = 1000000000", "count"),
        ("symmetric = true", "symmetric = True", "lower case"),
        ('"deck"', "“deck”", "straight quotes"),
        ("[[1000, 1500], [1900, 2500]]", "[[1000, 1500], [1900, inf]]", "box"),
    ],
)
def test_a_fault_in_toml_has_its_line(old, new, words, run, tmp_path):
    (tmp_path / "ship.toml").write_text(TOML.replace(old, new), "utf-8")
    line = TOML[: TOML.index(old)].count("\n") + 1
    assert re.search(f"ship.toml, line {line}: .*{words}", run("analyse ship.toml", 2).err)


def test_a_decimal_comma_in_a_toml_list_is_reported(tmp_path):
    (tmp_path / "ship.toml").write_text(TOML.replace("[0, 600, 1200]", "[600,50, 1200]"))
    assert warned(hc.analyse(hc.read(tmp_path / "ship.toml")), "600,50 was read as two numbers")


@pytest.mark.parametrize(
    ("old", "new", "encoding", "name"),
    [
        # The second byte of 表 is a backslash.
        ('name = "deck"', 'name = "甲板表"', "shift_jis", "Shift-JIS"),
        ('name = "deck"', 'name = "甲板"\n\u3000wetted = true', "shift_jis", "Shift-JIS"),
        ("x10", "×10", "gbk", "GBK"),
        ("x10", "×10", "euc_kr", "EUC-KR"),
    ],
)
def test_an_encoding_is_named_as_the_cause(old, new, encoding, name, tmp_path):
    (path := tmp_path / "ship.toml").write_bytes(TOML.replace(old, new).encode(encoding, "ignore"))
    with refused(f"^[^\n]*encoding is not UTF-8, but perhaps [^\n]*{name}"):
        hc.read(path)


def test_an_encoding_is_not_blamed_for_another_fault(tmp_path):
    text = f"# Träger\nspam = 1\n{TOML}"
    (path := tmp_path / "ship.toml").write_bytes(text.encode("cp1252", "ignore"))
    with refused("^[^\n]*unknown key 'spam'"):
        hc.read(path)
