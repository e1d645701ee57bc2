"""Warnings and notes as data. Values and limits are hand-derived from each input."""

import json
import pickle
from dataclasses import asdict
from string import Formatter

import numpy as np
import openpyxl
import pytest

import hullcollapse as hc
from hullcollapse.collapse_findings import path_findings
from hullcollapse.findings.finding import FINDING_TYPES, Finding
from hullcollapse.report.plots import style
from hullcollapse.solver.smith import Path
from tests.helpers import BOX_FILE, PANEL, ROOT, SHIP, bars, box, plate, section, stiffened_box
from tools import listings

KEYS = {
    "code", "level", "text", "panels", "count", "value", "limit", "quantity", "name", "direction",
    "share", "context",
}  # fmt: skip


def found(result, code):
    return next(finding for finding in result.findings if finding.code == code)


def table(**more):
    rows = [
        {"kind": "hard_corner", "y": y, "z": z, "area": 900} for y in (-900, 900) for z in (0, 900)
    ]
    return hc.Section(material=315, elements=[*rows, rows[0] | {"y": 0}], **more)


def test_no_code_is_lost_or_given_twice():
    # Pinned: scripts rely on these. A new code is added to the file; none is ever taken out.
    released = (ROOT / "tests" / "findings" / "codes.txt").read_text().split()
    assert [finding_type.code for finding_type in listings.finding_types()] == released
    assert len(set(released)) == len(released) and set(released) >= set(FINDING_TYPES)


def test_the_findings_in_stored_unsaved_work_can_still_be_worded():
    # Pinned: each line has a code that the editor may have stored, and the terms stored with it.
    types = {finding_type.code: finding_type for finding_type in listings.finding_types()}
    for line in (ROOT / "tests" / "findings" / "stored_terms.txt").read_text().splitlines():
        code, *stored = line.split()
        kind = types[code]
        template = " ".join([kind.wording, kind.advice, kind.brief, kind.caveat])
        used = {name for _, name, _, _ in Formatter().parse(template) if name}
        assert used <= {*stored, *KEYS, "elements"}, code


@pytest.mark.parametrize(
    "line",
    [
        f"analyse {BOX_FILE} --formula xu-2018 --damage corner --draught 1200",
        f"section {SHIP}",
        f"check {SHIP} --curve csr",
        f"report {SHIP} -o out.xlsx --decay 0.5 --curve csr",
        f"compare {BOX_FILE} --curve csr",
        f"interaction {BOX_FILE} --points 8 --curve elastic-plastic",
        f"sweep {SHIP} --vary strict=0,1 --formula xu-2018",
        f"sample {SHIP} --samples 10",
        "plate --length 700 --breadth 900 --thickness 5 --yield 315",
    ],
    ids=lambda line: line.split()[0],
)
def test_the_findings_are_the_warnings_and_notes(line, run):
    document = run(f"{line} --json").json
    assert document["findings"] and all(finding.keys() == KEYS for finding in document["findings"])
    for level in ("warning", "note"):
        texts = [finding["text"] for finding in document["findings"] if finding["level"] == level]
        assert texts == document[f"{level}s"]


def test_a_fallback_reports_its_elements_and_the_value_farthest_out_of_range():
    # β = 500/t × √(315/206000): 0.489 for the deck's 40 mm, and 0.652 for the bottom's 30.
    flange = {"stiffeners": bars(500, 1000, 1500, profile="FB 160x16")}
    hull = box(flange | {"thickness": 30}, None, flange | {"thickness": 40})
    finding = found(hc.analyse(hull, formula="xu-2018"), "fallback")
    assert (finding.level, finding.name, finding.panels, finding.count) == (
        "warning",
        "xu-2018",
        ("bottom", "deck"),
        6,
    )
    assert (finding.quantity, finding.value, finding.limit) == (
        "beta",
        pytest.approx(0.489, abs=1e-3),
        0.72,
    )
    assert (
        f"They carry {100 * finding.share:.0f} % of the moment in {finding.direction}"
        in finding.text
    )


