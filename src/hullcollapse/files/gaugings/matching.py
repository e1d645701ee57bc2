"""Find the member that each row of readings names, and check that its thicknesses fit."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from hullcollapse.errors import InputError, unknown
from hullcollapse.files.gaugings.members import (
    BOTH,
    CENTRE,
    FLANGE,
    LONGITUDINAL,
    PLATING,
    PORT,
    STARBOARD,
    STRAKE,
    WEB,
    SurveyMember,
    SurveyMembers,
    listed_members,
)
from hullcollapse.files.gaugings.rows import FARTHEST, ReadingRow, ThicknessCell
from hullcollapse.files.tables.records.record import TableRecord
from hullcollapse.model.gauging import check_remaining
from hullcollapse.sections.layout.lines import where

# A position may miss its member by this share of the section's breadth or depth.
_REACH = 0.01
# In mm. An as-built thickness may have been rounded, or converted from inches.
_ROUNDING = 0.1


class Reading(NamedTuple):
    """One reading in mm, with the place of its cell and that of its table's header."""

    thickness: float
    place: str
    header: str


class Matcher:
    """Collects the `readings` of each part of each member, and the `problems` of the rows."""

    def __init__(self, members: SurveyMembers) -> None:
        self.members, self.problems = members, list[str]()
        self.readings = dict[SurveyMember, dict[str, list[Reading]]]()
        # The members whose readings name no side, and so were given to both sides.
        self.without_side = dict[SurveyMember, None]()
        # The strakes that were given readings which may have been meant for a longitudinal.
        self.assumed_plating = dict[SurveyMember, None]()
        self._panels = {name.casefold() for name in members.whole.panel_names}
        self._of_kind = {
            kind: [member for member in members.items if member.kind == kind]
            for kind in (STRAKE, LONGITUDINAL)
        }

    def add(self, row: ReadingRow) -> None:
        """Give the row's readings to their members, or record its problems."""
        self.problems += row.record.problems
        if not row.record.whole:
            return
        if (name := row.record.values.get("panel")) and name.casefold() not in self._panels:
            cause = unknown("panel", name[:100], self.members.whole.panel_names)
            self.problems.append(f"{row.record.at('panel')}: {cause}")
            return
        found = dict[tuple[str, str], list[SurveyMember]]()
        for cell in row.readings:
            try:
                side, part = self._side(row.record, cell), self._part(row.record, cell)
                if (side, part) not in found:
                    found[side, part] = self._find(row.record, side, part)
                for member in found[side, part]:
                    self._add_cell(row, cell, member, part)
                    if not cell.part and self._may_be_longitudinal(row, member):
                        self.assumed_plating[member] = None
            except InputError as error:
                self.problems.append(str(error))
        self.problems += self._unlike_sides(row.record, found)

    def _side(self, record: TableRecord, cell: ThicknessCell) -> str:
        side, y = record.values.get("side", ""), record.values.get("y")
        if cell.side and side in (PORT, STARBOARD) and side != cell.side:
            raise InputError(f"{cell.place}: the row is for the {side} side; move this reading")
        offset = 0.0 if y is None else y - self.members.centre
        if side == PORT and offset < -1:
            raise InputError(
                f"{record.at('y')}: y = {y:g} is to starboard, but the side is port; y is positive "
                "to port"
            )
        by_position = "" if abs(offset) <= 1 else PORT if offset > 0 else STARBOARD
        return str(CENTRE if side == CENTRE else cell.side or side or by_position)

    def _part(self, record: TableRecord, cell: ThicknessCell) -> str:
        values = record.values
        part = cell.part or values.get("part", "")
        if values.get("part", part) != part:
            raise InputError(
                f"{cell.place}: the row is for the {values['part']}; move this reading"
            )
        if part:
            return str(part)
        if (STRAKE in values) != (LONGITUDINAL in values):
            return PLATING if STRAKE in values else WEB
        if "part" in record.cells or LONGITUDINAL in record.cells:
            raise InputError(
                f"{record.at('part')}: the row does not show what was gauged; give either a strake "
                "or a longitudinal, or the part: plating, web or flange"
            )
        return PLATING

    def _find(self, record: TableRecord, side: str, part: str) -> list[SurveyMember]:
        """Return the member; or the two mirror images, if the reading is of both sides."""
        if side == BOTH:
            both = [*self._find(record, PORT, part), *self._find(record, STARBOARD, part)]
            return list(dict.fromkeys(both))
        values, kind = record.values, STRAKE if part == PLATING else LONGITUDINAL
        named = self._named(record, kind)
        found = [member for member in named if _may_be_on(member, side)]
        if not found:
            place = f"on the {side}" if side == CENTRE else f"to {side}"
            raise InputError(
                f"{record.at('side')}: there is no such {kind} {place}, only "
                + listed_members(named)
            )
        if "y" in values or "z" in values:
            found = self._nearest(record, side, found)
        else:
            found = [member for member in found if member.side == side] or found
        is_pair = len(found) == 2 and found[0].mirror_image is found[1]
        if len(found) == 1 or (is_pair and (side == CENTRE or "y" in values)):
            return found
        if is_pair and "side" in record.cells:
            raise InputError(f"{record.at('side')}: empty; write P, S or both")
        if is_pair:
            self.without_side[found[0]] = None
            return found
        raise InputError(
            f"{record.place}: may be {listed_members(found, 'or')}; give the panel, side and "
            "number, or a position y, z that is clear of the others"
        )

    def _named(self, record: TableRecord, kind: str) -> list[SurveyMember]:
        """Return the members of either side that have the row's panel and number."""
        values, members = record.values, self._of_kind[kind]
        column = kind if kind in values else "number"
        other_kind = STRAKE if kind == LONGITUDINAL else LONGITUDINAL
        if other_kind in values and column not in values:
            raise InputError(
                f"{record.at(other_kind)}: the reading is of a {kind}, but this is the number of a "
                f"{other_kind}"
            )
        if (name := values.get("panel")) is not None:
            members = self.members.by_name.get((name.casefold(), kind), [])
        elif "y" not in values and "z" not in values:
            raise InputError(f"{record.at('panel')}: give the panel, or the position y, z")
        owner = "the section" if name is None else repr(name)
        if not members:
            raise InputError(f"{record.at('panel')}: {owner} has no longitudinals")
        if column not in values:
            return members
        if numbered := [member for member in members if member.number == values[column]]:
            return numbered
        first, last = (extreme(member.number for member in members) for extreme in (min, max))
        raise InputError(
            f"{record.at(column)}: {owner} has no {kind} {values[column]}, only "
            + (f"{first} to {last}" if first < last else f"{kind} {first}")
        )

    def _nearest(
        self, record: TableRecord, side: str, members: Sequence[SurveyMember]
    ) -> list[SurveyMember]:
        """Return the member nearest to the row's position, and any that are nearly as near."""
        y, z, centre = record.values.get("y"), record.values.get("z"), self.members.centre
        if y is not None and side in (PORT, STARBOARD):
            # With a side, y may be a distance from the centreline.
            y = centre + abs(y - centre) * (1 if side == PORT else -1)
        gaps = shapely.distance([member.line for member in members], _position(y, z))
        nearest = int(np.argmin(gaps))
        if gaps[nearest] > _REACH * self.members.size:
            member = members[nearest]
            raise InputError(
                f"{record.at('z' if y is None else 'y')}: the position is {gaps[nearest]:,.0f} mm "
                f"from the nearest {member.kind} that the row can mean, {member} at "
                f"{where(member.point)}; check it and its unit"
            )
        return [members[index] for index in np.flatnonzero(gaps <= 2 * gaps[nearest] + 1).tolist()]

    def _add_cell(
        self, row: ReadingRow, cell: ThicknessCell, member: SurveyMember, part: str
    ) -> None:
        values = row.record.values
        if part not in member.as_built:
            raise InputError(f"{cell.place}: {member} has no flange; give the reading of its web")
        knows_part = FLANGE not in member.as_built or cell.part or "part" in values
        if cell.is_pair and not (knows_part and (cell.side or values.get("side", BOTH) != BOTH)):
            raise InputError(
                f"{cell.place}: a slash may mean web/flange or port/starboard; give each its own "
                "row or column, or write a semicolon between two readings of one part"
            )
        for stated in row.as_built:
            _check_as_built(stated, cell, member, part)
        try:
            for thickness in cell.values:
                check_remaining(thickness, member.as_built[part], part)
        except InputError as error:
            raise InputError(f"{cell.place}: {member}: {error.problems[0].cause}") from None
        parts = self.readings.setdefault(member, defaultdict(list))
        parts[part] += [Reading(thickness, cell.place, row.header) for thickness in cell.values]

    def _may_be_longitudinal(self, row: ReadingRow, member: SurveyMember) -> bool:
        """Whether a row that names no part has a number or position that fits a longitudinal."""
        values = row.record.values
        if row.as_built or values.keys() & {"part", STRAKE, LONGITUDINAL}:
            return False
        others = self.members.by_name.get((member.panel_name.casefold(), LONGITUDINAL), [])
        if "y" not in values and "z" not in values:
            return any(other.number == values.get("number") for other in others)
        position = _position(values.get("y"), values.get("z"))
        return any(other.line.distance(position) <= member.as_built[PLATING] for other in others)

    def _unlike_sides(
        self, record: TableRecord, found: dict[tuple[str, str], list[SurveyMember]]
    ) -> Iterator[str]:
        """Refuse a row whose number means different members to port and to starboard.

        That happens where the panels of the two sides are drawn in opposite directions.
        """
        if "y" in record.values or "z" in record.values:
            return
        for part in (PLATING, WEB, FLANGE):
            sides = (found.get((side, part), ()) for side in (PORT, STARBOARD, BOTH))
            members = list(dict.fromkeys(member for of_side in sides for member in of_side))
            if len(members) == 2 and members[0].mirror_image is not members[1]:
                yield (
                    f"{record.place}: {listed_members(members)} are not mirror images of each "
                    "other; give their position y, z, or a row to each"
                )


