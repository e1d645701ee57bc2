"""An installed editor serves its page, every file that the page loads, and its tables."""

import json
import re
import sys
import time
from pathlib import Path
from typing import Any
from urllib.parse import urljoin
from urllib.request import ProxyHandler, Request, build_opener

for _ in range(240):
    if said := re.search(r"http://127\.0\.0\.1:\S+(?=\s)", Path(sys.argv[1]).read_text()):
        break
    time.sleep(0.25)
else:
    sys.exit("The editor printed no address.")

opener, waiting, seen = build_opener(ProxyHandler({})), [said[0]], set()
while waiting:
    seen.add(address := waiting.pop())
    text = opener.open(address, timeout=60).read().decode()
    names = re.findall(r'(?:src=|href=|from |import )"([\w./]+\.(?:js|css))"', text)
    waiting += {urljoin(address, name) for name in names} - {*seen, *waiting}
if not any("tabulator_esm" in address for address in seen):
    sys.exit("The editor's page does not lead to its grid.")


def answer(question: str, **body: object) -> Any:
    request = Request(f"{said[0]}api/{question}", json.dumps(body).encode())
    request.add_header("Content-Type", "application/json")
    return json.load(opener.open(request, timeout=300))


state = answer("state")
if not answer("layout")["sheets"] or not any(state["rows"].values()):
    sys.exit("The editor serves no tables.")
if not answer("outcome", revision=state["revision"])["strength"]:
    sys.exit("The editor gives no strength for its section.")
