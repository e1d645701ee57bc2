"""The manual's commands and snippets run, and its output and generated tables are current."""

import re

import numpy as np
import pytest

import hullcollapse as hc
from tests.helpers import ROOT
from tools import listings
from tools.pages import BLOCK, PAGES, filled
from tools.transcripts import FENCE, run_command, with_current_output
from validation import evidence

NUMBER = re.compile(r"\d+(?:\.\d+)?")


def assert_current(text, fresh):
    advice = "run python -m tools"
    assert NUMBER.sub("", fresh) == NUMBER.sub("", text), advice
    # Another machine may round the last decimal the other way.
    old, new = NUMBER.findall(text), NUMBER.findall(fresh)
    slack = [1.5 * 10.0 ** -len(number.partition(".")[2]) if "." in number else 0 for number in old]
    assert np.all(np.abs(np.array(old, float) - np.array(new, float)) <= slack), advice


@pytest.mark.parametrize(
    "page", [p for p in PAGES if "```" in p.read_text("utf-8")], ids=lambda p: p.name
)
def test_every_code_block_runs_and_its_output_is_current(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line):
        output = run_command(line)
        assert output
        if page.name in ("README.md", "tutorial.md"):
            assert "Warning:" not in output
        return output

    text = page.read_text("utf-8")
    assert_current(text, with_current_output(text, run))
    # CI runs the shell commands that are not hullcollapse's.
    for language, file, code in FENCE.findall(text):
        if language == "sh" and not file:
            for line in code.splitlines():
                if not line.startswith("hullcollapse "):
                    assert f"\n{line}\n" in (ROOT / ".ci" / "run").read_text()


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=lambda p: p.name
)
def test_generated_tables_are_current(page, request):
    if page.name == "validation.md":
        request.getfixturevalue("data")
        pytest.importorskip("opensees.openseespy", reason="OpenSees is not installed")
    text = page.read_text("utf-8")
    assert_current(text, filled(text, listings.TABLES | evidence.TABLES))


def test_the_citation_file_has_the_current_version():
    assert f"version: {hc.__version__}\n" in (ROOT / "CITATION.cff").read_text()
