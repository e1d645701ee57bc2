"""Comparisons of methods."""

import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from tests.helpers import box, moments, refused, stiffened_box, warned


def test_each_method_equals_a_separate_analysis_and_the_section_is_divided_once(monkeypatch):
    hull, calls, divide = hc.example("bulk-carrier"), [], Structure.divide
    monkeypatch.setattr(Structure, "divide", lambda *a: calls.append(a) or divide(*a))
    methods = {method.name: method for method in hc.compare(hull).methods}
    assert len(calls) == 1 and len(methods) == 2 * (4 + 9 + 10)
    for name, options in {
        "s11a": {"curve": "s11a"},
        "adaptable/lin-1985 + residual stress": {"formula": "lin-1985", "residual_stress": 0.15},
        "effective-width/paik-2004": {"curve": "effective-width", "plate_formula": "paik-2004"},
    }.items():
        assert [methods[name].hogging_kNm, methods[name].sagging_kNm] == moments(
            hull, **options
        ).tolist()
        assert methods[name].sagging_ratio == methods[name].sagging_kNm / methods["csr"].sagging_kNm


def test_only_selects_methods_by_name_or_pattern():
    result = hc.compare(
        stiffened_box(), only=["kim-2017", "xu*", "elastic-plastic"], residual_stress="none"
    )
    assert [method.name for method in result.methods if method.in_spread] == [
        "csr",
        "adaptable/kim-2017",
    ]
    assert len(result.methods) == 4
    assert (result.spread["sagging"]["least"], result.spread["sagging"]["greatest"]) == (
        result.methods[2].sagging_ratio,
        1,
    )
    assert warned(hc.compare(stiffened_box(), strict=True), "adaptable/xu-2018 is left out")
    with refused("did you mean 'zhang-khan-2009'"):
        hc.compare(box(), only=["zang-khan-2009"])


def test_a_formula_that_applies_to_no_element_is_not_in_the_spread():
    def counted(hull):
        return {
            method.name
            for method in hc.compare(hull, residual_stress="none").methods
            if method.in_spread
        }

    # Xu's formula is for flat bars. Kim's plate formulas end at β = 3.5 and 4.06, and the
    # unstiffened box has β = 3.9 and 7.8.
    assert "adaptable/xu-2018" not in counted(stiffened_box())
    bare = counted(box())
    assert [name for name in bare if name.startswith("adaptable")] == ["adaptable/kim-2017"]
    assert "effective-width/kim-2025" in bare and "effective-width/kim-2018" not in bare


def test_a_formula_is_reported_as_unused_only_if_the_user_chose_it():
    assert not warned(hc.compare(box(), only=["kim-2017"]), "has no effect")
    assert warned(hc.compare(box(), only=["kim-2017"], formula="kim-2017"), "has no effect")


def test_the_spread_of_the_methods_fit_for_use_comes_first(run):
    run("example bulk-carrier -o ship.toml")
    document, text = run("compare ship.toml --json").json, run("compare ship.toml").out
    counted = [method for method in document["methods"] if method["in_spread"]]
    assert {method["name"] for method in counted if not method["fit_for_use"]} == {
        *(f"adaptable/{name}" for name in ("euler", "johnson-ostenfeld", "perry-robertson")),
        *(f"effective-width/{name}" for name in ("elastic", "johnson-ostenfeld")),
    }
    fit, every = (document[key]["sagging"] for key in ("spread_fit_for_use", "spread"))
    assert fit["greatest"] == max(
        method["sagging_ratio"] for method in counted if method["fit_for_use"]
    )
    assert every["greatest"] == max(method["sagging_ratio"] for method in counted) > fit["greatest"]
    first, second = (text.index(f"to {spread['greatest']:.3f} (coeff") for spread in (fit, every))
    assert first < second


@pytest.mark.parametrize(("damage", "heel"), [("corner", 0), ("corner", -15), (None, 20)])
def test_every_method_has_the_damage_and_the_heel(damage, heel):
    # The expected moments are those of `analyse`.
    girder = hc.example("box-girder")
    comparison = hc.compare(girder, only=["calibrated"], damage=damage, heel_deg=heel)
    for method in comparison.methods:
        options = {"residual_stress": "average"} if method.residual_stress else {}
        alone = hc.analyse(
            girder, damage=damage, angle=heel, curve=method.name.split()[0], **options
        )
        assert method.sagging_kNm == alone.sagging.ultimate_moment_kNm
        assert method.hogging_kNm == alone.hogging.ultimate_moment_kNm
    best = hc.analyse(girder, damage=damage, angle=heel).best_estimate
    assert comparison.best_estimate == (best and best.method)
    assert (comparison.damage, comparison.heel_deg, comparison.closed_forms) == (damage, heel, ())


def test_the_closed_forms_are_given_only_while_the_neutral_axis_is_horizontal(run):
    run("example box-girder -o box.toml")
    line = "compare box.toml --only csr --damage"
    forms = run(f"{line} -900,-100,900,300 --json").json["closed_forms"]
    damaged = hc.analyse(hc.example("box-girder"), damage="-900,-100,900,300").section
    assert forms[1]["hogging_kNm"] == pytest.approx(damaged.plastic_moment_kNm)
    shown = " ".join(run(f"{line} corner --heel -5").out.split())
    assert "with damage: corner, heeled 5° to port" in shown and "are left out" in shown
    assert "--heel" in run(f"{line} corner --heel 500", 2).err
