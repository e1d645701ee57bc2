"""The routes that serve the page's files and pass its requests to the editor."""

import json
import traceback
from collections.abc import Awaitable, Callable
from pathlib import Path, PurePath
from typing import Any, TypeVar

import jinja2
from pydantic import ValidationError
from starlette.applications import Starlette
from starlette.background import BackgroundTask
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

from hullcollapse.editor.changes import RequestModel, TypedPosition
from hullcollapse.editor.document.saving import Question, checksum, path_in_folder
from hullcollapse.editor.document.start import from_cad
from hullcollapse.editor.editor import Editor, Outdated, layout
from hullcollapse.editor.server import requests
from hullcollapse.errors import InputError
from hullcollapse.files.importing import endings
from hullcollapse.utilities import atomic, limits

_PACKAGE = Path(__file__).parents[2]
_PAGE = _PACKAGE / "editor" / "page"
# Listed here, because Windows takes media types from its registry, where they are often wrong.
_TYPES = {".css": "text/css", ".js": "text/javascript"}
# The files by their path in the package, because the page also imports the report's chart code.
_FILES = {
    path.relative_to(_PACKAGE).as_posix(): path
    for path in (*_PAGE.rglob("*"), *(_PACKAGE / "report" / "page" / "templates").glob("chart.*"))
    if path.suffix in _TYPES
}
# The report has inline scripts. The sandbox stops them from sending requests to the editor.
_REPORT_HEADERS = {"Content-Security-Policy": "sandbox allow-scripts allow-modals"}

Body = TypeVar("Body", bound=RequestModel)
Handler = Callable[[Request], Awaitable[Any]]
Afterwards = Callable[[], None] | None


def _json(value: Any, status: int = 200) -> Response:
    text = json.dumps(value, allow_nan=False, separators=(",", ":"))
    return Response(text, status, media_type="application/json")


def _route(path: str, handler: Handler, afterwards: Afterwards = None) -> Route:
    """A POST route that returns the handler's result, or its error, as JSON.

    `afterwards` is called once a result has been sent.
    """

    async def answer(request: Request) -> Response:
        try:
            response = _json(await handler(request))
            response.background = BackgroundTask(afterwards) if afterwards else None
            return response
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


def _json_route(
    path: str, model: type[Body], answer: Callable[[Body], Any], afterwards: Afterwards = None
) -> Route:
    """A POST route whose JSON body is validated against `model`."""

    async def handler(request: Request) -> Any:
        body = b"".join([chunk async for chunk in requests.chunks(request, limits.REQUEST_BYTES)])
        try:
            parsed = model.model_validate_json(body)
        except ValidationError as error:
            first = error.errors()[0]
            place = ", ".join(map(str, first["loc"][-2:])) or "the request"
            raise HTTPException(400, f"{place}: {first['msg']}") from None
        return await run_in_threadpool(answer, parsed)

    return _route(path, handler, afterwards)


def application(editor: Editor) -> Starlette:
    async def imported(request: Request) -> Any:
        texts, folder = dict(request.query_params), editor.document.folder
        discard = texts.pop("discard", "") == "true"
        name, options = PurePath(texts.pop("name", "")).name, requests.import_options(texts)
        with atomic.scratch_in(folder) as scratch:
            scratch.mkdir(mode=0o700)
            with (path := path_in_folder(scratch, name, endings())).open("wb") as stream:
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
        return Response(path.read_bytes(), headers=_REPORT_HEADERS, media_type="text/html")

    def page(request: Request) -> Response:
        parts = jinja2.Environment(loader=jinja2.FileSystemLoader(_PAGE), autoescape=True)
        return Response(parts.get_template("index.html").render(), media_type="text/html")

    def file(request: Request) -> Response:
        if (path := _FILES.get(request.path_params["path"])) is None:
            raise HTTPException(404)
        return Response(path.read_bytes(), media_type=_TYPES[path.suffix])

    routes = [
        _json_route("layout", requests.EmptyRequest, lambda _: layout()),
        _json_route("state", requests.EmptyRequest, lambda _: editor.state()),
        _json_route("poll", requests.EmptyRequest, lambda _: editor.poll()),
        _json_route(
            "read-again", requests.ReplaceRequest, lambda body: editor.read_again(body.discard)
        ),
        _json_route(
            "kept",
            requests.KeptWorkRequest,
            lambda body: editor.open_or_discard_kept(body.draft, body.discard),
        ),
        _json_route(
            "begin", requests.BeginRequest, lambda body: editor.begin(body.start(), body.discard)
        ),
        _json_route("step", requests.StepRequest, lambda body: editor.step(body.direction)),
        _json_route(
            "change",
            requests.ChangeRequest,
            lambda body: editor.change(body.revision, body.change),
            editor.analyse_ahead,
        ),
        _json_route("position", TypedPosition, TypedPosition.read),
        _json_route("check", requests.CheckRequest, lambda body: editor.check(**dict(body))),
        _json_route(
            "start-strips", requests.AnalysisRequest, lambda body: editor.start_strips(**dict(body))
        ),
        _json_route("strips", requests.StripsRequest, lambda body: editor.strips(body.known)),
        _json_route("end-strips", requests.EmptyRequest, lambda _: editor.end_strips()),
        _json_route("outcome", requests.OutcomeRequest, lambda body: editor.outcome(**dict(body))),
        _json_route("save", requests.SaveRequest, lambda body: editor.save(**dict(body))),
        _json_route(
            "report", requests.ReportRequest, lambda body: editor.write_report(**dict(body))
        ),
        _route("import", imported),
        Route("/report.html", report),
        Route("/", page),
        Route("/{path:path}", file),
    ]
    return Starlette(routes=routes)
