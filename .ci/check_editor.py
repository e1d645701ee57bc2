"""An installed editor serves its page, and every file that the page loads."""

import re
import sys
import time
from pathlib import Path
from urllib.parse import urljoin
from urllib.request import ProxyHandler, build_opener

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
