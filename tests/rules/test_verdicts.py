"""No pass leaves something out in silence. Expected values are hand-derived, unless said."""

import openpyxl
import pytest

import hullcollapse as hc
from hullcollapse.editor.editor import Editor
from hullcollapse.rules.checks import Check
from hullcollapse.rules.verdicts.verdict import Verdict
from tests.helpers import bars, box, moments, plate, section, stiffened_box, warned
from tests.rules.ships import assessed, by_name, codes, summary, with_ship

USUAL = ("bending stress", "shear stress", "buckling")
OF_CSR = ("shear stress", "buckling", "the correction of shear at transverse bulkheads")
OF_S11A = ("shear stress", "buckling")
ROCK = {"name": "rock", "box": ((-22_000, -500), (19_000, 9000))}
# Its corners carry much of the moment, so the default method reads well above the calibrated one.
PONTOON = section(
    plate("shell", (0, 0), (3000, 0), (3000, 2400), (0, 2400)), symmetric=True, span=600
)


def loaded(hull, utilisation, **keys):
    """In sagging, by waves alone, to this utilisation of the default method."""
    wave = utilisation * moments(hull)[1] / 1.1 / 1.2
    usual = {"still_water_hogging_kNm": 0, "wave_hogging_kNm": 0, "still_water_sagging_kNm": 0}
    return hull.changed(ship=usual | {"wave_sagging_kNm": wave} | keys)


def found(result, code):
    return [finding for finding in result.findings if finding.code == code]


def gauged_tanker():
    hull = hc.example("double-hull-tanker")
    worn = {"thickness": None, "strakes": [{"thickness": 20, "gauged": 12}]}
    return hull.changed(panels=[p.changed(**worn) if p.name == "deck" else p for p in hull.panels])


def inland_tanker():
    moments = {
        f"{kind}_{direction}_kNm": 1e5
        for kind in ("still_water", "wave")
        for direction in ("hogging", "sagging")
    }
    return with_ship(
        "frigate",
        type="tanker",
        rule=None,
        length_m=149,
        block_coefficient=1,
        breadth_m=25,
        **moments,
    )


@pytest.mark.parametrize(
    ("hull", "not_checked"),
    [
        (lambda: hc.example("bulk-carrier"), OF_CSR),
        (
            lambda: with_ship("bulk-carrier", harbour_hogging_kNm=None),
            (*OF_CSR, "harbour, hogging"),
        ),
        (lambda: hc.example("container-ship"), OF_S11A),
        (
            lambda: with_ship("container-ship", breadth_m=32.3),
            (
                *OF_S11A,
                "whipping",
                "stress and buckling with torsion and horizontal bending",
            ),
        ),
        (
            lambda: hc.example("container-ship").changed(damage=[ROCK]),
            (*OF_S11A, "damage: rock"),
        ),
        (lambda: loaded(stiffened_box(), 0.5), USUAL),
        (
            lambda: loaded(stiffened_box(), 0.5, harbour_hogging_kNm=9e3),
            (*USUAL, "the given harbour_hogging_kNm"),
        ),
        (
            lambda: loaded(stiffened_box(), 0.5, type="container"),
            (*USUAL, "the criteria of the rule (UR S11A)"),
        ),
    ],
)
def test_what_was_not_checked_is_named_in_the_first_lines(hull, not_checked):
    assessment = hc.check(hull())
    first, _, third, *_ = summary(assessment).splitlines()
    assert assessment.passed and first.startswith("PASSES where checked")
    assert hc.to_dict(assessment)["not_checked"] == list(not_checked)
    assert third.endswith(f"Not checked: {'; '.join(not_checked)}.")
    assert third.startswith("Only the ultimate moment was checked.") == (assessment.rule == "own")


