"""The drawing, and the page around it, in a real browser."""

import pytest

import hullcollapse as hc
from tests.editor.page.driving import (
    cell,
    click,
    drag,
    keys,
    on_screen,
    saved,
    shown,
    start_empty,
)
from tools.browser import settled
from validation.cases import moments

NAME = '<img src=x onerror="document.title=1">'


def test_the_crosshair_draws_on_the_grid(edit, tmp_path):
    page = edit(path := tmp_path / "a.toml")
    start_empty(page)
    keys(
        page, "p", "<Escape>", "<Enter>", *["<Shift+ArrowRight>"] * 2, "<Enter>", "<Shift+ArrowUp>"
    )
    keys(page, "<Enter>", "<Enter>")
    start, (y, low), (same, z) = saved(page, path)["panels"][0]["points"]
    assert start == [0, 0] and low == 0 and y == same == 2 * z > 0


def test_the_drawing_and_the_tables_select_each_other(edit, copied):
    page = edit(copied("double-hull-tanker"))
    for place, table, text in (
        ((21000, 19900), "strakes", "19"),
        ((8200, 21350), "stiffeners", "T 340x13+130x18"),
    ):
        click(page, *place)
        page.wait_for_selector(f"#tab-{table}[aria-selected=true]")
        page.wait_for_selector(f".tabulator-range-only-cell-selected:has-text('{text}'):visible")
    page.click("#tab-panels")
    cell(page, 3, 0).click()
    assert page.get_attribute("#selected", "d") == "M0,2300L16400,2300M0,2300L-16400,2300"


def test_zooming_panning_colouring_and_dragging_a_damage_box_work(edit, copied):
    page = edit(path := copied("box-girder"))
    home = on_screen(page, 1800, 0)
    drag(page, (900, 1200), (500, 1200))
    page.mouse.wheel(0, 100)
    assert on_screen(page, 1800, 0)[0] < home[0] - 20
    page.click("#fit")
    assert on_screen(page, 1800, 0) == pytest.approx(home)
    page.select_option("#colouring", "kind")
    page.wait_for_selector("#legend li:text-is('hard corner')")
    page.click("button[data-tool=damage]")
    drag(page, (-2000, -100), (-1000, 500))
    page.wait_for_selector("#legend li:text-is('lost')")
    assert saved(page, path)["damage"][1]["box"] == [[-2000, -100], [-1000, 500]]
    assert shown(page) == list(moments(hc.read(path), damage="damage 1"))


def test_html_in_a_name_is_shown_as_text(edit, tmp_path):
    box = hc.example("box-girder")
    panels = [*box.panels, hc.Panel(name=NAME, points=[(500, 900), (900, 900)], thickness=9)]
    section = box.changed(
        name=NAME, panels=panels, material=NAME, materials={NAME: {"yield": 235}},
        damage=[box.damage[0].changed(name=NAME)],
    )  # fmt: skip
    hc.write(section, path := tmp_path / "a.toml")
    page = edit(path)
    page.select_option("#colouring", "grade")
    page.select_option("#condition", NAME)
    for table in ("section", "materials", "damage", "panels", "points"):
        page.click(f"#tab-{table}")
        page.get_by_text(NAME, exact=True).locator("visible=true").first.wait_for()
    keys(page, "<Enter>")
    settled(page)
    for part in ("#choices", "#legend", "#warnings"):
        assert NAME in page.text_content(part)
    assert not page.locator("img").count()


def test_the_main_results_are_in_view_on_a_small_laptop(edit, copied):
    page = edit(copied("bulk-carrier"))
    assert page.evaluate("[document.body.scrollWidth, document.body.scrollHeight]") == [1366, 768]
    checks = ("#governing", "#kinds", "#permissible-details")
    for part in ("#ultimate-sagging", "#curves", *checks, "#properties tr >> nth=1", "#help"):
        box = page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= 768 and box["x"] + box["width"] <= 1366


def test_a_panel_is_drawn_across_the_centreline_and_undone_corner_by_corner(edit, tmp_path):
    page = edit(path := tmp_path / "a.toml")
    start_empty(page)
    keys(page, "p", "deck", "<Tab>", "9", "<Enter>", "-5.5 m, 2.8 kg", "<Enter>")
    page.wait_for_selector("#notices .refusal")
    keys(page, "<Backspace>", "<Backspace>", "m", "<Enter>", "5.5 m, 2.8 m", "<Enter>", "<Enter>")
    page.wait_for_selector("#notices :text('cut at the centreline')")
    assert not page.locator(".refusal").count()
    click(page, -5500, 2800)
    # Typed straight onto the drawing, the minus sign must reach the field too.
    keys(page, "-5500, 0", "<Enter>")
    for corner in ((1000, 1000), (3000, 1000)):
        click(page, *corner)
    keys(page, "<Control+z>", "<Control+z>", "<Control+z>", "<Control+y>")
    for corner in ((5500, 0), (5500, 2800), (5500, 2800)):
        click(page, *corner)
    deck, shell = (panel["points"] for panel in saved(page, path)["panels"])
    assert deck == [[0, 2800], [5500, 2800]] and shell == [[0, 0], [5500, 0], [5500, 2800]]


def test_the_drawings_keys_still_work_after_a_click_on_a_member(edit, copied):
    page = edit(path := copied("box-girder"))
    click(page, 900, 2400)
    keys(page, "s")
    assert page.get_attribute("#drawing", "data-tool") == "stiffeners" and page.is_disabled("#undo")
    page.click("button[data-tool=select]")
    click(page, 600, 2300)
    keys(page, "FB 90x9", "<Enter>")
    settled(page)
    click(page, 1800, 1000)
    keys(page, "<Delete>")
    bottom, deck = saved(page, path)["panels"]
    assert (bottom["name"], deck["stiffeners"][0]["profile"]) == ("bottom", "FB 90x9")


def test_a_stray_click_or_a_level_drag_makes_no_damage_box(edit, copied):
    page = edit(path := copied("box-girder"))
    page.click("button[data-tool=damage]")
    drag(page, (-2000, 500), (-1000, 500))
    page.wait_for_selector(".refusal:has-text('a width and a height')")
    click(page, 1000, 1500)
    drag(page, (-2000, -100), (-1000, 500))
    page.wait_for_selector(".refusal", state="detached")
    assert [case["box"] for case in saved(page, path)["damage"][1:]] == [
        [[-2000, -100], [-1000, 500]]
    ]


def test_the_tabs_keep_to_one_line_and_every_table_can_be_reached(edit, copied):
    page = edit(copied("box-girder"))
    page.set_viewport_size({"width": 1100, "height": 768})
    page.select_option("#more-tables", "wastage")
    keys(page, "nonsense", "<Enter>")
    settled(page)
    tabs = [tab.bounding_box() for tab in page.locator("#tabs > :visible").all()]
    assert page.is_visible("#tab-wastage[aria-selected=true]")
    assert all(tab["y"] < tabs[0]["y"] + 10 for tab in tabs)
    assert tabs[-1]["x"] + tabs[-1]["width"] <= page.locator("#tabs").bounding_box()["width"]
    keys(page, "<Alt+PageDown>")
    assert page.is_visible("#tab-title_block") and "Wastage (error)" in page.inner_text(
        "#more-tables"
    )
