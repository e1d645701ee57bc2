"""The wave loads in a sea state.

Expected values are hand-derived from the formulas, or from scipy's quadrature of the formulas as
they are written out in this file.
"""

import math

import numpy as np
import pytest
from scipy.integrate import dblquad, quad

import hullcollapse as hc
from hullcollapse.loads.estimate import BoxHull
from hullcollapse.loads.seaway import Seaway
from tests.helpers import box, refused

SHIP = hc.Ship(length_m=200, breadth_m=32, draught_m=12, block_coefficient=0.8)
FREQUENCIES = np.linspace(0.1, 3, 59).round(6).tolist()


def seaway(points=(), ship=SHIP, draught=None, **sea):
    section = box(ship=ship, transfer_functions=points)
    return Seaway(section, hc.SeaState(**{"hs_m": 10, "tz_s": 10} | sea), draught)


def deviation(subject):
    return subject.sea.hs_m * subject.moment.deviation[subject.index]


def codes(subject):
    return {(finding.code, finding.name) for finding in subject.findings()}


def spectrum(omega, hs=10, tz=10):
    term = (2 * math.pi / tz) ** 4
    return hs**2 / (4 * math.pi) * term * omega**-5 * math.exp(-term / (math.pi * omega**4))


def closed_form(omega, heading_deg=180, froude=0.0):
    k, along = omega**2 / 9.81, abs(math.cos(math.radians(heading_deg)))
    x, v = k * along * 200, 2.5 * (1 - 0.8)
    shape = abs(1 - math.cos(x / 2) - x / 4 * math.sin(x / 2)) / x**2
    factors = (1 + 3 * froude**2) * ((1 - v) ** 2 + 0.6 * v * (2 - v)) * along ** (1 / 3)
    return 1.025 * 9.81 * 32 * 200**2 * math.exp(-k * along * 12) * (1 - k * 12) * shape * factors


def table(moment, headings=(180,), frequencies=FREQUENCIES, **keys):
    return [
        {"frequency_rad_s": omega, "heading_deg": heading, "moment_kNm": moment(omega, heading)}
        | keys
        for heading in headings
        for omega in frequencies
    ]


def test_the_estimate_in_a_wave_as_long_as_the_ship():
    # By hand: 12,871 MN × e^−0.377 × 0.623 × 2/(2π)² × 0.7.
    omega = np.array([math.sqrt(2 * math.pi * 9.81 / 200)])
    [[moment]] = BoxHull(200, 32, 12, 0.8).moment(omega, np.array([180.0]), 0)
    assert moment == pytest.approx(195_000, rel=5e-4)


def test_the_standard_deviation_in_a_long_crested_head_sea():
    assert deviation(seaway(long_crested=True)) == pytest.approx(369_800, rel=2e-4)


@pytest.mark.parametrize(("heading", "knots"), [(180, 15), (150, 10), (20, 12)])
def test_the_greatest_moment_counts_cycles_at_the_frequency_of_encounter(heading, knots):
    speed = knots * 1852 / 3600

    def moment_of(power):
        def density(omega):
            encounter = omega - omega**2 * speed * math.cos(math.radians(heading)) / 9.81
            amplitude = closed_form(omega, heading, speed / math.sqrt(9.81 * 200))
            return encounter**power * amplitude**2 * spectrum(omega)

        return quad(density, 0.1, 4, limit=400)[0]

    cycles = 6 * 3600 * math.sqrt(moment_of(2) / moment_of(0)) / (2 * math.pi)
    expected = math.sqrt(2 * moment_of(0) * math.log(cycles / -math.log(1 - 0.05)))
    found = seaway(
        long_crested=True,
        heading_deg=heading,
        speed_kn=knots,
        duration_h=6,
        exceedance_probability=0.05,
        sagging_factor=1.2,
    ).waves
    assert (found["hogging"], found["sagging"]) == pytest.approx((expected, 1.2 * expected), 1e-4)


def test_a_short_crested_sea_spreads_as_the_square_of_the_cosine():
    def density(omega, angle):
        share = 2 / math.pi * math.cos(angle) ** 2
        return share * closed_form(omega, 180 + math.degrees(angle)) ** 2 * spectrum(omega)

    half = dblquad(density, 0, 1.55, 0.2, 3, epsrel=1e-4)[0]
    assert deviation(seaway()) == pytest.approx(math.sqrt(2 * half), rel=1e-3)


def test_a_constant_transfer_function_gives_the_statistics_of_the_waves_themselves():
    # By hand: √m0 = Hs/4 and n = duration/Tz, so 1,080 cycles.
    flat = table(lambda *_: 1000, range(0, 181, 30), (0.05, 1, 20), shear_kN=10)
    found = seaway(flat, ship=None)
    assert deviation(found) == pytest.approx(2500, rel=1e-4)
    extreme = 2500 * math.sqrt(2 * math.log(1080 / 0.0100503))
    assert found.waves["sagging"] == pytest.approx(extreme, rel=1e-4)
    assert found.waves["negative_shear"] == pytest.approx(extreme / 100, rel=1e-4)
    assert not found.is_estimate and not codes(found)