@pytest.mark.parametrize(
    ("others", "omitted", "refused"),
    [
        ([], (), (False, False, False)),
        ([], ("buckling",), (False, False, True)),
        ([{"reason": "no moment"}], (), (False, True, True)),
        ([{"demand": 2, "capacity": 1}], (), (True, True, True)),
        ([{"demand": 2, "capacity": 1, "why_not_required": "short"}], (), (False, False, False)),
        # As in earlier versions, --require counts a check that is neither required nor made.
        ([{"reason": "short", "why_not_required": "short"}], (), (False, True, True)),
    ],
)
def test_the_exit_status(others, omitted, refused):
    checks = [Check("passes", "sea", None, "", demand=1, capacity=2)]
    checks += [Check("other", "sea", None, "", **keys) for keys in others]
    verdict = Verdict("", tuple(checks), omitted, ())
    flags = ({}, {"require": True}, {"require_all": True})
    assert tuple(verdict.is_refused(**flag) for flag in flags) == refused


@pytest.mark.parametrize(
    ("hull", "options", "passed"),
    [
        (gauged_tanker, "", True),
        (gauged_tanker, "--scantlings gauged", False),
        (lambda: hc.example("double-hull-tanker").changed(damage=[ROCK]), "", False),
        (inland_tanker, "", False),
        (inland_tanker, "--rule own", True),
        (lambda: loaded(PONTOON, 0.95), "", True),
        (lambda: loaded(PONTOON, 0.95), "--curve calibrated", False),
    ],
)
def test_every_entry_point_gives_the_same_verdict(hull, options, passed, run, tmp_path):
    hull = hull()
    hc.write(hull, "ship.toml")
    status, names = int(not passed), [panel.name for panel in hull.panels]
    panel = next(panel for panel in hull.panels if panel.thickness and names.count(panel.name) == 1)
    commands = {
        "check": status,
        "along": status,
        f"size --vary 'thickness@{panel.name}={panel.thickness}'": status,
        "report -o ship.xlsx": 0,
    }
    check, along, size, report = (
        run(f"{command} ship.toml {options} --json", code).json
        for command, code in commands.items()
    )
    for document in (check, along, size, report):
        assert (document["passed"], document["not_checked"]) == (passed, check["not_checked"])
    [governing] = [entry for entry in check["checks"] if entry["name"] == check["governing"]]
    assert along["stations"][0]["utilisation"] == governing["utilisation"]
    assert size["best"]["utilisation"] == pytest.approx(governing["utilisation"])
    assert report["governing"] == check["governing"]
    lines = [row[0] for row in openpyxl.load_workbook("ship.xlsx")["Summary"].values if row[0]]
    start = next(i for i, line in enumerate(lines) if line.startswith(("PASSES", "FAILS")))
    assert lines[start].startswith("PASSES" if passed else "FAILS")
    if not options:
        editor = Editor(tmp_path / "ship.toml")
        shown = editor.check(editor.state()["revision"], None)["check"]
        assert lines[start].lower().startswith(shown["verdict"].lower() + ":")
        assert (shown["passed"], shown["qualifications"]) == (passed, lines[start + 2 :])


def test_a_pass_that_ignores_the_gaugings_says_how_the_gauged_ship_fares():
    assessment, gauged = hc.check(gauged_tanker()), hc.check(gauged_tanker(), scantlings="gauged")
    assert summary(assessment).startswith("PASSES where checked, but FAILS as gauged")
    assert found(assessment, "fails-as-gauged")[0].value == gauged.governing.utilisation > 1
    assert "This verdict does not show compliance with the rule" in summary(gauged)
    assert not codes(gauged) & {"check-not-as-gauged", "fails-as-gauged"}


@pytest.mark.parametrize(("name", "cna_factor"), [("collision", 1.1), ("grounding", 1.0)])
def test_the_users_damage_is_checked_by_the_rules_residual_strength(name, cna_factor):
    assessment, hull = assessed("double-hull-tanker"), hc.example("double-hull-tanker")
    check = by_name(assessment)[f"damage: {name}, sagging"]
    ultimate = moments(hull, curve="csr", scantlings="net50", fixed_axis=True, damage=name)[1]
    assert check.demand == pytest.approx(1.1 * 2.1e6 + 0.67 * assessment.loads.wave_sagging_kNm)
    assert check.capacity == pytest.approx(ultimate / cna_factor)
    assert check.clause == "CSR Pt 1 Ch 5 Sec 3"


