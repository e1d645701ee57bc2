"""The histograms of a Monte Carlo simulation."""

from typing import TYPE_CHECKING

import numpy as np

from hullcollapse.report.plots import style
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.tables.study_tables import casualty_title
from hullcollapse.result import DIRECTIONS
from hullcollapse.studies.monte_carlo.sampling import Sampling

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_samples(sampling: Sampling, ax: "Axes | None" = None) -> "Axes":
    """Plot histograms of the sampled ultimate moments in hogging and sagging.

    Dashed lines mark the nominal moments, and the legend gives each mean and coefficient of
    variation (COV), with any sound reliability index. Samples that could not be analysed are left
    out. Moments are in kNm, MNm or GNm to suit the hull.

    Parameters
    ----------
    sampling : Sampling
        The result of `sample`.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, a new pyplot figure is created.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that contain the plot.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> ax = hc.plot_samples(hc.sample(hc.example("box-girder"), samples=100, jobs=1))
    >>> ax.get_xlabel()
    'ultimate moment [MNm]'
    >>> ax.figure.savefig("samples.png")
    """
    unit_kNm, unit = MomentUnit.suiting(sampling.hogging.mean_kNm)
    ax = style.prepared(
        ax, casualty_title(sampling), f"ultimate moment [{unit}]", "number of samples"
    )
    moments = np.array([sampling.table[f"{direction}_kNm"] for direction in DIRECTIONS]) / unit_kNm
    moments = moments[:, ~np.isnan(moments[0])]
    reach = (0.999 * moments.min(), 1.001 * moments.max())
    bins = int(np.clip(np.sqrt(sampling.samples), 10, 80))
    for direction, samples in zip(DIRECTIONS, moments, strict=True):
        colour, scatter = style.BY_DIRECTION[direction], getattr(sampling, direction)
        label = f"{direction}: mean {scatter.mean_kNm / unit_kNm:.4g}, COV {scatter.cov:.3f}"
        reliability = scatter.reliability
        if reliability and reliability.integrated_is_sound and reliability.integrated_index:
            label += f", index {reliability.integrated_index:.2f}"
        ax.hist(samples, bins, range=reach, color=colour, alpha=0.5, label=label)
        ax.axvline(
            scatter.nominal_kNm / unit_kNm,
            color=colour,
            ls="--",
            lw=1,
            label=f"{direction}, nominal",
        )
    # Leave room for the legend above the bars.
    ax.margins(y=0.25)
    ax.legend(frameon=False, fontsize=9)
    return ax
