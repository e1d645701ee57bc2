"""The editor in a real browser, worked by mouse and keyboard. Its numbers must be the commands'."""

import tomllib
from contextlib import ExitStack

import ezdxf
import pytest

import hullcollapse as hc
from tests.helpers import TOML
from tools.browser import served, settled
from validation.cases import moments

NAME = '<img src=x onerror="document.title=1">'


@pytest.fixture
def edit(browser, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    context, faults = browser.new_context(viewport={"width": 1366, "height": 768}), []
    context.set_default_timeout(60_000)
    context.grant_permissions(["clipboard-read", "clipboard-write"])
    with ExitStack() as stack:

        def start(path):
            server, page = stack.enter_context(served(path)), context.new_page()
            address = server.guard.address
            page.on("pageerror", lambda error: faults.append(error))
            page.on(
                "console", lambda one: "to load resource" in one.text or faults.append(one.text)
            )
            page.on("request", lambda one: one.url.startswith(address) or faults.append(one.url))
            page.goto(address)
            settled(page)
            page.server = server
            return page

        yield start
        context.close()
    assert not faults


def shown(page):
    settled(page)
    cards = (page.locator(f"#ultimate-{way}") for way in ("hogging", "sagging"))
    return [float(card.get_attribute("data-knm")) for card in cards]


def on_screen(page, y, z):
    return page.evaluate(
        """([y, z]) => {
          const world = document.getElementById("world");
          const at = new DOMPoint(y, z).matrixTransform(world.getScreenCTM());
          return [at.x, at.y];
        }""",
        [y, z],
    )


def click(page, y, z):
    page.mouse.click(*on_screen(page, y, z))


def drag(page, start, end):
    page.mouse.move(*on_screen(page, *start))
    page.mouse.down()
    page.mouse.move(*on_screen(page, *end), steps=4)
    page.mouse.up()
    settled(page)


def cell(page, row, column):
    rows = page.locator("#grid .tabulator:visible .tabulator-row")
    return rows.nth(row).locator(f'[tabulator-field="c{column}"]')


def keys(page, *pressed):
    """A name in angle brackets is a key, and the rest is typed."""
    for one in pressed:
        page.keyboard.press(one[1:-1]) if one[0] + one[-1] == "<>" else page.keyboard.type(one)


def saved(page, path):
    page.keyboard.press("Control+s")
    page.wait_for_selector("#unsaved:text-is('saved')")
    settled(page)
    return tomllib.loads(path.read_text())


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+v")
    settled(page)


def start_empty(page):
    keys(page, "Barge", "<Tab>", "1500", "<Tab>", "A", "<Enter>")
    page.wait_for_selector("#empty:visible")
    page.wait_for_selector("#canvas:focus")


def test_a_barge_from_nothing_by_mouse(edit, run, tmp_path):
    page = edit(None)
    start_empty(page)
    for name, thickness, corners in (
        ("shell", "9", [(8, -6), (5505, 9), (5490, 2810)]),
        ("deck", "10", [(5520, 2790), (-15, 2815)]),
    ):
        page.click("button[data-tool=panel]")
        keys(page, name, "<Tab>", thickness)
        for corner in (*corners, corners[-1]):
            click(page, *corner)
        settled(page)
    bare = shown(page)
    page.click("button[data-tool=stiffeners]")
    keys(page, "HP 120x7", "<Tab>", "550")
    for beside in ((2000, 200), (5300, 1400), (-2000, 2600)):
        click(page, *beside)
    page.click("button[data-tool=compartment]")
    page.select_option("#space-kind", "void")
    click(page, 2000, 1400)
    stiffened = shown(page)
    assert stiffened[0] > bare[0] and stiffened[1] > bare[1]

    page.click("button[data-tool=select]")
    click(page, 2470, 2800)
    keys(page, "12", "<Enter>")
    thicker = shown(page)
    drag(page, (-5500, 2800), (-5500, 3200))
    assert shown(page)[1] > thicker[1] > stiffened[1]
    keys(page, "<Control+z>", "<Control+z>")
    assert shown(page) == stiffened
    page.click("#redo")
    assert shown(page) == thicker

    page.click("#save")
    page.wait_for_selector("dialog[open] input")
    keys(page, "barge", "<Enter>")
    page.wait_for_selector("#change-sagging:text-is('as saved')")
    shell, deck = tomllib.loads((tmp_path / "barge.toml").read_text())["panels"]
    assert shell["points"] == [[0, 0], [5500, 0], [5500, 2800]] and deck["thickness"] == 12
    assert deck["points"] == [[5500, 2800], [0, 2800]]
    assert [group["side"] for group in shell["stiffeners"]] == ["up", "inboard"]
    result = run("analyse barge.toml --json").json
    assert [result[way]["ultimate_moment_kNm"] for way in ("hogging", "sagging")] == thicker
    printed = run("analyse barge.toml").out
    for text in page.locator("#ultimate-sagging, #properties td:nth-child(2)").all_inner_texts():
        assert text in printed


def test_a_barge_from_nothing_by_keyboard_alone(edit, tmp_path):
    page = edit(path := tmp_path / "barge.toml")
    start_empty(page)
    keys(page, "p", "shell", "<Tab>", "9", "<Enter>")
    for point in ("0, 0", "5500, 0, 300", "5500, 2800", "0, 2800"):
        keys(page, point, "<Enter>")
    keys(
        page,
        "<Enter>",
        "<Escape>",
        "s",
        "FB 120x9",
        "<Tab>",
        "550",
        "<Enter>",
        "900, 50",
        "<Enter>",
    )
    keys(page, "<Escape>", "c", "void", "<Enter>", "900, 900", "<Enter>")
    keys(page, "<Escape>", "d", "5000, -100", "<Enter>", "6000, 700", "<Enter>", "<Escape>")
    page.wait_for_selector("#about-hogging:has-text('of intact')")
    # Pick the deck's corner up, and put it down higher.
    keys(page, "v", "5500, 2800", "<Enter>", "5500, 3000", "<Enter>")
    settled(page)
    keys(page, "<F6>", "<Alt+PageDown>", "<Alt+PageDown>", "<Control+ArrowDown>", "<Home>")
    keys(
        page, "shell", "<Tab>", "FB 90x9", "<Tab>", "inb", "<ArrowDown>", "<Tab>", "<Tab>", "<Tab>"
    )
    keys(page, *["<Tab>"] * 3, "1000; 2000", "<Enter>")
    own = saved(page, path)
    [shell] = own["panels"]
    assert shell["points"] == [[0, 0], [5500, 0, 300], [5500, 3000], [0, 2800]]
    assert shell["stiffeners"] == [
        {"profile": "FB 120x9", "side": "up", "first": 0, "spacing": 550, "count": 10},
        {"profile": "FB 90x9", "side": "inboard", "at_z": [1000, 2000]},
    ]
    assert own["compartments"] == [{"kind": "void", "at": [900, 900]}]
    assert shown(page) == list(moments(hc.read(path), damage="damage 1"))


def test_the_tutorials_barge(edit, run, tmp_path):
    page = edit(path := tmp_path / "barge.toml")
    start_empty(page)
    for name, thickness, points in (
        ("shell", "9", ["0, 0", "5500, 0, 300", "5500, 2800"]),
        ("deck", "10", ["0, 2800", "5500, 2800"]),
    ):
        page.click("button[data-tool=panel]")
        keys(page, name, "<Tab>", f"{thickness}\n", *(f"{point}\n" for point in points), "\n")
    page.click("button[data-tool=stiffeners]")
    keys(page, "HP 120x7", "<Tab>", "550")
    for beside in ((2000, 200), (5300, 1400), (2000, 2600)):
        before = sum(shown(page))
        click(page, *beside)
        assert sum(shown(page)) > before
    page.click("button[data-tool=compartment]")
    page.select_option("#space-kind", "void")
    click(page, 2000, 1400)
    settled(page)
    page.click("#tab-ship")
    keys(page, *["<ArrowDown>"] * 12, "14000\n22000\n15000\n16000\n")
    assert saved(page, path)["ship"]["wave_sagging_kNm"] == 16_000
    assert page.inner_text("#verdict") == "Passes" and page.is_hidden("#warning-count")
    assert not run("check barge.toml --require").err
    page.click("button[data-tool=select]")
    click(page, 2470, 2800)
    keys(page, "6\n")
    settled(page)
    assert page.inner_text("#verdict") == "Fails"
    keys(page, "<Control+z>")
    page.wait_for_selector("#verdict:text-is('Passes')")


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


def test_the_strength_follows_the_typing_and_escape_gives_it_up(edit, copied):
    page = edit(copied("box-girder"))
    before = shown(page)
    cell(page, 2, 1).click()
    keys(page, "20")
    page.wait_for_selector("#strength[data-fresh=trial]")
    assert shown(page)[1] > before[1] and page.is_disabled("#undo")
    keys(page, "<Escape>")
    assert shown(page) == before


def test_an_error_is_at_its_cell_and_the_last_result_stays_as_old(edit, copied):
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
    assert not page.locator("#errors li, .badge.error").count()


def test_a_check_that_lags_is_marked(edit, copied):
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


def test_rows_go_to_and_from_a_spreadsheet(edit, copied):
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


def test_quick_typing_keeps_to_a_row_that_moves(edit, copied):
    page = edit(path := copied("box-girder"))
    page.click("#tab-stiffeners")
    cell(page, 3, 0).click()
    for panel, side, at in (("bottom", "up", "300"), ("side", "inboard", "900")):
        keys(page, panel, "<Tab>", "FB 80x8", "<Tab>", side, *["<Tab>"] * 4, at, "<Enter>")
    bottom, side, deck = (panel["stiffeners"] for panel in saved(page, path)["panels"])
    assert bottom[1:] == [{"profile": "FB 80x8", "side": "up", "at": [300]}] and len(deck) == 1
    assert side[1:] == [{"profile": "FB 80x8", "side": "inboard", "at": [900]}]


def test_zoom_pan_colours_and_a_dragged_damage(edit, copied):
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
    other.route("**/api/pulse", lambda route: route.fulfill(json={"revision": 0}))
    other.goto(page.url)
    settled(other)
    cell(page, 0, 1).click()
    page.click("#delete-rows")
    settled(page)
    cell(other, 0, 1).click()
    keys(other, "30", "<Enter>")
    other.wait_for_selector("#notices :text('changed in another window')")
    assert [panel["thickness"] for panel in saved(other, path)["panels"]] == [9, 10]


def test_it_asks_when_the_file_has_changed_on_disk(edit, copied):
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
    page.wait_for_selector("#import-fault:has-text('no span is found')")
    page.fill("#import [name=span]", "2000")
    page.click("#import .primary")
    page.wait_for_selector("#tab-loose[aria-selected=true]")
    assert "was read in mm" in page.inner_text("#notices")
    page.click("#notices button")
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


def test_names_stay_text(edit, tmp_path):
    box = hc.example("box-girder")
    panels = [*box.panels, hc.Panel(name=NAME, points=[(500, 900), (900, 900)], thickness=9)]
    own = box.changed(
        name=NAME, panels=panels, material=NAME, materials={NAME: {"yield": 235}},
        damage=[box.damage[0].changed(name=NAME)],
    )  # fmt: skip
    hc.write(own, path := tmp_path / "a.toml")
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


def test_all_that_matters_is_in_view_on_a_small_laptop(edit, copied):
    page = edit(copied("bulk-carrier"))
    assert page.evaluate("[document.body.scrollWidth, document.body.scrollHeight]") == [1366, 768]
    for part in ("#ultimate-sagging", "#curves", "#governing", "#properties", "#help"):
        box = page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= 768 and box["x"] + box["width"] <= 1366
