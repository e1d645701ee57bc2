"""The search, held to the full grid."""

from functools import cache, reduce

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.studies.sizing import search
from hullcollapse.studies.sizing.axes import axes_of
from hullcollapse.studies.sizing.search import Search, Variable
from hullcollapse.studies.sizing.weighing import Scales


@cache
def girder():
    """Each variable, and both moments of every combination."""
    hull = hc.example("box-girder")
    vary = {f"thickness@{name}": [5, 6, 7, 8, 10, 12] for name in hull.panel_names[:3]}
    vary["profile"] = ["FB 120x10", "FB 80x8", "T 120x6+60x8"]
    axes = axes_of(hull, vary, Scales(Structure(hull)))
    swept = hc.sweep(hull, {axis.text: axis.values for axis in axes}, jobs=1)
    moments = np.stack([swept.hogging_kNm, swept.sagging_kNm], axis=1)
    return [axis.variable for axis in axes], moments.reshape(6, 6, 6, 3, 2)


def searched(variables, margins):
    found = Search(variables, lambda one: None if np.isnan(margins[one]).any() else margins[one])
    return found, found.run()


def weights(variables):
    return reduce(np.add.outer, [one.weight for one in variables])


@pytest.mark.parametrize("seed", range(12))
def test_the_trends_alone_find_the_lightest_of_a_real_grid(seed, monkeypatch):
    monkeypatch.setattr(search, "FEW", 0)
    variables, moments = girder()
    random = np.random.default_rng(seed)
    margins = moments / (random.choice(moments.reshape(-1, 2)) * random.uniform(0.9, 1, 2)) - 1
    found, _ = searched(variables, margins)
    assert found.least(found.best) >= 0
    assert found.weight(found.best) == pytest.approx(weights(variables)[margins.min(-1) >= 0].min())
    assert len(found.tried) < margins[..., 0].size / 8


def test_with_none_that_passes_it_finds_the_nearest():
    variables, moments = girder()
    margins = moments / (2 * moments.max()) - 1
    found, proven = searched(variables, margins)
    assert found.least(found.best) == margins.min(-1).max() and not proven


def even(*counts):
    return [Variable(np.arange(n) * (1 + i / 7), np.arange(n) + 1.0) for i, n in enumerate(counts)]


def test_the_heaviest_may_fail_where_a_lighter_one_passes():
    # As when a thick bottom draws the axis away from the deck.
    deck, bottom = np.mgrid[:20, :20]
    margins = np.stack([0.02 * deck - 0.03 * bottom - 0.1, 0.03 * bottom - 0.13], axis=-1)
    variables = even(20, 20)
    found, _ = searched(variables, margins)
    # By hand: the bottom needs 5, and then the deck 13.
    assert found.best == (13, 5)


def test_values_that_cannot_be_analysed_are_gone_round():
    one, other = np.mgrid[:30, :30]
    margins = (0.01 * one + 0.03 * other - 0.505)[..., None]
    margins[:7] = np.nan
    found, _ = searched(even(30, 30), margins)
    assert found.weight(found.best) == weights(even(30, 30))[margins[..., 0] >= 0].min()


def test_a_small_grid_is_proven_even_if_it_has_no_trend():
    margins = np.random.default_rng(3).uniform(-1, 0.2, (7, 8, 1))
    found, proven = searched(even(7, 8), margins)
    assert proven and found.weight(found.best) == weights(even(7, 8))[margins[..., 0] >= 0].min()
