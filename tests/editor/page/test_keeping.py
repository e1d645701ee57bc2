"""Reloads, restarts, other windows and files, in a real browser."""

import ezdxf

from tests.editor.page.driving import (
    cell,
    click,
    keys,
    saved,
    shown,
)
from tests.helpers import TOML
from tools.browser import settled


def test_work_survives_a_reload_and_a_restart(edit, copied):
    page = edit(path := copied("box-girder"))
    cell(page, 2, 1).click()
    keys(page, "14", "<Enter>")
    changed = shown(page)
    page.reload()
    assert shown(page) == changed and page.is_enabled("#undo")
    page.server.stop()
    page.wait_for_selector("#banner-gone")
    page = edit(path)
    assert shown(page) == changed and "restored" in page.inner_text("#notices")
    assert path.read_text() == TOML


def test_a_half_typed_cell_survives_a_reload(edit, copied):
    page = edit(copied("box-girder"))
    cell(page, 2, 1).click()
    keys(page, "14")
    page.reload()
    page.wait_for_selector("#unsaved:text-is('not saved')")
    settled(page)
    assert cell(page, 2, 1).inner_text() == "14"


def test_a_second_window_is_brought_up_to_date_and_overwrites_nothing(edit, copied):
    page = edit(path := copied("box-girder"))
    other = page.context.new_page()
    other.route("**/api/poll", lambda route: route.fulfill(json={"revision": 0}))
    other.goto(page.url)
    settled(other)
    cell(page, 0, 1).click()
    page.click("#delete-rows")
    settled(page)
    cell(other, 0, 1).click()
    keys(other, "30", "<Enter>")
    other.wait_for_selector("#notices :text('changed in another window')")
    assert [panel["thickness"] for panel in saved(other, path)["panels"]] == [9, 10]


def test_saving_asks_first_if_the_file_has_changed_on_disk(edit, copied):
    page = edit(path := copied("box-girder"))
    cell(page, 2, 1).click()
    keys(page, "14")
    path.write_text(TOML + "# theirs\n")
    page.wait_for_selector("#banner-disk")
    keys(page, "<Control+s>")
    page.click("dialog[open] >> text=Cancel")
    assert path.read_text().endswith("# theirs\n")
    page.click("#save")
    page.click("text=Overwrite it")
    page.wait_for_selector("#banner-disk", state="detached")
    assert path.read_text() == TOML.replace("thickness = 10", "thickness = 14")


def test_an_import_is_finished_and_reported(edit, tmp_path):
    document = ezdxf.new(units=4)
    space = document.modelspace()
    space.add_lwpolyline([(0, 0), (3000, 0), (3000, 2000)], dxfattribs={"layer": "PL 10 AH32"})
    for start, end in (((0, 2000), (3000, 2000)), ((0, 600), (2990, 600)), ((900, 0), (900, 600))):
        space.add_line(start, end)
    document.saveas(tmp_path / "plan.dxf")
    page = edit(None)
    page.click("text=Import from CAD…")
    page.set_input_files("#cad", tmp_path / "plan.dxf")
    page.click("#import .primary")
    page.wait_for_selector("#import-error:has-text('no span was found')")
    page.fill("#import [name=span]", "2000")
    page.click("#import .primary")
    page.wait_for_selector("#tab-loose[aria-selected=true]")
    assert "was read in mm" in page.inner_text("#notices")
    page.click("#notices [aria-label=Close]")
    open_top = shown(page)
    click(page, 1500, 2000)
    keys(page, "12\n11\n10\n")
    assert shown(page)[1] > open_top[1]
    page.click("#tab-panels")
    assert [cell(page, row, 1).inner_text() for row in (2, 3, 4)] == ["12", "11", "10"]
    page.click("#report")
    page.click("dialog[open] .primary")
    with page.context.expect_page() as opened:
        page.click("text=Open it")
    opened.value.wait_for_selector("body.ready")
    assert opened.value.inner_text("#ultimate-sagging") == page.inner_text("#ultimate-sagging")


def test_the_page_asks_before_replacing_unsaved_work(edit, copied, tmp_path):
    page = edit(copied("box-girder"))
    cell(page, 2, 1).click()
    keys(page, "14", "<Enter>")
    changed = shown(page)
    for answer in ("Cancel", "Keep a copy of it"):
        page.click("#new-button")
        page.click("#example-form button")
        page.click(f"dialog[aria-label*='unsaved work'] >> text={answer}")
        page.wait_for_selector("#new", state="hidden")
        assert (shown(page) == changed) == (answer == "Cancel")
    page.click("#banner-kept >> text=Open it")
    page.wait_for_selector("#banner-kept", state="detached")
    assert shown(page) == changed
    page.click("#undo")
    page.click("#banner-kept >> text=Discard it…")
    page.click("dialog[open] .primary")
    page.wait_for_selector("#banner-kept", state="detached")
    assert not list(tmp_path.glob(".*.unsaved"))
