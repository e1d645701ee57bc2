"""Sizing from Python and the command line. Weights are derived by hand, and verdicts by `check`."""

from itertools import product
from pathlib import Path

import pytest

import hullcollapse as hc
from tests.helpers import BOX_FILE, bars, moments, plate, refused, section, warned

THICKNESSES = {"thickness@deck": [6, 8, 10, 12], "thickness@bottom": [6, 8, 10, 12]}


def barge(deck=10, bottom=10, profile="FB 100x10", **more):
    """A section of 4 m by 1.5 m, with six stiffeners under its deck."""
    return section(
        plate("bottom", (0, 0), (2000, 0), thickness=bottom),
        plate("side", (2000, 0), (2000, 1500)),
        plate(
            "deck",
            (2000, 1500),
            (0, 1500),
            thickness=deck,
            stiffeners=bars(500, 1000, 1700, profile=profile),
        ),
        symmetric=True,
        **more,
    )


def loaded(share):
    """Return a [ship] whose loads are this share of the barge's capacity."""
    hogging, sagging = (share * moment / 1.1 for moment in moments(barge()))
    ship = {"still_water_hogging_kNm": hogging, "still_water_sagging_kNm": sagging}
    return {"ship": ship | {"wave_hogging_kNm": 0, "wave_sagging_kNm": 0}}


def test_the_lightest_of_the_full_grid_passes_check():
    profiles, loads = ["FB 140x12", "FB 80x8", "FB 100x10"], loaded(0.8)
    result = hc.size(barge(**loads), THICKNESSES | {"profile@deck": profiles})
    grid = product(*THICKNESSES.values(), profiles)
    passing = [sizes for sizes in grid if hc.check(barge(*sizes, **loads)).passed]
    lightest = min(passing, key=lambda sizes: hc.properties(barge(*sizes)).area_m2)
    assert tuple(result.best.values.values()) == lightest != (10, 10, "FB 100x10")
    assert result.passed and result.proven and result.combinations == 48
    again = hc.check(result.section).governing
    assert (result.best.governing, result.best.utilisation) == (again.name, again.utilisation)


def test_of_many_load_cases_only_the_worst_checks_are_shown(run):
    hc.write(hc.example("ro-ro"), "ship.toml")
    text = run("size ship.toml --vary thickness@bottom=14").out
    assert "Ballast, arrival, hogging, plate buckling" in text and "Full cargo" not in text


def test_a_class_rule_is_met_with_its_corrosion_and_damage():
    tanker, values = hc.example("double-hull-tanker"), [16, 17, 18, 19, 20]
    result = hc.size(tanker, {"thickness@deck": values})
    thickness = result.best.values["thickness@deck"]
    assert result.rule == "csr" and len(result.checks) == 21 and 16 < thickness < 20
    thinner = [p.changed(thickness=thickness - 1) if p.name == "deck" else p for p in tanker.panels]
    assert hc.check(result.section).passed and not hc.check(tanker.changed(panels=thinner)).passed


def test_the_saved_area_and_mass_agree_with_a_hand_calculation():
    result = hc.size(barge(), {"thickness@deck": [7, 9], "profile": ["FB 80x8"]}, sagging_kNm=1)
    # By hand: 11 m of 10 mm plate and six stiffeners. The saving is 3 mm over 4 m of deck, and
    # 360 mm² for each stiffener.
    assert result.given.mass_kg_per_m == pytest.approx((0.11 + 0.006) * 7850)
    assert result.saved_m2 == pytest.approx(0.012 + 0.00216)
    assert result.saved_kg_per_m == pytest.approx(0.01416 * 7850)
    assert result.given.values == {"thickness@deck": [10], "profile": ["FB 100x10"]}
    assert result.at_lightest == ("thickness@deck",)


@pytest.mark.parametrize(("modulus", "density"), [(70_000, 2700), (20_000, None)])
def test_the_density_of_a_material_follows_from_its_modulus(modulus, density):
    hull = barge(material="light", materials={"light": {"yield": 120, "modulus": modulus}})
    result = hc.size(hull, {"thickness@deck": [7, 9]}, hogging_kNm=1)
    assert result.saved_m2 == pytest.approx(0.012)
    assert result.saved_kg_per_m == (density and pytest.approx(0.012 * density))
    assert bool(warned(result, "area was minimised")) == (density is None)


