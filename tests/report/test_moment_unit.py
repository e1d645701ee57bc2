"""A command's tables and its plot show moments in one unit."""

import re

import pytest

import hullcollapse as hc
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.table import Fixed, Table
from tests.helpers import box


@pytest.mark.parametrize(
    "command",
    [
        "analyse",
        "compare --only csr",
        "interaction",
        "sweep --vary span=900,1000",
        "sample --samples 20",
    ],
)
def test_the_table_and_the_plot_use_the_same_unit(run, tmp_path, command):
    hc.write(box({"thickness": 30}, {"thickness": 30}, {"thickness": 30}), tmp_path / "box.toml")
    text = run(f"{command} box.toml --plot plot.svg").out
    in_plot = re.findall(r"\[([kMG]Nm)\]", (tmp_path / "plot.svg").read_text("utf-8"))
    assert set(re.findall("[kMG]Nm", text)) == set(in_plot) == {"MNm"}


def test_only_moments_are_scaled():
    headings = ["Name", "Value", "Unit", "Ratio", "Loss, kNm", "thickness@a_kNm"]
    rows = [["a", 2000.0, "kNm", 0.5, Fixed(30, 0), 12], ["kNm", 2.0, "m", 0.5, None, 12]]
    scaled = MomentUnit.suiting(9000).table(Table("", headings, rows))
    assert scaled.headings == [*headings[:4], "Loss, MNm", headings[5]]
    assert scaled.rows == [["a", 2.0, "MNm", 0.5, Fixed(0.03, 3), 12], rows[1]]
