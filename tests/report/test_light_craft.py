"""The welds and the frames of a light craft in the report."""

import openpyxl

import hullcollapse as hc


def test_the_report_lists_the_welds_and_the_frames_of_each_panel(run, tmp_path):
    vessel = hc.example("patrol-vessel").changed(haz_width=25)
    hc.write(vessel, tmp_path / "vessel.toml")
    run("report vessel.toml -o report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    alloys, details = (list(book[name].values) for name in ("Aluminium", "Details"))
    # From the example's input, and the published strengths of 6082-T6.
    assert ("lower deck", "6082-T6", 240, 125, 125, 25, "yes", "assumed") in alloys
    by_panel = {row[0]: row[2] for row in details}
    assert by_panel["side"] == "frame T 220x6+100x10"
    assert by_panel["main deck"] == "frame T 300x6+120x12, pillars at y = 1375"
    assert "HAZ, mm" in run("section vessel.toml").out
