"""Import a section from CAD."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypedDict, Unpack

from hullcollapse.api.options import lists_options
from hullcollapse.files.importing import Importer, Options
from hullcollapse.model.section import Section


class _FurtherOptions(TypedDict, total=False):
    spans: Mapping[str, float]
    materials: Mapping[str, str | float]
    shortest: float | None
    half: bool | None
    layers: Sequence[str]
    units: str | None
    origin: Sequence[float] | None
    blocks: Mapping[str, str]


class ImportOptions(_FurtherOptions, total=False):
    """The options of an import other than `at`, for type checkers and editors."""

    span: float | None
    material: str | float | None


@lists_options(Options, omit=("at", "span", "material"))
def import_section(
    path: str | os.PathLike[str],
    *,
    at: float | None = None,
    span: float | None = None,
    material: str | float | None = None,
    **options: Unpack[_FurtherOptions],
) -> Section:
    """Import a section from an OCX model or a DXF drawing.

    Parameters
    ----------
    path : str | PathLike
        The OCX model (.3docx) or the DXF drawing (.dxf).
    at : float, optional
        The x at which to cut an OCX model, in m.
    span : float, optional
        Distance between web frames in mm, for the panels whose span is not found in the file.
    material : str | float, optional
        A steel grade, or a yield stress in MPa, for the parts whose material is missing or unknown.
    **options
        Further import options. The names in `spans`, `materials` and `blocks` may contain
        wildcards, as in `blocks={"HP240*": "HP 240x10"}`.

    Returns
    -------
    Section
        The section. Its `origin.notes` is the import log, which says what was imported, left out
        and assumed. The log is also among the findings of every result for this section.

    Raises
    ------
    InputError
        If the file cannot be read, an option is invalid, or a material or the span is neither in
        the file nor given.

    Examples
    --------
    Draw a box on a layer whose name gives the thickness and the grade, and import it.

    >>> import ezdxf
    >>> import hullcollapse as hc
    >>> drawing = ezdxf.new(units=ezdxf.units.MM)
    >>> corners = [(-2000, 0), (2000, 0), (2000, 2000), (-2000, 2000)]
    >>> layer = {"layer": "PL 10 AH32"}
    >>> outline = drawing.modelspace().add_lwpolyline(corners, close=True, dxfattribs=layer)
    >>> drawing.saveas("midship.dxf")
    >>> section = hc.import_section("midship.dxf", span=2400)
    >>> round(hc.properties(section).area_m2, 3)
    0.12
    """
    # Options accepts any mapping or sequence, although its fields are typed as what it stores.
    checked = Options(at=at, span=span, material=material, **options)  # type: ignore[arg-type]
    return Importer(Path(path), checked).section().structure.section
