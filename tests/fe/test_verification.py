"""Whole sections by finite strips: what is modelled, what is reported, and the report."""

import csv
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import hullcollapse as hc
from hullcollapse.fe.strips import solver
from tests.helpers import bars, box, mapped, refused, stiffened_box, turned, warned

HOLE = {"name": "hole", "box": [[700, 700], [1100, 1100]]}
# Its deck is stiffened on one side only, so it is unsymmetric even when it is intact.
LOPSIDED = box(deck={"stiffeners": bars(600, 1100)}, span=1000, damage=[HOLE])


def sagging(hull, **options):
    return hc.verify(hull, direction="sagging", solver="finite-strip", **options)


def moment(hull, **options):
    return sagging(hull, **options).sagging.ultimate_moment_kNm


def codes(result):
    return [finding.code for finding in result.findings if finding.code.startswith("fe-")]


@pytest.fixture
def altered_runs(monkeypatch, tmp_path):
    """Pass every history of the finite strips through a function, with an empty cache."""
    monkeypatch.setenv("HULLCOLLAPSE_CACHE", str(tmp_path / "cache"))
    solve = solver.solve
    return lambda alter: monkeypatch.setattr(solver, "solve", lambda *given: alter(solve(*given)))


def first_steps(history, count, finished):
    steps, loads = history.steps[:count], history.loads[:count]
    return replace(history, steps=steps, loads=loads, finished=finished)


def test_a_damaged_section_is_as_strong_as_its_mirror_image():
    # By symmetry. The initial deflections need not be mirrored, so the moments differ a little.
    mirrored = mapped(LOPSIDED, lambda point: -point.conjugate(), mirror=True)
    other_hole = hc.Damage(name="hole", box=[[-1100, 700], [-700, 1100]])
    damaged = moment(LOPSIDED, damage="hole")
    assert moment(mirrored, damage=other_hole) == pytest.approx(damaged, rel=0.02)
    assert damaged < 0.9 * moment(LOPSIDED)


def test_turning_the_moment_is_the_same_as_turning_the_section():
    # By symmetry: at 90°, sagging compresses the port side, which a quarter turn brings to the top.
    assert moment(LOPSIDED, angle=90) == pytest.approx(moment(turned(LOPSIDED, 90)), rel=0.02)


@pytest.mark.parametrize("fixed_axis", [False, True])
def test_a_damaged_stocky_section_is_as_stiff_as_a_beam(fixed_axis):
    # Hand-derived: E Iy with a fixed axis, and E (Iy − Iyz²/Iz) with a free one.
    thick = {"thickness": 40}
    hull = box(thick, thick, thick, span=500, damage=[HOLE])
    found = sagging(hull, damage="hole", fixed_axis=fixed_axis, initial_deflection=0.001)
    beam, shells = found.smith.section, found.sagging
    lost = 0 if fixed_axis else beam.product_of_inertia_m4**2 / beam.horizontal_inertia_m4
    stiffness = shells.moment_kNm[1] / shells.curvature_per_m[1]
    assert stiffness == pytest.approx(206e6 * (beam.inertia_m4 - lost), rel=0.015)


def test_residual_stress_pressure_and_the_deflection_shape_reach_the_model():
    # Only the signs are checked: both preloads weaken a deck, and the buckling shape is the worse.
    hull = stiffened_box()
    loaded = hull.changed(panels=[panel.changed(pressure=0.1) for panel in hull.panels])
    plain = moment(hull)
    for found in (sagging(hull, residual_stress="severe"), sagging(loaded)):
        assert found.sagging.ultimate_moment_kNm < 0.99 * plain and not codes(found)
    assert moment(hull, deflection_shape="realistic") > plain


def test_a_collapse_under_the_pressure_alone_gives_no_strength(run):
    # Hand-derived: a clamped stiffener's three hinges form at 16 Mp/(b a²), which is about 0.4 MPa.
    hull = stiffened_box()
    hc.write(hull.changed(panels=[panel.changed(pressure=2) for panel in hull.panels]), "hull.toml")
    done = run("verify hull.toml --direction sagging --solver finite-strip --json --plot hull.png")
    assert done.json["sagging"]["ultimate_moment_kNm"] is None
    assert "under its lateral pressure alone" in done.err and "carries at least" not in done.err


@pytest.mark.parametrize(
    ("count", "finished", "code"),
    [
        (1, False, "fe-stopped-early"),
        (4, False, "fe-stopped-early"),
        (4, True, "fe-no-peak-moment"),
    ],
)
def test_a_run_without_a_peak_gives_no_strength(count, finished, code, altered_runs):
    altered_runs(lambda history: first_steps(history, count, finished))
    found = sagging(box())
    assert found.sagging.ultimate_moment_kNm is None and found.sagging.ratio is None
    assert codes(found) == [code] and warned(found, "strips") and not warned(found, "CalculiX")


