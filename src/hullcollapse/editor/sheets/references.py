"""Update the references to a panel, a material or a damage case when it is renamed.

A section file refers to panels and materials by name. A new name is therefore refused if it would
apply options, random variables or a material to the wrong members.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import deepcopy
from typing import Any

from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.editor.sheets.keys import Keys, folded, value_at
from hullcollapse.editor.sheets.sheets import sheets
from hullcollapse.errors import InputError, KeyPath, counted
from hullcollapse.model.material import find_material
from hullcollapse.model.section import WITH_PANEL_NAMES


def uses_of_materials(keys: Keys) -> Iterator[tuple[KeyPath, Any]]:
    """The path and the value of every filled cell that names a material."""
    for sheet in sheets().values():
        columns = [column for column in sheet.columns if column.key.endswith("material")]
        for row in sheet.rows(keys) if columns else ():
            for path in ((*row, *column.path) for column in columns):
                if (name := value_at(keys, path)) is not None:
                    yield path, name


def is_grade(name: Any) -> bool:
    """Whether the name is a grade, a built-in alloy or a yield stress, and so needs no row."""
    try:
        find_material(text_of(name), {})
    except InputError:
        return False
    return True


def follow_materials(keys: Keys, new_names: Mapping[str, str]) -> None:
    """Update references to materials. `new_names` maps each row's old name to its new name."""
    successors = {folded(old): new for old, new in new_names.items()}
    fresh = {folded(new) for new in new_names.values()} - successors.keys()
    uses = list(uses_of_materials(keys))
    if captured := [name for _, name in uses if folded(name) in fresh and is_grade(name)]:
        raise InputError(
            f"{text_of(captured[0])!r} is in use as a grade, in {counted(len(captured), 'cell')}, "
            "so this name would change the material there. Give another name. To redefine the "
            "grade, type its name in a new row."
        )
    for path, name in uses:
        if folded(successor := successors.get(folded(name), name)) != folded(name):
            value_at(keys, path[:-1])[path[-1]] = successor


def follow_damage(keys: Keys, old_names: Sequence[Any]) -> None:
    """Update the load cases' damage. `old_names` are the damage cases' names before the edit."""
    new_names = [case.get("name") for case in keys.get("damage", ())]
    successors = dict(zip(map(folded, old_names), new_names, strict=False))
    for case in keys.get("load_cases", ()):
        name = folded(case.get("damage"))
        if not name or folded(successor := successors.get(name)) in ("", name):
            continue
        if sum(folded(other) == folded(successor) for other in new_names) > 1:
            raise InputError(f"the table already has a damage case {text_of(successor)!r}")
        case["damage"] = successor


def follow_panels(keys: Keys, old_names: Sequence[Any]) -> None:
    """Update references to panels. `old_names` are the panels' names before the edit."""
    pairs = zip(old_names, keys.get("panels", ()), strict=False)
    names = [(text_of(old), text_of(panel.get("name"))) for old, panel in pairs if folded(old)]
    if all(folded(old) == folded(new) for old, new in names):
        return
    options = value_at(keys, ("method", "panels")) or {}
    rows = (row for kind in WITH_PANEL_NAMES for row in keys.get(kind, ()))
    entries = [row for row in rows if isinstance(row.get("panels"), list)]
    _refuse_mixing(names, options, [row["panels"] for row in entries])
    successors: dict[str, dict[str, str]] = defaultdict(dict)
    for old, new in names:
        successors[folded(old)].setdefault(folded(new), new)

    def renamed(references: Iterable[Any]) -> dict[str, tuple[Any, Any]]:
        """Pair each new reference with the old one. Panels that shared a name each keep it."""
        return {
            key: (old if key == folded(old) else new, old)
            for old in references
            for key, new in successors.get(folded(old), {folded(old): old}).items()
        }

    if options:
        keys["method"]["panels"] = {
            new: deepcopy(options[old]) for new, old in renamed(options).values()
        }
    for entry in entries:
        entry["panels"] = [new for new, _ in renamed(entry["panels"]).values()]


def _refuse_mixing(
    names: Sequence[tuple[str, str]], options: Keys, lists: Sequence[Sequence[Any]]
) -> None:
    options = {folded(name): row for name, row in options.items()}
    members = [set(map(folded, panels)) for panels in lists]
    in_use = {folded(old) for old, _ in names}

    def references(name: str) -> tuple[Keys | None, list[bool]]:
        return options.get(folded(name)), [folded(name) in panels for panels in members]

    first_holders: dict[str, str] = {"": ""}
    for old, new in names:
        # Options for an unknown panel are an error, which this new name may correct.
        waiting = folded(new) in options and folded(new) not in in_use and folded(old) in options
        other = first_holders.setdefault(folded(new), new if waiting else old)
        if references(other) == references(old):
            continue
        if not new:
            raise InputError(
                f"The Panel options or Sampling table refers to {old!r}, so this panel must have "
                "a name. Type the new name over the old name."
            )
        raise InputError(
            f"{old!r} and {other!r} have different settings in the Panel options or Sampling "
            "table, but panels with the same name share these settings. Give another name, or "
            "first make the settings equal."
        )
