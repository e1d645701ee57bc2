"""Say what a paste changed, added and removed."""

from collections import Counter
from collections.abc import Iterable, Sequence

from hullcollapse.editor.pasting.placing import Placing
from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.editor.sheets.sheets import Sheet
from hullcollapse.errors import KeyPath, counted

_SHOWN = 8


def shortened(items: Sequence[str]) -> str:
    rest = f"; and {len(items) - _SHOWN:,} more" if len(items) > _SHOWN else ""
    return "; ".join(items[:_SHOWN]) + rest


def account(
    sheet: Sheet,
    before: Sequence[Keys],
    after: Sequence[Keys],
    placing: Placing,
    paths: Sequence[KeyPath],
) -> str:
    """`before` and `after` are the table's rows as shown, and `paths` those of the entries."""
    cells = {row["path"]: row["cells"] for row in after}

    def label(row: Sequence[str], number: int) -> str:
        name = row[sheet.columns.index(sheet.name_column)] if sheet.name_column else ""
        return name or ("" if sheet.form == "single" else f"row {number + 1}")

    changed, added = list[str](), list[str]()
    for (number, _), path in zip(placing.entries, paths, strict=True):
        if number is None:
            added.append(label(cells[path], len(before) + len(added)))
            continue
        old_row = before[number]["cells"]
        changed += [
            f"{label(old_row, number)} {column.key} {old[:40] or '(empty)'} → "
            f"{new[:40] or '(empty)'}".lstrip()
            for column, old, new in zip(sheet.columns, old_row, cells[path], strict=True)
            if old != new
        ]
    removed = [label(before[number]["cells"], number) for number in sorted(placing.removed)]
    lines = []
    if changed:
        lines.append(f"Changed {counted(len(changed), 'cell')}: {shortened(changed)}.")
    for verb, names in (("Added", added), ("Removed", removed)):
        if names:
            lines.append(f"{verb} {counted(len(names), 'row')}: {tallied(names)}.")
    return "\n".join([f"Pasted into {sheet.title}.", *(lines or ["Nothing changed."])])


def tallied(names: Iterable[str]) -> str:
    counts = Counter(names).items()
    return shortened([name if count == 1 else f"{name} ({count:,})" for name, count in counts])
