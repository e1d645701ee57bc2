"""Read a surveyor's table into a section, and write a blank table for a section."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, counted, listed
from hullcollapse.files.gaugings import averaging
from hullcollapse.files.gaugings.applying import with_gaugings
from hullcollapse.files.gaugings.forms import frame_named
from hullcollapse.files.gaugings.matching import Matcher
from hullcollapse.files.gaugings.members import LONGITUDINAL, STRAKE, SurveyMembers
from hullcollapse.files.gaugings.rows import ReadingRow, read_rows
from hullcollapse.files.output import check_outputs
from hullcollapse.files.source import Source
from hullcollapse.files.tables.export import write_table
from hullcollapse.files.tables.records.record import ReadLog
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.section import Origin, Section

_BLANK_HEADER = (
    *("panel", STRAKE, LONGITUDINAL, "side", "part", "y [mm]", "z [mm]", "as built [mm]"),
    *(f"reading {number} [mm]" for number in (1, 2, 3)),
    "remarks",
)

_READ = FindingType(
    "readings-read",
    NOTE,
    "`count` readings were read from the table `name`",
    "{name} gives {count:reading} of {members}{at_frame}. The mean of each part's readings is its "
    "gauged thickness.",
)
_EMPTY = FindingType(
    "rows-without-readings",
    NOTE,
    "`count` rows of a surveyor's table have no reading",
    "There is no reading in {count:row} of the table. The first is {place}.",
)
_SCANTLINGS = FindingType(
    "readings-set-scantlings",
    NOTE,
    "readings change the section's scantlings from `name` to gauged; a warning if the section "
    "states other scantlings",
    "Because readings were given, the section's method uses gauged scantlings in place of {name}.",
)
_NOT_USED = FindingType(
    "readings-not-used",
    WARNING,
    "readings were given together with the scantlings `name`",
    "The result is not for the ship as gauged, because scantlings is set to {name}.",
    "To use the readings, leave that setting out.",
)
_NO_SIDE = FindingType(
    "readings-without-side",
    WARNING,
    "the readings of `count` members name no side",
    "The table names no side for {members}, so the same readings were used to starboard.",
    "Add a column `side`, with P, S or both.",
)
_NO_PART = FindingType(
    "readings-taken-as-plating",
    WARNING,
    "readings that name no part were given to `count` strakes, but may be of longitudinals",
    "The table names no part, so readings that may be of longitudinals were given to {members}.",
    "Add a column `part`, with plating, web or flange.",
)
_UNFOLDED = FindingType(
    "sides-gauged-differently",
    NOTE,
    "a symmetric section was written out on both sides, because their gaugings differ",
    "The two sides are gauged differently, so the section is no longer symmetric. The starboard "
    "panels follow the port panels, and have the same names.",
)


def read_gaugings(
    section: Section, path: str | os.PathLike[str], *, frame: str | float | None = None
) -> Section:
    """Return the section with the gaugings from a surveyor's table of thickness readings.

    The readings of each strake, web and flange are averaged. If the two sides of a symmetric
    section differ, the result has the panels of both sides. Its method uses gauged scantlings. A
    class rule ignores a section's method, so give `scantlings="gauged"` to `check` as well.

    Parameters
    ----------
    section : Section
        The section as built. It must have panels.
    path : str or path-like
        A CSV file or an .xlsx workbook. Thicknesses and positions are in mm, unless a heading
        states another unit. `write_blank_gaugings` writes a table to fill in.
    frame : str or float, optional
        The frame whose readings are used. It is required if the table covers several frames.

    Returns
    -------
    Section
        The gauged section. The warnings about the readings are in its `origin.notes`, and in every
        result that is computed from it.

    Raises
    ------
    InputError
        If the table cannot be read, or a row does not fit the section. The message gives the cell
        of each problem.

    Examples
    --------
    >>> from pathlib import Path
    >>> import hullcollapse as hc
    >>> _ = Path("readings.csv").write_text("panel,port,starboard\\ndeck,9.1; 9.3,8.6\\n")
    >>> gauged = hc.read_gaugings(hc.example("box-girder"), "readings.csv")
    >>> [panel.strakes[0].gauged.thickness for panel in gauged.panels if panel.name == "deck"]
    [9.2, 8.6]
    """
    return gauged_section(Structure(section), Source(Path(path)), frame)


def gauged_section(
    structure: Structure, source: Source, frame: str | float | None, scantlings: str = "gauged"
) -> Section:
    """Apply the table at `source.path`. `scantlings` are those that the calculation will use."""
    section, path = structure.section, source.path
    members = _members(section, path)
    matcher, log = Matcher(members), ReadLog(source.notes)
    with source.reporting_guessed_encodings():
        rows = read_rows(path, source, section.panel_names, log)
        rows = _of_one_frame(rows, path, frame, log)
        for row in rows:
            matcher.add(row)
        if problems := [*log.problems, *matcher.problems]:
            raise InputError(*problems)
    if not (readings := matcher.readings):
        raise InputError(f"{path}: the table has no readings; fill in the gauged thicknesses")
    gaugings = averaging.gaugings_from(readings, members.items)
    gauged = with_gaugings(section, members, gaugings)
    frames = [row.frame for row in rows if row.frame and row.readings]
    findings = [
        *source.notes,
        _READ(
            name=path.name,
            count=sum(len(cell.values) for row in rows for cell in row.readings),
            members=counted(len(readings), "member"),
            at_frame=f" at frame {frames[0]}" if frames else "",
        ),
        *_scantlings_findings(section, scantlings),
        *averaging.reading_findings(readings),
        *averaging.coverage_findings(readings, gaugings, members.items),
    ]
    if empty := [row.record.place for row in rows if not row.readings]:
        findings.append(_EMPTY(count=len(empty), place=empty[0]))
    if matcher.without_side:
        findings.append(averaging.of_members(_NO_SIDE, list(matcher.without_side)))
    if matcher.assumed_plating:
        findings.append(averaging.of_members(_NO_PART, list(matcher.assumed_plating)))
    if section.symmetric and not gauged.symmetric:
        findings.append(_UNFOLDED())
    gauged = gauged.changed(method=section.method.changed(scantlings="gauged"))
    return gauged.read_from(_origin(section.origin, source, findings))


def _members(section: Section, path: Path) -> SurveyMembers:
    if section.elements:
        raise InputError(
            f"{path}: the section is an element table, which has no strakes or longitudinals to "
            "gauge; describe it with panels, or write the gauged thicknesses in the element table"
        )
    return SurveyMembers(section)


def _of_one_frame(
    rows: list[ReadingRow], path: Path, frame: str | float | None, log: ReadLog
) -> list[ReadingRow]:
    """Return the rows of the chosen frame. The readings of several frames are never averaged."""
    frames = list(dict.fromkeys(row.frame for row in rows if row.frame and row.readings))
    if frame is None and len(frames) > 1:
        log.problems.append(
            f"{path}: has readings of the frames {listed(frames, 12)}, which are different "
            "transverse sections; choose one with the setting `frame`"
        )
        return rows
    if frame is not None and (chosen := frame_named(str(frame))) not in frames:
        others = f", only of {listed(frames, 12)}" if frames else "; the table names no frames"
        log.problems.append(f"{path}: has no readings of the frame {chosen!r}{others}")
        return rows
    for row in rows:
        if frames and row.readings and not row.frame:
            row.record.problems.append(
                f"{row.record.at('frame')}: names no frame, although other rows do; give its frame"
            )
    return [row for row in rows if len(frames) <= 1 or row.frame in ("", chosen)]


def _scantlings_findings(section: Section, scantlings: str) -> Iterator[Finding]:
    if scantlings != "gauged":
        yield _NOT_USED(name=scantlings)
    elif section.method.scantlings != "gauged":
        finding = _SCANTLINGS(name=section.method.scantlings)
        yield finding.as_warning() if "scantlings" in section.method.model_fields_set else finding


def _origin(origin: Origin, source: Source, findings: Sequence[Finding]) -> Origin:
    """Return an origin that names both inputs, and has a checksum of the two."""
    checksum = hashlib.sha256((origin.checksum + source.checksum).encode()).hexdigest()
    # This table may gauge the members that an earlier table left out.
    earlier = [note for note in origin.notes if note.finding_type is not averaging.UNGAUGED]
    return replace(
        origin,
        name=f"{origin.name or 'built in Python'}, with {source.path.name}",
        checksum=checksum if origin.checksum else "",
        notes=(*earlier, *findings),
    )


def write_blank_gaugings(section: Section, path: str | os.PathLike[str]) -> None:
    """Write a table for a surveyor's readings, which `read_gaugings` reads once it is filled in.

    The table has a row for each strake, web and flange on each side of the ship, with its number,
    its position and its as-built thickness in mm.

    Parameters
    ----------
    section : Section
        The section as built. It must have panels.
    path : str or path-like
        A name that ends in .csv or .xlsx. An existing file is not replaced, since it may contain
        readings.

    Raises
    ------
    InputError
        If the section is not valid or is an element table, or if the file exists or cannot be
        written.

    Examples
    --------
    >>> from pathlib import Path
    >>> import hullcollapse as hc
    >>> hc.write_blank_gaugings(hc.example("box-girder"), "blank.csv")
    >>> Path("blank.csv").read_text().splitlines()[1]
    'bottom,1,,P,plating,900,0,12,,,,'
    """
    write_blank(Structure(section), Path(path))


def write_blank(structure: Structure, path: Path) -> None:
    """Write the blank table of a section that is already laid out."""
    check_outputs([path], [])
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{path}: give a name that ends in .csv or .xlsx")
    if path.is_file() and path.stat().st_size:
        raise InputError(f"{path}: already exists, and may contain readings; give another name")
    write_table(path, _blank_rows(_members(structure.section, path)), "readings")


def _blank_rows(members: SurveyMembers) -> Iterator[Sequence[Any]]:
    yield _BLANK_HEADER
    for of_name in members.by_name.values():
        for member in sorted(of_name, key=lambda member: (member.number, member.side)):
            numbers = [
                member.number if member.kind == kind else None for kind in (STRAKE, LONGITUDINAL)
            ]
            position = round(member.point.real), round(member.point.imag)
            for part, thickness in member.as_built.items():
                row = [
                    member.panel_name,
                    *numbers,
                    member.side[0].upper(),
                    part,
                    *position,
                    thickness,
                ]
                yield row + [None] * (len(_BLANK_HEADER) - len(row))
