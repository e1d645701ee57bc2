"""The editor, from a key in Chromium to the new ultimate moments on the screen."""

import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import hullcollapse as hc
from benchmarks.sections import with_a_plain_panel
from benchmarks.timing import Row
from tools.browser import opened, settled

_CHANGES = 21
# The text and Enter go in one turn, so that no trial has the result ready. The time runs to the
# frame after the one that paints it.
_TIMED = """(text) => new Promise((resolve) => {
  const [entry, figure] = ["entry", "ultimate-sagging"].map((id) => document.getElementById(id));
  const [before, start] = [figure.dataset.knm, performance.now()];
  const watch = new MutationObserver(() => {
    if (figure.dataset.knm === before) return;
    watch.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
  });
  watch.observe(figure, { attributes: true });
  entry.value = text;
  entry.dispatchEvent(new Event("input"));
  for (const key of ["Enter", "ArrowUp"])
    entry.dispatchEvent(new KeyboardEvent("keydown", { key }));
})"""


@contextmanager
def _editing(path: Path) -> Iterator[Any]:
    command = [sys.executable, "-m", "hullcollapse", "edit", str(path), "--no-browser"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        try:
            [address] = re.findall(r"http\S+", process.stdout.readline() if process.stdout else "")
            with opened(address, 1366, 768) as page:
                settled(page)
                yield page
        finally:
            process.terminate()


def thickness(section: hc.Section, what: str, target: str, folder: Path, pause: int = 0) -> Row:
    """Each is a thickness that has not been analysed before. With a `pause`, in ms, the next
    comes so soon after the moments; else when all is up to date."""
    # Of its own, or the unsaved work of the last run would be taken up.
    folder = Path(tempfile.mkdtemp(dir=folder))
    hc.write(with_a_plain_panel(section), path := folder / "edited.toml")
    row, panel = next((i, one) for i, one in enumerate(hc.read(path).panels) if one.thickness)
    times = []
    with _editing(path) as page:
        page.locator('.tabulator-cell[tabulator-field="c1"]').nth(row).click()
        for number in range(1, _CHANGES + 1):
            times.append(page.evaluate(_TIMED, f"{(panel.thickness or 0) + number / 10:.1f}"))
            page.wait_for_timeout(pause) if pause else settled(page)
    figure = f"{statistics.median(times):.0f} ms; {max(times):.0f} ms at most"
    return f"the editor, a thickness to its moments on the screen, {what}", target, figure


def editor(section: hc.Section, folder: Path) -> Iterator[Row]:
    yield thickness(section, "this section", "150 ms", folder)
    tanker = hc.example("double-hull-tanker")
    yield thickness(tanker, "the tanker, while its rule check runs", "none", folder, pause=250)
