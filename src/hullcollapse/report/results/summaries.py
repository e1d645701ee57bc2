"""The tables of one section: its properties and its strength."""

from collections.abc import Sequence
from typing import Any

from hullcollapse.analysis import Result
from hullcollapse.best_estimate import NO_BEST
from hullcollapse.lsc.registry import choose, find_family
from hullcollapse.model.method import Method
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.rules.closed_forms import ClosedForm
from hullcollapse.sections.properties import Properties
from hullcollapse.sections.survey import without_unit

_SURVEYED = {
    "hogging_kNm": ("Ultimate moment, hogging", "kNm"),
    "sagging_kNm": ("Ultimate moment, sagging", "kNm"),
    "deck_area_m2": ("Deck area", "m²"),
    "bottom_area_m2": ("Bottom area", "m²"),
    "area_m2": ("Whole area", "m²"),
    "deck_modulus_m3": ("Section modulus, deck", "m³"),
    "keel_modulus_m3": ("Section modulus, keel", "m³"),
}


def method_line(method: Method) -> str:
    """The method in one line: its main choices, and whatever else was set."""
    choice, family = choose(method), find_family(method.curve)
    words = [f"{family.name} curves"]
    words += [getattr(choice, k).name for k in ("formula", "plate_formula") if k in family.options]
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
        value = f"with own options: {', '.join(value)}" if name == "panels" else value
        words.append(label if value is True else f"{label} {value}")
    return ", ".join(words)


def basis(method: Method) -> str:
    """The curves and scantlings alone, to stand beside a figure."""
    return f"{find_family(method.curve).name} curves, {method.scantlings} scantlings"


def title(result: Result) -> str:
    damage = f", with damage: {result.damage}" if result.damage else ""
    return result.name + damage + (f", moment at {result.angle_deg:g}°" if result.angle_deg else "")


def properties_table(p: Properties, scantlings: str) -> Table:
    rows: list[list[Any]] = [
        ["Area", p.area_m2, "m²"],
        [
            "Neutral axis above the baseline",
            p.neutral_axis_m if abs(p.neutral_axis_m) > 1e-9 else 0.0,
            "m",
        ],
        ["Inertia, vertical bending", p.inertia_m4, "m⁴"],
        ["Inertia, horizontal bending", p.horizontal_inertia_m4, "m⁴"],
    ]
    if abs(p.product_of_inertia_m4) > 1e-4 * p.inertia_m4:
        rows.append(["Product of inertia", p.product_of_inertia_m4, "m⁴"])
    rows += [
        [f"Section modulus, deck, at z = {p.deck_modulus_z_m:.3f} m", p.deck_modulus_m3, "m³"],
        [f"Section modulus, keel, at z = {p.keel_modulus_z_m:.3f} m", p.keel_modulus_m3, "m³"],
        ["First-yield moment", p.first_yield_moment_kNm, "kNm"],
        ["Fully plastic moment", p.plastic_moment_kNm, "kNm"],
    ]
    counts = ", ".join(f"{n:,} {kind.replace('_', '-')}" for kind, n in p.elements.items())
    note = f"With {scantlings} scantlings. Elements: {counts}."
    return Table("Section", ["Property", "Value", "Unit"], rows, note)


def best_estimate_note(result: Result) -> str:
    """What the best estimate is, or why there is none."""
    if best := result.best_estimate:
        return (
            f"The best estimate uses {result.method.scantlings} scantlings and the {best.method} "
            "curves, which agree best with finite elements."
        )
    return next((one.text for one in result.findings if one.finding_type is NO_BEST), "")


def strength_table(result: Result) -> Table:
    both, best = list(result.bendings.values()), result.best_estimate
    rows: list[list[Any]] = [
        ["Ultimate moment", *(b.ultimate_moment_kNm for b in both), "kNm"],
        *([["Best estimate", best.hogging_kNm, best.sagging_kNm, "kNm"]] if best else []),
        ["Curvature at the peak", *(b.ultimate_curvature_per_m for b in both), "1/m"],
        ["Neutral axis at the peak", *(Fixed(b.neutral_axis_m[b.peak_step]) for b in both), "m"],
    ]
    tilts = [b.axis_angle_deg[b.peak_step] for b in both]
    if max(map(abs, tilts)) >= 0.05:
        rows.append(["Its slope, rising to port", *(Fixed(tilt, 1) for tilt in tilts), "°"])
    if not result.angle_deg:
        plastic = result.section.plastic_moment_kNm
        rows.append(
            ["Ultimate ÷ plastic", *(Fixed(b.ultimate_moment_kNm / plastic) for b in both), ""]
        )
    if result.intact and result.residual_strength:
        intact = (b.ultimate_moment_kNm for b in result.intact.bendings.values())
        rows.append(["Intact ultimate moment", *intact, "kNm"])
        rows.append(["Residual ÷ intact", *map(Fixed, result.residual_strength.values()), ""])
    note = f"Method: {method_line(result.method)}. {best_estimate_note(result)}".strip()
    return Table("Ultimate strength", ["Result", "Hogging", "Sagging", "Unit"], rows, note)


def survey_table(result: Result) -> Table | None:
    """None unless the result has gauged scantlings."""
    if not (survey := result.survey):
        return None
    rows, intact = [], (result.intact or result).section
    for key, (about, unit) in _SURVEYED.items():
        loss = Fixed(100 * survey.loss[without_unit(key)], 1)
        rows.append([about, survey.new[key], survey.gauged[key], unit, loss])
    note = (
        f"Of the intact ship. The deck is all above z = {survey.deck_zone_above_m:.3f} m, and the "
        f"bottom all below {survey.bottom_zone_below_m:.3f} m. The gauged moduli are at z = "
        f"{intact.deck_modulus_z_m:.3f} and {intact.keel_modulus_z_m:.3f} m. Method: "
        f"{method_line(result.method)}; the new ship has gross scantlings."
    )
    return Table("Survey", ["Measure", "New", "Gauged", "Unit", "Loss, %"], rows, note)


def curve_table(result: Result) -> Table:
    columns = ["curvature_per_m", "moment_kNm", "neutral_axis_m", "axis_angle_deg"]
    rows = [
        [way, step, *values]
        for way, bending in result.bendings.items()
        for step, values in enumerate(
            zip(*(getattr(bending, c).tolist() for c in columns), strict=True)
        )
    ]
    return Table("Moment and curvature", ["direction", "step", *columns], rows)


def closed_forms_table(forms: Sequence[ClosedForm], smith: Result) -> Table:
    moments = (bending.ultimate_moment_kNm for bending in smith.bendings.values())
    family = find_family(smith.method.curve).name
    rows = [["Smith's method", *moments, f"{family} curves, {smith.method.scantlings}"]]
    rows += [[form.name, form.hogging_kNm, form.sagging_kNm, form.note] for form in forms]
    headings = ["Method", "Hogging, kNm", "Sagging, kNm", "Note"]
    note = (
        f"All have {smith.method.scantlings} scantlings, and the peak stresses of {family} curves."
    )
    return Table("Closed-form cross-checks", headings, rows, note)
