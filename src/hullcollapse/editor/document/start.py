"""What a section was when the editor took it: from a file, an example, an import or nothing."""

import codecs
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from hullcollapse.editor.sheets.keys import LOOSE, Keys, canonical
from hullcollapse.elements.division import Structure
from hullcollapse.files.cad import polylines
from hullcollapse.files.cad.plating.fitting import fitted, written
from hullcollapse.files.cad.polylines import Points
from hullcollapse.files.examples import example_file
from hullcollapse.files.importing import Imported, Importer, Options
from hullcollapse.files.plain import plain
from hullcollapse.files.section_file import load
from hullcollapse.files.source import Source
from hullcollapse.files.toml.format import TOML, read_keys
from hullcollapse.files.toml.writing import heading, keys_toml, section_toml
from hullcollapse.findings.finding import NOTE, Finding, FindingType
from hullcollapse.model.section import Origin
from hullcollapse.sections.layout.lines import where
from hullcollapse.sections.layout.panels import overall_size

# Of the drawing's size: how closely a panel follows an imported line.
_FIT = 2e-5
# Of the section's size: how closely a line must follow its twin on the other side.
_SAME_PLACE = 5e-4

_ONE_SIDED_LINE = FindingType(
    "taken-whole-for-line",
    NOTE,
    "in the editor, both sides are kept, since a line without scantlings lies on one only",
    "Both sides are kept, since the line without scantlings at {place} has no twin on the other.",
)


@dataclass(frozen=True, eq=False)
class Start:
    """`text` is TOML that holds the `keys`, and is amended when they are saved. `notes` are the
    remarks on reading or importing it, and `stem` is a name for a file of it."""

    text: str
    keys: Keys
    stem: str
    notes: tuple[Finding, ...] = ()
    newline: str = "\n"
    byte_order_mark: bool = False


def is_toml(path: Path) -> bool:
    return path.name.lower().endswith(TOML.endings) and not path.is_dir()


def _of_text(text: str, stem: str, notes: Sequence[Finding] = (), **more: Any) -> Start:
    return Start(text, canonical(tomllib.loads(text)) | more, stem, tuple(notes))


def from_file(path: Path) -> tuple[Start, Source]:
    """A TOML file opens with its faults, to be mended here. Tables must be sound."""
    if not is_toml(path):
        section, source = load(path)
        with source.placing():
            Structure(section)
        return _of_text(section_toml(section), path.resolve().stem, source.notes), source
    source = Source(path)
    with source.doubting_encodings():
        text, keys = read_keys(path, source)
    content = path.read_bytes()
    with source.placing():
        keys = canonical(keys)
    newline = "\r\n" if b"\r\n" in content.replace(b"\0", b"") else "\n"
    marked = content.startswith(codecs.BOM_UTF8)
    return Start(text, keys, path.stem, tuple(source.notes), newline, marked), source


def from_example(name: str) -> Start:
    return from_file(example_file(name))[0]


def from_nothing(keys: Keys) -> Start:
    return _of_text(heading(Origin()) + keys_toml({"format": 1} | keys), "section")


def from_cad(path: Path, options: Options) -> Start:
    found = Importer(path, options).section_or_lines()
    findings: list[Finding] = []
    if isinstance(found, Imported) and (place := _one_sided_line(found)) is not None:
        found = Importer(path, options.changed(half=False)).section_or_lines()
        findings.append(_ONE_SIDED_LINE(place=where(place)))
    origin = found.structure.section.origin if isinstance(found, Imported) else found.origin
    # Those lines are now rows of a table, and are counted as they are finished.
    findings += [finding for finding in origin.notes if finding.code != "left-out-lines"]
    origin = replace(origin, notes=findings)
    if isinstance(found, Imported):
        section = found.structure.section.read_from(origin)
        text, half = section_toml(section), section.symmetric
    else:
        half = found.half
        keys = {"format": 1, "name": path.stem, "symmetric": half}
        keys |= {k: plain(v) for k in ("span", "material") if (v := getattr(options, k))}
        text = heading(origin) + keys_toml(keys)
    # The longest first, which puts plating before the webs that stand on it.
    loose = sorted(found.loose, key=lambda line: -polylines.stations(line)[-1])
    lines = [{"points": points} for points in _fitted(loose, half)]
    return _of_text(text, path.stem, origin.notes, **({LOOSE: lines} if lines else {}))


def _one_sided_line(found: Imported) -> complex | None:
    """A point of a line with no twin, in a drawing whose steel was found alike on both sides.

    A half section would mirror that line as soon as it is given a thickness.
    """
    if not found.loose or all(finding.code != "taken-symmetric" for finding in found.account):
        return None
    tolerance = _SAME_PLACE * overall_size(found.structure.section)
    images = shapely.STRtree([polylines.shape(-line.conjugate()) for line in found.loose])
    points = np.concatenate([[*line, *(line[1:] + line[:-1]) / 2] for line in found.loose])
    near, _ = images.query(shapely.points(points.real, points.imag), "dwithin", tolerance)
    alone = np.delete(points, near)
    return complex(alone[0]) if len(alone) else None


def _fitted(lines: Sequence[Points], half: bool) -> Iterator[list[Any]]:
    tolerance, seen = _FIT * polylines.size(lines) if lines else 0.0, set()
    for line in lines:
        for own in _to_port(line, tolerance) if half else [line]:
            points = (
                written(fitted(own, tolerance), tolerance / 10) if _long(own, tolerance) else []
            )
            if points and (key := frozenset(map(_coarse, points))) not in seen:
                seen.add(key)
                yield plain(points)


def _long(line: Points, tolerance: float) -> bool:
    return len(line) > 1 and polylines.size([line]) > tolerance


def _coarse(point: Sequence[float]) -> tuple[int, int]:
    return round(point[0]), round(point[1])


def _to_port(line: Points, tolerance: float) -> Iterator[Points]:
    """Its pieces on either side of the centreline, with those to starboard turned over."""
    for side, piece in polylines.either_side(line, tolerance):
        yield piece if side > 0 else -piece.conjugate()
