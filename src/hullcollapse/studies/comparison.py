"""One section under every formula and family of curves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from itertools import chain
from typing import Any

import numpy as np

from hullcollapse.analysis import DIRECTIONS, Result, solve
from hullcollapse.best_estimate import why_not_best
from hullcollapse.elements.division import Structure
from hullcollapse.elements.elements import STIFFENED
from hullcollapse.errors import InputError, unknown
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.lsc.families.calibrated import CALIBRATED
from hullcollapse.lsc.families.csr import CSR
from hullcollapse.lsc.formulas.formula import OutOfRange, name_of
from hullcollapse.lsc.registry import (
    FORMULA_KINDS,
    choose,
    families,
    find_family,
    refuse_slow,
    usable_families,
    usable_formulas,
)
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.method import (
    FEATURES,
    RESIDUAL_SOURCES,
    WELD_OPTIONS,
    Method,
)
from hullcollapse.rules.closed_forms import ClosedForm, closed_forms

REFERENCE, WELDED = CSR.name, " + residual stress"

_LEFT_OUT = FindingType(
    "method-left-out",
    WARNING,
    "the method `name` cannot serve this section",
    "{name} is left out: {cause}.",
)


@dataclass(frozen=True, eq=False)
class Compared(HasFindings):
    """One method's ultimate moments, and their ratios to `csr` without residual stress.

    It is `fit_for_use` unless it ignores plate buckling, or the strength that plating keeps after
    buckling. Such methods are there only for comparison.
    """

    name: str
    residual_stress: bool
    hogging_kNm: float
    sagging_kNm: float
    hogging_ratio: float
    sagging_ratio: float
    elements_out_of_range: int
    in_spread: bool
    result: Result = field(repr=False)
    fit_for_use: bool


@dataclass(frozen=True, eq=False)
class Comparison(HasFindings):
    """`spread` holds the least and greatest ratio, and the coefficient of variation, by direction.

    It leaves out residual stress, `elastic-plastic`, and formulas that serve no element.
    `spread_fit_for_use` is the same for the methods that are fit for use.
    `best_estimate` names the method that finite elements bear out for this section, if any.
    """

    name: str
    methods: tuple[Compared, ...]
    spread: dict[str, dict[str, float]]
    closed_forms: tuple[ClosedForm, ...]
    best_estimate: str | None = None
    spread_fit_for_use: dict[str, dict[str, float]] = field(default_factory=dict)


def compare(structure: Structure, asked: Method, only: Sequence[str] = ()) -> Comparison:
    section = structure.section
    method = section.method.overridden(asked)
    division = structure.divide(method)
    candidates = dict(_candidates(method))
    chosen = _chosen(candidates, [only] if isinstance(only, str) else only)
    variants = {"": method.without(*WELD_OPTIONS)}
    if Settings.of(division.elements, method).welded.any():
        variants[WELDED] = method
    elif method.residual_stress is None:
        variants[WELDED] = method.overridden({"residual_stress": "average"})

    results, warnings = {}, []
    if "curve" in asked.model_fields_set:
        warnings.append(no_effect("curve", on="a comparison of all curves; choose with --only"))
    for name in chosen:
        for suffix, variant in variants.items():
            try:
                results[name + suffix] = solve(division, _for(variant, candidates[name]))
            except OutOfRange as error:
                warnings.append(_LEFT_OUT(name=name + suffix, cause=str(error.problems[0])))
    rows = tuple(
        _row(name, result, results[REFERENCE], _name(method.formula))
        for name, result in results.items()
    )
    best, doubts = _best(results, WELDED * (variants.get(WELDED) is method))
    findings = Findings([*division.findings, *warnings, *doubts, *_shared(rows, method)])
    closed = closed_forms(results[REFERENCE])
    spread, of_fit = _spread(rows), _spread([row for row in rows if row.fit_for_use])
    return Comparison(section.name, rows, spread, closed, best, of_fit, findings=findings.items)


def _best(results: dict[str, Result], suffix: str) -> tuple[str | None, list[Finding]]:
    """`suffix` is that of the variant which the user stated."""
    result = results.get(name := CALIBRATED.name + suffix)
    if not result or result.solution.curves.table.family is not CALIBRATED:
        return None, []
    obstacle = why_not_best(result)
    return (None, [obstacle]) if obstacle else (name, [])


def _candidates(method: Method) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each family with each formula that it is compared by. The reference comes first."""
    known = usable_families(find_family(method.curve))
    for family in sorted(known, key=lambda one: (one.name != REFERENCE, bool(one.compared_by))):
        own: dict[str, Any] = {"curve": family.name if family.built_in else family}
        if not (key := family.compared_by):
            yield family.name, own
            continue
        for formula in usable_formulas(FORMULA_KINDS[key], method):
            yield f"{family.name}/{formula.name}", own | {key: formula}


