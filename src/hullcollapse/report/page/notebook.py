"""The HTML that a notebook displays for a section or a result."""

import base64
import io

from hullcollapse.elements.division import Structure
from hullcollapse.model.section import Section
from hullcollapse.report.page.markup import Canvas, templates
from hullcollapse.report.plots.curve_plots import plot_moment_curvature
from hullcollapse.report.plots.style import default_settings
from hullcollapse.report.results import summaries
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.result import Result


def notebook_html(subject: object) -> str:
    if isinstance(subject, Result):
        return _of_result(subject)
    assert isinstance(subject, Section)
    return _of_section(subject)


def _of_section(section: Section) -> str:
    division = Structure(section).divide(section.method)
    table = MomentUnit.of(division.properties).table(
        summaries.properties_table(division.properties, section.method.scantlings)
    )
    return (
        templates()
        .get_template("notebook.html")
        .render(
            name=section.name,
            canvas=Canvas(division),
            plot=None,
            table=table,
            findings=division.findings.with_pending_as_notes(),
        )
    )


def _of_result(result: Result) -> str:
    from matplotlib.figure import Figure

    with default_settings():
        figure, image = Figure((6, 3.8), layout="constrained"), io.BytesIO()
        plot_moment_curvature(result, figure.subplots())
        figure.savefig(image, format="png", dpi=110)
    return (
        templates()
        .get_template("notebook.html")
        .render(
            name=summaries.title(result),
            canvas=Canvas(result.solution.division),
            plot=base64.b64encode(image.getvalue()).decode(),
            table=MomentUnit.of(result).table(summaries.strength_table(result)),
            findings=result,
        )
    )
