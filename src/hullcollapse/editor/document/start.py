"""The starting point of an edit: a file, an example, an import or an empty section."""

import codecs
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from hullcollapse.editor.changes import typed
from hullcollapse.editor.moves import notice_of
from hullcollapse.editor.sheets.keys import LOOSE_LINES, Keys, canonical
from hullcollapse.elements.division import Structure
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.plating.fitting import fitted, written
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.examples import example_file, example_titles
from hullcollapse.files.importing import Imported, Importer, Options
from hullcollapse.files.plain import plain
from hullcollapse.files.resized_example import example_dimensions, resized_example
from hullcollapse.files.section_file import load
from hullcollapse.files.source import Source
from hullcollapse.files.toml.format import TOML, read_keys
from hullcollapse.files.toml.writing import heading, keys_toml, section_toml
from hullcollapse.findings.finding import NOTE, Finding, FindingType
from hullcollapse.model.section import Origin
from hullcollapse.sections.layout.lines import where
from hullcollapse.sections.layout.panels import overall_size

# Tolerance for fitting a panel to an imported line, as a fraction of the drawing's size.
_FIT_TOLERANCE = 2e-5
# Tolerance between a line and its mirror image, as a fraction of the section's size.
_MIRROR_TOLERANCE = 5e-4

_ONE_SIDED_LINE = FindingType(
    "taken-whole-for-line",
    NOTE,
    "the editor keeps both sides, because a line without scantlings is on one side only",
    "Both sides are kept, because the line without scantlings at {place} has no mirror image on "
    "the other side.",
)


@dataclass(frozen=True, eq=False)
class StartingPoint:
    """The section as it was when the editor opened it. The field names are stored on disk.

    `text` is the TOML text of the `keys`, which is amended on saving. `notes` are the findings from
    reading or importing, and `stem` is a suggested file name without its ending. The `notice`
    is shown once, when the section is opened.
    """

    text: str
    keys: Keys
    stem: str
    notes: tuple[Finding, ...] = ()
    newline: str = "\n"
    byte_order_mark: bool = False
    notice: str = ""


def is_toml(path: Path) -> bool:
    return path.name.lower().endswith(TOML.endings) and not path.is_dir()


def _from_text(text: str, stem: str, notes: Sequence[Finding] = (), **more: Any) -> StartingPoint:
    return StartingPoint(text, canonical(tomllib.loads(text)) | more, stem, tuple(notes))


def from_file(path: Path) -> tuple[StartingPoint, Source]:
    """Open a file. A TOML file may have errors, but a workbook or CSV files must be valid."""
    if not is_toml(path):
        section, source = load(path)
        with source.locating_problems():
            Structure(section)
        return _from_text(section_toml(section), path.resolve().stem, source.notes), source
    source = Source(path)
    with source.reporting_guessed_encodings():
        text, keys = read_keys(path, source)
    content = path.read_bytes()
    with source.locating_problems():
        keys = canonical(keys)
    newline = "\r\n" if b"\r\n" in content.replace(b"\0", b"") else "\n"
    marked = content.startswith(codecs.BOM_UTF8)
    return StartingPoint(text, keys, path.stem, tuple(source.notes), newline, marked), source


def example_choices() -> Keys:
    """The type of ship and the main dimensions of each example, by its name."""
    titles = example_titles().items()
    return {
        name: {"title": title.partition(",")[0], "dimensions": example_dimensions(name)}
        for name, title in titles
    }


def from_example(name: str, cells: dict[str, str] | None = None) -> StartingPoint:
    """Open an example. `cells` has the texts that were typed for its main dimensions."""
    dimensions = {key: typed("ship", key, text) for key, text in (cells or {}).items()}
    text, findings = resized_example(name, **dimensions)
    notice = "".join(notice_of([], findings))
    return replace(_from_text(text, example_file(name).stem), notice=notice)


def from_keys(keys: Keys) -> StartingPoint:
    return _from_text(heading(Origin()) + keys_toml({"format": 1} | keys), "section")


def from_cad(path: Path, options: Options) -> StartingPoint:
    """Import an OCX model or a DXF drawing. Lines without scantlings become table rows."""
    imported = Importer(path, options).section_or_lines()
    findings: list[Finding] = []
    if isinstance(imported, Imported) and (place := _one_sided_line(imported)) is not None:
        imported = Importer(path, options.changed(half=False)).section_or_lines()
        findings.append(_ONE_SIDED_LINE(place=where(place)))
    origin = (
        imported.structure.section.origin if isinstance(imported, Imported) else imported.origin
    )
    # These lines become rows of "Lines to finish", which has a separate warning.
    findings += [finding for finding in origin.notes if finding.code != "left-out-lines"]
    origin = replace(origin, notes=findings)
    if isinstance(imported, Imported):
        section = imported.structure.section.read_from(origin)
        text, half = section_toml(section), section.symmetric
    else:
        half = imported.half
        keys = {"format": 1, "name": path.stem, "symmetric": half}
        keys |= {k: plain(v) for k in ("span", "material") if (v := getattr(options, k))}
        text = heading(origin) + keys_toml(keys)
    # Longest first, so that plating comes before the stiffener webs attached to it.
    loose = sorted(imported.loose, key=lambda line: -polylines.stations(line)[-1])
    lines = [{"points": points} for points in _fitted(loose, half)]
    return _from_text(text, path.stem, origin.notes, **({LOOSE_LINES: lines} if lines else {}))


def _one_sided_line(imported: Imported) -> complex | None:
    """A point of a line without a mirror image, in a drawing that was found to be symmetric.

    A half section would mirror that line as soon as the line is given a thickness.
    """
    if not imported.loose or all(finding.code != "taken-symmetric" for finding in imported.log):
        return None
    tolerance = _MIRROR_TOLERANCE * overall_size(imported.structure.section)
    images = shapely.STRtree([polylines.shape(-line.conjugate()) for line in imported.loose])
    points = np.concatenate([[*line, *(line[1:] + line[:-1]) / 2] for line in imported.loose])
    near, _ = images.query(shapely.points(points.real, points.imag), "dwithin", tolerance)
    unmatched = np.delete(points, near)
    return complex(unmatched[0]) if len(unmatched) else None


def _fitted(lines: Sequence[Points], half: bool) -> Iterator[list[Any]]:
    tolerance, seen = _FIT_TOLERANCE * polylines.size(lines) if lines else 0.0, set()
    for line in lines:
        for piece in _to_port(line, tolerance) if half else [line]:
            points = (
                written(fitted(piece, tolerance), tolerance / 10) if _long(piece, tolerance) else []
            )
            if points and (key := frozenset(map(_coarse, points))) not in seen:
                seen.add(key)
                yield plain(points)


def _long(line: Points, tolerance: float) -> bool:
    return len(line) > 1 and polylines.size([line]) > tolerance


def _coarse(point: Sequence[float]) -> tuple[int, int]:
    return round(point[0]), round(point[1])


def _to_port(line: Points, tolerance: float) -> Iterator[Points]:
    """Split the line at the centreline, and mirror its starboard pieces to port."""
    for side, piece in polylines.either_side(line, tolerance):
        yield piece if side > 0 else -piece.conjugate()
