"""Real exports of five CAD systems. The expected values come from a separate cutting program."""

import lzma

import pytest

import hullcollapse as hc
from hullcollapse.files.cad.supplied import Materials
from hullcollapse.files.importing import Importer, Options
from hullcollapse.files.ocx.cut import trace
from tests.imports import area, logged, named
from validation.imports import SAMPLES

HULLS = [sample for sample in SAMPLES if not sample.file.startswith("tc")]


@pytest.fixture
def unpacked(data, tmp_path):
    def unpack(name):
        path = tmp_path / f"{name}.3docx"
        path.write_bytes(lzma.decompress((data / "ocx" / f"{name}.3docx.xz").read_bytes()))
        return path

    return unpack


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.file)
def test_a_sample_meets_its_tolerance(sample, data):
    assert sample.measured() == pytest.approx(sample.properties, rel=sample.tolerance)


@pytest.mark.parametrize("sample", HULLS, ids=lambda sample: sample.file)
def test_a_hull_analyses_straight_after_import(sample, unpacked, run):
    run(f"import {unpacked(sample.file)} -o ship.toml")
    result = run("analyse ship.toml --json").json
    assert result["hogging"]["ultimate_moment_kNm"] < result["section"]["plastic_moment_kNm"]
    assert not {"gap-open", "loose-plating"} & {finding["code"] for finding in result["findings"]}


def test_the_samples_have_the_expected_spans_and_stiffeners(unpacked):
    box, old, ship = (hc.import_section(unpacked(sample.file), at=sample.x_m) for sample in HULLS)
    assert (named(box, "DECK").span or box.span, named(old, "SO.Z_1").frame_spacing) == (1200, 750)
    bottom, side = (panel for panel in ship.panels if panel.name == "SHELL_P")
    assert (bottom.span, side.span or ship.span, side.frame_spacing) == (750, 2250, 750)
    counts = [
        sum(group.number for panel in section.panels for group in panel.stiffeners)
        * (1 + section.symmetric)
        for section in (box, old, ship)
    ]
    assert counts == [14, 0, 18]
    assert "draught_m = 25" in logged(ship, "left-out-particulars").text


def test_the_samples_have_the_expected_frames(unpacked):
    # Read from the models' own profiles and thicknesses, and from plots of their frames.
    box, old, ship = (hc.import_section(unpacked(sample.file), at=sample.x_m) for sample in HULLS)
    assert (named(box, "DECK").frame, box.bulkhead_spacing) == ("T 500x10+200x12", 4800)
    assert logged(box, "left-out-pillars") and not named(box, "DECK").pillars
    deck = named(old, "SO.Z_1")
    assert (deck.frame, deck.pillars, old.bulkhead_spacing) == ("HP 220x12", (1200,), 6000)
    bottom, side = (panel.frame for panel in ship.panels if panel.name == "SHELL_P")
    assert (bottom, side, named(ship, "MD").frame) == ("rigid", "T 220x10+120x10", "T 700x8+160x10")
    assert ship.bulkhead_spacing is None and logged(ship, "left-out-bulkheads")
    assert "SHELL_P" in logged(ship, "assumed-ordinary-frames").panels
    assert "DK2" in logged(ship, "assumed-frames-rigid").panels


def test_a_bilge_is_imported_as_a_radius(unpacked):
    for exporter in ("aveva", "cadmatic", "napa"):
        [shell] = hc.import_section(unpacked(f"tc13_{exporter}_310"), span=2000).panels
        radii = [point[2] for point in shell.points if len(point) == 3]
        # The radius of AVEVA's own surface.
        assert radii == [pytest.approx(10000, rel=1e-3)]


def test_a_seamless_tube_has_its_full_area(unpacked):
    # By hand: its radius is 1 m, and its thickness 10 mm.
    section = hc.import_section(unpacked("tc10_prostep_310"), at=20.25, shortest=0.1, span=2400)
    assert area(section) == pytest.approx(0.0628, rel=1e-3)


@pytest.mark.parametrize("exporter", ["cadmatic", "prostep"])
def test_insert_plates_count_as_steel(exporter, unpacked):
    # By hand, from the outlines. The panel is flat and so is no section: its strips are summed.
    model = Importer(unpacked(f"tc12_{exporter}_310"), Options()).model
    for x, expected in ((4000, 4600 * 14 + 4285 * 10 + 400 * 20), (4550, 4612 * 14 + 5388 * 10)):
        strips = trace(model, x, Materials(Options()), None)[0].strips
        steel = sum(strip.length * strip.thickness for strip in strips if not strip.opening)
        assert steel == pytest.approx(expected, rel=1e-3)


def test_a_hull_that_changes_shape_can_be_cut_anywhere(unpacked):
    importer = Importer(unpacked("midship_napa_286"), Options())
    for x in range(2300, 9000, 170):
        found = importer.cut(importer.model, x).structure
        assert found.section.symmetric
        assert "gap-open" not in {finding.code for finding in found.geometry.findings}
