"""A new class rule is one file, and inherits nothing from the others. Values are hand-derived."""

import json
import os
import shutil
from pathlib import Path

import pytest

import hullcollapse as hc
from hullcollapse.loads.load_cases import DAMAGED, SEA, governing_case, ship_load_cases
from hullcollapse.rules.checks import CalculationStep
from hullcollapse.rules.criteria import Criterion, LoadEffect
from tests.helpers import shell, stiffened_box

# Python runs this at start-up. It does what putting the file into `class_rules/` would do.
ADD_FOLDER = """
import os
from hullcollapse.rules import class_rules
class_rules.__path__.append(os.path.join(os.path.dirname(__file__), "rules"))
"""


def test_a_rule_in_one_file_uses_its_own_scantlings_and_no_damage(tmp_path):
    (tmp_path / "rules").mkdir()
    shutil.copy(Path(__file__).with_name("throwaway_rule.py"), tmp_path / "rules")
    (tmp_path / "sitecustomize.py").write_text(ADD_FOLDER)
    tanker = hc.example("double-hull-tanker")
    ship = tanker.ship.changed(still_water_hogging_kNm=2e6, still_water_sagging_kNm=1e6)
    hc.write(tanker.changed(ship=ship, damage=[]), tmp_path / "ship.toml")

    paths = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    arguments = "check", tmp_path / "ship.toml", "--rule", "throwaway", "--json"
    done = shell(*arguments, env={"PYTHONPATH": paths})
    assert done.returncode == 0, done.stderr
    document = json.loads(done.stdout)

    gross = hc.analyse(tanker, curve="csr", scantlings="gross")
    wave = ship.length_m**2 * ship.breadth_m
    hogging, sagging = document["checks"]
    assert document["method"]["scantlings"] == "gross"
    assert (hogging["name"], sagging["name"]) == ("sea, hogging", "sea, sagging")
    assert hogging["demand"] == pytest.approx(2e6 + 1.5 * wave)
    assert sagging["capacity"] == pytest.approx(gross.sagging.ultimate_moment_kNm / 1.25, rel=1e-3)
    names = {(finding["code"], finding["name"]) for finding in document["findings"]}
    assert ("no-effect", "compartments") in names
    assert "corrosion-unconfirmed" not in {code for code, _ in names}


def test_the_keys_of_a_ship_become_signed_load_cases():
    ship = hc.Ship(still_water_hogging_kNm=5, still_water_sagging_kNm=0, damaged_sagging_kNm=7)
    cases = ship_load_cases(ship)
    assert [(case.condition, case.direction, case.moment_kNm) for case in cases] == [
        (SEA, "hogging", 5),
        (SEA, "sagging", 0),
        (DAMAGED, "sagging", -7),
    ]
    assert governing_case(cases, [DAMAGED, SEA], "sagging").name == "damaged_sagging_kNm"
    assert governing_case(cases, [DAMAGED, SEA], "hogging").name == "still_water_hogging_kNm"
    assert governing_case(cases, [DAMAGED], "hogging") is None


def test_a_criterion_can_compare_another_load_effect_than_the_moment():
    shear = LoadEffect(
        "Qsw", "Qwv", lambda result, criterion: CalculationStep("", "QR", "", "", 900, "kN")
    )
    criterion = Criterion(SEA, "sagging", "", {}, {"γW": 1.5}, {"γR": 1.2}, effect=shear)
    check = criterion.evaluate((300, 200), hc.analyse(stiffened_box()))
    assert (check.unit, check.demand, check.capacity) == ("kN", 600, 750)
    assert check.demand_kNm is None and check.working[1].equation == "Qsw + γW Qwv"
