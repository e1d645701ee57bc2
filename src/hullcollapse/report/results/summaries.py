"""The tables of one section: its properties and its strength."""

from collections.abc import Sequence
from typing import Any

from hullcollapse.best_estimate import NO_BEST
from hullcollapse.elements.aluminium_findings import ALLOY_STRENGTHS, BUTT_WELD_ASSUMED
from hullcollapse.elements.grillages.findings import FRAMES_RIGID
from hullcollapse.findings.finding import Finding
from hullcollapse.lsc.registry import choose, find_family
from hullcollapse.model.method import Method
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.result import Result
from hullcollapse.rules.closed_forms import ClosedForm
from hullcollapse.sections.properties import Properties
from hullcollapse.sections.survey import without_unit

_ASSUMPTIONS = ((FRAMES_RIGID, "frames taken as rigid"), (BUTT_WELD_ASSUMED, "butt welds assumed"))
_SURVEYED = {
    "hogging_kNm": ("Ultimate moment, hogging", "kNm"),
    "sagging_kNm": ("Ultimate moment, sagging", "kNm"),
    "deck_area_m2": ("Deck area", "m²"),
    "bottom_area_m2": ("Bottom area", "m²"),
    "area_m2": ("Whole area", "m²"),
    "deck_modulus_m3": ("Section modulus, deck", "m³"),
    "keel_modulus_m3": ("Section modulus, keel", "m³"),
}


def method_line(method: Method, findings: Sequence[Finding] = ()) -> str:
    """Describe the method in one line: its main choices, and every other option that was set.

    `findings` are those of the result, and say what was assumed of its frames and alloys.
    """
    choice, family = choose(method), find_family(method.curve)
    words = [f"{family.name} curves"]
    words += [
        getattr(choice, key).name for key in ("formula", "plate_formula") if key in family.options
    ]
    words.append(f"{method.scantlings} scantlings")
    for name, value in method.given().items():
        label = name.replace("_", " ")
        if name in ("curve", "formula", "plate_formula", "scantlings", "chart") or value in (
            None,
            False,
            {},
        ):
            continue
        value = choice.fallback.name if name == "fallback" else value
        value = f"with separate options: {', '.join(value)}" if name == "panels" else value
        words.append(label if value is True else f"{label} {value}")
    reported = [finding.finding_type for finding in findings]
    words += [text for finding_type, text in _ASSUMPTIONS if finding_type in reported]
    sources = dict.fromkeys(
        finding.phrasing.terms["source"]
        for finding in findings
        if finding.finding_type is ALLOY_STRENGTHS
    )
    if sources:
        words.append(f"alloy strengths ({'; '.join(sources)})")
    return ", ".join(words)


def basis(method: Method) -> str:
    """Name only the curves and scantlings, for showing beside a number."""
    return f"{find_family(method.curve).name} curves, {method.scantlings} scantlings"


def title(result: Result) -> str:
    """Return the section's name, with any damage case, angle of the moment and shear force."""
    damage = f", with damage: {result.damage}" if result.damage else ""
    angle = f", moment at {result.angle_deg:g}°" if result.angle_deg else ""
    shear = f", shear force {result.shear.force_kN:,.6g} kN" if result.shear else ""
    return result.name + damage + angle + shear


def properties_table(properties: Properties, scantlings: str) -> Table:
    rows: list[list[Any]] = [
        ["Area", properties.area_m2, "m²"],
        [
            "Neutral axis above the baseline",
            properties.neutral_axis_m if abs(properties.neutral_axis_m) > 1e-9 else 0.0,
            "m",
        ],
        ["Inertia, vertical bending", properties.inertia_m4, "m⁴"],
        ["Inertia, horizontal bending", properties.horizontal_inertia_m4, "m⁴"],
    ]
    if abs(properties.product_of_inertia_m4) > 1e-4 * properties.inertia_m4:
        rows.append(["Product of inertia", properties.product_of_inertia_m4, "m⁴"])
    rows += [
        [
            f"Section modulus, deck, at z = {properties.deck_modulus_z_m:.3f} m",
            properties.deck_modulus_m3,
            "m³",
        ],
        [
            f"Section modulus, keel, at z = {properties.keel_modulus_z_m:.3f} m",
            properties.keel_modulus_m3,
            "m³",
        ],
        ["First-yield moment", properties.first_yield_moment_kNm, "kNm"],
        ["Fully plastic moment", properties.plastic_moment_kNm, "kNm"],
    ]
    counts = ", ".join(
        f"{count:,} {kind.replace('_', '-')}" for kind, count in properties.elements.items()
    )
    note = f"With {scantlings} scantlings. Elements: {counts}."
    return Table("Section", ["Property", "Value", "Unit"], rows, note)


def best_estimate_note(result: Result) -> str:
    """Say how the best estimate was computed, or why there is none."""
    if best := result.best_estimate:
        return (
            f"The best estimate uses {result.method.scantlings} scantlings and the {best.method} "
            "curves, which agree best with finite elements."
        )
    return next(
        (finding.text for finding in result.findings if finding.finding_type is NO_BEST), ""
    )


