"""Output to a console."""

import pytest

from tests.helpers import SHIP, shell


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_symbols_are_spelled_out_on_a_console_that_is_not_utf_8(encoding):
    done = shell(
        "check", SHIP, "--all", "--working", env={"PYTHONIOENCODING": encoding}, check=True
    )
    assert "gamma_M 1.05" in done.stdout.decode(encoding) and b"\\u" not in done.stdout
