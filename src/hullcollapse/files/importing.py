"""Take a section from an OCX model or a DXF drawing."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import file_digest
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, Problem
from hullcollapse.files.cad.assembly import assemble, panels_of
from hullcollapse.files.cad.polylines import Points, extent
from hullcollapse.files.cad.supplied import Materials, Supplied
from hullcollapse.files.cad.tracing import Tracing
from hullcollapse.files.dxf import scantlings
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.model.section import Origin
from hullcollapse.model.spellings.profiles import understand
from hullcollapse.model.values import ANY_CASE, NUMERIC, Label, Many, Number, key
from hullcollapse.sections.input_checks.centreline import ONE_SIDED
from hullcollapse.utilities import limits
from hullcollapse.utilities.units import METRE

if TYPE_CHECKING:
    from hullcollapse.files.ocx.model import OcxModel

MODELS, DRAWINGS = (".3docx", ".ocx", ".xml"), (".dxf", ".dwg")
_PACKED = (b"PK\x03\x04", b"\x1f\x8b", b"\xfd7zXZ", b"7z\xbc\xaf", b"BZh9")
_ONLY_FOR = {
    "an OCX model": ("at", "shortest"),
    "a DXF drawing": ("layers", "units", "origin", "blocks"),
}

_HALF = FindingType(
    "assumed-half",
    WARNING,
    "a drawing that lies to one side of y = 0 was taken for `name`: a half, or the whole",
    "The drawing lies to one side of its centreline, and was taken for {name}.",
    "If that is wrong, so is the result, by about two: give --half or --whole.",
)

Metres = Annotated[float, Field(ge=-1e6, le=1e6), NUMERIC]


class Options(Supplied):
    at: Metres | None = key("x of the cut, m")
    shortest: Annotated[Metres, Field(ge=0)] | None = key("the least length of a member, m")
    half: bool | None = key("only one side is given; or, if False, both are to be written")
    layers: Many[Label] = key("of the lines to take", ())
    units: Annotated[Literal["mm", "cm", "m", "in", "ft"], ANY_CASE] | None = key("of a drawing")
    origin: tuple[Number, Number] | None = key("where centreline and baseline meet in a drawing")
    blocks: dict[Label, Label] = key("the profile of each block so named, in a drawing", {})

    @model_validator(mode="after")
    def _blocks_have_profiles(self) -> Self:
        for name, text in self.blocks.items():
            scantling = scantlings.read(text)
            if scantling.profile and not scantling.name:
                continue
            try:
                cause = f"write the profile {text!r} as {understand(text).plain}"
            except InputError as error:
                cause = str(error)
            raise InputError(Problem(cause, ("block", name)))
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
    """`loose` are the lines that were left without scantlings."""

    structure: Structure
    x_m: float | None
    loose: list[Points]

    @property
    def account(self) -> Many[Finding]:
        return self.structure.section.origin.notes


@dataclass(frozen=True, eq=False)
class Lines:
    """A drawing in which no line has a thickness."""

    loose: list[Points]
    half: bool
    origin: Origin


class Importer:
    """A model is read once, however often it is cut."""

    def __init__(self, path: Path, options: Options) -> None:
        self.path, self.options = path, options
        with self._naming():
            self.is_model = _is_model(path)
            with path.open("rb") as stream:
                self._checksum = file_digest(stream, "sha256").hexdigest()

    @contextmanager
    def _naming(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"{self.path}: cannot read it: {error.strerror}") from None
        except InputError as error:
            raise InputError(*(f"{self.path}: {problem}" for problem in error.problems)) from None

    @cached_property
    def model(self) -> "OcxModel":
        from hullcollapse.files.ocx.model import OcxModel

        with self._naming():
            return OcxModel(self.path)

    def section(self) -> Imported:
        if self.is_model:
            model, at = self.model, self.options.at
            with self._naming():
                return self.cut(model, None if at is None else at * METRE)
        materials = Materials(self.options)
        return self._of_drawing(self._traced(materials, unsized=False), materials)

    def section_or_lines(self) -> Imported | Lines:
        """For a user who can give the scantlings that a drawing lacks."""
        if self.is_model:
            return self.section()
        materials = Materials(self.options)
        if (tracing := self._traced(materials, unsized=True)).strips:
            return self._of_drawing(tracing, materials)
        told, half = [*tracing.findings, *self._idle_options()], self.options.half
        low, high = extent(tracing.loose)
        if half is None and (half := min(high.real, -low.real) < (high - low).real / 100):
            told.append(_HALF(name="half of a symmetric hull"))
        origin = Origin(self.path.name, self._checksum, Findings(told).items, imported=True)
        return Lines(tracing.loose, bool(half), origin)

    def _traced(self, materials: Materials, unsized: bool) -> Tracing:
        from hullcollapse.files.dxf.reading import trace

        own = self.options
        origin = None if own.origin is None else complex(*own.origin)
        with self._naming():
            return trace(self.path, materials, own.layers, own.units, origin, unsized, own.blocks)

    def _of_drawing(self, tracing: Tracing, materials: Materials) -> Imported:
        with self._naming():
            return Imported(self._assembled(tracing, materials), None, tracing.loose)

    def cut(self, model: "OcxModel", x: float | None) -> Imported:
        """At so many mm."""
        from hullcollapse.files.ocx.cut import trace

        shortest, materials = self.options.shortest, Materials(self.options)
        tracing, x = trace(model, x, materials, None if shortest is None else shortest * METRE)
        return Imported(self._assembled(tracing, materials), x / METRE, [])

    def _assembled(self, tracing: Tracing, materials: Materials) -> Structure:
        half = tracing.half if self.options.half is None else self.options.half
        try:
            told = [*materials.findings(), *self._idle_options()]
        except InputError as of_materials:
            # The user should learn of a missing span in the same run.
            try:
                panels_of(replace(tracing, half=half), self.options)
            except InputError as of_panels:
                raise InputError(*of_materials.problems, *of_panels.problems) from None
            raise
        section, account = assemble(replace(tracing, half=half), self.options)
        # A half is the custom in a drawing, but not in a model.
        if half is None and not self.is_model and not section.symmetric:
            ys = [point[0] for panel in section.panels for point in panel.points]
            if any(one.finding_type is ONE_SIDED for one in Structure(section).geometry.findings):
                section, account = assemble(replace(tracing, half=True), self.options)
                told.append(_HALF(name="half of a symmetric hull"))
            elif min(max(ys), -min(ys)) < (max(ys) - min(ys)) / 100:
                told.append(_HALF(name="the whole section"))
        notes = Findings([*account, *told]).items
        origin = Origin(self.path.name, self._checksum, notes, imported=True)
        return Structure(section.read_from(origin))

    def _idle_options(self) -> Iterator[Finding]:
        kind, names = list(_ONLY_FOR.items())[self.is_model]
        given = [name for name in names if getattr(self.options, name) not in (None, (), {})]
        return (no_effect(name, f"it is for {kind}") for name in given)


def _is_model(path: Path) -> bool:
    """By its content where that shows, else by its name."""
    if not path.is_file():
        raise InputError("is not a file" if path.exists() else "no such file")
    with path.open("rb") as stream:
        head, ending = stream.read(200), path.suffix.lower()
    if head.startswith(b"AC10") or (ending == ".dwg" and b"SECTION" not in head):
        raise InputError("is a DWG drawing, which cannot be read; save it as DXF in your CAD")
    if head.startswith(_PACKED):
        raise InputError("is compressed; unpack the .3docx or .dxf file, and give that")
    if not head.strip():
        raise InputError("is empty")
    is_xml = head.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")
    if not is_xml and ending not in MODELS + DRAWINGS:
        raise InputError("is not an OCX model (.3docx) or a DXF drawing (.dxf)")
    is_model = is_xml or ending in MODELS
    if path.stat().st_size > (most := limits.MODEL_BYTES if is_model else limits.DRAWING_BYTES):
        raise InputError(f"larger than the limit of {most // 10**6} MB; export a part of the ship")
    return is_model
