"""The finite strips in the editor's background. The expected values are those of `verify`."""

import json
import re
import subprocess
import time
from contextlib import suppress

import psutil
import pytest

import hullcollapse as hc
from hullcollapse.editor.document.start import from_example
from hullcollapse.lsc.plugins import load_plugin
from tests.editor.test_server import send
from tests.helpers import BOX_FILE, COMMAND, refused


def status(session, known=None):
    return session.editor.strips(known)["run"]


def waited(session, until=lambda run: not run["running"]):
    while not until(run := status(session)):
        assert run["running"], run["error"]
        time.sleep(0.02)
    return run


def workers(parent=None):
    children = psutil.Process(parent).children(recursive=True)
    alive = (child for child in children if child.status() != psutil.STATUS_ZOMBIE)
    return [child for child in alive if "finite_strips" in " ".join(child.cmdline())]


@pytest.fixture
def empty_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("HULLCOLLAPSE_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache" / "fe"


def test_a_run_has_the_numbers_of_verify_and_follows_the_edits(box, empty_cache, tmp_path):
    # The process must get the plug-in's formula, and must not take its printing for news.
    (plugin := tmp_path / "yard.py").write_text("def yard(lam):\n    print(lam)\n    return 0.7\n")
    load_plugin(plugin)
    box.type("method", 0, "formula", "yard")
    box.editor.start_strips(box.revision, None)
    box.type("panels", 2, "thickness", "14")
    run = waited(box)
    assert run["edited"] and run["progress"] == 1 and "roughly" in run["forecast"]

    stored = sorted(empty_cache.iterdir())
    verified = hc.verify(hc.example("box-girder"), solver="finite-strip", formula="yard")
    assert len(stored) == 2 and sorted(empty_cache.iterdir()) == stored
    for bending, expected in zip(
        run["result"]["bendings"], verified.bendings.values(), strict=True
    ):
        assert (bending["kNm"], bending["ratio"]) == (expected.ultimate_moment_kNm, expected.ratio)
        assert [moment for _, moment in bending["curve"]] == list(expected.moment_kNm / 1000)
    hogging, sagging = (bending["shape"][1::2] for bending in run["result"]["bendings"])
    # The box is 2,400 mm deep, and buckles on the side that is in compression.
    assert sum(hogging) / len(hogging) < 1200 < sum(sagging) / len(sagging)

    box.editor.step(-1)
    assert not status(box)["edited"] and status(box, run["identifier"])["result"] is None
    box.type("title_block", 0, "revision", "B")
    assert status(box)["edited"]
    box.editor.begin(from_example("frigate"))
    assert status(box) is None


def test_cancelling_ends_the_process_in_the_middle_of_its_work(tanker, empty_cache):
    tanker.type("title_block", 0, "revision", "B")
    tanker.type("panels", 2, "openings", "100, 300")
    tanker.editor.start_strips(tanker.revision, None)
    # The warnings on a model come before its result.
    messages = waited(tanker, lambda run: run["forecast"])["messages"]
    assert any("model omits the openings" in message["text"] for message in messages)
    # Saving raises the file's format, which does not change the section.
    tanker.save()
    assert workers() and not status(tanker)["edited"]
    assert tanker.editor.end_strips()["run"] is None
    assert not workers() and not list(empty_cache.glob("*.json"))


def test_a_process_that_is_killed_is_reported(box):
    box.editor.start_strips(box.revision, None)
    waited(box, lambda run: workers())
    workers()[0].kill()
    assert "ended without a result" in waited(box)["error"]


def test_a_section_that_cannot_be_modelled_gets_the_reason(box, user, run, tmp_path):
    box.type("panels", 2, "thickness", "-1")
    with refused("correct its errors"):
        box.editor.start_strips(box.revision, None)
    run(f"section {BOX_FILE} --csv elements.csv")
    table = user(tmp_path / "elements.csv")
    table.editor.start_strips(table.revision, None)
    assert "an element table does not say how" in waited(table)["error"]


def test_killing_the_editor_leaves_no_process_behind(copied, empty_cache):
    command = [*COMMAND, "edit", copied("double-hull-tanker"), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as editor:
        try:
            address = re.search(r"http\S+", editor.stdout.readline())[0]
            send(f"{address}api/start-strips", {"revision": 1})
            while not json.loads(send(f"{address}api/strips", {}).text)["run"]["forecast"]:
                time.sleep(0.05)
            started = workers(editor.pid)
        finally:
            editor.kill()
    assert started
    # An orphan that has ended stays a zombie if the system has no process to collect it.
    with suppress(psutil.NoSuchProcess):
        while started[-1].status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.05)
    assert not list(empty_cache.glob("*.json"))
