"""The editor's response time, from a key press in Chromium to new moments on the screen."""

import os
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import hullcollapse as hc
from benchmarks.sections import with_a_plain_panel
from benchmarks.timing import Row
from hullcollapse.fe.cache import CACHE_VARIABLE
from tools.browser import opened, settled

_CHANGES = 21
_START_MS = 600_000
# The text and Enter are sent together, so that the editor cannot precompute the result. The time
# runs to the frame after the result is painted.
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
    # With an empty cache, the finite strips have all their work to do.
    environment = os.environ | {CACHE_VARIABLE: str(path.parent)}
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        try:
            [address] = re.findall(r"http\S+", process.stdout.readline() if process.stdout else "")
            with opened(address, 1366, 768) as page:
                settled(page)
                yield page
        finally:
            process.terminate()


def _colour_by_stress(page: Any) -> None:
    page.select_option("#colouring", "bending-stress")
    page.wait_for_selector("#bands li")


def _start_strips(page: Any) -> None:
    page.click("#run-strips")
    page.wait_for_selector("#strips-bar[value]", timeout=_START_MS)


def response_time(
    section: hc.Section,
    folder: Path,
    pause: int = 0,
    prepare: Callable[[Any], None] | None = None,
) -> str:
    """Time the editor's response to thicknesses that it has not analysed before.

    With a `pause`, in ms, each change comes that long after the previous moments appear. Otherwise
    it waits until every result is up to date. `prepare` is first called with the page.
    """
    # A new folder, so that the editor does not restore the previous run's unsaved work.
    folder = Path(tempfile.mkdtemp(dir=folder))
    hc.write(with_a_plain_panel(section), path := folder / "edited.toml")
    row, panel = next((i, panel) for i, panel in enumerate(hc.read(path).panels) if panel.thickness)
    times = []
    with _editing(path) as page:
        if prepare:
            prepare(page)
        page.locator('.tabulator-cell[tabulator-field="c1"]').nth(row).click()
        for number in range(1, _CHANGES + 1):
            times.append(page.evaluate(_TIMED, f"{(panel.thickness or 0) + number / 10:.1f}"))
            if pause:
                page.wait_for_timeout(pause)
            else:
                settled(page)
        has_ended = page.is_visible("#strips") and page.is_hidden("#strips-bar")
    remark = "; the finite strips ended before the last change" if has_ended else ""
    return f"{statistics.median(times):.0f} ms; {max(times):.0f} ms at most{remark}"


def _with_loads(section: hc.Section) -> hc.Section:
    """Return the section with user-defined loads that have its bending stress checked."""
    moment = hc.properties(section).first_yield_moment_kNm / 3
    loads = {
        f"{load}_{direction}_kNm": moment
        for load in ("still_water", "wave")
        for direction in ("hogging", "sagging")
    }
    ship = {"rule": "own", "permissible_bending_stress_MPa": 175, **loads}
    return section.changed(ship=ship, damage=(), load_cases=())


def editor(section: hc.Section, folder: Path) -> Iterator[Row]:
    measurement = "the editor's response to a new thickness"
    yield measurement, response_time(section, folder)
    yield (
        f"{measurement}, with loads, and coloured by bending stress",
        response_time(_with_loads(section), folder, prepare=_colour_by_stress),
    )
    yield (
        f"{measurement}, while the finite strips run",
        response_time(section, folder, prepare=_start_strips),
    )
    tanker = hc.example("double-hull-tanker")
    yield (
        f"{measurement}, on the double-hull tanker during its rule check",
        response_time(tanker, folder, pause=250),
    )
