"""Running CalculiX, or a script in its place: the cache, failures and stopping."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import psutil
import pytest

import hullcollapse as hc
from hullcollapse.fe.calculix import cache
from hullcollapse.fe.calculix.deck import write_deck
from hullcollapse.fe.calculix.history import History
from tests.helpers import BOX_FILE, COMMAND, PANEL, box, refused, stiffened_box, warned

PLATE = {"length": 600, "breadth": 600, "thickness": 10, "yield_stress": 315}
PLATE_LINE = "plate --length 600 --breadth 600 --thickness 10 --yield 315 --fe"
GIVES_UP = "echo ' *ERROR: increment size smaller than minimum'; exit 201"


def test_without_calculix_it_says_how_to_get_it_and_the_rest_works(run, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("HULLCOLLAPSE_CACHE", str(tmp_path))
    monkeypatch.delenv("HULLCOLLAPSE_CCX", raising=False)
    for line in (PLATE_LINE, f"analyse {BOX_FILE} --curve fe", f"verify {BOX_FILE}"):
        assert "apt install calculix-ccx" in run(line, 2).err
    run(f"analyse {BOX_FILE} --curve calibrated")
    run(f"verify {BOX_FILE} --write-only")
    assert sorted(p.name for p in Path("box-girder-fe").iterdir()) == ["hogging.inp", "sagging.inp"]


def test_it_is_never_run_for_a_comparison_report_or_sample(fake_ccx, tmp_path):
    fake_ccx(f"touch '{tmp_path}/ran'")
    chosen = stiffened_box(
        method={"curve": "fe"}, ship={"still_water_sagging_kNm": 1, "wave_sagging_kNm": 1}
    )
    assert "fe" not in [method.name for method in hc.compare(chosen).methods]
    assert "fe" not in hc.panel(**PANEL).strength
    hc.write_report(chosen, tmp_path / "page.html", curve="csr")
    for work in (
        lambda: hc.compare(chosen, only=["fe"]),
        lambda: hc.sample(chosen),
        lambda: hc.write_report(chosen, tmp_path / "page.html"),
    ):
        with refused("fe curves are never run for"):
            work()
    assert not (tmp_path / "ran").exists()


def test_a_finished_run_is_kept_and_a_damaged_one_is_run_again(ccx, fake_ccx, tmp_path):
    fake_ccx(f"echo run >> '{tmp_path}/runs'; exec '{ccx}' \"$@\"")
    first = hc.plate(**PLATE, fe=True).strength["fe"]
    assert hc.plate(**PLATE, fe=True).strength["fe"] == first
    assert (tmp_path / "runs").read_text().count("run") == 1
    (file,) = cache.cache_folder().iterdir()
    stored = json.loads(file.read_text())
    stored["history"]["loads"][5][0] *= 9
    file.write_text(json.dumps(stored))
    assert hc.plate(**PLATE, fe=True).strength["fe"] == first
    assert hc.plate(**PLATE, fe=True, initial_deflection="slight").strength["fe"] > 1.02 * first
    assert (tmp_path / "runs").read_text().count("run") == 3


def test_a_run_that_does_not_converge_gives_no_strength(fake_ccx):
    fake_ccx(GIVES_UP)
    found = hc.panel(**PANEL, fe=True)
    assert found.strength["fe"] is None and "fe" not in found.curves
    assert warned(found, "no convergence before the peak")
    hull = hc.analyse(stiffened_box(), curve="fe")
    assert warned(hull, "so the calibrated curve was used in their place")
    with refused("did not converge before their peak; drop --strict"):
        hc.analyse(stiffened_box(), curve="fe", strict=True)
    shells = hc.verify(box(), direction="sagging")
    assert shells.sagging.ultimate_moment_kNm is None and shells.sagging.ratio is None
    assert warned(shells, "It gives no ultimate moment")


def test_a_run_that_is_still_rising_gives_no_strength(monkeypatch):
    def rising(models):
        steps = np.array([0, *models[0].steps])
        shown = np.zeros(write_deck(models[0]).shown.shape, complex)
        return [History(steps, 1e7 * steps[:, None], True, shown)]

    monkeypatch.setattr("hullcollapse.fe.runs.run_models", rising)
    monkeypatch.setattr("hullcollapse.studies.verification.result.run_models", rising)
    shells = hc.verify(box(), direction="sagging")
    assert shells.sagging.ultimate_moment_kNm is None and warned(shells, "had not passed a peak")
    found = hc.plate(**PLATE, fe=True)
    assert found.strength["fe"] is None and warned(found, "no peak by 3 times yield strain")


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("echo ' *ERROR reading *NODE'; exit 201", r"status 201: \*ERROR reading"),
        ("kill -9 $$", "ended by signal 9, perhaps for want of memory"),
        ("echo hello", "failed with status 0: hello"),
    ],
)
def test_a_fault_of_the_program_is_an_error_and_is_not_kept(script, words, fake_ccx):
    fake_ccx(script)
    with refused(words):
        hc.plate(**PLATE, fe=True)
    assert not list(cache.cache_folder().iterdir())


def test_a_cache_that_cannot_be_written_is_told_before_the_run(fake_ccx, tmp_path):
    fake_ccx(f"touch '{tmp_path}/ran'")
    (tmp_path / "cache").touch()
    with refused("set HULLCOLLAPSE_CACHE to another folder"):
        hc.plate(**PLATE, fe=True)
    assert not (tmp_path / "ran").exists()


def until(condition):
    for _ in range(1200):
        if found := condition():
            return found
        time.sleep(0.05)
    pytest.fail("it did not come about")


def ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_stopping_leaves_no_process_and_keeps_what_was_finished(name, ccx, fake_ccx, tmp_path):
    fake_ccx(f"exec '{ccx}' \"$@\"")
    rows = [f"{span},500,12,315,FB 120x12" for span in (600, 4500)]
    Path(table := tmp_path / "panels.csv").write_text(
        "\n".join(["span,spacing,thickness,yield,profile", *rows])
    )
    (scratch := tmp_path / "scratch").mkdir()
    line = [*COMMAND, "panel", "--table", table, "--fe", "--jobs", "2"]
    command = subprocess.Popen(
        line,
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    until(lambda: list(cache.cache_folder().glob("*.json")))
    solvers = [one for one in psutil.Process(command.pid).children() if "ccx" in one.name()]
    command.send_signal(getattr(signal, name))
    assert solvers and command.wait(60) != 0
    until(lambda: all(map(ended, solvers)))
    assert len(list(cache.cache_folder().iterdir())) == 1
    assert name == "SIGKILL" or not list(scratch.iterdir())
