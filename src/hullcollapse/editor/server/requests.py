"""What the page may send."""

from collections.abc import AsyncIterator
from typing import Any, Literal

from pydantic import Field
from starlette.exceptions import HTTPException
from starlette.requests import Request

from hullcollapse.editor.changes import Asked, Change, typed
from hullcollapse.editor.document.start import Start, from_example, from_nothing
from hullcollapse.editor.outcome.picture import Colouring
from hullcollapse.files.cad.supplied import from_texts
from hullcollapse.files.importing import Options, blocks_from_texts


class Nothing(Asked):
    pass


class Step(Asked):
    way: Literal[-1, 1]


class Replacing(Asked):
    """Unsaved work stays on disk, unless the user has chosen to discard it."""

    discard: bool = False


class Kept(Replacing):
    draft: str


class Begin(Replacing):
    """An example, or an empty section with these cells of its table Section."""

    example: str | None = None
    cells: dict[str, str] = Field(default_factory=dict)

    def start(self) -> Start:
        if self.example:
            return from_example(self.example)
        values = {key: typed("section", key, text) for key, text in self.cells.items()}
        return from_nothing({key: value for key, value in values.items() if value is not None})


class OfRevision(Asked):
    revision: int


class Changing(OfRevision):
    change: Change


class Checking(OfRevision):
    damage: str | None = None


class Showing(Checking):
    colouring: Colouring = "thickness"
    trial: Change | None = None


class Saving(OfRevision):
    """With no name it is the open file; an empty one asks for a suggestion."""

    name: str | None = None
    overwrite: bool = False


class Reporting(OfRevision):
    name: str
    overwrite: bool = False


async def chunks(request: Request, most: int) -> AsyncIterator[bytes]:
    """The body is counted as it comes, since it need not state its length."""
    refusal = HTTPException(413, f"that is larger than the limit of {most // 10**6} MB")
    if int(request.headers.get("content-length", 0)) > most:
        raise refusal
    async for chunk in request.stream():
        if (most := most - len(chunk)) < 0:
            raise refusal
        yield chunk


def import_options(texts: dict[str, str]) -> Options:
    """From the fields of the page, which are the flags of `import`."""
    own: dict[str, Any] = {key: text.strip() for key, text in texts.items() if text.strip()}
    for key in own.keys() & {"span", "material", "blocks"}:
        parts = [part.strip() for part in own[key].split(";") if part.strip()]
        own |= {key: blocks_from_texts(parts)} if key == "blocks" else from_texts(key, parts)
    for key in own.keys() & {"layers", "origin"}:
        own[key] = [part.strip() for part in own[key].split(",")]
    return Options(**own)