def _check_as_built(
    stated: ThicknessCell, readings: ThicknessCell, member: SurveyMember, part: str
) -> None:
    """Refuse a stated as-built thickness that is not that of the member's part."""
    built, thicknesses = member.as_built[part], stated.values
    if stated.part not in ("", part) or stated.side not in ("", member.side):
        return
    if stated.is_pair and FLANGE in member.as_built:
        web, flange = thicknesses
        thicknesses = [flange if part == FLANGE else web]
    elif readings.part == FLANGE and not stated.part:
        # Beside columns for the web and for the flange, a single as-built column is the web's.
        return
    for thickness in thicknesses:
        if abs(thickness - built) > _ROUNDING + 1e-9:
            raise InputError(
                f"{stated.place}: is {thickness:g} mm, but the {part} of {member} is {built:g} mm "
                "as built; check which member this is"
            )


def _may_be_on(member: SurveyMember, side: str) -> bool:
    """A member on the centreline may be gauged from either side."""
    return (
        side in ("", member.side)
        or member.side == CENTRE
        or (side == CENTRE and member.meets_centre)
    )


def _position(y: float | None, z: float | None) -> Any:
    """Return a point; or, if only y or z is given, the line on which the member lies."""
    if y is not None and z is not None:
        return shapely.Point(y, z)
    return shapely.LineString(
        [(far if y is None else y, far if z is None else z) for far in (-FARTHEST, FARTHEST)]
    )
