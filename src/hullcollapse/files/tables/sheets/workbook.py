"""Find the worksheets of an .xlsx file, in transitional or strict Office Open XML.

We read workbooks ourselves, because each library loses something that users need:

- openpyxl cannot open a strict workbook, or one whose print titles are #N/A. It gives either a
  cell's formula or its stored result, so a formula without a result shows only if the file is
  loaded twice. Its read-only mode omits merged cells and hidden rows and columns. Its full mode
  loads every sheet before it gives a cell, at a quarter of our speed, so a large wrong file would
  be refused only after a long wait.
- python-calamine gives no number formats, which may state a cell's unit. It does not report hidden
  rows and columns, or formulas without a stored result.
"""

import io
import posixpath
import zipfile
from pathlib import Path
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.files.source import Source
from hullcollapse.files.tables.sheets.cell_values import TRUE, CellDecoder
from hullcollapse.files.tables.sheets.cells import InputSheet
from hullcollapse.files.tables.sheets.safe_xml import check_prolog, parse_xml
from hullcollapse.files.tables.sheets.worksheet import Worksheet, workbook_errors
from hullcollapse.utilities import limits

ENDINGS = (".xlsx", ".xlsm")
# These formats cannot be read. Such a file is opened only so that the error can name its format.
OTHER_ENDINGS = (".xls", ".xlsb", ".ods", ".numbers")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_OTHER_KINDS = {
    "content.xml": "an OpenDocument file",
    "xl/workbook.bin": "a binary workbook (.xlsb)",
    "word/document.xml": "a Word document",
    "index/document.iwa": "a Numbers file",
}


def read_workbook(path: Path, source: Source) -> dict[str, InputSheet]:
    """Return the worksheets by title. Their cells are parsed when they are first used."""
    content = source.read_bytes(path)
    if not content:
        raise InputError(f"{path}: the file is empty; save or copy the workbook again")
    if content.startswith(_OLD_OFFICE):
        locked = "EncryptedPackage".encode("utf-16-le") in content
        cause = "has a password" if locked else "is an Excel 97-2003 workbook (.xls)"
        raise InputError(f"{path}: {cause}; save it as .xlsx, with no password")
    with workbook_errors(str(path)):
        return _Package(path, zipfile.ZipFile(io.BytesIO(content))).sheets()


class _Package:
    """The zip archive of a workbook. Each file in it is called a part."""

    def __init__(self, path: Path, archive: zipfile.ZipFile) -> None:
        self.path, self.archive = path, archive
        self.names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
            limit = limits.UNPACKED_WORKBOOK_BYTES // 10**6
            raise InputError(f"{path}: unpacks to more than the limit of {limit} MB")
        for name, kind in _OTHER_KINDS.items():
            if name in self.names:
                raise InputError(f"{path}: is {kind}; save it as an .xlsx workbook")

    def part(self, name: str) -> bytes:
        """Return the bytes of a part, converted to UTF-8 if the part is in UTF-16."""
        content = self.archive.read(self.names[name.lower()])
        if content[:2] in (b"\xff\xfe", b"\xfe\xff"):
            content = content.decode("utf-16").encode("utf-8-sig")
        return content

    def tree(self, name: str) -> Any:
        return parse_xml(self.archive.read(self.names[name.lower()]))

    def shared_strings(self, name: str) -> bytes:
        """Return the part that lists the texts of all sheets, not yet parsed."""
        if content := self.archive.read(self.names[name.lower()]):
            check_prolog(content)
        return self.part(name)

    def links(self, name: str) -> dict[str, tuple[str, str]]:
        """Return the kind and name of each part that the given part refers to, by link id."""
        folder, file_name = posixpath.split(name)
        return {
            link.get("Id"): (
                link.get("Type").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip("/"),
            )
            for link in self.tree(posixpath.join(folder, "_rels", f"{file_name}.rels"))
        }

    def sheets(self) -> dict[str, InputSheet]:
        main = dict(self.links("").values())["officeDocument"]
        book, links = self.tree(main), self.links(main)
        shared = {kind: name for kind, name in links.values() if name.lower() in self.names}
        calculation = {
            key: value for settings in book.iterfind("{*}calcPr") for key, value in settings.items()
        }
        decoder = CellDecoder(
            self.shared_strings(shared["sharedStrings"]) if "sharedStrings" in shared else b"",
            self.tree(shared["styles"]) if "styles" in shared else None,
            # A library that cannot calculate stores 0 as each result, and sets this attribute.
            uncalculated=calculation.get("fullCalcOnLoad") in TRUE,
            from_1904=any(keys.get("date1904") in TRUE for keys in book.iterfind("{*}workbookPr")),
        )
        sheets: dict[str, InputSheet] = {}
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            ids = [value for key, value in sheet.items() if key.endswith("}id")]
            kind, name = links.get("".join(ids), ("", ""))
            if kind == "worksheet":
                sheets[sheet.get("name")] = Worksheet(
                    self.path,
                    sheet.get("name"),
                    self.part(name),
                    decoder,
                    hidden=sheet.get("state", "visible") != "visible",
                    manual=calculation.get("calcMode") == "manual",
                )
        return sheets
