"""The tables of the comparisons and envelopes."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from hullcollapse.best_estimate import NO_BEST
from hullcollapse.lsc.shear.limits import MAX_SHARE
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.summaries import closed_forms_table, method_line
from hullcollapse.report.results.table import Fixed, Table, significant
from hullcollapse.rules.casualty.cases import heel_text
from hullcollapse.studies.comparison import NO_CLOSED_FORMS, WELDED, ComparedMethod, Comparison
from hullcollapse.studies.envelope import Interaction
from hullcollapse.studies.monte_carlo.sampling import Sampling
from hullcollapse.studies.shear_envelope import PAIK_FIT, ShearInteraction
from hullcollapse.studies.sweeps.result import Sweep

_MOMENTS = ["Hogging, kNm", "Sagging, kNm"]


def casualty_title(study: Comparison | Sampling | Sweep) -> str:
    """Return the name of the section, with the damage and the heel that all its results have."""
    damage = f", with damage: {study.damage}" if study.damage else ""
    return study.name + damage + (f", {heel_text(study.heel_deg)}" if study.heel_deg else "")


def cross_checks(comparison: Comparison) -> Table | str:
    """Tabulate the closed forms, or say why they are left out."""
    for finding in comparison.findings:
        if finding.finding_type is NO_CLOSED_FORMS:
            return finding.text
    return closed_forms_table(comparison.closed_forms, comparison.methods[0].result)


def comparison_table(comparison: Comparison) -> Table:
    """Tabulate each method's moments, and their ratios without and with residual stress."""
    by_name, rows = {method.name: method for method in comparison.methods}, []
    welded = any(method.residual_stress for method in comparison.methods)
    for method in comparison.methods:
        if method.residual_stress:
            continue
        ratios: list[float | None] = [method.hogging_ratio, method.sagging_ratio]
        if welded:
            twin = by_name.get(method.name + WELDED)
            ratios += [twin.hogging_ratio, twin.sagging_ratio] if twin else [None, None]
        name = " ".join([method.name, *_footnote_marks(method)])
        rows.append([name, method.hogging_kNm, method.sagging_kNm, *map(Fixed, ratios)])
    headings = ["Method", *_MOMENTS, "Hog.", "Sag."]
    if welded:
        headings += ["Hog. R", "Sag. R"]
    return Table("Comparison of methods", headings, rows, _comparison_note(comparison))


def _footnote_marks(method: ComparedMethod) -> Iterator[str]:
    if not method.in_spread:
        yield "†"
        return
    if method.elements_out_of_range:
        yield "*"
    if not method.fit_for_use:
        yield "‡"


def _comparison_note(comparison: Comparison) -> str:
    methods = comparison.methods
    unwelded = [method for method in methods if not method.residual_stress]
    marks = {mark for method in unwelded for mark in _footnote_marks(method)}
    sentences = [
        f"All methods use {methods[0].result.method.scantlings} scantlings. The ratios (Hog. and "
        "Sag.) are to the moments of csr without residual stress."
    ]
    if comparison.damage or comparison.heel_deg:
        sentences.append("That reference has the same damage and heel.")
    if len(unwelded) < len(methods):
        sentences.append("R: with residual stress.")
    sentences.append(
        f"Spread of the methods fit for use: {_spread(comparison.spread_fit_for_use)}."
    )
    if comparison.spread != comparison.spread_fit_for_use:
        sentences += [
            f"Spread including the methods marked ‡: {_spread(comparison.spread)}.",
            "‡: only for comparison, since the method ignores plate buckling or the strength "
            "after buckling.",
        ]
    if "*" in marks:
        sentences.append("*: some elements lie outside the formula's range.")
    if "†" in marks:
        sentences.append(
            "†: excluded from the spread, since nothing buckles or the formula applies to no "
            "element."
        )
    return " ".join(sentences)


def _spread(spread: dict[str, dict[str, float]]) -> str:
    return "; ".join(
        f"{direction} {ratios['least']:.3f} to {ratios['greatest']:.3f} "
        f"(coefficient of variation {ratios['cov']:.3f})"
        for direction, ratios in spread.items()
    )


