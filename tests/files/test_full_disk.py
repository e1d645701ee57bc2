"""An output that does not fit on the disk is named, and leaves no part of itself behind."""

import errno
import gc
import os
import re
from pathlib import Path

import pytest

from tests.helpers import BOX_FILE

# Each command, and the output that it should name.
FOLDERS = [
    (f"sample {BOX_FILE} --samples 20 --jobs 1 --out run", r"run.(run|chunk-\d+)\.json"),
    (f"sweep {BOX_FILE} --vary span=1000,2000 --out run", r"run.(run|chunk-\d+)\.json"),
    (f"convert {BOX_FILE} tables", r"tables.\w+\.csv"),
]
DECKS = (f"verify {BOX_FILE} --write-only -o decks", r"decks.\w+\.inp")
# One output for each library that writes files.
FILES = [
    *((f"section {BOX_FILE} --plot a.{end}", f"a.{end}") for end in ("pdf", "dxf")),
    *((f"section {BOX_FILE} --csv a.{end}", f"a.{end}") for end in ("csv", "xlsx")),
    *((f"convert {BOX_FILE} a.{end}", f"a.{end}") for end in ("toml", "xlsx")),
]


def each_of(outputs):
    names = [line.replace(f" {BOX_FILE}", "") for line, _ in outputs]
    return pytest.mark.parametrize(("line", "named"), outputs, ids=names)


def assert_named(named, cause, message):
    assert re.search(f"^Error: {named}: cannot write it: {cause}$", message, re.M), message
    assert not list(Path().rglob("*.part"))


@each_of([*FOLDERS, DECKS])
def test_the_output_is_named_if_the_disk_is_full_on_flushing(line, named, run, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert_named(named, "No space left on device", run(line, 2).err)


@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
@each_of([*FOLDERS, *FILES])
def test_the_output_is_named_if_the_disk_fills_during_the_write(
    line, named, run, monkeypatch, tmp_path
):
    resource = pytest.importorskip("resource", reason="Windows cannot limit the size of a file")
    # This stores the compiled solver and the fonts, which the limit would hit first.
    run(line)
    (tmp_path / "full").mkdir()
    monkeypatch.chdir("full")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (300, before[1]))
    try:
        message = run(line, 2).err
        # A library's file that was left open would fail again here.
        gc.collect(1)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert_named(named, "File too large", message)
