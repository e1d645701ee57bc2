"""Declare DXF as a format from which sections are imported."""

from pathlib import Path

from hullcollapse.errors import InputError, Problem
from hullcollapse.files.cad.import_format import DrawingFormat, ImportSettings
from hullcollapse.files.cad.supplied import Materials
from hullcollapse.files.cad.tracing import Tracing
from hullcollapse.model.spellings.profiles import understand


class DxfFormat(DrawingFormat):
    """A drawing of a section in AutoCAD's Drawing Exchange Format."""

    title = "a DXF drawing"
    endings = (".dxf", ".dwg")
    options = ("layers", "units", "origin", "blocks")

    def refuse_related(self, head: bytes, ending: str) -> None:
        # A file that is named .dwg but contains DXF is read.
        if head.startswith(b"AC10") or (ending == ".dwg" and b"SECTION" not in head):
            raise InputError(
                "is a DWG drawing, which cannot be read; save it as DXF in your CAD program"
            )

    def check_settings(self, settings: ImportSettings) -> None:
        from hullcollapse.files.dxf import scantlings

        for name, text in settings.blocks.items():
            scantling = scantlings.read(text)
            if scantling.profile and not scantling.name:
                continue
            try:
                cause = f"write the profile {text!r} as {understand(text).plain}"
            except InputError as error:
                cause = str(error)
            raise InputError(Problem(cause, ("block", name)))

    def trace(
        self, path: Path, materials: Materials, settings: ImportSettings, allow_unsized: bool
    ) -> Tracing:
        from hullcollapse.files.dxf.reading import trace

        origin = None if settings.origin is None else complex(*settings.origin)
        return trace(
            path, materials, settings.layers, settings.units, origin, allow_unsized, settings.blocks
        )


DXF = DxfFormat()
