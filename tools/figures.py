"""The manual's pictures."""

import tempfile
from functools import partial
from pathlib import Path

from matplotlib.axes import Axes

import hullcollapse as hc
from hullcollapse.report.plots import curve_plots, section_plot, style
from hullcollapse.studies.specimens.panel_table import tabulate
from hullcollapse.studies.specimens.specimen import PanelSpecimen
from tools.browser import opened, opened_report, served, settled
from validation import evidence
from validation import references as ref


def _scatter(title: str, panels: list[PanelSpecimen], ax: Axes) -> None:
    curve_plots.plot_panel_table(tabulate(panels, hc.Method()), ax).set_title(
        title, loc="left", fontweight="bold"
    )
    if panels is ref.FE_PANELS:
        ax.set_xlabel("finite element strength ÷ yield stress")


def _study(ax: Axes) -> None:
    ratios = evidence.study_ratios()
    style.prepared(ax, "Filled: hogging. Open: sagging", "adaptable ÷ CSR", "")
    for i, formula in enumerate(evidence.STUDY_FORMULAS):
        for direction, fill in enumerate(("full", "none")):
            values = [ship[i, 0, direction] for ship in ratios.values()]
            label = None if direction else formula
            ax.plot(
                values, list(ratios), "os^"[i], color=style.SERIES[i], fillstyle=fill, label=label
            )
    ax.axvline(1, color=style.GREY)
    ax.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))


def _editor(picture: Path) -> None:
    """Take a screenshot of the editor, with the tanker's deck 1 mm thinner than in its file."""
    with tempfile.TemporaryDirectory() as scratch:
        hc.write(hc.example("double-hull-tanker"), path := Path(scratch) / "ship.toml")
        with served(path) as server, opened(server.guard.address, 1366, 768) as page:
            settled(page)
            page.locator('.tabulator-cell[tabulator-field="c1"]').nth(2).click()
            page.keyboard.type("19\n")
            page.keyboard.press("ArrowUp")
            settled(page)
            page.screenshot(path=picture)


def draw_all(folder: Path) -> None:
    """Draw every picture of the manual into `folder`."""
    result = hc.analyse(hc.example("bulk-carrier"))
    draws = (
        partial(hc.plot_section, result, labels=False),
        partial(hc.plot_moment_curvature, result),
    )
    style.save(folder / "result.png", *draws, size=(11, 4))
    style.save(folder / "section.png", partial(hc.plot_section, result), size=section_plot.A4)
    shear = hc.shear_flow(hc.example("container-ship"))
    style.save(folder / "shear.png", partial(hc.plot_shear_flow, shear), size=(10, 6.5))
    sets = {"Experiments": ref.PANEL_TESTS, "Reference models": ref.FE_PANELS}
    style.save(
        folder / "panels.png", *(partial(_scatter, *pair) for pair in sets.items()), size=(12, 4.2)
    )
    style.save(folder / "study.png", _study, size=(9, 3.4))
    verification = hc.verify(
        hc.example("box-girder"), direction="sagging", curve="calibrated", solver="finite-strip"
    )
    draws = (
        partial(hc.plot_verification, verification),
        partial(hc.plot_collapse, verification, "sagging"),
    )
    style.save(folder / "verify.png", *draws, size=(11, 4.6))
    tanker = hc.example("double-hull-tanker")
    sea = hc.SeaState(hs_m=5, tz_s=9)
    casualty = hc.check(
        tanker, damage="collision", heel_deg=-8, moment_kNm=-3e6, shear_kN=25e3, sea_state=sea
    )
    style.save(folder / "wave-limits.png", partial(hc.plot_wave_limits, casualty), size=(8, 4.2))
    life = hc.life(tanker, age=15)
    draws = (partial(hc.plot_life, life, quantity="moment"), partial(hc.plot_life, life))
    style.save(folder / "life.png", *draws, size=(13, 4))
    with (
        tempfile.TemporaryDirectory() as scratch,
        opened_report(tanker, Path(scratch) / "ship.html") as page,
    ):
        page.screenshot(path=folder / "report.png")
    _editor(folder / "editor.png")
