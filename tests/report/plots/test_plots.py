"""The plots of the Python API."""

from matplotlib.figure import Figure

import hullcollapse as hc
from tests.helpers import PANEL, stiffened_box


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
