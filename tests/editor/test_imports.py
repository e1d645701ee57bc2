"""An import's lines without scantlings are finished in the editor."""

import ezdxf
import pytest

import hullcollapse as hc
from hullcollapse.editor.document.start import from_cad
from hullcollapse.editor.server.requests import import_options
from tests.helpers import bars, plate, refused, section
from validation.cases import moments

OPTIONS = import_options({"span": "2000", "material": "315", "layers": " "})
SHELL, DECK = [(0, 0), (3000, 0), (3000, 2000)], [(0, 2000), (3000, 2000)]
WEBS = [[(y, 1995), (y, 1850)] for y in (1000, 2000)]
TYPED = section(
    plate("shell", *SHELL),
    plate("deck", *DECK, thickness=12, stiffeners=bars(1000, 2000, side="down")),
    symmetric=True,
)


@pytest.fixture
def imported(user, tmp_path):
    def make(**layers):
        document = ezdxf.new(units=4)
        for layer, lines in layers.items():
            for line in lines:
                document.modelspace().add_lwpolyline(line, dxfattribs={"layer": layer})
        document.saveas(path := tmp_path / "plan.dxf")
        session = user(None)
        session.state = session.editor.begin(from_cad(path, OPTIONS))
        return session

    return make


def mirror(lines):
    return [[(-y, z) for y, z in line] for line in lines]


@pytest.mark.parametrize("whole", [False, True])
def test_lines_become_plating_and_stiffeners(imported, user, whole):
    rest = [[(-3000, 2000), (3000, 2000)], *WEBS, *mirror(WEBS)] if whole else [DECK, *WEBS]
    session = imported(PL10=[SHELL, *mirror([SHELL] if whole else [])], rest=rest)
    assert any(
        "leaves out 3 imported lines" in message["text"] for message in session.messages("warning")
    )
    with refused("is not attached to any plating"):
        session.type("loose", 1, "profile", "FB 100x10")
    session.type("loose", 0, "thickness", "12")
    # The import log is restored too.
    session = user(None)
    session.paste("loose", 0, "profile", "FB 100x10", size=(2, 1))
    assert "loose lines" not in session.keys and len(session.keys["panels"][-1]["stiffeners"]) == 1
    session.save("a.toml")
    assert moments(hc.read("a.toml")) == pytest.approx(moments(TYPED), rel=1e-6)
    assert session.editor.document.stored.path.read_text().startswith("# Imported from 'plan.dxf'")


def test_a_drawing_without_any_scantlings_can_be_finished(imported):
    session = imported(lines=[SHELL, DECK, *WEBS])
    assert session.keys["symmetric"] and session.outcome()["empty"]
    assert any("read as half" in message["text"] for message in session.messages("warning"))
    session.paste("loose", 0, "thickness", "10\t\n12\t\n10\t\n\tFB 100x10\n\tFB 100x10")
    assert session.moments() == pytest.approx(moments(TYPED), rel=1e-6)


def test_saving_reports_unfinished_lines_and_keeps_them(imported, user):
    session = imported(PL10=[SHELL], rest=[DECK])
    assert (
        "does not include 1 imported line without scantlings"
        in session.save("a.toml")["notices"][0]
    )
    assert session.editor.document.stored.path.read_text().startswith("# Left out: 1 imported line")
    again = user(path := session.editor.document.stored.path)
    again.type("loose", 0, "thickness", "12")
    again.save()
    assert path.read_text().startswith("# Imported") and not list(path.parent.glob(".*.unsaved"))


def test_the_report_warns_of_lines_that_are_not_finished(imported, tmp_path):
    session = imported(PL10=[SHELL], rest=[DECK])
    session.editor.write_report(session.revision, "a.html", False)
    assert "leaves out 1 imported line without" in (tmp_path / "a.html").read_text("utf-8")


@pytest.mark.parametrize("line", [[(1000, 0), (1000, 2000)], [(-3000, 900), (1000, 900)]])
def test_a_line_on_one_side_is_not_mirrored(imported, line):
    session = imported(PL10=[SHELL, DECK, *mirror([SHELL, DECK])], rest=[line])
    assert (
        "has no mirror image" in session.state["notices"][0]
        and "are identical" not in session.state["notices"][0]
    )
    session.type("loose", 0, "thickness", "12")
    session.save("a.toml")
    # Expected: a box of 6 × 2 m in 10 mm plate, and the line once.
    area = 0.16 + 12e-6 * abs(complex(*line[1]) - complex(*line[0]))
    assert hc.analyse(hc.read("a.toml")).section.area_m2 == pytest.approx(area)


def test_one_field_gives_every_use_of_a_block_its_profile(user, tmp_path):
    document = ezdxf.new(units=4)
    document.blocks.new("FB100-BA-3").add_line((0, 0), (0, -100))
    for layer, line in (("PL 10", SHELL), ("PL 12", DECK)):
        document.modelspace().add_lwpolyline(line, dxfattribs={"layer": layer})
    for y in (1000, 2000):
        document.modelspace().add_blockref("FB100-BA-3", (y, 2000))
    document.saveas(path := tmp_path / "plan.dxf")
    options = import_options({"span": "2000", "material": "315", "blocks": "FB100*=FB 100x10;"})
    editing = user(None)
    editing.editor.begin(from_cad(path, options))
    assert editing.moments() == pytest.approx(moments(TYPED), rel=1e-6)


def test_the_fields_of_the_import_dialog_become_import_options():
    options = import_options(
        {"span": "3200; deck=1600", "origin": "5, 6", "half": "true", "at": ""}
    )
    assert (options.span, options.spans, options.origin, options.half) == (
        3200,
        {"deck": 1600},
        (5, 6),
        True,
    )
