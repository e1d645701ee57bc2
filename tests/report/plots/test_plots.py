"""The plots of the Python API."""

import pytest
from matplotlib.figure import Figure

import hullcollapse as hc
from tests.helpers import BOX_FILE, PANEL, shell, stiffened_box


def test_each_plot_takes_and_returns_axes():
    hull = stiffened_box()
    for plot, subject in (
        (hc.plot_section, hull),
        (hc.plot_moment_curvature, hc.analyse(hull)),
        (hc.plot_load_shortening, hc.panel(**PANEL)),
        (hc.plot_comparison, hc.compare(hull, only=["s11a"])),
        (hc.plot_interaction, hc.interaction(hull)),
        (hc.plot_sweep, hc.sweep(hull, {"curve": ["csr", "s11a"]})),
        (hc.plot_samples, hc.sample(hull, samples=20)),
    ):
        ax = Figure().subplots()
        assert plot(subject, ax) is ax and ax.has_data() and ax.get_xlabel() and ax.get_ylabel()
        assert plot(subject).has_data()


@pytest.mark.parametrize("backend", ["module://absent", "absent"])
def test_user_matplotlib_settings_do_not_change_a_saved_plot(backend, tmp_path):
    (tmp_path / "rc").write_text("text.usetex: True\nsavefig.bbox: tight\nbackend: pgf\n")
    user_settings = {"MPLBACKEND": backend, "MATPLOTLIBRC": str(tmp_path / "rc")}
    for name, env in (("user.png", user_settings), ("plain.png", None)):
        assert shell("section", BOX_FILE, "--plot", tmp_path / name, env=env).returncode == 0
    assert (tmp_path / "user.png").read_bytes() == (tmp_path / "plain.png").read_bytes()


def test_the_neutral_axis_of_a_section_damaged_on_one_side_slopes():
    def slope(**options):
        result = hc.analyse(hc.example("box-girder"), damage="corner", **options)
        lines = hc.plot_section(result, labels=False).lines
        axis = next(line for line in lines if line.get_label() == "neutral axis")
        (y1, z1), (y2, z2) = axis.get_transform().transform([(0, 0), (1, 1)])
        return (z2 - z1) / (y2 - y1)

    # Hand-derived: with the upper port corner lost, the product of inertia is negative, so the
    # axis falls to port.
    assert slope() < -0.05
    assert slope(fixed_axis=True) == pytest.approx(0, abs=1e-9)
