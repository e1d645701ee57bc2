"""Ultimate bending strength of a ship's hull girder by Smith's method.

The names in `__all__` are the public API. Every submodule is internal, and may change.
"""

from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING

from hullcollapse.errors import InputError
from hullcollapse.utilities.hooks import Hooks as _Hooks
from hullcollapse.version import __version__

if TYPE_CHECKING:
    from hullcollapse.analysis import Result
    from hullcollapse.api import (
        along,
        analyse,
        check,
        compare,
        import_section,
        interaction,
        panel,
        plate,
        properties,
        sample,
        size,
        sweep,
        verify,
        write_report,
    )
    from hullcollapse.files.examples import example
    from hullcollapse.files.section_file import read, write
    from hullcollapse.lsc.plugins import curve_family, panel_formula, plate_formula
    from hullcollapse.lsc.registry import formulas
    from hullcollapse.model.compartment import Compartment
    from hullcollapse.model.damage import Damage
    from hullcollapse.model.element import Element
    from hullcollapse.model.gauging import Gauged
    from hullcollapse.model.material import Material
    from hullcollapse.model.method import Method
    from hullcollapse.model.panel import Doubler, Panel, Strake
    from hullcollapse.model.scatter import Variable
    from hullcollapse.model.section import Section
    from hullcollapse.model.ship import Ship
    from hullcollapse.model.stiffeners import Stiffeners
    from hullcollapse.report.json_form import to_dict
    from hullcollapse.report.plots.curve_plots import plot_load_shortening, plot_moment_curvature
    from hullcollapse.report.plots.section_plot import plot_section
    from hullcollapse.report.plots.shell_plots import plot_collapse, plot_verification
    from hullcollapse.report.plots.station_plots import plot_along
    from hullcollapse.report.plots.study_plots import (
        plot_comparison,
        plot_interaction,
        plot_samples,
        plot_sweep,
    )
    from hullcollapse.report.results.element_table import element_table

# Each module is loaded on first use, so that the command starts at once.
_MODULES = {
    "analysis": "Result",
    "api": "along analyse check compare import_section interaction panel plate properties "
    "sample size sweep verify write_report",
    "files.examples": "example",
    "files.section_file": "read write",
    "lsc.plugins": "curve_family panel_formula plate_formula",
    "lsc.registry": "formulas",
    "model.compartment": "Compartment",
    "model.damage": "Damage",
    "model.element": "Element",
    "model.gauging": "Gauged",
    "model.material": "Material",
    "model.method": "Method",
    "model.panel": "Doubler Panel Strake",
    "model.scatter": "Variable",
    "model.section": "Section",
    "model.ship": "Ship",
    "model.stiffeners": "Stiffeners",
    "report.json_form": "to_dict",
    "report.plots.curve_plots": "plot_load_shortening plot_moment_curvature",
    "report.plots.section_plot": "plot_section",
    "report.plots.shell_plots": "plot_collapse plot_verification",
    "report.plots.station_plots": "plot_along",
    "report.plots.study_plots": "plot_comparison plot_interaction plot_samples plot_sweep",
    "report.results.element_table": "element_table",
}
__all__ = [
    "Compartment", "Damage", "Doubler", "Element", "Gauged", "InputError", "Material", "Method",
    "Panel", "Result", "Section", "Ship", "Stiffeners", "Strake", "Variable", "__version__",
    "along", "analyse", "check", "compare", "curve_family", "element_table", "example", "formulas",
    "import_section", "interaction", "panel", "panel_formula", "plate", "plate_formula",
    "plot_along", "plot_collapse", "plot_comparison", "plot_interaction", "plot_load_shortening",
    "plot_moment_curvature", "plot_samples", "plot_section", "plot_sweep", "plot_verification",
    "properties", "read", "sample", "size", "sweep", "to_dict", "verify", "write", "write_report",
]  # fmt: skip


def _html(subject: object) -> str:
    from hullcollapse.report.page.notebook import notebook_html

    return notebook_html(subject)


def _names(key: str) -> Iterable[str]:
    if key == "rule":
        from hullcollapse.rules.assessment import TITLES

        return TITLES
    from hullcollapse.lsc.registry import family_names

    return family_names()


def _corrosion_table(section: "Section", rule: str | None) -> object:
    from hullcollapse.rules.registry import corrosion_table

    return corrosion_table(section, rule)


_Hooks.html, _Hooks.names, _Hooks.corrosion_table = _html, _names, _corrosion_table

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names.split():
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
