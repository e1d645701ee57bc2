"""The work behind `Section.resized`, which the model's layer may not import."""

from dataclasses import replace

from hullcollapse.errors import InputError
from hullcollapse.files.plain import plain
from hullcollapse.model.section import Section
from hullcollapse.model.values import as_number
from hullcollapse.sections.geometry import Geometry
from hullcollapse.sections.reshaping.operations import resize

_READ = ("symmetric", "panels", "elements", "compartments", "damage", "ship", "load_cases")
_CHANGED = ("panels", "compartments", "damage", "ship")


def resized(section: Section, breadth: float | None, depth: float | None) -> Section:
    for name, value in (("breadth", breadth), ("depth", depth)):
        if value is not None and as_number(value) is None:
            raise InputError(f"{name}: should be a number, in mm (found {repr(value)[:60]})")
    # The editor may reshape a section that has errors, but a script should hear of them first.
    Geometry.of(section, None)
    keys = {name: plain(value) for name, value in section.given().items() if name in _READ}
    findings = resize(keys, as_number(breadth), as_number(depth))
    changed = section.changed(**{name: keys[name] for name in _CHANGED if name in keys})
    origin = section.origin
    name = origin.name and f"{origin.name.removesuffix(', resized')}, resized"
    notes = (*origin.notes, *findings)
    return changed.read_from(replace(origin, name=name, checksum="", notes=notes))
