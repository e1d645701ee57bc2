"""Find the worksheets of an .xlsx file, plain or strict.

openpyxl would load all of a workbook's text and names before its first cell. That takes a minute on
a large wrong file, and fails on names that are of no concern here.
"""

import io
import posixpath
import zipfile
from pathlib import Path
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.files.source import Source
from hullcollapse.files.tables.sheets.cell_values import TRUE, CellValues
from hullcollapse.files.tables.sheets.cells import Sheet
from hullcollapse.files.tables.sheets.worksheet import Worksheet, as_workbook
from hullcollapse.utilities import limits

ENDINGS = (".xlsx", ".xlsm")
# These are opened only to say what they are.
OTHER_ENDINGS = (".xls", ".xlsb", ".ods", ".numbers")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_OTHER_KINDS = {
    "content.xml": "an OpenDocument file",
    "xl/workbook.bin": "a binary workbook (.xlsb)",
    "word/document.xml": "a Word document",
    "index/document.iwa": "a Numbers file",
}


def read_workbook(path: Path, source: Source) -> dict[str, Sheet]:
    content = source.read_bytes(path)
    if content.startswith(_OLD_OFFICE):
        locked = "EncryptedPackage".encode("utf-16-le") in content
        cause = "has a password" if locked else "is an Excel 97-2003 workbook (.xls)"
        raise InputError(f"{path}: {cause}; save it as .xlsx, with no password")
    with as_workbook(str(path)):
        return _Package(path, zipfile.ZipFile(io.BytesIO(content))).sheets()


class _Package:
    def __init__(self, path: Path, archive: zipfile.ZipFile) -> None:
        self.path, self.archive = path, archive
        self.names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
            most = limits.UNPACKED_WORKBOOK_BYTES // 10**6
            raise InputError(f"{path}: unpacks to more than the limit of {most} MB")
        for name, kind in _OTHER_KINDS.items():
            if name in self.names:
                raise InputError(f"{path}: is {kind}; save it as an .xlsx workbook")

    def part(self, name: str) -> bytes:
        content = self.archive.read(self.names[name.lower()])
        if content[:2] in (b"\xff\xfe", b"\xfe\xff"):
            content = content.decode("utf-16").encode("utf-8-sig")
        return content

    def tree(self, name: str) -> Any:
        from defusedxml import ElementTree

        return ElementTree.fromstring(self.archive.read(self.names[name.lower()]))

    def links(self, name: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to, by its id."""
        folder, own = posixpath.split(name)
        return {
            link.get("Id"): (
                link.get("Type").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip("/"),
            )
            for link in self.tree(posixpath.join(folder, "_rels", f"{own}.rels"))
        }

    def sheets(self) -> dict[str, Sheet]:
        main = dict(self.links("").values())["officeDocument"]
        book, links = self.tree(main), self.links(main)
        shared = {kind: name for kind, name in links.values() if name.lower() in self.names}
        calculation = {k: v for one in book.iterfind("{*}calcPr") for k, v in one.items()}
        values = CellValues(
            self.part(shared["sharedStrings"]) if "sharedStrings" in shared else b"",
            self.tree(shared["styles"]) if "styles" in shared else None,
            # Libraries that cannot calculate store 0 as each result, and ask for this.
            uncalculated=calculation.get("fullCalcOnLoad") in TRUE,
        )
        sheets: dict[str, Sheet] = {}
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            ids = [value for key, value in sheet.items() if key.endswith("}id")]
            kind, name = links.get("".join(ids), ("", ""))
            if kind == "worksheet":
                sheets[sheet.get("name")] = Worksheet(
                    self.path,
                    sheet.get("name"),
                    self.part(name),
                    values,
                    hidden=sheet.get("state", "visible") != "visible",
                    manual=calculation.get("calcMode") == "manual",
                )
        return sheets