def _chosen(candidates: dict[str, Any], only: Sequence[str]) -> list[str]:
    spellings = {name: [name, *name.split("/")] for name in candidates}
    wanted = {REFERENCE} if only else set(candidates)
    for pattern in (text.strip().lower() for text in only):
        found = [n for n, words in spellings.items() if any(fnmatchcase(w, pattern) for w in words)]
        if any(family.slow and family.name == pattern for family in families()):
            refuse_slow(Method(curve=pattern), "a comparison")
        if not found:
            raise InputError(unknown("method", pattern, chain(*spellings.values())))
        wanted.update(found)
    return [name for name in candidates if name in wanted]


def _for(method: Method, own: dict[str, Any]) -> Method:
    """The method with one candidate's choices, less the options that belong to the others."""
    unused = [] if getattr(own.get("formula"), "name", "") == "chart" else ["chart"]
    taken = find_family(own["curve"]).options
    unused += [name for name in (*FORMULA_KINDS, *FEATURES) if name not in taken]
    # Stating a default would make it the user's choice, and warn where it has no effect.
    defaults = {key: _name(value) for key, value in method if key in own.keys() - method.given()}
    stated = {key: value for key, value in own.items() if _name(value) != defaults.get(key)}
    return method.without(*unused).changed(**stated)


def _adds_to_spread(result: Result, usual: str) -> bool:
    """A formula that serves no element only repeats what stands in for it."""
    method, curves = result.method, result.solution.curves
    table, stiffened = curves.table, curves.elements.kind == STIFFENED
    family = table.family
    if not (key := family.compared_by):
        return family.buckles and bool(family.built_in or np.any(table.formula == family.name))
    of_panels, name = key == "formula", _name(getattr(method, key))
    if of_panels and not stiffened.any():
        return name == usual and family.built_in
    serves = ((table.formula == name) & table.in_range)[curves.row]
    return bool(np.any(serves & stiffened if of_panels else serves))


def _fit_for_use(result: Result) -> bool:
    family = result.solution.curves.table.family
    if not (key := family.compared_by):
        return family.buckles
    return not getattr(choose(result.method), key).only_for_comparison


def _row(name: str, result: Result, csr: Result, usual: str) -> Compared:
    curves = result.solution.curves
    outside = ~curves.table.in_range[curves.row]
    own = Findings(result.findings).without(result.solution.division.findings)
    hogging, sagging = result.hogging.ultimate_moment_kNm, result.sagging.ultimate_moment_kNm
    return Compared(
        name,
        name.endswith(WELDED),
        hogging,
        sagging,
        hogging / csr.hogging.ultimate_moment_kNm,
        sagging / csr.sagging.ultimate_moment_kNm,
        int(outside.sum()),
        _adds_to_spread(result, usual) and not name.endswith(WELDED),
        result,
        _fit_for_use(result),
        findings=own.items,
    )


def _spread(rows: Sequence[Compared]) -> dict[str, dict[str, float]]:
    spread = {}
    for way in DIRECTIONS:
        ratios = np.array([getattr(row, f"{way}_ratio") for row in rows if row.in_spread])
        values = (ratios.min(), ratios.max(), ratios.std() / ratios.mean())
        spread[way] = dict(zip(("least", "greatest", "cov"), map(float, values), strict=True))
    return spread


def _shared(rows: Sequence[Compared], method: Method) -> Iterator[Finding]:
    """Each method's remarks, once. They are warnings here only for `csr` and the user's method."""
    family = find_family(method.curve)
    formula = f"/{_name(getattr(method, family.compared_by))}" if family.compared_by else ""
    chief = {REFERENCE, family.name + formula}
    if any(getattr(method, key) for key in RESIDUAL_SOURCES):
        chief |= {name + WELDED for name in chief}
    concerned: dict[tuple[bool, str], dict[str, tuple[str, Finding]]] = {}
    for row in rows:
        for finding in sorted(row.findings, key=lambda one: one.level != WARNING):
            warns = row.name in chief and finding.level == WARNING
            names = concerned.setdefault((warns, finding.gist), {})
            names.setdefault(row.name.removesuffix(WELDED), (row.name, finding))
    for (warns, _), names in concerned.items():
        (first, finding), others = next(iter(names.values())), list(names)[1:]
        more = f" (and likewise {others[0] if len(others) == 1 else f'{len(others)} more'})"
        finding = finding.within(f"With {first}{more * bool(others)}: ", methods=[first, *others])
        # A note here, it keeps any advice that it had as the method's own warning.
        yield finding if warns else replace(finding, level=NOTE)


def _name(formula: Any) -> str:
    return formula if isinstance(formula, str) else name_of(formula)
