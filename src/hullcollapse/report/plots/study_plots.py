"""Plots of comparisons, envelopes, sweeps and samples."""

from typing import TYPE_CHECKING, Any

import numpy as np

from hullcollapse.analysis import DIRECTIONS
from hullcollapse.report.plots import style
from hullcollapse.report.plots.curve_plots import CURVATURE
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.studies.comparison import WELDED, Comparison
from hullcollapse.studies.envelope import Interaction, fitted_moments
from hullcollapse.studies.monte_carlo.sampling import Sampling
from hullcollapse.studies.sweeps.grid import Sweep

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LABELS = 12
_UNITS = {
    "thickness": "mm",
    "span": "mm",
    "yield": "MPa",
    "pressure": "MPa",
    "corrosion_rate": "mm/year",
}


def plot_comparison(comparison: Comparison, ax: "Axes | None" = None) -> "Axes":
    """Every method's curve: hogging to the upper right, sagging to the lower left."""
    csr = comparison.methods[0].result
    size, unit = MomentUnit.of(csr)
    moment = f"sagging  ←  bending moment [{unit}]  →  hogging"
    ax = style.prepared(ax, comparison.name, CURVATURE, moment)
    names = list(dict.fromkeys(method.name.removesuffix(WELDED) for method in comparison.methods))
    for method in comparison.methods:
        look: dict[str, Any] = style.series(names.index(method.name.removesuffix(WELDED)))
        look |= (
            {"lw": 0.7, "alpha": 0.45}
            if method.residual_stress
            else {"lw": 1.3, "label": style.literal(method.name)}
        )
        if method.name == comparison.best_estimate:
            look |= {"lw": 2.6, "alpha": 1, "label": f"{method.name}, best estimate"}
        up, down = method.result.hogging, method.result.sagging
        curvature = np.concatenate([-down.curvature_per_m[::-1], up.curvature_per_m])
        ax.plot(
            curvature * 1e3, np.concatenate([-down.moment_kNm[::-1], up.moment_kNm]) / size, **look
        )
    if any(method.residual_stress for method in comparison.methods):
        ax.plot([], [], color=style.GREY, lw=0.7, label="faint: with residual stress")
    ax.set_xlim(-csr.sagging.curvature_per_m[-1] * 1e3, csr.hogging.curvature_per_m[-1] * 1e3)
    ax.legend(**style.BESIDE)
    return ax


def plot_interaction(envelope: Interaction, ax: "Axes | None" = None) -> "Axes":
    """The envelope of vertical and horizontal strength, with its fitted curve."""
    size, unit = MomentUnit.of(envelope.moment_kNm)
    heading = envelope.name + (f", with damage: {envelope.damage}" if envelope.damage else "")
    across = f"horizontal moment, port side shortened [{unit}]"
    ax = style.prepared(ax, heading, across, f"hogging  ←  vertical moment [{unit}]  →  sagging")
    angles = np.linspace(0, 360, 361)
    fitted = (
        fitted_moments(envelope.angle_deg, envelope.moment_kNm, envelope.exponent, angles) / size
    )
    y, z = fitted * np.sin(np.radians(angles)), fitted * np.cos(np.radians(angles))
    ax.plot(y, z, color=style.GREY, label=f"fit, α = {envelope.exponent:.2f}")
    points = (envelope.horizontal_kNm / size, envelope.vertical_kNm / size)
    ax.plot(*points, "o", color=style.BLUE, label="Smith's method")
    ax.set_aspect("equal", "datalim")
    ax.legend(frameon=False, loc="center")
    return ax


def plot_sweep(sweep: Sweep, ax: "Axes | None" = None) -> "Axes":
    """The moments against the quantity with the most values, a line for each set of the others."""
    varied = {name: values for name, values in sweep.values.items() if len(set(values)) > 1}
    along = max(varied or sweep.values, key=lambda name: len(set(sweep.values[name])))
    size, unit = MomentUnit.of(sweep.hogging_kNm)
    own_unit = _UNITS.get(along.partition("@")[0])
    ax = style.prepared(
        ax, sweep.name, along + (f" [{own_unit}]" if own_unit else ""), f"ultimate moment [{unit}]"
    )
    x: Any = sweep.values[along]
    worded = any(isinstance(value, str) for value in x)
    x = np.array([style.literal(str(value)) for value in x] if worded else x)
    lines: dict[str, list[int]] = {}
    for case in range(len(x)):
        label = ", ".join(f"{name} = {own[case]}" for name, own in varied.items() if name != along)
        lines.setdefault(label, []).append(case)
    for number, (label, cases) in enumerate(lines.items()):
        cases = cases if worded else sorted(cases, key=x.__getitem__)
        for way, look in zip(DIRECTIONS, ("o-", "s--"), strict=True):
            colour = style.series(number)["color"] if len(lines) > 1 else style.BY_DIRECTION[way]
            name = (
                ", ".join(filter(None, (way, style.literal(label))))
                if number < _MOST_LABELS
                else None
            )
            moments = getattr(sweep, f"{way}_kNm")[cases] / size
            ax.plot(x[cases], moments, look[0] if worded else look, color=colour, ms=4, label=name)
    if worded:
        ax.tick_params("x", labelrotation=20)
    ax.legend(
        **style.BESIDE,
        title=f"first {_MOST_LABELS} of {len(lines)}" if len(lines) > _MOST_LABELS else None,
    )
    return ax


def plot_samples(sampling: Sampling, ax: "Axes | None" = None) -> "Axes":
    """Histograms of the ultimate moments, with their nominal values."""
    size, unit = MomentUnit.suiting(sampling.hogging.mean_kNm)
    ax = style.prepared(ax, sampling.name, f"ultimate moment [{unit}]", "samples")
    moments = np.array([sampling.table[f"{way}_kNm"] for way in DIRECTIONS]) / size
    moments = moments[:, ~np.isnan(moments[0])]
    reach = (0.999 * moments.min(), 1.001 * moments.max())
    bins = int(np.clip(np.sqrt(sampling.samples), 10, 80))
    for way, own in zip(DIRECTIONS, moments, strict=True):
        colour, scatter = style.BY_DIRECTION[way], getattr(sampling, way)
        label = f"{way}: mean {scatter.mean_kNm / size:.4g}, cov {scatter.cov:.3f}"
        ax.hist(own, bins, range=reach, color=colour, alpha=0.5, label=label)
        ax.axvline(scatter.nominal_kNm / size, color=colour, ls="--", lw=1, label=f"{way}, nominal")
    ax.legend(frameon=False, fontsize=9)
    return ax
