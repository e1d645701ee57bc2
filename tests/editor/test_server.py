"""Only the editor's page can use the server. Each test starts a separate server."""

import http.client
import json
import re
import signal
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import psutil
import pytest

from hullcollapse.editor.editor import Editor
from hullcollapse.utilities import limits
from tests.helpers import COMMAND
from tools.browser import served

CHANGE = {"do": "cell", "sheet": "section", "row": 0, "column": "span", "text": "2100"}


def send(address, body=None, **headers):
    parts = urlsplit(address)
    connection = http.client.HTTPConnection(parts.hostname, parts.port, timeout=60)
    target = f"{parts.path}?{parts.query}" if parts.query else parts.path
    content = json.dumps(body) if isinstance(body, dict) else body
    connection.request("GET" if body is None else "POST", target, content, headers)
    answer = connection.getresponse()
    answer.text = answer.read().decode()
    connection.close()
    return answer


@pytest.fixture
def server(copied):
    with served(copied("box-girder")) as running:
        yield running


@pytest.fixture
def address(server):
    return server.guard.address


def test_nothing_answers_without_the_token(address):
    root = address.rsplit("/", 2)[0]
    assert send(address).status == send(f"{address}editor/page/main.js").status == 200
    for start in (root, address[:-2], f"{address[:-1]}x", f"{root}/%C3%A9"):
        assert send(f"{start}/").status == send(f"{start}/editor/page/main.js").status == 403
        assert send(f"{start}/api/state", {}).status == 403


@pytest.mark.parametrize(
    "header",
    [{"Host": "other.test"}, {"Host": "127.0.0.1"}, {"Origin": "http://other.test"},
     {"Origin": "http://127.0.0.1:1"}, {"Origin": "null"}],
)  # fmt: skip
def test_another_host_or_origin_is_refused_even_with_the_token(address, header):
    assert send(f"{address}api/change", {"revision": 1, "change": CHANGE}, **header).status == 403
    origin = address.rsplit("/", 2)[0]
    assert json.loads(send(f"{address}api/state", {}, Origin=origin).text)["unsaved"] is False


def test_the_browsers_ticket_works_only_once(server):
    assert send(server.guard.ticket).getheader("location") == server.guard.address
    assert send(server.guard.ticket).status == 403


@pytest.mark.parametrize("name", ["editor/editor.py", "ship.toml", "editor/page/../../cli.py"])
def test_only_the_pages_files_are_served(address, name):
    assert send(address + name).status == 404


def test_the_page_may_load_nothing_from_elsewhere(address):
    assert send(address).getheader("content-security-policy").startswith("default-src 'self';")


def test_requests_have_a_limit_whether_or_not_they_state_their_length(
    address, monkeypatch, tmp_path
):
    monkeypatch.setattr(limits, "REQUEST_BYTES", 1000)
    monkeypatch.setattr(limits, "MODEL_BYTES", 1000)
    for path in ("state", "import?name=a.dxf"):
        assert send(f"{address}api/{path}", b" " * 1001).status == 413
        assert send(f"{address}api/{path}", iter([b" " * 600] * 2)).status == 413
    assert [path.name for path in tmp_path.iterdir()] == ["ship.toml"]


@pytest.mark.parametrize(
    ("path", "body", "status", "words"),
    [
        ("change", b"{", 400, "Invalid JSON"),
        ("change", {"revision": 1, "change": CHANGE | {"row": -1}}, 400, "row"),
        ("change", {"revision": 1, "change": CHANGE | {"sheet": "x"}}, 422, "unknown table"),
        ("change", {"revision": 1, "change": CHANGE | {"text": "\ud800"}}, 400, "Invalid JSON"),
        ("change", {"revision": 7, "change": CHANGE}, 409, "outdated"),
        ("begin", {"example": "../ship"}, 422, "unknown example"),
        ("import?name=a.dxf", b"AC1032", 422, '"a.dxf: is a DWG'),
        ("import?name=a.txt", b"x", 422, ".3docx"),
        ("import?name=a.dxf&units=yd", b"x", 422, "units"),
    ],
)
def test_an_invalid_request_is_refused_with_the_reason(address, path, body, status, words):
    answer = send(f"{address}api/{path}", body)
    assert answer.status == status and words in answer.text


def test_an_unexpected_error_is_reported_and_the_editor_continues(address, monkeypatch):
    monkeypatch.setattr(Editor, "poll", lambda self: 1 / 0)
    assert "ZeroDivisionError" in send(f"{address}api/poll", {}).text
    assert send(f"{address}api/state", {}).status == 200


def test_a_port_that_is_in_use_is_refused(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}: " in run(f"edit --no-browser --port {port}", 2).err


@pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX signals")
def test_the_command_listens_on_loopback_only_and_work_survives_a_kill(copied):
    path, addresses = copied("box-girder"), []
    for end, status in ((signal.SIGKILL, -9), (signal.SIGTERM, 143)):
        command = [*COMMAND, "edit", path, "--no-browser"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            try:
                addresses.append(address := re.search(r"http\S+", process.stdout.readline())[0])
                open_ports = psutil.Process(process.pid).net_connections()
                assert [connection.laddr.ip for connection in open_ports] == ["127.0.0.1"]
                state = json.loads(send(f"{address}api/state", {}).text)
                assert state["unsaved"] is (end == signal.SIGTERM)
                send(f"{address}api/change", {"revision": state["revision"], "change": CHANGE})
            finally:
                process.send_signal(end)
        assert process.returncode == status
    assert len({address.split("/")[3] for address in addresses}) == 2
