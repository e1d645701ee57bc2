"""Build a barge in a real browser. Its results must equal those of the commands."""

import tomllib

import hullcollapse as hc
from tests.editor.page.driving import (
    click,
    drag,
    keys,
    saved,
    shown,
    start_empty,
)
from tools.browser import settled
from validation.cases import moments


def test_a_barge_can_be_built_with_the_mouse(edit, run, tmp_path):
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
    assert [
        result[direction]["ultimate_moment_kNm"] for direction in ("hogging", "sagging")
    ] == thicker
    printed = run("analyse barge.toml").out
    for text in page.locator("#ultimate-sagging, #properties td:nth-child(2)").all_inner_texts():
        assert text in printed


def test_a_barge_can_be_built_with_the_keyboard_alone(edit, tmp_path):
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
    written = saved(page, path)
    [shell] = written["panels"]
    assert shell["points"] == [[0, 0], [5500, 0, 300], [5500, 3000], [0, 2800]]
    assert shell["stiffeners"] == [
        {"profile": "FB 120x9", "side": "up", "first": 0, "spacing": 550, "count": 10},
        {"profile": "FB 90x9", "side": "inboard", "at_z": [1000, 2000]},
    ]
    assert written["compartments"] == [{"kind": "void", "at": [900, 900]}]
    assert shown(page) == list(moments(hc.read(path), damage="damage 1"))


def test_the_tutorials_barge_passes_and_fails_with_a_thinner_deck(edit, run, tmp_path):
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
    keys(page, *["<ArrowDown>"] * 12, "14000\n18000\n15000\n14000\n")
    assert saved(page, path)["ship"]["wave_sagging_kNm"] == 14_000
    assert page.inner_text("#verdict") == "Passes where checked" and page.is_hidden(
        "#warning-count"
    )
    assert not run("check barge.toml --require").err
    page.click("button[data-tool=select]")
    click(page, 2470, 2800)
    keys(page, "6\n")
    settled(page)
    assert page.inner_text("#verdict") == "Fails"
    keys(page, "<Control+z>")
    page.wait_for_selector("#verdict:text-is('Passes where checked')")
