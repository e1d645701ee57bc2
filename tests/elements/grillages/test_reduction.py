"""Overall buckling in the curves, the studies and the output."""

import numpy as np
import openpyxl
import pytest

import hullcollapse as hc
from tests.elements.grillages.framed import frame, grillages, hull, rigid, sagging
from tests.helpers import FAMILIES, codes


@pytest.mark.parametrize("curve", [*FAMILIES, "calibrated", "elastic-plastic"])
def test_every_family_is_reduced_by_the_stated_formula(curve):
    result = hc.analyse(hull(), curve=curve)
    before = hc.element_table(hc.analyse(rigid(), curve=curve))
    peak = np.array([row["peak_stress"] for row in before])
    rows = hc.element_table(result)
    slenderness = np.array([row["overall_slenderness"] or 0 for row in rows])
    # Hand: the formula of the manual.
    by_hand = peak / (1 + (slenderness * peak) ** 4) ** 0.25
    assert [row["peak_stress"] for row in rows] == pytest.approx(by_hand, rel=1e-5)
    assert slenderness.max() > 2 and "overall buckling" in result.sagging.failure_mode


def test_the_moment_rises_with_the_inertia_to_that_of_rigid_frames():
    moments = [sagging(hull(frame=frame(inertia))) for inertia in (1e5, 1e6, 1e7, 1e8, 1e10)]
    assert moments == sorted(set(moments))
    assert moments[-1] == sagging(rigid())


def test_a_sample_and_a_sweep_keep_the_reduction():
    # Each is compared with a separate analysis of the same section.
    variable = hc.Variable(quantity="yield", distribution="norm", mean=1.2, cov=1e-6)
    sampled = hc.sample(hull(sampling=[variable]), samples=4, jobs=1)
    assert sampled.sagging.mean_kNm == pytest.approx(sagging(hull(material=378)), rel=0.02)
    swept = hc.sweep(hull(), {"thickness@deck": [6, 7, 8]}, jobs=1)
    assert swept.sagging_kNm[1] == pytest.approx(sagging(hull({"thickness": 7})), rel=1e-3)


def test_an_exported_element_table_keeps_the_reduction(run):
    hc.write(hull(), "hull.toml")
    run("section hull.toml --csv elements.csv")
    result = hc.analyse(hc.read("elements.csv"))
    assert result.sagging.ultimate_moment_kNm == pytest.approx(sagging(hull()), rel=1e-4)
    assert "frames-rigid" not in codes(result)


def test_without_a_frame_the_output_says_that_frames_are_rigid(run):
    hc.write(rigid(), "hull.toml")
    assert "frames taken as rigid" in " ".join(run("analyse hull.toml").out.split())
    document = run("analyse hull.toml --json").json
    assert document["grillages"] == [] and any("rigid" in note for note in document["notes"])
    assert "frames-rigid" not in codes(hc.analyse(hull(frame="rigid", bulkhead_spacing=None)))


def test_every_output_has_the_grillages(run, tmp_path):
    ship = hc.example("patrol-vessel").ship
    hc.write(hull({"name": "<b>deck"}, ship=ship), "hull.toml")
    deck = run("analyse hull.toml --json").json["grillages"][0]
    assert (deck["panels"], deck["stiff_enough"]) == (["<b>deck"], False)
    for command, status in (("analyse", 0), ("section", 0), ("check", 1)):
        shown = run(f"{command} hull.toml", status)
        assert "Stiff enough" in shown.out and "would need" in shown.err
    assert "take them as rigid" in " ".join(shown.out.split())
    run("report hull.toml -o report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert 'id="frames"' in page and "<b>deck" not in page
    run("report hull.toml -o report.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "report.xlsx")["Frames"].values)
    assert rows[1][3:6] == (1e6, deck["required_inertia_mm4"], False)


@pytest.mark.parametrize(
    ("subject", "code"),
    [
        (hull(frame=None), "no-effect"),
        (hull({"pillars": [500]}, frame=None, bulkhead_spacing=None), "no-effect"),
        (hull({"frame": "FB 100x8"}, frame=None), "frames-not-given"),
        (hull(None, {"stiffeners": [], "frame_spacing": 500}), "frames-at-frame-spacing"),
        (hull(frame=frame(3e3)), "frame-inertia-small"),
        (hull(frame=frame(3e3), bulkhead_spacing=20_000), "overall-buckling-extrapolated"),
        (hull({"pressure": 0.01}), "overall-buckling-with-pressure"),
    ],
)
def test_a_doubtful_input_gets_a_warning(subject, code):
    assert code in codes(hc.analyse(subject), "warning")
    assert code not in codes(hc.analyse(hull()))


def test_a_frame_has_no_effect_on_an_element_table():
    rows = [{"kind": "hard_corner", "y": 0, "z": z, "area": 900} for z in (0, 900)]
    result = hc.analyse(hc.Section(material=315, elements=rows, frame="FB 100x8"))
    assert [f.name for f in result.findings if f.code == "no-effect"] == ["frame"]


@pytest.mark.parametrize(("share", "buckles"), [(0.95, False), (1.05, True)])
def test_a_check_says_if_the_service_load_buckles_a_grillage_elastically(share, buckles):
    weak = hull(frame=frame(1e5))
    result = hc.analyse(weak)
    (deck,) = grillages(weak)
    # Hand-derived: beam theory at the deck's plating.
    moment = deck.buckling_stress_MPa * result.section.deck_modulus_m3 * 1e3
    ship = hc.Ship(still_water_sagging_kNm=0, wave_sagging_kNm=share * moment)
    assessment = hc.check(weak.changed(ship=ship))
    assert assessment.passed
    assert ("load-above-overall-buckling" in codes(assessment)) == buckles


def test_frames_beyond_the_comparison_have_no_best_estimate():
    results = [hc.analyse(hull(frame=frame(inertia))) for inertia in (1e6, 1e3)]
    assert [bool(result.best_estimate) for result in results] == [True, False]