def strength_table(result: Result) -> Table:
    """Tabulate the ultimate moments, and the curvature and neutral axis at each peak."""
    bendings, best = list(result.bendings.values()), result.best_estimate
    rows: list[list[Any]] = [
        ["Ultimate moment", *(bending.ultimate_moment_kNm for bending in bendings), "kNm"],
        *([["Best estimate", best.hogging_kNm, best.sagging_kNm, "kNm"]] if best else []),
        [
            "Curvature at the peak",
            *(bending.ultimate_curvature_per_m for bending in bendings),
            "1/m",
        ],
        [
            "Neutral axis at the peak",
            *(Fixed(bending.neutral_axis_m[bending.peak_step]) for bending in bendings),
            "m",
        ],
    ]
    tilts = [bending.axis_angle_deg[bending.peak_step] for bending in bendings]
    if max(map(abs, tilts)) >= 0.05:
        rows.append(
            ["Neutral axis slope, rising to port", *(Fixed(tilt, 1) for tilt in tilts), "°"]
        )
    if not result.angle_deg:
        plastic = result.section.plastic_moment_kNm
        rows.append(
            [
                "Ultimate ÷ plastic",
                *(Fixed(bending.ultimate_moment_kNm / plastic) for bending in bendings),
                "",
            ]
        )
    if shear := result.shear:
        rows.append(["Without shear", *shear.without_shear_kNm.values(), "kNm"])
        rows.append(["With ÷ without shear", *map(Fixed, shear.moment_ratio.values()), ""])
    if result.intact and result.residual_strength:
        intact = (bending.ultimate_moment_kNm for bending in result.intact.bendings.values())
        rows.append(["Intact ultimate moment", *intact, "kNm"])
        rows.append(["Residual ÷ intact", *map(Fixed, result.residual_strength.values()), ""])
    method = method_line(result.method, result.findings)
    note = f"Method: {method}. {best_estimate_note(result)}".strip()
    return Table("Ultimate strength", ["Result", "Hogging", "Sagging", "Unit"], rows, note)


def shear_table(result: Result) -> Table | None:
    """Compare the shear force with the shear capacity. Return None without a shear force."""
    if not (shear := result.shear):
        return None
    rows: list[list[Any]] = [
        ["Shear force", shear.force_kN, "kN"],
        ["Shear capacity", shear.capacity_kN, "kN"],
        ["Force ÷ capacity", Fixed(abs(shear.force_kN) / shear.capacity_kN), ""],
        ["Greatest shear stress", Fixed(shear.max_stress_MPa, 1), "MPa"],
    ]
    note = (
        f"The capacity is set by {shear.capacity_mode} of {shear.capacity_panel!r}, and has no "
        "safety factor. The force acts with every ultimate moment, unless it is marked otherwise."
    )
    return Table("Shear", ["Result", "Value", "Unit"], rows, note)


def survey_table(result: Result) -> Table | None:
    """Compare the gauged ship with the new ship. Return None without gauged scantlings."""
    if not (survey := result.survey):
        return None
    rows, intact = [], (result.intact or result).section
    for key, (about, unit) in _SURVEYED.items():
        loss = Fixed(100 * survey.loss[without_unit(key)], 1)
        rows.append([about, survey.new[key], survey.gauged[key], unit, loss])
    note = (
        f"These values are for the intact ship. The deck area includes all steel above "
        f"z = {survey.deck_zone_above_m:.3f} m, and the bottom area all steel below "
        f"z = {survey.bottom_zone_below_m:.3f} m. The gauged moduli are taken at "
        f"z = {intact.deck_modulus_z_m:.3f} and {intact.keel_modulus_z_m:.3f} m. Method: "
        f"{method_line(result.method)}. The new ship has gross scantlings."
    )
    return Table("Survey", ["Measure", "New", "Gauged", "Unit", "Loss, %"], rows, note)


def curve_table(result: Result) -> Table:
    """Tabulate every step of the moment-curvature curves, for a CSV file or the workbook."""
    columns = ["curvature_per_m", "moment_kNm", "neutral_axis_m", "axis_angle_deg"]
    rows = [
        [direction, step, *values]
        for direction, bending in result.bendings.items()
        for step, values in enumerate(
            zip(*(getattr(bending, column).tolist() for column in columns), strict=True)
        )
    ]
    return Table("Moment and curvature", ["direction", "step", *columns], rows)


def closed_forms_table(forms: Sequence[ClosedForm], smith: Result) -> Table:
    """Tabulate the closed-form estimates below the result of Smith's method."""
    moments = (bending.ultimate_moment_kNm for bending in smith.bendings.values())
    family = find_family(smith.method.curve).name
    rows = [["Smith's method", *moments, f"{family} curves, {smith.method.scantlings}"]]
    rows += [[form.name, form.hogging_kNm, form.sagging_kNm, form.note] for form in forms]
    headings = ["Method", "Hogging, kNm", "Sagging, kNm", "Note"]
    note = (
        f"All these methods use {smith.method.scantlings} scantlings and the peak stresses of the "
        f"{family} curves."
    )
    return Table("Closed-form cross-checks", headings, rows, note)
