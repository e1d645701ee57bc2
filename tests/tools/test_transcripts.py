"""The output that the manual shows is written from the commands themselves."""

import pytest

from tools.transcripts import COLUMNS, excerpt, run_command, update_output, with_current_output


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        ("", "a\nb\nc\n"),
        ("old\n", "a\nb\nc\n"),
        ("...\n", "...\n"),
        ("old\n\n...\n", "a\nb\n...\n"),
        ("...\nold\n", "...\nc\n"),
        ("old\nold\nold\n...\n", "a\nb\nc\n"),
    ],
)
def test_an_ellipsis_keeps_the_number_of_lines_shown(shown, expected):
    assert excerpt("a\nb\nc", shown) == expected


def test_each_command_runs_once_and_in_order():
    commands = []

    def run(line):
        commands.append(line)
        return line.upper()

    page = "```sh\nhullcollapse a\n```\n```console\n$ hullcollapse b\n{}$ hullcollapse c\n{}```\n"
    fresh = with_current_output(page.format("old\n\nold\n", ""), run)
    assert fresh == page.format("HULLCOLLAPSE B\n", "HULLCOLLAPSE C\n")
    assert commands == ["hullcollapse a", "hullcollapse b", "hullcollapse c"]


def test_a_block_that_cannot_be_run_is_refused():
    with pytest.raises(ValueError, match="cannot be run"):
        with_current_output("```console\nhullcollapse formulas\n```")


def test_a_command_that_fails_is_reported(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(RuntimeError, match=r"status 2:\n.*absent\.toml"):
        run_command("hullcollapse analyse absent.toml")


def test_output_is_plain_and_wrapped_with_warnings_last(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_command("hullcollapse example box-girder -o box.toml")
    output = run_command("hullcollapse analyse box.toml --curve csr --formula euler")
    assert "\x1b" not in output
    assert max(map(len, output.splitlines())) <= COLUMNS
    assert output.rpartition("\n\n")[2].count("Warning:") == output.count("Warning:") > 0


def test_a_page_is_updated_in_a_temporary_folder(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("```console\n$ hullcollapse example box-girder -o box.toml\nold\n```\n")
    update_output(page)
    assert "box.toml" in page.read_text().splitlines()[2]
    assert list(tmp_path.iterdir()) == [page]
