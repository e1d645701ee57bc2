"""Comparisons, envelopes and tables of panels."""

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.studies.specimens.panel_table import tabulate
from hullcollapse.studies.specimens.specimen import PanelSpecimen
from tests.helpers import PANEL, box, moments, refused, stiffened_box, warned


def test_each_method_equals_its_own_analysis_and_the_section_is_divided_once(monkeypatch):
    hull, calls, divide = hc.example("bulk-carrier"), [], Structure.divide
    monkeypatch.setattr(Structure, "divide", lambda *a: calls.append(a) or divide(*a))
    found = {m.name: m for m in hc.compare(hull).methods}
    assert len(calls) == 1 and len(found) == 2 * (3 + 9 + 10)
    for name, options in {
        "s11a": {"curve": "s11a"},
        "adaptable/lin-1985 + residual stress": {"formula": "lin-1985", "residual_stress": 0.15},
        "effective-width/paik-2004": {"curve": "effective-width", "plate_formula": "paik-2004"},
    }.items():
        assert [found[name].hogging_kNm, found[name].sagging_kNm] == moments(
            hull, **options
        ).tolist()
        assert found[name].sagging_ratio == found[name].sagging_kNm / found["csr"].sagging_kNm


def test_choosing_methods():
    result = hc.compare(
        stiffened_box(), only=["kim-2017", "xu*", "elastic-plastic"], residual_stress="none"
    )
    assert [m.name for m in result.methods if m.in_spread] == ["csr", "adaptable/kim-2017"]
    assert len(result.methods) == 4
    assert (result.spread["sagging"]["least"], result.spread["sagging"]["greatest"]) == (
        result.methods[2].sagging_ratio,
        1,
    )
    assert warned(hc.compare(stiffened_box(), strict=True), "adaptable/xu-2018 is left out")
    with refused("did you mean 'zhang-khan-2009'"):
        hc.compare(box(), only=["zang-khan-2009"])


def test_a_formula_that_serves_no_element_is_not_in_the_spread():
    def counted(hull):
        return {
            one.name for one in hc.compare(hull, residual_stress="none").methods if one.in_spread
        }

    # Xu's is for flat bars. Kim's plate fits end at β 3.5 and 4.06, and this box has 3.9 and 7.8.
    assert "adaptable/xu-2018" not in counted(stiffened_box())
    bare = counted(box())
    assert [name for name in bare if name.startswith("adaptable")] == ["adaptable/kim-2017"]
    assert "effective-width/kim-2025" in bare and "effective-width/kim-2018" not in bare


def test_a_comparison_calls_a_formula_unused_only_if_the_user_chose_it():
    assert not warned(hc.compare(box(), only=["kim-2017"]), "has no effect")
    assert warned(hc.compare(box(), only=["kim-2017"], formula="kim-2017"), "has no effect")


def test_a_plastic_box_meets_its_exact_interaction_curve():
    # Hand-derived for thin walls, in kNm: 315 MPa, t = 10, B = 2000, D = 1000. With the neutral
    # axis through the sides at ±s D/2: Mv = σt (B D + D² (1 − s²)/2), Mh = σt B D s; and likewise
    # through the flanges.
    s = np.linspace(0, 1, 2001)
    vertical = 3150 * np.concatenate([2 + (1 - s**2) / 2, 2 * s[::-1]])
    horizontal = 3150 * np.concatenate([2 * s, 2 + 2 * (1 - s[::-1] ** 2)])
    envelope = hc.interaction(box(), curve="elastic-plastic", points=48)
    folded = np.arctan2(np.abs(envelope.horizontal_kNm), np.abs(envelope.vertical_kNm))
    exact = np.interp(folded, np.arctan2(horizontal, vertical), np.hypot(horizontal, vertical))
    np.testing.assert_allclose(envelope.moment_kNm, exact, rtol=2e-3)
    shares = (np.abs(m) / np.abs(m).max() for m in (envelope.vertical_kNm, envelope.horizontal_kNm))
    assert sum(share**envelope.exponent for share in shares) == pytest.approx(1, abs=0.04)


def test_the_envelope_passes_through_hogging_and_sagging():
    hull = hc.example("box-girder")
    envelope = hc.interaction(hull, damage="corner", points=8)
    np.testing.assert_allclose(
        envelope.vertical_kNm[[4, 0]] * [-1, 1], moments(hull, damage="corner")
    )
    with refused("multiple of 4"):
        hc.interaction(hull, points=10)


def test_a_formulas_record():
    # By hand: ratios of 0.5/0.5 and 0.5/0.25 have a mean of 1.5 and a deviation of √0.5.
    panels = [PanelSpecimen(**PANEL, strength_ratio=ratio) for ratio in (0.5, 0.25, None)]
    records = tabulate(panels, {"formula": lambda beta, lam: 0.5}).statistics
    assert vars(records["lambda"]) == pytest.approx(
        {"panels": 2, "mean": 1.5, "cov": 0.5**0.5 / 1.5}
    )
    assert vars(records["xu-2018"]) == {"panels": 0, "mean": None, "cov": None}
