"""The survey, which compares the gauged ship with the ship as built."""

import openpyxl
import pytest

import hullcollapse as hc
from tests.helpers import box, moments, plate, section, warned


def gauged(thickness):
    return {"thickness": None, "strakes": [{"thickness": 10, "gauged": thickness}]}


def worn(**more):
    return box(gauged(9), gauged(10), gauged(8), **more)


def test_the_survey_gives_the_loss_of_area_and_strength():
    survey = hc.analyse(worn(), scantlings="gauged").survey
    assert (survey.bottom_zone_below_m, survey.deck_zone_above_m) == pytest.approx((0.1, 0.9))
    # By hand: each zone has 2000 × 10 and 2 × 100 × 10 of the 60,000 mm².
    assert survey.new["deck_area_m2"] == pytest.approx(0.022)
    areas = [survey.loss[name] for name in ("deck_area", "bottom_area", "area")]
    assert areas == pytest.approx([4 / 22, 2 / 22, 6 / 60])
    thin = moments(box({"thickness": 9}, deck={"thickness": 8}))
    assert [survey.loss["hogging"], survey.loss["sagging"]] == pytest.approx(
        1 - thin / moments(box())
    )


def test_a_mast_house_does_not_move_the_zones():
    house = plate("house", (-100, 1000), (-100, 1500), (100, 1500), (100, 1000), thickness=5)
    survey = hc.analyse(section(*worn().panels, house), scantlings="gauged").survey
    assert survey.deck_zone_above_m == pytest.approx(0.9)
    assert survey.new["deck_area_m2"] == pytest.approx(0.022 + 0.006)


def test_a_tall_deckhouse_is_not_taken_for_the_deck():
    house = plate("house", (-600, 1000), (-600, 2000), (600, 2000), (600, 1000), thickness=5)
    survey = hc.analyse(section(*worn().panels, house), scantlings="gauged").survey
    assert survey.deck_zone_above_m == pytest.approx(0.9)
    # By hand: the deck loses 2000 × 2 of the zone's 22,000 mm² and the house's 3200 × 5.
    assert survey.loss["deck_area"] == pytest.approx(4 / 38)


def test_an_open_boat_has_its_deck_at_the_gunwale():
    hull = plate("hull", (-1000, 1000), (-1000, 0), (1000, 0), (1000, 1000)) | gauged(9)
    survey = hc.analyse(section(hull), scantlings="gauged").survey
    assert survey.new["deck_area_m2"] == pytest.approx(0.002)
    assert survey.loss["deck_area"] == pytest.approx(0.1)


def test_the_survey_is_of_the_intact_ship_and_requires_gaugings():
    hole = hc.Damage(name="hole", polygon=[(-200, -50), (200, -50), (0, 50)])
    damaged = hc.analyse(worn(), scantlings="gauged", damage=hole)
    assert damaged.survey == hc.analyse(worn(), scantlings="gauged").survey
    assert hc.analyse(worn()).survey is None
    assert hc.analyse(box(), scantlings="gauged").survey is None


def test_the_command_and_the_reports_show_the_survey(run, tmp_path):
    hc.write(box(deck=gauged(8)), tmp_path / "ship.toml")
    assert "18.2" in run("analyse ship.toml --scantlings gauged").out.split("Deck area")[1]
    loss = run("analyse ship.toml --scantlings gauged --json").json["survey"]["loss"]
    assert loss["deck_area"] == pytest.approx(4 / 22)
    run("report ship.toml -o ship.html")
    page = (tmp_path / "ship.html").read_text("utf-8")
    assert "18.2" in page.split('id="survey"')[1].split("</section>")[0]
    assert "Survey: Parts of" in page
    run("report ship.toml -o ship.xlsx")
    sheet = {row[0]: row for row in openpyxl.load_workbook(tmp_path / "ship.xlsx")["Survey"].values}
    assert sheet["Deck area"][4] == pytest.approx(400 / 22)


def test_gauged_scantlings_in_a_file_require_format_2(tmp_path):
    hc.write(box(method={"scantlings": "gauged"}), tmp_path / "ship.toml")
    assert hc.read(tmp_path / "ship.toml").format == 2


def test_a_verdict_that_ignores_the_survey_says_so():
    hull = worn(ship={"still_water_sagging_kNm": 1000, "wave_sagging_kNm": 1000})
    new, gauged = hc.check(hull), hc.check(hull, scantlings="gauged")
    assert warned(new, "does not apply to the ship as gauged")
    assert not warned(gauged, "as gauged")
    assert gauged.governing.utilisation > 1.1 * new.governing.utilisation
