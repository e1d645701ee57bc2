"""The criteria of `life` against age. The values are hand-derived, or come from `check`."""

import csv
import math
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from pytest import approx

import hullcollapse as hc
from hullcollapse.studies.life.failure_ages import first_failures
from tests.helpers import ROOT, box, codes
from tests.studies.life.hulls import TANKS, criterion, finding, hull, tanker, today

CASES = [
    {"name": "Ballast", "moment_kNm": 600_000, "shear_kN": 20_000},
    {"name": "Laden", "moment_kNm": -500_000, "shear_kN": -20_000},
]
SHIPS = {
    "csr": tanker("csr", 900_000, double_side=True),
    "s11": tanker("s11", None),
    "s11a": tanker("s11a", None, type="container", waterplane_coefficient=0.9, bow_flare=0.3),
    "own": hc.Ship(
        wave_hogging_kNm=1e6,
        wave_sagging_kNm=1e6,
        wave_shear_kN=10_000,
        permissible_bending_stress_MPa=220,
        check_buckling=True,
    ),
}


def thinned(ship, loss):
    """The ship with every thickness gauged `loss` mm thinner, without the help of `life`."""
    gauged = {"loss": loss}
    panels = [
        panel.changed(
            thickness=None,
            strakes=[{"thickness": panel.thickness or 20, "gauged": gauged}],
            stiffeners=[group.changed(gauged=gauged) for group in panel.stiffeners],
        )
        for panel in ship.panels
    ]
    return ship.changed(panels=panels)


@pytest.mark.parametrize("rule", SHIPS)
def test_each_check_fails_within_a_twentieth_of_a_year_of_its_age(rule):
    ship = hull(compartments=TANKS, ship=SHIPS[rule], load_cases=() if rule == "csr" else CASES)
    life = hc.life(ship, 10, rate=0.2)

    def utilisations(age):
        checks = hc.check(thinned(ship, 0.2 * (age - 7.5)), scantlings="gauged").checks
        return {check.name: check.utilisation for check in checks if check.passed is not None}

    of_rule = [found for found in life.criteria if found.kind != "survey"]
    assert life.rule == rule and life.ages_years.tolist() == [10, 15, 20, 25, 30, 35]
    assert {found.name: found.utilisation[2] for found in of_rule} == approx(utilisations(20))
    # No check stays as it is, unless its load case never bends the ship in its direction.
    assert all(np.all(np.diff(found.utilisation) > 0) for found in of_rule if found.today.demand)
    later = [found for found in of_rule if (found.first_failure_age_years or 0) > 10]
    # One of each kind and condition is enough, since each takes two full checks.
    chosen = {(found.kind, found.today.condition): found for found in later}
    assert len(chosen) >= 2
    for found in chosen.values():
        age = found.first_failure_age_years
        assert utilisations(age - 0.05)[found.name] < 1 < utilisations(age + 0.05)[found.name]
    ages = [found.first_failure_age_years for found in life.criteria if found.required]
    assert life.first_failure_age_years == min(filter(None, ages))


def test_a_casualty_is_a_criterion_like_any_other():
    damage = {"name": "hole", "box": [(7000, 8000), (10500, 12500)]}
    case = {"name": "Holed", "damage": "hole", "heel_deg": 8, "moment_kNm": -900_000}
    ship = hull(damage=[damage], load_cases=[case | {"wave_sagging_kNm": 300_000}])
    life = hc.life(ship, 10, rate=0.2, step=10)
    age = life.first_failure_age_years
    verdicts = [
        hc.check(thinned(ship, 0.2 * (age + years - 7.5)), scantlings="gauged").passed
        for years in (-0.05, 0.05)
    ]
    assert life.first_failure.startswith("Holed") and verdicts == [True, False]


def test_neither_the_additions_nor_the_deductions_of_s11_come_off_the_projected_thicknesses():
    bare, marked = (
        today(hull(ship=tanker(), compartments=spaces), rate=0.1) for spaces in ([], TANKS)
    )
    for first, second in zip(bare.criteria, marked.criteria, strict=True):
        assert first.utilisation == approx(second.utilisation), first.name
    assert "buckling-tanks-assumed" not in codes(bare)
    assert finding(bare, "limits-for-new-ships").level == "note"


