"""The process that runs the finite strips for the editor, so that it can be ended at any time.

It reads its work from standard input, and writes each piece of news as a line of JSON.
"""

import json
import os
import sys
import traceback
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.running.local import start_worker
from hullcollapse.running.serialisation import unpack

News = dict[str, Any]
_NICENESS = 10


def main() -> None:
    if sys.platform != "win32":
        # This comes first, because a thread takes the priority of the thread that starts it.
        os.nice(_NICENESS)
    start_worker(int(sys.argv[1]))
    # Whatever a plug-in prints must not be taken for news.
    channel = os.dup(sys.stdout.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    with os.fdopen(channel, "w", encoding="ascii") as stream:

        def tell(news: News) -> None:
            stream.write(json.dumps(news, allow_nan=False) + "\n")
            stream.flush()

        try:
            unpack(sys.stdin.buffer.read())(tell)
        except InputError as error:
            tell({"error": str(error)})
        except MemoryError:
            tell({"error": "memory ran out; close other programs"})
        except Exception as error:
            traceback.print_exception(error)
            cause = f"{type(error).__name__}: {str(error)[:200]}"
            tell({"error": f"unexpected error; please report it. {cause}"})


if __name__ == "__main__":
    main()
