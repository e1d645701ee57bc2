"""Build, paste and save a section in Firefox. The other tests of the page use Chromium.

Playwright drives only its own build of Firefox reliably, so this uses Mozilla's Marionette.
"""

import shutil
import tomllib

import pytest
from marionette_driver import By, Wait
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette

from tools.browser import SETTLED, served

PREFERENCES = {
    # Marionette turns off Firefox's updates and telemetry. Without host names, the rest stops too.
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    # This lets a script put text on the clipboard, as a spreadsheet would.
    "dom.events.testing.asyncClipboard": True,
}


class Page:
    """The editor's page in Firefox, operated with the mouse and the keyboard."""

    def __init__(self, firefox):
        self.firefox = firefox

    def find(self, selector):
        """Wait for an element, and return it."""
        return Wait(self.firefox, timeout=180, interval=0.02).until(
            lambda firefox: firefox.find_elements(By.CSS_SELECTOR, selector), message=selector
        )[0]

    def type(self, text):
        self.firefox.actions.sequence("key", "keyboard").send_keys(text).perform()

    def control(self, key):
        mac = self.firefox.session_capabilities["platformName"] == "mac"
        held = Keys.META if mac else Keys.CONTROL
        keyboard = self.firefox.actions.sequence("key", "keyboard")
        keyboard.key_down(held).send_keys(key).key_up(held).perform()

    def click_at(self, y, z):
        """Click a point of the section, given in mm."""
        on_screen = self.firefox.execute_script(
            """const world = document.getElementById("world");
            const at = new DOMPoint(...arguments).matrixTransform(world.getScreenCTM());
            return [Math.round(at.x), Math.round(at.y)];""",
            [y, z],
        )
        mouse = self.firefox.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        mouse.pointer_move(*on_screen).click().perform()

    def paste(self, text):
        self.firefox.execute_script("return navigator.clipboard.writeText(arguments[0])", [text])
        self.control("v")

    def moments(self):
        """Return the hogging and sagging moments in kNm, once they are up to date."""
        self.find(SETTLED)
        cards = (self.find(f"#ultimate-{direction}") for direction in ("hogging", "sagging"))
        return [float(card.get_attribute("data-knm")) for card in cards]


@pytest.fixture
def page(tmp_path_factory):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if not program:
        pytest.skip("Firefox is not installed")
    folder = str(tmp_path_factory.mktemp("firefox"))
    firefox = Marionette(
        app="fxdesktop", bin=program, port=0, headless=True, prefs=PREFERENCES,
        workspace=folder, gecko_log=folder,
    )  # fmt: skip
    try:
        firefox.start_session()
        firefox.set_window_rect(width=1366, height=768)
        yield Page(firefox)
    finally:
        firefox.cleanup()


def test_a_barge_can_be_drawn_pasted_and_saved_in_firefox(page, run, tmp_path):
    with served(path := tmp_path / "barge.toml") as server:
        page.firefox.navigate(server.guard.address)
        page.find("body.ready dialog[open]")
        page.type(f"Barge{Keys.TAB}1500{Keys.TAB}A{Keys.ENTER}")
        page.find("#canvas:focus")

        page.find("button[data-tool=panel]").click()
        page.type(f"shell{Keys.TAB}9{Keys.ENTER}")
        for corner in ("0, 0", "5500, 0", "5500, 2800", ""):
            page.type(corner + Keys.ENTER)
        page.find(SETTLED)
        # The deck is drawn with the mouse. Its ends snap to the shell and to the centreline.
        page.find("button[data-tool=panel]").click()
        page.type(f"deck{Keys.TAB}10")
        for corner in ((5520, 2790), (-15, 2815), (-15, 2815)):
            page.click_at(*corner)
        page.find(SETTLED)
        page.find("button[data-tool=stiffeners]").click()
        page.type(f"HP 120x7{Keys.TAB}550")
        page.click_at(2000, 200)
        drawn = page.moments()

        page.find("#tab-panels").click()
        page.paste("Name\tThickness\r\nshell\t1,1 cm\r\ndeck\t12\r\n")
        pasted = page.moments()
        assert pasted[0] > drawn[0] and pasted[1] > drawn[1]

        page.control("s")
        page.find("#unsaved:not(.changed)")
        assert page.moments() == pasted

    # The expected keys are those that were drawn and pasted. The moments are the command's.
    shell, deck = tomllib.loads(path.read_text())["panels"]
    assert shell["points"] == [[0, 0], [5500, 0], [5500, 2800]]
    assert deck["points"] == [[5500, 2800], [0, 2800]]
    assert (shell["thickness"], deck["thickness"]) == (11, 12)
    assert [(row["profile"], row["spacing"]) for row in shell["stiffeners"]] == [("HP 120x7", 550)]
    result = run("analyse barge.toml --json").json
    assert [result[name]["ultimate_moment_kNm"] for name in ("hogging", "sagging")] == pasted
