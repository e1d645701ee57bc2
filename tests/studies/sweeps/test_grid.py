"""Each case of a sweep must equal the analysis of a section changed by hand."""

from itertools import product

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.sections import geometry
from tests.helpers import BOX_FILE, bars, box, moments, plate, refused, stiffened_box, warned


def changed(hull, name, **changes):
    return hull.changed(
        panels=[p.changed(**changes) if name in (None, p.name) else p for p in hull.panels]
    )


def test_a_case_equals_the_analysis_of_the_changed_section():
    hull = stiffened_box()
    result = hc.sweep(
        hull,
        {
            "thickness@deck": [8, 12],
            "span": [1500],
            "yield": [355],
            "formula": ["lin-1985", "euler"],
        },
    )
    assert result.values["thickness@deck"] == (8, 8, 12, 12)
    by_hand = changed(hull, "deck", thickness=12).changed(span=1500, material=355)
    assert [result.hogging_kNm[2], result.sagging_kNm[2]] == pytest.approx(
        moments(by_hand, formula="lin-1985")
    )


def test_ageing_deducts_the_rate_times_the_years_after_the_coating_life():
    hull = stiffened_box()
    result = hc.sweep(
        hull,
        {
            "years": [0, 15],
            "coating_life": [5],
            "corrosion_rate": [0.1],
            "corrosion_rate@deck": [0.3],
        },
    )
    by_hand = changed(changed(hull, None, corrosion=1), "deck", corrosion=3)
    assert result.sagging_kNm == pytest.approx(
        [moments(hull)[1], moments(by_hand, scantlings="net")[1]]
    )


def test_a_case_that_cannot_be_analysed_is_reported_and_the_other_cases_are_kept():
    result = hc.sweep(stiffened_box(), {"thickness@deck": [1.5, 10]})
    assert np.isnan(result.sagging_kNm[0]) and result.sagging_kNm[1] > 0
    assert "leaves nothing" in result.faults[0] and warned(result, "1 case could not be analysed")


def test_a_quantity_with_no_effect_is_reported():
    assert warned(
        hc.sweep(stiffened_box(), {"initial_deflection": ["slight", "severe"]}),
        "In 2 of 2 cases: initial_deflection has no",
    )


def test_jobs_and_resuming_change_no_number(tmp_path):
    grid = {"span": range(1000, 3000, 100), "residual_stress@deck": ["none", 0.2]}
    serial = hc.sweep(stiffened_box(), grid, jobs=1)
    for _ in range(2):
        assert hc.to_dict(
            hc.sweep(stiffened_box(), grid, jobs=2, out=tmp_path / "run")
        ) == hc.to_dict(serial)


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ({"thicknes": [1]}, "did you mean 'thickness'"),
        ({"thickness@dek": [1]}, "did you mean 'deck'"),
        ({"span": [-1]}, "positive"),
        ({"pressure": [-1]}, "should be 0 or a positive number"),
        ({"residual_stress": [2]}, "residual_stress"),
        ({"years": [5]}, "corrosion_rate"),
        ({"span": range(1, 1000), "yield": range(200, 400)}, "100,000 cases"),
    ],
)
def test_a_bad_grid_is_refused(vary, words):
    with refused(words):
        hc.sweep(stiffened_box(), vary)


def test_a_range_on_the_command_line_is_expanded_unless_it_is_too_long(run):
    values = run(f"sweep {BOX_FILE} --vary thickness@deck=9:10:0.5 --vary curve=csr --json").json[
        "values"
    ]
    assert values == {"thickness@deck": [9, 9.5, 10], "curve": ["csr"] * 3}
    assert "steps" in run(f"sweep {BOX_FILE} --vary span=1:1e12:1", 2).err


def each_alone(hull, vary, **options):
    """Run each case as a separate sweep, so that each section is laid out separately."""
    cases = [dict(zip(vary, values, strict=True)) for values in product(*vary.values())]
    return [hc.sweep(hull, case, **options) for case in cases]


