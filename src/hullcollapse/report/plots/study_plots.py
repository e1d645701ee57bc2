"""Plots of comparisons, envelopes and sweeps."""

import textwrap
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from hullcollapse.errors import InputError, unknown
from hullcollapse.lsc.shear.limits import MAX_SHARE
from hullcollapse.report.plots import style
from hullcollapse.report.plots.curve_plots import CURVATURE
from hullcollapse.report.results import verdicts
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.table import significant
from hullcollapse.report.tables.study_tables import casualty_title, envelope_title
from hullcollapse.report.tables.sweep_tables import verdict_summary
from hullcollapse.result import DIRECTIONS
from hullcollapse.studies.comparison import WELDED, Comparison
from hullcollapse.studies.envelope import Interaction, fitted_moments
from hullcollapse.studies.shear_envelope import ShearInteraction, paik_ratio
from hullcollapse.studies.sweeps.result import Sweep
from hullcollapse.utilities.arrays import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MAX_LABELS, _MAX_QUALIFICATIONS = 12, 6
_UNITS = {
    "thickness": "mm",
    "span": "mm",
    "yield": "MPa",
    "pressure": "MPa",
    "corrosion_rate": "mm/year",
    "heel": "°, starboard down",
    "damage_breadth": "mm",
    "damage_height": "mm",
    "hs": "m",
    "tz": "s",
}


def _name_casualty(ax: "Axes", study: Comparison | Sweep) -> None:
    if state := casualty_title(study).removeprefix(study.name).removeprefix(", "):
        style.add_title_line(ax, state)


def plot_comparison(comparison: Comparison, ax: "Axes | None" = None) -> "Axes":
    """Plot the moment-curvature curve of every method in a comparison.

    Hogging is in the upper right, and sagging in the lower left. Faint lines include residual
    stress, and a thick line is the best estimate. Curvature is in 1/km, and moments are in kNm, MNm
    or GNm to suit the hull.

    Parameters
    ----------
    comparison : Comparison
        The result of `compare`.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, a new pyplot figure is created.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that contain the plot.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> ax = hc.plot_comparison(hc.compare(hc.example("box-girder"), only=["s11a"]))
    >>> [text.get_text() for text in ax.get_legend().get_texts()]
    ['csr', 's11a', 'faint: with residual stress']
    >>> ax.figure.savefig("comparison.png")
    """
    csr = comparison.methods[0].result
    unit_kNm, unit = MomentUnit.of(csr)
    moment = f"sagging  ←  bending moment [{unit}]  →  hogging"
    ax = style.prepared(ax, comparison.name, CURVATURE, moment)
    _name_casualty(ax, comparison)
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
            curvature * 1e3,
            np.concatenate([-down.moment_kNm[::-1], up.moment_kNm]) / unit_kNm,
            **look,
        )
    if any(method.residual_stress for method in comparison.methods):
        ax.plot([], [], color=style.GREY, lw=0.7, label="faint: with residual stress")
    ax.set_xlim(-csr.sagging.curvature_per_m[-1] * 1e3, csr.hogging.curvature_per_m[-1] * 1e3)
    ax.legend(**style.BESIDE)
    return ax


def plot_interaction(envelope: Interaction | ShearInteraction, ax: "Axes | None" = None) -> "Axes":
    """Plot the envelope of the vertical moment with the horizontal moment or the shear force.

    Each dot is the ultimate moment in one direction of bending. Sagging is upwards, and a moment
    that puts the port side in compression is to the right. Moments are in kNm, MNm or GNm to suit
    the hull. The envelope with shear has the shear force to the right, and both moments upwards.

    Parameters
    ----------
    envelope : Interaction or ShearInteraction
        The result of `interaction`.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, a new pyplot figure is created.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that contain the plot.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> ax = hc.plot_interaction(hc.interaction(hc.example("box-girder"), points=8))
    >>> ax.get_xlabel()
    'horizontal moment, port side in compression [MNm]'
    >>> ax.figure.savefig("envelope.png")
    """
    if isinstance(envelope, ShearInteraction):
        return _plot_shear_envelope(envelope, ax)
    unit_kNm, unit = MomentUnit.of(envelope.moment_kNm)
    heading = envelope_title(envelope)
    across = f"horizontal moment, port side in compression [{unit}]"
    ax = style.prepared(ax, heading, across, f"hogging  ←  vertical moment [{unit}]  →  sagging")
    angles = np.linspace(0, 360, 361)
    fitted = (
        fitted_moments(envelope.angle_deg, envelope.moment_kNm, envelope.exponent, angles)
        / unit_kNm
    )
    y, z = fitted * np.sin(np.radians(angles)), fitted * np.cos(np.radians(angles))
    ax.plot(y, z, color=style.GREY, label=f"fit, α = {envelope.exponent:.2f}")
    points = (envelope.horizontal_kNm / unit_kNm, envelope.vertical_kNm / unit_kNm)
    ax.plot(*points, "o", color=style.BLUE, label="Smith's method")
    ax.set_aspect("equal", "datalim")
    ax.legend(frameon=False, loc="center")
    return ax


