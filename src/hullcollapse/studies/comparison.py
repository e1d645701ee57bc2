"""Compare the ultimate moments of one section by every curve family and formula."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from itertools import chain
from typing import Any

import numpy as np

from hullcollapse.analysis import find_damage, solve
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
from hullcollapse.model.damage import Damage
from hullcollapse.model.load_case import checked_heel
from hullcollapse.model.method import (
    FEATURES,
    RESIDUAL_SOURCES,
    WELD_OPTIONS,
    Method,
)
from hullcollapse.result import DIRECTIONS, Result
from hullcollapse.rules.closed_forms import ClosedForm, closed_forms

# The method to which all ratios refer, and the suffix of a method's name with residual stress.
REFERENCE, WELDED = CSR.name, " + residual stress"
# In degrees. The neutral axis of a symmetric section rotates by less than this, through rounding.
_LEVEL = 0.01

_LEFT_OUT = FindingType(
    "method-left-out",
    WARNING,
    "the method `name` does not apply to this section, and is left out of a comparison",
    "{name} is left out: {cause}.",
)
NO_CLOSED_FORMS = FindingType(
    "no-closed-forms",
    NOTE,
    "the closed forms are left out of a comparison, because the neutral axis is not horizontal",
    "The closed-form cross-checks are left out, because they assume a horizontal neutral axis, but "
    "{cause}.",
)


@dataclass(frozen=True, eq=False)
class ComparedMethod(HasFindings):
    """The ultimate moments by one method in a `Comparison`.

    Attributes
    ----------
    name : str
        The curve family and any formula, such as "csr" or "adaptable/kim-2017". The name ends with
        " + residual stress" if residual stress is included.
    residual_stress : bool
        Whether residual stress is included.
    hogging_kNm, sagging_kNm : float
        The ultimate moments, in kNm.
    hogging_ratio, sagging_ratio : float
        The ultimate moments divided by those of `csr` without residual stress.
    elements_out_of_range : int
        The number of elements that are outside the range of the formula or curve family.
    in_spread : bool
        Whether this method counts in `Comparison.spread`.
    fit_for_use : bool
        False if the method ignores plate buckling or the post-buckling strength of plating. Such a
        method is included only for comparison.
    result : Result
        The full analysis by this method.
    warnings, notes : tuple[str, ...]
        The texts of the warnings and of the notes.
    findings : tuple[Finding, ...]
        The warnings and notes as data.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> comparison = hc.compare(hc.example("box-girder"), only=["lin-1985"], residual_stress="none")
    >>> for method in comparison.methods:
    ...     print(method.name, round(method.sagging_ratio, 2))
    csr 1.0
    adaptable/lin-1985 0.88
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
    """The ultimate moments of one section by many methods, as returned by `compare`.

    Attributes
    ----------
    name : str
        The name of the section.
    methods : tuple[ComparedMethod, ...]
        The result of each method. The first is the reference, `csr` without residual stress.
    spread : dict[str, dict[str, float]]
        For "hogging" and "sagging", the minimum ("least"), the maximum ("greatest") and the
        coefficient of variation ("cov") of the methods' ratios to the reference. It leaves out the
        methods with residual stress, `elastic-plastic`, and formulas that apply to no element.
    spread_fit_for_use : dict[str, dict[str, float]]
        The same statistics, for only the methods that are `fit_for_use`.
    closed_forms : tuple[ClosedForm, ...]
        The moments by closed-form methods, which use the peak stresses of the reference. There are
        none if the ship heels, or if its damage makes the neutral axis rotate.
    best_estimate : str | None
        The name of the method that finite element results support for this kind of section. None
        if there is no such method among `methods`.
    damage : str | None
        The name of the damage that the section has in every method, if there is one.
    heel_deg : float
        The angle of heel in degrees, positive with the starboard side down.
    warnings, notes : tuple[str, ...]
        The texts of the warnings and of the notes.
    findings : tuple[Finding, ...]
        The warnings and notes as data.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> comparison = hc.compare(hc.example("box-girder"), only=["adaptable"])
    >>> spread = comparison.spread_fit_for_use["sagging"]
    >>> round(spread["least"], 2), round(spread["greatest"], 2)
    (0.87, 1.0)
    """

    name: str
    methods: tuple[ComparedMethod, ...]
    spread: dict[str, dict[str, float]]
    closed_forms: tuple[ClosedForm, ...]
    best_estimate: str | None = None
    spread_fit_for_use: dict[str, dict[str, float]] = field(default_factory=dict)
    damage: str | None = None
    heel_deg: float = 0.0


