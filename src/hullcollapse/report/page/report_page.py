"""The report as one HTML page. Every number that its script shows is computed here."""

import base64
import zlib
from functools import partial
from importlib.resources import files
from typing import Any

import numpy as np

from hullcollapse.elements.elastic.shear_stresses import ShearStresses
from hullcollapse.report.contents import ASSUMPTIONS, ReportContents
from hullcollapse.report.drawing import shapes
from hullcollapse.report.drawing.shear_diagram import ShearDiagram
from hullcollapse.report.page.check_parts import check_parts
from hullcollapse.report.page.markup import Canvas, ScantlingsDrawing, templates
from hullcollapse.report.plots.shell_plots import plot_collapse, plot_verification
from hullcollapse.report.plots.style import embedded
from hullcollapse.report.results import summaries, verdicts
from hullcollapse.report.results.alloys import alloy_tables
from hullcollapse.report.results.details import detail_tables
from hullcollapse.report.results.element_table import element_table, listing, scantlings
from hullcollapse.report.results.failures import STATES, element_history, loss_table, marked_steps
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.profiles import profile_table
from hullcollapse.report.results.table import significant
from hullcollapse.report.results.title_block import page_footer, title_entries
from hullcollapse.report.tables import check_tables, shear_tables
from hullcollapse.report.tables.corrosion_tables import corrosion_tables
from hullcollapse.report.tables.grillage_tables import grillage_tables
from hullcollapse.report.tables.study_tables import best_estimate, comparison_table
from hullcollapse.report.tables.verification_tables import model_line, verification_tables
from hullcollapse.result import DIRECTIONS, Result, failing_by_yield
from hullcollapse.studies.verification.result import Verification
from hullcollapse.utilities.arrays import Integers
from hullcollapse.utilities.units import METRE
from hullcollapse.version import __version__

_MAX_FRAMES = 400
# Strain and stress are sent as whole thousandths of yield.
_PARTS = 1000


def report_page(contents: ReportContents) -> str:
    """Return the HTML of the report, with its styles, script and data inline."""
    result, comparison = contents.result, contents.comparison
    canvas, rows, parts = (
        Canvas(result.solution.division),
        element_table(result),
        result.solution.parts,
    )
    weaker = min(DIRECTIONS, key=lambda direction: result.bendings[direction].ultimate_moment_kNm)
    at_peak = np.array([result.bendings[weaker].peak_step])
    states = element_history(result, weaker, at_peak)[2][0]
    loaded = parts[parts.carries]
    lines = np.split(shapes.lines(loaded), np.flatnonzero(np.diff(loaded.element)) + 1)
    unit = MomentUnit.of(result)
    data = {
        "start": weaker,
        "states": STATES,
        "parts": _PARTS,
        "unit": unit._asdict(),
        "plastic": result.section.plastic_moment_kNm,
        "directions": {direction: _frames(result, direction, canvas) for direction in DIRECTIONS},
        "elements": [_element(result, i, row, canvas) for i, row in enumerate(rows)],
        "curves": _curves(result),
    }
    return (
        templates()
        .get_template("report.html")
        .render(
            contents=contents,
            result=result,
            summaries=summaries,
            check_tables=check_tables,
            verdicts=verdicts,
            unit=unit,
            version=__version__,
            assumptions=ASSUMPTIONS,
            title_block=title_entries(contents.section),
            page_footer=page_footer(contents.section),
            shear=_shear(contents.shear) if contents.shear else None,
            rules=check_parts(contents.assessment, unit) if contents.assessment else None,
            canvas=canvas,
            plan=ScantlingsDrawing(result.solution.division),
            paths=[
                (canvas.path(element_lines), STATES[state])
                for element_lines, state in zip(lines, states, strict=True)
            ],
            losses=[unit.table(loss_table(result, direction)) for direction in DIRECTIONS],
            methods=unit.table(comparison_table(comparison)) if comparison else None,
            best=best_estimate(comparison) if comparison else "",
            shells=_shells(contents.verification, unit) if contents.verification else None,
            frames=grillage_tables(result.solution.division),
            survey=contents.survey_table(),
            damaged=[(case, Canvas(case.solution.division)) for case in contents.damaged],
            profiles=profile_table(contents.section.profiles),
            details=detail_tables(contents.section) + alloy_tables(result.solution.structure),
            corrosion=corrosion_tables(result.solution.structure),
            elements=listing(rows),
            data=data,
            style=_joined("chart.css", "report.css"),
            script=_joined("chart.js", "viewer.js", "tables.js"),
        )
    )


def _shear(shear: ShearStresses) -> dict[str, Any]:
    diagram = ShearDiagram(shear)
    return {
        "diagram": diagram,
        "canvas": Canvas(shear.solution.division, (diagram.low, diagram.high)),
        "properties": shear_tables.shear_table(shear),
        "panels": shear_tables.panels_table(shear),
        "strakes": shear_tables.strakes_table(shear),
    }


def _shells(verification: Verification, unit: MomentUnit) -> dict[str, Any]:
    """Return the tables and pictures of the shell finite element analysis."""
    return {
        "model": model_line(verification),
        "bendings": verification.bendings,
        "tables": [unit.table(table) for table in verification_tables(verification)],
        "curves": embedded(partial(plot_verification, verification), (6, 4.2)),
        "shapes": {
            direction: embedded(partial(plot_collapse, verification, direction), (11, 6.5), "jpeg")
            for direction in verification.bendings
        },
    }