def test_a_table_of_the_closed_form_gives_the_estimate():
    def moment(omega, heading):
        return 0 if heading == 90 else abs(closed_form(omega, heading))

    points = table(moment, range(0, 181, 5), np.linspace(0.2, 2.5, 116).tolist())
    tabulated = seaway(points, heading_deg=200)
    assert tabulated.waves == pytest.approx(seaway(heading_deg=160).waves, rel=0.01)
    assert codes(tabulated) == {("wave-shear-estimated", None)}


def test_a_narrow_peak_between_our_frequencies_is_integrated():
    # By hand: by the trapezoidal rule, a peak of height A and base b adds A² b/2 × S.
    frequencies = (0.1, 0.6999, 0.7, 0.7001, 3)
    points = table(lambda omega, _: 1e6 if omega == 0.7 else 0, frequencies=frequencies)
    variance = deviation(seaway(points, long_crested=True)) ** 2
    assert variance == pytest.approx(1e12 * 0.0002 / 2 * spectrum(0.7), rel=0.01)


def test_the_loads_follow_ur_s11_along_the_ship():
    # By hand, at x/L = 0.25: M = 0.625, F2 = 0.92, and F/M = 0.3 × 0.92 × 1.5/(0.19 × 200 × 0.8).
    midship, aft = seaway().waves, seaway(ship=SHIP.changed(position=0.25)).waves
    assert aft["hogging"] == pytest.approx(0.625 * midship["hogging"])
    assert aft["positive_shear"] == pytest.approx(0.0136184 * midship["hogging"], rel=1e-5)


def test_without_a_period_the_worst_is_taken():
    worst = seaway(tz_s=None)
    others = (seaway(tz_s=period).waves["hogging"] for period in (7, 9, 10, 12))
    assert 9 < worst.period_s < 10 and worst.waves["hogging"] > max(others)


def test_the_estimate_leaves_out_the_periods_in_which_it_grows_without_limit():
    beam = seaway(tz_s=None, heading_deg=90)
    # By hand: 2π √(12/9.81)/1.408 = 4.94 s.
    assert beam.periods[0] == 5 and beam.period_s > 4.9


def test_a_lighter_draught_raises_the_estimate():
    light = seaway(draught=7, hs_m=5)
    assert light.waves["hogging"] > 1.3 * seaway(hs_m=5).waves["hogging"]
    assert ("wave-estimate-draught", None) in codes(seaway()) - codes(light)


@pytest.mark.parametrize(
    ("keys", "code", "name"),
    [
        ({"speed_kn": 26}, "wave-estimate-out-of-range", "speed_kn"),
        ({"heading_deg": 250}, "wave-estimate-out-of-range", "heading_deg"),
        ({"tz_s": 4.5, "hs_m": 2}, "wave-estimate-out-of-range", "tz_s"),
        (
            {"ship": SHIP.changed(block_coefficient=0.55), "sagging_factor": 1.3},
            "wave-estimate-out-of-range",
            "block_coefficient",
        ),
        ({"ship": SHIP.changed(block_coefficient=0.65)}, "wave-sagging-linear", None),
        ({"tz_s": 7}, "sea-too-steep", "hs_m"),
        ({"hs_m": 12.5}, "sea-above-draught", "hs_m"),
    ],
)
def test_a_sea_outside_the_range_is_warned_of_by_name(keys, code, name):
    assert codes(seaway(**keys)) - codes(seaway()) == {(code, name)}


def test_a_table_that_stops_short_is_warned_of_and_gives_fewer_periods():
    def moment(omega, _):
        return abs(closed_form(omega))

    short = seaway(table(moment, frequencies=FREQUENCIES[:9]), long_crested=True)
    assert ("transfer-functions-too-short", None) in codes(short)
    enough = seaway(table(moment, frequencies=FREQUENCIES[:20]), long_crested=True)
    assert ("transfer-functions-too-short", None) not in codes(enough)
    assert 3 < enough.periods[0] < 8


def test_one_heading_makes_the_sea_long_crested_and_a_wrong_unit_is_queried():
    in_mnm = seaway(table(lambda omega, _: abs(closed_form(omega)) / 1000, shear_kN=1))
    assert {code for code, _ in codes(in_mnm)} == {
        "sea-taken-as-long-crested",
        "transfer-functions-unlike-estimate",
    }
    assert deviation(in_mnm) == pytest.approx(369.8, rel=0.02)


@pytest.mark.parametrize(
    ("keys", "error"),
    [
        ({"speed_kn": 5}, "no rows for speed_kn = 5, but only for 0"),
        ({"heading_deg": 120}, "do not cover heading_deg = 120, but only 180"),
        ({"points": table(lambda *_: 1, frequencies=(1, 2))}, "fewer than 3 frequencies"),
        ({"points": (), "ship": hc.Ship(length_m=90)}, "requires breadth_m, draught_m, block_c"),
    ],
)
def test_what_the_table_or_the_ship_lacks_is_named(keys, error):
    with refused(error):
        seaway(**{"points": table(lambda *_: 1)} | keys)


def test_a_load_that_is_nil_has_no_extreme_value():
    assert set(seaway(table(lambda *_: 0, shear_kN=0), long_crested=True).waves.values()) == {0}
