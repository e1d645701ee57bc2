"""What an importable file format declares, and the settings of an import.

To add a format, make a folder in `files/` with a `format.py` that contains an instance of a
subclass of `ModelFormat` or `DrawingFormat`. That module is imported whenever any section is read,
so it must import its reader inside the methods that use it.
"""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import Annotated, Generic, Literal, Protocol, TypeVar

from pydantic import Field

from hullcollapse.files.cad.supplied import Materials, Supplied
from hullcollapse.files.cad.tracing import Tracing
from hullcollapse.model.values import ANY_CASE, NUMERIC, Label, Many, Number, key
from hullcollapse.utilities import limits

Metres = Annotated[float, Field(ge=-1e6, le=1e6), NUMERIC]


class ImportSettings(Supplied):
    """The settings of an import, for all formats."""

    at: Metres | None = key("x at which a model is cut, m")
    shortest: Annotated[Metres, Field(ge=0)] | None = key(
        "minimum length of a member that carries hull girder bending, m"
    )
    half: bool | None = key("True if the file has one side only; False to write both sides")
    layers: Many[Label] = key("the layers of a drawing that are read", ())
    units: Annotated[Literal["mm", "cm", "m", "in", "ft"], ANY_CASE] | None = key(
        "the unit of length of a drawing"
    )
    origin: tuple[Number, Number] | None = key("where centreline and baseline meet in a drawing")
    blocks: dict[Label, Label] = key("the profile of each block of a drawing, by its name", {})


class ImportFormat(ABC):
    """A file format from which a section can be imported."""

    # The format as a message names it, such as "a DXF drawing".
    title: str
    # File endings in lower case. Messages show the first.
    endings: tuple[str, ...]
    # The settings that this format uses, besides the spans, materials and `half` that all use.
    options: tuple[str, ...] = ()

    @property
    @abstractmethod
    def max_bytes(self) -> int:
        """The size of the largest file that is read."""

    def recognises(self, head: bytes) -> bool:
        """Return whether the first bytes of a file show this format, whatever its ending."""
        return False

    def refuse_related(self, head: bytes, ending: str) -> None:  # noqa: B027
        """Raise InputError for a file of a related format, which the user must convert first."""

    def check_settings(self, settings: ImportSettings) -> None:  # noqa: B027
        """Raise InputError for a setting that this format cannot interpret."""


class DrawingFormat(ImportFormat):
    """A format that shows one section. By custom, it may show only one side of the ship."""

    @property
    def max_bytes(self) -> int:
        return limits.DRAWING_BYTES

    @abstractmethod
    def trace(
        self, path: Path, materials: Materials, settings: ImportSettings, allow_unsized: bool
    ) -> Tracing:
        """Read the section. With `allow_unsized`, a drawing without any thickness is accepted."""


class ShipModel(Protocol):
    """A 3D model that has been read and can be cut anywhere. Every x is in mm."""

    name: str

    def spread(self, count: int) -> list[float]:
        """Return the x of `count` stations, spread evenly along the model."""

    def position(self, x: float, length_m: float | None) -> float | None:
        """Return x/L, or None if L is unknown. `length_m` replaces the model's rule length."""

    def axis(self, length_m: float | None) -> tuple[float, float | None]:
        """Return the x from which `position` is measured, and its L in m if that is known."""


Model = TypeVar("Model", bound=ShipModel)


class ModelFormat(ImportFormat, Generic[Model]):
    """A format that contains the 3D structure of a ship."""

    @property
    def max_bytes(self) -> int:
        return limits.MODEL_BYTES

    @abstractmethod
    def read(self, path: Path) -> Model:
        """Read the model, once for all of its cuts."""

    @abstractmethod
    def cut(
        self, model: Model, x: float | None, materials: Materials, settings: ImportSettings
    ) -> tuple[Tracing, float]:
        """Return the section at or near x, and the x of the cut, in mm. None means the middle."""