def compare(
    structure: Structure,
    overrides: Method,
    only: Sequence[str] = (),
    damage: str | Damage | None = None,
    heel_deg: float | None = None,
) -> Comparison:
    """Analyse the section by each method that matches `only`, without and with residual stress."""
    section, heel = structure.section, checked_heel(0 if heel_deg is None else heel_deg)
    method = section.method.overridden(overrides)
    division = structure.divide(method, find_damage(section, damage))
    candidates = dict(_candidates(method, bool(division.elements.exponent.any())))
    selected = _selected(candidates, [only] if isinstance(only, str) else only)
    variants = {"": method.without(*WELD_OPTIONS)}
    if Settings.of(division.elements, method).welded.any():
        variants[WELDED] = method
    elif method.residual_stress is None:
        variants[WELDED] = method.overridden({"residual_stress": "average"})

    results, warnings = {}, []
    if "curve" in overrides.model_fields_set:
        warnings.append(
            no_effect("curve", on="a comparison of all curve families; select methods with `only`")
        )
    for name in selected:
        for suffix, variant in variants.items():
            options, intact = _with_options(variant, candidates[name]), None
            try:
                if division.damage and name + suffix == REFERENCE:
                    intact = solve(structure.divide(method), options, heel)
                results[name + suffix] = solve(division, options, heel, intact)
            except OutOfRange as error:
                warnings.append(_LEFT_OUT(name=name + suffix, cause=str(error.problems[0])))
    rows = tuple(
        _row(name, result, results[REFERENCE], _name(method.formula))
        for name, result in results.items()
    )
    best, obstacles = _best_estimate(results, WELDED if variants.get(WELDED) is method else "")
    no_forms = list(_why_no_closed_forms(results[REFERENCE]))
    findings = Findings(
        [*division.findings, *warnings, *obstacles, *no_forms, *_merged_findings(rows, method)]
    )
    return Comparison(
        section.name,
        rows,
        _spread(rows),
        () if no_forms else closed_forms(results[REFERENCE]),
        best,
        _spread([row for row in rows if row.fit_for_use]),
        results[REFERENCE].damage,
        heel,
        findings=findings.items,
    )


def _why_no_closed_forms(reference: Result) -> Iterator[Finding]:
    """Yield a note if the closed forms would overestimate a damaged or heeled section."""
    rotation = max(abs(path.axis_angle_deg[path.peak_step]) for path in reference.bendings.values())
    if reference.angle_deg:
        yield NO_CLOSED_FORMS(cause="the ship is heeled")
    elif reference.damage and rotation > _LEVEL:
        yield NO_CLOSED_FORMS(cause=f"it rotates by {rotation:.2g}° in this damaged section")


def _best_estimate(results: dict[str, Result], suffix: str) -> tuple[str | None, list[Finding]]:
    """Return the name of the best estimate, or else any finding that says why there is none.

    `suffix` selects the variant with the residual stress that the user gave.
    """
    result = results.get(name := CALIBRATED.name + suffix)
    if not result or result.solution.family is not CALIBRATED:
        return None, []
    obstacle = why_not_best(result)
    return (None, [obstacle]) if obstacle else (name, [])


def _candidates(method: Method, alloys: bool) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield the name and options of each method to compare, starting with the reference.

    A curve family that uses a formula gives one method for each formula.
    """
    usable = usable_families(find_family(method.curve))
    usable = sorted(usable, key=lambda family: (family.name != REFERENCE, bool(family.compared_by)))
    for family in usable:
        options: dict[str, Any] = {"curve": family.name if family.built_in else family}
        if not (key := family.compared_by):
            yield family.name, options
            continue
        for formula in usable_formulas(FORMULA_KINDS[key], method, alloys):
            yield f"{family.name}/{formula.name}", options | {key: formula}


def _selected(candidates: dict[str, Any], only: Sequence[str]) -> list[str]:
    """Return the reference, and the methods whose name, family or formula matches a pattern."""
    spellings = {name: [name, *name.split("/")] for name in candidates}
    selected = {REFERENCE} if only else set(candidates)
    for pattern in (text.strip().lower() for text in only):
        matches = [
            name
            for name, words in spellings.items()
            if any(fnmatchcase(word, pattern) for word in words)
        ]
        if any(family.slow and family.name == pattern for family in families()):
            refuse_slow(Method(curve=pattern), "a comparison")
        if not matches:
            raise InputError(unknown("method", pattern, chain(*spellings.values())))
        selected.update(matches)
    return [name for name in candidates if name in selected]


def _with_options(method: Method, options: dict[str, Any]) -> Method:
    """Return the method with a candidate's options, and without those that it does not use."""
    unused = [] if getattr(options.get("formula"), "name", "") == "chart" else ["chart"]
    used = find_family(options["curve"]).options
    unused += [name for name in (*FORMULA_KINDS, *FEATURES) if name not in used]
    # A default that is set explicitly counts as the user's choice, and could cause a warning that
    # the option has no effect.
    not_given = options.keys() - method.given()
    defaults = {key: _name(value) for key, value in method if key in not_given}
    changes = {key: value for key, value in options.items() if _name(value) != defaults.get(key)}
    return method.without(*unused).changed(**changes)


