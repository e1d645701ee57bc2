"""Write a report as a page or a workbook."""

from pathlib import Path

from hullcollapse.errors import InputError
from hullcollapse.files import output
from hullcollapse.files.tables import export
from hullcollapse.report.contents import Contents
from hullcollapse.report.page.report_page import report_page
from hullcollapse.report.workbook import report_sheets


def report_format(path: Path) -> str:
    if path.suffix.lower() not in (".html", ".htm", ".xlsx"):
        raise InputError(f"{path}: give a name that ends in .html or .xlsx")
    return "workbook" if path.suffix.lower() == ".xlsx" else "page"


def write_contents(contents: Contents, path: Path) -> None:
    if report_format(path) == "workbook":
        export.write_workbook(path, dict(report_sheets(contents)))
    else:
        output.write_text(path, report_page(contents))
