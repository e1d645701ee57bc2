import json
import os
import shlex
import shutil
import sys
from contextlib import nullcontext, suppress
from pathlib import Path
from types import SimpleNamespace

import matplotlib
import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

import hullcollapse as hc
from hullcollapse.cli import main
from hullcollapse.fe.calculix.program import find_program
from hullcollapse.lsc import registry
from hullcollapse.running.serialisation import plugin_folders
from tests.helpers import ROOT
from tools.browser import CHROMIUM_FLAGS, chromium
from validation.references import DATA, VLCC

matplotlib.use("Agg")
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def data():
    if not VLCC.exists():
        pytest.skip("the reference data is not beside this checkout")
    return DATA


@pytest.fixture
def vlcc(data):
    return hc.read(VLCC)


@pytest.fixture(autouse=True)
def own_registry(monkeypatch):
    monkeypatch.setattr(registry, "_known", dict(registry._known))
    monkeypatch.setattr(sys, "path", list(sys.path))
    yield
    for name, module in list(sys.modules.items()) if plugin_folders else ():
        if Path(getattr(module, "__dict__", {}).get("__file__") or "").parent in plugin_folders:
            del sys.modules[name]
    plugin_folders.clear()


@pytest.fixture(scope="session")
def kept_runs(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture(autouse=True)
def own_cache(monkeypatch, kept_runs):
    """The user's finished runs are neither read nor added to."""
    monkeypatch.setenv("HULLCOLLAPSE_CACHE", str(kept_runs))


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    if not chromium():
        pytest.skip("Chromium is not installed")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium(), args=CHROMIUM_FLAGS)


@pytest.fixture
def make_link():
    """Make a symbolic link, or skip the test where that cannot be done."""

    def make_link(link, target):
        with suppress(OSError) if os.name == "nt" else nullcontext():
            link.symlink_to(target)
        if not link.is_symlink():
            pytest.skip("Windows needs a privilege to make symbolic links, and Wine makes none")

    return make_link


@pytest.fixture
def ccx():
    try:
        return find_program()
    except hc.InputError:
        pytest.skip("CalculiX is not installed")


@pytest.fixture
def no_ccx(monkeypatch, tmp_path):
    """A machine without CalculiX, and with an empty cache."""
    folders = [folder for folder in os.get_exec_path() if not shutil.which("ccx", path=folder)]
    monkeypatch.setenv("PATH", os.pathsep.join(folders))
    monkeypatch.setenv("HULLCOLLAPSE_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("HULLCOLLAPSE_CCX", raising=False)


@pytest.fixture(params=["finite-strip", "calculix"])
def solver(request):
    """The name of each solver in turn."""
    if request.param == "calculix":
        request.getfixturevalue("ccx")
    return request.param


@pytest.fixture
def fake_ccx(monkeypatch, tmp_path):
    """Put a Python script in CalculiX's place, with an empty cache.

    Each run adds a line to the file `runs`. With `real`, the script then runs that program.
    """

    def install(script="", real=None):
        lines = [
            "import os, subprocess, sys",
            f"open({str(tmp_path / 'runs')!r}, 'a').write('run\\n')",
        ]
        lines.append(script)
        if real and os.name == "nt":
            lines.append(f"sys.exit(subprocess.call([{real!r}, *sys.argv[1:]]))")
        elif real:
            lines.append(f"os.execv({real!r}, [{real!r}, *sys.argv[1:]])")
        (source := tmp_path / "fake_ccx.py").write_text("\n".join(lines), "utf-8")
        start = f'"{sys.executable}" -S "{source}"'
        if os.name == "nt":
            (program := tmp_path / "fake ccx.bat").write_text(
                f"@{start} %*\n@exit %errorlevel%", "oem"
            )
        else:
            (program := tmp_path / "fake ccx").write_text(f'#!/bin/sh\nexec {start} "$@"\n')
            program.chmod(0o755)
        monkeypatch.setenv("HULLCOLLAPSE_CCX", str(program))
        monkeypatch.setenv("HULLCOLLAPSE_CACHE", str(tmp_path / "cache"))

    return install


def split_line(line, folders):
    """Split at spaces outside quotes. Backslashes are kept, and so are spaces in `folders`."""
    for folder in map(str, folders):
        line = line.replace(folder, folder.replace(" ", "\0"))
    words = shlex.shlex(line, posix=True)
    words.whitespace_split, words.commenters, words.escape = True, "", ""
    return [word.replace("\0", " ") for word in words]


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run a command line in an empty folder. A traceback fails the test."""
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        arguments = split_line(line, [ROOT, DATA, tmp_path])
        result = CliRunner().invoke(main, arguments, catch_exceptions=False)
        assert result.exit_code == status, result.output
        document = json.loads(result.stdout) if "--json" in line and status < 2 else None
        return SimpleNamespace(out=result.stdout, err=result.stderr, json=document)

    return run
