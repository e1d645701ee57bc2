"""The checks in the report's page, in a real browser. Its numbers must be those of `check`."""

import pytest

import hullcollapse as hc

NAME = '"}</style><b>'

# The kinds of check of an intact ship, in the order in which they are shown.
KINDS = ("ultimate", "bending-stress", "shear-stress", "buckling", "modulus", "inertia")


@pytest.fixture(scope="module")
def hull():
    ship = hc.example("ro-ro")
    overloaded = hc.LoadCase(name=NAME, moment_kNm=1_400_000, shear_kN=1000)
    return ship.changed(
        load_cases=[*ship.load_cases, overloaded], title_block={"project": NAME, "frame": 96}
    )


@pytest.fixture(scope="module")
def assessment(hull):
    return hc.check(hull)


@pytest.fixture(scope="module")
def path(hull, tmp_path_factory):
    hc.write_report(hull, path := tmp_path_factory.mktemp("report") / "ship.html")
    return path


@pytest.fixture
def page(browser, path):
    page, errors = browser.new_page(viewport={"width": 1366, "height": 768}), []
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", errors.append)
    page.goto(path.as_uri())
    page.wait_for_selector("body.ready")
    yield page
    assert not errors
    page.close()


def column(page, table, number):
    return page.locator(f"#{table} tbody tr:visible td:nth-child({number})").all_inner_texts()


def test_the_title_block_keeps_blanks_and_a_name_stays_text(page):
    assert page.locator("#title-block dd").all_inner_texts() == [NAME, "96", "", "", "", ""]
    assert page.locator("#title-block dt").last.inner_text() == "Checked by"
    assert page.locator("dd b, td b, th b, figcaption p b").count() == 0
    footer = page.evaluate("[...document.styleSheets[0].cssRules].at(-1).cssText")
    assert '\\"}</style><b> · Ro-ro ship, 180 m · frame 96' in footer


def test_the_verdict_comes_first_with_the_governing_check_of_each_kind(page, assessment):
    assert page.locator(".card .figure").first.inner_text() == "Fails"
    worst = [
        max((c for c in assessment.checks if c.kind == kind), key=lambda c: c.utilisation)
        for kind in KINDS
    ]
    assert column(page, "governing-table", 3) == [c.member or "whole section" for c in worst]
    assert column(page, "governing-table", 6) == [
        f"{c.utilisation:.3f} {'passes' if c.passed else 'FAILS'}" for c in worst
    ]
    assert column(page, "governing-table", 4)[0].startswith("not UR S11")
    for check in worst:
        stripes = page.locator(f"#drawing-{check.kind} > svg .failing")
        assert bool(stripes.count()) != check.passed


def test_the_loads_and_their_limits_are_shown(page, hull, assessment):
    assert column(page, "load-case-table", 1) == [case.name for case in hull.load_cases]
    assert column(page, "load-case-table", 7) == ["passes"] * 4 + ["FAILS"]
    shown = float(column(page, "permissible-table", 3)[0].replace(",", ""))
    assert 0 <= assessment.permissible["sea"].hogging_kNm / 1000 - shown < 0.1


def test_the_checks_can_be_filtered_but_all_are_printed(page, assessment):
    step = page.inner_text("#now-step")
    page.fill("#check-filter", "fails")
    page.keyboard.press("ArrowLeft")
    assert page.inner_text("#now-step") == step
    assert column(page, "check-table", 1) == [c.name for c in assessment.checks if not c.passed]
    page.emulate_media(media="print")
    assert column(page, "check-table", 1) == [check.name for check in assessment.checks]
    clauses = dict(zip(column(page, "basis-table", 1), column(page, "basis-table", 2), strict=True))
    assert [clauses[number] for number in column(page, "check-table", 8)] == [
        check.clause for check in assessment.checks
    ]


def test_a_check_links_to_its_calculation(page, assessment):
    check = assessment.checks[0]
    page.locator("#check-table a").first.click()
    assert page.inner_text(":target th") == check.name
    assert page.locator(":target td:first-child").all_inner_texts() == [
        step.symbol for step in check.working
    ]


def test_a_printout_has_the_governing_calculations_and_fits_the_sheet(page):
    page.set_viewport_size({"width": 680, "height": 900})
    page.emulate_media(media="print")
    assert page.pdf().startswith(b"%PDF")
    # Those of the design loads, and of each kind.
    assert page.locator(".calculation tbody:visible").count() == 1 + len(KINDS)
    assert page.evaluate("document.documentElement.scrollWidth") == 680
