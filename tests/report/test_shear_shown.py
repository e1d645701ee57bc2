"""The shear flow as a user gets it: from Python, from `section`, in a drawing and in the report."""

import numpy as np
import openpyxl
import pytest
from matplotlib.figure import Figure

import hullcollapse as hc
from hullcollapse.report.drawing.shear_diagram import ShearDiagram
from tests.helpers import BOX_FILE, box, plate, section

# Hand-derived for `box()`: τ = F S/(I t), with I = 2 × 20,000 × 500² + 2 × 10 × 1000³/12. S is that
# of half a flange at a corner, and that of half the web as well at the neutral axis.
INERTIA = 1e10 + 2e10 / 12
AT_CORNER, AT_AXIS = (1e6 * moment / INERTIA / 10 for moment in (5e6, 6.25e6))


def test_each_strake_has_its_greatest_stress_and_position():
    strakes = [{"thickness": 10, "width": 200}, {"thickness": 10}]
    hull = section(
        plate("bottom", (0, 0), (1000, 0)),
        {"name": "side", "points": [(1000, 0), (1000, 1000)], "strakes": strakes},
        plate("deck", (1000, 1000), (0, 1000)),
        symmetric=True,
    )
    shear = hc.shear_flow(hull)
    at_seam = 1e6 * (5e6 + 2000 * 400) / INERTIA / 10
    assert [tuple(vars(strake).values()) for strake in shear.strakes] == [
        ("bottom", 1, 10, pytest.approx(AT_CORNER), 1, 0),
        ("side", 1, 10, pytest.approx(at_seam), 1, 0.2),
        ("side", 2, 10, pytest.approx(AT_AXIS), 1, 0.5),
        ("deck", 1, 10, pytest.approx(AT_CORNER), 1, 1),
    ]
    assert (shear.max_stress_panel, shear.max_stress_y_m, shear.max_stress_z_m) == ("side", 1, 0.5)


def test_the_stress_follows_the_scantlings():
    # Hand-derived: net50 leaves 9 mm everywhere, so the flow is unchanged.
    corroded = {"corrosion": 2}
    shear = hc.shear_flow(box(corroded, corroded, corroded), scantlings="net50")
    assert shear.max_stress_MPa_per_MN == pytest.approx(AT_AXIS * 10 / 9)
    assert {strake.thickness_mm for strake in shear.strakes} == {9}
    lacking = hc.shear_flow(box(), scantlings="net50")
    assert "no-corrosion-addition" in [finding.code for finding in lacking.findings]


def test_the_json_has_the_values_of_another_solver(run):
    # From the thin-wall solver that tests/sections/test_shear_flow.py compares with.
    hc.write(hc.example("container-ship"), "ship.toml")
    shear = run("section ship.toml --json").json["shear"]
    expected = {
        "max_stress_MPa_per_MN": 1.014,
        "max_stress_y_m": 14.1,
        "max_stress_z_m": 9.6,
        "shear_area_m2": 1.082,
        "shear_centre_y_m": 0,
        "shear_centre_z_m": -9.713,
        "torsion_constant_m4": 10.77,
    }
    assert {key: shear[key] for key in expected} == pytest.approx(expected, rel=0.005)
    assert list(shear["strakes"][0]) == [
        "panel", "number", "thickness_mm", "max_stress_MPa_per_MN", "y_m", "z_m",
    ]  # fmt: skip


def test_the_command_follows_the_damage_as_python_does(run, tmp_path):
    document = run(f"section {BOX_FILE} --damage corner --json").json
    shear = hc.shear_flow(hc.read(BOX_FILE), damage="corner")
    assert document["shear"] | {"version": hc.__version__} == hc.to_dict(shear)
    # The damage is to port, so the starboard side takes the force.
    assert shear.max_stress_y_m < 0 and shear.shear_centre_y_m < 0
    assert "shear-centre-offset" in [finding["code"] for finding in document["findings"]]
    shown = run(f"section {BOX_FILE} --damage corner --plot a.svg").out
    assert f"{shear.max_stress_MPa_per_MN:.3f}" in shown and "Shear centre to port" in shown
    assert "(gross), with damage: corner" in (tmp_path / "a.svg").read_text("utf-8")


def test_an_element_table_says_that_it_has_no_shear_flow(run, tmp_path):
    run(f"section {BOX_FILE} --csv table.csv")
    document = run("section table.csv --json").json
    assert document["shear"] is None
    assert "shear-element-table" in [finding["code"] for finding in document["findings"]]
    assert "has no shear flow" in run("section table.csv --plot a.png").out
    run("report table.csv -o a.html")
    assert "<p>An element table has no shear flow" in (tmp_path / "a.html").read_text("utf-8")
    with pytest.raises(hc.InputError, match="An element table has no shear flow"):
        hc.shear_flow(hc.read("table.csv"))


def test_a_section_without_a_web_does_not_read_as_unstressed():
    with pytest.raises(hc.InputError, match="can carry a vertical shear force"):
        hc.shear_flow(box(side={"openings": [(0, 1000)]}))


def test_the_diagram_stands_outside_a_box_in_proportion_to_the_stress():
    diagram = ShearDiagram(hc.shear_flow(box()))
    bottom, port, _, starboard = diagram.outlines
    height = port.real.max() - 1000
    assert (port.real.min(), starboard.real.min()) == pytest.approx((1000, -1000 - height))
    assert -bottom.imag.min() / height == pytest.approx(AT_CORNER / AT_AXIS)
    assert {label.text for label in diagram.labels} == {f"{AT_AXIS:.1f}", f"{AT_CORNER:.1f}"}
    # An arrow's first point is its tip. Both sides carry the force upwards.
    on_sides = [arrow for arrow in diagram.arrows if np.isclose(abs(arrow[0].real), 1000)]
    assert on_sides and all(arrow[0].imag > arrow[1].imag for arrow in on_sides)


def test_the_plot_shows_a_shear_centre_below_the_keel():
    # Published for a channel: e = 3 b²/(6 b + h) = 0.282 m.
    hull = section(plate("hull", (-1000, 800), (-1000, 0), (1000, 0), (1000, 800)))
    ax = hc.plot_shear_flow(hc.shear_flow(hull), Figure().subplots())
    assert ax.get_ylim()[0] < -0.282
    assert "shear centre, y = 0.00 m, z = -0.28 m" in ax.get_legend_handles_labels()[1]


def test_the_workbook_has_the_stresses_and_the_title_block(tmp_path):
    hull = box(title_block={"project": "=1+1", "frame": 96})
    hc.write_report(hull, tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert [row[3] for row in book["Shear stress"].values][1:] == pytest.approx(
        [AT_CORNER, AT_AXIS] * 2
    )
    assert dict(book["Title block"].values) == {
        "Section": hull.name, "Project": "=1+1", "Frame": "96", "Revision": None, "Date": None,
        "Prepared by": None, "Checked by": None,
    }  # fmt: skip
    assert book["Title block"]["B2"].data_type == "s"
