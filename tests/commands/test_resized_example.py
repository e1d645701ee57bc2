"""`example` with a ship's own dimensions."""

import pytest

import hullcollapse as hc
from hullcollapse.files.resized_example import example_dimensions, resized_example
from tests.helpers import EXAMPLES, ROOT, moments

OWN = "--length 175 --breadth 32.2 --depth 18.2"


@pytest.mark.parametrize("target", ["ship.toml", "ship.xlsx"])
def test_the_particulars_follow_and_the_loads_are_dropped(run, tmp_path, target):
    said = run(f"example double-hull-tanker {OWN} -o {target}").err
    assert "were dropped: still_water_hogging_kNm" in said
    assert "Removed" in said
    hull = hc.read(tmp_path / target)
    # Hand-derived: the draught is 15 × 18.2 ÷ 21.
    assert hull.ship == hc.Ship(
        type="tanker",
        length_m=175,
        breadth_m=32.2,
        depth_m=18.2,
        draught_m=13,
        block_coefficient=0.83,
        double_side=True,
    )
    assert hull.name == "Double-hull tanker, 175 x 32.2 x 18.2 m"
    resized = hc.example("double-hull-tanker").resized(breadth=32200, depth=18200)
    assert moments(hull) == pytest.approx(moments(resized), rel=1e-6)
    assert "particulars-differ" not in {finding.code for finding in hc.check(hull).findings}


def test_a_length_alone_drops_the_load_cases_and_keeps_the_plating(run, tmp_path):
    printed = run("example ro-ro --length 150")
    assert "were dropped: 4 load cases" in printed.err
    (path := tmp_path / "ship.toml").write_text(printed.out, "utf-8")
    hull = hc.read(path)
    assert (hull.ship.length_m, hull.load_cases) == (150, ())
    assert hull.panels == hc.example("ro-ro").panels
    answer = run("example ro-ro --length 150 --json").json
    assert answer["toml"] == printed.out
    assert "example-loads-dropped" in {finding["code"] for finding in answer["findings"]}


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_can_be_resized_and_is_unchanged_at_its_own_size(name, tmp_path):
    own = example_dimensions(name)
    text = (ROOT / "examples" / f"{name}.toml").read_text("utf-8")
    assert resized_example(name, **own) == (text, [])
    smaller = {key: round(0.8 * value, 1) for key, value in own.items()}
    (path := tmp_path / "ship.toml").write_text(resized_example(name, **smaller)[0], "utf-8")
    assert hc.properties(hc.read(path)).area_m2 < hc.properties(hc.example(name)).area_m2
    assert "_kNm" not in path.read_text("utf-8")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("box-girder --length 30", "box-girder is not a ship"),
        ("frigate --breadth 18400", "breadth_m: should be less than or equal to 1000"),
        ("frigate --breadth 4", "a breadth of 4,000 mm is out of range"),
        ("--depth 12", "Name the example"),
    ],
)
def test_impossible_dimensions_write_nothing(run, tmp_path, line, words):
    assert words in run(f"example {line} -o ship.toml", 2).err
    assert not (tmp_path / "ship.toml").exists()
