"""User-defined curve families, compared with a curve table or a built-in family."""

import json

import numpy as np
import pytest

import hullcollapse as hc
from tests.helpers import BOX_FILE, PANEL, moments, refused, shell, stiffened_box, warned

POINTS = [(0.6, 0.6), (1.0, 0.72), (50.0, 0.4)]
PLUGIN = f"import hullcollapse as hc\n@hc.curve_family\ndef yard(beta):\n    return {POINTS}\n"


def peaks_of_kind(result, kind):
    return [
        (row["formula"], row["peak_stress"])
        for row in hc.element_table(result)
        if row["kind"] == kind
    ]


def flat(peak_stress):
    return [(peak_stress, peak_stress), (200, peak_stress)]


@pytest.mark.parametrize("welded", [{}, {"residual_stress": "average"}], ids=str)
@pytest.mark.parametrize("form", [list, np.array, iter])
def test_a_family_equals_the_same_curve_as_a_table(form, welded):
    rows = [
        {"kind": "stiffened", "y": y, "z": z, "breadth": 500, "thickness": 10, "profile": "FB 99x9"}
        for y in (-500, 500)
        for z in (0, 400, 1000)
    ]
    hull = hc.Section(span=2000, material=315, elements=rows)
    tabulated = moments(hull, panels={"elements": {"curve_table": POINTS}}, **welded)
    assert moments(hull, curve=lambda: form(POINTS), **welded).tolist() == tabulated.tolist()


@pytest.mark.parametrize("plates", ["csr", "adaptable", "effective-width", "elastic-plastic"])
def test_plate_elements_use_the_family_named_by_plates(plates):
    hull, family = hc.example("bulk-carrier"), hc.curve_family(plates=plates)(flat)
    expected = peaks_of_kind(hc.analyse(hull, curve=plates), "plate")
    assert expected and peaks_of_kind(hc.analyse(hull, curve=family), "plate") == expected


def test_peak_stress_comes_from_the_formula_or_the_option():
    hull = stiffened_box()
    for options in ({"formula": "lin-1985"}, {"formula": "xu-2018"}, {"peak_stress": 0.55}):
        user_defined, built_in = (hc.analyse(hull, curve=c, **options) for c in (flat, "adaptable"))
        assert peaks_of_kind(user_defined, "stiffened") == peaks_of_kind(built_in, "stiffened")
        assert not warned(user_defined, "no effect")


def test_options_that_the_family_does_not_use_are_reported():
    hull = stiffened_box()
    result = hc.analyse(hull, curve=lambda beta: POINTS, formula="euler", decay=0.5)
    assert warned(result, "formula euler has no effect: lambda curves use no panel formula")
    assert warned(result, "decay has no effect: it shapes adaptable curves, not lambda")
    given = {"initial_deflection": "severe"}
    assert warned(hc.analyse(hull, curve=flat, **given), "initial_deflection has no effect")
    assert not hc.analyse(hull, curve=lambda initial_deflection: POINTS, **given).warnings
    mixed = hc.curve_family(plates="adaptable")(flat)
    result = hc.analyse(hc.example("bulk-carrier"), curve=mixed, decay=0.5)
    assert warned(result, "decay has no effect on stiffened elements with flat curves")


def test_returning_none_gives_the_csr_curve_and_strict_refuses_it():
    hull, nothing = stiffened_box(), hc.curve_family(name="nothing")(lambda beta: None)
    for options in ({}, {"residual_stress": "severe"}):
        assert moments(hull, curve=nothing, **options).tolist() == (
            moments(hull, curve="csr", **options).tolist()
        )
    assert warned(hc.analyse(hull, curve="nothing"), "nothing gives no curve for 8 elements")
    assert not next(
        method for method in hc.compare(hull).methods if method.name == "nothing"
    ).in_spread
    single = hc.panel(**PANEL)
    assert single.strength["nothing"] is None and "nothing" not in single.curves
    with refused("nothing has no curve for the stiffened element"):
        hc.analyse(hull, curve=nothing, strict=True)


def test_a_curve_that_ends_early_or_rises_too_high_is_reported():
    hull = stiffened_box()
    assert warned(hc.analyse(hull, curve=lambda: [(0.2, 0.2), (0.5, 0.5)]), "past the last point")
    assert warned(
        hc.analyse(hull, curve=lambda: [(1, 1.2), (99, 0.5)]), "above the elastic-plastic"
    )


