"""Dense drawings are read, and absurd ones are refused. Expected areas are hand-derived."""

import cmath
import math

import ezdxf
import pytest
from ezdxf.xclip import XClip

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.files.dxf.writing import write_drawing
from hullcollapse.utilities import limits
from tests.imports import AREA, Drawing, area, logged, named

PLATE = "PL 10 A"


def test_an_array_of_specks_is_left_out(tmp_path):
    drawing = Drawing().box()
    drawing.block("speck", PLATE, 0, 5j)
    drawing.insert("speck", 100 + 100j).grid((20, 20), (60, 60))
    section = drawing.read(tmp_path)
    assert area(section) == pytest.approx(AREA)
    assert logged(section, "left-out-slivers").count == 400


def test_exact_copies_are_imported_once(tmp_path):
    drawing = Drawing().box()
    drawing.block("FB 100x10 A", "0", 0, 100j)
    for _ in range(100):
        drawing.line(PLATE, 0, 500j).insert("FB 100x10 A", 900)
    section = drawing.read(tmp_path)
    assert area(section) == pytest.approx(AREA + 0.005 + 0.001)
    for code in ("left-out-plating-twice", "left-out-stiffeners-twice"):
        assert logged(section, code).count == 99


def test_a_stray_line_does_not_make_a_dense_drawing_crowded(tmp_path):
    drawing = Drawing().box().line("0", 1e8, 1e8 + 100)
    for step in range(700):
        drawing.line("0", 5 * step - 1750 + 900j, 5 * step - 1750 + 904j)
    section = drawing.read(tmp_path)
    assert area(section) == pytest.approx(AREA) and logged(section, "left-out-apart").count == 1


def test_a_stiffener_finds_its_place_on_a_panel_of_many_legs(tmp_path):
    # Each leg is 500 mm long, and the stiffener is halfway along the 31st.
    corners = [complex(400 * step, 300 * (step % 2)) for step in range(41)]
    root = (corners[30] + corners[31]) / 2
    drawing = Drawing().line(f"deck {PLATE}", *corners).line("FB 100x10 A", root, root - 60 + 80j)
    [group] = named(drawing.read(tmp_path, half=False), "deck").stiffeners
    assert group.at == (15_250,)


def grid(drawing, count):
    for step in range(count):
        y, z = -1900 + 3800 * step / count, 50j + 1900j * step / count
        drawing.line("PL 1 A", y, y + 2000j).line("PL 1 A", z - 2000, z + 2000)


def fan(drawing, count):
    for step in range(count):
        drawing.line("PL 1 A", 1000j, 1000j + 900 * cmath.exp(2j * math.pi * step / count))


def heap(drawing, count):
    drawing.block("web", PLATE, 0, 500j)
    drawing.insert("web").grid((1, count), (0, 0.001))


def nest(drawing, depth):
    drawing.block("level 0", PLATE, 0, 500j)
    for level in range(depth):
        block = drawing.block(f"level {level + 1}", "0")
        for step in range(10):
            block.add_blockref(f"level {level}", (step, 0))
    drawing.insert(f"level {depth}")


def circles(drawing, count):
    drawing.block("hole", "0").add_circle((0, 0), 10)
    drawing.insert("hole").grid((1, count), (0, 30))


def spline(drawing, count):
    drawing.space.add_spline([(step, step % 2) for step in range(count)])


def clip(drawing, count):
    drawing.block("web", PLATE, 0, 500j)
    corners = [400 * cmath.exp(2j * math.pi * step / count) for step in range(count)]
    XClip(drawing.insert("web")).set_block_clipping_path([(c.real, c.imag) for c in corners])


