"""The level of residual stress, and the loss of strength by each model."""

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.lsc.residual import fe_losses
from hullcollapse.lsc.settings import RESIDUAL_MODELS
from tests.helpers import (
    PANEL,
    rows,
    stiffened_box,
)
from validation.cases import welded_losses


@pytest.mark.parametrize("model", RESIDUAL_MODELS)
def test_each_model_gives_a_similar_loss_in_every_family(model):
    means = [
        welded_losses(name, residual_model=model).mean()
        for name in ("csr", "s11a", "kim-2017", "zhang-khan-2009")
    ]
    assert min(means) > 5 and max(means) < 1.4 * min(means)


def test_mean_losses_match_the_published_values():
    # Published: 9.46 % by the rules' method, 6.25 % and 8.71 % by finite elements (Li et al. 2021).
    for model, printed in (("edge-function", 9.46), ("fe-plate", 6.25), ("fe-plate-and-web", 8.71)):
        assert welded_losses("csr", residual_model=model).mean() == pytest.approx(printed, abs=0.3)
    # From another program: the separate solver's 11.3 % with kim-2017.
    assert welded_losses("kim-2017").mean() == pytest.approx(11.3, abs=0.1)


def test_the_calibrated_edge_function_meets_the_finite_element_loss():
    target = welded_losses("csr", residual_model="fe-plate")
    found = welded_losses("csr", residual_model="calibrated-edge-function")
    at_limit = welded_losses("csr", compressive_yield_strain=2.5)
    np.testing.assert_allclose(found, np.minimum(target, at_limit), atol=0.05)


def test_the_table_is_bilinear_and_scaled_by_the_level():
    # By hand: the mean of 2.16, 9.57, 7.88 and 9.38, doubled; and the table's corner.
    found = fe_losses.reduction(
        fe_losses.PLATE, np.array([1.25, 9]), np.array([0.3, 9]), np.array([0.3, 0.15])
    )
    assert found == pytest.approx([0.14495, 0.0934])


def test_the_edge_function_matches_a_hand_calculation():
    curve = hc.panel(**PANEL, curve="elastic-plastic", residual_stress=0.2).curve
    assert np.interp([0.8, 1.4, 2, 3], curve.strain, curve.stress) == pytest.approx(
        [0.8, 0.9, 1, 1]
    )
    assert hc.panel(
        **PANEL, residual_stress="severe", compressive_yield_strain=1
    ).strength == pytest.approx(hc.panel(**PANEL).strength)


def test_levels_from_the_weld_match_a_hand_calculation():
    beta = hc.panel(**PANEL).beta
    yi = (
        (-0.6212 * beta**2 + 5.9145 * beta - 3.3894) * 7 + 1.9505 * beta**2 - 16.234 * beta + 18.711
    )
    for weld, block in (({"heat_input": 3000}, 6 + 0.26 * 3000 / 44), ({"weld_leg": 7}, yi)):
        expected = hc.panel(**PANEL, residual_stress=2 * block / (800 - 2 * block))
        assert hc.panel(**PANEL, **weld).strength == pytest.approx(expected.strength)


def test_residual_stress_on_one_panel_does_not_affect_the_others():
    hull = stiffened_box()
    plain, deck = rows(hull), rows(hull, panels={"deck": {"residual_stress": "average"}})
    weaker = {
        (a["panel"], a["kind"])
        for a, b in zip(plain, deck, strict=True)
        if b["peak_stress"] < a["peak_stress"]
    }
    assert weaker == {("deck", "stiffened")}
