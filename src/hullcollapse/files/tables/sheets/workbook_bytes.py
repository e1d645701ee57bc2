"""Pack a workbook in memory.

openpyxl would write each sheet to a temporary file. On a full disk it then raises an error of its
XML library that names no file, and it leaves the workbook open, so that Windows cannot remove it.
"""

from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter


class _InMemory(ExcelWriter):  # type: ignore[misc]
    def write_worksheet(self, sheet: Any) -> None:
        writer = WorksheetWriter(sheet, BytesIO())
        writer.write()
        sheet._drawing, sheet._rels = SpreadsheetDrawing(), writer._rels
        self._archive.writestr(sheet.path[1:], writer.read())
        self.manifest.append(sheet)


def workbook_bytes(book: Any) -> bytes:
    """Return the .xlsx file of an openpyxl workbook that contains no charts or pictures."""
    content = BytesIO()
    _InMemory(book, ZipFile(content, "w", ZIP_DEFLATED)).save()
    return content.getvalue()
