"""The ultimate moment with a shear force. `tests/validation/` compares it with CalculiX."""

import math

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.lsc.shear.sheared_section import ShearedSection
from tests.helpers import (
    BOX_FILE,
    FAMILIES,
    SHIPS,
    bars,
    box,
    plate,
    refused,
    section,
    tube,
    turned,
)

SHEAR_YIELD = 315 / math.sqrt(3)
# Hand-derived for `box()`: its inertia, and the first moment that each web takes at mid-depth.
INERTIA, FIRST_MOMENT = 1e10 + 2e10 / 12, 10_000 * 500 + 5000 * 250
MPA_PER_KN = 1000 * FIRST_MOMENT / INERTIA / 10
NO_BUCKLING = {"curve": "elastic-plastic"}
ALLOY = {"yield_stress": 215, "modulus": 70_000}


@pytest.fixture(scope="module")
def girder():
    return hc.example("box-girder")


def moments(subject, **options):
    return [b.ultimate_moment_kNm for b in hc.analyse(subject, **options).bendings.values()]


def sheared(subject, **options):
    result = hc.analyse(subject, **options)
    return ShearedSection(result.solution.division, result.method)


def codes(result, level="warning"):
    return {finding.code for finding in result.findings if finding.level == level}


def ultimate_shear(factor, side, thickness=10):
    """τc by UR S11A Annex 2, for E = 206,000 MPa and a yield stress of 315 MPa."""
    slenderness = math.sqrt(315 / (factor * 186_184.8 * (thickness / side) ** 2))
    return min(1, 0.84 / slenderness) * SHEAR_YIELD


def test_without_buckling_the_capacity_is_first_yield_in_shear():
    shear = hc.analyse(box(), shear_kN=1000, **NO_BUCKLING).shear
    assert shear.capacity_kN == pytest.approx(SHEAR_YIELD / MPA_PER_KN)
    assert shear.max_stress_MPa == pytest.approx(1000 * MPA_PER_KN)
    assert (shear.capacity_panel, shear.capacity_mode) == ("side", "shear yield")


def test_the_plastic_moment_follows_von_mises():
    # Hand-derived: τ is linear in the flanges and a parabola in the webs, and each fibre keeps
    # √(1 − 3τ²/σY²) of its yield stress.
    force, share = 2800, (np.arange(1000) + 0.5) / 1000

    def kept(first_moment):
        return np.sqrt(1 - (force * MPA_PER_KN * first_moment / FIRST_MOMENT / SHEAR_YIELD) ** 2)

    flanges = 40_000 * 500 * kept(5e6 * share).mean()
    webs = 20_000 * 500 * np.mean(share * kept(5e6 + 1.25e6 * (1 - share**2)))
    found = moments(box(), shear_kN=force, **NO_BUCKLING)
    assert found == pytest.approx([315 * (flanges + webs) / 1e6] * 2, rel=3e-3)


def test_slender_plating_buckles_in_shear_over_its_field():
    # Hand-derived: the side is 1000 × 2000, and with a stiffener 500 × 2000. The stiffened flanges
    # have the area of those of `box()`.
    expected = ultimate_shear(math.sqrt(3) * (5.34 + 4 / 2**2), 1000) / MPA_PER_KN
    flange = {"stiffeners": bars(1000, profile="FB 150x12"), "thickness": 10 - 0.9}
    bare, stiffened = (
        sheared(box(flange, None, flange)),
        sheared(box(side={"stiffeners": bars(500)})),
    )
    assert (bare.capacity_kN, bare.mode) == (pytest.approx(expected, rel=1e-5), "shear buckling")
    side = np.array([stiffened.panel_of(wall) == "side" for wall in range(len(stiffened.stress))])
    assert stiffened.strength.ultimate[side] == pytest.approx(SHEAR_YIELD)


def test_a_stiffener_that_is_too_small_does_not_raise_the_capacity():
    bare = sheared(box(side={"thickness": 6}))
    tiny = sheared(box(side={"thickness": 6, "stiffeners": bars(500, profile="FB 15x3")}))
    assert (tiny.capacity_kN, tiny.panel) == (pytest.approx(bare.capacity_kN, rel=0.01), "side")


