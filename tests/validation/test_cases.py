"""Comparisons with published, hand-derived and other programs' values. Each names its source."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner

import hullcollapse as hc
from hullcollapse.files.source import Source
from hullcollapse.files.tables.curves_and_panels import read_panels
from hullcollapse.lsc.residual import fe_losses
from hullcollapse.model.spellings.profiles import parse_profile
from tests.helpers import assert_same, warned
from validation import cases, references
from validation.__main__ import main
from validation.awkward import AWKWARD


@pytest.mark.parametrize("case", cases.CASES + cases.OPENSEES, ids=lambda case: case.name)
def test_each_case_is_within_its_tolerance(case, request):
    if case.needs_vlcc:
        request.getfixturevalue("data")
    if case in cases.OPENSEES:
        pytest.importorskip("opensees.openseespy", reason="OpenSees is not installed")
    assert case.difference() <= case.tolerance


@pytest.mark.parametrize("curve", ["adaptable", "csr"])
@pytest.mark.parametrize("name", AWKWARD)
def test_small_hulls_are_near_their_reference_models(name, curve):
    assert 0.72 <= AWKWARD[name].ratio(curve=curve) <= (1.40 if name == "coaming" else 1.30)


@pytest.mark.parametrize("curve", ["adaptable", "csr"])
def test_girders_agree_as_panels_and_as_profiles_and_the_coaming_warns(curve):
    drawn, given = (AWKWARD[f"girders-as-{form}"] for form in ("panels", "stiffeners"))
    assert drawn.ratio(curve=curve) == pytest.approx(given.ratio(curve=curve), rel=0.03)
    assert warned(hc.analyse(AWKWARD["coaming"].section, curve=curve), "(of 'coaming')")


def test_the_small_hulls_match_the_reference_data(data):
    with (data / "awkward" / "finite-elements.csv").open() as stream:
        for name, direction, moment in list(csv.reader(stream))[1:]:
            typed = AWKWARD[name]
            assert (typed.direction, typed.finite_elements_kNm) == (direction, float(moment))
            assert_same(hc.read(data / "awkward" / f"{name}.toml"), typed.section)


@pytest.mark.parametrize("size", ["small", "large"])
def test_the_boxes_match_the_reference_data(data, size):
    assert_same(hc.read(data / f"box-{size}.toml"), references.BOXES[f"{size} box"])


@pytest.mark.parametrize(
    ("file", "typed"),
    [("panel-tests.csv", references.PANEL_TESTS), ("fe-panels.csv", references.FE_PANELS)],
)
def test_the_panels_match_the_reference_data(data, file, typed):
    def sizes(panel):
        columns = panel.columns() | {"strength_ratio": panel.strength_ratio}
        return [
            columns[k]
            for k in (
                "span",
                "breadth",
                "thickness",
                "web_height",
                "web_thickness",
                "flange_width",
                "flange_thickness",
                "plate_yield",
                "stiffener_yield",
                "modulus",
                "strength_ratio",
            )
        ]

    assert [sizes(p) for p in read_panels(data / file, Source(data))] == [sizes(p) for p in typed]


def test_the_residual_stress_losses_match_the_paper(data):
    table = np.genfromtxt(data / "residual-stress.csv", delimiter=",", names=True)
    for typed, column in (
        (fe_losses.PLATE, "fe_plate_percent"),
        (fe_losses.PLATE_AND_WEB, "fe_plate_and_web_percent"),
    ):
        printed = ~np.isnan(table[column])
        assert typed.ravel()[printed].tolist() == table[column][printed].tolist()
    assert table["csr_edge_function_percent"].tolist() == references.LI_EDGE_LOSSES
    assert table["span"].tolist() == [panel.span for panel in references.LI_WELDED_PANELS]


def test_bulb_areas_match_a_steel_mills_table(data):
    # Published: a steel mill's table. The rule's equivalent angle is up to 2.1 % lighter.
    with (data / "bulb-flats.csv").open() as stream:
        for row in csv.DictReader(stream):
            p = parse_profile(f"HP {row['height']}x{row['thickness']}")
            area = p.web_height * p.web_thickness + p.flange_width * p.flange_thickness
            assert area / 100 == pytest.approx(float(row["area_cm2"]), rel=0.022)


def test_the_command_lists_skipped_cases_and_fails_if_a_case_fails(monkeypatch, tmp_path):
    monkeypatch.setattr(references, "VLCC", tmp_path / "absent.toml")
    monkeypatch.setattr(cases, "OPENSEES", [])
    done = CliRunner().invoke(main, ["cases"])
    assert done.exit_code == 0 and "Worked example: 22 points of the curve" in done.output
    assert "Skipped 'Moments by six methods, VLCC': it requires the VLCC's section." in done.output
    monkeypatch.setattr(cases, "CASES", [replace(cases.CASES[0], tolerance=1e-9)])
    done = CliRunner().invoke(main, ["cases"])
    assert done.exit_code == 1 and "**no**" in done.output
