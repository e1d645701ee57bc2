"""The tables, and the results that follow them, in a real browser."""

from tests.editor.page.driving import (
    cell,
    keys,
    paste,
    saved,
    shown,
)
from tools.browser import settled


def test_the_strength_follows_the_typing_and_escape_cancels_it(edit, copied):
    page = edit(copied("box-girder"))
    before = shown(page)
    cell(page, 2, 1).click()
    keys(page, "20")
    page.wait_for_selector("#strength[data-fresh=trial]")
    assert shown(page)[1] > before[1] and page.is_disabled("#undo")
    keys(page, "<Escape>")
    assert shown(page) == before
    keys(page, "20", "<Control+z>", "<ArrowDown>")
    assert shown(page) == before and page.is_disabled("#undo")


def test_an_error_is_marked_at_its_cell_and_the_last_result_is_marked_old(edit, copied):
    page = edit(copied("double-hull-tanker"))
    before = shown(page)
    cell(page, 2, 1).click()
    keys(page, "-4", "<Enter>")
    assert shown(page) == before
    assert page.locator("#strength .tag, #checking .tag").all_inner_texts() == ["old", "old"]
    assert "greater than" in cell(page, 2, 1).locator(".error").get_attribute("title")
    assert page.locator("#canvas .badge.error").count() == 1
    page.set_viewport_size({"width": 1366, "height": 560})
    assert page.locator("#errors").bounding_box()["height"] > 20
    page.click("#tab-ship")
    page.click("#errors button")
    keys(page, "12", "<Enter>")
    assert shown(page)[1] < before[1] and page.inner_text("#verdict") == "Fails"
    assert page.locator("#kinds tr.fail").first.inner_text().endswith("FAILS")
    page.click("#permissible-details summary")
    assert page.inner_text("#permissible tr").startswith("sea, hogging")
    assert not page.locator("#errors li, .badge.error").count()


def test_a_check_that_is_still_running_is_marked_as_updating(edit, copied):
    page, held = edit(copied("double-hull-tanker")), []
    page.route("**/api/check", lambda route: held.append(route))
    governing = page.inner_text("#governing")
    cell(page, 2, 1).click()
    with page.expect_request("**/api/check"):
        keys(page, "24", "<Enter>")
    assert page.get_attribute("#strength", "data-fresh") == "current"
    assert page.inner_text("#checking .tag") == "updating…"
    while not held:
        page.wait_for_timeout(20)
    held[0].continue_()
    settled(page)
    assert page.inner_text("#governing") != governing


def test_rows_can_be_copied_to_and_from_a_spreadsheet(edit, copied):
    page = edit(path := copied("box-girder"))
    page.click("#tab-points")
    cell(page, 6, 0).click()
    paste(page, "girder\t900\t0\r\ngirder\t900\t2400\r\n")
    page.click("#tab-panels")
    cell(page, 0, 1).click()
    cell(page, 3, 1).click(modifiers=["Shift"])
    paste(page, "1,1 cm")
    cell(page, 2, 0).click()
    keys(page, "=deck", "<ArrowRight>", "<ArrowLeft>")
    keys(page, "<Shift+ArrowDown>", "<Shift+ArrowRight>", "<Control+c>")
    assert page.evaluate("navigator.clipboard.readText()") == "'=deck\t11\ngirder\t11"
    keys(page, "<Control+v>")
    panels = saved(page, path)["panels"]
    assert [panel["thickness"] for panel in panels] == [11] * 4 and panels[2]["name"] == "=deck"


def test_quick_typing_follows_a_row_that_moves(edit, copied):
    page = edit(path := copied("box-girder"))
    page.click("#tab-stiffeners")
    cell(page, 3, 0).click()
    for panel, side, at in (("bottom", "up", "300"), ("side", "inboard", "900")):
        keys(page, panel, "<Tab>", "FB 80x8", "<Tab>", side, *["<Tab>"] * 4, at, "<Enter>")
    bottom, side, deck = (panel["stiffeners"] for panel in saved(page, path)["panels"])
    assert bottom[1:] == [{"profile": "FB 80x8", "side": "up", "at": [300]}] and len(deck) == 1
    assert side[1:] == [{"profile": "FB 80x8", "side": "inboard", "at": [900]}]


def test_load_cases_are_pasted_corrected_and_saved(edit, copied):
    page = edit(path := copied("box-girder"))
    page.click("#tab-load_cases")
    paste(page, "LC\tBM [MNm]\tSF [kN]\nBallast\t2.5\tlots\nLoaded\t-3\t200\n")
    assert page.get_attribute("#tab-load_cases", "data-level") == "error"
    cell(page, 0, 3).click()
    keys(page, "-0.1 MN", "<Enter>")
    assert saved(page, path)["load_cases"] == [
        {"name": "Ballast", "moment_kNm": 2500, "shear_kN": -100},
        {"name": "Loaded", "moment_kNm": -3000, "shear_kN": 200},
    ]