def test_the_end_of_transverse_frames_supports_the_plating_as_in_the_buckling_check():
    # Hand-derived: the fields of the side are 300 × 2000 and 700 × 500, and both are stocky.
    lower = plate("lower", (0, 0), (1000, 0), (1000, 300))
    upper = plate("upper", (1000, 300), (1000, 1000), (0, 1000), frame_spacing=500)
    hull = sheared(section(lower, upper, symmetric=True))
    is_side = hull.upright.walls.start.imag != hull.upright.walls.end.imag
    assert hull.strength.ultimate[is_side] == pytest.approx(SHEAR_YIELD)


def test_a_free_edge_weakens_the_plating_in_shear():
    # Hand-derived by case 18, for sides of 800 × 2000 × 6.
    hull = plate("hull", (-400, 800), (-400, 0), (400, 0), (400, 800), thickness=6)
    expected = ultimate_shear(math.sqrt(3) * (0.6 + 4 / 2.5**2), 800, thickness=6)
    assert sheared(section(hull)).strength.ultimate.min() == pytest.approx(expected, rel=1e-5)


def test_a_tube_buckles_in_shear_as_a_shell():
    # Hand-derived by Table 3 for R = d = 2000 and t = 10: K = 75.96, σE = 4.655 and λ = 0.9439.
    # The greatest stress is 2F/A.
    ultimate = (1.274 - 0.686 * 0.9439) * SHEAR_YIELD
    expected = ultimate * math.pi * 2000 * 10 / 1000
    assert sheared(tube(72, thickness=10)).capacity_kN == pytest.approx(expected, rel=5e-3)


def test_a_stiffener_keeps_its_strength_and_its_plating_does_not():
    # Hand-derived: the middle of the side has a stiffener of 4000 mm² on 500 × 10 of plating, whose
    # τ/τY is 0.9 within 5 %. It yields in shear, and e = 2/β^0.25.
    subject = box(side={"stiffeners": bars(500, profile="FB 200x20")}, span=1000)
    force = 0.9 * sheared(subject, **NO_BUCKLING).capacity_kN
    subject = subject.changed(span=500)
    plain, loaded = (hc.analyse(subject, shear_kN=f, curve="csr") for f in (0, force))
    curves = loaded.solution.curves
    element = next(i for i, row in enumerate(hc.element_table(plain)) if row["profile"])
    ratio = 0.9 * (1 - 0.2 * ((np.arange(100) + 0.5) / 200) ** 2)
    e = 2 / (50 * math.sqrt(315 / 206_000)) ** 0.25
    tension = (4000 + 5000 * np.sqrt(1 - ratio**2).mean()) / 9000
    compression = (4000 + 5000 * np.mean((1 - ratio**e) ** (1 / e))) / 9000
    assert -curves.table.with_tension[1][curves.row[element], 0] == pytest.approx(tension, 3e-3)
    peaks = [hc.element_table(result)[element]["peak_stress"] for result in (plain, loaded)]
    assert peaks[1] / peaks[0] == pytest.approx(compression, rel=3e-3)


def test_shear_keeps_the_stiffness_and_brings_failure_forward(girder):
    plain, loaded = (hc.analyse(girder, shear_kN=force).sagging for force in (0, 5000))
    stiffness = [b.moment_kNm[1] / b.curvature_per_m[1] for b in (plain, loaded)]
    assert stiffness[1] == pytest.approx(stiffness[0])
    failed = (plain.failure_step >= 0) & (loaded.failure_step >= 0)
    assert (loaded.failure_step[failed] < plain.failure_step[failed]).mean() > 0.8


def test_zero_shear_is_the_plain_result_and_the_sign_has_no_effect(girder):
    assert hc.to_dict(hc.analyse(girder, shear_kN=0)) == hc.to_dict(hc.analyse(girder))
    assert moments(girder, shear_kN=1e-6) == pytest.approx(moments(girder), rel=1e-7)
    np.testing.assert_array_equal(moments(girder, shear_kN=-3000), moments(girder, shear_kN=3000))


