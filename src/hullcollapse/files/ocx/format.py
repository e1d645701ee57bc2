"""Declare OCX as a format from which sections are imported."""

from pathlib import Path
from typing import TYPE_CHECKING

from hullcollapse.files.cad.import_format import ImportSettings, ModelFormat
from hullcollapse.files.cad.supplied import Materials
from hullcollapse.files.cad.tracing import Tracing
from hullcollapse.utilities.units import METRE

if TYPE_CHECKING:
    from hullcollapse.files.ocx.model import OcxModel

# Byte order marks, the zero bytes of UTF-16, and white space.
_BEFORE_XML = b"\xef\xbb\xbf\xff\xfe\0 \t\r\n"


class OcxFormat(ModelFormat["OcxModel"]):
    """A model in the Open Class 3D Exchange format."""

    title = "an OCX model"
    endings = (".3docx", ".ocx", ".xml")
    options = ("at", "shortest")

    def recognises(self, head: bytes) -> bool:
        return head.lstrip(_BEFORE_XML).startswith(b"<")

    def read(self, path: Path) -> "OcxModel":
        from hullcollapse.files.ocx.model import OcxModel

        return OcxModel(path)

    def cut(
        self, model: "OcxModel", x: float | None, materials: Materials, settings: ImportSettings
    ) -> tuple[Tracing, float]:
        from hullcollapse.files.ocx.cut import trace

        shortest = None if settings.shortest is None else settings.shortest * METRE
        return trace(model, x, materials, shortest)


OCX = OcxFormat()