def test_the_weight_excludes_openings_and_includes_doublers_and_ineffective_plating():
    bottom, side, deck = barge().panels
    panels = [
        bottom.changed(thickness=None, strakes=[{"thickness": 10, "doubler": 5}]),
        side.changed(efficiency=0.5),
        deck.changed(openings=[(1200, 1600)]),
    ]
    result = hc.size(barge().changed(panels=panels), {"thickness@deck": [8]}, hogging_kNm=1)
    assert result.given.area_m2 == pytest.approx(0.116 + 0.02 - 0.008)
    assert result.saved_m2 == pytest.approx(0.002 * 3.2)


def test_a_value_that_cannot_be_analysed_is_reported_and_does_not_pass():
    hull = barge()
    hull = hull.changed(panels=[p.changed(corrosion=3) for p in hull.panels])
    result = hc.size(hull, {"thickness@deck": [2, 3, 4, 5]}, hogging_kNm=1)
    assert result.best.values == {"thickness@deck": 4}
    assert warned(result, "2 combinations could not be analysed") and warned(
        result, "leaves nothing"
    )
    with refused("no combination could be analysed"):
        hc.size(hull, {"thickness@deck": [2, 3]}, hogging_kNm=1)


def test_checks_that_cannot_be_made_are_reported():
    ship = {"still_water_hogging_kNm": 100, "wave_hogging_kNm": 100}
    assert warned(hc.size(barge(ship=ship), THICKNESSES), "no account of 1 check")


@pytest.mark.parametrize(
    ("vary", "options", "words"),
    [
        (THICKNESSES, {}, "no .ship. to check"),
        (THICKNESSES, {"sagging_kNm": -1}, "sagging moment should be a positive"),
        (THICKNESSES, {"sagging_kNm": 1, "rule": "csr"}, "not both"),
        ({}, {"sagging_kNm": 1}, "vary 1 to"),
        ({"thickness": []}, {"sagging_kNm": 1}, "give 1 to 200 values"),
        ({"span": [900]}, {"sagging_kNm": 1}, "only thickness and profile"),
        ({"profile@side": ["FB 80x8"]}, {"sagging_kNm": 1}, "'side' has no stiffeners"),
        ({"thickness@deck": [8], "thickness@deck#1": [9]}, {"sagging_kNm": 1}, "all of its parts"),
    ],
)
def test_bad_variables_and_targets_are_refused(vary, options, words):
    with refused(words):
        hc.size(barge(), vary, **options)


LINE = f"size {BOX_FILE} --vary thickness@deck=6:14:1"


def test_the_command_writes_a_section_that_reaches_the_moment(run):
    target = 1.05 * moments(hc.read(BOX_FILE))[1]
    out = run(f"{LINE} --sagging {target} -o new.toml --csv all.csv").out
    assert (
        out.startswith("LIGHTEST THAT PASSES")
        and "This combination adds" in out
        and "kg per metre" in out
    )
    assert "Governing check: ultimate moment, sagging" in out
    assert "Local strength, fatigue and minimum thicknesses are not checked" in " ".join(
        out.split()
    )
    assert moments(hc.read("new.toml"))[1] >= target
    document = run(f"{LINE} --sagging {target} --json").json
    assert (
        document["passed"]
        and document["analysed"] == len(Path("all.csv").read_text().splitlines()) - 1
    )
    assert "fatigue" in document["notice"]


def test_if_no_combination_passes_the_closest_is_shown_and_nothing_is_written(run):
    result = run(f"{LINE} --moment 1e6 -o new.toml", status=1)
    assert result.out.startswith("NO COMBINATION PASSES") and "14 mm" in result.out
    assert "was not written" in result.err and not Path("new.toml").exists()


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("-o old.toml", "already exists"),
        ("-o a.xlsx --csv a.xlsx", "two outputs"),
        (f"-o {BOX_FILE} --force", "is an input"),
        ("--hogging 5", "not both"),
    ],
)
def test_bad_options_are_refused_before_any_file_is_overwritten(more, words, run):
    Path("old.toml").write_text("mine")
    assert words in run(f"{LINE} --moment 1 {more}", status=2).err
    assert Path("old.toml").read_text() == "mine"
