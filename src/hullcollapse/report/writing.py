"""Write a report as a page or a workbook."""

import os
from pathlib import Path
from typing import Any

from hullcollapse.analysis import Result
from hullcollapse.errors import InputError
from hullcollapse.files import output
from hullcollapse.files.tables import export
from hullcollapse.model.damage import Damage
from hullcollapse.model.section import Section
from hullcollapse.report.contents import Contents, gather
from hullcollapse.report.page.report_page import report_page


def report_format(path: Path) -> str:
    if path.suffix.lower() not in (".html", ".htm", ".xlsx"):
        raise InputError(f"{path}: give a name that ends in .html or .xlsx")
    return "workbook" if path.suffix.lower() == ".xlsx" else "page"


def write_contents(contents: Contents, path: Path) -> None:
    if report_format(path) == "workbook":
        export.write_workbook(path, dict(contents.sheets()))
    else:
        output.write_text(path, report_page(contents))


def write_report(
    section: Section,
    path: str | os.PathLike[str],
    *,
    damage: str | Damage | None = None,
    **options: Any,
) -> Result:
    """Write the report as .html or .xlsx, and give its main result. Options as for `analyse`."""
    report_format(Path(path))
    output.check_outputs([Path(path)], [])
    contents = gather(section, damage, options)
    write_contents(contents, Path(path))
    return contents.result
