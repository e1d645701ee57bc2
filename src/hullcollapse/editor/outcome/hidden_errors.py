"""Find the input errors that an earlier error hides.

The model checks the values, then the names, then the layout, and stops at the first stage that
fails. A user who is correcting a table wants to see all errors at once.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.editor.sheets.keys import Keys, file_keys, folded, value_at
from hullcollapse.editor.sheets.references import uses_of_materials
from hullcollapse.errors import InputError, KeyPath, Problem, unknown
from hullcollapse.model.material import Material, find_material
from hullcollapse.model.section import WITH_PANEL_NAMES, Section
from hullcollapse.sections.layout.panels import lay_out

_ANY_STEEL = Material(yield_stress=235)
# Placeholders for invalid values in the Section table, so that the panels can be laid out.
_PLACEHOLDERS = {"symmetric": False, "span": 1000, "material": "A"}


def hidden_errors(keys: Keys, known: Sequence[Problem]) -> list[Problem]:
    """The errors other than the `known` errors, which the model has already found."""
    keys = file_keys(keys)
    problems = [*_unknown_materials(keys), *_unknown_panels(keys)]
    problems += _layout_errors(keys, {problem.path[:2] for problem in (*known, *problems)})
    places = {problem.path for problem in known}
    return [problem for problem in problems if problem.path not in places]


def _unknown_materials(keys: Keys) -> Iterator[Problem]:
    materials, causes = dict.fromkeys(keys.get("materials", ()), _ANY_STEEL), dict[str, str]()
    for path, value in uses_of_materials(keys):
        if (name := text_of(value)) not in causes:
            try:
                find_material(name, materials)
                causes[name] = ""
            except InputError as error:
                causes[name] = str(error)
        if causes[name]:
            panel = value_at(keys, (*path[:2], "name")) if path[0] == "panels" else ""
            yield Problem(causes[name], path, text_of(panel))


def _unknown_panels(keys: Keys) -> Iterator[Problem]:
    names = [text_of(panel.get("name")) for panel in keys.get("panels", ())]
    names += [text_of(row.get("panel", "elements")) for row in keys.get("elements", ())]
    uses: list[tuple[str, KeyPath]] = [
        (name, ("method", "panels", name)) for name in value_at(keys, ("method", "panels")) or ()
    ]
    for kind in WITH_PANEL_NAMES:
        for number, entry in enumerate(keys.get(kind, ())):
            if isinstance(panels := entry.get("panels"), list):
                uses += [(text_of(name), (kind, number, "panels")) for name in panels]
    known = set(map(folded, names))
    for name, path in uses:
        if folded(name) not in known:
            yield Problem(unknown("panel", name, names), path)


def _layout_errors(keys: Keys, invalid: set[KeyPath]) -> Iterator[Problem]:
    """The layout errors of the panels whose values are valid."""
    numbers = [i for i in range(len(keys.get("panels", ()))) if ("panels", i) not in invalid]
    if not numbers:
        return
    shared: Keys = {
        key: placeholder if (key,) in invalid else keys[key]
        for key, placeholder in _PLACEHOLDERS.items()
        if key in keys
    }
    shared["materials"] = dict.fromkeys(keys.get("materials", ()), _ANY_STEEL)
    try:
        lay_out(Section(**shared, panels=[keys["panels"][i] for i in numbers]))
    except InputError as error:
        for problem in error.problems:
            if problem.path[:1] == ("panels",) and len(problem.path) > 1:
                number = numbers[int(problem.path[1])]
                yield replace(problem, path=("panels", number, *problem.path[2:]))