@pytest.mark.parametrize("curve", [*FAMILIES, "calibrated", "elastic-plastic"])
def test_every_family_loses_strength_as_the_force_rises(girder, curve):
    envelope = hc.interaction(girder, with_="shear", points=6, curve=curve)
    for found in (envelope.hogging_kNm, envelope.sagging_kNm):
        assert (np.diff(found) < 0).all()
    result = hc.analyse(girder, shear_kN=envelope.shear_kN[3], curve=curve)
    assert result.hogging.ultimate_moment_kNm == envelope.hogging_kNm[3]
    assert result.shear.without_shear_kNm["sagging"] == envelope.sagging_kNm[0]
    assert result.shear.moment_ratio["sagging"] == pytest.approx(
        envelope.sagging_kNm[3] / envelope.sagging_kNm[0]
    )


def test_the_best_estimate_and_the_intact_result_have_the_same_force(girder):
    result = hc.analyse(girder, shear_kN=1000, damage="corner")
    assert result.intact.sagging.ultimate_moment_kNm == moments(girder, shear_kN=1000)[1]
    assert result.shear.capacity_kN < result.intact.shear.capacity_kN
    best = hc.analyse(girder, shear_kN=4000).best_estimate
    assert best.sagging_kNm == moments(girder, shear_kN=4000, curve="calibrated")[1]


def test_a_survey_compares_both_ships_under_the_force():
    worn = box(side={"thickness": None, "strakes": [{"thickness": 10, "gauged": 8}]})
    survey = hc.analyse(worn, shear_kN=1000, scantlings="gauged").survey
    assert survey.new["hogging_kNm"] == moments(box(), shear_kN=1000)[0]
    thin = moments(box(side={"thickness": 8}), shear_kN=1000)[0]
    assert survey.gauged["hogging_kNm"] == pytest.approx(thin)


def test_the_force_turns_with_the_moment():
    angle = plate("hull", (900, 0), (0, 0), (0, 1200), (400, 1200), (900, 0), thickness=20)
    at_angle = hc.analyse(section(angle), angle=30, shear_kN=2500)
    upright = hc.analyse(turned(section(angle), 30), shear_kN=2500)
    assert at_angle.shear.capacity_kN == pytest.approx(upright.shear.capacity_kN)
    assert at_angle.shear.moment_ratio == pytest.approx(upright.shear.moment_ratio, rel=2e-3)


@pytest.mark.parametrize("force", [math.nan, math.inf, "5", None, True])
def test_a_force_that_is_not_a_number_is_refused(girder, force):
    with refused("shear force should be a number of kN"):
        hc.analyse(girder, shear_kN=force)


def test_a_force_at_the_capacity_is_refused_with_its_cause(girder):
    capacity = sheared(girder).capacity_kN
    with refused("which is 5,429.+ with gross scantlings and is set by shear yield of 'side'"):
        hc.analyse(girder, shear_kN=-capacity)
    with refused("capacity of the section with the damage 'corner'"):
        hc.analyse(girder, shear_kN=0.9 * capacity, damage="corner")


def test_an_element_table_and_a_section_without_a_web_are_refused():
    table = hc.Section(
        elements=[{"kind": "hard_corner", "y": 0, "z": z, "area": 1e4} for z in (0, 1000)],
        material=315,
    )
    with refused("an element table .* has no shear flow"):
        hc.analyse(table, shear_kN=1)
    with refused("an element table .* has no shear flow"):
        hc.interaction(table, with_="shear")
    flanges = section(plate("bottom", (0, 0), (900, 0)), plate("deck", (0, 900), (900, 900)))
    with refused("no connected plating"):
        hc.analyse(flanges, shear_kN=1)


def test_curves_that_do_not_buckle_warn_if_the_plating_would():
    result = hc.analyse(box(), shear_kN=3200, **NO_BUCKLING)
    assert "shear-buckling-ignored" in codes(result)
    assert result.best_estimate is None


