"""The bodies of the requests that the page may send."""

from collections.abc import AsyncIterator
from typing import Any, Literal

from pydantic import Field
from starlette.exceptions import HTTPException
from starlette.requests import Request

from hullcollapse.editor.changes import Change, RequestModel, typed
from hullcollapse.editor.document.start import StartingPoint, from_example, from_keys
from hullcollapse.editor.outcome.picture import Colouring
from hullcollapse.files.cad.supplied import from_texts
from hullcollapse.files.importing import Options, blocks_from_texts


class EmptyRequest(RequestModel):
    pass


class StepRequest(RequestModel):
    direction: Literal[-1, 1]


class ReplaceRequest(RequestModel):
    """Replace the open section. Its unsaved work stays on disk unless `discard` is true."""

    discard: bool = False


class KeptWorkRequest(ReplaceRequest):
    draft: str


class BeginRequest(ReplaceRequest):
    """Open an example, or else an empty section.

    `cells` are an example's main dimensions, or the empty section's keys in the Section table.
    """

    example: str | None = None
    cells: dict[str, str] = Field(default_factory=dict)

    def start(self) -> StartingPoint:
        if self.example:
            return from_example(self.example, self.cells)
        values = {key: typed("section", key, text) for key, text in self.cells.items()}
        return from_keys({key: value for key, value in values.items() if value is not None})


class RevisionRequest(RequestModel):
    revision: int


class ChangeRequest(RevisionRequest):
    change: Change


class AnalysisRequest(RevisionRequest):
    damage: str | None = None


class OutcomeRequest(AnalysisRequest):
    colouring: Colouring = "thickness"
    trial: Change | None = None


class CheckRequest(AnalysisRequest):
    """`load_case` is None for the highest utilisation in any load case."""

    colouring: Colouring = "thickness"
    load_case: str | None = None


class StripsRequest(RequestModel):
    """`known` identifies the run whose result the page has already."""

    known: str | None = None


class SaveRequest(RevisionRequest):
    """Save under `name`. None means the open file, and an empty name asks for a suggestion."""

    name: str | None = None
    overwrite: bool = False


class ReportRequest(RevisionRequest):
    name: str
    overwrite: bool = False


async def chunks(request: Request, limit: int) -> AsyncIterator[bytes]:
    """Yield the request's body, up to `limit` bytes. A request may omit its length."""
    refusal = HTTPException(
        413, f"the file or text is larger than the limit of {limit // 10**6} MB"
    )
    if int(request.headers.get("content-length", 0)) > limit:
        raise refusal
    async for chunk in request.stream():
        if (limit := limit - len(chunk)) < 0:
            raise refusal
        yield chunk


def import_options(texts: dict[str, str]) -> Options:
    """Convert the fields of the Import dialog to import options."""
    options: dict[str, Any] = {key: text.strip() for key, text in texts.items() if text.strip()}
    for key in options.keys() & {"span", "material", "blocks"}:
        parts = [part.strip() for part in options[key].split(";") if part.strip()]
        options |= {key: blocks_from_texts(parts)} if key == "blocks" else from_texts(key, parts)
    for key in options.keys() & {"layers", "origin"}:
        options[key] = [part.strip() for part in options[key].split(",")]
    return Options(**options)
