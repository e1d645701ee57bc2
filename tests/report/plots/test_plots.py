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
