"""Operate the editor's page as a user does, and read what it shows."""

import tomllib

from tools.browser import settled


def shown(page):
    """The hogging and sagging moments on the page, in kNm, once they are up to date."""
    settled(page)
    cards = (page.locator(f"#ultimate-{direction}") for direction in ("hogging", "sagging"))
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
    """Press each name in angle brackets as a key, and type any other text."""
    for text in pressed:
        if text.startswith("<") and text.endswith(">"):
            page.keyboard.press(text[1:-1])
        else:
            page.keyboard.type(text)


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
