"""Sweeps of a casualty, and their utilisations.

Each case must agree with `analyse` or `check` of the same case. The outlines are hand-derived.
"""

import csv
import math
from pathlib import Path

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.studies.sweeps.damage_extent import DamageExtent
from tests.helpers import plate, refused, section, stiffened_box, warned
from tests.rules.test_casualty import HOLE, HOLED, SEA, SHIP, barge

LOADS = {"moment_kNm": -900, "shear_kN": 250}


def hole(low, high):
    return hc.Damage(name="hole", box=(low, high))


def assert_as_analysed(sweep, case, subject, **options):
    result = hc.analyse(subject, **options)
    assert (sweep.hogging_kNm[case], sweep.sagging_kNm[case]) == pytest.approx(
        (result.hogging.ultimate_moment_kNm, result.sagging.ultimate_moment_kNm), rel=1e-9
    )


def assert_as_checked(sweep, case, assessment):
    assert sweep.utilisation[case] == pytest.approx(assessment.governing.utilisation, rel=1e-9)
    assert sweep.governing[case] == assessment.governing.name
    assert (sweep.rule, sweep.passed[case]) == (assessment.rule, assessment.passed)
    assert sweep.not_checked[case] == assessment.not_checked
    assert set(sweep.caveats[case]) == {finding.caveat for finding in assessment.findings} - {""}


@pytest.mark.parametrize("curve", ["adaptable", "calibrated"])
def test_each_heel_and_thickness_has_the_moments_of_the_analysis(curve):
    vary = {"thickness": [10, 12], "heel": [-30, 0, 20]}
    sweep = hc.sweep(barge(), vary, damage="hole", curve=curve, jobs=1)
    for case, (thickness, heel) in enumerate(zip(*sweep.values.values(), strict=True)):
        subject = barge(panels=[panel.changed(thickness=thickness) for panel in barge().panels])
        assert_as_analysed(sweep, case, subject, damage="hole", angle=heel, curve=curve)
    assert (sweep.damage, sweep.heel_deg, sweep.utilisation) == ("hole", None, None)


@pytest.mark.parametrize(
    ("given", "vary", "expected"),
    [
        # The box is 2000 × 1000, and the hole takes 200 × 300 of its port deck edge.
        (HOLE, {"damage_breadth": 700}, hole((300, 700), (1100, 1100))),
        (HOLE, {"damage_height": 600}, hole((800, 400), (1100, 1100))),
        (HOLE, {"damage_scale": 2}, hole((600, 400), (1100, 1100))),
        (HOLE, {"damage_breadth": 0}, None),
        (hole((-1000, 300), (-900, 500)), {"damage_height": 500}, hole((-1100, 150), (-900, 650))),
        # This one reaches the bottom, and then grows only upwards.
        (hole((-1000, 100), (-900, 300)), {"damage_height": 800}, hole((-1100, -9), (-900, 800))),
        (hole((-100, -500), (300, 50)), {"damage_breadth": 1300}, hole((-550, -9), (750, 50))),
        (
            hc.Damage(name="wedge", polygon=[(1100, 500), (1100, 1100), (700, 1100)]),
            {"damage_breadth": 600},
            hc.Damage(name="wedge", polygon=[(1200, 500), (1200, 1100), (400, 1100)]),
        ),
    ],
)
def test_a_damage_grows_from_the_shell_that_it_breaches(given, vary, expected):
    sweep = hc.sweep(stiffened_box(), vary, damage=given, heel_deg=10, jobs=1)
    assert_as_analysed(sweep, 0, stiffened_box(), damage=expected, angle=10)


def test_a_box_that_grows_up_a_flared_side_still_breaches_it():
    hull = section(plate("shell", (0, 0), (1000, 0), (2000, 2000), (0, 2000)), symmetric=True)
    extent = DamageExtent(hole((900, 800), (1600, 1000)), Structure(hull))
    (inboard, low), (outboard, high) = extent.resized(None, 1400, 1).box
    assert (inboard, low, high) == pytest.approx((900, 200, 1600)) and outboard > 1800
    # The side is at y = 1500 at the top of the hole as given.
    [anchor] = extent.anchors(breadth=True, height=False)
    assert anchor.value == 600 and "from the port side, at y = 1,500 mm" in anchor.text