def test_large_rotations_are_reported_beside_the_strength(altered_runs):
    altered_runs(lambda history: replace(history, rotation=math.radians(25)))
    found = sagging(box())
    assert found.sagging.ultimate_moment_kNm and codes(found) == ["fe-section-rotations"]
    assert found.findings[0].value == found.sagging.meshes[0].rotation_deg == pytest.approx(25)
    assert warned(found, "rotate by 25°")


def test_every_output_names_the_solver_and_the_deflection_shape(run):
    hc.write(box(), "hull.toml")
    line = "verify hull.toml --direction sagging --solver finite-strip --deflection-shape realistic"
    done = run(f"{line} --refine --csv hull.csv --plot hull.svg")
    named = "finite strips, initial deflection shape: realistic"
    assert named in " ".join(done.out.split()) and "Mesh convergence" in done.out
    assert "the finite strip solver needs" in done.err and "CalculiX" not in done.out + done.err
    assert Path("hull.svg").read_text("utf-8").count(named) == 2
    first = next(csv.DictReader(Path("hull.csv").read_text("utf-8-sig").splitlines()))
    for found in (first, run(f"{line} --json").json):
        assert (found["solver"], found["deflection_shape"]) == ("finite-strip", "realistic")


def test_the_many_facets_of_a_ship_are_one_picture_in_a_vector_file(tmp_path):
    found = sagging(box())
    shape = found.sagging.shape
    many = replace(shape, strips=np.tile(shape.strips, (20_000 // shape.moved.size, 1)))
    found = replace(found, sagging=replace(found.sagging, shape=many))
    hc.plot_collapse(found, "sagging").figure.savefig(path := tmp_path / "shape.svg")
    assert path.read_text("utf-8").count("<path") < 100


def test_the_report_has_the_results_of_verify(run):
    hc.write(LOPSIDED.changed(method=hc.Method(solver="finite-strip")), "hull.toml")
    options = "--damage hole --deflection-shape realistic --initial-deflection slight --json"
    verified = run(f"verify hull.toml {options}").json
    done = run(f"report hull.toml -o hull.xlsx --verify --jobs 1 {options}")
    for key in ("hogging", "sagging", "solver", "deflection_shape", "damage"):
        assert done.json["verification"][key] == verified[key]
    assert "strips and about" in done.err
    unused = [finding for finding in done.json["findings"] if finding["code"] == "no-effect"]
    assert [(finding["name"], finding["text"][:8]) for finding in unused] == [
        ("initial_deflection", "By Smith")
    ]
    book = openpyxl.load_workbook("hull.xlsx")
    moments = [verified[direction]["ultimate_moment_kNm"] for direction in ("hogging", "sagging")]
    assert list(book["Finite elements"].values)[1][1:3] == pytest.approx(moments)
    assert book["Finite element curves"].max_row > 20
    settings = dict(book["Basis"].values)
    assert (settings["solver"], settings["deflection_shape"]) == ("finite-strip", "realistic")


def test_the_page_shows_the_pictures_and_the_warnings(altered_runs, browser, tmp_path):
    altered_runs(lambda history: replace(history, rotation=0.5))
    hc.write_report(box(), path := tmp_path / "hull.html", verify=True, solver="finite-strip")
    page = browser.new_page()
    page.goto(path.as_uri())
    page.wait_for_selector("body.ready")
    widths = page.locator("#finite-elements img").evaluate_all(
        "all => all.map(i => i.naturalWidth)"
    )
    assert len(widths) == 3 and all(widths)
    for place in ("#summary", "#finite-elements"):
        assert "rotate by 29°" in page.inner_text(f"{place} .warnings")
    shown = page.inner_text("#shells-sagging")
    assert shown in page.inner_text("#shell-table")
    assert float(shown.replace(",", "")) == pytest.approx(moment(box()) / 1000, rel=1e-4)
    page.close()


def test_a_report_without_an_ultimate_moment_says_so(altered_runs, tmp_path):
    altered_runs(lambda history: first_steps(history, 3, False))
    hc.write_report(box(), path := tmp_path / "hull.html", verify=True, solver="finite-strip")
    assert "Finite elements</a>: no ultimate moment" in path.read_text("utf-8")


def test_a_report_takes_cores_only_for_verify(run):
    hc.write(box(), "hull.toml")
    assert "are for --verify" in run("report hull.toml -o hull.html --jobs 2", 2).err
    with refused("are for `verify`"):
        hc.write_report(box(), "hull.html", jobs=2)
