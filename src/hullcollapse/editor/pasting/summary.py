"""Summarise what a paste changed, added and removed."""

from collections import Counter
from collections.abc import Iterable, Sequence

from hullcollapse.editor.pasting.placing import PastePlan
from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.editor.sheets.sheets import EditorSheet
from hullcollapse.errors import KeyPath, counted

_SHOWN = 8


def abridged(items: Sequence[str]) -> str:
    """Join the first few items, and say how many more there are."""
    rest = f"; and {len(items) - _SHOWN:,} more" if len(items) > _SHOWN else ""
    return "; ".join(items[:_SHOWN]) + rest


def summarise(
    sheet: EditorSheet,
    before: Sequence[Keys],
    after: Sequence[Keys],
    plan: PastePlan,
    paths: Sequence[KeyPath],
) -> str:
    """Describe a paste for the user.

    `before` and `after` are the table's rows as shown, and `paths` are the paths of the pasted
    rows.
    """
    cells = {row["path"]: row["cells"] for row in after}

    def label(row: Sequence[str], number: int) -> str:
        name = row[sheet.columns.index(sheet.name_column)] if sheet.name_column else ""
        return name or ("" if sheet.form == "single" else f"row {number + 1}")

    changed, added = list[str](), list[str]()
    for (number, _), path in zip(plan.entries, paths, strict=True):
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
    removed = [label(before[number]["cells"], number) for number in sorted(plan.removed)]
    lines = []
    if changed:
        lines.append(f"Changed {counted(len(changed), 'cell')}: {abridged(changed)}.")
    for verb, names in (("Added", added), ("Removed", removed)):
        if names:
            lines.append(f"{verb} {counted(len(names), 'row')}: {tallied(names)}.")
    return "\n".join([f"Pasted into {sheet.title}.", *(lines or ["Nothing changed."])])


def tallied(names: Iterable[str]) -> str:
    """List the names, with a count after each repeated name."""
    counts = Counter(names).items()
    return abridged([name if count == 1 else f"{name} ({count:,})" for name, count in counts])