def test_the_damage_itself_can_be_varied():
    other = hc.Damage(name="keel", box=((-300, -50), (300, 50)))
    sweep = hc.sweep(barge(), {"damage": ["hole", other]}, jobs=1)
    assert sweep.values["damage"] == ("hole", "keel") and sweep.damage is None
    assert_as_analysed(sweep, 1, barge(), damage=other)


def test_the_utilisation_of_a_casualty_is_that_of_its_check():
    vary = {"heel": [-20, 15], "damage_breadth": [200, 900], "hs": [0.5, 25]}
    sweep = hc.sweep(barge(), vary, damage="hole", sea_state=SEA, utilisation=True, **LOADS, jobs=1)
    assert set(sweep.passed) == {True, False}
    for case in (0, 3, 6):
        heel, breadth, height = (values[case] for values in sweep.values.values())
        damage, sea = hole((1000 - breadth, 700), (1100, 1100)), SEA.changed(hs_m=height)
        assessment = hc.check(barge(), damage=damage, heel_deg=heel, sea_state=sea, **LOADS)
        assert_as_checked(sweep, case, assessment)
        assert sweep.sagging_kNm[case] == pytest.approx(assessment.casualties[0].sagging_kNm)
        lowest = assessment.wave_limits[0].lowest_wave_height_m
        assert sweep.limiting_wave_height_m[case] == pytest.approx(lowest)


def test_a_load_case_gives_what_is_not_varied():
    subject = barge(HOLED | {"sea_state": SEA})
    sweep = hc.sweep(subject, {"tz_s": [6]}, load_case="holed", utilisation=True, jobs=1)
    assert_as_checked(sweep, 0, hc.check(subject, load_case="holed", sea_state=SEA.changed(tz_s=6)))
    assert (sweep.damage, sweep.heel_deg) == ("hole", 15)


def test_a_varied_option_departs_from_the_rule_only_where_it_differs():
    ship = hc.example("container-ship")
    sweep = hc.sweep(ship, {"curve": ["s11a", "csr"]}, utilisation=True, jobs=1)
    for case, curve in enumerate(sweep.values["curve"]):
        assert_as_checked(sweep, case, hc.check(ship, curve=curve))
    assert sweep.caveats[0] != sweep.caveats[1] and sweep.method.scantlings == "net50"
    assert np.isnan(sweep.limiting_wave_height_m).all()


@pytest.mark.parametrize("options", [{"rule": "S11A"}, {"damage": "collision", "heel_deg": 5}])
def test_an_aged_ship_is_checked_with_its_loss_in_place_of_the_additions(options):
    # The tanker has compartments, whose additions differ from rule to rule.
    tanker = hc.example("double-hull-tanker")
    tanker = tanker.changed(ship=tanker.ship.changed(waterplane_coefficient=0.9))
    vary = {"years": [20], "corrosion_rate": [0.1], "coating_life": [5]}
    sweep = hc.sweep(tanker, vary, utilisation=True, jobs=1, **options)
    panels = [panel.changed(corrosion=1.5) for panel in tanker.panels]
    aged = hc.check(tanker.changed(compartments=[], panels=panels), scantlings="net", **options)
    assert sweep.utilisation[0] == pytest.approx(aged.governing.utilisation, rel=1e-9)
    assert sweep.governing[0] == aged.governing.name


def test_a_case_without_a_verdict_has_no_utilisation():
    vary = {"damage": ["hole", "0,400,100,600", "-2000,-100,2000,2000"]}
    sweep = hc.sweep(barge(), vary, sea_state=SEA, utilisation=True, jobs=1, **LOADS)
    assert sweep.passed == (True, None, None) and sweep.governing[1:] == (None, None)
    assert math.isnan(sweep.utilisation[1]) and "leaves nothing" in sweep.faults[2]
    assert warned(sweep, "misses the section") and sweep.not_checked[1]


