"""The editor's colours of utilisation. The expected values are those of `check` and the report."""

import json

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.report.drawing.utilisation import utilisation_drawings
from tests.helpers import BOX_FILE

KINDS = ("bending-stress", "shear-stress", "buckling")
WAVES = {"wave_hogging_kNm": 4000, "wave_sagging_kNm": 4000, "wave_shear_kN": 300}
ALL_CRITERIA = {
    "permissible_bending_stress_MPa": 150,
    "permissible_shear_stress_MPa": 100,
    "check_buckling": True,
}
LADEN = {"name": "Laden", "moment_kNm": 6000, "shear_kN": 500}


@pytest.fixture
def editing(user, tmp_path):
    def start(section):
        hc.write(section, path := tmp_path / "hull.toml")
        return user(path)

    return start


def answer(session, kind, load_case=None):
    found = session.editor.check(session.revision, None, kind, load_case)
    return json.loads(json.dumps(found, allow_nan=False))


def loaded_box(*cases, **ship):
    return hc.example("box-girder").changed(ship=WAVES | ship, load_cases=cases, damage=())


def test_the_colours_of_all_load_cases_are_those_of_the_report(editing):
    session, assessment = editing(hull := hc.example("ro-ro")), hc.check(hull)
    in_report = {drawing.check.kind: drawing for drawing in utilisation_drawings(assessment)}
    for kind in KINDS:
        drawing = answer(session, kind)["utilisation"]["drawing"]
        assert drawing["highest"] == pytest.approx(in_report[kind].check.utilisation, rel=1e-9)
        for stroke, reported in zip(drawing["strokes"], in_report[kind].strokes, strict=True):
            assert drawing["bands"][stroke["band"]]["name"] == reported.band.label
            assert stroke["segments"] == pytest.approx(reported.lines.view(float).ravel(), abs=0.06)
        assert len(drawing["notChecked"]) == 4 * len(in_report[kind].not_checked)


def test_each_load_case_has_the_utilisations_of_its_own_checks(editing):
    session, assessment = editing(hull := hc.example("ro-ro")), hc.check(hull)
    for case in hull.load_cases:
        for kind in KINDS:
            found = answer(session, kind, case.name)
            checks = [c for c in assessment.checks if (c.kind, c.load_case) == (kind, case.name)]
            worst, drawing = max(c.utilisation for c in checks), found["utilisation"]["drawing"]
            assert drawing["members"]["utilisation"][0] == pytest.approx(worst, rel=1e-9)
            assert set(drawing["checks"]) == {check.name for check in checks}
            outcomes = {row["label"]: row["outcome"] for row in found["check"]["kinds"]}
            assert outcomes[kind.replace("-", " ")] == f"{worst:.3f}"
            assert found["check"]["governing"].startswith(assessment.governing.name)
    assert answer(session, "buckling", "deleted")["check"]["loadCase"] is None


def test_the_loads_of_the_ship_table_can_be_chosen_too(tanker):
    assert "harbour, sagging" in answer(tanker, "thickness")["check"]["loadCases"]
    drawing = answer(tanker, "bending-stress", "harbour, sagging")["utilisation"]["drawing"]
    assert drawing["checks"] == ["harbour, sagging, bending stress"]


def test_a_members_stress_is_that_of_beam_theory(editing):
    hull = loaded_box(LADEN, **ALL_CRITERIA)
    members = answer(editing(hull), "bending-stress")["utilisation"]["drawing"]["members"]
    heights, section = np.reshape(members["segments"], (-1, 4))[:, 1::2], hc.properties(hull)
    # M z/I, for 6,000 + 4,000 kNm and the end that is farther from the neutral axis.
    stress = 10 * np.abs(heights / 1000 - section.neutral_axis_m).max(axis=1) / section.inertia_m4
    assert set(members["permissible"]) == {150}
    assert 150 * np.array(members["utilisation"]) == pytest.approx(stress, rel=1e-6)


@pytest.mark.parametrize("name", ["ro-ro", "container-ship", "bulk-carrier"])
def test_each_check_leads_to_the_row_of_the_member_that_it_names(editing, name):
    session = editing(hull := hc.example(name))
    rows = [row for row in answer(session, "thickness")["check"]["rows"] if row["target"]]
    of_members = [row for row in rows if row["target"]["member"]]
    assert len(of_members) == sum(bool(check.member) for check in hc.check(hull).checks) > 0
    for row in of_members:
        _, number, *rest = row["target"]["member"]["path"]
        panel = hull.panels[number]
        if rest[:1] == ["stiffeners"]:
            assert row["about"].startswith(f"{panel.stiffeners[rest[1]].profile} on {panel.name} ")
        elif rest:
            assert row["about"].startswith(f"{panel.name}, strake {rest[1] + 1} (")
        else:
            assert row["about"].startswith(f"{panel.name} ({panel.thickness:g} mm)")


def test_an_element_table_has_only_its_bending_stress_coloured(editing, run):
    run(f"section {BOX_FILE} --csv elements.csv")
    table = hc.read("elements.csv").changed(ship=WAVES | ALL_CRITERIA, load_cases=[LADEN])
    half = [row for row in table.elements if row.y >= 0]
    session = editing(table.changed(elements=half, symmetric=True))
    [_, stress] = answer(session, "bending-stress")["check"]["kinds"]
    sheet, number = stress["target"]["member"]["path"]
    assert sheet == "elements" and half[number].z == max(row.z for row in half)
    assert "An element table has no" in answer(session, "buckling")["utilisation"]["notes"][0]


@pytest.mark.parametrize(
    ("hull", "kind", "load_case", "words"),
    [
        (lambda: hc.example("box-girder"), "bending-stress", None, "has no loads"),
        (lambda: loaded_box(LADEN), "bending-stress", None, "permissible_bending_stress_MPa"),
        (lambda: loaded_box(LADEN), "buckling", None, "check_buckling"),
        (lambda: hc.example("frigate"), "buckling", None, "does not evaluate buckling"),
        (lambda: hc.example("frigate"), "shear-stress", None, "No load case has a still-water"),
        (lambda: hc.example("box-girder").changed(ship={"type": "tanker"}), "buckling", None,
         "No rule check was made"),
        (lambda: loaded_box(LADEN, {"name": "B", "moment_kNm": 9}, **ALL_CRITERIA), "shear-stress",
         "B", "This load case has no still-water shear"),
        (lambda: loaded_box(LADEN, {"name": "B", "shear_kN": 9}, **ALL_CRITERIA), "bending-stress",
         "B", "This load case has no bending moment"),
        (lambda: loaded_box(LADEN, LADEN | {"name": "B", "heel_deg": 9}, **ALL_CRITERIA),
         "buckling", "B", "a damage or a heel"),
        (lambda: loaded_box(LADEN, **ALL_CRITERIA, wave_shear_kN=None), "shear-stress", None,
         "shear in 'Laden'"),
    ],
)  # fmt: skip
def test_a_check_that_was_not_made_has_a_reason_and_no_colours(
    editing, hull, kind, load_case, words
):
    found = answer(editing(hull()), kind, load_case)["utilisation"]
    assert found["drawing"] is None and words in found["notes"][0]


def test_colours_that_do_not_count_in_the_verdict_say_so(editing):
    notes = answer(editing(hc.example("container-ship")), "buckling")["utilisation"]["notes"]
    assert notes[1].startswith("Not required: buckling depends on the still-water shear force")
