"""The span of a stiffener group, compared with the same span on its panel."""

import pytest

import hullcollapse as hc
from tests.helpers import assert_same, bars, box, moments, refused, rows, warned


def decked(group_span=None, **deck):
    return box(deck={"stiffeners": bars(500, 1000, 1500, span=group_span), **deck})


@pytest.mark.parametrize("curve", ["adaptable", "csr"])
def test_a_group_span_acts_like_the_same_span_on_the_panel(curve):
    assert_same(decked(span=1200), decked(1200), curve=curve)
    assert moments(decked(1200), curve=curve)[1] > 1.03 * moments(decked(), curve=curve)[1]


def test_other_groups_keep_the_span_of_the_panel():
    table = rows(box(deck={"stiffeners": [*bars(600, span=900), *bars(1400)]}))
    assert sorted(row["span"] for row in table if row["profile"]) == [900, 2000]


def test_a_group_span_is_enough_for_a_framed_panel_without_a_span():
    framed = {"frame_spacing": 700}
    hull = box(framed, framed, framed | {"stiffeners": bars(1000, span=1400)}, span=None)
    assert [row["span"] for row in rows(hull) if row["profile"]] == [1400]


def test_a_span_in_metres_is_reported_and_a_zero_span_is_refused():
    assert warned(hc.analyse(decked(1.2)), "metres")
    with refused("'deck'.*span: should be greater"):
        decked(0)


def test_a_sweep_changes_the_group_span_in_proportion():
    found = hc.sweep(decked(1500), {"span@deck": [3000]}, jobs=1)
    assert found.sagging_kNm[0] == pytest.approx(moments(decked(2250, span=3000))[1])
