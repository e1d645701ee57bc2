"""Results as JSON, under the same names as in Python."""

import math
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from hullcollapse.analysis import DIRECTIONS, Result
from hullcollapse.findings.finding import Finding
from hullcollapse.lsc.formulas.formula import name_of
from hullcollapse.model.method import Method
from hullcollapse.model.values import InputModel
from hullcollapse.rules.assessment import Assessment
from hullcollapse.rules.checks import NOTICE, Check
from hullcollapse.studies.comparison import Compared
from hullcollapse.studies.lengthwise.along import Along
from hullcollapse.studies.lengthwise.station import Station
from hullcollapse.studies.monte_carlo.sampling import Sampling
from hullcollapse.studies.sizing.lightest import Sizing
from hullcollapse.studies.verification.result import ShellBending, Verification
from hullcollapse.version import __version__

# What would swamp the document; the CSV files and other commands give these.
_LEFT_OUT: dict[type, tuple[str, ...]] = {
    Result: ("intact", "solution"),
    Assessment: ("intact", "damaged", "verdict"),
    Compared: ("result",),
    Station: ("result", "verdict"),
    Along: ("verdict",),
    Sampling: ("table",),
    Sizing: ("trials", "section", "verdict"),
    Verification: ("smith",),
    ShellBending: ("shape",),
    Finding: ("phrasing",),
}
_LAST = ("warnings", "notes", "findings")


def to_dict(result: Any) -> dict[str, Any]:
    """Any result as plain values: the document that its command prints with --json."""
    return {**_plain(result), "version": __version__}


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, InputModel):
        value = dict(value) if isinstance(value, Method) else value.given()
    if callable(value):
        return name_of(value)
    if is_dataclass(value):
        names = (f.name for f in fields(value) if f.name not in _LEFT_OUT.get(type(value), ()))
        value = {name: getattr(value, name) for name in names} | _derived(value)
        value |= {name: value.pop(name) for name in _LAST if name in value}
        value = {"lambda" if name == "lam" else name: item for name, item in value.items()}
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    return value


def _derived(value: Any) -> dict[str, Any]:
    if isinstance(value, Finding):
        return {"text": value.text}
    if isinstance(value, Check):
        names = ("demand_kNm", "capacity_kNm", "utilisation", "passed", "required")
        return {name: getattr(value, name) for name in names}
    if isinstance(value, Assessment):
        governing = value.governing and value.governing.name
        own = {"governing": governing, "notice": NOTICE, "section": value.intact.section}
        return own | _ultimates(value.intact)
    if isinstance(value, Sizing):
        return {"analysed": len(value.trials)}
    if isinstance(value, Result):
        intact = _ultimates(value.intact) if value.intact else None
        return {"intact": intact, "residual_strength": value.residual_strength}
    return {}


def _ultimates(result: Result) -> dict[str, Any]:
    return {w: {"ultimate_moment_kNm": getattr(result, w).ultimate_moment_kNm} for w in DIRECTIONS}