def _plot_shear_envelope(envelope: ShearInteraction, ax: "Axes | None") -> "Axes":
    unit_kNm, unit = MomentUnit.of(envelope.hogging_kNm)
    unit_kN, force_unit = (1e3, "MN") if envelope.capacity_kN >= 5e3 else (1, "kN")
    labels = f"shear force [{force_unit}]", f"ultimate moment [{unit}]"
    ax = style.prepared(ax, envelope_title(envelope), *labels)
    forces, capacity = envelope.shear_kN / unit_kN, envelope.capacity_kN / unit_kN
    shares = np.sin(np.linspace(0, np.pi / 2, 100))
    for direction, marker in zip(DIRECTIONS, "os", strict=True):
        moments = getattr(envelope, f"{direction}_kNm") / unit_kNm
        colour = style.BY_DIRECTION[direction]
        ax.plot(forces, moments, marker=marker, markersize=4, color=colour, label=direction)
        fit = f"{direction}, fit of Paik et al. (unconfirmed)"
        ax.plot(shares * capacity, moments[0] * paik_ratio(shares), ":", color=colour, label=fit)
    limit = f"shear capacity, {significant(capacity, 4)} {force_unit}"
    ax.axvline(capacity, color=style.INK, linewidth=1, label=limit)
    beyond = "not compared with finite elements"
    ax.axvspan(MAX_SHARE * capacity, capacity, color=style.GREY, alpha=0.2, lw=0, label=beyond)
    ax.set_xlim(left=0)
    ax.set_ylim(bottom=0)
    ax.legend(frameon=False, loc="lower left")
    return ax


def plot_sweep(
    sweep: Sweep,
    ax: "Axes | None" = None,
    *,
    quantity: Literal["moment", "utilisation"] | None = None,
) -> "Axes":
    """Plot the results of a sweep against the varied quantity that has the most values.

    Each combination of the other quantities has one line for its utilisation, or one each for its
    ultimate moments in hogging and sagging. The legend names the first 12 combinations. Moments
    are in kNm, MNm or GNm to suit the hull. A cross marks a case that fails, and the qualifications
    of the verdicts are written below the utilisations.

    Parameters
    ----------
    sweep : Sweep
        The result of `sweep`.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, a new pyplot figure is created.
    quantity : {"moment", "utilisation"}, optional
        What to plot. By default it is the utilisation, if the sweep has it.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that contain the plot.

    Raises
    ------
    InputError
        If `quantity` is neither of these, or the sweep does not have it.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> sweep = hc.sweep(hc.example("box-girder"), {"thickness@deck": [8, 10, 12]}, jobs=1)
    >>> ax = hc.plot_sweep(sweep)
    >>> ax.get_xlabel()
    'thickness@deck [mm]'
    >>> ax.figure.savefig("sweep.png")
    """
    varied = {name: values for name, values in sweep.values.items() if len(set(values)) > 1}
    x_name = max(varied or sweep.values, key=lambda name: len(set(sweep.values[name])))
    unit_kNm, unit = MomentUnit.of(sweep.hogging_kNm)
    x_unit = _UNITS.get(x_name.partition("@")[0])
    y_label = f"ultimate moment [{unit}]"
    results = {"hogging": sweep.hogging_kNm / unit_kNm, "sagging": sweep.sagging_kNm / unit_kNm}
    if quantity not in (None, "moment", "utilisation"):
        raise InputError(unknown("quantity", str(quantity), ("moment", "utilisation")))
    if sweep.utilisation is not None and quantity != "moment":
        y_label, results = "utilisation", {"utilisation": sweep.utilisation}
    elif quantity == "utilisation":
        raise InputError("this sweep has no utilisation; request it in `sweep`")
    ax = style.prepared(ax, sweep.name, x_name + (f" [{x_unit}]" if x_unit else ""), y_label)
    _name_casualty(ax, sweep)
    x: Any = sweep.values[x_name]
    categorical = any(isinstance(value, str) for value in x)
    x = np.array([style.literal(str(value)) for value in x] if categorical else x)
    lines: dict[str, list[int]] = {}
    for case in range(len(x)):
        label = ", ".join(
            f"{name} = {values[case]}" for name, values in varied.items() if name != x_name
        )
        lines.setdefault(label, []).append(case)
    for number, (label, cases) in enumerate(lines.items()):
        cases = cases if categorical else sorted(cases, key=x.__getitem__)
        for (result, y), look in zip(results.items(), ("o-", "s--"), strict=False):
            colour = style.series(number)["color"]
            if len(lines) == 1:
                colour = style.BY_DIRECTION.get(result, colour)
            name = (
                ", ".join(filter(None, (result, style.literal(label))))
                if number < _MAX_LABELS
                else None
            )
            ax.plot(
                x[cases], y[cases], look[0] if categorical else look, color=colour, ms=4, label=name
            )
    if "utilisation" in results:
        _mark_verdicts(ax, sweep, x, results["utilisation"])
    if categorical:
        ax.tick_params("x", labelrotation=20)
    ax.legend(
        **style.BESIDE,
        title=f"first {_MAX_LABELS} of {len(lines)}" if len(lines) > _MAX_LABELS else None,
    )
    return ax


def _mark_verdicts(ax: "Axes", sweep: Sweep, x: Any, utilisation: Floats) -> None:
    """Draw the limit, mark the cases that do not simply pass, and qualify the verdicts."""
    ax.axhline(1, color=style.INK, lw=1, label="limit")
    tones = {case: verdicts.tone(verdict) for case, verdict in sweep.verdicts.items()}
    for tone, marker, label in (("fail", "x", "fails"), ("open", "+", "fails on another basis")):
        if cases := [case for case in tones if tones[case] == tone and utilisation[case] >= 0]:
            ax.plot(x[cases], utilisation[cases], marker, color=style.INK, ms=9, label=label)
    lines = [textwrap.fill(line, 130, max_lines=2) for line in verdict_summary(sweep)]
    if len(lines) > _MAX_QUALIFICATIONS:
        lines[_MAX_QUALIFICATIONS:] = ["The table has further qualifications."]
    place: dict[str, Any] = {"xycoords": ("axes fraction", ax.xaxis.label), "va": "top"}
    ax.annotate(style.literal("\n".join(lines)), (0, -0.4), fontsize=8, **place)
