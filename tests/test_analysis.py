"""What must hold for any section. Expected values are hand-derived from mechanics."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hullcollapse as hc
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.sections.layout.lines import Line
from hullcollapse.sections.properties import plastic_moment
from hullcollapse.solver.smith import strain_ratios, stress_ratios
from tests.helpers import (
    EXAMPLES,
    FAMILIES,
    assert_same,
    bars,
    both_halves,
    box,
    half_hulls,
    mapped,
    moments,
    noted,
    plate,
    refused,
    section,
    stiffened_box,
    turned,
    warned,
)
from validation.references import BOXES

families = st.sampled_from(FAMILIES)
some = settings(max_examples=25)


@some
@given(half_hulls(), families, st.sampled_from([0, 0, 25, 90]))
def test_no_axial_force_or_cross_moment_at_any_step(hull, curve, angle):
    result = hc.analyse(hull, curve=curve, angle=angle)
    f = result.solution.fibres
    across = (f.y + 1j * f.z) * np.exp(1j * np.radians(angle))
    for direction, bending in result.bendings.items():
        strain = strain_ratios(f, result.solution.paths[direction].plane)
        force = stress_ratios(f, strain) * f.area * f.yield_stress
        assert np.abs(force.sum(axis=1)).max() < 1e-7 * (f.area @ f.yield_stress)
        assert np.abs(force @ across.real).max() / 1e6 < 1e-6 * bending.ultimate_moment_kNm
        np.testing.assert_allclose(
            np.abs(force @ across.imag) / 1e6, bending.moment_kNm, rtol=1e-5, atol=1e-3
        )


@some
@given(half_hulls(one_steel=True), families)
def test_first_slope_is_the_elements_stiffness(hull, curve):
    result = hc.analyse(hull, curve=curve, steps=1000)
    f = result.solution.fibres
    inertia = f.area @ (f.z - np.average(f.z, weights=f.area)) ** 2 / 1e12
    assert 0.97 * result.section.inertia_m4 < inertia <= result.section.inertia_m4
    for bending in result.bendings.values():
        # The rules' curves, and those of slender plates, bend a little from the very start.
        slope = bending.moment_kNm[1] / bending.curvature_per_m[1]
        assert slope == pytest.approx(206e6 * inertia, rel=0.015)
    straight = hc.analyse(hull, peak_stress=0.5, peak_strain=0.6).sagging
    assert straight.moment_kNm[1] / straight.curvature_per_m[1] == pytest.approx(206e6 * inertia)


@some
@given(half_hulls(), families)
def test_elastic_plastic_tends_to_the_plastic_moment_and_nothing_exceeds_it(hull, curve):
    result = hc.analyse(hull, curve="elastic-plastic")
    f = result.solution.fibres
    plastic = plastic_moment(f.z, np.full_like(f.z, 1e-6), f.area * f.yield_stress) / 1e6
    assert 0.995 * plastic < result.sagging.ultimate_moment_kNm <= plastic * (1 + 1e-7)
    assert not result.sagging.peak_passed and noted(result, "no clear peak")
    assert moments(hull, curve=curve).max() <= plastic * (1 + 1e-7)


def reversed_panel(panel):
    length = Line(panel.points).length
    groups = [g.changed(side="right", at=[length - d for d in g.at]) for g in panel.stiffeners]
    return panel.changed(points=panel.points[::-1], stiffeners=groups)


def split_panel(panel, share):
    """Cut the first leg, which is straight for at least half of its length."""
    (y1, z1), (y2, z2, *_) = panel.points[:2]
    cut, distance = (
        (y1 + share * (y2 - y1), z1 + share * (z2 - z1)),
        share * np.hypot(y2 - y1, z2 - z1),
    )
    for points, offset, end in (
        ([panel.points[0], cut], 0, distance),
        ([cut, *panel.points[1:]], distance, np.inf),
    ):
        positions = [(g, [d - offset for d in g.at if offset <= d < end]) for g in panel.stiffeners]
        yield panel.changed(
            points=points, stiffeners=[g.changed(at=at) for g, at in positions if at]
        )


@some
@given(half_hulls(), families, st.floats(0.05, 0.5), st.randoms(use_true_random=False))
def test_splitting_reordering_and_reversing_change_nothing(hull, curve, share, random):
    panels = [part for panel in hull.panels for part in split_panel(panel, share)]
    panels = [reversed_panel(panel) if random.random() < 0.5 else panel for panel in panels]
    random.shuffle(panels)
    assert_same(hull, hull.changed(panels=panels), curve=curve, scantlings="net50")


@some
@given(half_hulls(), families, st.complex_numbers(max_magnitude=1e5))
def test_both_halves_at_any_origin_equal_the_symmetric_half(hull, curve, origin):
    assert_same(hull, mapped(both_halves(hull), lambda point: point + origin), curve=curve)


@some
@given(half_hulls(), families)
def test_upside_down_swaps_hogging_and_sagging(hull, curve):
    flipped = mapped(hull, lambda point: point.conjugate(), mirror=True)
    np.testing.assert_allclose(
        moments(flipped, curve=curve)[::-1], moments(hull, curve=curve), rtol=1e-6
    )


def scaled_panel(panel, k):
    def group(stiffeners):
        p = parse_profile(stiffeners.profile)
        sizes = {name: k * size for name, size in vars(p).items() if name != "shape"}
        return stiffeners.changed(
            profile=type(p)(p.shape, **sizes).spelled(9), at=[k * d for d in stiffeners.at]
        )

    return panel.changed(
        points=[[k * value for value in point] for point in panel.points],
        thickness=k * panel.thickness,
        corrosion=k * panel.corrosion,
        frame_spacing=panel.frame_spacing and k * panel.frame_spacing,
        stiffeners=[group(stiffeners) for stiffeners in panel.stiffeners],
    )


@some
@given(half_hulls(), families, st.floats(0.05, 5))
def test_scaling_lengths_scales_the_moment_by_the_cube(hull, curve, k):
    model = hull.changed(span=k * hull.span, panels=[scaled_panel(p, k) for p in hull.panels])
    np.testing.assert_allclose(
        moments(model, curve=curve), k**3 * moments(hull, curve=curve), rtol=1e-6
    )


@pytest.mark.parametrize("name", [*EXAMPLES, "vlcc"])
@pytest.mark.parametrize("options", [{}, {"curve": "csr"}, {"curve": "csr", "angle": 90}], ids=str)
def test_halving_the_step_or_the_strips_changes_under_a_thousandth(name, options, request):
    hull = request.getfixturevalue("vlcc") if name == "vlcc" else hc.example(name)
    usual = moments(hull, **options)
    for finer in ({"steps": 200}, {"strips": 120}):
        np.testing.assert_allclose(moments(hull, **options, **finer), usual, rtol=1e-3)


@some
@given(half_hulls(), families)
def test_halving_the_step_changes_little_for_any_hull(hull, curve):
    for finer in ({"steps": 200}, {"strips": 120}):
        np.testing.assert_allclose(
            moments(hull, curve=curve, **finer), moments(hull, curve=curve), rtol=1e-3
        )


@some
@given(half_hulls(), families, st.sampled_from([90, 35, -90]))
def test_bending_at_an_angle_equals_bending_the_turned_section(hull, curve, angle):
    whole = both_halves(hull)
    # Strips are cut by y and z, so an oblique turn cuts them a little differently.
    np.testing.assert_allclose(
        moments(turned(whole, angle), curve=curve),
        moments(whole, curve=curve, angle=angle),
        rtol=1e-6 if angle % 90 == 0 else 2e-3,
    )


@some
@given(half_hulls(), families)
def test_the_axis_of_a_symmetric_section_does_not_turn(hull, curve):
    for bending in hc.analyse(hull, curve=curve).bendings.values():
        assert np.abs(bending.axis_angle_deg).max() < 1e-4


def test_an_unsymmetric_elastic_section_meets_the_textbook_formula():
    # A Z of 10 mm plating with a web of 1000 and flanges of 400, by its middle lines.
    vertical, horizontal, product = (
        10 * 1000**3 / 12 + 2 * 4000 * 500**2,
        2 * 10 * 400**3 / 3,
        2 * 4000 * 200 * 500,
    )
    zed = section(plate("z", (-400, -500), (0, -500), (0, 500), (400, 500)))
    free, held = (
        hc.analyse(zed, curve="elastic-plastic", fixed_axis=f).sagging for f in (False, True)
    )
    stiffness = [b.moment_kNm[1] / b.curvature_per_m[1] / 206e6 * 1e12 for b in (free, held)]
    assert stiffness == pytest.approx([vertical - product**2 / horizontal, vertical], rel=2e-3)
    assert free.axis_angle_deg[1] == pytest.approx(
        np.degrees(np.arctan(product / horizontal)), abs=0.05
    )
    assert not held.axis_angle_deg.any()


def test_each_element_has_its_failure_step_and_mode():
    result = hc.analyse(stiffened_box(), curve="csr")
    sagging, table = result.sagging, hc.element_table(result)
    modes = {
        (row["panel"], row["kind"]): mode
        for row, mode in zip(table, sagging.failure_mode, strict=True)
    }
    assert modes["bottom", "hard_corner"] == "yield in tension"
    assert modes["deck", "hard_corner"] == "yield in compression"
    assert modes["deck", "stiffened"].endswith("buckling")
    assert [mode is None for mode in sagging.failure_mode] == (sagging.failure_step < 0).tolist()
    assert (
        sagging.moment_kNm[sagging.peak_step]
        == sagging.moment_kNm.max()
        == sagging.ultimate_moment_kNm
    )
    assert sagging.peak_passed and sagging.moment_kNm[-1] < 0.98 * sagging.ultimate_moment_kNm


def test_a_result_cannot_be_changed():
    result = hc.analyse(box())
    with pytest.raises(AttributeError):
        result.name = "other"
    with pytest.raises(ValueError, match="read-only"):
        result.hogging.moment_kNm[0] = 1


def test_a_misspelt_option_is_refused():
    with refused("did you mean 'curve'"):
        hc.analyse(box(), curves="csr")
    with refused("did you mean 'kim-2017'"):
        hc.analyse(box(), formula="kim-2071")
    with refused("angle"):
        hc.analyse(box(), angle=float("nan"))


def test_a_second_and_higher_peak_is_found_and_the_first_is_reported():
    # The top of a tall, flimsy house buckles long before the hull under it does.
    hull, flat_bars = BOXES["large box"], bars(*range(400, 3200, 400), profile="FB 140x10")
    house = [
        plate("top", (1600, 20_000), (-1600, 20_000), stiffeners=flat_bars),
        *(
            plate("wall", (y, 3200), (y, 20_000), thickness=3, frame_spacing=1600)
            for y in (-1600, 1600)
        ),
    ]
    result = hc.analyse(hull.changed(panels=[*hull.panels, *house]))
    sagging, first = result.sagging, result.sagging.moment_kNm[:100].max()
    assert sagging.peak_passed and sagging.ultimate_moment_kNm > 1.2 * first
    assert warned(result, f"first peak of {first:,.0f} kNm")
