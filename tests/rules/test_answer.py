"""What `check` prints, and its status."""

import re

import pytest

import hullcollapse as hc
from tests.helpers import box
from tests.rules.ships import assessed, ship

LOADS = {"still_water_sagging_kNm": 500, "wave_sagging_kNm": 3000}
BOTH = LOADS | {"still_water_hogging_kNm": 0, "wave_hogging_kNm": 1000}


def written(tmp_path, particulars):
    hull = box(name="Float", ship=particulars, method={"curve": "elastic-plastic"})
    hc.write(hull, tmp_path / "float.toml")


def test_the_verdict_comes_first_and_the_closed_forms_last(run):
    run("example bulk-carrier -o ship.toml")
    text, governing = run("check ship.toml --working").out, assessed("bulk-carrier").governing
    first, second = text.splitlines()[:2]
    assert first.startswith("PASSES where checked: Bulk carrier")
    assert f"{governing.name}, at a utilisation of {governing.utilisation:.3f}" in second
    assert max(map(len, text.splitlines())) <= 100
    assert text.index("Closed-form") > text.rindex("Calculation:")


def test_moments_are_in_the_hulls_unit_and_ratios_are_not(run, tmp_path):
    written(tmp_path, BOTH)
    text = run("check float.toml").out
    # Hand-derived: 500 + 1.2 × 3000 kNm against 7875/1.1.
    assert re.search(r"sea, sagging +4\.1000 +7\.15\d\d +MNm +0\.573 +passes", text)
    assert "By default, γS = 1.0, γW = 1.2, γR = 1.1" in " ".join(text.split())
    document = run("check float.toml --json").json
    assert (document["governing"], document["checks"][1]["demand_kNm"]) == ("sea, sagging", 4100)


@pytest.mark.parametrize(
    ("particulars", "flags", "first", "statuses"),
    [
        (BOTH, "", "PASSES where checked", (0, 0)),
        (LOADS, "", "PASSES where checked", (0, 1)),
        (BOTH | {"wave_sagging_kNm": 9000}, "", "FAILS: Float", (1, 1)),
        ({"type": "other"}, "--rule own", "NO CHECK WAS MADE", (0, 1)),
        (ship(length_m=60, **BOTH), "--rule csr", "NO CHECK WAS MADE", (0, 1)),
    ],
)
def test_require_fails_a_check_that_is_not_made(run, tmp_path, particulars, flags, first, statuses):
    written(tmp_path, particulars)
    done = run(f"check float.toml {flags}", statuses[0])
    run(f"check float.toml {flags} --require", statuses[1])
    run(f"check float.toml {flags} --require-all", 1)
    assert done.out.startswith(first)
    assert ('rule = "own"' in done.err) == ("csr" in flags)


def test_the_report_shows_a_checked_damage_once(run, tmp_path):
    hole = {"name": "hole", "box": ((-400, -50), (400, 50)), "wave_sagging_kNm": 1}
    hc.write(box(ship=BOTH, damage=[hole]), tmp_path / "float.toml")
    run("report float.toml -o float.html")
    page = (tmp_path / "float.html").read_text("utf-8")
    assert page.count("<figcaption>hole") == 1 and "damage: hole, sagging" in page
