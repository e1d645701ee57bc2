"""Write a report as an HTML page or a workbook."""

from pathlib import Path

from hullcollapse.errors import InputError
from hullcollapse.files import output
from hullcollapse.files.tables import export
from hullcollapse.report.contents import ReportContents
from hullcollapse.report.page.report_page import report_page
from hullcollapse.report.workbook import report_sheets


def report_format(path: Path) -> str:
    """Return "page" or "workbook" according to the suffix, and refuse any other suffix."""
    if path.suffix.lower() not in (".html", ".htm", ".xlsx"):
        raise InputError(f"{path}: give a name that ends in .html or .xlsx")
    return "workbook" if path.suffix.lower() == ".xlsx" else "page"


def write_contents(contents: ReportContents, path: Path) -> None:
    """Write the report in the format that the path's suffix names."""
    if report_format(path) == "workbook":
        export.write_workbook(path, dict(report_sheets(contents)))
    else:
        output.write_text(path, report_page(contents))