def test_a_damage_cases_own_moments_are_used_under_the_rule():
    case = ROCK | {"still_water_hogging_kNm": 1e6, "wave_hogging_kNm": 2e6}
    assessment = hc.check(hc.example("double-hull-tanker").changed(damage=[case]))
    assert by_name(assessment)["damage: rock, hogging"].demand == pytest.approx(1.1e6 + 1.34e6)
    assert warned(assessment, "With rock: wave_hogging_kNm = 2,000,000 was used, although")


def test_a_damage_that_rotates_the_axis_more_than_the_rule_allows_is_reported():
    case = {"name": "side", "box": ((-1000, 3000), (22_000, 22_000)), "wave_sagging_kNm": 0}
    hull, method = hc.example("double-hull-tanker"), {"curve": "csr", "scantlings": "net50"}
    level, free = (
        moments(hull, damage=hc.Damage(**case), fixed_axis=fixed, **method)[1]
        for fixed in (True, False)
    )
    # The demand is just within the rule's capacity.
    case["still_water_sagging_kNm"] = 0.99 * level / 1.1 / 1.1
    [finding] = [
        entry for entry in found(hc.check(hull.changed(damage=[case])), "fails-with-free-axis")
        if entry.direction == "sagging"
    ]  # fmt: skip
    assert finding.value == pytest.approx(0.99 * level / 1.1 / free, rel=1e-3)


@pytest.mark.parametrize("changes", [{"length_m": 140}, {"position": 0.25}])
def test_what_the_csr_does_not_require_is_not_listed_as_unchecked(changes):
    assessment = hc.check(with_ship("bulk-carrier", **changes))
    assert assessment.passed and assessment.not_checked == OF_CSR
    assert "Some checks are not required" in summary(assessment)


def test_a_failed_minimum_names_its_rule_and_how_to_leave_it_out():
    first, *rest = summary(hc.check(inland_tanker())).splitlines()
    assert first.startswith("FAILS") and "Common Structural Rules" in first
    assert "only the ultimate moment was checked" in rest[1] and 'set rule = "own"' in rest[2]


@pytest.mark.parametrize(
    ("hull", "validated"),
    [(PONTOON, True), (box(deck={"thickness": 3, "stiffeners": bars(1000)}), False)],
)
def test_a_pass_that_the_calibrated_curves_would_fail(hull, validated):
    assessment = hc.check(loaded(hull, 0.99))
    expected = 0.99 * moments(hull)[1] / moments(hull, curve="calibrated")[1]
    assert assessment.passed and found(assessment, "fails-with-calibrated")[
        0
    ].value == pytest.approx(expected)
    text = summary(assessment)
    assert text.startswith("PASSES where checked, but FAILS with calibrated curves")
    assert (
        f"fails at a utilisation of {expected:.3f}" in text
        and ("not validated" in text) != validated
    )
    assert "calibrated curves" not in summary(hc.check(loaded(hull, 0.99 * 0.99 / expected)))


def test_sizing_to_a_moment_reports_a_failure_with_the_calibrated_curves():
    wanted = 0.99 * moments(PONTOON)[1]
    sizing = hc.size(PONTOON, {"thickness": [9, 10]}, sagging_kNm=wanted)
    assert sizing.passed and "fails-with-calibrated" in codes(sizing)


@pytest.mark.parametrize(("share", "yields"), [(0.99, False), (1.01, True)])
def test_an_unfactored_load_beyond_first_yield(share, yields):
    # The box has a section modulus of 23.33e6 mm³, and so first yields at 7,350 kNm of 7,875.
    ship = {
        "still_water_sagging_kNm": 7350 * share - 100,
        "wave_sagging_kNm": 100,
        "resistance_factor": 1,
    }
    assessment = hc.check(box(ship=ship), curve="elastic-plastic")
    assert assessment.passed and ("The hull yields under" in summary(assessment)) == yields


