"""The command `import`. Expected values are hand-derived from the box."""

import re
from pathlib import Path

import pytest

import hullcollapse as hc
from tests.imports import AREA, Drawing, area, box_model, flat, named


@pytest.fixture
def model(run):
    box = box_model()
    box.panel("=1+1 <b>\t$x$", [flat(box, -2000 + 900j, 2000 + 900j, 6500, 7400)])
    return box.write(Path("hull.3docx"))


@pytest.mark.parametrize("name", ["ship.toml", "ship.xlsx", "tables"])
def test_import_writes_a_section_and_prints_the_log(name, model, run):
    done = run(f"import {model} --at 7 -o {name}")
    assert area(hc.read(name)) == pytest.approx(AREA)
    parts = [done.out.index(words) for words in ("Taken", "cut at 7 m", "Assumed", f"Wrote {name}")]
    assert parts == sorted(parts)
    assert "too short to carry hull girder bending: '=1+1 <b> $x$'" in done.err


def test_the_import_log_stays_with_the_file_and_the_section(model, run):
    run(f"import {model} -o ship.toml")
    assert "too short to carry" in Path("ship.toml").read_text().partition("format =")[0]
    assert "left-out-short" in {
        finding.code for finding in hc.analyse(hc.import_section(model)).findings
    }
    run("convert ship.toml again.toml")
    assert "too short" not in Path("again.toml").read_text()


def test_json_gives_the_cut_the_section_and_the_findings(model, run):
    document = run(f"import {model} --at 4 --json").json
    assert (document["x_m"], document["section"]["area_m2"]) == (4.05, pytest.approx(AREA))
    assert {"taken-cut", "assumed-moulded"} <= {finding["code"] for finding in document["findings"]}


def test_nothing_is_overwritten_without_force(model, run):
    Path("ship.toml").write_text("mine")
    assert "--force" in run(f"import {model} -o ship.toml", 2).err
    assert "is an input" in run(f"import {model} -o {model} --force", 2).err
    assert "no steel" in run(f"import {model} -o ship.toml --force --at 99", 2).err
    assert Path("ship.toml").read_text() == "mine"


def test_a_drawings_options_are_applied_and_omitted_lines_are_plotted(run):
    drawing = Drawing(0).box("PL 10", 0.1, 900 + 50j).line("0", 700 + 150j, 1100 + 150j)
    drawing.line("other", 0, 5).save("hull.dxf")
    done = run(
        "import hull.dxf -o ship.toml --plot out.svg --units cm --origin 900,50 --layers 'PL*,0' "
        "--span 2000 --span deck=900 --material 355 --at 3"
    )
    section = hc.read("ship.toml")
    assert (area(section), section.material, named(section, "deck").span) == (
        pytest.approx(AREA),
        355,
        900,
    )
    assert "from y = -2000, z = 1000 to y = 2000, z = 1000" in done.err
    assert "at has no effect: it is for an OCX model" in done.err
    assert "left out" in Path("out.svg").read_text()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--at nan", "--at: should be"),
        ("--span 0", "--span: should be"),
        ("--span deck=long", "--span deck: should be"),
        ("--span 1 --span 2", "--span: is given twice"),
        ("--material AH23", "--material: unknown material"),
        ("--origin 5", "--origin: write X,Y"),
        ("--block HP240", "--block: write NAME=PROFILE"),
        ("--block HP240=240", "--block HP240: cannot read the profile '240'"),
        ("-o ship.dxf", "ends in"),
    ],
)
def test_a_bad_option_is_refused_with_its_flag(options, words, model, run):
    assert words in run(f"import {model} {options}", 2).err


def test_the_log_suggests_a_profile_for_a_block_and_it_can_be_given(run):
    drawing = Drawing().box()
    drawing.block("FB100-1", "0", 0, 100j)
    drawing.insert("FB100-1")
    drawing.save("hull.dxf")
    assert '`blocks`, in the form "FB100-1=PROFILE"' in run("import hull.dxf --span 2000").err
    document = run("import hull.dxf --span 2000 --block 'FB100*=FB 100x10 A' --json").json
    assert document["section"]["area_m2"] == pytest.approx(AREA + 0.001)


def test_a_missing_material_and_span_are_named_at_once(run):
    Drawing().box("PL 10").line("PL 10 A36", 0, 500j).save("hull.dxf")
    error = run("import hull.dxf", 2).err
    assert all(words in error for words in ("no material", "'A36' is not a known", "no span"))


def test_a_models_missing_material_and_span_are_named_at_once(run):
    path = box_model(webs=()).write(Path("hull.3docx"))
    path.write_text(re.sub(r"(PlateMaterial)\b[^>]*(?<!l)>", r"\1>", path.read_text()))
    error = run(f"import {path}", 2).err
    assert "no material" in error and "no span" in error


def test_other_commands_suggest_import_for_a_model(model, run):
    assert "`hullcollapse import`" in run(f"analyse {model}", 2).err
