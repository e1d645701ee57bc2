"""Import a section from a 3D model or a drawing, in any format that a folder here declares."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache, cached_property
from hashlib import file_digest
from pathlib import Path
from typing import Any, Self, cast

from pydantic import model_validator

from hullcollapse import files
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, Problem
from hullcollapse.files.cad.assembly import assemble, panels_of
from hullcollapse.files.cad.import_format import (
    DrawingFormat,
    ImportFormat,
    ImportSettings,
    ModelFormat,
    ShipModel,
)
from hullcollapse.files.cad.polylines import Points, extent
from hullcollapse.files.cad.supplied import Materials
from hullcollapse.files.cad.tracing import Tracing
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.model.section import Origin
from hullcollapse.model.values import Many
from hullcollapse.sections.input_checks.centreline import ONE_SIDED
from hullcollapse.utilities.discovery import declared
from hullcollapse.utilities.units import METRE

# The first bytes of zip, gzip, xz, 7z and bzip2 files.
_COMPRESSED = (b"PK\x03\x04", b"\x1f\x8b", b"\xfd7zXZ", b"7z\xbc\xaf", b"BZh9")

_HALF = FindingType(
    "assumed-half",
    WARNING,
    "a drawing lies on one side of y = 0; `name` says whether it was read as a half or the whole",
    "The drawing lies on one side of its centreline. It was read as {name}.",
    "If that is wrong, the result is wrong by a factor of about two. State whether the drawing is "
    "a half or the whole section, with the import setting `half`.",
)


@cache
def import_formats() -> list[ImportFormat]:
    """Return the formats that the `format.py` modules of the folders in `files/` declare."""
    formats = declared(files, ImportFormat, "format")  # type: ignore[type-abstract]
    return sorted(formats, key=lambda format: format.endings)


def endings(kind: type = ImportFormat) -> tuple[str, ...]:
    """Return the file endings of all importable formats, or of one kind of format."""
    formats = [format for format in import_formats() if isinstance(format, kind)]
    return tuple(ending for format in formats for ending in format.endings)


class Options(ImportSettings):
    """The settings of an import, checked by every format."""

    @model_validator(mode="after")
    def _formats_accept_them(self) -> Self:
        for format in import_formats():
            format.check_settings(self)
        return self


def blocks_from_texts(texts: Iterable[str]) -> dict[str, str]:
    """Return the setting `blocks` from texts of the form NAME=PROFILE."""
    blocks = {}
    for text in texts:
        name, _, profile = (part.strip() for part in text.rpartition("="))
        if not (name and profile):
            cause = f"write NAME=PROFILE, as in HP240*=HP 240x10 (found {text!r})"
            raise InputError(Problem(cause, ("block",)))
        blocks[name] = profile
    return blocks


@dataclass(frozen=True, eq=False)
class Imported:
    """An imported section.

    `x_m` is where a model was cut. `loose` lists the lines of a drawing that were left out.
    """

    structure: Structure
    x_m: float | None
    loose: list[Points]

    @property
    def log(self) -> Many[Finding]:
        """The import log: what was imported, left out and assumed."""
        return self.structure.section.origin.notes


@dataclass(frozen=True, eq=False)
class UnsizedDrawing:
    """A drawing in which no line has a thickness."""

    loose: list[Points]
    half: bool
    origin: Origin


class Importer:
    """Imports sections from one file. A model is read once, however often it is cut."""

    def __init__(self, path: Path, options: Options) -> None:
        self.path, self.options = path, options
        with self._naming_the_file():
            self.format = _format_of(path)
            with path.open("rb") as stream:
                self._checksum = file_digest(stream, "sha256").hexdigest()
        self.is_model = isinstance(self.format, ModelFormat)

    @contextmanager
    def _naming_the_file(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"{self.path}: cannot read it: {error.strerror}") from None
        except InputError as error:
            raise InputError(*(f"{self.path}: {problem}" for problem in error.problems)) from None

    @cached_property
    def model(self) -> ShipModel:
        """The 3D model in the file. Use it only if `is_model` is true."""
        with self._naming_the_file():
            return cast(ModelFormat[ShipModel], self.format).read(self.path)

    def section(self) -> Imported:
        """Return the section of a drawing, or that of a model at the setting `at`."""
        if self.is_model:
            model, at = self.model, self.options.at
            with self._naming_the_file():
                return self.cut(model, None if at is None else at * METRE)
        materials = Materials(self.options)
        return self._from_drawing(self._trace(materials, allow_unsized=False), materials)

    def section_or_lines(self) -> Imported | UnsizedDrawing:
        """Return the section, or the bare lines of a drawing for the user to give scantlings to."""
        if self.is_model:
            return self.section()
        materials = Materials(self.options)
        tracing = self._trace(materials, allow_unsized=True)
        if tracing.strips:
            return self._from_drawing(tracing, materials)
        findings, half = [*tracing.findings, *self._unused_options()], self.options.half
        low, high = extent(tracing.loose)
        if half is None and _is_on_one_side(low.real, high.real):
            half = True
            findings.append(_HALF(name="half of a symmetric hull"))
        return UnsizedDrawing(tracing.loose, bool(half), self._origin(findings))

    def cut(self, model: ShipModel, x: float | None) -> Imported:
        """Return the section of the model at x, in mm, or near its middle if x is None."""
        materials = Materials(self.options)
        tracing, x = cast(ModelFormat[Any], self.format).cut(model, x, materials, self.options)
        return Imported(self._assemble(tracing, materials), x / METRE, [])

    def _trace(self, materials: Materials, allow_unsized: bool) -> Tracing:
        format = cast(DrawingFormat, self.format)
        with self._naming_the_file():
            return format.trace(self.path, materials, self.options, allow_unsized)

    def _from_drawing(self, tracing: Tracing, materials: Materials) -> Imported:
        with self._naming_the_file():
            return Imported(self._assemble(tracing, materials), None, tracing.loose)

    def _assemble(self, tracing: Tracing, materials: Materials) -> Structure:
        half = tracing.half if self.options.half is None else self.options.half
        try:
            findings = [*materials.findings(), *self._unused_options()]
        except InputError as material_error:
            # Report a missing span in the same run as a missing material.
            try:
                panels_of(replace(tracing, half=half), self.options)
            except InputError as panel_error:
                raise InputError(*material_error.problems, *panel_error.problems) from None
            raise
        section, log = assemble(replace(tracing, half=half), self.options)
        # It is usual to draw only one side of a section, but not to model only one side.
        if half is None and not self.is_model and not section.symmetric:
            ys = [point[0] for panel in section.panels for point in panel.points]
            layout_findings = Structure(section).geometry.findings
            if any(finding.finding_type is ONE_SIDED for finding in layout_findings):
                section, log = assemble(replace(tracing, half=True), self.options)
                findings.append(_HALF(name="half of a symmetric hull"))
            elif _is_on_one_side(min(ys), max(ys)):
                findings.append(_HALF(name="the whole section"))
        return Structure(section.read_from(self._origin([*log, *findings])))

    def _origin(self, log: Iterable[Finding]) -> Origin:
        return Origin(self.path.name, self._checksum, Findings(log).items, imported=True)

    def _unused_options(self) -> Iterator[Finding]:
        """Report each setting that was given but applies only to other formats."""
        for name, field in Options.model_fields.items():
            titles = [format.title for format in import_formats() if name in format.options]
            given = getattr(self.options, name) != field.get_default(call_default_factory=True)
            if given and titles and name not in self.format.options:
                yield no_effect(name, f"it is for {' or '.join(titles)}")


def _is_on_one_side(min_y: float, max_y: float) -> bool:
    """Return whether less than 1 % of this breadth lies on the other side of the centreline."""
    return min(max_y, -min_y) < (max_y - min_y) / 100


def _format_of(path: Path) -> ImportFormat:
    """Identify the format by the file's first bytes if they show it, and otherwise by its name."""
    if not path.is_file():
        raise InputError("is not a file" if path.exists() else "no such file")
    with path.open("rb") as stream:
        head, ending = stream.read(200), path.suffix.lower()
    formats = import_formats()
    for format in formats:
        format.refuse_related(head, ending)
    if head.startswith(_COMPRESSED):
        usual_endings = " or ".join(format.endings[0] for format in formats)
        raise InputError(f"is compressed; unpack it, and import the {usual_endings} file inside")
    if not head.strip():
        raise InputError("is empty")
    matches = [format for format in formats if format.recognises(head)]
    matches += [format for format in formats if ending in format.endings]
    if not matches:
        titles = " or ".join(f"{format.title} ({format.endings[0]})" for format in formats)
        raise InputError(f"is not {titles}")
    if path.stat().st_size > (limit := matches[0].max_bytes):
        raise InputError(f"larger than the limit of {limit // 10**6} MB; export a part of the ship")
    return matches[0]