def test_all_the_panels_are_given_though_the_text_names_three():
    finding = found(hc.analyse(hc.example("double-hull-tanker"), formula="xu-2018"), "fallback")
    assert f"and {len(finding.panels) - 3} more" in finding.text


def test_a_study_says_where_a_finding_arose():
    hull = stiffened_box()
    swept = hc.sweep(hull, {"formula": ["kim-2017", "xu-2018"], "steps": [50, 60]}, jobs=1)
    assert found(swept, "fallback").context == {"cases": 2, "first_case": 2}
    assert found(swept, "fallback").count == 8
    sampled = found(hc.sample(hull, formula="xu-2018", samples=150), "fallback")
    assert (sampled.context, sampled.panels) == ({"samples": 150}, ("bottom", "side", "deck"))
    compared = hc.compare(hull, only="xu-2018")
    assert found(compared, "fallback").context == {"methods": ["adaptable/xu-2018"]}


def test_a_finding_survives_being_stored_or_sent():
    result = hc.analyse(
        stiffened_box(name="{x}"), formula="xu-2018", panels={"deck": {"weld_leg": 1}}
    )
    for finding in result.findings:
        copy = Finding.restored(json.loads(json.dumps(finding.stored())))
        assert (copy, copy.text) == (finding, finding.text)
    assert pickle.loads(pickle.dumps(result)).findings == result.findings
    assert asdict(hc.panel(**PANEL, formula="xu-2018"))["warnings"]


def test_a_name_is_never_read_as_a_template():
    name = "{elements} {0.__class__} {"
    hull = stiffened_box()
    hull = hull.changed(panels=[panel.changed(name=name) for panel in hull.panels])
    assert f"(of {name!r})" in found(hc.analyse(hull, formula="xu-2018"), "fallback").text


STRAKES = {"thickness": None, "strakes": [{"thickness": 10, "width": 500}] * 2}
SWAPPED = {
    "type": "tanker", "length_m": 20, "breadth_m": 2, "depth_m": 1, "draught_m": 1.5,
    "block_coefficient": 0.8,
}  # fmt: skip
BITE = hc.Damage(name="bite", box=((-10, -10), (10, 10)))
ALLOY = {"alloy": {"yield": 200, "modulus": 70_000}}
OF_RESULTS = {
    "last-strake-width": (lambda: hc.analyse(box(STRAKES)), {"value": 500, "limit": 1500}),
    "gap-open": (
        lambda: hc.analyse(box(deck={"points": [(980, 1000), (-1000, 1000)]})),
        {"value": 20, "limit": 5},
    ),
    "moduli-differ": (
        lambda: hc.analyse(box(deck={"material": "alloy"}, materials=ALLOY)),
        {"level": "note"},
    ),
    "table-corrosion": (lambda: hc.analyse(table(), scantlings="net"), {"level": "warning"}),
    "table-damage": (lambda: hc.analyse(table(), damage=BITE), {"name": "bite", "count": 1}),
    "draught-over-depth": (lambda: hc.check(box(ship=SWAPPED)), {"value": 1.5, "limit": 1}),
    "no-effect": (
        lambda: hc.analyse(box(), curve="csr", panels={"deck": {"decay": 0.5}}),
        {"name": "decay", "panels": ("deck",)},
    ),
    "curve-table-too-high": (
        lambda: hc.analyse(stiffened_box(), panels={"deck": {"curve_table": [(1, 1.2), (9, 1)]}}),
        {"panels": ("deck",), "count": 3},
    ),
    "past-curve-table": (
        lambda: hc.analyse(
            stiffened_box(), panels={"deck": {"curve_table": [(0.2, 0.2), (0.5, 0.5)]}}
        ),
        {"panels": ("deck",), "count": 3, "limit": 0.5, "direction": "sagging"},
    ),
    "over-euler-stress": (
        lambda: hc.panel(**PANEL | {"span": 20_000}, formula=lambda beta: 0.99),
        {"value": 0.99, "quantity": "strength", "panels": ()},
    ),
    "no-bare-strength": (
        lambda: hc.analyse(
            box(
                deck={"stiffeners": bars(1000, profile="FB 80x8")},
                side={"thickness": 60},
                bottom={"thickness": 60},
            ),
            plate_formula=lambda beta: 0.6 if beta < 6 else None,
        ),
        {"name": "lambda", "panels": ("deck",)},
    ),
    "no-tension-block": (lambda: hc.panel(**PANEL, weld_leg=0.5), {"limit": 0}),
    "residual-stress-capped": (
        lambda: hc.analyse(
            stiffened_box(), heat_input=500, panels={"deck": {"heat_input": 50_000}}
        ),
        # Yao: 8/2 + 0.26 × 50000/(8 + 2 × 10).
        {"panels": ("deck",), "value": pytest.approx(468.3, abs=0.1)},
    ),
    "pressure-collapses": (
        lambda: hc.panel(**PANEL, pressure=1),
        # 4.16 σY²/(E β²) = 4.16 σY (t/b)².
        {"value": 1, "limit": pytest.approx(4.16 * 315 / 50**2)},
    ),
    "specimen-length-unit": (lambda: hc.panel(**PANEL | {"span": 4}), {"level": "warning"}),
    "no-exponent-fits": (
        lambda: hc.interaction(
            section(
                plate("web", (0, -1000), (0, 1000)), plate("arm", (-1000, 0), (1000, 0)), span=900
            ),
            curve="elastic-plastic",
            points=8,
        ),
        {"value": 5},
    ),
}


