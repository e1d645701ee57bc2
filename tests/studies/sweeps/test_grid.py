"""Each case of a sweep must equal the analysis of a section changed by hand."""

import numpy as np
import pytest

import hullcollapse as hc
from tests.helpers import BOX_FILE, moments, refused, stiffened_box, warned


def changed(hull, name, **changes):
    return hull.changed(
        panels=[p.changed(**changes) if name in (None, p.name) else p for p in hull.panels]
    )


def test_a_grid():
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


def test_corrosion_by_years_and_rates():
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


def test_a_case_that_fails_is_reported_and_the_rest_are_kept():
    result = hc.sweep(stiffened_box(), {"thickness@deck": [1.5, 10]})
    assert np.isnan(result.sagging_kNm[0]) and result.sagging_kNm[1] > 0
    assert "leaves nothing" in result.faults[0] and warned(result, "1 case could not be analysed")


def test_a_quantity_with_no_effect_is_told():
    assert warned(
        hc.sweep(stiffened_box(), {"initial_deflection": ["slight", "severe"]}),
        "In 2 of 2 cases: initial_deflection has no",
    )


def test_jobs_and_resuming_change_no_number(tmp_path):
    grid = {"span": range(1000, 3000, 100), "residual_stress@deck": ["none", 0.2]}
    one = hc.sweep(stiffened_box(), grid, jobs=1)
    for _ in range(2):
        assert hc.to_dict(
            hc.sweep(stiffened_box(), grid, jobs=2, out=tmp_path / "run")
        ) == hc.to_dict(one)


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ({"thicknes": [1]}, "did you mean 'thickness'"),
        ({"thickness@dek": [1]}, "did you mean 'deck'"),
        ({"span": [-1]}, "positive"),
        ({"residual_stress": [2]}, "residual_stress"),
        ({"years": [5]}, "corrosion_rate"),
        ({"span": range(1, 1000), "yield": range(200, 400)}, "100,000 cases"),
    ],
)
def test_bad_grids(vary, words):
    with refused(words):
        hc.sweep(stiffened_box(), vary)


def test_ranges_on_the_command_line(run):
    values = run(f"sweep {BOX_FILE} --vary thickness@deck=9:10:0.5 --vary curve=csr --json").json[
        "values"
    ]
    assert values == {"thickness@deck": [9, 9.5, 10], "curve": ["csr"] * 3}
    assert "steps" in run(f"sweep {BOX_FILE} --vary span=1:1e12:1", 2).err