@pytest.mark.parametrize(
    "utilisation, root",
    [
        (lambda age: age / 23.4, 23.4),
        (lambda age: max(0.9 + age / 1000, 1 + (age - 23.4) / 8), 23.4),
        (lambda age: min(1 + (age - 21.3) / 50, 1 + (age - 21.7) / 5), 21.7),
        (lambda age: 0.9 if age < 33.3 else 1.4, 33.3),
        (lambda age: 0.9 if age < 16.1 else math.inf, 16.1),
    ],
    ids=["smooth", "steeper after a corner", "flatter after a corner", "jump", "lost"],
)
def test_the_search_finds_a_crossing_that_the_table_alone_would_misplace(utilisation, root):
    def evaluate(age):
        return {"check": max(utilisation(age), 0.01), "never": 0.5}

    known = {age: evaluate(age) for age in range(15, 41, 5)}
    found = first_failures(known, evaluate, ["check", "never"])
    assert found == {"check": approx(root, abs=0.05), "never": None}


def test_the_flanges_of_z10_are_the_deck_and_the_bottom_with_their_longitudinals():
    life = hc.life(hull(ship=tanker()), 15, rate=0.1)
    # 20 m of 20 mm plating and 24 tees of 5,200 mm², which lose 29,600 mm² for each mm.
    built = 400_000 + 24 * 5200
    for name in ("deck flange area", "bottom flange area"):
        flange = criterion(life, name)
        assert flange.today.demand == approx(0.9 * built / 1e6)
        assert flange.today.capacity == approx((built - 0.75 * 29_600) / 1e6)
        assert flange.first_failure_age_years == approx(7.5 + built / 29_600, abs=0.01)
        assert not flange.required


@pytest.mark.parametrize("still_water", [300_000, 800_000])
def test_z10_asks_for_nine_tenths_of_the_greater_of_the_moduli_of_s7_and_s11(still_water):
    life = today(hull(ship=tanker(still_water=still_water)), rate=0.1)
    size = (10.75 - 1.5**1.5) * 150**2 * 20 * 1.5
    of_s7, of_s11 = 0.78 * size / 1e6, (still_water + 0.11 * size) * 0.78 / 175e3
    assert (of_s11 > of_s7) == (still_water == 800_000)
    modulus = criterion(life, "deck modulus against required").today
    assert modulus.demand == approx(0.9 * max(of_s7, of_s11))
    assert modulus.capacity == approx(life.deck_modulus_m3[0])


def test_the_survey_limits_fail_only_once_both_the_areas_and_the_moduli_do():
    life = hc.life(hull(ship=tanker(still_water=1_000_000)), 10, rate=0.15)
    area, deck, keel, both = (
        criterion(life, name).first_failure_age_years
        for name in (
            "deck flange area",
            "deck modulus against required",
            "keel modulus against required",
            "UR Z10.1 survey limits",
        )
    )
    assert area + 1 < min(deck, keel) == approx(both, abs=0.05)


@pytest.mark.parametrize(
    "ship, required",
    [
        (tanker(), {"UR Z10.1 survey limits"}),
        (tanker("csr"), {"CSR survey limits"}),
        (tanker(length_m=129), set()),
        (tanker(position=0.2), set()),
        (tanker(type="other"), set()),
        (None, set()),
    ],
)
def test_the_survey_limits_count_only_within_their_scope(ship, required):
    life = today(hull(ship=ship), rate=0.1)
    limits = [found for found in life.criteria if found.kind == "survey"]
    assert {found.name for found in limits if found.required} == required
    assert criterion(life, "CSR survey limits").today.unconfirmed


def test_z10_is_judged_only_from_ten_years_and_says_what_it_lacks():
    ship = hull({"gauged": 12}, ship=tanker(still_water=None, still_water_sagging_kNm=2e6))
    life = hc.life(ship, 9, horizon=11, step=5, coating_life=0, rate=0)
    limits = criterion(life, "UR Z10.1 survey limits")
    assert limits.utilisation[0] > 1 and not limits.fails_today
    assert limits.first_failure_age_years == 10
    assert any("in the survey limits" in name for name in life.not_checked)