def test_it_warns_near_the_capacity_and_for_slender_members(girder):
    capacity = sheared(girder).capacity_kN
    assert not codes(hc.analyse(girder, shear_kN=0.95 * capacity))
    assert codes(hc.analyse(girder, shear_kN=0.96 * capacity)) == {"shear-near-capacity"}
    assert "shear-slender-plating" in codes(hc.analyse(box(side={"thickness": 5}), shear_kN=100))
    light = box(side={"stiffeners": bars(500, profile="FB 70x8")})
    assert "shear-slender-stiffeners" in codes(hc.analyse(light, shear_kN=100))


@pytest.mark.parametrize(
    ("subject", "options", "kind"),
    [
        (box(), {"damage": hc.Damage(name="hole", box=((900, 100), (1100, 300)))}, "a damaged"),
        (section(*box().panels, plate("web", (500, 0), (500, 1000))), {}, "an unsymmetric"),
        (box(), {"angle": 10}, "oblique"),
        (box(deck={"openings": [(500, 1500)]}), {}, "a section with openings"),
        (section(*box().panels, plate("web", (0, 0), (0, 1000), corrugated=True)), {}, "corrug"),
        (box(material="alloy", materials={"alloy": ALLOY}), {}, "aluminium"),
        (box(deck={"pressure": 0.01}), {}, "lateral pressure"),
        (box(), {"residual_stress": "average"}, "residual stress"),
    ],
)
def test_it_warns_for_each_kind_of_case_that_was_not_compared(subject, options, kind):
    findings = hc.analyse(subject, shear_kN=10, **options).findings
    (name,) = (finding.name for finding in findings if finding.code == "shear-not-compared")
    assert name.startswith(kind)


@pytest.mark.parametrize("name", SHIPS)
def test_the_example_ships_have_an_envelope(name):
    envelope = hc.interaction(hc.example(name), with_="shear", points=3)
    # The frigate has openings and very slender plating, and the patrol vessel is of aluminium.
    assert any(code.startswith("shear") for code in codes(envelope)) == (
        name in ("frigate", "patrol-vessel")
    )
    assert envelope.sagging_kNm[0] > envelope.sagging_kNm[1] > envelope.sagging_kNm[2] > 0


def test_the_envelope_has_the_unconfirmed_fit_beside_it(girder):
    envelope = hc.interaction(girder, with_="shear", points=3)
    # Hand-derived: √(1 − 0.5⁵) = 0.98425.
    assert envelope.paik_sagging_kNm / envelope.sagging_kNm[0] == pytest.approx([1, 0.984251, 0])
    assert {"shear-fit-unconfirmed", "shear-near-capacity"} <= codes(envelope, "note")
    labels = hc.plot_interaction(envelope).get_legend_handles_labels()[1]
    assert "sagging, fit of Paik et al. (unconfirmed)" in labels
    with refused("from 3 to 720"):
        hc.interaction(girder, with_="shear", points=2)
    with refused("did you mean 'shear'"):
        hc.interaction(girder, with_="sheer")


def test_the_commands_show_the_force_and_write_the_envelope(run, tmp_path):
    shown = run(f"analyse {BOX_FILE} --shear 4000").out
    assert "shear force 4,000 kN" in shown
    assert "With ÷ without shear" in shown
    assert "shear yield of 'side'" in shown
    assert run(f"analyse {BOX_FILE} --shear -4000 --json").json["shear"]["force_kN"] == -4000
    assert "not below the shear capacity" in run(f"analyse {BOX_FILE} --shear 6000", 2).err
    assert "unconfirmed" in run(f"interaction {BOX_FILE} --with shear --csv points.csv").out
    document = run(f"interaction {BOX_FILE} --with shear --json").json
    written = np.genfromtxt(
        tmp_path / "points.csv", delimiter=",", names=True, encoding="utf-8-sig"
    )
    for column in written.dtype.names:
        assert written[column] == pytest.approx(document[column])
