"""Ultimate bending strength of a ship's hull girder by Smith's method.

Load a `Section` with `read` or `example`, and pass it to `analyse` or `check`. The names in
`__all__` are the public API. Every submodule is internal, and may change.
"""

from collections.abc import Iterable
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from hullcollapse.errors import InputError
from hullcollapse.utilities.hooks import Hooks as _Hooks
from hullcollapse.version import __version__

# Type checkers and editors read these imports. At run time, `__getattr__` makes each one when its
# name is first used, so that the command starts quickly. ruff keeps them equal to `__all__`.
if TYPE_CHECKING:
    from hullcollapse.api.checks import check, size
    from hullcollapse.api.finite_elements import verify
    from hullcollapse.api.importing import import_section
    from hullcollapse.api.lengthwise import along
    from hullcollapse.api.life import life
    from hullcollapse.api.reporting import write_report
    from hullcollapse.api.sampling import sample
    from hullcollapse.api.shear import shear_flow
    from hullcollapse.api.specimens import panel, plate
    from hullcollapse.api.strength import analyse, compare, interaction, properties
    from hullcollapse.api.studies import sweep
    from hullcollapse.elements.elastic.shear_stresses import ShearStresses, StrakeShear
    from hullcollapse.elements.grillages.grillage import Grillage
    from hullcollapse.files.examples import example
    from hullcollapse.files.gaugings.survey_table import read_gaugings, write_blank_gaugings
    from hullcollapse.files.section_file import read, write
    from hullcollapse.findings.finding import Finding
    from hullcollapse.lsc.family import CurveFamily
    from hullcollapse.lsc.formulas.formula import Formula
    from hullcollapse.lsc.plugins import curve_family, panel_formula, plate_formula
    from hullcollapse.lsc.registry import formulas
    from hullcollapse.model.compartment import Compartment
    from hullcollapse.model.damage import Damage
    from hullcollapse.model.element import Element
    from hullcollapse.model.frame import Frame
    from hullcollapse.model.gauging import Gauged
    from hullcollapse.model.load_case import LoadCase
    from hullcollapse.model.material import Material
    from hullcollapse.model.method import Method, PanelOptions
    from hullcollapse.model.panel import Doubler, Panel, Strake
    from hullcollapse.model.scatter import Variable
    from hullcollapse.model.sea_state import SeaState, TransferFunctionPoint
    from hullcollapse.model.section import Origin, Section
    from hullcollapse.model.ship import RuleOverrides, Ship
    from hullcollapse.model.stiffeners import Stiffeners
    from hullcollapse.model.title_block import TitleBlock
    from hullcollapse.model.wastage import Wastage
    from hullcollapse.report.json_form import to_dict
    from hullcollapse.report.plots.curve_plots import plot_load_shortening, plot_moment_curvature
    from hullcollapse.report.plots.life_plots import plot_life
    from hullcollapse.report.plots.limit_plots import plot_permissible
    from hullcollapse.report.plots.sample_plot import plot_samples
    from hullcollapse.report.plots.section_plot import plot_section
    from hullcollapse.report.plots.shear_plot import plot_shear_flow
    from hullcollapse.report.plots.shell_plots import plot_collapse, plot_verification
    from hullcollapse.report.plots.station_plots import plot_along
    from hullcollapse.report.plots.study_plots import (
        plot_comparison,
        plot_interaction,
        plot_sweep,
    )
    from hullcollapse.report.plots.wave_plot import plot_wave_limits
    from hullcollapse.report.results.element_table import element_table
    from hullcollapse.result import AppliedShear, Bending, BestEstimate, Result
    from hullcollapse.rules.assessment import Assessment
    from hullcollapse.rules.casualty.checks import Casualty
    from hullcollapse.rules.casualty.wave_limits import WaveLimits
    from hullcollapse.rules.checks import CalculationStep, Check, Loads
    from hullcollapse.rules.closed_forms import ClosedForm
    from hullcollapse.rules.evaluation.permissible import PermissibleLoads
    from hullcollapse.sections.properties import Properties
    from hullcollapse.sections.survey import Survey
    from hullcollapse.studies.comparison import ComparedMethod, Comparison
    from hullcollapse.studies.envelope import Interaction
    from hullcollapse.studies.lengthwise.along import Along
    from hullcollapse.studies.lengthwise.station import Station
    from hullcollapse.studies.life.renewal import MemberLife
    from hullcollapse.studies.life.result import Life, LifeCriterion, LifeReliability
    from hullcollapse.studies.monte_carlo.reliability import Reliability
    from hullcollapse.studies.monte_carlo.sampling import Sampling
    from hullcollapse.studies.monte_carlo.statistics import MomentStatistics
    from hullcollapse.studies.shear_envelope import ShearInteraction
    from hullcollapse.studies.sizing.lightest import Sizing, SizingTrial
    from hullcollapse.studies.specimens.single import (
        DesignStep,
        ElementResult,
        LoadShorteningCurve,
    )
    from hullcollapse.studies.sweeps.result import Sweep
    from hullcollapse.studies.verification.result import MeshRun, ShellBending, Verification

