"""How overrides combine with a section's method. Expected values are hand-derived."""

import pytest

import hullcollapse as hc

STORED = hc.Method(curve="csr", weld_leg=5, panels={"deck": {"decay": 0.5, "heat_input": 900}})


@pytest.mark.parametrize("form", [dict, hc.Method])
def test_overrides_replace_only_the_options_that_they_give(form):
    method = STORED.overridden(form(residual_stress="slight", panels={"deck": {"weld_leg": 3}}))
    assert (method.curve, method.residual_stress, method.weld_leg) == ("csr", 0.05, None)
    assert method.panels["deck"].given() == {"decay": 0.5, "weld_leg": 3}
    assert STORED.overridden(form()).given() == STORED.given()


def test_an_option_is_unset_on_single_panels_too():
    method = STORED.without("weld_leg", "heat_input")
    assert "weld_leg" not in method.given() and method.panels["deck"].given() == {"decay": 0.5}
