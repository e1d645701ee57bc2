"""The manual's commands and snippets run, and its generated tables are current."""

import re
import runpy
import webbrowser

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.editor.server.serving import Server
from tests.helpers import ROOT
from tools import listings
from tools.pages import BLOCK, DOCS, filled
from validation import evidence

PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
FENCE = re.compile(r'^```(\w*)(?: title="(.+)")?\n((?s:.*?))^```', re.MULTILINE)
NUMBER = re.compile(r"\d+(?:\.\d+)?")


@pytest.mark.parametrize(
    "page", [p for p in PAGES if "```" in p.read_text("utf-8")], ids=lambda p: p.name
)
def test_everything_shown_runs(page, run, tmp_path, request, monkeypatch):
    # The editor prints its address, and would then run until it is stopped.
    monkeypatch.setattr(Server, "run", lambda self: self.socket.close())
    monkeypatch.setattr(webbrowser, "open", lambda address: True)
    if page.name == "finite-elements.md":
        request.getfixturevalue("ccx")
    names = {}
    for language, file, code in FENCE.findall(page.read_text("utf-8")):
        if file:
            with (tmp_path / file).open("a", encoding="utf-8") as stream:
                stream.write(f"\n{code}")
        elif language == "python":
            exec(code, names)
        else:
            assert language == "sh"
            for line in code.splitlines():
                if line.startswith("hullcollapse "):
                    done = run(line.removeprefix("hullcollapse ").partition(" #")[0])
                    assert done.out
                    assert page.name not in ("README.md", "tutorial.md") or "Warn" not in done.err
                else:
                    assert f"\n{line}\n" in (ROOT / ".ci" / "run").read_text()


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=lambda p: p.name
)
def test_generated_tables_are_current(page, request):
    if page.name == "validation.md":
        request.getfixturevalue("data")
        pytest.importorskip("opensees.openseespy", reason="OpenSees is not installed")
    text = page.read_text("utf-8")
    fresh, advice = filled(text, listings.TABLES | evidence.TABLES), "run python -m tools"
    assert NUMBER.sub("", fresh) == NUMBER.sub("", text), advice
    # Another machine may round the last decimal the other way.
    old, new = (NUMBER.findall(own) for own in (text, fresh))
    slack = [1.5 * 10.0 ** -len(number.partition(".")[2]) * ("." in number) for number in old]
    assert np.all(np.abs(np.array(old, float) - np.array(new, float)) <= slack), advice


@pytest.mark.parametrize(
    ("script", "words"),
    [("build_a_section", "is enough"), ("own_formula", "adaptable/column-times-plate")],
)
def test_the_example_scripts(script, words, capsys):
    runpy.run_path(str(ROOT / "examples" / f"{script}.py"), run_name="__main__")
    assert words in capsys.readouterr().out


def test_every_public_name_exists_and_is_in_the_manual():
    manual = (DOCS / "python.md").read_text("utf-8")
    for name in set(hc.__all__) - {"__version__"}:
        assert callable(getattr(hc, name)) and f"`{name}" in manual
    assert f"version: {hc.__version__}\n" in (ROOT / "CITATION.cff").read_text()