def _adds_to_spread(result: Result, section_formula: str) -> bool:
    """Return whether a method counts in the spread.

    A formula that applies to no element does not count, because it only repeats its fallback. In a
    section without stiffeners all panel formulas agree, so only the `section_formula` counts.
    """
    method, curves = result.method, result.solution.curves
    table, stiffened = curves.table, curves.elements.kind == STIFFENED
    family = table.family
    if not (key := family.compared_by):
        return family.buckles and bool(family.built_in or np.any(table.formula == family.name))
    is_panel_formula, name = key == "formula", _name(getattr(method, key))
    if is_panel_formula and not stiffened.any():
        return name == section_formula and family.built_in
    applies = ((table.formula == name) & table.in_range)[curves.row]
    return bool(np.any(applies & stiffened if is_panel_formula else applies))


def _fit_for_use(result: Result) -> bool:
    family = result.solution.family
    if not (key := family.compared_by):
        return family.buckles
    return not getattr(choose(result.method), key).only_for_comparison


def _row(name: str, result: Result, reference: Result, section_formula: str) -> ComparedMethod:
    curves = result.solution.curves
    out_of_range = ~curves.table.in_range[curves.row]
    findings = Findings(result.findings).without(result.solution.division.findings)
    hogging, sagging = result.hogging.ultimate_moment_kNm, result.sagging.ultimate_moment_kNm
    return ComparedMethod(
        name,
        name.endswith(WELDED),
        hogging,
        sagging,
        hogging / reference.hogging.ultimate_moment_kNm,
        sagging / reference.sagging.ultimate_moment_kNm,
        int(out_of_range.sum()),
        _adds_to_spread(result, section_formula) and not name.endswith(WELDED),
        result,
        _fit_for_use(result),
        findings=findings.items,
    )


def _spread(rows: Sequence[ComparedMethod]) -> dict[str, dict[str, float]]:
    spread = {}
    for direction in DIRECTIONS:
        ratios = np.array([getattr(row, f"{direction}_ratio") for row in rows if row.in_spread])
        values = (ratios.min(), ratios.max(), ratios.std() / ratios.mean())
        spread[direction] = dict(zip(("least", "greatest", "cov"), map(float, values), strict=True))
    return spread


def _merged_findings(rows: Sequence[ComparedMethod], method: Method) -> Iterator[Finding]:
    """Report each finding once for all the methods that have it.

    Only the warnings of the reference and of the user's method remain warnings.
    """
    family = find_family(method.curve)
    formula = f"/{_name(getattr(method, family.compared_by))}" if family.compared_by else ""
    main_methods = {REFERENCE, family.name + formula}
    if any(getattr(method, key) for key in RESIDUAL_SOURCES):
        main_methods |= {name + WELDED for name in main_methods}
    groups: dict[tuple[bool, str], dict[str, tuple[str, Finding]]] = {}
    for row in rows:
        for finding in sorted(row.findings, key=lambda finding: finding.level != WARNING):
            is_warning = row.name in main_methods and finding.level == WARNING
            by_method = groups.setdefault((is_warning, finding.gist), {})
            by_method.setdefault(row.name.removesuffix(WELDED), (row.name, finding))
    for (is_warning, _), by_method in groups.items():
        (first, finding), others = next(iter(by_method.values())), list(by_method)[1:]
        prefix = f"With {first}"
        if others:
            prefix += f" (and likewise {others[0] if len(others) == 1 else f'{len(others)} more'})"
        finding = finding.within(f"{prefix}: ", methods=[first, *others])
        # `as_note` is not used, because a warning that becomes a note here keeps its advice.
        yield finding if is_warning else replace(finding, level=NOTE)


def _name(formula: Any) -> str:
    return formula if isinstance(formula, str) else name_of(formula)
