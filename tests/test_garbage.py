"""A caller's garbage collector is left as it was."""

import gc

import pytest

import hullcollapse as hc
from hullcollapse.utilities.garbage import SELDOM, seldom_collected
from tests.helpers import BOX_FILE, refused


@pytest.fixture(autouse=True)
def _own_setting():
    before = gc.get_threshold()
    yield
    gc.set_threshold(*before)


@pytest.mark.parametrize(("threshold", "within"), [(500, SELDOM), (0, 0), (10**6, 10**6)])
def test_garbage_collection_is_never_made_more_frequent(threshold, within):
    gc.set_threshold(threshold)
    with seldom_collected():
        assert gc.get_threshold()[0] == within
    assert gc.get_threshold()[0] == threshold


def test_the_setting_comes_back_after_work_and_after_a_fault(tmp_path):
    gc.set_threshold(500, 7, 9)
    threshold = gc.get_threshold()
    hc.sweep(hc.read(BOX_FILE), {"thickness": [4, 5]})
    with refused("missing.toml"):
        hc.read(tmp_path / "missing.toml")
    assert gc.get_threshold() == threshold
