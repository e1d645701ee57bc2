"""Very small and very slender bars. Expected values are hand-derived, or another section's."""

import numpy as np
import pytest

import hullcollapse as hc
from tests.helpers import bars, box, breadth, moments, noted, rows


def with_deck_bars(profile, *at, thickness=10, **more):
    deck = {"stiffeners": bars(*at, profile=profile), "thickness": thickness}
    return box(deck=deck, **more)


def test_a_tiny_bar_holds_nothing():
    hull = with_deck_bars("FB 12x3", 500, 1000, 1500)
    assert breadth(rows(hull), "deck", "hard_corner") == pytest.approx(400)
    np.testing.assert_allclose(moments(hull), moments(box()), rtol=0.003)
    assert noted(hc.analyse(hull), "too slender to hold")


def test_a_bar_that_half_holds_shares_its_steel():
    result = hc.analyse(with_deck_bars("FB 62x8", 500, 1000, 1500))
    table = hc.element_table(result)
    assert len([row for row in table if row["kind"] == "stiffened"]) == 6
    assert sum(row["area"] for row in table) == pytest.approx(60_000 + 3 * 62 * 8)