def test_a_warning_is_given_once_although_its_numbers_differ():
    sweep = hc.sweep(
        barge(), {"hs": [1, 2], "heel": [5, 10]}, damage="hole", utilisation=True, **LOADS, jobs=1
    )
    [warning] = warned(sweep, "hs_m = ")
    assert warning.startswith("In 4 of 4 cases") and "those of the first, case 1" in warning


@pytest.mark.parametrize(
    ("vary", "options", "words"),
    [
        ({"heel": [200]}, {}, "heel should be from -180 to 180"),
        ({"heel": [5]}, {"heel_deg": 3}, "both given and varied"),
        ({"heel@deck": [5]}, {}, "applies to the whole section"),
        ({"damage_height": [5]}, {}, "also give the damage"),
        ({"damage_height": [-5]}, {"damage": "hole"}, "0 or a positive number"),
        ({"damage_scale": [2]}, {"damage": "5000,0,6000,100"}, "outside the section"),
        ({"damage": ["hole", "hoel"]}, {}, "hoel"),
        ({"hs": [2]}, {}, "hs affects only the utilisation"),
        ({"heel": [2]}, {"moment_kNm": 5}, "moment_kNm affects only the utilisation"),
        ({"heel": [2]}, {"rule": "own"}, "rule affects only the utilisation"),
        ({"hs": [2, 40]}, {"utilisation": True}, "hs_m"),
        ({"tz": [6]}, {"utilisation": True}, "also give a sea state"),
    ],
)
def test_bad_input_is_refused_before_any_case_runs(vary, options, words):
    with refused(words):
        hc.sweep(barge(), vary, **options)


def test_a_plain_sweep_has_no_new_keys():
    # Pinned: the keys of version 0.6.
    document = hc.to_dict(hc.sweep(stiffened_box(), {"thickness": [10]}, jobs=1))
    assert " ".join(document) == (
        "name values hogging_kNm sagging_kNm faults method warnings notes findings version"
    )


def test_a_stored_sweep_resumes_only_with_the_same_casualty(tmp_path):
    def run(**changes):
        options = {"damage": "hole", "sea_state": SEA, "utilisation": True} | LOADS | changes
        return hc.to_dict(hc.sweep(barge(), {"heel": [0, 5]}, out=tmp_path, jobs=1, **options))

    assert run() == run()
    for changes in ({"damage": hole((0, 900), (50, 1100))}, {"sea_state": SEA.changed(tz_s=6)}):
        with pytest.raises(hc.InputError):
            run(**changes)


def test_other_processes_give_the_same_verdicts():
    def run(jobs):
        vary = {"damage_scale": [1, 1.5, 2, 2.5, 3]}
        options = {"damage": "hole", "sea_state": SEA, "utilisation": True} | LOADS
        return hc.to_dict(hc.sweep(barge(), vary, jobs=jobs, **options))

    assert run(2) == run(1)


def test_the_command_shows_each_verdict_with_its_qualifications(run):
    hc.write(barge(ship=SHIP, name="$barge$"), "barge.toml")
    line = "sweep barge.toml --damage hole --heel 10 --vary hs=0.5,25 --tz 4.5 --moment -900"
    done = run(f"{line} --utilisation --csv out.csv --plot out.svg")
    assert "with damage: hole, heeled 10° to starboard" in done.out
    assert "1 passed where checked, 1 failed" in done.out and "closed-form estimate" in done.out
    assert "In case 2: The sea is too high" in done.out
    assert "Not checked: torsion" in Path("out.svg").read_text("utf-8")
    with Path("out.csv").open(encoding="utf-8-sig") as stream:
        first, second = csv.DictReader(stream)
    assert (first["verdict"], second["verdict"]) == ("PASSES where checked", "FAILS")
    assert "still-water shear force" in first["qualifications"]
    document = run(f"{line} --utilisation --json").json
    assert document["passed"] == [True, False]
    assert document["utilisation"][0] == pytest.approx(float(first["utilisation"]))
    assert "affects only the utilisation" in run(line, 2).err
    assert "both given and varied" in run(f"{line} --utilisation --hs 2", 2).err
    with refused("has no utilisation"):
        hc.plot_sweep(hc.sweep(barge(), {"heel": [5]}), quantity="utilisation")
