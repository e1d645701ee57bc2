"""The benchmarks can make their variants of any section that has panels."""

import pytest

import hullcollapse as hc
from benchmarks.sections import side_by_side, with_a_plain_panel
from tests.helpers import box


@pytest.mark.parametrize("placed", [{"at_y": [-300, 300]}, {"at": [700, 1300]}])
def test_each_copy_keeps_its_stiffeners(placed):
    group = {"profile": "FB 100x10", "side": "down", **placed}
    deck = {"name": "deck", "points": [(-1000, 1000), (1000, 1000)], "stiffeners": [group]}
    shell = {"name": "shell", "points": [(-1000, 1000), (-1000, 0), (1000, 0), (1000, 1000)]}
    section = box().changed(panels=[panel | {"thickness": 10} for panel in (deck, shell)])
    # Hand-derived: each copy has 6 m of 10 mm plating, and two flat bars of 1000 mm².
    assert hc.analyse(side_by_side(section, 3)).section.area_m2 == pytest.approx(3 * 0.062)


def test_a_section_of_strakes_gets_a_thickness_for_the_editor_to_change():
    strakes = [{"width": 500, "thickness": 12}, {"thickness": 10}]
    panels = [panel.changed(thickness=None, strakes=strakes) for panel in box().panels]
    assert with_a_plain_panel(box().changed(panels=panels)).panels[0].thickness == 12
    assert with_a_plain_panel(box()) == box()
