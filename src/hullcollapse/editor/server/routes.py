"""The page's files, and its questions to the editor."""

import json
import traceback
from collections.abc import Awaitable, Callable
from pathlib import Path, PurePath
from typing import Any, TypeVar

from pydantic import ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

from hullcollapse.editor.changes import Asked
from hullcollapse.editor.document.saving import Question, beside, checksum
from hullcollapse.editor.document.start import from_cad
from hullcollapse.editor.editor import Editor, Outdated, layout
from hullcollapse.editor.server import requests
from hullcollapse.errors import InputError
from hullcollapse.files.importing import DRAWINGS, MODELS
from hullcollapse.utilities import atomic, limits

_PACKAGE = Path(__file__).parents[2]
_PAGE = _PACKAGE / "editor" / "page"
# Stated here, since Windows takes them from its registry, where they are often wrong.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
# As the page's modules name them, the report's own lie outside its folder.
_FILES = {
    path.relative_to(_PACKAGE).as_posix(): path
    for path in (*_PAGE.rglob("*"), *(_PACKAGE / "report" / "page" / "templates").glob("chart.*"))
    if path.suffix in _TYPES
} | {"": _PAGE / "index.html"}
# The report has inline scripts, and no business with the editor.
_OF_REPORT = {"Content-Security-Policy": "sandbox allow-scripts allow-modals"}

Body = TypeVar("Body", bound=Asked)
Handler = Callable[[Request], Awaitable[Any]]


def _json(value: Any, status: int = 200) -> Response:
    text = json.dumps(value, allow_nan=False, separators=(",", ":"))
    return Response(text, status, media_type="application/json")


def _answering(path: str, handler: Handler) -> Route:
    async def answer(request: Request) -> Response:
        try:
            return _json(await handler(request))
        except Question as question:
            return _json({"question": vars(question)}, 409)
        except Outdated:
            return _json({"outdated": True}, 409)
        except InputError as error:
            return _json({"error": str(error)}, 422)
        except OSError as error:
            return _json({"error": f"{error.filename or 'the disk'}: {error.strerror}"}, 422)
        except HTTPException as error:
            return _json({"error": error.detail}, error.status_code)
        except ClientDisconnect:
            return Response(status_code=400)
        except Exception as error:
            traceback.print_exception(error)
            cause = f"{type(error).__name__}: {str(error)[:200]}"
            return _json({"error": f"Unexpected error; please report it. {cause}"}, 500)

    return Route(f"/api/{path}", answer, methods=["POST"])


def _asking(path: str, model: type[Body], answer: Callable[[Body], Any]) -> Route:
    async def handler(request: Request) -> Any:
        body = b"".join([chunk async for chunk in requests.chunks(request, limits.REQUEST_BYTES)])
        try:
            asked = model.model_validate_json(body)
        except ValidationError as error:
            fault = error.errors()[0]
            place = ", ".join(map(str, fault["loc"][-2:])) or "the request"
            raise HTTPException(400, f"{place}: {fault['msg']}") from None
        return await run_in_threadpool(answer, asked)

    return _answering(path, handler)


def application(editor: Editor) -> Starlette:
    async def imported(request: Request) -> Any:
        texts, folder = dict(request.query_params), editor.document.folder
        discard = texts.pop("discard", "") == "true"
        name, options = PurePath(texts.pop("name", "")).name, requests.import_options(texts)
        with atomic.scratch_in(folder) as scratch:
            scratch.mkdir(mode=0o700)
            with (path := beside(scratch, name, MODELS + DRAWINGS)).open("wb") as stream:
                async for chunk in requests.chunks(request, limits.MODEL_BYTES):
                    stream.write(chunk)
            try:
                start = await run_in_threadpool(from_cad, path, options)
            except InputError as error:
                raise InputError(str(error).replace(str(path), path.name)) from None
        return await run_in_threadpool(editor.begin, start, discard)

    def report(request: Request) -> Response:
        path, written = editor.report or (Path(), None)
        if path.suffix.lower() != ".html" or checksum(path) != written:
            raise HTTPException(404, "Write the report first.")
        return Response(path.read_bytes(), headers=_OF_REPORT, media_type="text/html")

    def file(request: Request) -> Response:
        if (path := _FILES.get(request.path_params["path"])) is None:
            raise HTTPException(404)
        return Response(path.read_bytes(), media_type=_TYPES[path.suffix])

    routes = [
        _asking("layout", requests.Nothing, lambda _: layout()),
        _asking("state", requests.Nothing, lambda _: editor.state()),
        _asking("pulse", requests.Nothing, lambda _: editor.pulse()),
        _asking("read-again", requests.Replacing, lambda a: editor.read_again(a.discard)),
        _asking("kept", requests.Kept, lambda a: editor.settle_kept(a.draft, a.discard)),
        _asking("begin", requests.Begin, lambda a: editor.begin(a.start(), a.discard)),
        _asking("step", requests.Step, lambda a: editor.step(a.way)),
        _asking("change", requests.Changing, lambda a: editor.change(a.revision, a.change)),
        _asking("check", requests.Checking, lambda a: editor.check(a.revision, a.damage)),
        _asking("outcome", requests.Showing, lambda a: editor.outcome(**dict(a))),
        _asking("save", requests.Saving, lambda a: editor.save(**dict(a))),
        _asking("report", requests.Reporting, lambda a: editor.write_report(**dict(a))),
        _answering("import", imported),
        Route("/report.html", report),
        Route("/{path:path}", file),
    ]
    return Starlette(routes=routes)
