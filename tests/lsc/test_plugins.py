"""User-defined formulas. Each returns a constant, which is then the expected strength."""

import json

import pytest

import hullcollapse as hc
from tests.helpers import BOX_FILE, PANEL, moments, refused, shell, stiffened_box, warned

PLUGIN = "def my_half(beta, lam):\n    return 0.5\n\ndef my_plate(beta):\n    return 0.6\n"


def test_a_function_is_a_formula():
    hull = stiffened_box()
    assert (
        moments(hull, formula=lambda beta, lam: 0.5).tolist()
        == moments(hull, peak_stress=0.5).tolist()
    )
    assert hc.panel(**PANEL, formula=lambda web_height: web_height / 1000).curve.stress.max() == 0.4


def test_the_fallback_is_used_outside_the_range_and_for_none():
    hc.panel_formula(name="narrow", ranges={"beta": (5, 6)})(lambda beta: 1 / 0)
    for formula in ("narrow", lambda beta: None):
        assert warned(
            hc.analyse(stiffened_box(), formula=formula),
            "fallback paik-thayamballi-1997 was used for 8",
        )


@pytest.mark.parametrize("value", [1.2, 0, -1, float("nan"), "0.5", True, [0.5]])
def test_a_wrong_value_names_the_formula_and_the_element(value):
    def odd_one(beta):
        return value

    with refused(r"'odd-one' failed for the stiffened element of '\w+' at y = .*it returned"):
        hc.analyse(stiffened_box(), formula=odd_one)


def test_an_exception_an_unknown_quantity_and_a_built_in_name_are_reported():
    with refused(r"'lambda' failed for the stiffened element .*ZeroDivisionError"):
        hc.analyse(stiffened_box(), curve="effective-width", plate_formula=lambda beta: beta / 0)
    with refused("did you mean 'beta'"):
        hc.panel_formula(lambda betta: 1)
    with refused("built in"):
        hc.panel_formula(name="kim-2017")(lambda beta: 1)


def test_a_plugin_works_in_every_command(run, tmp_path):
    (tmp_path / "own.py").write_text(PLUGIN)
    arguments = f"{BOX_FILE} --plugin own.py --formula my-half --json"
    expected = run(f"analyse {BOX_FILE} --peak-stress 0.5 --json").json["sagging"][
        "ultimate_moment_kNm"
    ]
    assert run(f"analyse {arguments}").json["sagging"]["ultimate_moment_kNm"] == expected
    assert (
        run(f"sweep {arguments} --vary steps=100:119:1 --jobs 2").json["sagging_kNm"][0] == expected
    )
    assert run(f"sample {arguments} --samples 200 --jobs 2").json["sagging"][
        "mean_kNm"
    ] == pytest.approx(expected, rel=0.02)
    names = {m["name"] for m in run(f"compare {arguments}").json["methods"]}
    assert {"adaptable/my-half", "effective-width/my-plate"} <= names
    assert "my-plate" in run("formulas --plugin own.py").out


def test_a_plugin_with_a_syntax_error_is_reported(run, tmp_path):
    (tmp_path / "own.py").write_text("def broken(:")
    assert "own.py: cannot load the plug-in: SyntaxError" in run("formulas --plugin own.py", 2).err


def test_a_section_file_runs_no_code(run, tmp_path):
    (tmp_path / "own.py").write_text("open('ran', 'w')")
    for line in (
        'formula = "own.py"',
        'formula = "own:f"',
        'plugin = "own.py"',
        'chart = "own.py"',
    ):
        (tmp_path / "ship.toml").write_text(f"{BOX_FILE.read_text()}\n[method]\n{line}\n")
        run("analyse ship.toml", 2)
    assert not (tmp_path / "ran").exists()


def test_a_formula_of_an_installed_package_appears_in_compare(tmp_path):
    # The files that pip leaves when it installs a package.
    (tmp_path / "yard.py").write_text(PLUGIN)
    (info := tmp_path / "yard-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: yard\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[hullcollapse.formulas]\nyard-rule = yard:my_half\n")
    done = shell("compare", BOX_FILE, "--json", env={"PYTHONPATH": str(tmp_path)}, check=True)
    found = {m["name"]: m["sagging_kNm"] for m in json.loads(done.stdout)["methods"]}
    assert found["adaptable/yard-rule"] == moments(hc.read(BOX_FILE), peak_stress=0.5)[1]


def test_a_broken_package_stops_no_analysis_that_does_not_need_it(tmp_path):
    (info := tmp_path / "yard-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: yard\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[hullcollapse.formulas]\nyard-rule = absent:rule\n")
    line = ("analyse", BOX_FILE, "--curve", "csr", "--plate-formula", "paik-2004")
    done = shell(*line, env={"PYTHONPATH": str(tmp_path)})
    assert done.returncode == 0 and b'use `curve = "effective-width"`' in done.stderr
