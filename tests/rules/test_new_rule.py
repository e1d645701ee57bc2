"""A new class rule is one file, and inherits nothing from the others. Values are hand-derived."""

import json
import os
import shutil
from pathlib import Path

import pytest

import hullcollapse as hc
from tests.helpers import shell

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