@pytest.mark.parametrize(
    "value",
    [0.5, "ab", [], [(1, 0.5)], [(1, 0.5), (0.5, 0.4)], [(1, float("nan")), (2, 1)],
     [(0.001, 200), (0.002, 250)], [(-1, -1), (-2, -1)], ([0, 1, 2], [0, 1, 1])],
    ids=str,
)  # fmt: skip
def test_an_invalid_curve_is_refused_naming_the_family_and_the_element(value):
    with refused(r"family 'lambda' failed for the stiffened element of '\w+' at .*it returned"):
        hc.analyse(stiffened_box(), curve=lambda beta: value)


def test_failing_functions_and_invalid_names_are_refused():
    with refused(r"family 'lambda' failed .*beta = .*ZeroDivisionError"):
        hc.analyse(stiffened_box(), curve=lambda beta: beta / 0)
    with refused("did you mean 'beta'"):
        hc.curve_family(lambda betta: POINTS)
    for name, words in (("csr", "built in"), ("euler", "is a formula"), ("a/b", "with letters")):
        with refused(words):
            hc.curve_family(name=name)(flat)
    with refused("did you mean 'adaptable'"):
        hc.curve_family(plates="adaptible")
    with refused("curve: should be 'adaptable', .* or 'fe' .found 'flat'"):
        hc.Method(curve="flat")
    with refused("is a family of curves"):
        hc.analyse(stiffened_box(), formula=hc.curve_family(flat))
    with refused("is a family; give your formula"):
        hc.panel_formula(name="flat")(lambda beta: 1)


def test_compare_runs_a_family_with_every_formula_if_it_uses_peak_stress():
    hull = stiffened_box()
    found = {method.name: method for method in hc.compare(hull, curve=flat, only="flat").methods}
    expected = moments(hull, curve=flat, formula="lin-1985")
    assert [found["flat/lin-1985"].hogging_kNm, found["flat/lin-1985"].sagging_kNm] == [*expected]
    assert found["flat/lin-1985"].in_spread and not found["flat/xu-2018"].in_spread


def test_a_plugin_works_in_every_command(run, tmp_path):
    (tmp_path / "own.py").write_text(PLUGIN)
    (tmp_path / "ship.toml").write_text(f'{BOX_FILE.read_text()}\n[method]\ncurve = "Yard"\n')
    assert "line" in run("analyse ship.toml", 2).err
    arguments, expected = (
        "ship.toml --plugin own.py",
        moments(hc.read(BOX_FILE), curve=lambda: POINTS)[1],
    )
    found = run(f"analyse {arguments} --json").json
    assert (found["sagging"]["ultimate_moment_kNm"], found["method"]["curve"]) == (expected, "yard")
    for vary in ("steps=100:119:1", "curve=yard,csr --vary steps=100:109:1"):
        assert (
            run(f"sweep {arguments} --vary {vary} --jobs 2 --json").json["sagging_kNm"][0]
            == expected
        )
    sampled = run(f"sample {arguments} --samples 200 --jobs 2 --json").json
    assert sampled["sagging"]["mean_kNm"] == pytest.approx(expected, rel=0.02)
    methods = run(f"compare {arguments} --json").json["methods"]
    assert {method["name"]: method["sagging_kNm"] for method in methods}["yard"] == expected
    assert "yard curves" in run(f"interaction {arguments} --points 8").out
    run(f"report {arguments} -o out.html")
    assert "yard curves" in (tmp_path / "out.html").read_text("utf-8")
    run("convert ship.toml out.xlsx --plugin own.py")
    assert hc.read(tmp_path / "out.xlsx").method.curve == "yard"
    assert run("formulas --plugin own.py --json").json["families"][-1]["name"] == "yard"
    assert hc.panel(**PANEL).strength["yard"] == 0.72


def test_a_run_is_not_resumed_with_another_family(run, tmp_path):
    line = f"sample {BOX_FILE} --samples 10 --plugin own.py --curve yard --out run"
    (tmp_path / "own.py").write_text(PLUGIN)
    assert run(line).out == run(line).out
    (tmp_path / "own.py").write_text(PLUGIN.replace("0.72", "0.71"))
    assert "input has changed" in run(line, 2).err


def test_a_family_of_an_installed_package_is_found_by_name(tmp_path):
    # The files that pip leaves when it installs a package.
    (tmp_path / "yard.py").write_text(PLUGIN)
    (info := tmp_path / "yard-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: yard\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[hullcollapse.formulas]\nyard = yard:yard\n")
    line = ("analyse", BOX_FILE, "--curve", "yard", "--json")
    found = json.loads(shell(*line, env={"PYTHONPATH": str(tmp_path)}, check=True).stdout)
    expected = moments(hc.read(BOX_FILE), curve=lambda: POINTS)[1]
    assert found["sagging"]["ultimate_moment_kNm"] == expected
