"""A large wrong file is refused from its start, or by counting. The benchmark times this."""

import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hullcollapse as hc
from benchmarks import refusals
from hullcollapse.files.tables.sheets.csv_file import _CsvSheet
from hullcollapse.files.toml import screening, size_limits
from hullcollapse.utilities import limits
from tests.helpers import EXAMPLES, ROOT, refused

CAUSES = {
    "unknown keys": "line 1: key0: unknown key",
    "unknown keys after a section": "damage no. 1, key0: unknown key",
    "unknown tables": "package0: unknown key",
    "a list of numbers": "panels no. 1: should be",
    "a list of texts": "limit of 2,000 points of a curve",
    "a list of lists": "limit of 200,000 items in one list",
    "panels without keys": "panels no. 1, name: missing",
    "too many panels": "limit of 20,000 panels",
    "too many elements": "limit of 200,000 elements",
    "too many points": "limit of 100,000 plate segments",
    "too many points in all": "limit of 100,000 plate segments",
    "too many stiffeners": "limit of 50,000 stiffeners",
    "comments": "is not a section",
    "JSON": "line 1: not valid TOML",
    "brackets": "nested deeper",
}


@pytest.mark.parametrize("kind", CAUSES)
def test_wrong_toml_is_never_parsed_whole(kind, tmp_path, monkeypatch):
    def loads(text, whole=tomllib.loads):
        assert len(text) <= screening.HEAD_CHARACTERS + 100
        return whole(text)

    monkeypatch.setattr(refusals, "BYTES", 10**7 if kind == "too many elements" else 2 * 10**6)
    (path := tmp_path / "ship.toml").write_text(refusals.toml_files()[kind]())
    monkeypatch.setattr(tomllib, "loads", loads)
    with refused(CAUSES[kind]):
        hc.read(path)


# This file uses names before it defines them, and its strings and comments look like lists.
LATE = """
material = "own"  # [[panels]] in a comment, "and a quote
span = 2000
method = { panels = { "a, [b" = { decay = 0.5 } }, curve = "csr" }
[[panels]]
name = \"\"\"a, [b\"\"\"
points = [
  [0, 0],  # keel, ]
  [0, 900],
]
[[panels.strakes]]
thickness = 9
[materials.own]
yield = 300
"""
VALID = [LATE, *((ROOT / "examples" / f"{name}.toml").read_text("utf-8") for name in EXAMPLES)]


@given(st.sampled_from(VALID), st.floats(0, 1))
def test_a_valid_file_passes_wherever_its_head_ends(text, share):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(screening, "HEAD_CHARACTERS", int(share * len(text)))
        screening.screen(text, ROOT)
        assert text.startswith(screening._head(text).rstrip("]}"))


@pytest.mark.parametrize("end", ["", ",", ", # more\n"])
def test_a_count_is_exact_at_its_limit(end):
    def points(segments):
        return f"[[panels]]\nPoints = [{', '.join(['[0, 0]'] * (segments + 1))}{end}]"

    size_limits.refuse_past_limits(points(limits.PLATE_SEGMENTS), "ship")
    with refused("plate segments"):
        size_limits.refuse_past_limits(points(limits.PLATE_SEGMENTS + 1), "ship")


def test_a_large_valid_file_opens(tmp_path):
    text = refusals.repeated("span = 2000\nmaterial = 'own'\n", refusals.PANEL, size=300_000)
    (path := tmp_path / "ship.toml").write_text(f"{text}[materials.own]\nyield = 300")
    assert len(hc.read(path).panels) == text.count("[[panels]]")


def test_a_long_table_of_words_is_refused_by_its_head(tmp_path, monkeypatch):
    rows = "".join(f'plate,"0,5",{z},800,10,2400,AH32\n' for z in range(6000))
    (path := tmp_path / "ship.csv").write_text(f"{refusals.ELEMENTS}\n{rows}")
    assert hc.read(path).elements[-1].y == 0.5
    path.write_text(path.read_text().replace("800", "wide"))
    monkeypatch.setattr(_CsvSheet, "cells", lambda _: pytest.fail("all of it was read"))
    with refused("row 2, column D .breadth.: 'wide' is not a number"):
        hc.read(path)