@pytest.mark.parametrize("code", OF_RESULTS)
def test_each_finding_has_its_value_and_limit(code):
    make, expected = OF_RESULTS[code]
    finding = found(make(), code)
    assert {key: getattr(finding, key) for key in expected} == expected


PLATES = """panel,y1,z1,y2,z2,thickness,material,span,radius
bottom,-1000,0,0,0,10,A,2000,
bottom,0,0,1000,0,10,A,3000,
side,1000,0,1000,1000,10,A,2000,-3000
deck,1000,1000,-1000,1000,10,A,2000,
side,-1000,1000,-1000,0,10,A,2000,
"""


def test_findings_from_reading_a_file_reach_the_result(tmp_path):
    (tmp_path / "plates.csv").write_text(f"frame 12,rev 3\n{PLATES}")
    (tmp_path / "stiffeners.csv").write_text("y,z,profile,side\n0,0,FB 100x10,up\n")
    result = hc.analyse(hc.read(tmp_path))
    assert (
        "plates.csv, row 1: this row is above the header" in found(result, "row-above-header").text
    )
    assert found(result, "arc-bulges-inward").panels == ("side",)
    assert found(result, "stiffener-on-seam").name == "span"
    hc.write(box(), path := tmp_path / "ship.xlsx")
    book = openpyxl.load_workbook(path)
    book["plates"].row_dimensions[2].hidden = True
    book.save(path)
    assert found(hc.analyse(hc.read(path)), "hidden-rows").name == "plates"


def test_a_curve_that_loses_equilibrium_is_reported():
    path = Path(np.array([0, 2e-6]), np.array([0, 1e6]), np.zeros((2, 3)), 1, False, True, 1.0)
    (finding,) = path_findings(path, "hogging", hc.Method())
    assert (finding.code, finding.value, finding.direction) == ("balance-lost", 0.002, "hogging")
    assert "curvature of 0.002 /m" in finding.text


def test_matplotlib_warnings_become_findings(tmp_path):
    findings = style.save(tmp_path / "a.png", lambda ax: ax.set_title("\ue000"))
    assert {finding.code for finding in findings} == {"plot-font"}
    (finding,) = style.save(tmp_path / "a.png", lambda ax: ax.set_xlim(1, 1))
    assert finding.code == "plot" and finding.text.startswith("In the plot: ")
