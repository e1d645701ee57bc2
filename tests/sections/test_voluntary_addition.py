"""Voluntary additions. Each expected value is that of the same section built without them."""

import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.files.dxf.writing import write_drawing
from tests.files.test_format_2 import replace_in
from tests.helpers import assert_same, bars, box, noted, refused, warned
from tests.rules.ships import by_name

# Each as-built profile, its voluntary additions, and the profile without them.
PROFILES = [
    ("FB 100x12", {"voluntary_addition": 2}, "FB 100x10"),
    ("T 150x10+60x12", {"voluntary_addition": 2}, "T 150x8+60x10"),
    ("T 150x10+60x12", {"voluntary_addition": 2, "voluntary_flange_addition": 0}, "T 150x8+60x12"),
    ("L 150x10+60x12", {"voluntary_flange_addition": 3}, "L 150x10+60x9"),
    ("HP 120x8", {"voluntary_addition": 1}, "HP 120x7"),
]


def with_deck(strake, groups=(), **more):
    deck = {"thickness": None, "strakes": [strake], "stiffeners": groups, "corrosion": 2}
    return box({"corrosion": 2}, {"corrosion": 2}, deck, **more)


def groups(with_additions):
    return [
        group
        for number, (built, additions, bare) in enumerate(PROFILES, 1)
        for group in (
            bars(300 * number, profile=built, **additions)
            if with_additions
            else bars(300 * number, profile=bare)
        )
    ]


BUILT = with_deck({"thickness": 12, "voluntary_addition": 2}, groups(True))
BARE = with_deck({"thickness": 10}, groups(False))


@pytest.mark.parametrize("scantlings", ["net50", "net"])
def test_net_scantlings_deduct_the_whole_voluntary_addition(scantlings):
    assert_same(BARE, BUILT, scantlings=scantlings)
    assert noted(hc.analyse(BUILT, scantlings=scantlings), "were deducted from")


def test_gross_scantlings_are_as_built():
    built = [bars(300 * n, profile=row[0])[0] for n, row in enumerate(PROFILES, 1)]
    assert_same(with_deck({"thickness": 12}, built), BUILT)
    assert noted(hc.analyse(BUILT), "count as strength")


@pytest.mark.parametrize("name", ["ship.toml", "ship.xlsx", "tables", "ship.dxf"])
def test_voluntary_additions_survive_each_file_format(name, tmp_path):
    path = tmp_path / name
    if path.suffix == ".dxf":
        write_drawing(Structure(BUILT), path)
        copy = hc.import_section(path)
    else:
        hc.write(BUILT, path)
        copy = hc.read(path)
    hc.write(copy, tmp_path / "again.toml")
    assert "format = 3" in (tmp_path / "again.toml").read_text("utf-8")
    assert_same(BARE, hc.read(tmp_path / "again.toml"), scantlings="net50")


def test_format_2_ignores_the_voluntary_addition_columns_with_a_warning(tmp_path):
    hc.write(BUILT, tmp_path)
    replace_in(tmp_path / "settings.csv", "format,3", "format,2")
    hull = hc.read(tmp_path)
    assert not any(panel.strakes for panel in hull.panels)
    assert len(warned(hc.analyse(hull), "voluntary_addition")) == 2
    assert len(warned(hc.analyse(hull), "set format to 3")) == 2


def test_every_rule_check_deducts_the_voluntary_addition():
    bare = hc.example("double-hull-tanker")
    panels = [
        panel.changed(
            thickness=None,
            strakes=[
                strake.changed(thickness=strake.thickness + 2, voluntary_addition=2)
                for strake in panel.strakes or [hc.Strake(thickness=panel.thickness)]
            ],
        )
        for panel in bare.panels
    ]
    expected, found = by_name(hc.check(bare)), by_name(hc.check(bare.changed(panels=panels)))
    assert {"least inertia", "least deck modulus"} < found.keys()
    for name, check in found.items():
        # A damaged section's division depends slightly on the thickness as built.
        assert check.capacity == pytest.approx(expected[name].capacity, rel=1e-4), name


def test_user_defined_loads_deduct_it_even_without_a_corrosion_addition():
    deck = {"thickness": None, "strakes": [{"thickness": 12, "voluntary_addition": 2}]}
    ship = {"rule": "own", "still_water_hogging_kNm": 100, "wave_hogging_kNm": 100}
    assert hc.check(box(deck=deck, ship=ship)).intact.section.area_m2 == pytest.approx(0.06)


@pytest.mark.parametrize(
    ("strake", "group", "words"),
    [
        ({"voluntary_addition": 12}, {}, "voluntary_addition.*nothing of a thickness of 12"),
        ({"voluntary_addition": 10.5}, {}, "corrosion.*nothing of a thickness of 1.5"),
        ({}, {"voluntary_addition": 10}, "voluntary_addition.*nothing of the web"),
        ({}, {"voluntary_addition": 9}, "voluntary_addition.*nothing of the flange"),
        ({}, {"voluntary_flange_addition": 8}, "voluntary_flange_addition.*nothing of the flange"),
        ({}, {"voluntary_addition": 7}, "corrosion.*nothing of a thickness of 1 "),
    ],
)
def test_additions_that_leave_no_thickness_are_refused(strake, group, words):
    with refused(words):
        stiffeners = bars(500, profile="T 150x10+60x8", **group)
        hc.analyse(with_deck({"thickness": 12} | strake, stiffeners))
