"""One small model of each kind, run by each solver."""

import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.studies.specimens.panel_table import tabulate
from tests.helpers import both_halves, box, moments, plate, section
from validation import references
from validation.awkward import AWKWARD

TROUGH = AWKWARD["deck-bare"]


def test_a_panel_agrees_with_an_independent_model(solver):
    # From another program, with two bricks through each plate and an independent mesh.
    reference = references.FE_PANELS[-1]
    found = tabulate([reference], hc.Method(solver=solver), fe=True).strength["fe"][0]
    assert found == pytest.approx(reference.strength_ratio, rel=0.02)


def test_a_plate_agrees_with_an_independent_model(solver, run):
    # From another program, as above.
    line = "plate --length 4150 --breadth 830 --thickness 16 --yield 315 --modulus 205800 --fe"
    found = run(f"{line} --solver {solver} --json --plot plate.png").json
    assert found["strength"]["fe"] == pytest.approx(references.FE_PLATE_STRENGTH, rel=0.02)
    assert max(found["curves"]["fe"]["stress"]) == found["strength"]["fe"]


def test_calculix_says_that_a_plate_has_no_preloads(run, ccx):
    line = "plate --length 600 --breadth 600 --thickness 10 --yield 315 --fe --solver calculix"
    welded = run(f"{line} --residual-stress average --pressure 0.05")
    assert "has no residual stress" in welded.err and "has no pressure" in welded.err


def test_a_nearly_flat_plate_buckles_as_theory_says(solver):
    # Hand-derived: σ = 4 π² E (t/b)²/(12 (1 − ν²)), and half the stiffness from there on.
    sizes = {"length": 1000, "breadth": 1000, "thickness": 10, "yield_stress": 315}
    curve = hc.plate(**sizes, fe=True, initial_deflection=0.005, solver=solver).curves["fe"]
    critical = 4 * np.pi**2 * 206_000 * 1e-4 / (12 * 0.91) / 315
    assert np.interp(0.5, curve.strain, curve.stress) == pytest.approx(
        (0.5 + critical) / 2, rel=0.04
    )


def test_a_hull_takes_one_run_for_each_distinct_element(ccx, fake_ccx, tmp_path):
    fake_ccx(real=ccx)
    hull = box(span=600)
    table = hc.element_table(result := hc.analyse(hull, curve="fe"))
    assert (tmp_path / "runs").read_text().count("run") == 2
    side = hc.plate(length=600, breadth=1000, thickness=10, yield_stress=315, fe=True)
    peaks = {
        row["peak_stress"] for row in table if (row["panel"], row["kind"]) == ("side", "plate")
    }
    assert peaks == {side.strength["fe"]}
    swept = hc.sweep(hull, {"curve": ["fe", "csr"]})
    assert swept.sagging_kNm[0] == result.sagging.ultimate_moment_kNm
    assert (tmp_path / "runs").read_text().count("run") == 2


def test_a_section_agrees_with_an_independent_model(solver, run):
    # From another program: CalculiX's shell elements, in a model that was written separately.
    hc.write(TROUGH.section, "hull.toml")
    line = f"verify hull.toml --direction sagging --solver {solver}"
    done = run(f"{line} --json --plot hull.png --csv hull.csv")
    found = done.json["sagging"]
    assert found["ultimate_moment_kNm"] == pytest.approx(TROUGH.finite_elements_kNm, rel=0.05)
    assert found["ratio"] == pytest.approx(
        moments(TROUGH.section)[1] / found["ultimate_moment_kNm"]
    )
    assert done.json["hogging"] is None and done.json["solver"] == solver
    mesh = {"calculix": "60 shell elements", "finite-strip": r"\d+ strips"}[solver]
    assert re.match(f"1 model of {mesh} ", done.err)
    assert "sagging,shells" in Path("hull.csv").read_text("utf-8-sig")


def test_a_stocky_section_is_as_stiff_and_strong_as_a_beam(solver):
    # Hand-derived: E I, and the plastic moment. The frames restrain the yielded walls a little.
    hull = section(
        plate("shell", (0, 0), (200, 0), (200, 400), (0, 400), thickness=25),
        symmetric=True,
        span=300,
    )
    shells, beam = hc.verify(hull, direction="hogging", solver=solver).hogging, hc.properties(hull)
    assert shells.moment_kNm[1] / shells.curvature_per_m[1] == pytest.approx(
        206e6 * beam.inertia_m4, rel=0.01
    )
    assert shells.moment_kNm.max() == pytest.approx(beam.plastic_moment_kNm, rel=0.025)


def test_a_whole_model_and_a_half_model_give_the_same_moment(solver):
    half, whole = (
        hc.verify(hull, direction="sagging", solver=solver).sagging
        for hull in (TROUGH.section, both_halves(TROUGH.section))
    )
    assert whole.meshes[0].shells > 1.5 * half.meshes[0].shells
    assert whole.ultimate_moment_kNm == pytest.approx(half.ultimate_moment_kNm, rel=0.01)


def test_a_finer_mesh_is_weaker_and_a_significant_change_is_reported(run, ccx):
    hc.write(TROUGH.section, "hull.toml")
    line = "verify hull.toml --direction sagging --refine --solver calculix"
    found = run(f"{line} --json").json["sagging"]
    # So small a model has no coarser mesh.
    usual, fine = found["meshes"]
    assert 2 * usual["shells"] < fine["shells"]
    assert fine["ultimate_moment_kNm"] == found["ultimate_moment_kNm"]
    # Pinned: 2.9 % less.
    assert 0.96 < fine["ultimate_moment_kNm"] / usual["ultimate_moment_kNm"] < 0.98
    done = run(line)
    assert "Mesh convergence" in done.out and "still changed the moment" in done.err


def test_a_deck_that_was_run_elsewhere_is_read_back(run, ccx):
    hc.write(TROUGH.section, "hull.toml")
    line = "verify hull.toml --direction sagging --solver calculix"
    run(f"{line} --write-only -o decks")
    assert "sagging.dat: does not exist" in run(f"{line} --read decks", 2).err
    subprocess.run([ccx, "-i", "sagging"], cwd="decks", capture_output=True, check=False)
    here, there = (run(f"{line} {more} --json").json["sagging"] for more in ("", "--read decks"))
    assert there["ultimate_moment_kNm"] == pytest.approx(here["ultimate_moment_kNm"], rel=0.005)
    assert (
        "belong to a different model"
        in run(f"{line} --read decks --initial-deflection slight", 2).err
    )

    text = (results := Path("decks/sagging.dat")).read_text()
    results.write_text(text, newline="\r\n")
    assert run(f"{line} --read decks --json").json["sagging"] == there
    results.write_text(text[: len(text) // 8])
    cut_short = run(f"{line} --read decks --json")
    assert (
        cut_short.json["sagging"]["ultimate_moment_kNm"] is None
        and "before its peak" in cut_short.err
    )
    results.write_text(text.replace("E+03", "E+O3", 1))
    assert "are damaged" in run(f"{line} --read decks", 2).err


def test_refining_adds_a_coarser_and_a_finer_mesh(run):
    hc.write(AWKWARD["open-top"].section, "hull.toml")
    decks = run("verify hull.toml --direction sagging --refine --write-only --json").json["decks"]
    assert [Path(deck).stem for deck in decks] == ["sagging-coarse", "sagging", "sagging-fine"]
    sizes = [Path(deck).stat().st_size for deck in decks]
    assert sizes == sorted(set(sizes))
