"""The drawing shows every scantling legibly. The expected values come from the section files."""

from itertools import combinations

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import hullcollapse as hc
from hullcollapse.report.plots.section_plot import A4
from tests.helpers import EXAMPLES, bars, box, stiffened_box


def drawn(subject, size=A4, **options):
    figure = Figure(size, layout="constrained")
    ax = hc.plot_section(subject, figure.subplots(), **options)
    FigureCanvasAgg(figure).draw()
    return ax.texts


def assert_legible(section):
    texts = drawn(section)
    words = " | ".join(text.get_text() for text in texts)
    assert "No room" not in words and min(text.get_fontsize() for text in texts) >= 7
    for panel in section.panels:
        assert panel.name in words
        for plate in panel.strakes or [panel]:
            assert f"{plate.thickness:g}" in words
            assert (
                str(plate.material or panel.material or section.material).removesuffix(".0")
                in words
            )
        assert all(group.profile.replace("x", "×") in words for group in panel.stiffeners)
    for first, second in combinations(texts, 2):
        assert not first.get_window_extent().padded(-1).overlaps(second.get_window_extent())


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_scantling_is_on_the_sheet_and_no_text_covers_another(name):
    assert_legible(hc.example(name))


def test_the_drawing_of_the_vlcc_is_complete_and_legible(vlcc):
    assert_legible(vlcc)


def test_a_row_is_counted_and_only_another_grade_is_marked():
    hull = box(deck={"stiffeners": bars(500, 1000, 1500, material="AH36"), "frame_spacing": 700})
    words = [text.get_text() for text in drawn(hull)]
    assert {"3 × FB 100×10 AH36", "10, frames 700"} <= set(words)
    assert words.count("side") == 1 and words[-1].endswith("315 MPa; span 2000.")


def test_a_row_across_the_centreline_is_counted_once():
    # The box's deck has a stiffener on the centreline, and two on each side.
    words = [text.get_text() for text in drawn(hc.example("box-girder"))]
    assert [text for text in words if "FB 140×12" in text] == ["5 × FB 140×12"]


def test_a_thickness_is_kept_apart_from_a_grade_that_begins_with_a_number():
    assert "10, 355 MPa" in [text.get_text() for text in drawn(box(deck={"material": 355}))]


def test_labels_that_find_no_room_are_counted_and_all_can_be_left_out():
    ship = hc.example("container-ship")
    assert "No room for" in drawn(ship, (6, 2.2))[-1].get_text()
    assert not drawn(ship, labels=False)


def test_the_report_has_the_drawing_with_names_as_text(tmp_path):
    hull = stiffened_box()
    hull = hull.changed(panels=[hull.panels[0].changed(name="<i>$a$"), *hull.panels[1:]])
    hc.write_report(hull, tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text("utf-8")
    assert '"bold">&lt;i&gt;$a$</tspan>' in page and "3 × T 150×8+60×10" in page
    assert r"<i>\$a\$" in [text.get_text() for text in drawn(hull)]