@pytest.mark.parametrize(
    ("name", "vary", "options"),
    [
        ("double-hull-tanker", {"thickness@deck": [14, 17, 20, 26]}, {"scantlings": "net"}),
        ("frigate", {"yield": [280, 300, 330, 355], "span": [1500, 1800]}, {}),
        ("bulk-carrier", {"years": [0, 5, 10, 20], "corrosion_rate": [0.1]}, {}),
        ("box-girder", {"thickness": [4, 5, 6, 7]}, {"curve": "calibrated"}),
        # Its bilge is a row of facets, whose curvature depends on their thickness.
        ("vlcc", {"thickness@shell port": [12, 16, 20, 30]}, {}),
    ],
)
def test_cases_that_share_a_layout_equal_cases_that_are_laid_out_separately(
    name, vary, options, request, monkeypatch
):
    hull = request.getfixturevalue("vlcc") if name == "vlcc" else hc.example(name)
    alone = each_alone(hull, vary, **options)
    calls, lay_out = [], geometry.lay_out
    monkeypatch.setattr(
        geometry, "lay_out", lambda section: calls.append(section) or lay_out(section)
    )
    result = hc.sweep(hull, vary, jobs=1, **options)
    assert len(calls) <= len(alone) / 2
    for column in ("hogging_kNm", "sagging_kNm"):
        expected = [getattr(case, column)[0] for case in alone]
        assert getattr(result, column) == pytest.approx(expected, rel=1e-9)
    codes = {finding.code for case in alone for finding in case.findings}
    assert {finding.code for finding in result.findings} == codes


def test_a_gap_that_only_thick_plating_closes_is_judged_for_each_case():
    hull = stiffened_box()
    deck = next(panel for panel in hull.panels if panel.name == "deck")
    hull = changed(hull, "deck", points=[(y, z + 8) for y, z in deck.points])
    vary = {"thickness@deck": [8, 12, 18, 24]}
    result = hc.sweep(hull, vary)
    # By hand: 8 mm is within half of the thickness in the last two cases only.
    cases = {finding.code: finding.context["cases"] for finding in result.findings}
    assert (cases["gap-open"], cases["gap-closed"]) == (2, 2)
    assert result.sagging_kNm == pytest.approx(
        [case.sagging_kNm[0] for case in each_alone(hull, vary)]
    )


def test_a_number_selects_one_strake_or_stiffener_group():
    hull = hc.example("double-hull-tanker")
    vary = {"thickness@side": [15], "thickness@side#2": [22], "profile@Deck #1": ["HP 300x12"]}
    result = hc.sweep(hull, vary)
    side, deck = (next(p for p in hull.panels if p.name == name) for name in ("side", "deck"))
    strakes = [
        strake.changed(thickness=t) for strake, t in zip(side.strakes, (15, 22), strict=True)
    ]
    groups = [deck.stiffeners[0].changed(profile="HP 300x12"), deck.stiffeners[1]]
    by_hand = changed(changed(hull, "side", strakes=strakes), "deck", stiffeners=groups)
    assert [result.hogging_kNm[0], result.sagging_kNm[0]] == pytest.approx(moments(by_hand))


def test_a_new_profile_keeps_the_gauged_loss_and_a_tee_drops_the_flange_side():
    def hull(profile, **more):
        return box(deck={"stiffeners": bars(400, 800, profile=profile, **more)})

    old = hull("L 100x8+50x10", flange="port", gauged={"thickness": 7, "flange_thickness": 8})
    new = hull("T 120x9+60x12", gauged={"thickness": 8, "flange_thickness": 10})
    result = hc.sweep(old, {"profile": ["T 120x9+60x12"]}, scantlings="gauged")
    assert result.sagging_kNm[0] == pytest.approx(moments(new, scantlings="gauged")[1])


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ({"thickness@deck#2": [8]}, "'deck' has 1 strake"),
        ({"thickness@deck#0": [8]}, "'deck' has 1 strake"),
        ({"span@deck#1": [900]}, "only thickness and profile take a number"),
        ({"profile": ["girder"]}, "cannot read the profile"),
        ({"thickness@deck": [8], "thickness@DECK": [9]}, "varied twice"),
    ],
)
def test_a_part_that_is_not_there_is_refused(vary, words):
    with refused(words):
        hc.sweep(stiffened_box(), vary)


def test_a_gap_that_neither_extreme_case_has_is_reported():
    # A lip turns down to 40 mm above the deck, at a girth of 200 mm from its root. By hand, this
    # counts as a gap from t = 8 mm (5 t), but from t = 13.3 mm (15 t) the lip counts as attached.
    hook = plate("hook", (0, 1000), (0, 1090), (60, 1090), (60, 1040))
    hull = box()
    hull = hull.changed(panels=[*hull.panels, hook])
    result = hc.sweep(hull, {"thickness": [6, 10, 12, 16]})
    assert [
        finding.context["cases"] for finding in result.findings if finding.code == "gap-open"
    ] == [2]
