"""The version rises with every change of a result."""

import pytest

import hullcollapse as hc
from tests.helpers import moments
from tests.rules.ships import assessed

# Pinned: the hogging and sagging moments in kNm, and the governing utilisation. If one changes,
# raise the version, say in docs/upgrading.md what to compute again, and pin the new values here.
VERSION = "0.8.0"
RESULTS = {
    "bulk-carrier": [8_078_664, 5_888_242, 0.87317],
    "container-ship": [8_302_859, 8_474_329, 0.91496],
    "double-hull-tanker": [10_946_946, 8_345_408, 0.91940],
    "frigate": [1_107_258, 1_323_804, 0.85322],
    "patrol-vessel": [52_688, 44_846, 0.78981],
    "ro-ro": [2_785_600, 2_429_268, 0.89747],
    "single-hull-tanker": [5_764_511, 4_703_280, 0.89480],
}


@pytest.mark.parametrize("name", RESULTS)
def test_the_examples_give_the_results_of_this_version(name):
    found = [*moments(hc.example(name)), assessed(name).governing.utilisation]
    assert (hc.__version__, found) == (VERSION, pytest.approx(RESULTS[name], rel=1e-4))
