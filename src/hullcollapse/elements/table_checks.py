"""Report likely input errors in the rows of an element table."""

from collections.abc import Iterator

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.errors import listed
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.section import Section
from hullcollapse.sections.input_checks import centreline
from hullcollapse.sections.input_checks.units import length_unit_findings, material_unit_findings
from hullcollapse.utilities.arrays import Mask

# An area may differ by this factor from the area of its scantlings, as a catalogue value does.
_AREA_TOLERANCE = 1.2
# With `area_differs`, it may be this many times as large. A thick strake in a thin field keeps its
# true area, but its row has the mean thickness of the field.
_MAX_AREA_RATIO = 8

_DUPLICATE = FindingType(
    "element-twice",
    WARNING,
    "`count` rows of an element table are in the same place as an earlier row",
    "{which} is in the same place as no. {earlier}.",
    "If the element was entered twice, the result is too high. Remove the duplicate row.",
)
_AREA = FindingType(
    "element-area",
    WARNING,
    "an element's area, mm², differs from the area of its scantlings",
    "{which} has an area of {value:,.6g} mm², but its scantlings give {limit:,.6g}. The given area "
    "was used, so the result may be too {error}. {remedy}",
)


def table_findings(section: Section, table: Elements) -> Iterator[Finding]:
    """Check the elements. `table` starts with the rows as given, and any mirrored rows follow."""
    rows, breadth = table[: len(section.elements)], float(np.ptp(table.y))
    yield from length_unit_findings(section, max(breadth, np.ptp(table.z)))
    yield from material_unit_findings(section)
    area_differs = np.array([element.area_differs for element in section.elements])
    yield from _duplicates(rows, area_differs)
    yield from _areas(rows, area_differs)
    if section.symmetric:
        yield from centreline.doubled_breadth(section, breadth)
        tolerance = np.where(rows.stiffener_area > 0, rows.breadth / 4, rows.thickness)
        if (near := (rows.y > 0) & (rows.y < tolerance)).any():
            what = f"{_element_names(rows, near)} lies"
            yield centreline.OFF_CENTRE(**rows.counted(near), value=rows.y[near][0], what=what)
    elif 0 < breadth > 20 * np.abs(rows.y).min() and (rows.y.min() >= 0 or rows.y.max() <= 0):
        centroid_offset = np.average(rows.y, weights=rows.area) - (rows.y.min() + rows.y.max()) / 2
        if abs(centroid_offset) > breadth / 200 or centreline.half_breadth(section, breadth):
            yield centreline.ONE_SIDED()


def _element_names(rows: Elements, chosen: Mask) -> str:
    first, *others = np.flatnonzero(chosen)
    names = listed((rows.panel_names[panel] for panel in rows.panel[chosen]), 3)
    more = f"like {len(others)} more, " if others else ""
    return f"Element no. {first + 1} ({more}of {names})"


def _duplicates(rows: Elements, area_differs: Mask) -> Iterator[Finding]:
    keys = np.stack(
        [rows.kind, rows.y, rows.z, rows.area * area_differs, rows.field_breadth * area_differs]
    )
    _, first, group = np.unique(keys.T.round(1), axis=0, return_index=True, return_inverse=True)
    earlier = first[group.ravel()]
    if (repeated := earlier != np.arange(len(rows))).any():
        number = int(earlier[repeated][0]) + 1
        yield _DUPLICATE(
            **rows.counted(repeated), which=_element_names(rows, repeated), earlier=number
        )


def _areas(rows: Elements, area_differs: Mask) -> Iterator[Finding]:
    expected = rows.plate_area + rows.stiffener_area
    # A sniped stiffener adds no area.
    sniped = np.abs(rows.area - rows.plate_area) < 0.02 * rows.plate_area
    too_large = rows.area > expected * np.where(area_differs, _MAX_AREA_RATIO, _AREA_TOLERANCE)
    too_small = (rows.area < expected / _AREA_TOLERANCE) & ~area_differs & ~sniped
    for wrong, error, remedy in (
        (too_large, "high", "Check the area and its unit."),
        (too_small, "low", "Check the area, or set area_differs if it is intended."),
    ):
        if (wrong := wrong & (rows.plate_area > 0)).any():
            yield _AREA(
                **rows.counted(wrong),
                value=rows.area[wrong][0],
                limit=expected[wrong][0],
                which=_element_names(rows, wrong),
                error=error,
                remedy=remedy,
            )
