"""Writing a file whole or not at all."""

import pytest

from hullcollapse.files.tables import export


def test_a_failed_write_leaves_the_old_file_and_no_scrap(tmp_path):
    def rows():
        yield ["a"]
        raise KeyboardInterrupt

    (path := tmp_path / "out.csv").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        export.write_table(path, rows(), "")
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"
