"""The Python pages of the manual show the output that their code gives."""

import re
import runpy

import pytest

from tools import scripts
from tools.pages import DOCS

CODE_AND_OUTPUT = re.compile(
    r'^```python\n((?:(?!```).*\n)*)```\n(?:\n```text title="Output"\n((?:(?!```).*\n)*)```)?', re.M
)


@pytest.mark.parametrize("page", ["python.md", "own-formula.md"])
def test_each_snippet_prints_the_output_shown(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    snippets, variables = CODE_AND_OUTPUT.findall((DOCS / page).read_text("utf-8")), {}
    assert snippets
    for code, output in snippets:
        exec(code, variables)
        assert capsys.readouterr().out == output


@pytest.mark.parametrize("script", scripts.SCRIPTS)
def test_a_worked_script_prints_the_output_shown_and_saves_its_figure(script, tmp_path):
    output, page = scripts.run(script, tmp_path), (DOCS / "scripts.md").read_text("utf-8")
    # The line that makes MkDocs include the script, followed by the script's output.
    assert f'--8<-- "examples/{script}.py"\n```\n\n```text title="Output"\n{output}```' in page
    assert (tmp_path / f"{script}.png").is_file() and f"(images/{script}.png)" in page


def test_the_barge_script_finds_a_deck_thickness(capsys):
    runpy.run_path(str(scripts.EXAMPLES / "build_a_section.py"), run_name="__main__")
    assert "is enough" in capsys.readouterr().out


def test_the_formula_script_works_as_a_plugin_without_drawing(run, tmp_path):
    listed = run(f"formulas --plugin {scripts.EXAMPLES / 'own_formula.py'}").out
    assert "column-times-plate" in listed and not list(tmp_path.iterdir())
