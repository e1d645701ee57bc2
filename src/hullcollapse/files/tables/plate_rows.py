"""Build panels from the rows of the plate and stiffener tables, which may be in any order."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from hullcollapse.errors import InputError, KeyPath, unknown
from hullcollapse.files.tables.nested_keys import NESTED, column_of, frame_key, nested
from hullcollapse.files.tables.records.record import ReadLog, TableRecord
from hullcollapse.findings.finding import WARNING, FindingType
from hullcollapse.model.stiffeners import Stiffeners
from hullcollapse.sections.joining.network import as_lines, as_points, within
from hullcollapse.sections.layout.lines import Leg, dot, where
from hullcollapse.sections.layout.panels import SAME_POINT
from hullcollapse.sections.layout.stiffener_positions import CLEAR_SIDE, facing
from hullcollapse.utilities import limits

# A stiffener's root may be given on the plate's face, or be rounded. So it may lie this many plate
# thicknesses from the plate's line.
_ROOT_REACH = 0.75
_PLATE_KEYS = (
    "thickness", "material", "span", "frame_spacing", "corrosion", "wetted", "pressure",
    "efficiency", "element", "corrugated", "note", "extruded", "haz_width", "butt_weld", "pillars",
)  # fmt: skip
# The keys that a stiffener inherits from its plate. Each has the value of an empty cell, and a
# function that is larger for the weaker value. Without that function, two values cannot be ranked.
_INHERITED: dict[str, tuple[Any, Any]] = {
    "span": (None, lambda span: span or 0),
    "corrosion": (None, lambda addition: addition or 0),
    "element": ("", lambda element: "hard" not in element.lower()),
    "extruded": (False, lambda extruded: not extruded),
    "haz_width": (None, lambda width: math.inf if width is None else width),
    "butt_weld": (True, lambda butt_weld: butt_weld),
    "material": (None, None),
    "efficiency": (1, None),
}

_BULGE = FindingType(
    "arc-bulges-inward",
    WARNING,
    "a radius may have the wrong sign",
    "{place}: this arc bulges into the section.",
    "If it should bulge out, change the radius's sign.",
)
_ON_SEAM = FindingType(
    "stiffener-on-seam",
    WARNING,
    "a stiffener on a seam inherits its `name` from one of the two plates",
    "{place}: the stiffener is on a seam, and takes its {name} from {plate}.",
)


class PlateRows:
    """Makes a panel of each plate row, and puts each stiffener on its plate.

    `records` gives the row for each key path. `whole` is true if every plate row could be read.
    """

    def __init__(self, plates: Sequence[TableRecord], log: ReadLog) -> None:
        self.log, self.records = log, dict[KeyPath, TableRecord]()
        self.panels: list[dict[str, Any]] = []
        self.legs: list[Leg] = []
        self.thicknesses: list[float] = []
        if len(plates) > limits.PANELS:
            raise InputError(f"{plates[-1].place}: over the limit of {limits.PANELS:,} plates")
        for record in (record for record in plates if record.whole):
            try:
                self._add_plate(record)
            except InputError as error:
                log.problems.append(f"{record.place}: {error}")
        self._share_pillars()
        self.whole = len(self.panels) == len(plates) > 0
        middle = sum(leg.point(0.5) for leg in self.legs) / max(len(self.legs), 1)
        for number, leg in enumerate(self.legs):
            if leg.turn and dot(leg.point(0.5) - (leg.start + leg.end) / 2, leg.start - middle) < 0:
                place = self.records["panels", number].at("radius")
                log.notes.append(_BULGE(panels=[self.panels[number]["name"]], place=place))

    def _add_plate(self, record: TableRecord) -> None:
        row = record.values
        start, end = complex(row["y1"], row["z1"]), complex(row["y2"], row["z2"])
        if max(abs(row[name]) for name in ("y1", "z1", "y2", "z2")) > 1e7:
            raise InputError("a coordinate is beyond 10 km; are the coordinates in mm?")
        if abs(end - start) < 1e-6:
            raise InputError("both ends are the same point; remove the row")
        points: list[tuple[float, ...]] = [(start.real, start.imag), (end.real, end.imag)]
        leg = Leg(start, end)
        if radius := row.get("radius"):
            if not abs(end - start) < 1.9999 * abs(radius) < 1e7:
                raise InputError(
                    "the radius should be more than half the distance between the ends"
                )
            leg = Leg(start, end, 2 * math.asin(abs(end - start) / (2 * radius)))
            corner = start + leg.tangent(0) * radius * math.tan(leg.turn / 2)
            points.insert(1, (round(corner.real, 8), round(corner.imag, 8), abs(radius)))
        panel = {name: row[name] for name in _PLATE_KEYS if name in row} | frame_key(row)
        strake: dict[str, Any] = nested(row)
        if "voluntary_addition" in row:
            strake["voluntary_addition"] = row["voluntary_addition"]
        if strake:
            panel["strakes"] = [{"thickness": panel.pop("thickness"), **strake}]
        if row.get("opening"):
            panel["openings"] = [(0.0, leg.length)]
        self.records["panels", len(self.panels)] = record
        self.panels.append({"name": row["panel"], "points": points, "stiffeners": [], **panel})
        self.legs.append(leg)
        self.thicknesses.append(abs(row["thickness"]))

    def _share_pillars(self) -> None:
        """Keep a pillar only on the plates nearest to it, if several rows of a panel repeat it."""

        def gap(leg: Leg, y: float) -> float:
            low, high = sorted((leg.start.real, leg.end.real))
            return max(low - y, y - high, 0.0)

        plates, nearest = list(zip(self.panels, self.legs, strict=True)), dict[Any, float]()
        for panel, leg in plates:
            for y in panel.get("pillars", ()):
                row = panel["name"].casefold(), y
                nearest[row] = min(gap(leg, y), nearest.get(row, math.inf))
        for panel, leg in (plate for plate in plates if "pillars" in plate[0]):
            name = panel["name"].casefold()
            panel["pillars"] = [y for y in panel["pillars"] if gap(leg, y) <= nearest[name, y]]

    def add_stiffeners(self, stiffeners: Sequence[TableRecord]) -> None:
        """Add each stiffener to the panel that its root lies on, or log why it cannot be added."""
        if len(stiffeners) > limits.STIFFENERS:
            raise InputError(
                f"{stiffeners[-1].place}: over the limit of {limits.STIFFENERS:,} stiffeners"
            )
        stiffeners = [record for record in stiffeners if record.whole]
        roots = [complex(record.values["y"], record.values["z"]) for record in stiffeners]
        near = self._nearby_plates(roots) if self.whole and roots else {}
        names = {panel["name"].casefold(): panel["name"] for panel in self.panels}
        for number, (record, root) in enumerate(zip(stiffeners, roots, strict=True)):
            row = {k: v for k, v in record.values.items() if k not in ("y", "z", "panel", *NESTED)}
            row |= nested(record.values)
            name = record.values.get("panel")
            try:
                side = Stiffeners(**row, at=[0.0]).side
            except InputError as error:
                self.log.problems += [
                    f"{record.at(column_of(p.path, record.values) or p.path[0])}: {p.cause}"
                    for p in error.problems
                ]
                continue
            if not self.whole:
                # The stiffener may belong to a plate that could not be read.
                continue
            if name and name.casefold() not in names:
                self.log.problems.append(
                    f"{record.at('panel')}: {unknown('panel', name, names.values())}"
                )
                continue
            candidates = [
                i
                for i in near[number]
                if not name or self.panels[i]["name"].casefold() == name.casefold()
            ]
            try:
                index = self._supporting_plate(record, root, side, candidates)
            except InputError as error:
                self.log.problems.append(f"{record.place}: {error}")
                continue
            leg, groups = self.legs[index], self.panels[index]["stiffeners"]
            self.records["panels", index, "stiffeners", len(groups)] = record
            groups.append(row | {"at": [leg.nearest(root) * leg.length]})

    def _nearby_plates(self, roots: list[complex]) -> dict[int, list[int]]:
        """Return the indices of the plates near each root, by the index of the root."""
        bulges = (abs(leg.point(0.5) - (leg.start + leg.end) / 2) for leg in self.legs)
        reach = [t + bulge for t, bulge in zip(self.thicknesses, bulges, strict=True)]
        near = defaultdict(list)
        bounded = [root if abs(root.real) + abs(root.imag) < 1e9 else 1e9 + 0j for root in roots]
        for plate, root in within(as_lines(self.legs), as_points(bounded), reach):
            near[root].append(plate)
        return near

    def _supporting_plate(
        self, record: TableRecord, root: complex, side: str, plates: list[int]
    ) -> int:
        """Return the index of the plate that a stiffener is attached to."""
        found = []
        for index in plates:
            leg, thickness = self.legs[index], self.thicknesses[index]
            fraction, tolerance = leg.nearest(root), SAME_POINT * thickness
            gap = abs(leg.point(fraction) - root)
            if gap <= _ROOT_REACH * thickness:
                found.append((gap, index, facing(side, root, leg.tangent(fraction), tolerance)))
        if not found:
            plating = (
                f"panel {record.values['panel']!r}" if "panel" in record.values else "any plate"
            )
            raise InputError(f"its root at {where(root)} is not on {plating}; check y and z")
        fitting = [(gap, index, normal) for gap, index, normal in found if normal is not None]
        if not fitting:
            raise InputError(
                f"the side {side!r} names neither face of the plating at {where(root)}"
            )
        fitting = [
            match for match in fitting if not self.panels[match[1]].get("corrugated")
        ] or fitting
        smallest_gap, index, normal = min(fitting, key=lambda match: match[:2])
        ties = [match for match in fitting if match[0] <= smallest_gap + 1e-3]
        if any(dot(other, normal) < CLEAR_SIDE for _, _, other in ties):
            raise InputError(
                f"two plates meet at {where(root)}, and {side!r} means a different face on each; "
                "use up, down, port or starboard, and give the panel"
            )
        return self._on_seam(record, [index, *(i for _, i, _ in ties if i != index)])

    def _on_seam(self, record: TableRecord, plates: list[int]) -> int:
        """Of the plates that meet at a stiffener, return the plate that makes the stiffener
        weakest.
        """
        index = plates[0]
        for key, (default, weakness) in _INHERITED.items():
            values = {i: self.panels[i].get(key, default) for i in plates}
            if len(set(values.values())) == 1 or key in record.values:
                continue
            if weakness is None:
                kinds = "steels" if key == "material" else "efficiencies"
                raise InputError(f"the stiffener is on a seam between two {kinds}; give its {key}")
            index = max(plates, key=lambda i: weakness(values[i]))
            plate, names = self.records["panels", index].place, [self.panels[index]["name"]]
            self.log.notes.append(_ON_SEAM(panels=names, name=key, place=record.place, plate=plate))
        return index