def _joined(*names: str) -> str:
    folder = files("hullcollapse.report.page") / "templates"
    return "".join((folder / name).read_text("utf-8") for name in names)


def _packed(history: Any) -> str:
    """Compress a history as each element's changes between frames, which are mostly small."""
    changes = np.diff(np.rint(history).astype("<i4"), axis=0, prepend=0).astype("<i4")
    return base64.b64encode(zlib.compress(changes.T.tobytes())).decode()


def _frames(result: Result, direction: str, canvas: Canvas) -> dict[str, Any]:
    """Return the viewer's data for one direction. A frame is a step that the viewer can show."""
    bending, unit = result.bendings[direction], MomentUnit.of(result)
    marked, count = marked_steps(bending), len(bending.moment_kNm)
    steps: Integers = np.union1d(
        np.arange(0, count, count // _MAX_FRAMES + 1), [*marked.values(), count - 1]
    )
    strain, stress, state = element_history(result, direction, steps)
    middle = (canvas.low + canvas.high) / 2
    nearest, slope = (
        values[steps] for values in result.solution.paths[direction].neutral_axis(middle)
    )
    along = 1j * slope / np.abs(slope) * 0.53 * (canvas.high - canvas.low).real
    moments = bending.moment_kNm[steps].tolist()

    def failure(mode: str | None, step: int) -> str:
        if not mode:
            return "does not fail"
        text = f"{mode}, at {unit.shown(bending.moment_kNm[step])} {unit.name}"
        return f"{text} (after the peak)" if step > bending.peak_step else text

    return {
        "steps": steps.tolist(),
        "curvature": (bending.curvature_per_m[steps] * METRE).round(9).tolist(),
        "moment": moments,
        "momentText": [unit.shown(moment) for moment in moments],
        "curvatureText": [
            significant(value, 4) for value in (bending.curvature_per_m[steps] * METRE).tolist()
        ],
        "axisHeight": bending.neutral_axis_m[steps].round(3).tolist(),
        "axisAngle": bending.axis_angle_deg[steps].round(1).tolist(),
        "axis": [
            [*canvas.point(p - a), *canvas.point(p + a)]
            for p, a in zip(nearest.tolist(), along.tolist(), strict=True)
        ],
        "marks": {name: int(np.searchsorted(steps, step)) for name, step in marked.items()},
        "markedElements": _marked_elements(result, direction),
        "failures": [
            failure(mode, step)
            for mode, step in zip(bending.failure_mode, bending.failure_step.tolist(), strict=True)
        ],
        "strain": _packed(strain * _PARTS),
        "stress": _packed(stress * _PARTS),
        "state": _packed(state),
    }


def _marked_elements(result: Result, direction: str) -> dict[str, int]:
    """Return the elements that are the first to yield and to buckle, for those that occur."""
    bending, curves = result.bendings[direction], result.solution.curves
    marked, yields = marked_steps(bending), failing_by_yield(bending)
    elements = {}
    for name, of_kind in (("first yield", yields), ("first buckling", ~yields)):
        if name in marked:
            strain = element_history(result, direction, np.array([marked[name]]))[0][0]
            tensile_peak = curves.table.tensile_peak_strain[curves.row]
            past_peak = strain / np.where(strain < 0, tensile_peak, curves.peak_strain)
            # Several elements can fail within one step. The furthest past its peak failed first.
            failing = np.flatnonzero(of_kind & (bending.failure_step == marked[name]))
            elements[name] = int(failing[past_peak[failing].round(9).argmax()])
    return elements


def _element(result: Result, index: int, row: dict[str, Any], canvas: Canvas) -> dict[str, Any]:
    slenderness = [f"{s} {row[k]:.2f}" for s, k in (("β", "beta"), ("λ", "lambda")) if row[k]]
    in_range = "" if row["kind"] == "hard_corner" else ", in range"
    if not row["in_range"]:
        curves = result.solution.curves
        fell_back = curves.table.fell_back()[curves.row[index]]
        in_range = (
            ", used as the fallback outside the chosen formula's range"
            if fell_back
            else ", out of range"
        )
    facts = {
        "Panel": row["panel"],
        "Kind": row["kind"].replace("_", " "),
        "Centroid": f"y {round(row['y']):,} mm, z {round(row['z']):,} mm",
        "Scantlings": scantlings(row) and f"{scantlings(row)} mm",
        "Span and yield": (f"{row['span']:,.0f} mm, " if row["span"] else "")
        + f"{row['yield_stress']:.0f} MPa",
        "Slenderness": ", ".join(slenderness),
        "Formula": row["formula"] + in_range,
        "Strength": f"{row['peak_stress']:.3f} of the yield stress, by {row['mode']}",
    }
    return {
        "facts": [pair for pair in facts.items() if pair[1]],
        "curve": int(result.solution.curves.row[index]),
        "at": canvas.point(complex(row["y"], row["z"])),
        "yield": round(row["yield_stress"], 1),
    }


def _curves(result: Result) -> list[Any]:
    """Return each distinct curve as alternating strains and stresses, from tensile yield."""
    tables = np.stack(
        [result.solution.fibres.strain, result.solution.fibres.stress], axis=-1
    ).round(3)
    return [
        [x for pair in dict.fromkeys(map(tuple, table.tolist())) for x in pair] for table in tables
    ]
