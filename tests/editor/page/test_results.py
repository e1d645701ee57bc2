"""The results on the page. The expected values are those of `check` and `verify`."""

import pytest

import hullcollapse as hc
from tests.editor.page.driving import cell, keys, on_screen, shown
from tools.browser import settled
from validation.cases import moments


@pytest.fixture
def overloaded():
    """The box, with a load case in which its deck is overstressed."""
    ship = {
        "wave_hogging_kNm": 4000,
        "wave_sagging_kNm": 4000,
        "permissible_bending_stress_MPa": 100,
    }
    cases = [{"name": "Light", "moment_kNm": 1000}, {"name": "Laden", "moment_kNm": -10_000}]
    damage = hc.Damage(name="bilge", box=((1000, -100), (2000, 900)))
    return hc.example("box-girder").changed(ship=ship, load_cases=cases, damage=[damage])


def highest(section, load_case):
    checks = hc.check(section).checks
    return max(c.utilisation for c in checks if c.member and c.load_case == load_case)


def test_a_failing_check_leads_to_its_strake_and_its_colours(edit, overloaded, tmp_path):
    hc.write(overloaded, path := tmp_path / "box.toml")
    page = edit(path)
    page.locator("#kinds tr.fail button", has_text="bending stress").press("Enter")
    settled(page)
    assert page.input_value("#colouring") == "bending-stress"
    value = highest(overloaded, "Laden")
    assert f"highest: {value:.3f}" in page.inner_text("#bands")
    page.mouse.move(*on_screen(page, 900, 2400))
    assert page.inner_text("#member-value").splitlines() == [
        f"Utilisation {value:.3f}: {100 * value:.1f} of 100.0 MPa",
        "deck",
        "Laden, sagging, bending stress",
    ]
    # The deck's thickness is ready to be typed over. An error leaves the colours, marked as old.
    keys(page, "-1", "<Enter>")
    settled(page)
    assert cell(page, 2, 1).inner_text() == "-1"
    assert page.inner_text("#utilisation-key .tag") == "old"
    assert page.get_attribute("#colours", "data-fresh") == "old"
    page.click("#undo")
    page.select_option("#coloured-case", "Light")
    settled(page)
    assert f"highest: {highest(overloaded, 'Light'):.3f}" in page.inner_text("#bands")
    assert page.inner_text("#verdict") == "Fails" and not page.locator("#kinds tr.fail").count()
    page.select_option("#colouring", "buckling")
    page.wait_for_selector("#utilisation-notes:has-text('check_buckling')")
    assert not page.locator("#colours path, #bands li").count()


def test_the_cases_that_are_shown_stay_shown_when_they_are_renamed(edit, overloaded, tmp_path):
    hc.write(overloaded, path := tmp_path / "box.toml")
    page = edit(path)
    page.select_option("#condition", "bilge")
    page.select_option("#load-case", "Light")
    for table, name in (("damage", "rock"), ("load_cases", "Empty")):
        page.click(f"#tab-{table}")
        cell(page, 0, 0).click()
        keys(page, name, "<Enter>")
        assert shown(page) == list(moments(overloaded, damage="bilge"))
    assert (page.input_value("#condition"), page.input_value("#load-case")) == ("rock", "Empty")
    for _ in range(2):
        page.click("#undo")
    assert shown(page) == list(moments(overloaded, damage="bilge"))
    assert (page.input_value("#condition"), page.input_value("#load-case")) == ("bilge", "Light")
    # The port bilge is lost, so the neutral axis rises to the right.
    axis = page.locator("#neutral-axis line")
    assert float(axis.get_attribute("y2")) < float(axis.get_attribute("y1")) - 20


def test_the_finite_strips_are_overlaid_until_an_edit_puts_them_out_of_date(edit, copied):
    page = edit(copied("box-girder"))
    verified = hc.verify(hc.example("box-girder"), solver="finite-strip")
    page.click("#run-strips")
    page.click("#end-strips:text-is('Cancel')")
    page.click("#run-strips")
    page.wait_for_selector("#strips-progress:visible")
    page.reload()
    page.wait_for_selector("#strips-result:visible")
    sagging = float(page.get_attribute("#strips-sagging", "data-knm"))
    assert sagging == verified.sagging.ultimate_moment_kNm
    assert f"{verified.hogging.ratio:.3f} in hogging" in page.inner_text("#strips-ratios")
    assert page.locator("#strip-curves polyline").count() == 2
    assert page.get_attribute("#collapsed", "d") and "in sagging" in page.inner_text("#shape-key")

    def freshness():
        settled(page)
        parts = ("#strips", "#strip-curves", "#collapsed", "#strips-sagging")
        return {page.get_attribute(part, "data-fresh") for part in parts}

    assert freshness() == {"current"}
    cell(page, 2, 1).click()
    keys(page, "14", "<Enter>")
    assert freshness() == {"old"} and page.inner_text("#strips .tag") == "out of date"
    page.click("#undo")
    page.wait_for_selector("#strips[data-fresh=current]")
    page.select_option("#condition", index=1)
    assert freshness() == {"old"}
    page.wait_for_selector("#strips-state:has-text('of the intact section')")
