"""Reshape a hull in a real browser. The expected positions follow from the geometry."""

import shutil

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from tests.editor.page.driving import cell, click, drag, keys, on_screen, saved, shown
from tools.browser import settled


def dimensions(page):
    settled(page)
    return [page.input_value(f"#{name}") for name in ("breadth", "depth")]


def hold(page, start, end):
    """Drag, and keep the button down."""
    page.mouse.move(*on_screen(page, *start))
    page.mouse.down()
    page.mouse.move(*on_screen(page, *end), steps=2)


def test_a_reshaped_tanker_has_the_commands_numbers(edit, copied, run):
    page = edit(path := copied("double-hull-tanker"))
    before = shown(page)
    hold(page, (-2000, 21800), (-2000, 22300))
    page.wait_for_selector("#strength[data-fresh=trial]")
    assert page.text_content("#aim text") == "up 500 mm · z 21,500 to 22,300"
    previewed = shown(page)
    page.mouse.up()
    assert shown(page) == previewed and previewed[1] > before[1]
    assert page.locator("#notices > div").count() == 1 and "Added" in page.inner_text("#notices")
    notices, drawing = (page.locator(part).bounding_box() for part in ("#notices", "#drawing"))
    assert notices["y"] > drawing["y"] + drawing["height"]

    click(page, 21000, 13050)
    assert page.inner_text("#move-label") == "Move outboard by"
    keys(page, "m", "0.5 m", "<Enter>")
    assert dimensions(page) == ["43000", "21500"]
    page.click("#depth")
    keys(page, "23", "<Enter>")
    page.wait_for_selector("#notices .refusal")
    keys(page, " m", "<Enter>")
    assert dimensions(page) == ["43000", "23000"] and not page.locator(".refusal").count()

    bottom, side, deck, inner_bottom, inner_side, *_ = saved(page, path)["panels"]
    assert bottom["points"][1] == [21500, 0, 1800] and inner_bottom["points"][0] == [0, 2300]
    assert side["points"][-1] == deck["points"][-1] == [21500, 23000]
    assert inner_side["points"][-1][0] == 18800 and not page.locator("#free-edges *").count()
    result = run("analyse ship.toml --json").json
    assert shown(page) == [result[way]["ultimate_moment_kNm"] for way in ("hogging", "sagging")]
    keys(page, *["<Control+z>"] * 3)
    assert shown(page) == before and page.is_disabled("#undo")


def test_a_distance_can_be_typed_during_a_drag_after_it_or_without_a_mouse(edit, copied):
    page = edit(path := copied("box-girder"))
    # On the starboard side, and inboard.
    hold(page, (-1800, 1000), (-1650, 1000))
    keys(page, "100", "<Enter>")
    page.mouse.up()
    assert dimensions(page) == ["3400", "2400"]
    drag(page, (900, 2400), (900, 2250))
    keys(page, "0.2 m", "<Enter>")
    page.wait_for_selector("#canvas:focus")
    assert dimensions(page) == ["3400", "2200"]
    hold(page, (900, 2200), (900, 1900))
    keys(page, "<Escape>")
    page.mouse.up()
    keys(page, "<Control+z>")
    assert dimensions(page) == ["3400", "2400"]

    keys(page, "900, 2400", "<Enter>", "m", "-300", "<Enter>")
    page.wait_for_selector("#canvas:focus")
    keys(page, "<Tab>", "4 m", "<Enter>")
    assert dimensions(page) == ["4000", "2100"]
    hold(page, (2000, 2100), (2000, 2200))
    assert page.input_value("#distance") == "0, 100"
    keys(page, "55", "<Enter>")
    page.mouse.up()
    page.wait_for_selector("#canvas:focus")
    assert [2000, 2155] in saved(page, path)["panels"][2]["points"]


def side_longitudinals(path):
    """The heights of the stiffeners on the port side shell of the drawn double hull."""
    stiffeners = Structure(hc.read(path)).geometry.stiffeners
    return {
        round(s.root.imag) for s in stiffeners if s.panel.name == "shell" and s.root.real > 14e3
    }


def test_a_double_hull_keeps_its_joints_and_its_longitudinals(edit, data, tmp_path):
    path = shutil.copyfile(data / "faults" / "drawn-double-hull.toml", tmp_path / "ship.toml")
    page, heights = edit(path), side_longitudinals(path)
    before = shown(page)
    drag(page, (7000, 16000), (7000, 16500))
    drag(page, (15000, 8000), (15500, 8000))
    ends = {panel["name"]: panel["points"][-1] for panel in saved(page, path)["panels"]}
    assert ends["shell"] == ends["deck"] == [15500, 16500] and ends["inner side"] == [13000, 16500]
    assert (ends["stringer"], ends["upper stringer"]) == ([15500, 5000], [15500, 10600])
    assert heights <= side_longitudinals(path) and shown(page)[1] > before[1]
    assert not page.locator("#free-edges *").count()

    # The deck's edge, typed in the shell's last row.
    page.click("#tab-points")
    cell(page, 2, 2).click()
    keys(page, "16800", "<Enter>")
    ends = {panel["name"]: panel["points"][-1] for panel in saved(page, path)["panels"]}
    # The deck now rises by 300 over 15,500, so by 251.6 at the inner side.
    assert ends["deck"] == [15500, 16800] and ends["inner side"] == [13000, 16751.6]

    page.keyboard.down("Alt")
    drag(page, (15500, 10600), (15000, 10600))
    page.keyboard.up("Alt")
    marks = page.locator("#free-edges title").all_text_contents()
    assert marks == ["upper stringer ends free, 500 mm from shell"] * 2


def test_new_starts_from_an_example_with_the_users_dimensions(edit, run, tmp_path):
    page = edit(path := tmp_path / "ship.toml")
    page.select_option("#example", "box-girder")
    assert page.is_disabled("#length_m") and page.input_value("#breadth_m") == "3.6"
    page.select_option("#example", "bulk-carrier")
    for key, text in (("length_m", "180"), ("breadth_m", "3"), ("depth_m", "15,5")):
        page.fill(f"#{key}", text)
    page.click("#example-form button")
    page.wait_for_selector("#new-error >> text=a breadth of 3,000 mm is out of range")
    page.fill("#breadth_m", "30")
    page.click("#example-form button")
    page.wait_for_selector("#notices >> text=loads do not apply to this hull")
    assert dimensions(page) == ["30000", "15500"]
    saved(page, path)
    run("example bulk-carrier --length 180 --breadth 30 --depth 15.5 -o command.toml")
    assert hc.read(path) == hc.read(tmp_path / "command.toml")
