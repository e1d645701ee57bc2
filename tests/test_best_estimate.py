"""The best estimate beside a result. It is held to `compare`, and to a separate analysis."""

import pytest

import hullcollapse as hc
from hullcollapse import best_estimate
from tests.helpers import bars, box, moments, noted, plate, section, stiffened_box, warned

# Its corners carry much of the moment, so the default method reads well above the calibrated one.
PONTOON = section(
    plate("shell", (0, 0), (3000, 0), (3000, 2400), (0, 2400)), symmetric=True, span=600
)
SLENDER = box(deck={"thickness": 3, "stiffeners": bars(1000)})


@pytest.mark.parametrize(
    ("hull", "options", "exists"),
    [
        (stiffened_box(), {}, True),
        (stiffened_box(), {"scantlings": "net", "residual_stress": "average"}, True),
        (stiffened_box(), {"formula": "lin-1985", "decay": 0.5, "weld_leg": 5}, True),
        (stiffened_box(), {"curve": "calibrated"}, True),
        (stiffened_box(), {"draught_m": 0.8}, False),
        (PONTOON, {"curve": "csr"}, True),
        (SLENDER, {}, False),
    ],
)
def test_analyse_and_compare_give_the_same_best_estimate(hull, options, exists):
    result, comparison = hc.analyse(hull, **options), hc.compare(hull, only="calibrated", **options)
    assert (bool(result.best_estimate), bool(comparison.best_estimate)) == (exists, exists)
    assert bool(noted(result, "There is no best estimate")) != exists
    if exists:
        [row] = [method for method in comparison.methods if method.name == comparison.best_estimate]
        assert vars(result.best_estimate) == {
            "method": "calibrated", "hogging_kNm": row.hogging_kNm, "sagging_kNm": row.sagging_kNm,
        }  # fmt: skip


def test_the_best_estimate_has_the_damage_and_angle_of_the_result():
    tanker, case = hc.example("double-hull-tanker"), {"damage": "grounding", "angle": 20}
    best = hc.analyse(tanker, **case).best_estimate
    expected = moments(tanker, curve="calibrated", **case)
    assert [best.hogging_kNm, best.sagging_kNm] == expected.tolist()


@pytest.mark.parametrize(
    ("hull", "options", "level"),
    [
        (PONTOON, {}, "warning"),
        (PONTOON, {"steps": 50, "fixed_axis": True}, "warning"),
        (PONTOON, {"curve": "adaptable"}, "note"),
        (PONTOON.changed(method={"curve": "csr"}), {}, "note"),
        (PONTOON, {"curve": "calibrated"}, None),
        (hc.example("box-girder"), {}, None),
    ],
)
def test_an_excess_over_5_per_cent_warns_unless_the_method_was_chosen(hull, options, level):
    result = hc.analyse(hull, **options)
    found = {
        finding.direction: finding
        for finding in result.findings
        if finding.code == "above-best-estimate"
    }
    assert {finding.level for finding in found.values()} == ({level} if level else set())
    if level:
        ratio = result.sagging.ultimate_moment_kNm / result.best_estimate.sagging_kNm
        assert found["sagging"].value == pytest.approx(ratio - 1)


def test_the_command_shows_the_best_estimate_or_says_why_not(run):
    hc.write(PONTOON, "pontoon.toml")
    hc.write(SLENDER, "slender.toml")
    assert "\nBest estimate  " in run("analyse pontoon.toml").out
    best = run("analyse pontoon.toml --json").json["best_estimate"]
    assert best["sagging_kNm"] == pytest.approx(moments(PONTOON, curve="calibrated")[1])
    assert "There is no best estimate" in run("analyse slender.toml").out
    assert run("analyse slender.toml --json").json["best_estimate"] is None


def test_sweeps_and_samples_do_not_compute_the_best_estimate(monkeypatch):
    monkeypatch.setattr(best_estimate, "solve", lambda *_: pytest.fail("it was computed"))
    swept = hc.sweep(PONTOON, {"span": [600, 700]}, jobs=1)
    assert not warned(swept, "best estimate")
    assert not warned(hc.sample(PONTOON, samples=10, jobs=1), "best estimate")


def test_the_best_estimate_of_a_ro_pax_with_thin_decks(data):
    result = hc.analyse(hc.read(data / "ships" / "ro-pax.toml"))
    # Another program: 2,928,000 kNm by a nonlinear finite strip model.
    assert result.best_estimate.sagging_kNm == pytest.approx(2_928_000, rel=0.03)
    assert warned(result, "In sagging, the default method gives 6.8 % more")
