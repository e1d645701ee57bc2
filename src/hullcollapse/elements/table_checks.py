"""Rows of an element table that can be analysed, but are probably not what was meant."""

from collections.abc import Iterator

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.errors import listed
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.section import Section
from hullcollapse.sections.input_checks import centreline
from hullcollapse.sections.input_checks.units import length_unit_findings, material_unit_findings
from hullcollapse.utilities.arrays import Mask

# An area may differ from its scantlings' by this factor, as a catalogue's does.
_LEEWAY = 1.2
# A thick strake of a thin field has its own area, but buckles with the field's mean thickness.
_STRAKES = 8

_TWICE = FindingType(
    "element-twice",
    WARNING,
    "`count` rows of an element table repeat the place of another",
    "{which} is in the same place as no. {earlier}.",
    "If it is there twice, the result is too high: remove one.",
)
_AREA = FindingType(
    "element-area",
    WARNING,
    "an element's area, mm², is not that of its scantlings",
    "{which} has an area of {value:,.6g} mm², but its scantlings give {limit:,.6g}. The area was "
    "used, so the result may be too {way}.",
)


def table_findings(section: Section, table: Elements) -> Iterator[Finding]:
    """`table` starts with the section's own rows, before any that are mirrored."""
    rows, breadth = table[: len(section.elements)], float(np.ptp(table.y))
    yield from length_unit_findings(section, max(breadth, np.ptp(table.z)))
    yield from material_unit_findings(section)
    meant = np.array([one.area_differs for one in section.elements])
    yield from _twice(rows, meant)
    yield from _areas(rows, meant)
    if section.symmetric:
        yield from centreline.doubled_breadth(section, breadth)
        reach = np.where(rows.stiffener_area > 0, rows.breadth / 4, rows.thickness)
        if (near := (rows.y > 0) & (rows.y < reach)).any():
            what = f"{_named(rows, near)} lies"
            yield centreline.OFF_CENTRE(**rows.counted(near), value=rows.y[near][0], what=what)
    elif 0 < breadth > 20 * np.abs(rows.y).min() and (rows.y.min() >= 0 or rows.y.max() <= 0):
        off = np.average(rows.y, weights=rows.area) - (rows.y.min() + rows.y.max()) / 2
        if abs(off) > breadth / 200 or centreline.half_breadth(section, breadth):
            yield centreline.ONE_SIDED()


def _named(rows: Elements, chosen: Mask) -> str:
    first, *others = np.flatnonzero(chosen)
    names = listed((rows.panel_names[panel] for panel in rows.panel[chosen]), 3)
    return f"Element no. {first + 1} ({f'like {len(others)} more, ' * bool(others)}of {names})"


def _twice(rows: Elements, meant: Mask) -> Iterator[Finding]:
    keys = np.stack([rows.kind, rows.y, rows.z, rows.area * meant, rows.field_breadth * meant])
    _, first, which = np.unique(keys.T.round(1), axis=0, return_index=True, return_inverse=True)
    earlier = first[which.ravel()]
    if (again := earlier != np.arange(len(rows))).any():
        number = int(earlier[again][0]) + 1
        yield _TWICE(**rows.counted(again), which=_named(rows, again), earlier=number)


def _areas(rows: Elements, meant: Mask) -> Iterator[Finding]:
    whole = rows.plate_area + rows.stiffener_area
    sniped = np.abs(rows.area - rows.plate_area) < 0.02 * rows.plate_area
    for wrong, way in (
        (rows.area > whole * np.where(meant, _STRAKES, _LEEWAY), "high: check it and its unit"),
        ((rows.area < whole / _LEEWAY) & ~meant & ~sniped, "low: check it, or set area_differs"),
    ):
        if (wrong := wrong & (rows.plate_area > 0)).any():
            area, usual, which = rows.area[wrong][0], whole[wrong][0], _named(rows, wrong)
            yield _AREA(**rows.counted(wrong), value=area, limit=usual, which=which, way=way)
