"""The page, in a real browser. Its numbers must be those of the result."""

import re

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.report.page.report_page import _marked_elements
from hullcollapse.report.results.failures import STATES, element_history

NAME = "</script><b>"

# In kNm: the unit in which this hull's moments are shown.
GNM = 1e6


def number(text):
    return float(re.search(r"-?[\d,]+\.?\d*", text)[0].replace(",", ""))


@pytest.fixture(scope="module")
def hull():
    hull = hc.example("double-hull-tanker")
    panels = [panel.changed(name=NAME) if panel.name == "deck" else panel for panel in hull.panels]
    return hull.changed(name=NAME, panels=panels, damage=[hull.damage[0].changed(name=NAME)])


@pytest.fixture(scope="module")
def written(hull, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "ship.html"
    return path, hc.write_report(hull, path)


@pytest.fixture
def result(written):
    return written[1]


@pytest.fixture
def page(browser, written):
    page, errors, requests = browser.new_page(viewport={"width": 1366, "height": 768}), [], []
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", errors.append)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(written[0].as_uri())
    page.wait_for_selector("body.ready")
    yield page
    assert not errors and requests == [written[0].as_uri()]
    page.close()


def assert_shows(page, result, direction, step):
    bending = result.bendings[direction]
    assert number(page.inner_text("#now-step")) == step
    assert number(page.inner_text("#now-moment")) == pytest.approx(
        bending.moment_kNm[step] / GNM, rel=6e-5
    )
    assert number(page.inner_text("#now-curvature")) == pytest.approx(
        1e3 * bending.curvature_per_m[step], rel=6e-4
    )
    assert number(page.inner_text("#now-axis")) == pytest.approx(
        bending.neutral_axis_m[step], abs=6e-4
    )
    states = element_history(result, direction, np.array([step]))[2][0]
    drawn = page.eval_on_selector_all(
        "#members path", "all => all.map(path => path.className.baseVal)"
    )
    assert drawn == [STATES[state] for state in states]


def test_the_summary_fits_the_first_screen_and_the_numbers_match_the_result(page, result, hull):
    document = hc.to_dict(result)
    for direction in ("hogging", "sagging"):
        assert number(page.inner_text(f"#ultimate-{direction}")) == pytest.approx(
            document[direction]["ultimate_moment_kNm"] / GNM, rel=6e-5
        )
    assert page.inner_text(".card.hogging small") == "GNm"
    assert page.inner_text("#verdict") == "Passes where checked"
    assert page.inner_text("#qualifications") == (
        "Not checked: shear stress; buckling; the correction of shear at transverse bulkheads."
    )
    assert page.inner_text("#not-drawn") == "No member was checked for: shear stress; buckling."
    assert number(page.inner_text("#best-sagging")) == pytest.approx(
        document["best_estimate"]["sagging_kNm"] / GNM, rel=6e-5
    )
    assert "adaptable curves, gross scantlings" in page.inner_text(".card.hogging")
    assert "checked with csr curves, net50 scantlings" in page.inner_text("#summary")
    assert page.locator("#summary .warnings li").all_inner_texts() == document["warnings"]
    box = page.locator("#summary").bounding_box()
    assert box["y"] + box["height"] < 768
    shown = [
        number(text) for text in page.locator("#check-table td:nth-child(3)").all_inner_texts()
    ]
    assert shown == pytest.approx(
        [c["utilisation"] for c in hc.to_dict(hc.check(hull))["checks"]], abs=5e-4
    )
    shown = [
        number(text) for text in page.locator("#method-table td:nth-child(3)").all_inner_texts()
    ]
    assert shown == pytest.approx(
        [m.sagging_kNm / GNM for m in hc.compare(hull).methods[::2]], rel=6e-5
    )


def test_slider_keys_and_curve_move_through_the_steps(page, result):
    assert_shows(page, result, "sagging", result.sagging.peak_step)
    page.locator("#slider").fill("40")
    assert_shows(page, result, "sagging", 40)
    page.keyboard.press("ArrowRight")
    assert_shows(page, result, "sagging", 41)
    page.get_by_role("button", name="Hogging", exact=True).click()
    page.keyboard.press("ArrowLeft")
    assert_shows(page, result, "hogging", result.hogging.peak_step - 1)
    failures = zip(result.hogging.failure_step, result.hogging.failure_mode, strict=True)
    first = min(step for step, mode in failures if mode and "buckling" in mode)
    page.locator("#bending .mark").last.click(force=True)
    assert abs(number(page.inner_text("#now-step")) - first) <= 1
    page.get_by_role("button", name="First buckling").click()
    assert_shows(page, result, "hogging", first)


def ringed(page):
    """Return the index of the inspected element, and check that the ring is drawn on it."""
    index = int(number(page.inner_text("#element-name"))) - 1
    ring, element = (
        part.bounding_box()
        for part in (page.locator("#picked"), page.locator("#members path").nth(index))
    )
    for start, size in (("x", "width"), ("y", "height")):
        assert -2 <= ring[start] + ring[size] / 2 - element[start] <= element[size] + 2
    return index


def test_the_ring_moves_to_the_element_that_fails_first(page, result):
    def assert_first(direction, kind):
        """The expected element is any that the result gives as failing first in this way."""
        bending = result.bendings[direction]
        steps = {
            index: bending.failure_step[index]
            for index, mode in enumerate(bending.failure_mode)
            if mode and ("buckling" in mode) == (kind == "buckling")
        }
        assert steps.get(ringed(page)) == min(steps.values())

    assert_first("sagging", "buckling")
    for direction in ("hogging", "sagging"):
        page.click(f"[data-direction={direction}]")
        assert_first(direction, "buckling")
        for kind in ("yield", "buckling"):
            page.locator("#jumps button", has_text=f"First {kind}").click()
            assert_first(direction, kind)
    inspected = ringed(page)
    page.locator("#jumps button", has_text="Peak").click()
    assert ringed(page) == inspected


def test_of_the_elements_that_buckle_in_one_step_the_earliest_is_marked():
    box = hc.example("box-girder")
    bottom, side, deck = box.panels
    # With a camber of 4 mm, the deck's equal stiffeners buckle within one step.
    deck = deck.changed(points=[(1800, 2400), (0, 2404)])
    result = hc.analyse(box.changed(panels=[bottom, side, deck]), steps=10)
    steps, heights = result.sagging.failure_step, result.solution.elements.z
    element = _marked_elements(result, "sagging")["first buckling"]
    together = heights[steps == steps[element]]
    # By hand: the highest of equal stiffeners has the greatest strain.
    assert heights[element] == pytest.approx(together.max()) and together[0] < together.max() - 1


def test_play_runs_through_the_steps_until_it_is_stopped(page, result):
    # The test advances the page's clock itself, so nothing depends on the machine's speed.
    page.clock.install(time=0)
    page.clock.pause_at(3600)

    def step_after(milliseconds):
        page.clock.run_for(milliseconds)
        return number(page.inner_text("#now-step"))

    page.click("#play")
    assert step_after(0) == 0 and page.inner_text("#play") == "Pause"
    assert (paused := step_after(300)) > 0
    page.click("#play")
    assert step_after(300) == paused and page.inner_text("#play") == "Play"
    page.click("#play")
    assert (moved := step_after(300)) > paused
    page.keyboard.press("ArrowLeft")
    assert step_after(300) == moved - 1
    last = len(result.sagging.moment_kNm) - 1
    page.locator("#slider").fill(str(int(page.get_attribute("#slider", "max")) - 3))
    page.click("#play")
    step_after(1000)
    assert_shows(page, result, "sagging", last)
    assert page.inner_text("#play") == "Play"


def test_a_click_on_an_element_shows_its_properties_and_curve(page, result):
    table = hc.element_table(result)
    index = next(
        i for i, row in enumerate(table) if (row["panel"], row["kind"]) == (NAME, "stiffened")
    )
    path = page.locator("#members path").nth(index)
    path.scroll_into_view_if_needed()
    box = path.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    facts = dict(
        zip(*(page.locator(f"#facts {tag}").all_inner_texts() for tag in ("dt", "dd")), strict=True)
    )
    assert page.inner_text("#element-name") == f"Element {index + 1}"
    assert (facts["Panel"], facts["Formula"]) == (NAME, "kim-2017, in range")
    assert facts["Slenderness"] == f"β {table[index]['beta']:.2f}, λ {table[index]['lambda']:.2f}"
    stress = element_history(result, "sagging", np.array([result.sagging.peak_step]))[1][0, index]
    assert number(facts["At this step"]) == pytest.approx(315 * stress, abs=0.7)
    dot, before = (
        page.locator("#shortening .now"),
        float(page.locator("#shortening .now").get_attribute("cx")),
    )
    page.keyboard.press("ArrowRight")
    assert float(dot.get_attribute("cx")) > before


def test_elements_can_be_coloured_by_stress_and_sorted(page):
    page.get_by_role("button", name="Stress").click()
    assert (
        len(
            set(
                page.eval_on_selector_all(
                    "#members path", "all => all.map(path => path.style.stroke)"
                )
            )
        )
        > 20
    )
    page.click("#element-list summary")
    page.locator("#element-table th", has_text="z, mm").click()
    heights = [
        number(text) for text in page.locator("#element-table td:nth-child(5)").all_inner_texts()
    ]
    assert heights == sorted(heights) and heights[0] < heights[-1]


def test_a_name_is_never_read_as_html(page):
    assert page.inner_text("h1") == NAME and page.title().startswith(NAME)
    assert (
        page.locator("script").count() == 2
        and page.locator("h1 b, td b, figcaption > b").count() == 0
    )


def test_the_page_fits_a_phone_and_a_printed_sheet(page):
    page.set_viewport_size({"width": 375, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    page.set_viewport_size({"width": 680, "height": 900})
    page.emulate_media(media="print")
    assert page.pdf().startswith(b"%PDF") and page.locator(".calculation").first.is_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 680


def test_the_vlcc_page_is_under_3_mb(vlcc, tmp_path):
    hc.write_report(vlcc, tmp_path / "vlcc.html")
    assert (tmp_path / "vlcc.html").stat().st_size < 3e6
