"""The search for the lightest design, compared with an exhaustive search."""

from functools import cache, reduce

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.studies.sizing import search
from hullcollapse.studies.sizing.design_variables import design_variables
from hullcollapse.studies.sizing.search import Search, SearchVariable
from hullcollapse.studies.sizing.weight import WeightModel


@cache
def girder():
    """Return the search variables of a box girder, and both moments of every combination."""
    hull = hc.example("box-girder")
    vary = {f"thickness@{name}": [5, 6, 7, 8, 10, 12] for name in hull.panel_names[:3]}
    vary["profile"] = ["FB 120x10", "FB 80x8", "T 120x6+60x8"]
    variables = design_variables(hull, vary, WeightModel(Structure(hull)))
    swept = hc.sweep(hull, {variable.name: variable.values for variable in variables}, jobs=1)
    moments = np.stack([swept.hogging_kNm, swept.sagging_kNm], axis=1)
    return [variable.for_search for variable in variables], moments.reshape(6, 6, 6, 3, 2)


def searched(variables, margins):
    finished = Search(
        variables, lambda design: None if np.isnan(margins[design]).any() else margins[design]
    )
    return finished, finished.run()


def weights(variables):
    return reduce(np.add.outer, [variable.weight for variable in variables])


@pytest.mark.parametrize("seed", range(12))
def test_the_predictions_alone_find_the_lightest_design_of_a_real_grid(seed, monkeypatch):
    monkeypatch.setattr(search, "EXHAUSTIVE_LIMIT", 0)
    variables, moments = girder()
    random = np.random.default_rng(seed)
    margins = moments / (random.choice(moments.reshape(-1, 2)) * random.uniform(0.9, 1, 2)) - 1
    finished, _ = searched(variables, margins)
    assert finished.lowest_margin(finished.best) >= 0
    assert finished.weight(finished.best) == pytest.approx(
        weights(variables)[margins.min(-1) >= 0].min()
    )
    assert len(finished.tried) < margins[..., 0].size / 8


def test_if_no_design_passes_the_closest_is_found():
    variables, moments = girder()
    margins = moments / (2 * moments.max()) - 1
    finished, proven = searched(variables, margins)
    assert finished.lowest_margin(finished.best) == margins.min(-1).max() and not proven


def evenly_spaced(*counts):
    return [
        SearchVariable(np.arange(n) * (1 + i / 7), np.arange(n) + 1.0) for i, n in enumerate(counts)
    ]


def test_a_feasible_design_is_found_although_the_heaviest_design_fails():
    # This happens when a thick bottom moves the neutral axis away from the deck.
    deck, bottom = np.mgrid[:20, :20]
    margins = np.stack([0.02 * deck - 0.03 * bottom - 0.1, 0.03 * bottom - 0.13], axis=-1)
    variables = evenly_spaced(20, 20)
    finished, _ = searched(variables, margins)
    # By hand: the bottom needs 5, and then the deck 13.
    assert finished.best == (13, 5)


def test_the_search_avoids_values_that_cannot_be_analysed():
    first, second = np.mgrid[:30, :30]
    margins = (0.01 * first + 0.03 * second - 0.505)[..., None]
    margins[:7] = np.nan
    finished, _ = searched(evenly_spaced(30, 30), margins)
    assert (
        finished.weight(finished.best) == weights(evenly_spaced(30, 30))[margins[..., 0] >= 0].min()
    )


def test_a_small_grid_is_proven_even_if_it_has_no_trend():
    margins = np.random.default_rng(3).uniform(-1, 0.2, (7, 8, 1))
    finished, proven = searched(evenly_spaced(7, 8), margins)
    assert (
        proven
        and finished.weight(finished.best)
        == weights(evenly_spaced(7, 8))[margins[..., 0] >= 0].min()
    )