__all__ = [
    "Along", "AppliedShear", "Assessment", "Bending", "BestEstimate", "CalculationStep", "Casualty",
    "Check", "ClosedForm", "ComparedMethod", "Comparison", "Compartment", "CurveFamily", "Damage",
    "DesignStep", "Doubler", "Element", "ElementResult", "Finding", "Formula", "Frame", "Gauged",
    "Grillage", "InputError", "Interaction", "Life", "LifeCriterion", "LifeReliability", "LoadCase",
    "LoadShorteningCurve", "Loads", "Material", "MemberLife", "MeshRun", "Method",
    "MomentStatistics", "Origin", "Panel", "PanelOptions", "PermissibleLoads", "Properties",
    "Reliability", "Result", "RuleOverrides", "Sampling", "SeaState", "Section", "ShearInteraction",
    "ShearStresses", "ShellBending", "Ship", "Sizing", "SizingTrial", "Station", "Stiffeners",
    "Strake", "StrakeShear", "Survey", "Sweep", "TitleBlock", "TransferFunctionPoint", "Variable",
    "Verification", "Wastage", "WaveLimits", "__version__", "along", "analyse", "check", "compare",
    "curve_family", "element_table", "example", "formulas", "import_section", "interaction", "life",
    "panel", "panel_formula", "plate", "plate_formula", "plot_along", "plot_collapse",
    "plot_comparison", "plot_interaction", "plot_life", "plot_load_shortening",
    "plot_moment_curvature", "plot_permissible", "plot_samples", "plot_section", "plot_shear_flow",
    "plot_sweep", "plot_verification", "plot_wave_limits", "properties", "read", "read_gaugings",
    "sample", "shear_flow", "size", "sweep", "to_dict", "verify", "write", "write_blank_gaugings",
    "write_report",
]  # fmt: skip


def _html(subject: object) -> str:
    from hullcollapse.report.page.notebook import notebook_html

    return notebook_html(subject)


def _names(key: str) -> Iterable[str]:
    if key == "rule":
        from hullcollapse.rules.rule_choice import TITLES

        return TITLES
    from hullcollapse.lsc.registry import family_names

    return family_names()


def _corrosion_table(section: "Section", rule: str | None) -> object:
    from hullcollapse.rules.registry import corrosion_table

    return corrosion_table(section, rule)


def _resized(section: "Section", breadth: float | None, depth: float | None) -> "Section":
    from hullcollapse.api.reshaping import resized

    return resized(section, breadth, depth)


_Hooks.html, _Hooks.names, _Hooks.corrosion_table = _html, _names, _corrosion_table
_Hooks.resized = _resized


@cache
def _deferred_imports() -> dict[str, str]:
    """Read this file's imports, to find the module of each public name."""
    import ast
    from importlib.resources import files

    source = files(__name__).joinpath("__init__.py").read_text("utf-8")
    return {
        alias.name: node.module
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.ImportFrom) and node.module
        for alias in node.names
    }


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_deferred_imports()[name]), name)

    def __dir__() -> list[str]:
        return __all__
