"""A new format needs only its `format.py`. Expected values are hand-derived from the box."""

import subprocess
import sys

import pytest

import hullcollapse as hc
from hullcollapse import files
from hullcollapse.files.importing import Options, import_formats
from hullcollapse.files.stations import stations_of
from tests.imports import AREA, Drawing, area, box_model, logged

# Each file gives only the thickness of the box. The model's thickness grows by 1 mm in each metre.
DECLARATION = """
from itertools import pairwise

import numpy as np

from hullcollapse.files.cad.import_format import DrawingFormat, ModelFormat
from hullcollapse.files.cad.tracing import Strip, Tracing
from tests.imports import CORNERS


def box(thickness):
    sides = pairwise([*CORNERS, CORNERS[0]])
    return Tracing([Strip(np.array(ends), thickness, "A") for ends in sides])


class Sketch(DrawingFormat):
    title, endings, options = "a sketch", (".sketch",), ("units",)

    def recognises(self, head):
        return head.startswith(b"SKETCH")

    def trace(self, path, materials, settings, allow_unsized):
        return box(float(path.read_text().split()[-1]))


class Barge:
    name = "barge"

    def __init__(self, path):
        self.thickness = float(path.read_text())

    def spread(self, count):
        return [1000.0, 2000.0]

    def position(self, x, length_m):
        return x / 4000

    def axis(self, length_m):
        return 0.0, 4.0


class BargeFormat(ModelFormat):
    title, endings, options = "a barge", (".barge",), ("at",)

    def read(self, path):
        return Barge(path)

    def cut(self, model, x, materials, settings):
        return box(model.thickness + x / 1000), x


SKETCH, BARGE = Sketch(), BargeFormat()
"""


@pytest.fixture
def new_formats(tmp_path, monkeypatch):
    folder = tmp_path / "formats" / "throwaway"
    folder.mkdir(parents=True)
    (folder / "__init__.py").touch()
    (folder / "format.py").write_text(DECLARATION)
    monkeypatch.setattr(files, "__path__", [*files.__path__, str(folder.parent)])
    import_formats.cache_clear()
    yield
    import_formats.cache_clear()
    for name in ("throwaway", "throwaway.format"):
        sys.modules.pop(f"hullcollapse.files.{name}", None)
    vars(files).pop("throwaway", None)


@pytest.mark.parametrize(("name", "text"), [("a.sketch", "10"), ("a.dxf", "SKETCH 10")])
def test_a_new_drawing_format_is_found_by_its_ending_or_content(name, text, new_formats, tmp_path):
    (path := tmp_path / name).write_text(text)
    section = hc.import_section(path, span=2000, units="mm", at=0)
    assert area(section) == pytest.approx(AREA)
    assert (
        "at has no effect: it is for an OCX model or a barge" in logged(section, "no-effect").text
    )


def test_a_new_model_format_is_cut_at_its_stations(new_formats, tmp_path):
    (path := tmp_path / "a.barge").write_text("8")
    assert area(hc.import_section(path, at=2, span=2000)) == pytest.approx(AREA)
    name, stations, *_ = stations_of([path], [], Options(span=2000), None)
    assert (name, [station.position for station in stations]) == ("barge", [0.25, 0.5])


def test_a_new_format_is_listed_when_a_file_is_refused(new_formats, tmp_path):
    (path := tmp_path / "a.stp").write_text("10")
    with pytest.raises(hc.InputError, match=r"or a barge \(.barge\) or .* a sketch \(.sketch\)"):
        hc.import_section(path)


def test_each_format_imports_its_library_only_to_read_a_file(tmp_path):
    hc.write(hc.example("box-girder"), tmp_path / "ship.toml")
    box_model().write(tmp_path / "hull.3docx")
    Drawing().box().save(tmp_path / "hull.dxf")
    script = """
import sys
import hullcollapse as hc
import hullcollapse.files.stations

hc.read("ship.toml")
assert not {"ezdxf", "lxml"} & set(sys.modules)
hc.import_section("hull.3docx")
assert "lxml" in sys.modules and "ezdxf" not in sys.modules
hc.import_section("hull.dxf", span=2000)
assert "ezdxf" in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
