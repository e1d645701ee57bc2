"""A small section as tables, and functions that save the tables."""

import csv
import io
import zipfile

import openpyxl

from tests.helpers import bars, plate, section

PLATES = [
    ["panel", "y1", "z1", "y2", "z2", "thickness", "material", "span"],
    ["bottom", -1250, 0, 1250, 0, 12.5, "AH32", 2400],
    ["côté", 1250, 1500, 1250, 0, 10, "A", 2400],
    ["deck", -1250, 1500, 1250, 1500, 9.5, 355, 2400],
    ["côté", -1250, 0, -1250, 1500, 10, "A", 2400],
]
STIFFENERS = [
    ["panel", "y", "z", "profile", "side"],
    ["deck", 412.5, 1500, "FB 120x10", "down"],
    ["bottom", 0, 0, "T 150x8+60x10.5", "up"],
    ["deck", -412.5, 1500, "FB 120x10", "down"],
]
# The same section, given as panels.
EXPECTED = section(
    plate(
        "bottom",
        (-1250, 0),
        (1250, 0),
        thickness=12.5,
        stiffeners=bars(1250, profile="T 150x8+60x10.5"),
    ),
    plate("côté", (1250, 0), (1250, 1500), material="A"),
    plate(
        "deck",
        (1250, 1500),
        (-1250, 1500),
        thickness=9.5,
        material=355,
        stiffeners=bars(837.5, 1662.5, profile="FB 120x10"),
    ),
    plate("côté", (-1250, 1500), (-1250, 0), material="A"),
    span=2400,
)


def as_csv(rows, delimiter=",", ending="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=ending).writerows(rows)
    return text.getvalue()


def save_folder(
    path, plates=PLATES, stiffeners=STIFFENERS, encoding="utf-8", delimiter=",", **more
):
    path.mkdir(exist_ok=True)
    for name, rows in {"plates": plates, "stiffeners": stiffeners, **more}.items():
        text = rows if isinstance(rows, str) else as_csv(rows, delimiter)
        (path / f"{name}.csv").write_bytes(text.encode(encoding))
    return path


def save_workbook(path, plates=PLATES, stiffeners=STIFFENERS, edit=None, **more):
    book = openpyxl.Workbook()
    for name, rows in {"plates": plates, "stiffeners": stiffeners, **more}.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    book.save(path.with_suffix(".xlsx"))
    return path.with_suffix(".xlsx")


def with_cell(rows, row, column, value):
    rows = [list(cells) for cells in rows]
    rows[row][rows[0].index(column)] = value
    return rows


def rewritten(path, change):
    """Apply `change` to each part of a workbook, and return whether any part changed."""
    with zipfile.ZipFile(path) as archive:
        old = {name: archive.read(name) for name in archive.namelist()}
    new = {name: change(content) for name, content in old.items()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in new.items():
            archive.writestr(name, content)
    return new != old
