"""Convert between stiffeners given by their root coordinates and groups on panels."""

from collections.abc import Collection, Iterator, Sequence

from hullcollapse.editor.gestures import line_of
from hullcollapse.editor.pasting.placing import PLACEMENTS
from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.errors import InputError
from hullcollapse.files.plain import plain
from hullcollapse.files.tables.plate_rows import PlateRows
from hullcollapse.files.tables.records.record import ReadLog, TableRecord
from hullcollapse.model.stiffeners import Stiffeners
from hullcollapse.model.values import as_number
from hullcollapse.sections.layout.lines import dot
from hullcollapse.sections.layout.stiffener_positions import DIRECTIONS, distances, side_of

_POSITION_KEYS = {key for placement in PLACEMENTS for key in placement}
# The tolerance for locating a stiffener on its panel, in mm.
_TOLERANCE = 0.5


def roots(panel: Keys, group: Keys) -> Iterator[tuple[TableRecord, Keys]]:
    """Each stiffener of a group as a row of the sheet `stiffeners`, with the group's other keys."""
    try:
        if not (line := line_of(panel.get("points"))):
            raise InputError("the panel's points are incomplete")
        stiffeners = Stiffeners(**group)
        places = [line.place(distance) for distance in distances(stiffeners, line, _TOLERANCE)]
        normals = [side_of(stiffeners, root, tangent, _TOLERANCE) for root, tangent in places]
    except InputError as error:
        raise InputError(
            f"the stiffeners of {panel['name']!r} cannot be moved to the new plates: {error}"
        ) from None
    rest = {key: value for key, value in group.items() if key not in _POSITION_KEYS}
    for (root, _), normal in zip(places, normals, strict=True):
        side = max(DIRECTIONS, key=lambda name: dot(DIRECTIONS[name], normal))
        row = {"y": root.real, "z": root.imag, "profile": stiffeners.profile, "side": side}
        # An explicit material lets the stiffener be placed on a seam between two grades.
        yield TableRecord("", values=row | {"material": "A"}), rest | {"side": side}


def attach_to_panels(
    panels: Collection[Keys], records: list[TableRecord], log: ReadLog
) -> dict[int, tuple[Keys, Keys]]:
    """Find the panel to which each stiffener record is attached.

    Return the panel and the stiffener's keys, by the number of the record. A record that is on no
    panel is omitted.
    """
    plates, starts = [], []
    for panel in panels:
        line = line_of(panel.get("points"))
        thicknesses = (
            as_number(part.get("thickness")) for part in (panel, *panel.get("strakes", ()))
        )
        thickness = max(filter(None, thicknesses), default=1.0)
        for station, leg in zip(line.stations, line.legs, strict=False) if line else ():
            row: Keys = {"panel": text_of(panel.get("name")), "thickness": thickness}
            row |= {"y1": leg.start.real, "z1": leg.start.imag, "y2": leg.end.real}
            row |= {"z2": leg.end.imag, "radius": leg.radius if leg.turn else None}
            row |= {"material": text_of(panel.get("material"))}
            row |= {"corrugated": panel.get("corrugated") is True}
            plates.append(TableRecord(f"the panel {row['panel']!r}", values=row))
            starts.append((panel, station))
    # Findings on these plates are dropped, because the section already reports them.
    rows = PlateRows(plates, ReadLog([]))
    if not rows.whole:
        raise InputError(*rows.log.problems or ["no panel has points yet; enter the points first"])
    rows.log = log
    rows.add_stiffeners(records)
    numbers = {id(record): number for number, record in enumerate(records)}
    return {
        numbers[id(rows.records["panels", plate, "stiffeners", place])]: (
            panel,
            plain(row) | {"at": round(station + row["at"][0], 6)},
        )
        for plate, (panel, station) in enumerate(starts)
        for place, row in enumerate(rows.panels[plate]["stiffeners"])
    }


def add_groups(stiffeners: Sequence[tuple[Keys, Keys, float]]) -> None:
    """Add stiffeners, each given as (panel, keys, distance). Identical ones form one group."""
    groups: dict[tuple[int, str], Keys] = {}
    for panel, keys, distance in sorted(stiffeners, key=lambda stiffener: stiffener[2]):
        if (kind := (id(panel), repr(sorted(keys.items())))) not in groups:
            groups[kind] = keys | {"at": []}
            panel.setdefault("stiffeners", []).append(groups[kind])
        groups[kind]["at"].append(plain(distance))