def test_the_csr_compares_with_the_section_without_its_voluntary_additions():
    life = today(hull({"voluntary_addition": 2}, ship=tanker("csr")), rate=0)
    offered = hc.properties(hull({"thickness": 18})).deck_modulus_m3
    assert criterion(life, "deck modulus against offered").today.demand == approx(0.9 * offered)
    assert criterion(life, "deck flange area").utilisation[0] == approx(0.9)


def test_a_section_without_loads_has_a_strength_but_no_verdict():
    life = hc.life(box(), 17.5, horizon=27.5, step=20, rate=0.1)
    assert (life.rule, life.passed, life.first_failure_age_years) == (None, None, None)
    assert life.not_checked == ("strength",) and finding(life, "life-without-loads").caveat
    thin = hc.analyse(box(*[{"thickness": 8}] * 3))
    assert life.sagging_kNm[-1] == approx(thin.sagging.ultimate_moment_kNm, rel=1e-3)
    assert life.deck_modulus_m3[-1] == approx(thin.section.deck_modulus_m3)


def test_a_later_failure_that_is_not_required_is_a_caveat_and_not_todays_verdict(run):
    out = run(f"life {ROOT}/examples/container-ship.toml --age 15 --step 50").out
    assert out.startswith("PASSES where checked at 15 years")
    assert "No required criterion fails up to the age of 40 years." in out
    assert "Although it is not required, 'sea, hogging, plate buckling' fails at an age of" in out


def test_the_command_writes_its_document_tables_and_plot(run):
    hc.write(hull(name="=$x$", ship=tanker(), compartments=TANKS), "ship.toml")
    line = "life ship.toml --age 10 --horizon 12 --step 5"
    document = run(f"{line} --json --csv ages.csv --members members.xlsx --plot life.svg").json
    assert document["passed"] and document["first_failure_age_years"] is None
    assert {found["first_failure_age_years"] for found in document["criteria"]} == {None}
    assert document["not_checked"] == ["shear stress", "shear buckling"]
    rows = list(csv.DictReader(Path("ages.csv").read_text("utf-8-sig").splitlines()))
    assert [float(row["sagging_kNm"]) for row in rows] == approx(document["sagging_kNm"])
    headings, *table = openpyxl.load_workbook("members.xlsx").active.values
    sources = [row[headings.index("source")] for row in table]
    assert sources == [member["source"] for member in document["members"]]
    assert "published: deck longitudinal, ballast" in run(f"{line} --all").out


def test_the_command_says_plainly_that_a_ship_fails_today(run):
    hc.write(hull({"gauged": 11, "corrosion": 3}, ship=tanker(still_water=1e6)), "ship.toml")
    line = "life ship.toml --age 25 --horizon 25 --rate 0.1"
    out = run(line, status=1).out
    assert out.startswith("FAILS at 25 years") and "Already fails today" in out
    assert "DUE FOR RENEWAL today: 1 member" in out
    document = run(f"{line} --json", status=1).json
    assert (document["passed"], document["first_failure_age_years"]) == (False, 25)
    assert "--coating-life: should be" in run(f"{line} --coating-life -1", status=2).err
    assert "ship.toml" in run(f"{line} --coating-life 25", status=2).err


def test_each_side_of_a_surveyors_table_goes_on_at_its_own_rate(run):
    hc.write(hull(), "ship.toml")
    Path("readings.csv").write_text("panel,strake,port,starboard\ndeck,1,19; 19.2,18\n")
    document = run("life ship.toml --age 17.5 --horizon 17.5 --gaugings readings.csv --json").json
    gauged = [member for member in document["members"] if member["source"] == "gauged"]
    rates = {sum(member["y_m"]) > 0: member["rate_mm_per_year"] for member in gauged}
    assert rates == {True: approx(0.09), False: approx(0.2)}
