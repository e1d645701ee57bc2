"""Overall buckling by Smith's method, against the stored runs of the finite strips."""

import pytest

from validation.grillages import runs, tables
from validation.grillages.hulls import HULLS

# Pinned: the cases in which the default curves miss the target, with their ratios.
MISSES = {
    ("short compartment", "3e5"): 1.05,
    ("slender stiffeners", "1e5"): 0.69,
    ("slender stiffeners", "1e6"): 0.89,
    ("long compartment", "1e6"): 1.07,
    ("bulbs", "FB 120x10"): 0.89,
    ("deep deck girders", "2e5"): 0.87,
    ("round bilge", "FB 60x6"): 1.115,
}


def test_every_stored_run_passed_its_peak():
    assert {run.hull for run in runs.stored()} == set(HULLS)
    assert all(run.peak_passed for run in runs.stored())


def test_the_strips_agree_with_a_separate_prototype():
    # From another program: a prototype of the finite strips, with a bow that is a sine both ways.
    shares = [tables.strips_share("light deck", frame) for frame in HULLS["light deck"].frames]
    assert shares == pytest.approx([0.618, 0.766, 0.874, 0.923, 0.970], abs=0.01)


@pytest.mark.parametrize("name", HULLS)
def test_the_loss_of_moment_is_near_that_of_the_strips(name):
    # From another program: the stored runs.
    for case in tables.cases(name):
        default, calibrated, csr = case.ratios
        if case[:2] in MISSES:
            assert default == pytest.approx(MISSES[case[:2]], abs=0.01)
        else:
            assert tables.TARGET[0] < default < tables.TARGET[1]
        assert max(calibrated, csr) < tables.TARGET[1]