@pytest.mark.parametrize(
    ("draw", "size", "words"),
    [
        (grid, 50, "cross each other 2,500 times"),
        (fan, 60, "60 plates meet at y = 0, z = 1000"),
        (heap, 600, "overlap or cross too often"),
        (nest, 12, "more than 50,000 lines and labels"),
        (circles, 9000, "more than 500,000 entities"),
        (spline, limits.SPLINE_FIT_POINTS + 1, "fit points and no control points"),
        (clip, limits.CLIP_CORNERS + 1, "has 1,001 corners"),
    ],
)
def test_an_absurd_drawing_is_refused(draw, size, words, tmp_path):
    draw(drawing := Drawing().box(), size)
    with pytest.raises(hc.InputError, match=words):
        drawing.read(tmp_path)


@pytest.mark.parametrize(
    ("form", "limit", "words"),
    [
        ("asc", "DRAWING_ENTITIES", "more than 150 entities"),
        ("bin", "DRAWING_ENTITIES", "more than 150 entities"),
        ("asc", "DRAWING_LINES", "more than 150 lines"),
        ("asc", "IMPORTED_PLATE_LINES", "has 200 lines of plating"),
    ],
)
def test_a_large_file_is_refused_before_it_is_loaded(form, limit, words, tmp_path, monkeypatch):
    fan(drawing := Drawing(), 200)
    path = drawing.save(tmp_path / "a.dxf", fmt=form)
    monkeypatch.setattr(limits, limit, 150)
    monkeypatch.delattr("ezdxf.filemanagement.readfile")
    with pytest.raises(hc.InputError, match=words):
        hc.import_section(path, span=2000)


def test_skipped_lines_do_not_count_towards_the_limit(tmp_path, monkeypatch):
    drawing = Drawing().box()
    drawing.document.layers.add("PL 12 Träger").freeze()
    drawing.line("PL 12 Träger", 0, 500j).line("PL 14", 0, 500j).line("FLOOR PL 10", 0, 500j)
    drawing.line(PLATE, 0, 500j, invisible=1).line(
        PLATE, 0, 500j, into=drawing.document.paperspace()
    )
    drawing.block("unused", PLATE, 0, 500j)
    monkeypatch.setattr(limits, "DRAWING_LINES", 4)
    assert area(drawing.read(tmp_path, layers=["PL 10*", "PL 12*"])) == pytest.approx(AREA)
    with pytest.raises(hc.InputError, match="more than 4 lines"):
        drawing.read(tmp_path)


@pytest.mark.parametrize(
    ("limit", "maximum"),
    [
        ("DRAWING_LINES", 30),
        ("IMPORTED_PLATE_LINES", 1),
        ("IMPORTED_CROSSINGS", 0),
        ("IMPORTED_PLATES_AT_A_JOINT", 1),
    ],
)
def test_an_exported_drawing_is_exempt_from_these_limits(limit, maximum, tmp_path, monkeypatch):
    stiffeners = {
        "profile": "T 100x8+50x10",
        "side": "up",
        "first": 100,
        "spacing": 100,
        "count": 18,
    }
    panels = [
        {"name": "shell", "points": [(0, 0), (2000, 0), (2000, 2000), (0, 2000), (0, 0)]},
        {"name": "flat", "points": [(0, 1000), (2000, 1000)], "stiffeners": [stiffeners]},
        {"name": "girder", "points": [(1050, 0), (1050, 2000)]},
    ]
    panels = [panel | {"thickness": 10} for panel in panels]
    section = hc.Section(symmetric=False, span=2000, material="A", panels=panels)
    write_drawing(Structure(section), path := tmp_path / "a.dxf")
    monkeypatch.setattr(limits, limit, maximum)
    assert area(hc.import_section(path)) == pytest.approx(area(section))


def test_exported_lines_are_still_read_after_being_put_in_a_block(tmp_path):
    section = hc.example("box-girder")
    write_drawing(Structure(section), path := tmp_path / "a.dxf")
    document = ezdxf.readfile(path)
    space, block = document.modelspace(), document.blocks.new("group")
    for line in space.query("LINE[layer != 'CENTRELINE']"):
        space.move_to_layout(line, block)
    space.add_blockref("group", (0, 0))
    document.save()
    assert area(hc.import_section(path)) == pytest.approx(area(section))