def best_estimate(comparison: Comparison) -> str:
    """State the best estimate or why there is none. Return "" if it was not in the comparison."""
    best = next(
        (method for method in comparison.methods if method.name == comparison.best_estimate), None
    )
    if not best:
        return next(
            (finding.text for finding in comparison.findings if finding.finding_type is NO_BEST), ""
        )
    unit = MomentUnit.of(best.result)
    return (
        f"Best estimate: {unit.shown(best.hogging_kNm)} {unit.name} in hogging and "
        f"{unit.shown(best.sagging_kNm)} in sagging, by the method {best.name}, which agrees best "
        "with finite element analyses of panels, small hulls and whole ships."
    )


def comparison_by_family(comparison: Comparison) -> list[Table]:
    """Split the comparison into one table for each curve family, to fit a terminal."""
    whole, families = comparison_table(comparison), dict[str, list[list[Any]]]()
    for name, *cells in whole.rows:
        family, _, formula = name.rpartition("/")
        families.setdefault(family, []).append([formula, *cells])
    tables = [
        Table(f"{family} curves" if family else whole.title, whole.headings, rows)
        for family, rows in families.items()
    ]
    return [*tables[:-1], replace(tables[-1], note=whole.note)]


def comparison_rows(comparison: Comparison) -> Table:
    """Tabulate the comparison for a CSV file or the workbook."""
    keys = [
        "name",
        "hogging_kNm",
        "sagging_kNm",
        "hogging_ratio",
        "sagging_ratio",
        "elements_out_of_range",
        "fit_for_use",
    ]
    rows = [[getattr(method, key) for key in keys] for method in comparison.methods]
    return Table("", keys, rows, comparison_table(comparison).note)


def envelope_title(envelope: Interaction | ShearInteraction) -> str:
    return envelope.name + (f", with damage: {envelope.damage}" if envelope.damage else "")


def interaction_table(envelope: Interaction) -> Table:
    columns = (envelope.moment_kNm, envelope.vertical_kNm, envelope.horizontal_kNm)
    angles = (Fixed(angle, 1) for angle in envelope.angle_deg.tolist())
    note = (
        "0° is sagging, 90° puts the port side in compression, and 180° is hogging. "
        f"Best fit of (Mv/Mvu)^α + (Mh/Mhu)^α = 1: α = {envelope.exponent:.2f}, "
        f"within {100 * envelope.fit_error:.1f} %. "
        f"Method: {method_line(envelope.method, envelope.findings)}."
    )
    return Table(
        "Strength envelope",
        ["Angle, °", "Ultimate moment, kNm", "Vertical, kNm", "Horizontal, kNm"],
        [list(row) for row in zip(angles, *(c.tolist() for c in columns), strict=True)],
        note,
    )


def shear_envelope_table(envelope: ShearInteraction) -> Table:
    forces, hogging, sagging = envelope.shear_kN, envelope.hogging_kNm, envelope.sagging_kNm
    ratios = (hogging / hogging[0], sagging / sagging[0], envelope.paik_hogging_kNm / hogging[0])
    columns = np.array([forces, forces / envelope.capacity_kN, hogging, sagging, *ratios])
    rows = [
        [force, Fixed(share, 2), *values[:2], *map(Fixed, values[2:])]
        for force, share, *values in columns.T.tolist()
    ]
    note = (
        f"The shear capacity FU is {significant(envelope.capacity_kN)} kN. It is set by "
        f"{envelope.capacity_mode} of {envelope.capacity_panel!r}, and has no safety factor. MU is "
        f"the moment without shear. Moments above F/FU = {MAX_SHARE:g} have not been compared with "
        f"finite elements. The last column is Paik, Thayamballi and Che's fit {PAIK_FIT}, which is "
        f"unconfirmed. Method: {method_line(envelope.method, envelope.findings)}."
    )
    headings = ["Shear, kN", "F/FU", *_MOMENTS, "Hog. M/MU", "Sag. M/MU", "Paik M/MU"]
    return Table("Strength envelope with shear", headings, rows, note)
