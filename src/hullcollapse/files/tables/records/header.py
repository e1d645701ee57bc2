"""Find a table's header, and the column that each heading names."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from hullcollapse.files.tables.columns import normalised_heading
from hullcollapse.files.tables.layouts import TableLayout
from hullcollapse.files.tables.records.record import ReadLog
from hullcollapse.files.tables.sheets.cells import InputSheet, letter

# The name of each column and the unit that its heading gives, by column index.
Columns = dict[int, tuple[str, str]]


def header_row(sheet: InputSheet, layout: TableLayout) -> tuple[float, int]:
    """Return the number of known headings in the most likely header row, and that row's index."""
    scores = [len(_known(row, layout)) for _, row in sheet.head]
    if layout.listing:
        return sum(map(bool, scores)), 0
    return max(scores, default=0), scores.index(max(scores)) if scores else 0


def fits(sheet: InputSheet, layout: TableLayout) -> bool:
    """Whether the sheet's header has all the required columns of the layout."""
    return set(layout.required) <= columns_in(sheet, layout)


def columns_in(sheet: InputSheet, layout: TableLayout) -> set[str]:
    """Return the columns of the layout that the sheet's header has."""
    return _known(sheet.head[header_row(sheet, layout)[1]][1] if sheet.head else [], layout)


def _known(row: list[Any], layout: TableLayout) -> set[str]:
    return {match[0] for cell in row if (match := layout.recognise(cell))}


def named_columns(place: str, header: list[Any], layout: TableLayout, log: ReadLog) -> Columns:
    """Match the headings to columns, and log any that are duplicated or missing."""
    found = {i: match for i, cell in enumerate(header) if (match := layout.recognise(cell))}
    for column in layout.columns:
        duplicates = [i for i, (name, _) in found.items() if name == column]
        proper = [
            i
            for i in duplicates
            if normalised_heading(header[i]).startswith(normalised_heading(column))
        ]
        if len(duplicates) > 1 and len(proper) != 1:
            headings = " and ".join(f"{letter(i)} ({header[i]})" for i in duplicates)
            log.problems.append(f"{place}: columns {headings} both give {column}; keep one")
        elif len(duplicates) > 1:
            found = {i: match for i, match in found.items() if i not in duplicates or i in proper}
    absent = [column for column in layout.required if column not in dict(found.values())]
    log.problems += [f"{place}: no column {column!r}; add it" for column in absent]
    return found


def refuse_misspelt(
    place: str, others: Mapping[int, str], columns: Columns, layout: TableLayout, log: ReadLog
) -> None:
    """Log a problem for each unknown heading that closely resembles an absent column."""
    absent = [column for column in layout.columns if column not in dict(columns.values())]
    for index, heading in others.items():
        name = normalised_heading(heading.partition("[")[0].partition("(")[0])[:100]
        if near := get_close_matches(name, absent, 1, 0.85):
            log.problems.append(
                f"{place}, column {letter(index)} ({heading}): did you mean {near[0]!r}? "
                "Correct the spelling, or give the column a different name so that it is not read"
            )
