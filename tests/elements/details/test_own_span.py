"""A group's own span, against a twin whose panel has it."""

import pytest

import hullcollapse as hc
from tests.helpers import assert_same, bars, box, moments, refused, rows, warned


def decked(own=None, **deck):
    return box(deck={"stiffeners": bars(500, 1000, 1500, span=own), **deck})


@pytest.mark.parametrize("curve", ["adaptable", "csr"])
def test_it_is_the_panels_span_for_that_group(curve):
    assert_same(decked(span=1200), decked(1200), curve=curve)
    assert moments(decked(1200), curve=curve)[1] > 1.03 * moments(decked(), curve=curve)[1]


def test_other_groups_keep_the_panels():
    table = rows(box(deck={"stiffeners": [*bars(600, span=900), *bars(1400)]}))
    assert sorted(row["span"] for row in table if row["profile"]) == [900, 2000]


def test_it_serves_a_framed_panel_that_has_none():
    framed = {"frame_spacing": 700}
    hull = box(framed, framed, framed | {"stiffeners": bars(1000, span=1400)}, span=None)
    assert [row["span"] for row in rows(hull) if row["profile"]] == [1400]


def test_one_in_metres_is_told_and_none_is_refused():
    assert warned(hc.analyse(decked(1.2)), "metres")
    with refused("'deck'.*span: should be greater"):
        decked(0)


def test_a_sweep_changes_it_in_proportion():
    found = hc.sweep(decked(1500), {"span@deck": [3000]}, jobs=1)
    assert found.sagging_kNm[0] == pytest.approx(moments(decked(2250, span=3000))[1])
