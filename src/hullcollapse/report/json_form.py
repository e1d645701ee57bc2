"""Convert results to JSON values, whose keys are the attribute names in Python."""

import math
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from hullcollapse.elements.elastic.shear_stresses import ShearStresses
from hullcollapse.findings.finding import Finding
from hullcollapse.lsc.formulas.formula import name_of
from hullcollapse.model.method import Method
from hullcollapse.model.values import InputModel
from hullcollapse.result import DIRECTIONS, Result
from hullcollapse.rules.assessment import Assessment
from hullcollapse.rules.casualty.checks import Casualty
from hullcollapse.rules.checks import NOTICE, Check
from hullcollapse.studies.comparison import ComparedMethod
from hullcollapse.studies.lengthwise.along import Along
from hullcollapse.studies.lengthwise.station import Station
from hullcollapse.studies.life.result import Life
from hullcollapse.studies.monte_carlo.sampling import Sampling
from hullcollapse.studies.sizing.lightest import Sizing
from hullcollapse.studies.sweeps.result import Sweep
from hullcollapse.studies.verification.result import ShellBending, Verification
from hullcollapse.version import __version__

# Attributes that are internal, or too large for the document. CSV files and other commands give
# the large ones.
_LEFT_OUT: dict[type, tuple[str, ...]] = {
    Result: ("intact", "solution"),
    Assessment: ("intact", "damaged", "verdict", "member_utilisations"),
    Casualty: ("result",),
    ComparedMethod: ("result",),
    Station: ("result", "verdict", "section"),
    Along: ("verdict", "signs", "demand", "is_casualty"),
    Life: ("assessment", "verdict", "projection"),
    Sampling: ("table", "random_variables"),
    Sizing: ("trials", "section", "verdict"),
    Sweep: ("verdicts",),
    Verification: ("smith",),
    ShellBending: ("shape",),
    ShearStresses: ("solution",),
    Finding: ("phrasing",),
}
# In these results, an attribute that is None was not requested, and has no key.
_ON_REQUEST = (Sweep,)
_LAST = ("warnings", "notes", "findings")


def to_dict(result: Any) -> dict[str, Any]:
    """Convert a result to a dictionary of plain values, ready for `json.dump`.

    The dictionary is the document that the matching command prints with `--json`. Its keys are the
    names of the result's attributes, except that `lam` becomes "lambda". The key of a quantity ends
    in its unit, as in "ultimate_moment_kNm". Arrays become lists, and NaN and infinity become None.
    Bulky attributes, such as the table of samples, are left out.

    Parameters
    ----------
    result : object
        The result of `analyse`, `check`, `along`, `compare`, `verify`, `interaction`, `sample`,
        `sweep`, `size`, `life`, `panel`, `plate`, `properties` or `shear_flow`.

    Returns
    -------
    dict
        The result's values, and the version of hullcollapse under the key "version".

    Examples
    --------
    >>> import hullcollapse as hc
    >>> document = hc.to_dict(hc.analyse(hc.example("box-girder")))
    >>> round(document["sagging"]["ultimate_moment_kNm"])
    22177
    >>> document["method"]["curve"]
    'adaptable'
    """
    return {**_plain(result), "version": __version__}


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    if isinstance(value, InputModel):
        value = dict(value) if isinstance(value, Method) else value.given()
    if callable(value):
        return name_of(value)
    if is_dataclass(value):
        names = (
            field.name
            for field in fields(value)
            if field.name not in _LEFT_OUT.get(type(value), ())
            and not (isinstance(value, _ON_REQUEST) and getattr(value, field.name) is None)
        )
        value = {name: getattr(value, name) for name in names} | _derived(value)
        value |= {name: value.pop(name) for name in _LAST if name in value}
        value = {"lambda" if name == "lam" else name: entry for name, entry in value.items()}
    if isinstance(value, dict):
        return {str(key): _plain(entry) for key, entry in value.items()}
    return value


def _derived(value: Any) -> dict[str, Any]:
    """Return the keys that are added to those of the dataclass's fields."""
    if isinstance(value, Finding):
        return {"text": value.text}
    if isinstance(value, Check):
        names = ("demand_kNm", "capacity_kNm", "utilisation", "passed", "required")
        return {name: getattr(value, name) for name in names}
    if isinstance(value, Assessment):
        governing = value.governing and value.governing.name
        summary = {"governing": governing, "notice": NOTICE, "section": value.intact.section}
        return summary | _ultimates(value.intact) | {"grillages": value.intact.grillages}
    if isinstance(value, Sizing):
        return {"analysed": len(value.trials)}
    if isinstance(value, Result):
        intact = _ultimates(value.intact) if value.intact else None
        derived = {"residual_strength": value.residual_strength, "grillages": value.grillages}
        return {"intact": intact} | derived
    return {}


def _ultimates(result: Result) -> dict[str, Any]:
    return {
        direction: {"ultimate_moment_kNm": getattr(result, direction).ultimate_moment_kNm}
        for direction in DIRECTIONS
    }