@pytest.mark.parametrize(("share", "buckles"), [(0.9, False), (1.1, True)])
def test_an_unfactored_load_that_buckles_a_light_deck(share, buckles):
    points = (1000, 1000), (1000, 1600), (-1000, 1600), (-1000, 1000)
    house = plate(
        "house", *points, thickness=4, stiffeners=bars(1100, 1600, 2100, profile="FB 40x4")
    )
    hull = section(*box(*[{"thickness": 30}] * 3).panels, house)
    # From the analysis alone: the moment at which its first element fails.
    sagging = hc.analyse(hull).sagging
    first = sagging.moment_kNm[sagging.failure_step[sagging.failure_step >= 0].min()]
    assessment = hc.check(
        hull.changed(ship={"still_water_sagging_kNm": 0, "wave_sagging_kNm": share * first})
    )
    findings = found(assessment, "load-above-first-buckling")
    assert (
        assessment.passed
        and [(f.panels, f.limit) for f in findings] == [(("house",), first)] * buckles
    )


@pytest.mark.parametrize(
    ("hull", "code"),
    [
        (lambda: loaded(stiffened_box(), 0.5, resistance_factor=0.9), "factor-too-low"),
        (lambda: loaded(stiffened_box(), 0.5, wave_factor=0.9), "factor-too-low"),
        (lambda: with_ship("frigate", overrides={"damaged_wave_factor": 0.067}), "factor-too-low"),
        # In MNm, and in t·m.
        (lambda: loaded(stiffened_box(), 0.9 / 1000), "utilisation-implausibly-small"),
        (lambda: loaded(stiffened_box(), 0.9 / 9.81), "utilisation-implausibly-small"),
        (
            lambda: loaded(stiffened_box(), 0.5, still_water_sagging_kNm=3),
            "moment-implausibly-small",
        ),
        (
            lambda: with_ship("container-ship", still_water_hogging_kNm=2700),
            "moment-implausibly-small",
        ),
    ],
)
def test_a_likely_input_error_is_shown_with_the_verdict(hull, code):
    assessment = hc.check(hull())
    [finding] = found(assessment, code)
    assert finding.level == "warning" and finding.caveat in summary(assessment).splitlines()


@pytest.mark.parametrize(("utilisation", "position"), [(0.15, 0.5), (0.02, 0.05)])
def test_plausible_loads_give_no_warning(utilisation, position):
    assert not hc.check(loaded(stiffened_box(), utilisation, position=position)).warnings


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("check gauged-tanker.toml", 0, "but FAILS as gauged"),
        ("report gauged-tanker.toml --scantlings gauged -o {out}", 0, "utilisation of 1.071"),
        ("check damaged-tanker.toml --require", 1, "Governing check: damage: rock, hogging"),
        ("check wide-container-ship.toml --require", 0, "; whipping;"),
        # Its inner bottom has no longitudinal on the centreline.
        ("check wide-container-ship.toml", 0, "PASSES where checked, but FAILS in buckling"),
        ("check feeder.toml", 1, "the ultimate strength check only for L ≥ 150 m"),
        ("check ro-pax.toml", 0, "'sea, sagging' fails at a utilisation of 1.012"),
        ("check aluminium.toml", 0, "Weld softening of aluminium is not modelled"),
        ("check inland-tanker.toml", 1, 'set rule = "own" in [ship] to leave them out'),
        ("analyse cambered-deck.toml --scantlings gauged", 0, "deck, at z = 19.900 m"),
    ],
)
def test_the_verdict_on_a_marginal_ship_states_its_caveat(line, status, words, data, run, tmp_path):
    # The utilisations are pinned.
    command, name, *options = line.format(out=tmp_path / "out.html").split()
    text = run(" ".join([command, str(data / "faults" / name), *options]), status).out
    assert words in " ".join(text.split())


def test_the_ro_pax_buckles_below_its_wave_moment(data):
    hull = hc.read(data / "faults" / "ro-pax.toml")
    assessment = hc.check(hull.changed(ship=hull.ship.changed(wave_sagging_kNm=1_120_800)))
    sagging = found(assessment, "load-above-first-buckling")[-1]
    assert assessment.passed and sagging.direction == "sagging" and "deck 9" in sagging.panels
